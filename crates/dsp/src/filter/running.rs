//! A filter in registers, so that it can share a sample loop with whatever follows it.
//!
//! A filter waits on its own last sample. Other work fills that wait, and so does a second row.

use fearless_simd::{f32x8, f32x16, prelude::*};

use crate::ramp::counts;
use crate::simd::{Lanes, Rows};

/// A filter for the [`Rows`] of `V`: one side of one or two groups, or both sides of one.
pub trait Running<S: Simd, V: Rows<S>>: Sized {
    /// What it is between loops.
    type Stored;

    /// Takes up the `groups`, with `left` samples of the period to go.
    fn resume<const GROUPS: usize>(
        simd: S,
        groups: &[&mut Self::Stored; GROUPS],
        left: usize,
    ) -> Self;

    /// Filters one sample, which `left` of the period follow.
    fn step(&mut self, sample: V, left: V) -> V;

    /// Gives the `groups` their state back.
    fn pause<const GROUPS: usize>(self, groups: &mut [&mut Self::Stored; GROUPS]);

    /// Filters one of the `channels` in place for each row, in a loop of its own.
    #[inline(always)]
    fn run<const GROUPS: usize>(
        simd: S,
        groups: &mut [&mut Self::Stored; GROUPS],
        channels: &mut [&mut [Lanes]],
        left: usize,
    ) {
        let mut filter = Self::resume(simd, groups, left);
        let samples = channels.iter().map(|channel| channel.len()).min().unwrap_or(0);
        for (n, &left) in (0..samples).zip(counts(left)) {
            let sample =
                filter.step(V::join(|row| channels[row][n].load(simd)), V::splat(simd, left));
            for (row, channel) in channels[..V::COUNT].iter_mut().enumerate() {
                channel[n].store(sample.row(row));
            }
        }
        filter.pause(groups);
    }
}

/// Filters one or two `channels` in place, as `Mono` or as `Stereo`.
#[inline(always)]
pub(super) fn filter<S: Simd, Mono, Stereo, const CHANNELS: usize>(
    simd: S,
    stored: &mut Mono::Stored,
    mut channels: [&mut [Lanes]; CHANNELS],
    left: usize,
) where
    Mono: Running<S, f32x8<S>>,
    Stereo: Running<S, f32x16<S>, Stored = Mono::Stored>,
{
    match CHANNELS {
        0 => {}
        1 => Mono::run(simd, &mut [stored], &mut channels, left),
        _ => Stereo::run(simd, &mut [stored], &mut channels, left),
    }
}
