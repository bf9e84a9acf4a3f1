//! A short S-shaped fade over a whole voice, for stealing it or crossing to a changed copy of it.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, mask32x8, prelude::*};

use crate::ramp::Tick;
use crate::simd::{Lanes, math};

/// At rest the voice is at full level. A fade out and a fade in of equal length sum to one.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Fade {
    /// From 0 (full level) to 1 (silent).
    depth: Lanes,
    per_second: Lanes,
}

impl Fade {
    /// Fades one voice out within `seconds`.
    pub fn fade_out(&mut self, lane: usize, seconds: f32) {
        self.per_second.0[lane] = self.per_second.0[lane].max(seconds.recip());
    }

    /// Silences one voice and brings it back over `seconds`, unless it was on its way out.
    pub fn fade_in(&mut self, lane: usize, seconds: f32) {
        self.depth.0[lane] = 1.0;
        if self.per_second.0[lane] <= 0.0 {
            self.per_second.0[lane] = -seconds.recip();
        }
    }

    /// Whether one voice has faded out.
    pub fn is_over(&self, lane: usize) -> bool {
        self.depth.0[lane] >= 1.0 && self.per_second.0[lane] > 0.0
    }

    /// The same for every voice.
    #[inline(always)]
    pub fn ended_lanes<S: Simd>(&self, simd: S) -> mask32x8<S> {
        self.depth.load(simd).simd_ge(1.0) & self.per_second.load(simd).simd_gt(0.0)
    }

    /// Moves on by one tick, and returns the gain at its end.
    #[inline(always)]
    pub fn control<S: Simd>(&mut self, simd: S, tick: &Tick) -> f32x8<S> {
        let depth = self.per_second.load(simd).mul_add(tick.seconds, self.depth.load(simd));
        let depth = math::limit(depth, 0.0, 1.0);
        self.depth.store(depth);
        math::smoothstep(1.0 - depth)
    }
}
