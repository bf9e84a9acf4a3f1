//! A reverb: pre-delay, a [diffuser], and a feedback delay [network].
//!
//! It has no separate early reflections, so it gives a space and no sense of particular walls.
//! It works on whole periods, which makes the shortest pre-delay one period.

mod diffuser;
mod network;

use std::f64::consts::FRAC_1_SQRT_2;

use fearless_simd::{Level, dispatch, prelude::*};
use fearless_simd_macros::simd;

use self::diffuser::Diffuser;
use self::network::{MAX_SCALE, MEAN_SECONDS, Network, Room};
use super::Effect;
use super::parts::{Fade, Glide, Grid, Ring, Row, blend, copy, padded, within};
use crate::filter::section::{Prototype, Section, as_frames, series};
use crate::ramp::{PERIOD, Tick};

const MAX_PREDELAY_SECONDS: f32 = 0.5;
const MIN_SCALE: f32 = 0.4;

/// The time over which the diffuser's output arrives.
const EARLY_SECONDS: f32 = 0.033;

/// The diffuser and the longest line together take less than this.
const LONGEST_PATH_SECONDS: f32 = 0.3;

/// The decay times in a fall of 120 dB. Damping leaves the bass up to a quarter longer.
const TAIL_DECAYS: f32 = 2.5;

/// Makes the middle of the spectrum come out about as loud as it went in, by default.
const TRIM: f32 = 0.7;

/// The controls of a [`Reverb`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ReverbSettings {
    /// The time to fall by 60 dB at 1 kHz, from 0.2 to 30 s.
    pub decay_seconds: f32,
    /// From 0 (a small room) to 1 (a great hall). Decays under 0.9 s hold the largest sizes back,
    /// which would otherwise fall in audible steps.
    pub size: f32,
    /// How much sooner the treble dies, from 0 to 1. At 0.5, 5 kHz lasts half as long as 1 kHz.
    pub damping: f32,
    /// From 0 (mono) to 1 (uncorrelated sides).
    pub width: f32,
    /// From 0 to 0.5 s.
    pub predelay_seconds: f32,
    /// 12 dB per octave on the wet signal, from 20 Hz to 2 kHz.
    pub low_cut_hz: f32,
    /// 12 dB per octave on the wet signal, from 500 Hz to 20 kHz.
    pub high_cut_hz: f32,
    /// Holds the tail, and lets nothing more in.
    pub freeze: bool,
}

impl ReverbSettings {
    /// What [`Effect::tail_seconds`] comes to once a reverb has settled on these.
    pub fn tail_seconds(&self) -> f32 {
        let thawed =
            self.predelay_seconds + LONGEST_PATH_SECONDS + TAIL_DECAYS * self.decay_seconds;
        if self.freeze { f32::INFINITY } else { thawed }
    }
}

impl Default for ReverbSettings {
    fn default() -> Self {
        Self {
            decay_seconds: 2.0,
            size: 0.6,
            damping: 0.4,
            width: 1.0,
            predelay_seconds: 0.01,
            low_cut_hz: 80.0,
            high_cut_hz: 12_000.0,
            freeze: false,
        }
    }
}

/// A stereo reverb.
#[derive(Clone, Debug)]
pub struct Reverb {
    sample_rate: f32,
    level: Level,
    predelay: [Ring; 2],
    diffuser: Diffuser,
    network: Network,
    state: State,
}

#[derive(Clone, Debug, Default)]
struct State {
    grid: Grid,
    jump: bool,
    room: Room,
    thawed: Fade,
    /// The pre-delay that is being left, and the one that is fading in.
    predelay_frames: [usize; 2],
    arrival: Fade,
    early: Glide,
    width: Glide,
    corners_hz: [f32; 2],
    cuts: [Section; 2],
    /// Wet samples, each replaced by an input sample as it is given out.
    rows: [Row; 2],
}

impl Reverb {
    /// Turns a period of input into the next period of output.
    #[simd]
    fn render<S: Simd>(&mut self, simd: S) {
        let state = &mut self.state;
        for (ring, row) in self.predelay.iter_mut().zip(&mut state.rows) {
            ring.push(row);
            let [old, new] = state.predelay_frames;
            *row = *ring.last(new);
            state.arrival.weight.blend(ring.last(old), row, 0);
            state.thawed.weight.scale(row, 0);
            ring.prefetch(simd, new + PERIOD / 2);
        }
        self.network.prefetch(simd);
        let early = self.diffuser.process(simd, &state.rows);
        let tick = Tick::new(if state.jump { 0 } else { PERIOD }, self.sample_rate);
        let late = self.network.process(simd, &early, &state.room, &tick);

        let [left, right] = &mut state.rows;
        // The sides are uncorrelated, so this keeps their power at any width.
        let gain = |width: f32| TRIM / (2.0 + 2.0 * width * width).sqrt();
        let (early_gains, widths) = (state.early.row(0), state.width.row(0));
        let gains =
            if state.width.is_still() { [gain(widths[0]); PERIOD] } else { widths.map(gain) };
        for n in 0..PERIOD {
            let a = late[0][n] + early[0][n] * early_gains[n];
            let b = late[1][n] + early[1][n] * early_gains[n];
            let (mid, side) = ((a + b) * gains[n], (a - b) * gains[n] * widths[n]);
            (left[n], right[n]) = (mid + side, mid - side);
        }
        as_frames(left, right, |frames| series(simd, &mut state.cuts, frames, 0));
    }
}

impl Reverb {
    /// About how long a frequency takes to fall by 60 dB.
    pub fn decay_seconds(settings: &ReverbSettings, hertz: f32) -> f32 {
        let loss = 1.0 + network::damped_share(settings.damping) * ((hertz / 1000.0).powi(2) - 1.0);
        if settings.freeze { f32::INFINITY } else { settings.decay_seconds / loss }
    }
}

impl Effect for Reverb {
    type Settings = ReverbSettings;

    fn with_level(sample_rate: f32, level: Level) -> Self {
        Self {
            sample_rate,
            level,
            predelay: [(); 2].map(|()| Ring::new(MAX_PREDELAY_SECONDS * sample_rate)),
            diffuser: Diffuser::new(sample_rate),
            network: Network::new(sample_rate),
            state: State::default(),
        }
    }

    fn reset(&mut self) {
        self.predelay.iter_mut().for_each(Ring::reset);
        self.diffuser.reset();
        self.network.reset();
        self.state = State::default();
    }

    fn control(&mut self, settings: &ReverbSettings) {
        let (state, rate) = (&mut self.state, self.sample_rate);
        let jump = state.grid.begin();
        state.jump = jump;
        state.thawed.follow(!settings.freeze, rate, jump);
        let decay_seconds = within(settings.decay_seconds, 0.2, 30.0);
        let size = within(settings.size, 0.0, 1.0);
        let scale = blend(MIN_SCALE, MAX_SCALE, size * size).min(2.0 * decay_seconds);
        let damping = within(settings.damping, 0.0, 1.0);
        state.room = Room { scale, decay_seconds, damping, thawed: state.thawed.weight.end() };
        // The network spreads a pass over a longer time than the diffuser does. This evens them.
        state.early.aim((EARLY_SECONDS / (scale * MEAN_SECONDS)).sqrt().min(1.0), jump);
        state.width.aim(within(settings.width, 0.0, 1.0), jump);

        let seconds = within(settings.predelay_seconds, 0.0, MAX_PREDELAY_SECONDS);
        let frames = ((seconds * rate + 0.5) as usize).saturating_sub(PERIOD);
        if jump || frames != state.predelay_frames[1] && state.arrival.is_on() {
            state.predelay_frames = [state.predelay_frames[1], frames];
            state.arrival = Fade::default();
        }
        state.arrival.follow(true, rate, jump);

        let low = (within(settings.low_cut_hz, 20.0, 2000.0), Prototype::high_pass(FRAC_1_SQRT_2));
        let high = (within(settings.high_cut_hz, 500.0, 20e3), Prototype::low_pass(FRAC_1_SQRT_2));
        for (n, (hz, prototype)) in [low, high].into_iter().enumerate() {
            if std::mem::replace(&mut state.corners_hz[n], hz) == hz {
                state.cuts[n].hold();
            } else {
                state.cuts[n].aim(prototype.matched(hz, rate), jump);
            }
        }
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let places = self.state.grid.take(left.len());
        for (side, row) in [left, right].into_iter().zip(&mut self.state.rows) {
            let (input, row) = (padded(side), &mut row[places.clone()]);
            copy(row, side);
            copy(&input[..side.len()], row);
        }
        if places.end == PERIOD && !places.is_empty() {
            dispatch!(self.level, simd => self.render(simd));
        }
    }

    fn memory_seconds(&self) -> f32 {
        let predelay_seconds = self.state.predelay_frames[1] as f32 / self.sample_rate;
        if self.state.thawed.is_on() {
            predelay_seconds + LONGEST_PATH_SECONDS
        } else {
            f32::INFINITY
        }
    }

    fn tail_seconds(&self) -> f32 {
        self.memory_seconds() + TAIL_DECAYS * self.state.room.decay_seconds
    }
}
