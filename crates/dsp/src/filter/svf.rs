//! The state-variable filter, in Andrew Simper's trapezoidal form, alone or two in series.

use std::f32::consts::SQRT_2;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};
use fearless_simd_macros::simd;

use super::{Running, integrator_gain};
use crate::denormal::flush_rows;
use crate::ramp::{Countdown, Ramp, Ramps, Tick};
use crate::simd::{Lanes, Memo, Rows, math};

/// What the filter lets through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Response {
    /// What lies below the cutoff.
    LowPass,
    /// What lies above it.
    HighPass,
    /// What lies around it, with a gain of one at the centre.
    BandPass,
    /// All but that.
    Notch,
}

impl Response {
    /// The output as a sum of the input, the normalised band-pass and the low-pass.
    fn weights(self) -> [f32; 3] {
        match self {
            Self::LowPass => [0.0, 0.0, 1.0],
            Self::HighPass => [1.0, -1.0, -1.0],
            Self::BandPass => [0.0, 1.0, 0.0],
            Self::Notch => [1.0, -1.0, 0.0],
        }
    }
}

/// How steep the filter is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slope {
    /// Two poles.
    Db12,
    /// Four poles.
    Db24,
}

/// The damping (1/Q) of the two halves of a four-pole Butterworth filter: 2 cos(pi/8) and
/// 2 sin(pi/8). Resonance sharpens only the second, so the peak is about as high at either slope.
const BUTTERWORTH_4: [f32; 2] = [1.847_759, 0.765_366_9];

/// Full resonance multiplies Q by two to this power, for a peak of 27 dB.
const RESONANCE_OCTAVES: f32 = 5.0;

impl Slope {
    /// The damping of the resonant section with no resonance.
    fn damping(self) -> f32 {
        match self {
            Self::Db12 => SQRT_2,
            Self::Db24 => BUTTERWORTH_4[1],
        }
    }

    /// The same with a `resonance` from 0 to 1.
    #[inline(always)]
    pub(super) fn resonant_damping<S: Simd>(self, resonance: f32x8<S>) -> f32x8<S> {
        sharpening(resonance) * self.damping()
    }
}

/// What a `resonance` from 0 to 1 multiplies the damping by.
#[inline(always)]
fn sharpening<S: Simd>(resonance: f32x8<S>) -> f32x8<S> {
    math::exp2(resonance * -RESONANCE_OCTAVES)
}

/// A Butterworth filter with resonance, for one or two channels.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Svf {
    /// The resonant section, and the gentle one that follows it at the steeper slope.
    sections: [Section; 2],
    damping: Ramp,
    sharpening: Memo,
    /// By channel, section and integrator.
    state: [[[Lanes; 2]; 2]; 2],
}

impl Svf {
    /// The gain of the analogue filter at `ratio` times its cutoff.
    pub fn gain(response: Response, slope: Slope, resonance: f32, ratio: f32) -> f32 {
        let [input, band, low] = response.weights();
        let section = |damping: f32| {
            let (real, imaginary) = (1.0 - ratio * ratio, damping * ratio);
            (input * real + low).hypot((input + band) * imaginary) / real.hypot(imaginary)
        };
        let resonant = section((resonance * -RESONANCE_OCTAVES).exp2() * slope.damping());
        if slope == Slope::Db24 { resonant * section(BUTTERWORTH_4[0]) } else { resonant }
    }

    /// Takes the settings for the coming tick. `resonance` runs from 0 to 1.
    #[inline(always)]
    pub fn control<S: Simd>(
        &mut self,
        slope: Slope,
        cutoff_hz: f32x8<S>,
        resonance: f32x8<S>,
        tick: &Tick,
    ) {
        let gain = integrator_gain(cutoff_hz, tick.sample_rate);
        let damping = self.sharpening.of(resonance, sharpening) * slope.damping();
        self.damping.aim(damping, tick);
        self.sections[0].aim(gain, damping, tick);
        let [[left, gentle_left], [right, gentle_right]] = &mut self.state;
        flush_rows(gain.simd, left);
        flush_rows(gain.simd, right);
        if slope == Slope::Db24 {
            self.sections[1].aim(gain, f32x8::splat(gain.simd, BUTTERWORTH_4[0]), tick);
            flush_rows(gain.simd, gentle_left);
            flush_rows(gain.simd, gentle_right);
        }
    }

    /// Filters `channels` in place, starting with `left` samples of the period to go.
    #[inline(always)]
    pub fn process<S: Simd, const CHANNELS: usize>(
        &mut self,
        simd: S,
        response: Response,
        slope: Slope,
        channels: [&mut [Lanes]; CHANNELS],
        left: usize,
    ) {
        // The low-pass is the usual one, and has a loop of its own with nothing to mix.
        match (slope, response == Response::LowPass) {
            (Slope::Db12, true) => {
                self.run::<S, CHANNELS, false, true>(simd, response, channels, left)
            }
            (Slope::Db24, true) => {
                self.run::<S, CHANNELS, true, true>(simd, response, channels, left)
            }
            (Slope::Db12, false) => {
                self.run::<S, CHANNELS, false, false>(simd, response, channels, left)
            }
            (Slope::Db24, false) => {
                self.run::<S, CHANNELS, true, false>(simd, response, channels, left)
            }
        }
    }

    // Each section waits on its own last sample, so all of them share one loop and overlap.
    #[simd]
    fn run<S: Simd, const CHANNELS: usize, const STEEP: bool, const LOW: bool>(
        &mut self,
        simd: S,
        response: Response,
        mut channels: [&mut [Lanes]; CHANNELS],
        left: usize,
    ) {
        let (sections, damping) = (self.sections, self.damping.load(simd));
        let weights = (!LOW).then(|| response.weights());
        let mut state = self.state;
        let mut countdown = Countdown::new(simd, left);
        for n in 0..channels.iter().map(|channel| channel.len()).min().unwrap_or(0) {
            let left = countdown.step();
            let resonant = sections[0].at(left, damping.at(left));
            let gentle = sections[1].at(left, f32x8::splat(simd, BUTTERWORTH_4[0]));
            for (channel, [first, second]) in channels.iter_mut().zip(&mut state) {
                let mut sample = resonant.take(first, channel[n].load(simd), weights);
                if STEEP {
                    sample = gentle.take(second, sample, weights);
                }
                channel[n].store(sample);
            }
        }
        self.state = state;
    }
}

/// The low-pass of an [`Svf`] in registers, with one of its `SECTIONS` for each 12 dB.
#[derive(Clone, Copy, Debug)]
pub struct RunningLowPass<V, const SECTIONS: usize> {
    coefficients: [[Ramps<V>; 3]; SECTIONS],
    state: [[V; 2]; SECTIONS],
}

impl<S: Simd, V: Rows<S>, const SECTIONS: usize> Running<S, V> for RunningLowPass<V, SECTIONS> {
    type Stored = Svf;

    #[inline(always)]
    fn resume<const GROUPS: usize>(simd: S, groups: &[&mut Svf; GROUPS], _: usize) -> Self {
        let unset = Ramps::join(simd, |_| &groups[0].damping);
        let (mut coefficients, mut state) = ([[unset; 3]; SECTIONS], [[V::splat(simd, 0.0); 2]; _]);
        for n in 0..SECTIONS {
            let section = |row: usize| &groups[row % GROUPS].sections[n];
            coefficients[n] = [
                Ramps::join(simd, |row| &section(row).kept),
                Ramps::join(simd, |row| &section(row).a[0]),
                Ramps::join(simd, |row| &section(row).a[1]),
            ];
            for (pole, state) in state[n].iter_mut().enumerate() {
                *state = V::gather(simd, groups, |svf, side| &svf.state[side][n][pole]);
            }
        }
        Self { coefficients, state }
    }

    #[inline(always)]
    fn step(&mut self, mut sample: V, left: V) -> V {
        for ([kept, a, b], state) in self.coefficients.iter().zip(&mut self.state) {
            sample = integrate([kept.at(left), a.at(left), b.at(left)], state, sample)[1] * 0.5;
        }
        sample
    }

    #[inline(always)]
    fn pause<const GROUPS: usize>(self, groups: &mut [&mut Svf; GROUPS]) {
        for (n, state) in self.state.into_iter().enumerate() {
            for (pole, state) in state.into_iter().enumerate() {
                state.scatter(groups, |svf, side| &mut svf.state[side][n][pole]);
            }
        }
    }
}

/// The high-pass of an [`Svf`] in registers, at 12 dB.
#[derive(Clone, Copy, Debug)]
pub struct RunningHighPass<V> {
    poles: RunningLowPass<V, 1>,
    damping: Ramps<V>,
}

impl<S: Simd, V: Rows<S>> Running<S, V> for RunningHighPass<V> {
    type Stored = Svf;

    #[inline(always)]
    fn resume<const GROUPS: usize>(simd: S, groups: &[&mut Svf; GROUPS], left: usize) -> Self {
        let damping = Ramps::join(simd, |row| &groups[row % GROUPS].damping);
        Self { poles: RunningLowPass::resume(simd, groups, left), damping }
    }

    #[inline(always)]
    fn step(&mut self, sample: V, left: V) -> V {
        let RunningLowPass { coefficients: [[kept, a, b]], state: [state] } = &mut self.poles;
        let [band, low] = integrate([kept.at(left), a.at(left), b.at(left)], state, sample);
        low.mul_add(-0.5, (band * self.damping.at(left)).mul_add(-0.5, sample))
    }

    #[inline(always)]
    fn pause<const GROUPS: usize>(self, groups: &mut [&mut Svf; GROUPS]) {
        self.poles.pause(groups);
    }
}

/// Steps the two integrators by a [`Section`]'s coefficients, and returns twice the band-pass and twice the
/// low-pass.
///
/// Each output is the sum of its state before and after. That leaves two operations, not three, for one
/// sample to wait on from the last.
#[inline(always)]
pub(crate) fn integrate<S: Simd, V: Rows<S>>(
    [kept, a, b]: [V; 3],
    state: &mut [V; 2],
    input: V,
) -> [V; 2] {
    let [first, second] = *state;
    let drive = input - second;
    *state = [a.mul_add(drive, kept * first), b.mul_add(drive, a.mul_add(first, second))];
    [first + state[0], second + state[1]]
}

/// The coefficients of two poles. A step never lengthens the state vector, and nor does any blend of
/// two steps, so they can move in straight lines at any speed.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Section {
    /// How much of itself the first integrator keeps.
    kept: Ramp,
    /// Twice Simper's a2 and a3.
    a: [Ramp; 2],
}

impl Section {
    #[inline(always)]
    pub fn aim<S: Simd>(&mut self, gain: f32x8<S>, damping: f32x8<S>, tick: &Tick) {
        let a = 2.0 / gain.mul_add(gain + damping, 1.0);
        self.kept.aim(a - 1.0, tick);
        self.a[0].aim(a * gain, tick);
        self.a[1].aim(a * gain * gain, tick);
    }

    #[inline(always)]
    pub fn at<S: Simd>(&self, left: f32x8<S>, damping: f32x8<S>) -> Step<S> {
        let a = [self.a[0].load(left.simd).at(left), self.a[1].load(left.simd).at(left)];
        Step { damping, kept: self.kept.load(left.simd).at(left), a }
    }
}

/// A section at one sample.
pub(super) struct Step<S: Simd> {
    damping: f32x8<S>,
    kept: f32x8<S>,
    a: [f32x8<S>; 2],
}

impl<S: Simd> Step<S> {
    /// With no `weights` it is a low-pass.
    #[inline(always)]
    fn take(&self, state: &mut [Lanes; 2], input: f32x8<S>, weights: Option<[f32; 3]>) -> f32x8<S> {
        let [band, low] = self.doubled(state, input);
        let Some(weights) = weights else { return low * 0.5 };
        low.mul_add(0.5 * weights[2], band.mul_add(0.5 * weights[1], input * weights[0]))
    }

    /// Twice the normalised band-pass, and twice the low-pass.
    #[inline(always)]
    pub fn doubled(&self, state: &mut [Lanes; 2], input: f32x8<S>) -> [f32x8<S>; 2] {
        let mut poles = [state[0].load(input.simd), state[1].load(input.simd)];
        let [band, low] = integrate([self.kept, self.a[0], self.a[1]], &mut poles, input);
        *state = [poles[0].into(), poles[1].into()];
        [band * self.damping, low]
    }
}
