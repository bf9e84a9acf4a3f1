//! Band-limited wavetables.
//!
//! Each frame is stored at 32 levels, a third of an octave apart, from 1,024 harmonics down to
//! none. The stored numbers are cubic B-spline coefficients. That spline rejects images as the
//! fourth power of frequency, far better than an interpolating cubic of the same cost, and its one
//! fault, a droop towards the top, is undone exactly while the table is built.

use std::f32::consts::{PI, SQRT_2};

use bytemuck::Zeroable;
use fearless_simd::{f32x4, f32x8, i32x8, prelude::*, u32x8};

use super::spectrum::{Planner, Spectrum};
use crate::simd::{IntLanes, LANES, Lanes, math, transpose};

/// Harmonics in the richest level: enough to reach 16 kHz from 16 Hz.
pub(super) const MAX_HARMONICS: usize = 1024;
pub(super) const LEVELS_PER_OCTAVE: f32 = 3.0;
pub(super) const LEVELS: usize = 32;

/// Images stay 95 dB under their frame, as far as cycles of this length can keep them there.
const IMAGE_FLOOR: f32 = 1.78e-5;
const LONGEST_CYCLE: usize = 4 * MAX_HARMONICS;

/// The spline reads four neighbours, so three points are repeated round the end of a cycle.
const GUARD: usize = 3;

/// The points that a voice can see from the start of its cycle. A 16-bit index cannot leave them,
/// so the sample loop has no bounds to check. A table ends in this many zeros.
const WINDOW: usize = (1 << 16) + GUARD;

/// Where one level lies within a frame.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Level {
    pub offset: u32,
    pub length: f32,
}

/// One or more frames to morph between, each at every level.
#[derive(Clone, Debug)]
pub struct Wavetable {
    points: Vec<f32>,
    pub(super) levels: [Level; LEVELS],
    pub(super) frame_size: u32,
    pub(super) frames: usize,
    /// How many periods of the played note one cycle spans.
    pub(super) periods: f32,
}

impl Wavetable {
    /// Builds a table from its frames.
    pub fn new(planner: &mut Planner, frames: &[Spectrum]) -> Self {
        let richest = frames.iter().map(|frame| frame.0.len()).max().unwrap_or(0);
        let mut levels = [Level::default(); LEVELS];
        // Levels that would hold the same harmonics share their points.
        let mut distinct: Vec<(Level, Vec<f32>)> = Vec::new();
        let mut frame_size = 0;
        for (index, level) in levels.iter_mut().enumerate() {
            let limit =
                MAX_HARMONICS as f64 * (index as f64 / -f64::from(LEVELS_PER_OCTAVE)).exp2();
            let harmonics = richest.min(limit as usize);
            if distinct.last().is_none_or(|(_, gains)| gains.len() != harmonics) {
                let length = cycle_length(harmonics, frames);
                let level = Level { offset: frame_size, length: length as f32 };
                distinct.push((level, droop_correction(harmonics, length)));
                frame_size += (length + GUARD) as u32;
            }
            *level = distinct[distinct.len() - 1].0;
        }

        let mut points = vec![0.0; frame_size as usize * frames.len() + WINDOW];
        for (frame, points) in frames.iter().zip(points.chunks_mut(frame_size as usize)) {
            for (level, gains) in &distinct {
                let cycle = frame.synthesise(planner, level.length as usize, gains);
                let wrapped = cycle.last().into_iter().chain(&cycle).chain(&cycle[..GUARD - 1]);
                let points = points[level.offset as usize..].iter_mut();
                points.zip(wrapped).for_each(|(point, value)| *point = *value);
            }
        }
        Self { points, levels, frame_size, frames: frames.len().max(1), periods: 1.0 }
    }

    /// Makes one cycle span several periods of the note, for partials below its pitch.
    pub fn spanning(self, periods: u8) -> Self {
        Self { periods: periods.into(), ..self }
    }

    /// The cycle that begins at each voice's offset.
    #[inline(always)]
    pub(super) fn spline(&self, offsets: &IntLanes) -> Option<Spline<'_>> {
        let mut cycles = [self.points.first_chunk()?; LANES];
        for (cycle, &offset) in cycles.iter_mut().zip(&offsets.0) {
            *cycle = self.points.get(offset as usize..)?.first_chunk()?;
        }
        Some(Spline(cycles))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Spline<'a>([&'a [f32; WINDOW]; LANES]);

impl Spline<'_> {
    /// The wave at a place in each voice's own cycle.
    #[inline(always)]
    pub fn read<S: Simd>(self, simd: S, place: &Place) -> f32x8<S> {
        let mut rows = [f32x4::splat(simd, 0.0); LANES];
        for ((row, cycle), &index) in rows.iter_mut().zip(self.0).zip(&place.index.0) {
            *row = f32x4::from_slice(simd, &cycle[usize::from(index as u16)..][..4]);
        }
        let ([a, b, c, d], t) = (transpose(simd, rows), place.between.load(simd));

        // Six times the B-spline; the points carry the missing sixth. It is taken in two halves
        // that do not wait for each other.
        let (outer, cubic) = (a + c, (b - c).mul_add(3.0, d - a));
        let line = (c - a).mul_add(t * 3.0, b.mul_add(4.0, outer));
        let curve = cubic.mul_add(t * (1.0 / 3.0), b.mul_add(-2.0, outer));
        curve.mul_add(t * 3.0 * t, line)
    }
}

/// Where each voice reads: a point of its cycle, and how far it is on to the next.
#[derive(Clone, Copy, Debug, Zeroable)]
pub(super) struct Place {
    index: IntLanes,
    between: Lanes,
}

impl Place {
    /// The place at `phase` in cycles of `length` points.
    #[inline(always)]
    pub fn new<S: Simd>(length: f32x8<S>, phase: u32x8<S>) -> Self {
        let points = math::fraction(phase) * length;
        let whole: i32x8<S> = points.to_int();
        Self {
            index: whole.cast_unsigned().into(),
            between: (points - whole.to_float::<f32x8<S>>()).into(),
        }
    }
}

/// The points that a cycle of `harmonics` needs: enough for a saw, and more where a frame is brighter.
fn cycle_length(harmonics: usize, frames: &[Spectrum]) -> usize {
    let shortest = if harmonics > 16 { 512 } else { 256 };
    let mut length = (6 * harmonics).next_power_of_two().clamp(shortest, LONGEST_CYCLE);
    while length < LONGEST_CYCLE && frames.iter().any(|it| has_images(it, harmonics, length)) {
        length *= 2;
    }
    length
}

/// The image of harmonic `h` in a cycle of `n` points is (h / (n - h))^4 of its size.
fn has_images(frame: &Spectrum, harmonics: usize, length: usize) -> bool {
    let allowed = IMAGE_FLOOR * SQRT_2 * frame.rms();
    (1..=harmonics).zip(&frame.0).any(|(h, harmonic)| {
        harmonic.norm_sqr() * (h as f32 / (length - h) as f32).powi(8) > allowed * allowed
    })
}

/// The gain for each harmonic that undoes the spline's sinc^4 response, over six.
fn droop_correction(harmonics: usize, length: usize) -> Vec<f32> {
    (1..=harmonics)
        .map(|harmonic| PI * harmonic as f32 / length as f32)
        .map(|x| (x / x.sin()).powi(4) / 6.0)
        .collect()
}
