//! The last stage of a strip or a model: envelope, level and pan, onto the bus.

use std::f32::consts::SQRT_2;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};
use tactus_dsp::ramp::{Countdown, Ramp, Tick};
use tactus_dsp::simd::{Lanes, math};

/// The left and right gain.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Amplifier([Ramp; 2]);

impl Amplifier {
    /// Pans with constant power, and a gain of one in the centre.
    #[inline(always)]
    pub fn control<S: Simd>(&mut self, gain: f32x8<S>, pan: f32x8<S>, tick: &Tick) {
        let (gain, pan) = (gain * SQRT_2, math::limit(pan, -1.0, 1.0));
        self.0[0].aim(gain * math::quarter_sine(pan.mul_add(-0.5, 0.5)), tick);
        self.0[1].aim(gain * math::quarter_sine(pan.mul_add(0.5, 0.5)), tick);
    }

    #[inline(always)]
    pub fn process<S: Simd>(
        &self,
        simd: S,
        wave: [&[Lanes]; 2],
        envelope: &[Lanes],
        bus: [&mut [Lanes]; 2],
        left: usize,
    ) {
        let gains = [self.0[0].load(simd), self.0[1].load(simd)];
        let mut countdown = Countdown::new(simd, left);
        for (n, level) in envelope.iter().enumerate() {
            let (left, level) = (countdown.step(), level.load(simd));
            for side in 0..2 {
                let (sample, sum) = (wave[side][n].load(simd) * level, &mut bus[side][n]);
                sum.store(sample.mul_add(gains[side].at(left), sum.load(simd)));
            }
        }
    }
}
