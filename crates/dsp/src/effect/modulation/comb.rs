//! A short swept delay with feedback, read by Catmull-Rom interpolation: chorus or flanger.
//!
//! The delay is always behind the dry signal, so the flanger does not sweep through zero.

use fearless_simd::{f32x8, prelude::*};

use super::Loop;
use crate::denormal::flush;
use crate::effect::parts::{CEILING, Glide, Row};
use crate::ramp::PERIOD;
use crate::simd::{LANES, math};

/// Both channels of a comb filter.
#[derive(Clone, Debug)]
pub struct Comb {
    /// Its length is a power of two.
    line: Vec<[f32; 2]>,
    /// Frames written since the last reset. Anything older reads as silence.
    written: usize,
    delays: [Glide; 2],
}

impl Comb {
    /// For delays of up to `frames`.
    pub fn new(frames: f32) -> Self {
        let line = vec![[0.0; 2]; (frames as usize + 8).next_power_of_two()];
        Self { line, written: 0, delays: Default::default() }
    }

    pub fn reset(&mut self) {
        self.written = 0;
    }

    pub fn control(&mut self, seconds: [f32; 2], sample_rate: f32, jump: bool) {
        for (delay, seconds) in self.delays.iter_mut().zip(seconds) {
            delay.aim((seconds * sample_rate).max(2.5), jump);
        }
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, rows: &mut [Row; 2], frames: usize, with: Loop) {
        let (mask, feedback) = (self.line.len() - 1, with.feedback.row(with.place));
        for (side, row) in rows.iter_mut().enumerate() {
            let delays = self.delays[side].row(with.place);
            // A run that is shorter than the delay does not feed itself, so it is done side by side.
            let run = (self.delays[side].at(0).min(self.delays[side].end()) as usize)
                .saturating_sub(2)
                .max(1);
            let (input, mut taps) = (*row, [[0.0; PERIOD]; 4]);
            for start in (0..frames).step_by(run) {
                let run = start..(start + run).min(frames).min(PERIOD);
                for n in run.clone() {
                    let newest = (self.written + n + 1).wrapping_sub(delays[n] as u32 as usize);
                    let oldest = newest.wrapping_sub(3);
                    if oldest.cast_signed() >= 0
                        && let Some(four) = self.line[oldest & mask..].first_chunk::<4>()
                    {
                        taps.iter_mut()
                            .rev()
                            .zip(four)
                            .for_each(|(tap, frame)| tap[n] = frame[side]);
                        continue;
                    }
                    for (age, tap) in taps.iter_mut().enumerate() {
                        let index = newest.wrapping_sub(age);
                        tap[n] = if index.cast_signed() < 0 {
                            0.0
                        } else {
                            self.line[index & mask][side]
                        };
                    }
                }
                let mut fed = [0.0; PERIOD];
                for first in (start / LANES * LANES..run.end).step_by(LANES) {
                    let eight = |row: &Row| f32x8::from_slice(simd, &row[first..][..LANES]);
                    let (a, b, c, d) =
                        (eight(&taps[0]), eight(&taps[1]), eight(&taps[2]), eight(&taps[3]));
                    let x = eight(&delays).fract();
                    let curve = ((b - c) * 3.0 + d - a) * x + (a * 2.0 - b * 5.0 + c * 4.0 - d);
                    let wet = b + x * 0.5 * (curve * x + (c - a));
                    let sum = flush(eight(&input) + wet * eight(&feedback));
                    math::limit(sum, -CEILING, CEILING).store_slice(&mut fed[first..][..LANES]);
                    wet.store_slice(&mut row[first..][..LANES]);
                }
                run.for_each(|n| self.line[(self.written + n) & mask][side] = fed[n]);
            }
        }
        self.written += frames;
        // Whole laps can be forgotten, and the count never overflows.
        if self.written >= 2 * self.line.len() {
            self.written -= self.line.len();
        }
    }
}
