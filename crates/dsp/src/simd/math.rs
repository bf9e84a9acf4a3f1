//! Elementary functions on eight lanes, as short polynomials. Each states its error.

use std::f32::consts::{FRAC_PI_2, LN_2, LOG2_E};

use fearless_simd::{f32x8, prelude::*, u32x8};

use super::{Lanes, Rows};

/// A polynomial by Horner's rule, highest power first.
///
/// It is not fused, so every processor rounds it alike. One bit of difference in a pitch would add
/// up in the oscillator's phase.
#[inline(always)]
fn polynomial<S: Simd, V: Rows<S>, const N: usize>(x: V, coefficients: [f32; N]) -> V {
    let mut sum = V::splat(x.token(), coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = sum * x + coefficient;
    }
    sum
}

/// `x` held between two bounds. Not-a-number becomes one of them on x86.
#[inline(always)]
pub fn limit<S: Simd>(x: f32x8<S>, low: f32, high: f32) -> f32x8<S> {
    x.max(low).min(high)
}

/// `from` at 0 and `to` at 1.
#[inline(always)]
pub fn lerp<S: Simd>(from: f32x8<S>, to: f32x8<S>, share: f32x8<S>) -> f32x8<S> {
    (to - from).mul_add(share, from)
}

/// [`lerp`] for a control. It is not fused, so every processor rounds it alike: one bit of difference in
/// a pitch or a warp moves a sharp edge.
#[inline(always)]
pub fn control_lerp<S: Simd>(from: f32x8<S>, to: f32x8<S>, share: f32x8<S>) -> f32x8<S> {
    (to - from) * share + from
}

/// An S-curve from 0 to 1, flat at both ends. It and its mirror image sum to one.
#[inline(always)]
pub fn smoothstep<S: Simd>(x: f32x8<S>) -> f32x8<S> {
    x * x * x.mul_add(-2.0, 3.0)
}

/// Two to the power of `x`, within 3e-7 of its size (0.0005 cent). Exact for whole `x`.
#[inline(always)]
pub fn exp2<S: Simd>(x: f32x8<S>) -> f32x8<S> {
    exp2_rows(x)
}

/// [`exp2`] for one row or two.
#[inline(always)]
pub(crate) fn exp2_rows<S: Simd, V: Rows<S>>(x: V) -> V {
    let x = x.max(-100.0).min(100.0);
    let whole = x.round_ties_even();
    let taylor = [1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0, 1.0];
    polynomial((x - whole) * LN_2, taylor) * V::from_bits((whole.to_whole() + 127) << 23)
}

/// The base-two logarithm of a positive `x`, within 2e-5.
#[inline(always)]
pub fn log2<S: Simd>(x: f32x8<S>) -> f32x8<S> {
    log2_rows(x)
}

/// [`log2`] for one row or two.
#[inline(always)]
pub(crate) fn log2_rows<S: Simd, V: Rows<S>>(x: V) -> V {
    let exponent = V::from_whole((x.to_bits() >> 23) - 127);
    let mantissa = V::from_bits((x.to_bits() & 0x007f_ffff) | 0x3f80_0000);
    // ln m = 2 artanh((m - 1) / (m + 1))
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    let artanh = z * polynomial(z * z, [1.0 / 7.0, 0.2, 1.0 / 3.0, 1.0]);
    artanh.mul_add(2.0 * LOG2_E, exponent)
}

/// sin(x pi/2) for `x` from -1 to 1, within 3e-7.
#[inline(always)]
pub fn quarter_sine<S: Simd>(x: f32x8<S>) -> f32x8<S> {
    let x = x * FRAC_PI_2;
    let taylor =
        [-1.0 / 39_916_800.0, 1.0 / 362_880.0, -1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0];
    x * polynomial(x * x, taylor)
}

/// The tangent of `x` up to 0.49 pi either way, by its Padé approximant. The angle that it stands for is
/// within 2e-5 of `x`.
#[inline(always)]
pub fn tan<S: Simd>(x: f32x8<S>) -> f32x8<S> {
    x * polynomial(x * x, [1.0, -105.0, 945.0]) / polynomial(x * x, [15.0, -420.0, 945.0])
}

/// (1 + k) x / (1 + k |x|): bends `x` while -1, 0 and 1 stay put. `k` is above -1.
#[inline(always)]
pub fn bend<S: Simd>(x: f32x8<S>, k: f32x8<S>) -> f32x8<S> {
    k.mul_add(x, x) / k.mul_add(x.abs(), 1.0)
}

/// The first release's place for [`denormal::flush`](crate::denormal::flush).
#[deprecated(note = "moved to `denormal`")]
pub fn flush<S: Simd>(x: f32x8<S>) -> f32x8<S> {
    crate::denormal::flush(x)
}

/// The first release's place for [`denormal::flush_rows`](crate::denormal::flush_rows).
#[deprecated(note = "moved to `denormal`")]
pub fn flush_rows<S: Simd>(simd: S, rows: &mut [Lanes]) {
    crate::denormal::flush_rows(simd, rows);
}

/// The sine of any number of `cycles`.
#[inline(always)]
pub fn sine<S: Simd>(cycles: f32x8<S>) -> f32x8<S> {
    let from_crest = cycles - 0.25;
    quarter_sine((from_crest - from_crest.round_ties_even()).abs().mul_add(-4.0, 1.0))
}

/// The sine of `cycles` from -0.5 to 0.5, within 4e-7. It is made for sample loops: short, and fused
/// where the processor can, so it is not for a pitch.
#[inline(always)]
pub fn centred_sine<S: Simd, V: Rows<S>>(cycles: V) -> V {
    let square = cycles * cycles;
    let fourth = square * square;
    let [low, high] = sine_halves(square, fourth);
    high.mul_add(fourth, low) * (cycles * (V::splat(cycles.token(), 0.25) - square))
}

/// [`centred_sine`] by a `gain`, for a loop that waits on it: it takes more operations, but fewer in a row.
#[inline(always)]
pub(crate) fn scaled_sine<S: Simd>(cycles: f32x8<S>, gain: f32x8<S>) -> f32x8<S> {
    let square = cycles * cycles;
    let (fourth, zeros) = (square * square, (cycles * gain) * (0.25 - square));
    let [low, high] = sine_halves(square, fourth);
    high.mul_add(fourth * zeros, low * zeros)
}

/// A minimax fit of what is left of a sine once its three zeros are divided out, by Estrin's scheme. The
/// second half is yet to be multiplied by the `fourth` power.
#[inline(always)]
fn sine_halves<S: Simd, V: Rows<S>>(square: V, fourth: V) -> [V; 2] {
    let high = square.mul_add(-38.123_196, 67.043_9);
    [square.mul_add(-64.834_68, 25.132_73), fourth.mul_add(12.233_301, high)]
}

/// A 32-bit phase as cycles from -0.5 to 0.5.
#[inline(always)]
pub fn centred<S: Simd, V: Rows<S>>(phase: V::Bits) -> V {
    V::from_whole(phase) * (1.0 / 4_294_967_296.0)
}

/// A 32-bit phase as a fraction from 0 up to, but never reaching, 1.
#[inline(always)]
pub fn fraction<S: Simd>(phase: u32x8<S>) -> f32x8<S> {
    f32x8::from_phase(phase)
}

/// Up to 128 `cycles` of either sign as a 32-bit phase, to 24 bits.
#[inline(always)]
pub fn phase<S: Simd>(cycles: f32x8<S>) -> u32x8<S> {
    cycles.to_phase()
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;

    /// The largest `error(x, function(x))` over a range, at the best and the plainest SIMD level.
    macro_rules! worst {
        ($function:ident, $low:expr, $high:expr, $error:expr) => {{
            let error: fn(f64, f64) -> f64 = $error;
            let mut worst = 0f64;
            for level in [Level::new(), Level::baseline()] {
                for step in 0..=10_000 {
                    let x = ($low + ($high - $low) * f64::from(step) / 10_000.0) as f32;
                    let y = dispatch!(level, simd => $function(f32x8::splat(simd, x))[0]);
                    worst = worst.max(error(x.into(), y.into()).abs());
                }
            }
            worst
        }};
    }

    #[test]
    fn each_function_is_as_close_as_it_says() {
        assert!(worst!(exp2, -30.0, 30.0, |x, y| y / x.exp2() - 1.0) < 3e-7);
        assert!(worst!(log2, 0.01, 50.0, |x, y| y - x.log2()) < 2e-5);
        assert!(worst!(quarter_sine, -1.0, 1.0, |x, y| y - (x * 90.0).to_radians().sin()) < 3e-7);
        assert!(worst!(centred_sine, -0.5, 0.5, |x, y| y - (x * 360.0).to_radians().sin()) < 4e-7);
        assert!(worst!(tan, 0.0, 1.5394, |x, y| y.atan() - x) < 2e-5);
    }
}
