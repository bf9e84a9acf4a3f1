//! Static curves with first-order antiderivative anti-aliasing (Parker, Zavalishin and Le Bivic,
//! 2016): each output is the curve's mean between two neighbouring inputs.
//!
//! Each mean is rearranged so that close inputs lose no precision. Averaging costs 0.5 dB at 20 kHz.

use std::f32::consts::FRAC_2_PI;

use fearless_simd::{f32x8, prelude::*};

use crate::simd::{Lanes, Rows, math};

/// How far off centre the asymmetric curve works. It clips at 0.38 upwards and 1 downwards.
const BIAS: f32 = 0.5;

/// A curve with a slope of one at zero that stays between -1 and 1.
pub trait Curve {
    /// Its value at `x`.
    fn at(x: f32) -> f32;

    /// Its mean from `a` to `b`.
    fn mean<S: Simd, V: Rows<S>>(a: V, b: V) -> V;
}

/// x / sqrt(1 + x²).
pub struct Soft;

impl Curve for Soft {
    fn at(x: f32) -> f32 {
        x / x.hypot(1.0)
    }

    #[inline(always)]
    fn mean<S: Simd, V: Rows<S>>(a: V, b: V) -> V {
        (a + b) / (a.mul_add(a, 1.0).sqrt() + b.mul_add(b, 1.0).sqrt())
    }
}

/// A straight line with flat ends.
pub struct Hard;

impl Curve for Hard {
    fn at(x: f32) -> f32 {
        x.clamp(-1.0, 1.0)
    }

    #[inline(always)]
    fn mean<S: Simd, V: Rows<S>>(a: V, b: V) -> V {
        let (low, high) = (a.min(b), a.max(b));
        let (from, to) = (low.max(-1.0).min(1.0), high.max(-1.0).min(1.0));
        let (middle, below, above) =
            ((from + to) * 0.5, (from - low).max(0.0), (high - to).max(0.0));
        // The flat stretches pull the mean away from that of the sloping one.
        let pull = above * (-middle + 1.0) - below * (middle + 1.0);
        middle + pull / (high - low).max(1e-12)
    }
}

/// [`Soft`], off centre.
pub struct Asymmetric;

impl Asymmetric {
    /// sqrt(1 + `BIAS`²).
    const ROOT: f32 = 1.118_034;
    const SPAN: f32 = 1.0 + BIAS / Self::ROOT;
    const STRETCH: f32 = Self::SPAN * Self::ROOT * Self::ROOT * Self::ROOT;
}

impl Curve for Asymmetric {
    fn at(x: f32) -> f32 {
        (Soft::at(x * Self::STRETCH + BIAS) - Soft::at(BIAS)) / Self::SPAN
    }

    // Subtracting the value at rest would leave rounding noise at -140 dBFS, for the next stage
    // to amplify. Here every term is proportional to the signal.
    #[inline(always)]
    fn mean<S: Simd, V: Rows<S>>(a: V, b: V) -> V {
        let (a, b) = (a * Self::STRETCH, b * Self::STRETCH);
        let root_a = (a + BIAS).mul_add(a + BIAS, 1.0).sqrt();
        let root_b = (b + BIAS).mul_add(b + BIAS, 1.0).sqrt();
        let growth = a * (a + 2.0 * BIAS) / (root_a + Self::ROOT)
            + b * (b + 2.0 * BIAS) / (root_b + Self::ROOT);
        growth.mul_add(-BIAS / Self::ROOT, a + b) / ((root_a + root_b) * Self::SPAN)
    }
}

/// sin x.
pub struct Fold;

impl Fold {
    #[inline(always)]
    fn sine<S: Simd, V: Rows<S>>(x: V) -> V {
        V::join(
            #[inline(always)]
            |row| Self::row_sine(x.row(row)),
        )
    }

    #[inline(always)]
    fn row_sine<S: Simd>(x: f32x8<S>) -> f32x8<S> {
        let cycles = x * (0.25 * FRAC_2_PI);
        let quarters = (cycles - cycles.round_ties_even()) * 4.0;
        math::quarter_sine(math::limit(quarters, -1.0, 1.0).mul_sub(2.0, quarters))
    }
}

impl Curve for Fold {
    fn at(x: f32) -> f32 {
        x.sin()
    }

    #[inline(always)]
    fn mean<S: Simd, V: Rows<S>>(a: V, b: V) -> V {
        let reach = ((b - a).abs() * 0.5).max(1e-6);
        Self::sine((a + b) * 0.5) * (Self::sine(reach) / reach)
    }
}

/// Shapes `fast` in place. `last` carries the input from one call to the next.
#[inline(always)]
pub fn shape_all<S: Simd, C: Curve>(simd: S, fast: &mut [Lanes], last: &mut Lanes) {
    for frames in fast {
        let before = std::mem::replace(last, *frames);
        frames.store(C::mean(before.load(simd).slide::<6>(frames.load(simd)), frames.load(simd)));
    }
}

/// `x` without the oversampler's offset or anything else whose square would be denormal.
#[inline(always)]
pub fn driven<S: Simd>(x: f32x8<S>, gain: f32) -> f32x8<S> {
    (x - math::limit(x, -1e-12, 1e-12)) * gain
}
