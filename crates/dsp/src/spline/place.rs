//! Where among its points each voice reads, and the way there from a phase.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, f32x16, i32x8, prelude::*, u32x8, u32x16};

use crate::ramp::{Countdown, Line};
use crate::simd::{IntLanes, Lanes, Rows, is_sse, math, paired};

/// A [`Place`] has this many bits for the way from one point to the next.
pub(super) const FRACTION_BITS: u32 = 16;
pub(super) const POINT: f32 = (1 << FRACTION_BITS) as f32;

/// The point half way through all that a [`Place`] can reach.
pub(crate) const MIDDLE: u32 = 1 << 15;

/// The shortest cycle that a [`Ruler`] measures.
pub(crate) const SHORTEST_CYCLE: usize = 256;

/// Cuts each voice's cycle into a power of two of points, so the top bits of a phase count them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ruler<S: Simd> {
    /// From a phase to a place as a shift, and from its top 24 bits as a factor.
    shift: u32x8<S>,
    factor: f32x8<S>,
}

impl<S: Simd> Ruler<S> {
    /// For the [`SHORTEST_CYCLE`], doubled this many times: up to seven.
    #[inline(always)]
    pub fn new(doublings: u32x8<S>) -> Self {
        Self { shift: 8 - doublings, factor: ((doublings + 127) << 23).bitcast() }
    }

    #[inline(always)]
    pub fn place(&self, phase: u32x8<S>) -> Place {
        if !is_sse(phase.simd) {
            return Place((phase >> self.shift).into());
        }
        let word = (phase >> 8).cast_signed().to_float::<f32x8<S>>() * self.factor;
        Place(word.to_int::<i32x8<S>>().cast_unsigned().into())
    }

    /// The same for two `phases` on end, where they are [`paired`].
    #[inline(always)]
    pub fn place_two(&self, phases: u32x16<S>) -> [Place; 2] {
        bytemuck::cast((phases >> self.shift.combine(self.shift)).to_array())
    }

    /// Finds the `places` of a run of `phases`.
    #[inline(always)]
    pub fn locate(&self, phases: &[IntLanes], places: &mut [Place]) {
        let simd = self.shift.simd;
        let (pairs, rest) = phases.split_at(paired(simd, phases.len()));
        for (places, phases) in places.as_chunks_mut().0.iter_mut().zip(pairs.chunks_exact(2)) {
            *places = self.place_two(f32x16::load_bits(simd, phases));
        }
        for (place, phase) in places[pairs.len()..].iter_mut().zip(rest) {
            *place = self.place(phase.load(simd));
        }
    }

    /// The same a `delay` in cycles later, starting with `left` samples of the period to go.
    #[inline(always)]
    pub fn locate_late(
        &self,
        phases: &[IntLanes],
        delay: &Line<S>,
        places: &mut [Place],
        left: usize,
    ) {
        let simd = self.shift.simd;
        let mut countdown = Countdown::new(simd, left);
        for (place, phase) in places.iter_mut().zip(phases) {
            *place = self.place(phase.load(simd) - math::phase(delay.at(countdown.step())));
        }
    }
}

/// Where each voice reads: one of its points in the upper half of a word, and how far it is on to the
/// next in the lower. Stores bound the loops that find places, so there is only one.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Place(pub(super) IntLanes);

impl Place {
    /// Lends `rows` to hold places, until [`Spline::replace`](super::Spline::replace) has read them.
    #[inline(always)]
    pub fn within(rows: &mut [Lanes]) -> &mut [Self] {
        bytemuck::cast_slice_mut(rows)
    }

    /// The place this many `points` either side of the [`MIDDLE`], in the first of the `rows`.
    #[inline(always)]
    pub fn around_middle<S: Simd, V: Rows<S>>(points: V, rows: &mut [Self]) {
        let words = (points * POINT).to_whole() + (MIDDLE << FRACTION_BITS);
        V::store_bits(words, bytemuck::cast_slice_mut(rows));
    }
}
