//! Smears each sample into 4096 echoes: four rounds of eight delays, sign flips and a Hadamard
//! matrix (after Luff, "Let's Write a Reverb", 2021).
//!
//! It has no feedback, so it cannot ring. Its length is fixed at about 45 ms.

use fearless_simd::{f32x8, prelude::*};

use crate::effect::parts::{Ring, Row};
use crate::random;
use crate::simd::LANES;

/// The longest delay of each round.
const ROUNDS_SECONDS: [f32; 4] = [0.0023, 0.0053, 0.0127, 0.029];

/// Any seed gives a diffuser. This one's echoes are spread evenly.
const SEED: u32 = 1;

/// Mixes every row into every other, and keeps the energy.
#[inline(always)]
pub fn hadamard<S: Simd>(simd: S, rows: [&Row; LANES], signs: &[f32; LANES]) -> [Row; LANES] {
    let mut mixed = [[0.0; _]; LANES];
    for start in (0..rows[0].len()).step_by(LANES) {
        let mut x = [f32x8::splat(simd, 0.0); LANES];
        for n in 0..LANES {
            let scale = signs[n] * 0.125f32.sqrt();
            x[n] = f32x8::from_slice(simd, &rows[n][start..][..LANES]) * scale;
        }
        for _ in 0..3 {
            let [a, b, c, d, e, f, g, h] = x;
            x = [a + b, c + d, e + f, g + h, a - b, c - d, e - f, g - h];
        }
        for n in 0..LANES {
            x[n].store_slice(&mut mixed[n][start..][..LANES]);
        }
    }
    mixed
}

#[derive(Clone, Debug)]
struct Round {
    rings: [Ring; LANES],
    frames: [usize; LANES],
    signs: [f32; LANES],
}

/// Eight channels of diffusion.
#[derive(Clone, Debug)]
pub struct Diffuser([Round; 4]);

impl Diffuser {
    pub fn new(sample_rate: f32) -> Self {
        Self(std::array::from_fn(|round| {
            let chance = |n: usize| random::uniform(random::word(SEED, round as u32), n as u32);
            // One delay falls in each eighth of the range, in an order that differs by round.
            let frames = std::array::from_fn(|n| {
                let eighth = (n * (2 * round + 1) + round) % LANES;
                let share = (eighth as f32 + 0.5 + 0.45 * chance(n)) / LANES as f32;
                (share * ROUNDS_SECONDS[round] * sample_rate) as usize
            });
            let signs = std::array::from_fn(|n| chance(LANES + n).signum());
            Round { rings: frames.map(|frames| Ring::new(frames as f32)), frames, signs }
        }))
    }

    pub fn reset(&mut self) {
        self.0.iter_mut().flat_map(|round| &mut round.rings).for_each(Ring::reset);
    }

    /// Spreads a stereo period over eight channels, with four times its energy.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, input: &[Row; 2]) -> [Row; LANES] {
        let mut rows = std::array::from_fn(|n| input[n % 2]);
        for Round { rings, frames, signs } in &mut self.0 {
            for (ring, row) in rings.iter_mut().zip(&rows) {
                ring.push(row);
            }
            rows = hadamard(simd, std::array::from_fn(|n| rings[n].last(frames[n])), signs);
        }
        rows
    }
}
