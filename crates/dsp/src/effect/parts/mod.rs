//! What the units are built from.

mod glide;
mod one_pole;
mod ring;
mod samples;

use fearless_simd::{f32x16, prelude::*};

pub(super) use glide::{Fade, Glide, Grid, Travel};
pub(super) use one_pole::OnePole;
pub(super) use ring::Ring;
pub(super) use samples::Samples;

use crate::ramp::PERIOD;

/// One period of one channel.
pub(super) type Row = [f32; PERIOD];

/// The largest sample that a unit is given: 80 dB over full scale.
pub(super) const CEILING: f32 = 1e4;

/// The smallest, short of zero.
const FAINTEST: f32 = 1e-25;

/// `x` held between two bounds. Not-a-number becomes the lower.
#[inline(always)]
pub(super) fn within(x: f32, low: f32, high: f32) -> f32 {
    x.max(low).min(high)
}

/// A sample that is safe to feed back: finite, not denormal, and under the [`CEILING`].
#[inline(always)]
pub(super) fn clean(x: f32) -> f32 {
    if (x.abs() >= FAINTEST) & (x.abs() < f32::INFINITY) { x.clamp(-CEILING, CEILING) } else { 0.0 }
}

/// [`clean`] for a vector of samples.
#[inline(always)]
pub(super) fn clean_lanes<S: Simd>(x: S::f32s) -> S::f32s {
    let safe = x.abs().simd_ge(FAINTEST) & x.abs().simd_lt(f32::INFINITY);
    safe.select(x.max(-CEILING).min(CEILING), S::f32s::splat(x.token(), 0.0))
}

/// `from` at 0 and `to` at 1, both exactly.
#[inline(always)]
pub(super) fn blend(from: f32, to: f32, share: f32) -> f32 {
    from * (1.0 - share) + to * share
}

/// The share of the way that a lag with this time constant covers in one sample.
pub(super) fn lag(seconds: f32, sample_rate: f32) -> f32 {
    -(-1.0 / (seconds * sample_rate)).exp_m1()
}

/// How long a loop of `seconds` with this gain takes to fall by 120 dB.
pub fn ring_out_seconds(seconds: f32, feedback: f32) -> f32 {
    seconds * (1.0 + 6.0 / feedback.abs().log10().abs())
}

/// Up to a period of samples, padded with silence.
#[inline(always)]
pub(super) fn padded(samples: &[f32]) -> Row {
    samples.try_into().unwrap_or_else(|_| {
        let mut row = [0.0; PERIOD];
        row[..samples.len()].copy_from_slice(samples);
        row
    })
}

/// Adds one row to another.
#[inline(always)]
pub(super) fn add<S: Simd>(simd: S, row: &Row, sum: &mut Row) {
    for (chunk, sum) in row.as_chunks().0.iter().zip(sum.as_chunks_mut().0) {
        (f32x16::load_array_ref(simd, chunk) + f32x16::load_array_ref(simd, sum)).store_array(sum);
    }
}

/// Copies up to a period. A whole one, the usual case, is a few vector moves and no call.
#[inline(always)]
pub(super) fn copy(from: &[f32], to: &mut [f32]) {
    match (<&Row>::try_from(from), <&mut Row>::try_from(&mut *to)) {
        (Ok(from), Ok(to)) => *to = *from,
        _ => to.copy_from_slice(from),
    }
}
