//! Hears a player: onsets, sudden releases, density, level and decay.
//!
//! It works in hops of about 2.8 ms, and reports each event at the end of the hop that shows it.

mod bands;
mod dynamics;
mod envelope;
mod flux;
mod keys;

use self::bands::Bands;
use self::dynamics::Dynamics;
use self::envelope::Envelope;
use self::flux::Flux;
use self::keys::Keys;
use super::history::sane;
use crate::ramp::PERIOD;

const HOP_SECONDS: f32 = 0.0028;

/// How long after its start an onset is usually reported, from the attack and from the new tone.
const ATTACK_LAG_SECONDS: f32 = 0.005;
const TONE_LAG_SECONDS: f32 = 0.02;

/// A tone is still growing just after its own attack, so it waits this much longer.
const TONE_WAIT_SECONDS: f32 = 0.025;

/// The rise at which the simple detector reports, at the usual threshold: 3.5 dB.
const RATIO_RISE: f32 = 0.5;

/// A release counts if the sound was no further than this under the playing.
const AUDIBLE_DB: f32 = 12.0;

/// How onsets are found in audio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detector {
    /// From the rise of each band of the spectrum. It hears a soft note under a ringing chord.
    Spectral,
    /// From the ratio of amplitude in the later and the earlier half of a window.
    Simple,
}

/// The listener's controls.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Listening {
    /// How onsets are found.
    pub detector: Detector,
    /// A factor on what an onset must reach.
    pub onset_threshold: f32,
    /// How far the level must fall within 70 ms to be a release.
    pub release_db: f32,
    /// The stretch over which density and level are measured, up to 8 s.
    pub window_seconds: f32,
    /// The least time between onsets.
    pub cool_down_seconds: f32,
    /// From 0 to 1: how much easier an onset is on a sixteenth, and harder between two.
    pub grid_bias: f32,
}

/// What happened in one hop.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Heard {
    /// An onset, and how many seconds ago it is likely to have begun.
    pub onset: Option<f32>,
    /// Whether the sound has just been cut short.
    pub release: bool,
    /// The mean square of the hop.
    pub power: f32,
}

/// How the player has been playing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Impression {
    /// Onsets per second over the window.
    pub density_hz: f32,
    /// The mean level over the window, in dBFS.
    pub level_db: f32,
    /// The same from 0 to 1, where a half is the player's habit and the ends are 12 dB from it.
    pub level: f32,
    /// How hard the last onset was against those before it, on the same scale.
    pub force: f32,
    /// Whether the sound is only dying away.
    pub is_decaying: bool,
    /// How long there has been silence. It is infinite before the first onset.
    pub silent_seconds: f32,
}

impl Default for Impression {
    fn default() -> Self {
        Self {
            density_hz: 0.0,
            level_db: decibels(0.0),
            level: 0.0,
            force: 0.0,
            is_decaying: false,
            silent_seconds: f32::INFINITY,
        }
    }
}

/// The listener. Only [`Self::new`] allocates.
pub struct Listener {
    bands: Bands,
    hop_frames: usize,
    hop_seconds: f32,
    memory: Memory,
}

#[derive(Default)]
struct Memory {
    flux: Flux,
    envelope: Envelope,
    dynamics: Dynamics,
    keys: Keys,
    energy: f32,
    /// For how much longer the window holds any sound, and so is worth a transform.
    sounding_seconds: f32,
    /// Whether the attack and the tone were over their thresholds in the last hop.
    was_over: [bool; 2],
    cooling_seconds: f32,
    may_release: bool,
}

impl Listener {
    /// A listener that has heard nothing.
    pub fn new(sample_rate: f32) -> Self {
        let periods = (HOP_SECONDS * sample_rate / PERIOD as f32).round().max(1.0);
        let hop_frames = periods as usize * PERIOD;
        let hop_seconds = hop_frames as f32 / sample_rate;
        Self { bands: Bands::new(sample_rate), hop_frames, hop_seconds, memory: Memory::default() }
    }

    /// Forgets all that it has heard.
    pub fn reset(&mut self) {
        self.bands.reset();
        self.memory = Memory::default();
    }

    /// The length of a hop, which is a whole number of control periods.
    pub fn hop_frames(&self) -> usize {
        self.hop_frames
    }

    /// How the player has been playing.
    pub fn impression(&self) -> &Impression {
        &self.memory.dynamics.impression
    }

    /// Takes some of the present hop. What is not a sane sample counts as silence.
    pub fn push(&mut self, samples: impl Iterator<Item = f32>) {
        let mut energy = self.memory.energy;
        self.bands.push(samples.map(sane).inspect(|sample| energy += sample * sample));
        self.memory.energy = energy;
    }

    /// Takes a played note, with a velocity from 0 to 1.
    pub fn strike(&mut self, velocity: f32) {
        self.memory.keys.strike(velocity);
    }

    /// Says whether any played note is still held.
    pub fn hold(&mut self, is_held: bool) {
        self.memory.keys.is_held = is_held;
    }

    /// Takes the player to be playing for the next `seconds`, as after a tapped count.
    pub fn expect(&mut self, seconds: f32) {
        self.memory.dynamics.expect(seconds);
    }

    /// Ends the hop. `beats` is the song position, if there is a beat.
    pub fn listen(&mut self, listening: &Listening, beats: Option<f64>) -> Heard {
        let seconds = self.hop_seconds;
        let audio_power = std::mem::take(&mut self.memory.energy) / self.hop_frames as f32;
        let (is_struck, key_power) = self.memory.keys.advance(seconds);
        let power = audio_power + key_power;
        self.memory.envelope.push(power);

        let nearness = beats.map_or(0.0, |beats| (4.0 * std::f64::consts::TAU * beats).cos());
        let threshold = listening.onset_threshold * (-listening.grid_bias * nearness as f32).exp2();
        let is_over = self.strengths(listening.detector, audio_power).map(|it| it > threshold);

        let Memory { envelope, dynamics, was_over, cooling_seconds, may_release, .. } =
            &mut self.memory;
        let [attack, tone] = [0, 1].map(|n| is_over[n] && !was_over[n]);
        *was_over = is_over;
        *cooling_seconds -= seconds;
        let onset = match *cooling_seconds {
            ..=0.0 if is_struck => Some(seconds / 2.0),
            ..=0.0 if attack => Some(ATTACK_LAG_SECONDS),
            left if tone && left <= -TONE_WAIT_SECONDS => Some(TONE_LAG_SECONDS),
            _ => None,
        };
        if onset.is_some() {
            (*cooling_seconds, *may_release) = (listening.cool_down_seconds, true);
            dynamics.onset(envelope.attack());
        }
        dynamics.advance(power, seconds, listening.window_seconds);

        let [now_db, earlier_db] = [envelope.power(), envelope.earlier()].map(decibels);
        let release = *may_release
            && *cooling_seconds <= 0.0
            && earlier_db - now_db > listening.release_db
            && earlier_db > dynamics.playing_db - AUDIBLE_DB;
        *may_release &= !release;
        Heard { onset, release, power }
    }

    /// The evidence for an attack and for a new tone. One is the usual threshold.
    fn strengths(&mut self, detector: Detector, audio_power: f32) -> [f32; 2] {
        let Memory { flux, envelope, sounding_seconds, .. } = &mut self.memory;
        *sounding_seconds = if audio_power > 0.0 {
            bands::WINDOW_SECONDS
        } else {
            *sounding_seconds - self.hop_seconds
        };
        let is_sounding = *sounding_seconds > 0.0;
        match detector {
            Detector::Simple if is_sounding => [(envelope.ratio() - 1.0) / RATIO_RISE, 0.0],
            Detector::Simple => [0.0; 2],
            Detector::Spectral => {
                let spectrum = if is_sounding { self.bands.analyse() } else { [0.0; _] };
                flux.measure(&spectrum, self.hop_seconds)
            }
        }
    }
}

/// A power in decibels, no lower than -120.
fn decibels(power: f32) -> f32 {
    10.0 * power.max(1e-12).log10()
}
