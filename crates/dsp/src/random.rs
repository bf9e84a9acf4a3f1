//! Repeatable randomness: an integer hash of a seed and a counter, so there is no state to share.
//!
//! The hash is the 32-bit finaliser of MurmurHash3.

use fearless_simd::{f32x8, prelude::*, u32x8};

const MULTIPLIERS: [u32; 2] = [0x85eb_ca6b, 0xc2b2_ae35];

/// 2^32 over the golden ratio: successive multiples stay far apart.
const STRIDE: u32 = 0x9e37_79b9;

/// The `n`th random word that belongs to `seed`. It serves as a seed in turn.
pub fn word(seed: u32, n: u32) -> u32 {
    let mut x = seed.wrapping_add(n.wrapping_add(1).wrapping_mul(STRIDE));
    x = (x ^ (x >> 16)).wrapping_mul(MULTIPLIERS[0]);
    x = (x ^ (x >> 13)).wrapping_mul(MULTIPLIERS[1]);
    x ^ (x >> 16)
}

/// [`word`] as a number spread evenly from -1 to 1.
pub fn uniform(seed: u32, n: u32) -> f32 {
    word(seed, n).cast_signed() as f32 / 2_147_483_648.0
}

/// [`uniform`] for eight seeds and counters.
#[inline(always)]
pub fn uniform_lanes<S: Simd>(seed: u32x8<S>, n: u32x8<S>) -> f32x8<S> {
    let mut x = seed + (n + 1) * STRIDE;
    x = (x ^ (x >> 16)) * MULTIPLIERS[0];
    x = (x ^ (x >> 13)) * MULTIPLIERS[1];
    (x ^ (x >> 16)).cast_signed().to_float::<f32x8<S>>() * (1.0 / 2_147_483_648.0)
}
