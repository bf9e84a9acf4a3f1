//! Smears each sample into 4096 echoes: four rounds of eight delays, sign flips and a Hadamard
//! matrix (after Luff, "Let's Write a Reverb", 2021).
//!
//! It has no feedback, so it cannot ring. Its length is fixed at about 45 ms.

use fearless_simd::{f32x8, prelude::*};

use crate::effect::parts::Row;
use crate::ramp::PERIOD;
use crate::random;
use crate::simd::LANES;

/// The longest delay of each round.
const ROUNDS_SECONDS: [f32; 4] = [0.0023, 0.0053, 0.0127, 0.029];

/// Any seed gives a diffuser, each with its own slight colour.
const SEED: u32 = 1;

/// Mixes every row into every other, and keeps the energy.
#[inline(always)]
pub fn hadamard<S: Simd>(
    simd: S,
    rows: [&Row; LANES],
    signs: &[f32; LANES],
    mixed: &mut [Row; LANES],
) {
    let scales = (f32x8::load_array_ref(simd, signs) * 0.125f32.sqrt()).to_array();
    for start in (0..PERIOD).step_by(LANES) {
        let mut x = [f32x8::splat(simd, 0.0); LANES];
        for n in 0..LANES {
            x[n] = f32x8::from_slice(simd, &rows[n][start..][..LANES]) * scales[n];
        }
        for _ in 0..3 {
            let [a, b, c, d, e, f, g, h] = x;
            x = [a + b, c + d, e + f, g + h, a - b, c - d, e - f, g - h];
        }
        for n in 0..LANES {
            x[n].store_slice(&mut mixed[n][start..][..LANES]);
        }
    }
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
    samples: Vec<f32>,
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
        Self { samples: vec![0.0; used.next_power_of_two() + PERIOD], origin: 0, rounds }
    }

    pub fn reset(&mut self) {
        self.samples.fill(0.0);
        self.origin = 0;
    }

    /// Spreads a stereo period over eight channels, with four times its energy.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, input: &[Row; 2], rows: &mut [Row; LANES]) {
        let (samples, origin) = (&mut self.samples[..], self.origin);
        let length = samples.len() - PERIOD;
        for (count, round) in self.rounds.iter().enumerate() {
            for (n, write) in round.writes.iter().enumerate() {
                let row = if count == 0 { &input[n % 2] } else { &rows[n] };
                let start = (origin + write) & (length - 1);
                samples[start..][..PERIOD].copy_from_slice(row);
                if start == 0 {
                    samples[length..].copy_from_slice(row);
                }
            }
            let mut delayed = [&input[0]; LANES];
            for (row, read) in delayed.iter_mut().zip(&round.reads) {
                *row = samples[(origin + read) & (length - 1)..].first_chunk().unwrap_or(*row);
            }
            hadamard(simd, delayed, &round.signs, rows);
        }
        self.origin = (origin + PERIOD) & (length - 1);
    }
}
