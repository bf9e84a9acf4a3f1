//! Single controls on the grid. Like a [`Ramp`](crate::ramp::Ramp), each is read by its place in
//! the period, so slicing cannot change it.

use std::ops::Range;

use fearless_simd::{f32x8, f32x16, prelude::*};

use super::{Row, blend};
use crate::ramp::PERIOD;
use crate::simd::Rows;

/// Where a unit is in the period.
#[derive(Clone, Copy, Debug, Default)]
pub struct Grid {
    done: usize,
    running: bool,
}

impl Grid {
    /// Starts a period. Returns whether it is the first, in which controls jump.
    pub fn begin(&mut self) -> bool {
        self.done = 0;
        !std::mem::replace(&mut self.running, true)
    }

    /// The places of the next `frames`.
    #[inline(always)]
    pub fn take(&mut self, frames: usize) -> Range<usize> {
        debug_assert!(self.done + frames <= PERIOD, "a period has {PERIOD} frames");
        let start = self.done.min(PERIOD - frames);
        self.done = start + frames;
        start..self.done
    }
}

/// A straight line from one point of the grid to the next.
#[derive(Clone, Copy, Debug, Default)]
pub struct Glide {
    end: f32,
    /// How much earlier samples differ from `end`, per sample.
    back: f32,
}

impl Glide {
    /// Goes on to `target`, or with `jump` starts there.
    #[inline(always)]
    pub fn aim(&mut self, target: f32, jump: bool) {
        self.back = if jump { 0.0 } else { (self.end - target) / PERIOD as f32 };
        self.end = target;
    }

    /// The value at the end of the period.
    #[inline(always)]
    pub fn end(&self) -> f32 {
        self.end
    }

    /// Whether it stays the same for the whole period.
    #[inline(always)]
    pub fn is_still(&self) -> bool {
        self.back == 0.0
    }

    /// Whether it stays on `value` for the whole period.
    #[inline(always)]
    pub fn is(&self, value: f32) -> bool {
        self.end == value && self.is_still()
    }

    /// The value at a place in the period.
    #[inline(always)]
    pub fn at(&self, place: usize) -> f32 {
        self.end + self.back * (PERIOD as i32 - 1 - place as i32) as f32
    }

    /// The values at eight places in a row.
    #[inline(always)]
    pub fn eight<S: Simd>(&self, simd: S, place: usize) -> f32x8<S> {
        self.across(simd, place)
    }

    /// The same at sixteen.
    #[inline(always)]
    pub fn sixteen<S: Simd>(&self, simd: S, place: usize) -> f32x16<S> {
        self.across(simd, place)
    }

    #[inline(always)]
    fn across<S: Simd, V: Rows<S>>(&self, simd: S, place: usize) -> V {
        let ahead = V::from_fn(simd, |n| n as f32);
        (V::splat(simd, (PERIOD as i32 - 1 - place as i32) as f32) - ahead) * self.back + self.end
    }

    /// The values of a whole period, from `place` on.
    #[inline(always)]
    pub fn row(&self, place: usize) -> Row {
        let mut row = [self.end; PERIOD];
        if !self.is_still() {
            for (n, value) in row.iter_mut().enumerate() {
                *value = self.at(place + n);
            }
        }
        row
    }

    /// Multiplies a row that starts at `place`.
    #[inline(always)]
    pub fn scale(&self, row: &mut Row, place: usize) {
        if !self.is(1.0) {
            for (n, sample) in row.iter_mut().enumerate() {
                *sample *= self.at(place + n);
            }
        }
    }

    /// Blends `to` with `from`, which has all the weight at zero. Both start at `place`.
    #[inline(always)]
    pub fn blend(&self, from: &Row, to: &mut Row, place: usize) {
        if !self.is(1.0) {
            for (n, (from, to)) in from.iter().zip(to).enumerate() {
                *to = blend(*from, *to, self.at(place + n));
            }
        }
    }
}

/// An S-curve between 0 and 1, for a switch.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fade {
    progress: f32,
    /// The weight of "on".
    pub weight: Glide,
}

impl Fade {
    /// Long enough for a switch to pass unheard in a bass note, and short enough to feel instant.
    const SECONDS: f32 = 0.02;

    /// Moves on by one period.
    #[inline]
    pub fn follow(&mut self, on: bool, sample_rate: f32, jump: bool) {
        let target = f32::from(u8::from(on));
        if self.progress == target && self.weight.is_still() {
            return;
        }
        if jump {
            self.progress = target;
        } else if self.progress != target {
            let step = PERIOD as f32 / (Self::SECONDS * sample_rate);
            self.progress = target.clamp(self.progress - step, self.progress + step);
        }
        self.weight.aim(self.progress.powi(2) * (3.0 - 2.0 * self.progress), jump);
    }

    /// Whether it is off for the whole period.
    #[inline(always)]
    pub fn is_off(&self) -> bool {
        self.weight.is(0.0)
    }

    /// Whether it is on for the whole period.
    #[inline(always)]
    pub fn is_on(&self) -> bool {
        self.weight.is(1.0)
    }
}

/// The length of a delay, moving like a tape head: with inertia and a top speed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Travel {
    /// The length at the end of the period.
    pub frames: f64,
    /// Frames per period.
    speed: f64,
}

impl Travel {
    /// Half a frame per frame: a fifth up or an octave down.
    pub const TOP_SPEED: f64 = 0.5 * PERIOD as f64;
    const SECONDS: f64 = 0.04;

    /// At rest on a length.
    pub fn new(frames: f64) -> Self {
        Self { frames, speed: 0.0 }
    }

    /// Moves towards `target` for one period, and in the end arrives exactly.
    #[inline]
    pub fn follow(&mut self, target: f64, sample_rate: f32) {
        let gap = target - self.frames;
        if gap.abs() < 0.01 && self.speed.abs() < 0.01 {
            *self = Self::new(target);
            return;
        }
        let share = (PERIOD as f64 / (Self::SECONDS * f64::from(sample_rate))).min(0.25);
        let wanted = (gap * share).clamp(-Self::TOP_SPEED, Self::TOP_SPEED);
        // A factor of four is critical damping.
        self.speed += (wanted - self.speed) * 4.0 * share;
        self.frames += self.speed;
    }
}
