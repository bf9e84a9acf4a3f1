//! Moves a phase on through a period in which the pitch glides.
//!
//! It is all in whole numbers. Their sums are exact, so a sample has the same phase however the host slices
//! the period, and each takes only two additions.

use fearless_simd::{i32x8, prelude::*, u32x8, u32x16};

use crate::ramp::Line;
use crate::simd::paired;

/// A step of one cycle. It is a quarter of the phase's range, so that it still fits a signed integer.
pub(super) const CYCLE_STEP: f32 = (1 << 30) as f32;

pub(super) struct Walk<S: Simd> {
    pub phase: u32x8<S>,
    stride: u32x8<S>,
    /// How much shorter each stride is than the one before.
    slowing: u32x8<S>,
}

impl<S: Simd> Walk<S> {
    /// Sets off from `phase` with `left` samples of the period to go.
    #[inline(always)]
    pub fn new(phase: u32x8<S>, step: &Line<S>, left: usize) -> Self {
        let [end, back] = step.end_and_back();
        let slowing = (back * 4.0).round_ties_even().to_int::<i32x8<S>>().cast_unsigned();
        let last_stride = end.to_int::<i32x8<S>>().cast_unsigned() << 2;
        Self { phase, stride: last_stride + slowing * left as u32, slowing }
    }

    /// Fills `rows` with what `one` makes of the phase of each sample, or `two` of those that are [`paired`].
    #[inline(always)]
    pub fn fill<T>(
        &mut self,
        rows: &mut [T],
        one: impl Fn(u32x8<S>) -> T,
        two: impl Fn(u32x16<S>) -> [T; 2],
    ) {
        let (pairs, rest) = rows.split_at_mut(paired(self.phase.simd, rows.len()));
        // Each half of the vector walks by every other sample, and so slows four times as fast.
        let (twice, slowing) = (self.stride + self.stride, self.slowing);
        let mut phases = (self.phase - self.stride).combine(self.phase);
        let mut strides = (twice + (slowing << 1) + slowing).combine(twice + slowing);
        let slowings = (slowing << 2).combine(slowing << 2);
        for pair in pairs.as_chunks_mut().0 {
            strides -= slowings;
            phases += strides;
            *pair = two(phases);
        }
        self.phase = phases.split().1;
        self.stride -= slowing * pairs.len() as u32;
        for row in rest {
            self.stride -= slowing;
            self.phase += self.stride;
            *row = one(self.phase);
        }
    }
}
