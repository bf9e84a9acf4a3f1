//! The last stage of a strip or a model: envelope, level and pan, onto the bus.

use std::f32::consts::SQRT_2;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, f32x16, prelude::*};
use tactus_dsp::filter::{DcBlocker, RunningDcBlocker};
use tactus_dsp::ramp::{BLOCK, Ramp, Ramps, Tick, counts};
use tactus_dsp::simd::{Memo, Rows, math};

use super::{Scratch, Stretch};

/// The left and right gain, and the pan's part in each.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Amplifier {
    gains: [Ramp; 2],
    pans: [Memo; 2],
    dc_blocker: DcBlocker,
}

impl Amplifier {
    /// Pans with constant power, and a gain of one in the centre.
    #[inline(always)]
    pub fn control<S: Simd>(
        &mut self,
        gain: f32x8<S>,
        pan: f32x8<S>,
        blocks_dc: bool,
        tick: &Tick,
    ) {
        let (gain, pan) = (gain * SQRT_2, math::limit(pan, -1.0, 1.0));
        for ((ramp, memo), side) in self.gains.iter_mut().zip(&mut self.pans).zip([-0.5, 0.5]) {
            ramp.aim(gain * memo.of(pan.mul_add(side, 0.5), math::quarter_sine), tick);
        }
        if blocks_dc {
            self.dc_blocker.control(gain.simd);
        }
    }

    /// Adds the wave in `scratch` to its bus. The rows of `V` are one side of one or two `groups`, or both
    /// sides of one. Each sample first goes through `filter`, with how many of the period follow it. Any offset
    /// is blocked ahead of the envelope, so that the blocker leaves no tail of its own.
    #[inline(always)]
    pub fn process<S: Simd, V: Rows<S>, const GROUPS: usize>(
        simd: S,
        mut groups: [&mut Self; GROUPS],
        blocks_dc: bool,
        stretch: &Stretch,
        scratch: &mut Scratch,
        mut filter: impl FnMut(V, V) -> V,
    ) {
        if !blocks_dc {
            return Self::mix(simd, groups, stretch, scratch, filter);
        }
        let blockers = &groups.each_mut().map(|it| &mut it.dc_blocker);
        let mut blocker = RunningDcBlocker::resume(simd, blockers, stretch.sample_rate);
        Self::mix(
            simd,
            groups.each_mut().map(|it| &mut **it),
            stretch,
            scratch,
            #[inline(always)]
            |sample, left| blocker.step(filter(sample, left)),
        );
        blocker.pause(&mut groups.map(|it| &mut it.dc_blocker));
    }

    #[inline(always)]
    fn mix<S: Simd, V: Rows<S>, const GROUPS: usize>(
        simd: S,
        groups: [&mut Self; GROUPS],
        &Stretch { samples, left, .. }: &Stretch,
        Scratch { bus, wave, envelopes, .. }: &mut Scratch,
        mut filter: impl FnMut(V, V) -> V,
    ) {
        let first = Ramps::join(simd, |side| &groups[0].gains[side]);
        let last = Ramps::join(simd, |side| &groups[GROUPS - 1].gains[side]);
        let levels = [envelopes[0].reader(simd), envelopes[GROUPS - 1].reader(simd)];
        let counts = &counts(left)[..samples];
        for n in 0..counts.len().min(BLOCK) {
            let (sides, left) = (&mut bus[n], counts[n]);
            let level = V::join(|row| levels[row](n));
            let sample =
                filter(V::join(|row| wave[row][n].load(simd)), V::splat(simd, left)) * level;
            let (left, mut sum) = (f32x16::splat(simd, left), f32x16::load(simd, sides));
            for (group, gains) in [first, last][..GROUPS].iter().enumerate() {
                let sample = f32x16::join(
                    #[inline(always)]
                    |side| sample.row(if GROUPS == 1 { side } else { group }),
                );
                sum = sample.mul_add(gains.at(left), sum);
            }
            sum.store(sides);
        }
    }
}
