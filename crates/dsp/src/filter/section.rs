//! Any two-pole filter for a stereo bus, run as Simper's trapezoidal state-variable filter while it moves.
//!
//! The bilinear transform cramps a curve towards half the sample rate. [`Prototype::matched`]
//! instead substitutes a rational function for the squared frequency in the squared magnitude, and
//! factors the result. The corner is exact, but elsewhere below 20 kHz the curve may sit up to 7%
//! off in frequency, and only the magnitude is matched.

use std::f64::consts::PI;

use fearless_simd::{f64x2, prelude::*};
use fearless_simd_macros::simd;

use crate::ramp::PERIOD;

/// With t = tan(w/2), w² is taken as 4t² / (1 + `BEND` t²). Two thirds is best for low
/// frequencies and 0.41 at half the sample rate; this spreads the error over the audible band.
const BEND: f64 = 0.48;

/// An analogue filter with its corner at 1: the coefficients of 1, s and s².
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prototype {
    zeros: [f64; 3],
    poles: [f64; 3],
}

/// The shapes of Bristow-Johnson's Audio EQ Cookbook, and two with a single pole.
impl Prototype {
    pub const ONE_POLE_LOW_PASS: Self = Self { zeros: [1.0, 0.0, 0.0], poles: [1.0, 1.0, 0.0] };
    pub const ONE_POLE_HIGH_PASS: Self = Self { zeros: [0.0, 1.0, 0.0], poles: [1.0, 1.0, 0.0] };

    fn resonator(zeros: [f64; 3], q: f64) -> Self {
        Self { zeros, poles: [1.0, 1.0 / q, 1.0] }
    }

    pub fn low_pass(q: f64) -> Self {
        Self::resonator([1.0, 0.0, 0.0], q)
    }

    pub fn high_pass(q: f64) -> Self {
        Self::resonator([0.0, 0.0, 1.0], q)
    }

    pub fn all_pass(q: f64) -> Self {
        Self::resonator([1.0, -1.0 / q, 1.0], q)
    }

    pub fn notch(q: f64) -> Self {
        Self::resonator([1.0, 0.0, 1.0], q)
    }

    pub fn peak(gain_db: f64, q: f64) -> Self {
        let a = 10f64.powf(gain_db / 40.0);
        Self::resonator([1.0, a / q, 1.0], a * q)
    }

    pub fn low_shelf(gain_db: f64, q: f64) -> Self {
        let a = 10f64.powf(gain_db / 40.0);
        let middle = a.sqrt() / q;
        Self { zeros: [a * a, a * middle, a], poles: [1.0, middle, a] }
    }

    pub fn high_shelf(gain_db: f64, q: f64) -> Self {
        let Self { mut zeros, mut poles } = Self::low_shelf(gain_db, q);
        zeros.reverse();
        poles.reverse();
        Self { zeros, poles }
    }

    /// The bilinear transform, which keeps the phase relations between filters.
    pub fn bilinear(self, corner_hz: f32, sample_rate: f32) -> Design {
        let cycles = (f64::from(corner_hz) / f64::from(sample_rate)).min(0.49);
        Design { warped: self, corner: (PI * cycles).tan() }
    }

    /// The minimum-phase filter whose magnitude follows the analogue curve.
    pub fn matched(self, corner_hz: f32, sample_rate: f32) -> Design {
        let corner = self.bilinear(corner_hz, sample_rate).corner;
        let e = BEND * corner * corner;
        let substitute = |[p0, p1, p2]: [f64; 3]| {
            let cross = (p1 * p1 - 2.0 * p0 * p2) * (1.0 + e);
            let q2 = ((p0 * e).powi(2) + cross * e + (p2 * (1.0 + e)).powi(2)).max(0.0).sqrt();
            [p0, (2.0 * p0 * (p0 * e + q2) + cross).max(0.0).sqrt(), q2]
        };
        let warped = Self { zeros: substitute(self.zeros), poles: substitute(self.poles) };
        Design { warped, corner }
    }
}

/// A digital filter, as a prototype on the axis tan(w/2) / `corner`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Design {
    warped: Prototype,
    corner: f64,
}

impl Design {
    /// The squared gain at a frequency.
    pub fn power(&self, hz: f32, sample_rate: f32) -> f64 {
        let w = (PI * (f64::from(hz) / f64::from(sample_rate)).min(0.5)).tan() / self.corner;
        let power = |[p0, p1, p2]: [f64; 3]| (p0 - p2 * w * w).powi(2) + (p1 * w).powi(2);
        power(self.warped.zeros) / power(self.warped.poles)
    }

    /// Three numbers that update the integrators, then the output's share of them and the input.
    fn coefficients(&self) -> [f64; 6] {
        let Prototype { zeros, poles } = self.warped;
        let scale = (poles[0] * poles[2]).sqrt().recip();
        let (gain, damping) = (self.corner * poles[0] * scale, poles[1] * scale);
        let high = zeros[2] / poles[2];
        let (band, low) = (zeros[1] * scale - high * damping, zeros[0] / poles[0] - high);
        let a1 = 1.0 / (1.0 + gain * (gain + damping));
        let (a2, a3) = (a1 * gain, a1 * gain * gain);
        let driven = band * a2 + low * a3;
        [2.0 * a1 - 1.0, 2.0 * a2, 2.0 * a3, band * a1 + low * a2, low - driven, high + driven]
    }
}

/// A running filter. The update of its integrators never lengthens their vector, and nor does any blend of
/// two updates, so the coefficients can move in straight lines at any speed.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Section {
    state: [[f64; 2]; 2],
    form: Form,
    end: [f64; 6],
}

/// How a [`Section`] is worked out in this period.
#[derive(Clone, Copy, Debug)]
enum Form {
    /// Its state is the two integrators. This is how much earlier samples differ from `end`, per sample.
    Moving([f64; 6]),
    /// The same filter in direct form II, with these taps, which is quicker and in double precision as
    /// clean. The integrators are in proportion to the difference and the sum of its two delays.
    Held([f64; 5]),
}

impl Default for Form {
    fn default() -> Self {
        Self::Held([0.0; 5])
    }
}

impl Section {
    /// At rest on a design.
    pub fn new(design: Design) -> Self {
        let mut section = Self::default();
        section.aim(design, true);
        section
    }

    /// Starts a period in which it stays as it is.
    #[inline]
    pub fn hold(&mut self) {
        if let Form::Moving(_) = self.form {
            self.stop();
        }
        self.flush();
    }

    /// Starts a period in which it moves to `design`, or with `jump` starts there.
    pub fn aim(&mut self, design: Design, jump: bool) {
        let start = std::mem::replace(&mut self.end, design.coefficients());
        if let Form::Held(_) = self.form {
            let [last, before] = self.state;
            self.state[0] = [0, 1].map(|side| (last[side] - before[side]) * start[1]);
            self.state[1] = [0, 1].map(|side| (last[side] + before[side]) * start[2]);
        }
        self.form = Form::Moving(std::array::from_fn(|n| (start[n] - self.end[n]) / PERIOD as f64));
        if jump {
            self.stop();
        }
        self.flush();
    }

    fn stop(&mut self) {
        let ([band, low], c) = (self.state, self.end);
        let delay =
            |sign: f64| [0, 1].map(|side| 0.5 * (low[side] / c[2] + sign * band[side] / c[1]));
        self.state = [delay(1.0), delay(-1.0)];
        let (band, low) = (c[3] * c[1], c[4] * c[2]);
        self.form = Form::Held([1.0 + c[0] - c[2], -c[0] - c[2], c[5], low + band, low - band]);
    }

    /// Ends a tail before it is denormal.
    #[inline]
    fn flush(&mut self) {
        let [first, second] = &mut self.state;
        for (first, second) in first.iter_mut().zip(second) {
            if first.abs() + second.abs() < 1e-20 {
                (*first, *second) = (0.0, 0.0);
            }
        }
    }

    #[inline(always)]
    fn taps(&self) -> Option<&[f64; 5]> {
        if let Form::Held(taps) = &self.form { Some(taps) } else { None }
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> [f64x2<S>; 2] {
        [f64x2::load_array(simd, self.state[0]), f64x2::load_array(simd, self.state[1])]
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, state: [f64x2<S>; 2]) {
        self.state = [state[0].to_array(), state[1].to_array()];
    }

    #[inline(always)]
    fn glide<S: Simd>(&mut self, simd: S, back: [f64; 6], frames: &mut [[f64; 2]], place: usize) {
        let ([mut band, mut low], end) = (self.load(simd), self.end);
        for (frame, place) in frames.iter_mut().zip(place..) {
            let left = f64::from(PERIOD as i32 - 1 - place as i32);
            let mut c = end;
            for (coefficient, back) in c.iter_mut().zip(back) {
                *coefficient += back * left;
            }
            let input = f64x2::load_array_ref(simd, frame);
            input.mul_add(c[5], low.mul_add(c[4], band * c[3])).store_array(frame);
            let drive = input - low;
            (band, low) =
                (drive.mul_add(c[1], band * c[0]), drive.mul_add(c[2], band.mul_add(c[1], low)));
        }
        self.store([band, low]);
    }
}

/// Runs `frames` through sections in series. The first frame is at `place` in the period.
#[simd]
pub(crate) fn series<'a, S: Simd>(
    simd: S,
    sections: impl IntoIterator<Item = &'a mut Section>,
    frames: &mut [[f64; 2]],
    place: usize,
) {
    let mut sections = sections.into_iter().peekable();
    while let Some(first) = sections.next() {
        if let Form::Moving(back) = first.form {
            first.glide(simd, back, frames, place);
            continue;
        }
        let mut next = || sections.next_if(|it| it.taps().is_some());
        match (next(), next(), next(), next()) {
            (Some(b), Some(c), Some(d), Some(e)) => together(simd, [first, b, c, d, e], frames),
            (Some(b), Some(c), Some(d), None) => together(simd, [first, b, c, d], frames),
            (Some(b), Some(c), ..) => together(simd, [first, b, c], frames),
            (Some(b), ..) => together(simd, [first, b], frames),
            _ => together(simd, [first], frames),
        }
    }
}

/// Runs sections that are held. Each waits on its own last sample, so a few in one loop overlap.
#[inline(always)]
fn together<S: Simd, const N: usize>(
    simd: S,
    sections: [&mut Section; N],
    frames: &mut [[f64; 2]],
) {
    let (mut states, mut taps) = ([[f64x2::splat(simd, 0.0); 2]; N], [[0.0; 5]; N]);
    for n in 0..N {
        (states[n], taps[n]) =
            (sections[n].load(simd), sections[n].taps().copied().unwrap_or_default());
    }
    // Two frames a turn, so that the delays trade places and need no copying.
    let (pairs, rest) = frames.as_chunks_mut::<2>();
    for [first, second] in pairs {
        step(&taps, &mut states, first);
        step(&taps, &mut states, second);
    }
    for frame in rest {
        step(&taps, &mut states, frame);
    }
    for (section, state) in sections.into_iter().zip(states) {
        section.store(state);
    }
}

#[inline(always)]
fn step<S: Simd, const N: usize>(
    taps: &[[f64; 5]; N],
    states: &mut [[f64x2<S>; 2]; N],
    frame: &mut [f64; 2],
) {
    let mut sample = f64x2::load_array_ref(states[0][0].simd, frame);
    for (&[a1, a2, direct, b1, b2], state) in taps.iter().zip(states) {
        let [last, before] = *state;
        *state = [last.mul_add(a1, before.mul_add(a2, sample)), last];
        sample = sample.mul_add(direct, last.mul_add(b1, before * b2));
    }
    sample.store_array(frame);
}

/// Lets `filter` work on up to a period of two channels as double-precision frames.
#[inline(always)]
pub(crate) fn as_frames(left: &mut [f32], right: &mut [f32], filter: impl FnOnce(&mut [[f64; 2]])) {
    let frames = &mut [[0.0; 2]; PERIOD][..left.len()];
    for (frame, (left, right)) in frames.iter_mut().zip(left.iter().zip(&*right)) {
        *frame = [f64::from(*left), f64::from(*right)];
    }
    filter(frames);
    for (frame, (left, right)) in frames.iter().zip(left.iter_mut().zip(right)) {
        (*left, *right) = (frame[0] as f32, frame[1] as f32);
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;
    use crate::random::uniform;

    /// Noise through one design, which is held in the periods that `holds` picks and aimed at in the rest.
    fn filtered(design: Design, holds: impl Fn(usize) -> bool) -> Vec<f64> {
        let mut section = Section::new(design);
        let noise = |n| [1, 2].map(|side| f64::from(uniform(side, n)));
        let mut frames: Vec<_> = (0..96_000).map(noise).collect();
        for (n, period) in frames.chunks_mut(PERIOD).enumerate() {
            if holds(n) {
                section.hold()
            } else {
                section.aim(design, false)
            }
            dispatch!(Level::new(), simd => series(simd, [&mut section], period, 0));
        }
        frames.into_flattened()
    }

    #[test]
    fn both_forms_are_one_filter_and_it_can_change_between_them_at_any_time() {
        let prototypes = [
            Prototype::peak(24.0, 18.0),
            Prototype::high_pass(0.7),
            Prototype::low_shelf(-24.0, 0.5),
        ];
        for prototype in prototypes {
            for (hz, rate) in [(20.0, 192_000.0), (1000.0, 48_000.0), (20_000.0, 44_100.0)] {
                let design = prototype.matched(hz, rate);
                let moving = filtered(design, |_| false);
                for other in [filtered(design, |_| true), filtered(design, |n| n % 7 < 3)] {
                    let worst =
                        moving.iter().zip(other).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
                    assert!(worst < 1e-7, "{prototype:?} at {hz} Hz differs by {worst}");
                }
            }
        }
    }
}
