//! A band-pass with a gain of one, and no shift of phase, at its centre: a state-variable filter.

use std::f32::consts::PI;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};

use crate::denormal::flush_rows;
use crate::filter::integrate;
use crate::simd::{Lanes, math};

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(in crate::model) struct BandPass {
    gain: Lanes,
    /// Solves the loop through both integrators.
    solve: Lanes,
    /// 1 / Q.
    width: Lanes,
    state: [Lanes; 2],
}

impl BandPass {
    /// Centres it on `step` cycles per sample, with a `width` that is a share of that.
    #[inline(always)]
    pub fn tune<S: Simd>(&mut self, step: f32x8<S>, width: f32x8<S>) {
        let gain = math::tan(step.min(0.45) * PI);
        self.gain.store(gain);
        self.solve.store(1.0 / gain.mul_add(gain + width, 1.0));
        self.width.store(width);
        self.hold(step.simd);
    }

    /// Begins a tick in which it stays as it is tuned.
    #[inline(always)]
    pub fn hold<S: Simd>(&mut self, simd: S) {
        flush_rows(simd, &mut self.state);
    }

    /// Of a tone at its centre.
    #[inline(always)]
    pub fn amplitude<S: Simd>(&self, simd: S) -> f32x8<S> {
        let (first, second) = (self.state[0].load(simd), self.state[1].load(simd));
        first.mul_add(first, second * second).sqrt()
    }

    /// [`Self::pass`] in a form that has more to prepare, but waits less for its last sample. That suits a run
    /// of samples that are all to hand.
    #[inline(always)]
    pub fn run_on<S: Simd>(&mut self, input: f32x8<S>) -> f32x8<S> {
        let simd = input.simd;
        let (gain, twice) = (self.gain.load(simd), self.solve.load(simd) * 2.0);
        let mut state = [self.state[0].load(simd), self.state[1].load(simd)];
        let coefficients = [twice - 1.0, twice * gain, twice * gain * gain];
        let [doubled, _] = integrate(coefficients, &mut state, input * self.width.load(simd));
        self.state = [state[0].into(), state[1].into()];
        doubled * 0.5
    }

    #[inline(always)]
    pub fn pass<S: Simd>(&mut self, input: f32x8<S>) -> f32x8<S> {
        let simd = input.simd;
        let (gain, solve) = (self.gain.load(simd), self.solve.load(simd));
        let (first, second) = (self.state[0].load(simd), self.state[1].load(simd));
        let drive = input.mul_sub(self.width.load(simd), second);
        let band = drive.mul_add(gain * solve, first * solve);
        self.state[0].store(band.mul_sub(2.0, first));
        self.state[1].store(band.mul_add(gain + gain, second));
        band
    }
}
