//! The mixer strip of a voice: width, level, constant-power pan, and the fade of a choke.

use fearless_simd::{f32x8, f32x16, prelude::*};

use super::ring::loaded;
use crate::simd::{Lanes, Rows};
use crate::smooth::{KNOB_SECONDS, Smoothed};

/// The left and right gains. Both are `level` in the centre.
pub fn gains(level: f32, pan: f32) -> [f32; 2] {
    // A smaller level could make the end of a tail denormal.
    let level = if level < 1e-6 { 0.0 } else { level };
    [level * (1.0 - pan).sqrt(), level * (1.0 + pan).sqrt()]
}

/// What lies between a voice and the bus.
#[derive(Clone, Copy, Debug, Default)]
pub struct Strip {
    gains: [Smoothed; 2],
    share: f32,
    /// From 1 down to 0 as a choke goes on, by `closing` each sample.
    openness: f32,
    closing: f32,
}

impl Strip {
    /// Sets off for new gains.
    pub fn place(&mut self, gains: [f32; 2]) {
        self.gains.iter_mut().zip(gains).for_each(|(gain, target)| gain.set(target));
    }

    /// Arrives at the gains at once, for a voice that starts from silence.
    pub fn settle(&mut self, sample_rate: f32) {
        self.gains.iter_mut().for_each(Smoothed::settle);
        self.share = 1.0 - (-1.0 / (KNOB_SECONDS * sample_rate)).exp();
    }

    /// Closes within `frames`.
    pub fn choke(&mut self, frames: f32) {
        self.closing = self.closing.max(frames.recip());
    }

    /// Ends any choke, and returns the gain that it had come down to.
    pub fn open(&mut self) -> f32 {
        let fade = self.fade();
        (self.openness, self.closing) = (1.0, 0.0);
        fade
    }

    pub fn is_closed(&self) -> bool {
        self.openness == 0.0
    }

    /// An S-curve, since a corner at either end would be heard as a tick.
    #[inline(always)]
    fn fade(&self) -> f32 {
        self.openness * self.openness * (3.0 - 2.0 * self.openness)
    }

    /// Adds mid and side `frames` to a left and right `bus`.
    #[inline(always)]
    pub fn mix<S: Simd>(
        &mut self,
        simd: S,
        width: f32,
        frames: &[[Lanes; 2]],
        bus: &mut [[Lanes; 2]],
    ) {
        let resting = (self.gains[0].resting(), self.gains[1].resting(), self.closing);
        let bus = &mut bus[..frames.len()];
        if let (Some(left), Some(right), 0.0) = resting {
            for n in 0..frames.len() {
                add(simd, &frames[n], width, [left, right], &mut bus[n]);
            }
        } else {
            for n in 0..frames.len() {
                self.openness = (self.openness - self.closing).max(0.0);
                let (fade, [left, right]) = (self.fade(), &mut self.gains);
                let gains = [left.advance(self.share) * fade, right.advance(self.share) * fade];
                add(simd, &frames[n], width, gains, &mut bus[n]);
            }
        }
    }
}

#[inline(always)]
fn add<S: Simd>(simd: S, frame: &[Lanes; 2], width: f32, gains: [f32; 2], bus: &mut [Lanes; 2]) {
    let [mid, side] = loaded(simd, frame);
    let widths = f32x8::splat(simd, width).combine(f32x8::splat(simd, -width));
    let gains = f32x8::splat(simd, gains[0]).combine(f32x8::splat(simd, gains[1]));
    let sides = side.combine(side).mul_add(widths, mid.combine(mid));
    sides.mul_add(gains, f32x16::load(simd, bus)).store(bus);
}
