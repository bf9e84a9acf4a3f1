//! Reads a run of samples through a warp.

use std::ops::Range;

use bytemuck::Zeroable;
use fearless_simd::{prelude::*, u8x64};
use fearless_simd_macros::simd;

use super::warp::Warper;
use super::{Oscillator, Warp, Wavetable};
use crate::ramp::{BLOCK, Block, count_rows};
use crate::simd::{IntLanes, LANES, Lanes, Rows, in_pairs};
use crate::spline::Place;

/// What a copy notes down on the way from its phases to its wave.
#[derive(Clone, Copy, Debug, Zeroable)]
#[repr(C)]
pub(super) struct Reading {
    pub phases: [IntLanes; BLOCK],
    pub places: [Place; BLOCK],
    /// For a warp: the phases that it leads to, the wave at a second place, the weights of both, and
    /// a bit for each lane that hears that second.
    warped: [IntLanes; BLOCK],
    other: Block,
    weights: [Block; 2],
    blends: [u8; BLOCK],
}

impl Oscillator {
    /// Fills `output` from the phases in `reading`, starting with `left` samples of the period to go.
    #[simd]
    pub(super) fn read_warped<S: Simd>(
        &self,
        simd: S,
        warp: Warp,
        table: &Wavetable,
        reading: &mut Reading,
        output: &mut [Lanes],
        left: usize,
    ) {
        // A copy can live in registers.
        let (warper, samples) = (self.warper, output.len().min(BLOCK));
        // Each warp gets a loop of its own.
        match warp {
            Warp::Sync => in_pairs!(simd, 0..samples, warper.first(Warp::Sync, reading, left)),
            Warp::Bend => {
                // Together, its two passes would be one long chain of waits.
                for _ in 0..2 {
                    in_pairs!(simd, 0..samples, warper.bend_all(&mut reading.phases, left));
                }
                let Reading { phases, places, .. } = reading;
                return self.reader.process(simd, table, &phases[..samples], places, output, left);
            }
            Warp::Mirror => in_pairs!(simd, 0..samples, warper.first(Warp::Mirror, reading, left)),
            Warp::Width => in_pairs!(simd, 0..samples, warper.first(Warp::Width, reading, left)),
            Warp::Formant => {
                in_pairs!(simd, 0..samples, warper.first(Warp::Formant, reading, left))
            }
            Warp::Stretch => {
                in_pairs!(simd, 0..samples, warper.first(Warp::Stretch, reading, left))
            }
        }
        self.reader.process(
            simd,
            table,
            &reading.warped[..samples],
            &mut reading.places,
            output,
            left,
        );

        // Most warps read a second place only for the few samples around an edge.
        let mut blended = reading.blended(simd, samples);
        while blended != 0 {
            let start = blended.trailing_zeros() as usize;
            let end = start + (blended >> start).trailing_ones() as usize;
            blended &= u128::MAX.unbounded_shl(end as u32);
            match warp {
                Warp::Formant => {
                    in_pairs!(simd, start..end, warper.second(Warp::Formant, reading, left))
                }
                _ => in_pairs!(simd, start..end, warper.second(warp, reading, left)),
            }
            let Reading { places, warped, other, .. } = reading;
            let (warped, other) = (&warped[start..end], &mut other[start..end]);
            self.reader.process(simd, table, warped, places, other, left - start);
            in_pairs!(simd, start..end, reading.blend(output));
        }
    }
}

impl Warper {
    /// Takes these `samples` of the `phases` through one pass of a bend.
    #[inline(always)]
    fn bend_all<S: Simd, V: Rows<S>>(
        &self,
        simd: S,
        phases: &mut [IntLanes],
        left: usize,
        samples: Range<usize>,
    ) {
        let counts = count_rows(left)[samples.clone()].chunks_exact(V::COUNT);
        for (phases, left) in phases[samples].chunks_exact_mut(V::COUNT).zip(counts) {
            V::store_bits(self.bend(V::load_bits(simd, phases), V::load(simd, left)), phases);
        }
    }

    /// Notes the first place that each of these `samples` reads, and whether there is a second.
    #[inline(always)]
    fn first<S: Simd, V: Rows<S>>(
        &self,
        simd: S,
        warp: Warp,
        reading: &mut Reading,
        left: usize,
        samples: Range<usize>,
    ) {
        let phases = reading.phases[samples.clone()].chunks_exact(V::COUNT);
        let warped = reading.warped[samples.clone()].chunks_exact_mut(V::COUNT);
        let blends = reading.blends[samples.clone()].chunks_exact_mut(V::COUNT);
        let counts = count_rows(left)[samples].chunks_exact(V::COUNT);
        for (((phases, warped), blends), left) in phases.zip(warped).zip(blends).zip(counts) {
            let phases = V::load_bits(simd, phases);
            V::store_bits(self.places(warp, phases, V::load(simd, left)).0[0], warped);
            let lanes = self.blends::<S, V>(warp, phases);
            for (row, blends) in blends.iter_mut().enumerate() {
                *blends = (lanes >> (row * LANES)) as u8;
            }
        }
    }

    /// Notes the second, and the weights of both.
    #[inline(always)]
    fn second<S: Simd, V: Rows<S>>(
        &self,
        simd: S,
        warp: Warp,
        reading: &mut Reading,
        left: usize,
        samples: Range<usize>,
    ) {
        for n in samples.step_by(V::COUNT) {
            let (phases, left) =
                (V::load_bits(simd, &reading.phases[n..]), V::load(simd, &count_rows(left)[n..]));
            let ([_, second], weights) = self.places(warp, phases, left);
            V::store_bits(second, &mut reading.warped[n..]);
            weights[0].store(&mut reading.weights[0][n..]);
            weights[1].store(&mut reading.weights[1][n..]);
        }
    }
}

impl Reading {
    /// A bit for each of the first `samples` in which any lane hears a second place.
    #[inline(always)]
    fn blended<S: Simd>(&self, simd: S, samples: usize) -> u128 {
        let [early, late]: &[[u8; 64]; 2] = bytemuck::cast_ref(&self.blends);
        let early = u8x64::load_array_ref(simd, early).simd_eq(0).to_bitmask();
        let late = u8x64::load_array_ref(simd, late).simd_eq(0).to_bitmask();
        !(u128::from(early) | u128::from(late) << 64 | u128::MAX.unbounded_shl(samples as u32))
    }

    /// Mixes the wave at the second place into these `samples` of the `output`.
    #[inline(always)]
    fn blend<S: Simd, V: Rows<S>>(&self, simd: S, output: &mut [Lanes], samples: Range<usize>) {
        let rows = |block| Block::as_slice(block)[samples.clone()].chunks_exact(V::COUNT);
        let weights = rows(&self.weights[0]).zip(rows(&self.weights[1]));
        let outputs = output[samples.clone()].chunks_exact_mut(V::COUNT);
        for ((output, other), (first, second)) in outputs.zip(rows(&self.other)).zip(weights) {
            let other = V::load(simd, other) * V::load(simd, second);
            V::load(simd, output).mul_add(V::load(simd, first), other).store(output);
        }
    }
}
