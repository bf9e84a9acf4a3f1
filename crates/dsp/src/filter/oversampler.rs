//! Takes a stereo signal up to four times its rate and back, through the half-band filters of the
//! [`Decimator`](super::Decimator).
//!
//! The round trip is flat but not linear in phase: it delays the bass by about six samples.

use fearless_simd::{f32x4, prelude::*};

use super::decimator::all_pass_coefficient;
use crate::simd::Lanes;

/// Far below hearing, it keeps the filters from decaying into denormals.
const OFFSET: f32 = 1e-18;

/// Two frames in a row: earlier left and right, later left and right.
type Pair = [f32; 4];

/// Both directions. One [`Lanes`] holds the four fast frames that stand for one slow frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Oversampler {
    up: (Chains<5>, Chains<3>),
    down: (Chains<3>, Chains<5>),
}

impl Default for Oversampler {
    fn default() -> Self {
        let (steep, gentle) = (20_000.0 / 88_200.0, 24_100.0 / 176_400.0);
        // Going up, the even chain makes the earlier frame. Going down, it takes the later one.
        Self {
            up: (Chains::new(steep, [0, 0, 1, 1]), Chains::new(gentle, [0, 0, 1, 1])),
            down: (Chains::new(gentle, [1, 1, 0, 0]), Chains::new(steep, [1, 1, 0, 0])),
        }
    }
}

impl Oversampler {
    /// Fills `fast` from as many slow frames.
    #[inline(always)]
    pub fn up<S: Simd>(&mut self, simd: S, left: &[f32], right: &[f32], fast: &mut [Lanes]) {
        let (mut steep, mut gentle) = self.up;
        let frames = fast.len().min(left.len()).min(right.len());
        staggered(
            &mut fast[..frames],
            #[inline(always)]
            |n, fast| {
                let frame = f32x4::load_array(simd, [left[n], right[n], left[n], right[n]]);
                steep.step_once(frame + OFFSET).store_slice(&mut fast.0[..4]);
            },
            #[inline(always)]
            |_, fast| {
                let [a, b, c, d, ..] = fast.0;
                gentle.step(f32x4::load_array(simd, [a, b, a, b])).store_slice(&mut fast.0[..4]);
                gentle.step(f32x4::load_array(simd, [c, d, c, d])).store_slice(&mut fast.0[4..]);
            },
        );
        self.up = (steep, gentle);
    }

    /// Fills the slow frames from `fast`, which it overwrites.
    #[inline(always)]
    pub fn down<S: Simd>(
        &mut self,
        simd: S,
        fast: &mut [Lanes],
        left: &mut [f32],
        right: &mut [f32],
    ) {
        let (mut gentle, mut steep) = self.down;
        let frames = fast.len().min(left.len()).min(right.len());
        staggered(
            &mut fast[..frames],
            #[inline(always)]
            |_, fast| {
                let (earlier, later) = (fast.load(simd) + OFFSET).split();
                let [a, b, c, d] = gentle.step(earlier).to_array();
                let [e, f, g, h] = gentle.step(later).to_array();
                let sum =
                    f32x4::load_array(simd, [a, b, e, f]) + f32x4::load_array(simd, [c, d, g, h]);
                (sum * 0.25).store_slice(&mut fast.0[..4]);
            },
            #[inline(always)]
            |n, fast| {
                let [a, b, c, d] =
                    steep.step_once(f32x4::from_slice(simd, &fast.0[..4])).to_array();
                (left[n], right[n]) = (a + c, b + d);
            },
        );
        self.down = (gentle, steep);
    }
}

/// Takes each of the `rows` through `first` and then `second`, which follows a few rows behind. So each
/// fills the other's waits.
#[inline(always)]
fn staggered(
    rows: &mut [Lanes],
    mut first: impl FnMut(usize, &mut Lanes),
    mut second: impl FnMut(usize, &mut Lanes),
) {
    let (count, lag) = (rows.len(), rows.len().min(4));
    for (n, row) in rows[..lag].iter_mut().enumerate() {
        first(n, row);
    }
    for n in lag..count {
        first(n, &mut rows[n]);
        second(n - lag, &mut rows[n - lag]);
    }
    for (n, row) in (count - lag..).zip(&mut rows[count - lag..]) {
        second(n, row);
    }
}

/// The two all-pass chains of a half-band filter, for both channels.
#[derive(Clone, Copy, Debug)]
struct Chains<const SECTIONS: usize> {
    coefficients: [Pair; SECTIONS],
    state: [Pair; SECTIONS],
}

impl<const SECTIONS: usize> Chains<SECTIONS> {
    fn new(edge: f64, chain_of_lane: [usize; 4]) -> Self {
        let coefficient = |index| all_pass_coefficient(index, 2 * SECTIONS, edge) as f32;
        let section = |n| chain_of_lane.map(|chain| coefficient(2 * n + chain));
        Self { coefficients: std::array::from_fn(section), state: [[0.0; 4]; SECTIONS] }
    }

    #[inline(always)]
    fn step<S: Simd>(&mut self, mut x: f32x4<S>) -> f32x4<S> {
        for (state, coefficient) in self.state.iter_mut().zip(&self.coefficients) {
            let coefficient = f32x4::load_array_ref(x.simd, coefficient);
            // In this form each sample waits for only one operation of the sample before.
            let before = f32x4::load_array_ref(x.simd, state);
            let inner = before.mul_add(-coefficient, x);
            inner.store_array(state);
            x = inner.mul_add(coefficient, before);
        }
        x
    }

    /// The transposed form, for a filter that steps only once a frame. A sample is through it in half the
    /// time, but the next has twice the wait.
    #[inline(always)]
    fn step_once<S: Simd>(&mut self, mut x: f32x4<S>) -> f32x4<S> {
        for (state, coefficient) in self.state.iter_mut().zip(&self.coefficients) {
            let coefficient = f32x4::load_array_ref(x.simd, coefficient);
            let y = x.mul_add(coefficient, f32x4::load_array_ref(x.simd, state));
            y.mul_add(-coefficient, x).store_array(state);
            x = y;
        }
        x
    }
}
