//! Unison: where its copies lie in pitch and in the stereo field, and how they are mixed.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::copy::Pass;
use super::{Oscillator, Setup, Source, Workspace};
use crate::ramp::{PERIOD, Ramps, count_rows};
use crate::simd::{Lanes, Rows, in_pairs};
use crate::spline::{Place, Ruler, Spline};

/// The most copies that an oscillator plays.
pub const MAX_UNISON: usize = 16;

/// Room for a period of every copy, one after another, and for the mixer to read past the last.
pub(super) type Stack = [Lanes; MAX_UNISON * PERIOD + 2 * ABREAST];

/// The side that a copy leans to at full spread, from -1 (left) to 1.
///
/// Copies are evenly spaced in pitch, lowest first. Each flat one faces its sharp twin across the
/// field, and every other pair is turned round, so that neither side sounds sharp.
const fn side(copy: usize, copies: usize) -> f32 {
    if copies < 2 {
        return 0.0;
    }
    let place = 2.0 * copy as f32 / (copies - 1) as f32 - 1.0;
    let pair = if 2 * copy < copies { copy } else { copies - 1 - copy };
    if pair.is_multiple_of(2) { place } else { -place }
}

/// [`side`], by the number of copies and then the copy.
static LEANS: [[f32; MAX_UNISON]; MAX_UNISON + 1] = {
    let (mut leans, mut n) = ([[0.0; MAX_UNISON]; MAX_UNISON + 1], 0);
    while n < leans.len() * MAX_UNISON {
        let (copies, copy) = (n / MAX_UNISON, n % MAX_UNISON);
        if copy < copies {
            leans[copies][copy] = side(copy, copies);
        }
        n += 1;
    }
    leans
};

/// The mean square of [`side`] over the copies.
pub(super) fn side_power(copies: usize) -> f32 {
    if copies < 2 { 0.0 } else { (copies + 1) as f32 / (3 * (copies - 1)) as f32 }
}

/// How many vectors are summed at a time, since each sum waits on itself.
const ABREAST: usize = 4;

impl Oscillator {
    /// Plays the copies, and mixes them into one or two `channels`.
    #[inline(always)]
    pub(super) fn play<S: Simd, const CHANNELS: usize>(
        &mut self,
        simd: S,
        setup: &Setup,
        modulation: Option<&[Lanes]>,
        channels: [&mut [Lanes]; CHANNELS],
        workspace: &mut Workspace,
        left: usize,
    ) {
        if setup.copies > 1 || CHANNELS > 1 {
            return self.play_stack(simd, setup, modulation, channels, workspace, left);
        }
        let step = self.step.load(simd);
        if let Some((spline, ruler)) = self.plain_cycle(simd, setup, modulation) {
            self.copies[0].walk(simd, &ruler, &step, Place::within(channels[0]), left);
            spline.replace(simd, channels[0]);
        } else {
            let pass = Pass { setup, modulation, step, left, reading: &mut workspace.reading };
            self.play_copy(simd, 0, pass, channels[0]);
        }
    }

    /// The cycle that each voice reads, if there is just one and nothing is done to it.
    #[inline(always)]
    fn plain_cycle<'a, S: Simd>(
        &self,
        simd: S,
        setup: &Setup<'a>,
        modulation: Option<&[Lanes]>,
    ) -> Option<(Spline<'a>, Ruler<S>)> {
        let is_plain =
            modulation.is_none() && !setup.feedback && !setup.shaped && setup.warp.is_none();
        match setup.source {
            Source::Table(table) if is_plain => self.reader.only_cycle(simd, table),
            _ => None,
        }
    }

    #[simd]
    #[inline(never)]
    fn play_stack<S: Simd, const CHANNELS: usize>(
        &mut self,
        simd: S,
        setup: &Setup,
        modulation: Option<&[Lanes]>,
        mut channels: [&mut [Lanes]; CHANNELS],
        Workspace { reading, stack }: &mut Workspace,
        left: usize,
    ) {
        let (step, cycle) = (self.step.load(simd), self.plain_cycle(simd, setup, modulation));
        let (samples, copies) = (channels[0].len(), setup.copies.clamp(1, MAX_UNISON));
        let leans = &LEANS[copies][..copies];
        let longest = MAX_UNISON / copies * PERIOD;
        for start in (0..samples).step_by(longest) {
            let (length, left) = (longest.min(samples - start), left - start);
            let (run, mut step) = (&mut stack[..copies * length], step);
            let modulation = modulation.map(|all| &all[start..]);
            for (copy, rows) in run.chunks_exact_mut(length).enumerate() {
                if let Some((_, ruler)) = &cycle {
                    self.copies[copy].walk(simd, ruler, &step, Place::within(rows), left);
                } else {
                    let pass = Pass { setup, modulation, step, left, reading };
                    self.play_copy(simd, copy, pass, rows);
                }
                step = step.scaled(self.copy_ratio.last(simd));
            }
            // One long run of reads is a tenth quicker than many short ones.
            if let Some((spline, _)) = cycle {
                spline.replace(simd, run);
            }
            let channels = &mut channels.each_mut().map(|side| &mut side[start..][..length]);
            in_pairs!(simd, 0..length, self.mix(stack, leans, channels, left));
        }
    }

    /// Mixes a `stack` of copies, each as long as the `channels`, into these `samples` of them.
    #[inline(always)]
    fn mix<S: Simd, V: Rows<S>>(
        &self,
        simd: S,
        stack: &[Lanes],
        leans: &[f32],
        channels: &mut [&mut [Lanes]],
        left: usize,
        samples: Range<usize>,
    ) {
        let gain = Ramps::<V>::join(simd, |_| &self.copy_gain);
        let spread = Ramps::<V>::join(simd, |_| &self.spread);
        let (length, width) = (channels[0].len(), ABREAST * V::COUNT);
        for start in samples.clone().step_by(width) {
            let mut sums = [[V::splat(simd, 0.0); 2]; ABREAST];
            for (copy, &lean) in leans.iter().enumerate() {
                // Rows past the end are another copy's or stale, and their sums are dropped.
                let first = copy * length + start;
                let Some(rows) = stack.get(first..first + width) else { break };
                for ([mid, side], rows) in sums.iter_mut().zip(rows.chunks_exact(V::COUNT)) {
                    let sample = V::load(simd, rows);
                    (*mid, *side) = (*mid + sample, sample.mul_add(lean, *side));
                }
            }
            for (turn, [mid, side]) in sums.into_iter().enumerate() {
                let n = start + turn * V::COUNT;
                if n >= samples.end {
                    break;
                }
                let left = V::load(simd, &count_rows(left)[n..]);
                if let [first, second] = channels {
                    let lean = side * spread.at(left);
                    ((mid - lean) * gain.at(left)).store(&mut first[n..]);
                    ((mid + lean) * gain.at(left)).store(&mut second[n..]);
                } else {
                    (mid * gain.at(left)).store(&mut channels[0][n..]);
                }
            }
        }
    }
}
