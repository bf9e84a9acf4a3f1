//! Phaser, chorus and flanger (after Dattorro, "Effect Design", 1997), swept by one sine.
//!
//! The output is the shifted signal alone, which sounds as vibrato. The notches come from mixing
//! it with the dry signal, and are deepest at half and half.

mod comb;
mod phaser;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use self::comb::Comb;
use self::phaser::Phaser;
use super::Effect;
use super::parts::{Fade, Glide, Grid, add, copy, lag, padded, ring_out_seconds, within};
use crate::ramp::PERIOD;
use crate::simd::math;

/// How far the phaser and the flanger sweep each way at full depth.
const SWEEP_OCTAVES: f32 = 2.0;
const FLANGER_SECONDS: f32 = 0.002;
const CHORUS_SECONDS: f32 = 0.012;
const CHORUS_SWEEP_SECONDS: f32 = 0.005;

/// After a jump in the song, the sweep catches up with this time constant.
const LOCK_SECONDS: f32 = 0.1;

/// What a [`Modulation`] sweeps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ModulationKind {
    /// Six all-passes.
    #[default]
    Phaser,
    /// A delay of 12 ms, by up to 5 ms each way.
    Chorus,
    /// A delay of 2 ms, by up to two octaves each way.
    Flanger,
}

/// The controls of a [`Modulation`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModulationSettings {
    /// What is swept.
    pub kind: ModulationKind,
    /// From 0 to 20. Give it as well when `phase_cycles` is set.
    pub rate_hz: f32,
    /// From 0 to 1.
    pub depth: f32,
    /// From -0.95 to 0.95.
    pub feedback: f32,
    /// The range of the phaser: its middle notch sweeps up to two octaves each way from here.
    /// From 100 Hz to 5 kHz.
    pub centre_hz: f32,
    /// How far the right side's sweep leads the left's, from 0 to 1, which is half a cycle.
    pub spread: f32,
    /// Where the sweep should be at the start of this period, if it is locked to the song.
    pub phase_cycles: Option<f64>,
}

impl Default for ModulationSettings {
    fn default() -> Self {
        Self {
            kind: ModulationKind::Phaser,
            rate_hz: 0.5,
            depth: 0.6,
            feedback: 0.0,
            centre_hz: 800.0,
            spread: 0.5,
            phase_cycles: None,
        }
    }
}

/// The feedback, and the place in the period at which to start reading controls.
#[derive(Clone, Copy)]
struct Loop {
    feedback: Glide,
    place: usize,
}

/// A phaser, chorus or flanger.
#[derive(Clone, Debug)]
pub struct Modulation {
    sample_rate: f32,
    level: Level,
    lock_share: f64,
    chorus: Comb,
    flanger: Comb,
    state: State,
}

#[derive(Clone, Copy, Debug, Default)]
struct State {
    grid: Grid,
    phase_cycles: f64,
    feedback: Glide,
    /// Keeps the loudness of a broad sound the same at any feedback.
    trim: Glide,
    /// By [`ModulationKind`].
    kinds: [Fade; 3],
    phaser: Phaser,
}

impl Modulation {
    /// Longer than the longest delay of any kind.
    pub const MEMORY_SECONDS: f32 = 0.05;

    /// Moves the sine on to the end of the period, and returns its cycles for each side.
    fn sweep(&mut self, settings: &ModulationSettings, jump: bool) -> [f32; 2] {
        let phase = &mut self.state.phase_cycles;
        if let Some(locked) = settings.phase_cycles.filter(|cycles| cycles.is_finite()) {
            let behind = (locked - *phase) - (locked - *phase).round();
            *phase += behind * if jump { 1.0 } else { self.lock_share };
        }
        *phase += f64::from(within(settings.rate_hz, 0.0, 20.0) * PERIOD as f32 / self.sample_rate);
        *phase -= f64::from(*phase as i32);
        [0.0, 0.5 * within(settings.spread, 0.0, 1.0)].map(|lead| *phase as f32 + lead)
    }
}

impl Effect for Modulation {
    type Settings = ModulationSettings;

    fn with_level(sample_rate: f32, level: Level) -> Self {
        Self {
            sample_rate,
            level,
            lock_share: lag(LOCK_SECONDS, sample_rate / PERIOD as f32).into(),
            chorus: Comb::new((CHORUS_SECONDS + CHORUS_SWEEP_SECONDS) * sample_rate),
            flanger: Comb::new(FLANGER_SECONDS * SWEEP_OCTAVES.exp2() * sample_rate),
            state: State::default(),
        }
    }

    fn reset(&mut self) {
        self.chorus.reset();
        self.flanger.reset();
        self.state = State::default();
    }

    fn control(&mut self, settings: &ModulationSettings) {
        let jump = self.state.grid.begin();
        let ([left, right], depth) = (self.sweep(settings, jump), within(settings.depth, 0.0, 1.0));
        let centre = within(settings.centre_hz, 100.0, 5000.0) / self.sample_rate;
        // One vector for both sides is much quicker than six calls into the C library.
        let [sweep, ratios, coefficients] = dispatch!(self.level, simd => {
            let sweep = math::sine(f32x8::load_array(simd, [left, right, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0])) * depth;
            let ratios = math::exp2(sweep * SWEEP_OCTAVES);
            [sweep, ratios, Phaser::coefficients(ratios * centre)].map(|it| [it[0], it[1]])
        });
        let (state, rate) = (&mut self.state, self.sample_rate);
        let feedback = within(settings.feedback, -0.95, 0.95);
        state.feedback.aim(feedback, jump);
        state.trim.aim((1.0 - feedback * feedback).sqrt(), jump);
        let starts = state.kinds.map(|fade| fade.is_off());
        for (kind, fade) in state.kinds.iter_mut().enumerate() {
            fade.follow(kind == settings.kind as usize, rate, jump);
        }

        let [phaser, chorus, flanger] = state.kinds.map(|fade| !fade.is_off());
        if phaser {
            if starts[0] {
                state.phaser = Phaser::default();
            }
            state.phaser.control(coefficients, starts[0]);
        }
        if chorus {
            let seconds = sweep.map(|sweep| CHORUS_SECONDS + CHORUS_SWEEP_SECONDS * sweep);
            self.chorus.control(seconds, rate, starts[1]);
        } else {
            self.chorus.reset();
        }
        if flanger {
            self.flanger.control(ratios.map(|ratio| FLANGER_SECONDS * ratio), rate, starts[2]);
        } else {
            self.flanger.reset();
        }
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (state, frames) = (&mut self.state, left.len());
        let place = state.grid.take(frames).start;
        let with = Loop { feedback: state.feedback, place };
        let (input, mut sum) = ([padded(left), padded(right)], [[0.0; PERIOD]; 2]);
        dispatch!(self.level, simd => {
            for (kind, fade) in state.kinds.iter().enumerate().filter(|(_, fade)| !fade.is_off()) {
                // The input fades too, or a delay would repeat its sudden start as a click.
                let mut rows = input;
                for row in &mut rows {
                    fade.weight.scale(row, place);
                    state.trim.scale(row, place);
                }
                match kind {
                    0 => state.phaser.process(simd, &mut rows, frames, with),
                    1 => self.chorus.process(simd, &mut rows, frames, with),
                    _ => self.flanger.process(simd, &mut rows, frames, with),
                }
                for (sum, row) in sum.iter_mut().zip(&mut rows) {
                    fade.weight.scale(row, place);
                    add(simd, row, sum);
                }
            }
        });
        copy(&sum[0][..frames], left);
        copy(&sum[1][..frames], right);
    }

    fn memory_seconds(&self) -> f32 {
        Self::MEMORY_SECONDS
    }

    fn tail_seconds(&self) -> f32 {
        ring_out_seconds(self.memory_seconds(), self.state.feedback.end())
    }
}
