//! One pole, by the trapezoidal rule: the losses of a string or pipe, a bell, or stiffness.

use std::f32::consts::TAU;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};

use super::Pitch;
use crate::denormal::flush;
use crate::simd::Lanes;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(in crate::model) struct Pole {
    /// How much of its input it passes at once: g / (1 + g).
    direct: Lanes,
    state: Lanes,
}

impl Pole {
    /// Puts the corner at this `harmonic` of the pitch. Returns the cycles by which the low-pass
    /// holds the fundamental back, for a corner above it. The all-pass takes twice that.
    #[inline(always)]
    pub fn tune<S: Simd>(&mut self, harmonic: f32x8<S>, pitch: &Pitch<S>) -> f32x8<S> {
        let gain = pitch.tangent * harmonic;
        self.direct.store(gain / (gain + 1.0));
        self.hold(pitch.simd());

        // A Padé approximant of atan(1 / harmonic).
        let squared = harmonic * harmonic;
        harmonic * squared.mul_add(105.0 / TAU, 55.0 / TAU)
            / squared.mul_add(105.0, 90.0).mul_add(squared, 9.0)
    }

    /// Begins a tick in which it stays as it is tuned.
    #[inline(always)]
    pub fn hold<S: Simd>(&mut self, simd: S) {
        self.state.store(flush(self.state.load(simd)));
    }

    /// Whether silence would come out as silence, in every voice.
    #[inline(always)]
    pub fn is_at_rest<S: Simd>(&self, simd: S) -> bool {
        self.state.load(simd).simd_eq(0.0).all_true()
    }

    #[inline(always)]
    pub fn low_pass<S: Simd>(&mut self, input: f32x8<S>) -> f32x8<S> {
        let (state, direct) = (self.state.load(input.simd), self.direct.load(input.simd));
        // Poles stand in a row, so the input comes into each as late as it can.
        let output = input.mul_add(direct, state.mul_add(-direct, state));
        self.state.store(output.mul_sub(2.0, state));
        output
    }

    /// The low-pass and the all-pass in a form that takes more steps, but waits less for its last sample.
    /// That suits a run of samples that are all to hand.
    #[inline(always)]
    pub fn run_on<S: Simd>(&mut self, input: f32x8<S>) -> [f32x8<S>; 2] {
        let (state, direct) = (self.state.load(input.simd), self.direct.load(input.simd));
        let (twice, rest) = (direct + direct, 1.0 - direct);
        self.state.store((input - state).mul_add(twice, state));
        [input.mul_add(direct, state * rest), input.mul_add(twice - 1.0, state * (rest + rest))]
    }

    #[inline(always)]
    pub fn high_pass<S: Simd>(&mut self, input: f32x8<S>) -> f32x8<S> {
        input - self.low_pass(input)
    }

    #[inline(always)]
    pub fn all_pass<S: Simd>(&mut self, input: f32x8<S>) -> f32x8<S> {
        self.low_pass(input).mul_sub(2.0, input)
    }
}
