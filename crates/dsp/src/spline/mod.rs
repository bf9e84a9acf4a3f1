//! Reads a wave from its cubic B-spline coefficients, at another place for each voice.
//!
//! That spline rejects images as the fourth power of frequency, far better than an interpolating
//! cubic of the same cost. Its one fault, a droop towards the top, is undone exactly beforehand.

mod place;

use std::f32::consts::PI;
use std::ops::Range;

use fearless_simd::{f32x4, f32x8, prelude::*};
use fearless_simd_macros::simd;

pub(crate) use self::place::{MIDDLE, Place, Ruler, SHORTEST_CYCLE};

use self::place::{FRACTION_BITS, POINT};
use crate::ramp::{Line, count_rows};
use crate::simd::{IntLanes, LANES, Lanes, Rows, in_pairs, is_avx512, is_sse, transpose_rows};

/// A read takes this many points after its first. The wave is that of the second.
pub(crate) const GUARD: usize = 3;

/// The points that a voice can see from its offset. A 16-bit index cannot leave them, so the sample
/// loop has no bounds to check. Every store of points ends in this many zeros.
pub(crate) const WINDOW: usize = (1 << 16) + GUARD;

/// Nothing is played above this. At 44.1 kHz it folds to 20.1 kHz, still out of hearing.
#[inline(always)]
pub(crate) fn ceiling_hz(sample_rate: f32) -> f32 {
    (sample_rate - 20_000.0).max(0.5 * sample_rate).min(24_000.0)
}

/// The gain that undoes the spline's sinc^4 response at `cycles` in `length` points, over six.
pub(crate) fn droop_correction(cycles: usize, length: usize) -> f32 {
    let x = PI * cycles as f32 / length as f32;
    if cycles == 0 { 1.0 / 6.0 } else { (x / x.sin()).powi(4) / 6.0 }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spline<'a>([&'a [f32; WINDOW]; LANES]);

impl<'a> Spline<'a> {
    /// The points from each voice's offset on.
    #[inline(always)]
    pub fn new(points: &'a [f32], offsets: &IntLanes) -> Option<Self> {
        let mut windows = [points.first_chunk()?; LANES];
        for (window, &offset) in windows.iter_mut().zip(&offsets.0) {
            *window = points.get(offset as usize..offset as usize + WINDOW)?.as_array()?;
        }
        Some(Self(windows))
    }

    /// One voice's points, in every lane.
    #[inline(always)]
    pub fn of_lane(&self, lane: usize) -> Self {
        Self([self.0[lane]; LANES])
    }

    /// The wave at each voice's own place.
    #[inline(always)]
    pub fn read<S: Simd>(self, simd: S, place: &Place) -> f32x8<S> {
        let places = std::slice::from_ref(place);
        Self::curve(simd, self.points(simd, places), places)
    }

    /// The four points around each voice's place, for the first of the `places`.
    #[inline(always)]
    fn points<S: Simd, V: Rows<S>>(self, simd: S, places: &[Place]) -> [V; 4] {
        transpose_rows(
            simd,
            #[inline(always)]
            |row, lane| {
                let first = (places[row].0.0[lane] >> FRACTION_BITS) as usize;
                f32x4::from_slice(simd, &self.0[lane][first..][..4])
            },
        )
    }

    /// The wave between the middle two of those.
    #[inline(always)]
    fn curve<S: Simd, V: Rows<S>>(simd: S, [a, b, c, d]: [V; 4], places: &[Place]) -> V {
        let words = V::load_bits(simd, bytemuck::cast_slice(places));
        let units = V::from_whole(words & ((1 << FRACTION_BITS) - 1));
        let x = units * POINT.recip();

        // Six times the B-spline, by Horner's rule. The points carry the missing sixth.
        let (outer, cubic) = (a + c, (d - a).mul_add(1.0 / 3.0, b - c));
        let slope = cubic.mul_add(x, b.mul_add(-2.0, outer)).mul_add(x, c - a);
        slope.mul_add(units * (3.0 / POINT), b.mul_add(4.0, outer))
    }
}

/// Runs of reads. Each needs nearly every register for the eight voices' points, and would lose some to
/// a function that it was inlined into.
impl Spline<'_> {
    /// Replaces the places [within](Place::within) `rows` by the wave at them.
    #[simd]
    #[inline(never)]
    pub fn replace<S: Simd>(&self, simd: S, rows: &mut [Lanes]) {
        in_pairs!(simd, 0..rows.len(), self.replace_by(rows));
    }

    /// Given the registers, the points of each read are fetched a turn early, so that its sums do not wait
    /// for them.
    #[inline(always)]
    fn replace_by<S: Simd, V: Rows<S>>(self, simd: S, rows: &mut [Lanes], samples: Range<usize>) {
        let mut turns = rows[samples].chunks_exact_mut(V::COUNT);
        if is_sse(simd) {
            for rows in turns {
                let places = Place::within(rows);
                Self::curve::<S, V>(simd, self.points(simd, places), places).store(rows);
            }
            return;
        }
        let Some(mut rows) = turns.next() else { return };
        let mut points: [V; 4] = self.points(simd, Place::within(rows));
        for next in turns {
            let earlier = std::mem::replace(&mut points, self.points(simd, Place::within(next)));
            Self::curve(simd, earlier, Place::within(rows)).store(rows);
            rows = next;
        }
        Self::curve(simd, points, Place::within(rows)).store(rows);
    }

    /// Adds the wave at `places` by a `weight`, starting with `left` samples of the period to go.
    #[simd]
    #[inline(never)]
    pub fn add<S: Simd>(
        &self,
        simd: S,
        places: &[Place],
        weight: &Line<S>,
        sums: &mut [Lanes],
        left: usize,
    ) {
        in_pairs!(simd, 0..sums.len(), self.add_by(places, weight, sums, left));
    }

    #[inline(always)]
    fn add_by<S: Simd, V: Rows<S>>(
        self,
        simd: S,
        places: &[Place],
        weight: &Line<S>,
        sums: &mut [Lanes],
        left: usize,
        samples: Range<usize>,
    ) {
        let (weight, places) = (weight.repeated::<V>(), &places[samples.clone()]);
        let counts = count_rows(left)[samples.clone()].chunks_exact(V::COUNT);
        let turns = sums[samples].chunks_exact_mut(V::COUNT).zip(counts);
        self.read_run(
            simd,
            places,
            turns,
            #[inline(always)]
            |(sums, left), samples: V| {
                samples.mul_add(weight.at(V::load(simd, left)), V::load(simd, sums)).store(sums);
            },
        );
    }

    /// Gives `take` each of the `turns`, with the wave at as many `places` as `V` has rows.
    #[inline(always)]
    pub fn read_run<S: Simd, V: Rows<S>, T>(
        self,
        simd: S,
        places: &[Place],
        turns: impl Iterator<Item = T>,
        mut take: impl FnMut(T, V),
    ) {
        let mut turns = places.chunks_exact(V::COUNT).zip(turns);
        // Only AVX-512 has the registers to fetch the points early, beside whatever takes them.
        if !is_avx512(simd) {
            for (places, turn) in turns {
                take(turn, Self::curve(simd, self.points(simd, places), places));
            }
            return;
        }
        let Some((mut places, mut turn)) = turns.next() else { return };
        let mut points = self.points(simd, places);
        for next in turns {
            let earlier = std::mem::replace(&mut points, self.points(simd, next.0));
            take(turn, Self::curve(simd, earlier, places));
            (places, turn) = next;
        }
        take(turn, Self::curve(simd, points, places));
    }
}
