//! The control grid, and the straight lines that join its points.
//!
//! A ramp is read by how many samples of the period are still to come, never by adding up steps.
//! A sample therefore has the same value however the host slices the period.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*, u32x8};

use crate::simd::{Lanes, Rows};

/// Output samples from one point of the control grid to the next.
pub const PERIOD: usize = 32;

/// The highest factor by which voices are oversampled.
pub const MAX_OVERSAMPLING: usize = 4;

/// The most samples in a period.
pub const BLOCK: usize = PERIOD * MAX_OVERSAMPLING;

/// Room for one period of eight voices.
pub type Block = [Lanes; BLOCK];

/// One step of control: the stretch from now to the next point of the grid.
#[derive(Clone, Copy, Debug)]
pub struct Tick {
    /// Its length in samples. Zero means that controls jump to their values.
    pub samples: f32,
    /// Its length in seconds.
    pub seconds: f32,
    /// The rate at which the voices run, after oversampling.
    pub sample_rate: f32,
    per_sample: f32,
}

impl Tick {
    /// A step of `samples` at `sample_rate`.
    pub fn new(samples: usize, sample_rate: f32) -> Self {
        let samples = samples as f32;
        let per_sample = if samples > 0.0 { samples.recip() } else { 0.0 };
        Self { samples, seconds: samples / sample_rate, sample_rate, per_sample }
    }

    /// Whether controls jump to their values.
    #[inline(always)]
    pub fn is_jump(&self) -> bool {
        self.samples == 0.0
    }

    /// The share of the way that a lag with this time constant covers in this step.
    pub fn lag(&self, seconds: f32) -> f32 {
        1.0 - (-self.seconds / seconds).exp()
    }
}

/// A control on its way to the value that it should have at the next point of the grid.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Ramp {
    end: Lanes,
    /// How much earlier samples differ from `end`, per sample.
    back: Lanes,
}

impl Ramp {
    /// One that stays at `value` in every lane.
    pub const fn steady(value: f32) -> Self {
        Self { end: Lanes::splat(value), back: Lanes::splat(0.0) }
    }

    /// Goes on from where the last period ended to `target`.
    #[inline(always)]
    pub fn aim<S: Simd>(&mut self, target: f32x8<S>, tick: &Tick) {
        self.span(self.end.load(target.simd), target, tick);
    }

    /// Stays where the last period ended.
    #[inline(always)]
    pub(crate) fn hold(&mut self) {
        self.back = Lanes::default();
    }

    /// Goes from `start` to `end`.
    #[inline(always)]
    pub fn span<S: Simd>(&mut self, start: f32x8<S>, end: f32x8<S>, tick: &Tick) {
        self.back.store((start - end) * tick.per_sample);
        self.end.store(end);
    }

    /// Whether all these `ramps` stay at zero in every lane.
    #[inline(always)]
    pub(crate) fn are_zero<S: Simd, const N: usize>(simd: S, ramps: [&Self; N]) -> bool {
        let mut bits = u32x8::splat(simd, 0);
        for ramp in ramps {
            bits |= ramp.end.load(simd).to_bits() | ramp.back.load(simd).to_bits();
        }
        // The shift drops the sign of a zero.
        (bits << 1).simd_eq(0).all_true()
    }

    /// The ramp in registers, ready for a sample loop.
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Line<S> {
        Line { end: self.end.load(simd), back: self.back.load(simd) }
    }
}

/// A [`Ramp`] in registers.
#[derive(Clone, Copy, Debug)]
pub struct Line<S: Simd> {
    end: f32x8<S>,
    back: f32x8<S>,
}

impl<S: Simd> Line<S> {
    /// Its value when `left` samples of the period are still to come.
    #[inline(always)]
    pub fn at(&self, left: f32x8<S>) -> f32x8<S> {
        self.back.mul_add(left, self.end)
    }

    /// Its value at the end of the period, and how much that of each earlier sample differs.
    #[inline(always)]
    pub(crate) fn end_and_back(&self) -> [f32x8<S>; 2] {
        [self.end, self.back]
    }

    /// The same line times `factor`.
    #[inline(always)]
    pub fn scaled(&self, factor: f32x8<S>) -> Self {
        Self { end: self.end * factor, back: self.back * factor }
    }

    /// One voice's line, in every lane.
    #[inline(always)]
    pub(crate) fn of_lane(&self, lane: usize) -> Self {
        let simd = self.end.simd;
        Self { end: f32x8::splat(simd, self.end[lane]), back: f32x8::splat(simd, self.back[lane]) }
    }

    /// A bit for each lane in which it is not zero.
    #[inline(always)]
    pub(crate) fn live_lanes(&self) -> u8 {
        !(self.end.simd_eq(0.0) & self.back.simd_eq(0.0)).to_bitmask() as u8
    }

    /// The same line in each row of a vector.
    #[inline(always)]
    pub(crate) fn repeated<V: Rows<S>>(&self) -> Ramps<V> {
        Ramps { end: V::join(|_| self.end), back: V::join(|_| self.back) }
    }

    /// The sum of two lines.
    #[inline(always)]
    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self { end: self.end + other.end, back: self.back + other.back }
    }

    /// Whether it stays at zero in every lane.
    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        (self.end.simd_eq(0.0) & self.back.simd_eq(0.0)).all_true()
    }
}

/// A [`Ramp`] for each of the [`Rows`] of a vector, in registers.
#[derive(Clone, Copy, Debug)]
pub struct Ramps<V> {
    end: V,
    back: V,
}

impl<V> Ramps<V> {
    /// Loads the `ramp` of each row.
    #[inline(always)]
    pub fn join<'a, S: Simd>(simd: S, ramp: impl Fn(usize) -> &'a Ramp) -> Self
    where
        V: Rows<S>,
    {
        Self {
            end: V::join(|n| ramp(n).end.load(simd)),
            back: V::join(|n| ramp(n).back.load(simd)),
        }
    }

    /// Their values when `left` samples of the period are still to come.
    #[inline(always)]
    pub fn at<S: Simd>(&self, left: V) -> V
    where
        V: Rows<S>,
    {
        self.back.mul_add(left, self.end)
    }
}

/// How many samples follow each of the `left` that the period has to go.
#[inline(always)]
pub fn counts(left: usize) -> &'static [f32] {
    static FALLING: [f32; BLOCK] = {
        let (mut numbers, mut n) = ([0.0; BLOCK], 0);
        while n < BLOCK {
            numbers[n] = (BLOCK - 1 - n) as f32;
            n += 1;
        }
        numbers
    };
    &FALLING[BLOCK.saturating_sub(left)..]
}

/// The same as whole rows, for loops that take two samples at a time.
#[inline(always)]
pub(crate) fn count_rows(left: usize) -> &'static [Lanes] {
    #[repr(align(64))]
    struct Aligned(Block);
    static FALLING: Aligned = {
        let (mut rows, mut n) = ([Lanes::splat(0.0); BLOCK], 0);
        while n < BLOCK {
            rows[n] = Lanes::splat((BLOCK - 1 - n) as f32);
            n += 1;
        }
        Aligned(rows)
    };
    &FALLING.0[BLOCK.saturating_sub(left)..]
}

/// Counts down the samples of a period, for reading [`Line`]s.
///
/// It counts in an integer and looks the float up. Subtracting floats would make every sample wait
/// on the last, which is longer than most loops take.
#[derive(Clone, Copy, Debug)]
pub struct Countdown<S: Simd> {
    simd: S,
    left: u8,
}

static WHOLE_NUMBERS: [f32; 256] = {
    let (mut numbers, mut n) = ([0.0; 256], 0);
    while n < numbers.len() {
        numbers[n] = n as f32;
        n += 1;
    }
    numbers
};

impl<S: Simd> Countdown<S> {
    /// Starts with `left` samples of the period to go.
    #[inline(always)]
    pub fn new(simd: S, left: usize) -> Self {
        const { assert!(BLOCK <= u8::MAX as usize) };
        Self { simd, left: left as u8 }
    }

    /// Takes one sample, and returns how many follow it.
    #[inline(always)]
    pub fn step(&mut self) -> f32x8<S> {
        self.left = self.left.wrapping_sub(1);
        f32x8::splat(self.simd, WHOLE_NUMBERS[usize::from(self.left)])
    }
}
