//! Six equal first-order all-passes in a loop. With the dry signal they make three notches.
//!
//! The feedback is a sample late, so its peaks sit slightly flat in the top octaves.

use std::f32::consts::PI;

use fearless_simd::{f32x4, f32x8, prelude::*};

use super::Loop;
use crate::effect::parts::{CEILING, Glide, Row};
use crate::ramp::PERIOD;
use crate::simd::math;

/// Both channels of a phaser, in the first two lanes of a vector.
#[derive(Clone, Copy, Debug, Default)]
pub struct Phaser {
    coefficients: [Glide; 2],
    stages: [[f32; 4]; 6],
    output: [f32; 4],
}

impl Phaser {
    /// What puts the middle notch at these `cycles` per sample: (tan x - 1) / (tan x + 1), as one tangent.
    #[inline(always)]
    pub fn coefficients<S: Simd>(cycles: f32x8<S>) -> f32x8<S> {
        -math::tan((0.25 - cycles.min(0.45)) * PI)
    }

    /// Moves each side to one of those.
    pub fn control(&mut self, coefficients: [f32; 2], jump: bool) {
        for (glide, coefficient) in self.coefficients.iter_mut().zip(coefficients) {
            glide.aim(coefficient, jump);
        }
        // Sweeping a loop fast enough can pump energy into it.
        for state in self.stages.as_flattened_mut() {
            *state = state.clamp(-CEILING, CEILING);
        }
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, rows: &mut [Row; 2], frames: usize, with: Loop) {
        if with.feedback.is(0.0) {
            self.run::<S, false>(simd, rows, frames, with);
        } else {
            self.run::<S, true>(simd, rows, frames, with);
        }
    }

    /// Unless it `FEEDS_BACK`, a sample need not wait for the last to come out.
    #[inline(always)]
    fn run<S: Simd, const FEEDS_BACK: bool>(
        &mut self,
        simd: S,
        rows: &mut [Row; 2],
        frames: usize,
        with: Loop,
    ) {
        let mut stages = self.stages;
        let mut x = f32x4::load_array(simd, self.output);
        let [first, second] =
            [self.coefficients[0].row(with.place), self.coefficients[1].row(with.place)];
        let (feedback, [left, right]) = (with.feedback.row(with.place), rows);
        for n in 0..frames.min(PERIOD) {
            let coefficient = f32x4::load_array(simd, [first[n], second[n], 0.0, 0.0]);
            // An offset far below hearing keeps the stages from decaying into denormals.
            let input = f32x4::load_array(simd, [left[n], right[n], 0.0, 0.0]) + 1e-20;
            x = if FEEDS_BACK { x.mul_add(feedback[n], input) } else { input };
            // The way round the loop is shorter by two stages a step.
            for [first, second] in stages.as_chunks_mut().0 {
                let held = [&*first, &*second].map(|it| f32x4::load_array_ref(simd, it));
                let between = x.mul_add(coefficient, held[0]);
                let y = if FEEDS_BACK {
                    x.mul_add(coefficient * coefficient, held[0].mul_add(coefficient, held[1]))
                } else {
                    between.mul_add(coefficient, held[1])
                };
                between.mul_add(-coefficient, x).store_array(first);
                y.mul_add(-coefficient, between).store_array(second);
                x = y;
            }
            (left[n], right[n]) = (x[0], x[1]);
        }
        (self.stages, self.output) = (stages, x.to_array());
    }
}
