//! Smears each sample into 4096 echoes: four rounds of eight delays, sign flips and a Hadamard
//! matrix (after Luff, "Let's Write a Reverb", 2021).
//!
//! It has no feedback, so it cannot ring. Its length is fixed at about 45 ms.

use fearless_simd::prelude::*;

use crate::effect::parts::{Row, Samples};
use crate::ramp::PERIOD;
use crate::random;
use crate::simd::LANES;

/// The longest delay of each round.
const ROUNDS_SECONDS: [f32; 4] = [0.0023, 0.0053, 0.0127, 0.029];

/// Any seed gives a diffuser, each with its own slight colour.
const SEED: u32 = 1;

/// Mixes every line into every other, and keeps the energy.
#[inline(always)]
pub fn hadamard<S: Simd>(mut lines: [S::f32s; LANES], signs: &[f32; LANES]) -> [S::f32s; LANES] {
    for (line, sign) in lines.iter_mut().zip(signs) {
        *line *= sign * 0.125f32.sqrt();
    }
    for _ in 0..3 {
        let [a, b, c, d, e, f, g, h] = lines;
        lines = [a + b, c + d, e + f, g + h, a - b, c - d, e - f, g - h];
    }
    lines
}

/// Where a round's eight lines are written and read, ahead of the moving origin.
#[derive(Clone, Copy, Debug)]
struct Round {
    writes: [usize; LANES],
    reads: [usize; LANES],
    signs: [f32; LANES],
}

/// Eight channels of diffusion. All its lines follow each other around one circle of memory.
#[derive(Clone, Debug)]
pub struct Diffuser {
    /// A power of two, and then the first period again, so that no read wraps.
    samples: Samples,
    origin: usize,
    rounds: [Round; 4],
}

impl Diffuser {
    pub fn new(sample_rate: f32) -> Self {
        let mut used = 0;
        let rounds = std::array::from_fn(|round| {
            let chance = |n: usize| random::uniform(random::word(SEED, round as u32), n as u32);
            // One delay falls in each eighth of the range, in an order that differs by round.
            let frames: [usize; LANES] = std::array::from_fn(|n| {
                let eighth = (n * (2 * round + 1) + round) % LANES;
                let share = (eighth as f32 + 0.5 + 0.45 * chance(n)) / LANES as f32;
                (share * ROUNDS_SECONDS[round] * sample_rate) as usize
            });
            let writes = frames.map(|frames| {
                used += frames.next_multiple_of(PERIOD) + PERIOD;
                used - PERIOD
            });
            let reads = std::array::from_fn(|n| writes[n] - frames[n]);
            Round { writes, reads, signs: std::array::from_fn(|n| chance(LANES + n).signum()) }
        });
        Self { samples: Samples::silent(used.next_power_of_two() + PERIOD), origin: 0, rounds }
    }

    pub fn reset(&mut self) {
        self.samples.fill(0.0);
        self.origin = 0;
    }

    /// Spreads a stereo period over eight channels, with four times its energy.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, input: &[Row; 2]) -> [Row; LANES] {
        let (samples, width) = (&mut self.samples[..], S::f32s::LEN);
        let length = samples.len() - PERIOD;
        let mut rows: [Row; LANES] = std::array::from_fn(|n| input[n % 2]);
        for round in &self.rounds {
            for (row, write) in rows.iter().zip(&round.writes) {
                let start = (self.origin + write) & (length - 1);
                samples[start..start + PERIOD].copy_from_slice(row);
                if start == 0 {
                    samples[length..].copy_from_slice(row);
                }
            }
            let mut delayed = [&input[0][..]; LANES];
            for (row, read) in delayed.iter_mut().zip(&round.reads) {
                let start = (self.origin + read) & (length - 1);
                *row = &samples[start..start + PERIOD];
            }
            for start in (0..PERIOD).step_by(width) {
                let mut lines = [S::f32s::splat(simd, 0.0); LANES];
                for (line, row) in lines.iter_mut().zip(delayed) {
                    *line = S::f32s::from_slice(simd, &row[start..][..width]);
                }
                for (line, row) in hadamard::<S>(lines, &round.signs).iter().zip(&mut rows) {
                    line.store_slice(&mut row[start..][..width]);
                }
            }
        }
        self.origin = (self.origin + PERIOD) & (length - 1);
        rows
    }
}
