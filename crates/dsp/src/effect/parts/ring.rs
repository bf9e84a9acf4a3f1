//! A delay line that is written and read a period at a time, with cubic Lagrange interpolation.
//!
//! Between whole samples the cubic dulls the top octave, by up to 0.5 dB at 10 kHz and 48 kHz.

use fearless_simd::{f32x4, f32x8, prelude::*};

use super::{Row, Samples, Travel};
use crate::ramp::PERIOD;
use crate::simd::{CACHE_LINE, LANES, prefetch, transpose};

/// The most that one read spans. So much of the start is repeated after the end, and no read wraps.
const WINDOW: usize = 2 * PERIOD;

/// Below this many frames per period, the same four neighbours serve all through it.
const CREEP: f64 = 0.125;

/// How many frames of the period have passed at the end of each.
const STEPS: Row = {
    let (mut steps, mut n) = ([0.0; PERIOD], 0);
    while n < PERIOD {
        steps[n] = (n + 1) as f32;
        n += 1;
    }
    steps
};

/// One channel of delay.
#[derive(Clone, Debug)]
pub struct Ring {
    samples: Samples,
    length: usize,
    next: usize,
    /// Until the first wrap, what lies ahead of `next` is stale and reads as silence.
    wrapped: bool,
}

impl Ring {
    /// The shortest delay that [`Self::read`] can give: a period, and the cubic's reach.
    pub const MIN_FRAMES: f64 = PERIOD as f64 + 3.0;

    /// A line for delays of up to `frames`.
    pub fn new(frames: f32) -> Self {
        let length = (frames as usize + WINDOW).next_multiple_of(PERIOD);
        Self { samples: Samples::silent(length + WINDOW), length, next: 0, wrapped: false }
    }

    /// Silences it, at a cost that does not depend on its length.
    pub fn reset(&mut self) {
        let seam = self.length - WINDOW;
        self.samples[seam..].fill(0.0);
        (self.next, self.wrapped) = (0, false);
    }

    /// Writes a period.
    #[inline(always)]
    pub fn push(&mut self, row: &Row) {
        let length = self.length;
        self.samples[self.next..][..PERIOD].copy_from_slice(row);
        if self.next < WINDOW {
            self.samples[length + self.next..][..PERIOD].copy_from_slice(row);
        }
        self.next += PERIOD;
        if self.next == length {
            (self.next, self.wrapped) = (0, true);
        }
    }

    /// The samples from `age` frames before the next write onwards.
    #[inline(always)]
    fn window(&self, age: usize) -> &[f32; WINDOW] {
        const SILENCE: &[f32; WINDOW] = &[0.0; WINDOW];
        let start = match self.next.checked_sub(age) {
            Some(start) => start,
            None if self.wrapped || age - self.next < WINDOW => self.next + self.length - age,
            None => return SILENCE,
        };
        self.samples[start..].first_chunk().unwrap_or(SILENCE)
    }

    /// Asks for what the next period will write, and read about `age` frames back. Long lines do not stay in
    /// the cache, and there are more of them than the processor follows by itself.
    #[inline(always)]
    pub fn prefetch<S: Simd>(&self, simd: S, age: usize) {
        let coming = self.samples[self.next..].first_chunk().unwrap_or(&[0.0; WINDOW]);
        // A read spans three lines, and the last period has had the first.
        let (read, written) = (&self.window(age)[CACHE_LINE..], &coming[..]);
        for samples in [read, written] {
            prefetch(simd, &samples[0]);
            prefetch(simd, &samples[CACHE_LINE]);
        }
    }

    /// The period that was last written, delayed by whole `frames`.
    #[inline(always)]
    pub fn last(&self, frames: usize) -> &Row {
        self.window(frames + PERIOD).first_chunk().unwrap_or(&[0.0; PERIOD])
    }

    /// The period that will be written next, through a delay that moves between two lengths at
    /// no more than [`Travel::TOP_SPEED`].
    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, from_frames: f64, to_frames: f64) -> Row {
        let from = from_frames.max(Self::MIN_FRAMES);
        let change = to_frames.max(Self::MIN_FRAMES) - from;
        let slope = (change.clamp(-Travel::TOP_SPEED, Travel::TOP_SPEED) / PERIOD as f64) as f32;
        let creeps = change.abs() < CREEP;
        let age = (from + if creeps { 0.5 * change } else { 1.0 }) as u32 + 1;
        let (window, offset) = (self.window(age as usize + 1), (f64::from(age) - from) as f32);
        let mut row = [0.0; PERIOD];
        if creeps {
            let width = S::f32s::LEN;
            for start in (0..PERIOD).step_by(width) {
                let steps = S::f32s::from_slice(simd, &STEPS[start..][..width]);
                let mut taps = [steps; 4];
                for (n, tap) in taps.iter_mut().enumerate() {
                    *tap = S::f32s::from_slice(simd, &window[start + n..][..width]);
                }
                Self::cubic(taps, steps.mul_add(-slope, offset))
                    .store_slice(&mut row[start..][..width]);
            }
        } else {
            for (out, start) in row.as_chunks_mut::<LANES>().0.iter_mut().zip((0..).step_by(LANES))
            {
                let shift =
                    f32x8::from_slice(simd, &STEPS[start..][..LANES]).mul_add(-slope, offset);
                let mut rows = [f32x4::splat(simd, 0.0); LANES];
                for (lane, whole) in shift.floor().to_array().into_iter().enumerate() {
                    let first = (start + lane).wrapping_add_signed(whole as isize).min(WINDOW - 4);
                    rows[lane] = f32x4::from_slice(simd, &window[first..][..4]);
                }
                Self::cubic(transpose(simd, rows), shift - shift.floor()).store_array(out);
            }
        }
        row
    }

    /// The curve through four samples, from the second at 0 to the third at 1, both exactly.
    #[inline(always)]
    fn cubic<S: Simd, V: SimdFloat<S, Element = f32>>([a, b, c, d]: [V; 4], x: V) -> V {
        let rest = V::splat(x.token(), 1.0) - x;
        let (bend_b, bend_c) = (b.mul_add(-2.0, a + c), c.mul_add(-2.0, b + d));
        let bend = bend_b.mul_add(rest + 1.0, bend_c * (x + 1.0));
        (x * rest * (-1.0 / 6.0)).mul_add(bend, b.mul_add(rest, c * x))
    }
}
