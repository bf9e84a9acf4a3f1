//! Takes out the offset that saturation and modulation leave in a wave: a one-pole high-pass.

use std::f32::consts::TAU;

use bytemuck::{Pod, Zeroable};
use fearless_simd::prelude::*;

use crate::denormal::flush_rows;
use crate::simd::{Lanes, Rows};

/// An offset is gone within a fifth of a second, and C1 loses 0.06 dB.
const CORNER_HZ: f32 = 4.0;

/// A DC blocker for one or two channels.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct DcBlocker {
    offsets: [Lanes; 2],
}

impl DcBlocker {
    /// Call once per tick.
    #[inline(always)]
    pub fn control<S: Simd>(&mut self, simd: S) {
        flush_rows(simd, &mut self.offsets);
    }

    /// Filters `channels` in place.
    #[inline(always)]
    pub fn process<S: Simd, const CHANNELS: usize>(
        &mut self,
        simd: S,
        channels: [&mut [Lanes]; CHANNELS],
        sample_rate: f32,
    ) {
        for (offset, channel) in self.offsets.iter_mut().zip(channels) {
            let mut blocker = RunningDcBlocker::new(offset.load(simd), sample_rate);
            for sample in channel {
                sample.store(blocker.step(sample.load(simd)));
            }
            offset.store(blocker.offset);
        }
    }
}

/// A [`DcBlocker`] in registers. It is used as a [`Running`](super::Running) filter is.
#[derive(Clone, Copy, Debug)]
pub struct RunningDcBlocker<V> {
    offset: V,
    kept: f32,
}

impl<V> RunningDcBlocker<V> {
    #[inline(always)]
    fn new(offset: V, sample_rate: f32) -> Self {
        Self { offset, kept: 1.0 - TAU * CORNER_HZ / sample_rate }
    }

    /// Takes up the `groups`.
    #[inline(always)]
    pub fn resume<S: Simd, const GROUPS: usize>(
        simd: S,
        groups: &[&mut DcBlocker; GROUPS],
        sample_rate: f32,
    ) -> Self
    where
        V: Rows<S>,
    {
        Self::new(V::gather(simd, groups, |it, side| &it.offsets[side]), sample_rate)
    }

    /// Filters one sample.
    #[inline(always)]
    pub fn step<S: Simd>(&mut self, sample: V) -> V
    where
        V: Rows<S>,
    {
        self.offset = self.offset.mul_add(self.kept, sample * (1.0 - self.kept));
        sample - self.offset
    }

    /// Gives the `groups` their state back.
    #[inline(always)]
    pub fn pause<S: Simd, const GROUPS: usize>(self, groups: &mut [&mut DcBlocker; GROUPS])
    where
        V: Rows<S>,
    {
        self.offset.scatter(groups, |it, side| &mut it.offsets[side]);
    }
}
