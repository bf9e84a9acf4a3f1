//! Turns four neighbouring samples per voice into four vectors across the voices.
//!
//! Eight short loads and a transpose cost much less than four hardware gathers.

use fearless_simd::{f32x4, f32x8, prelude::*};

use super::{LANES, Rows};

/// Vector `n` of the result holds sample `n` of every row.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables, reason = "only x86 has two ways"))]
pub(crate) fn transpose<S: Simd>(simd: S, rows: [f32x4<S>; LANES]) -> [f32x8<S>; 4] {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = simd.level().as_avx2() {
        let [a, b, c, d] = transpose_halves(
            avx2,
            [
                rows[0].combine(rows[4]).into(),
                rows[1].combine(rows[5]).into(),
                rows[2].combine(rows[6]).into(),
                rows[3].combine(rows[7]).into(),
            ],
        );
        return [a.simd_into(simd), b.simd_into(simd), c.simd_into(simd), d.simd_into(simd)];
    }

    let low = transpose_four([rows[0], rows[1], rows[2], rows[3]]);
    let high = transpose_four([rows[4], rows[5], rows[6], rows[7]]);
    [
        low[0].combine(high[0]),
        low[1].combine(high[1]),
        low[2].combine(high[2]),
        low[3].combine(high[3]),
    ]
}

/// The same for each of the [`Rows`] of a vector. `four` is given the row and the voice.
#[inline(always)]
pub(crate) fn transpose_rows<S: Simd, V: Rows<S>>(
    simd: S,
    four: impl Fn(usize, usize) -> f32x4<S>,
) -> [V; 4] {
    let mut rows = [[f32x4::splat(simd, 0.0); LANES]; 2];
    for (n, row) in rows[..V::COUNT].iter_mut().enumerate() {
        for (lane, samples) in row.iter_mut().enumerate() {
            *samples = four(n, lane);
        }
    }
    let [first, second] = rows;
    let mut vectors = [V::splat(simd, 0.0); 4];
    #[cfg(target_arch = "x86_64")]
    if let (2, Some(avx512)) = (V::COUNT, simd.level().as_avx512()) {
        let mut quarters = [f32x16::splat(simd, 0.0).into(); 4];
        for (n, quarters) in quarters.iter_mut().enumerate() {
            *quarters =
                first[n].combine(first[n + 4]).combine(second[n].combine(second[n + 4])).into();
        }
        for (vector, whole) in vectors.iter_mut().zip(transpose_quarters(avx512, quarters)) {
            *vector = V::from_slice(simd, f32x16::simd_from(simd, whole).as_slice());
        }
        return vectors;
    }
    let rows = [transpose(simd, first), transpose(simd, second)];
    for (n, vector) in vectors.iter_mut().enumerate() {
        *vector = V::join(|row| rows[row][n]);
    }
    vectors
}

#[inline(always)]
fn transpose_four<S: Simd>([a, b, c, d]: [f32x4<S>; 4]) -> [f32x4<S>; 4] {
    let (ac_low, ac_high) = a.interleave(c);
    let (bd_low, bd_high) = b.interleave(d);
    let (first, second) = ac_low.interleave(bd_low);
    let (third, fourth) = ac_high.interleave(bd_high);
    [first, second, third, fourth]
}

#[cfg(target_arch = "x86_64")]
use {
    fearless_simd::f32x16,
    std::arch::x86_64::{__m256, _mm256_unpackhi_ps, _mm256_unpacklo_ps},
    std::arch::x86_64::{__m512, _mm512_unpackhi_ps, _mm512_unpacklo_ps},
};

/// Transposes within each 128 bits. The portable interleave crosses them, which doubles the shuffles.
#[cfg(target_arch = "x86_64")]
macro_rules! within_blocks {
    ($rows:expr, $low:ident, $high:ident) => {{
        let [a, b, c, d] = $rows;
        let (ac_low, ac_high, bd_low, bd_high) = ($low(a, c), $high(a, c), $low(b, d), $high(b, d));
        [
            $low(ac_low, bd_low),
            $high(ac_low, bd_low),
            $low(ac_high, bd_high),
            $high(ac_high, bd_high),
        ]
    }};
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn transpose_halves(avx2: Avx2, rows: [__m256; 4]) -> [__m256; 4] {
        within_blocks!(rows, _mm256_unpacklo_ps, _mm256_unpackhi_ps)
    }
);

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn transpose_quarters(avx512: Avx512, rows: [__m512; 4]) -> [__m512; 4] {
        within_blocks!(rows, _mm512_unpacklo_ps, _mm512_unpackhi_ps)
    }
);
