//! Smoothing for controls that arrive in steps.
//!
//! Both kinds are two equal one-pole lags in series. Such a pair never overshoots, and unlike a
//! single lag it sets off without a corner, which would be heard as a tick.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};

use crate::denormal::flush;
use crate::ramp::Tick;
use crate::simd::{Lanes, math};

/// The time constant of each lag behind a knob. A jump is 90% done in 20 ms.
pub const KNOB_SECONDS: f32 = 0.005;

/// A single smoothed value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Smoothed {
    target: f32,
    /// How far each lag is from the target. Distances shrink to zero where values would stall a
    /// rounding error short of it.
    gaps: [f32; 2],
}

impl Smoothed {
    /// At rest on `value`.
    pub fn new(value: f32) -> Self {
        Self { target: value, gaps: [0.0; 2] }
    }

    /// Sets off for `target`.
    pub fn set(&mut self, target: f32) {
        self.gaps = self.gaps.map(|gap| gap + (self.target - target));
        self.target = target;
    }

    /// Arrives at once.
    pub fn settle(&mut self) {
        self.gaps = [0.0; 2];
    }

    /// The value, if it has stopped moving.
    #[inline(always)]
    pub fn resting(&self) -> Option<f32> {
        // The shift drops the sign of a zero.
        ((self.gaps[0].to_bits() | self.gaps[1].to_bits()) << 1 == 0).then_some(self.target)
    }

    /// Moves each lag `share` of its way, and returns the value.
    #[inline]
    pub fn advance(&mut self, share: f32) -> f32 {
        let [first, second] = &mut self.gaps;
        *first -= *first * share;
        *second += (*first - *second) * share;
        if first.abs().max(second.abs()) < 1e-6 {
            self.settle();
        }
        self.target + self.gaps[1]
    }
}

/// How fast a [`Follower`] moves during one tick.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    slow: f32,
    fast: f32,
    calming: f32,
}

impl Pace {
    /// For 7-bit controllers: single steps melt together, and a leap is 90% done within 3 ms.
    pub fn controller(tick: &Tick) -> Self {
        Self { slow: tick.lag(0.008), fast: tick.lag(0.0007), calming: tick.lag(0.02) }
    }

    /// The same for a step of any size: each lag has this time constant.
    pub fn steady(tick: &Tick, seconds: f32) -> Self {
        let share = tick.lag(seconds);
        Self { slow: share, fast: share, calming: 1.0 }
    }
}

/// Follows a player's gesture in each voice, the faster the further it has fallen behind.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Follower {
    target: Lanes,
    gaps: [Lanes; 2],
    /// From 0 (slow) to 1 (fast). It falls back gradually, so a leap keeps its speed to the end.
    urgency: Lanes,
}

impl Follower {
    const STEP: f32 = 1.0 / 127.0;

    /// Sets one voice off for `target`.
    #[inline]
    pub fn set(&mut self, lane: usize, target: f32) {
        let change = self.target.0[lane] - target;
        if change != 0.0 {
            self.gaps.iter_mut().for_each(|gap| gap.0[lane] += change);
            self.target.0[lane] = target;
        }
    }

    /// Has one voice arrive at once.
    pub fn settle(&mut self, lane: usize) {
        self.gaps.iter_mut().for_each(|gap| gap.0[lane] = 0.0);
    }

    /// Where one voice is now.
    pub fn lane(&self, lane: usize) -> f32 {
        self.target.0[lane] + self.gaps[1].0[lane]
    }

    /// Where one voice is going.
    #[inline]
    pub fn target(&self, lane: usize) -> f32 {
        self.target.0[lane]
    }

    /// Whether [`Self::control`] has nothing to do in any voice.
    #[inline(always)]
    pub fn is_resting<S: Simd>(&self, simd: S) -> bool {
        let (first, second) = (self.gaps[0].load(simd), self.gaps[1].load(simd));
        (first.to_bits() | second.to_bits() | self.urgency.load(simd).to_bits())
            .simd_eq(0)
            .all_true()
    }

    /// Where every voice is now.
    #[inline(always)]
    pub fn value<S: Simd>(&self, simd: S) -> f32x8<S> {
        self.target.load(simd) + self.gaps[1].load(simd)
    }

    /// Moves on by one tick.
    #[inline(always)]
    pub fn control<S: Simd>(&mut self, simd: S, pace: &Pace) {
        if self.is_resting(simd) {
            return;
        }
        let (first, second) = (self.gaps[0].load(simd), self.gaps[1].load(simd));
        let urgency = self.urgency.load(simd);
        // Up to one and a half steps behind is calm; five is a leap.
        let behind = (first.abs() - 1.5 * Self::STEP) * (1.0 / (3.5 * Self::STEP));
        let urgency = math::limit(behind, 0.0, 1.0).max(urgency * (1.0 - pace.calming));
        let share = urgency * (pace.fast - pace.slow) + pace.slow;
        let first = first - first * share;
        self.gaps[0].store(flush(first));
        self.gaps[1].store(flush(math::control_lerp(second, first, share)));
        self.urgency.store(flush(urgency));
    }
}
