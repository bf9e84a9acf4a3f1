//! The wavetable oscillator, with unison, warps, phase modulation, feedback and the harmonics shaper.
//!
//! Phase is a 32-bit integer, so it wraps by itself and never drifts. The shaper acts on each
//! unison copy before they are summed, which changes the waveform without adding intermodulation.

mod copy;
pub mod library;
mod phase;
mod reader;
mod spectrum;
mod unison;
mod warp;
mod warped;
mod wavetable;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};

pub use spectrum::{Planner, Spectrum};
pub use unison::MAX_UNISON;
pub use warp::Warp;
pub use wavetable::Wavetable;

use self::copy::UnisonCopy;
use self::library::Library;
use self::phase::CYCLE_STEP;
use self::reader::Reader;
use self::warp::Warper;
use self::warped::Reading;
use crate::filter::Shifter;
use crate::ramp::{Ramp, Tick};
use crate::random;
use crate::simd::{IntLanes, Lanes, Memo, math};

/// The phase deviation at full feedback, in radians. Much more turns a sine into noise.
const FULL_FEEDBACK: f32 = 1.5;

/// The shaper's `a` stops here, where k is 1998, instead of at the pole.
const SHAPER_LIMIT: f32 = 0.999;

/// What an oscillator plays.
#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    /// A table, whose position morphs between its frames.
    Table(&'a Wavetable),
    /// A pulse made of two copies of this saw, whose position narrows it.
    Pulse(&'a Wavetable),
    /// White noise, with the same power per hertz at any sample rate.
    Noise,
}

/// The settings that all eight voices share.
#[derive(Clone, Copy, Debug)]
pub struct Setup<'a> {
    /// What it plays.
    pub source: Source<'a>,
    /// Unison copies, from 1 to [`MAX_UNISON`].
    pub copies: usize,
    /// Whether the shaper runs.
    pub shaped: bool,
    /// Whether the oscillator modulates its own phase.
    pub feedback: bool,
    /// What is done to a table.
    pub warp: Option<Warp>,
}

/// The settings of each voice. All but the first two run from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub struct Controls<S: Simd> {
    /// The pitch.
    pub frequency_hz: f32x8<S>,
    /// How far the outermost copies lie from the pitch.
    pub detune_cents: f32x8<S>,
    /// The stereo width of the copies.
    pub spread: f32x8<S>,
    /// The place in the table, or the narrowness of the pulse.
    pub position: f32x8<S>,
    /// The amount of the shaper.
    pub harmonics: f32x8<S>,
    /// The amount of feedback.
    pub feedback: f32x8<S>,
    /// The amount of the warp.
    pub warp: f32x8<S>,
}

/// The k of the shaper (1 + k) x / (1 + k |x|) for an `amount` from 0 to 1.
#[inline(always)]
pub fn shaper_k<S: Simd>(amount: f32x8<S>) -> f32x8<S> {
    let a = math::quarter_sine(amount).min(SHAPER_LIMIT);
    (a + a) / (1.0 - a)
}

/// Working memory, which any number of oscillators can share.
#[derive(Clone, Copy, Debug, Zeroable)]
#[repr(C, align(64))]
pub struct Workspace {
    reading: Reading,
    stack: unison::Stack,
}

/// One oscillator per voice.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Oscillator {
    copies: [UnisonCopy; MAX_UNISON],
    /// The phase step of the lowest copy.
    step: Ramp,
    /// The ratio of each copy's frequency to the one below, and of the highest's to the pitch.
    copy_ratio: Memo,
    reach: Memo,
    copy_gain: Ramp,
    spread: Ramp,
    shaper_k: Ramp,
    /// In radians.
    feedback: Ramp,
    reader: Reader,
    warper: Warper,
    shifter: Shifter,
    noise_seed: IntLanes,
    noise_gain: Lanes,
}

impl Oscillator {
    /// Starts one voice. The first copy begins at zero phase, so that attacks and FM repeat
    /// exactly; the others are scattered, so that unison does not start with a spike.
    pub fn start(&mut self, lane: usize, seed: u32) {
        self.noise_seed.0[lane] = seed;
        for (n, copy) in (0..).zip(&mut self.copies) {
            copy.phase.0[lane] = if n == 0 { 0 } else { random::word(seed, n) };
        }
    }

    /// Takes the settings for the coming tick.
    #[inline(always)]
    pub fn control<S: Simd>(&mut self, setup: &Setup, controls: &Controls<S>, tick: &Tick) {
        let simd = controls.frequency_hz.simd;
        let mut reach = f32x8::splat(simd, 1.0);
        if setup.copies > 1 {
            let octaves = controls.detune_cents * (1.0 / 1200.0);
            reach = self.reach.of(octaves, math::exp2);
            let spacing = octaves * (2.0 / (setup.copies - 1) as f32);
            self.copy_ratio.of(spacing, math::exp2);
            // Unrelated copies add in power, in the middle and at the sides alike.
            let width = controls.spread * controls.spread * unison::side_power(setup.copies);
            self.copy_gain.aim(1.0 / ((width + 1.0) * setup.copies as f32).sqrt(), tick);
            self.spread.aim(controls.spread, tick);
        }
        if setup.shaped {
            self.shaper_k.aim(shaper_k(controls.harmonics), tick);
        }
        self.feedback.aim(controls.feedback * FULL_FEEDBACK, tick);

        match setup.source {
            Source::Noise => self.noise_gain = Lanes::splat((tick.sample_rate / 48_000.0).sqrt()),
            Source::Table(table) | Source::Pulse(table) => {
                let mut cycle_hz = controls.frequency_hz * table.periods.recip();
                if setup.warp == Some(Warp::Stretch) {
                    // It is played higher, and then moved down until the first partial is back.
                    let further = controls.warp * 2.0;
                    self.shifter.control(cycle_hz * further, tick);
                    cycle_hz *= further + 1.0;
                }
                let mut fastest_hz = cycle_hz * reach;
                if let Some(warp) = setup.warp {
                    fastest_hz *= self.warper.control(warp, controls.warp, cycle_hz, tick);
                }
                let pulse = matches!(setup.source, Source::Pulse(_));
                self.reader.control(table, pulse, fastest_hz, controls.position, tick);
                // Past the ceiling the table is silent, so the limit only keeps the step in range.
                let cycles = (cycle_hz / (reach * tick.sample_rate)).min(1.0);
                self.step.aim(cycles * CYCLE_STEP, tick);
            }
        }
    }

    /// Fills one or two `channels`, starting with `left` samples of the period to go.
    /// `modulation` is added to the phase, in radians.
    #[inline(always)]
    pub fn process<S: Simd, const CHANNELS: usize>(
        &mut self,
        simd: S,
        setup: &Setup,
        modulation: Option<&[Lanes]>,
        mut channels: [&mut [Lanes]; CHANNELS],
        workspace: &mut Workspace,
        left: usize,
    ) {
        self.play(
            simd,
            setup,
            modulation,
            channels.each_mut().map(|side| &mut **side),
            workspace,
            left,
        );
        if setup.warp == Some(Warp::Stretch) {
            self.shifter.process(simd, &Library::shared().quadrature, channels, left);
        }
    }
}
