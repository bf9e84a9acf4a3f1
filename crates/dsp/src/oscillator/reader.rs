//! Chooses which cycles of a wavetable each voice hears, and reads them.
//!
//! A steady note reads one level of one frame. A second frame is read only while a voice is between
//! frames, and a second level only for the moment after its pitch has crossed into another.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, i32x8, mask32x8, prelude::*, u32x8};
use fearless_simd_macros::simd;

use super::spectrum::MAX_HARMONICS;
use super::wavetable::{LEVELS, LEVELS_PER_OCTAVE, Wavetable};
use crate::blend::{Blend, Pair};
use crate::ramp::{Line, Ramp, Tick, count_rows};
use crate::simd::{IntLanes, LANES, Lanes, Rows, in_pairs, math};
use crate::spline::{Place, Ruler, Spline, ceiling_hz};

/// A level starts to give way this far below the ceiling, in levels: at 22 kHz.
const HANDOVER: f32 = 0.375;

/// A richer level returns only once it is this much further clear, so that vibrato does not keep
/// two levels in play. The top harmonic is then never under 16.8 kHz.
const HYSTERESIS: f32 = 0.15;

/// A crossfade this slow spreads the harmonics that come or go by only a few tens of hertz.
const LEVEL_FADE_SECONDS: f32 = 0.04;

/// The narrowest pulse, as a share of the cycle.
const NARROWEST_PULSE: f32 = 0.02;

/// Up to so many voices are quicker to read one by one than with the rest.
const FEW_LANES: u32 = 2;

/// One level of one frame, and how much of it is heard.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
struct Tap {
    offset: IntLanes,
    doublings: IntLanes,
    weight: Ramp,
}

impl Tap {
    /// Adds what one voice hears of it to `output`, with eight samples in the lanes in place of eight voices.
    #[simd]
    fn add_lane<S: Simd>(
        &self,
        simd: S,
        spline: &Spline,
        lane: usize,
        phases: &[IntLanes],
        output: &mut [Lanes],
        left: usize,
    ) {
        let lane = lane % LANES;
        let (spline, weight) = (spline.of_lane(lane), self.weight.load(simd).of_lane(lane));
        let ruler = Ruler::new(u32x8::splat(simd, self.doublings.0[lane]));
        let mut left =
            left as f32 - f32x8::load_array(simd, [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);
        let ((whole, rest), (sums, last_sums)) =
            (phases.as_chunks::<LANES>(), output.as_chunks_mut::<LANES>());
        for (phases, sums) in whole.iter().zip(sums) {
            add_eight(spline, &ruler, weight.at(left), lane, phases, sums);
            left -= LANES as f32;
        }
        if !rest.is_empty() {
            add_eight(spline, &ruler, weight.at(left), lane, rest, last_sums);
        }
    }
}

/// Adds the wave at up to eight `phases` of one `lane` to its `sums`.
#[inline(always)]
fn add_eight<S: Simd>(
    spline: Spline,
    ruler: &Ruler<S>,
    weights: f32x8<S>,
    lane: usize,
    phases: &[IntLanes],
    sums: &mut [Lanes],
) {
    let mut eight = [0; LANES];
    eight.iter_mut().zip(phases).for_each(|(phase, row)| *phase = row.0[lane]);
    let samples =
        spline.read(weights.simd, &ruler.place(u32x8::load_array(weights.simd, eight))) * weights;
    sums.iter_mut().zip(samples.to_array()).for_each(|(sum, sample)| sum.0[lane] += sample);
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Reader {
    level: Blend,
    frame: Blend,
    /// By level, then frame. A pulse takes its saw from the first, less the second read later.
    taps: [[Tap; 2]; 2],
    /// How much later, in cycles.
    delay: Ramp,
    /// The position, and the range of pitch over which nothing above changes while that stays. The
    /// range is empty while anything moves.
    position: Lanes,
    steady_hz: [Lanes; 2],
}

impl Reader {
    /// Chooses for the coming tick, in which the table's cycle repeats at up to `cycle_hz`.
    #[inline(always)]
    pub fn control<S: Simd>(
        &mut self,
        table: &Wavetable,
        pulse: bool,
        cycle_hz: f32x8<S>,
        position: f32x8<S>,
        tick: &Tick,
    ) {
        let simd = position.simd;
        let (zero, one) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 1.0));
        let position = if table.frames > 1 || pulse { position } else { zero };
        let mut is_still = position.simd_eq(self.position.load(simd));
        let [low, high] = &self.steady_hz;
        let is_within = cycle_hz.simd_gt(low.load(simd)) & cycle_hz.simd_lt(high.load(simd));
        if !tick.is_jump() && (is_still & is_within).all_true() {
            return;
        }
        self.position.store(position);

        let (frames, frame_weights) = if table.frames > 1 {
            let frame = position * (table.frames - 1) as f32;
            is_still &= frame.simd_eq(self.frame.place(simd));
            let pair = self.frame.control(frame, tick);
            (pair.places, Pair::weights(pair.shares))
        } else {
            ([zero; 2], [[one; 2], [if pulse { -one } else { zero }; 2]])
        };
        let width = if pulse { position.mul_add(NARROWEST_PULSE - 0.5, 0.5) } else { zero };
        self.delay.aim(width, tick);

        let levels = self.level.control(self.wanted_level(cycle_hz, tick), tick);
        is_still &= levels.places[0].simd_eq(levels.places[1]);
        self.mark_steady(is_still, levels.places[0], tick);
        let [start, end] = levels.shares;
        let level_weights = Pair::weights([math::smoothstep(start), math::smoothstep(end)]);
        for ((taps, level), [start, end]) in
            self.taps.iter_mut().zip(levels.places).zip(level_weights)
        {
            // The last level is silent.
            let gain = if table.is_sine {
                math::limit((LEVELS - 1) as f32 - level, 0.0, 1.0)
            } else {
                one
            };
            let (start, end) = (start * gain, end * gain);
            let (mut offset, mut doublings) = (IntLanes::default(), IntLanes::default());
            if (start + end).simd_gt(0.0).any_true() {
                let levels = level
                    .to_int::<i32x8<S>>()
                    .to_array()
                    .map(|n| table.levels[n as usize % LEVELS]);
                (offset.0, doublings.0) = (levels.map(|l| l.offset), levels.map(|l| l.doublings));
            }
            for ((tap, frame), weights) in taps.iter_mut().zip(frames).zip(frame_weights) {
                let frame = frame.to_int::<i32x8<S>>().cast_unsigned() * table.frame_size;
                (tap.offset, tap.doublings) = ((offset.load(simd) + frame).into(), doublings);
                tap.weight.span(start * weights[0], end * weights[1], tick);
            }
        }
    }

    /// Notes the pitches for which [`Self::wanted_level`] is surely the whole `level` that it is now.
    #[inline(always)]
    fn mark_steady<S: Simd>(&mut self, is_still: mask32x8<S>, level: f32x8<S>, tick: &Tick) {
        self.steady_hz = Default::default();
        if is_still.all_true() {
            const MARGIN: f32 = 0.002;
            let highest_hz = math::exp2((level - (HANDOVER + MARGIN)) * LEVELS_PER_OCTAVE.recip())
                * (ceiling_hz(tick.sample_rate) / MAX_HARMONICS as f32);
            let range = ((2.0 * MARGIN - 1.0 - HYSTERESIS) / LEVELS_PER_OCTAVE).exp2();
            self.steady_hz = [(highest_hz * range * level.min(1.0)).into(), highest_hz.into()];
        }
    }

    #[inline(always)]
    fn wanted_level<S: Simd>(&self, cycle_hz: f32x8<S>, tick: &Tick) -> f32x8<S> {
        let ceiling_hz = ceiling_hz(tick.sample_rate);
        // Every level from this one on fits under the ceiling.
        let fits = math::log2(cycle_hz * (MAX_HARMONICS as f32 / ceiling_hz)) * LEVELS_PER_OCTAVE;
        let fits = fits.max(-1.0);
        let poorest = (fits + (HANDOVER + HYSTERESIS)).ceil();
        let richest = (fits + HANDOVER).ceil();

        let wanted = if tick.is_jump() {
            richest
        } else {
            let now = self.level.place(cycle_hz.simd);
            let goal = now.round_ties_even().max(richest).min(poorest);
            let reach = tick.seconds / LEVEL_FADE_SECONDS;
            let faded = goal.max(now - reach).min(now + reach);
            // A fast bend cannot wait for the fade, so the pitch itself drives it.
            let forced = fits.ceil() + ((fits - fits.ceil()) * HANDOVER.recip() + 1.0).max(0.0);
            faded.max(forced).min(forced + 2.0)
        };
        math::limit(wanted, 0.0, (LEVELS - 1) as f32)
    }

    /// The gain of a table that [is a sine](Wavetable::is_sine).
    #[inline(always)]
    pub fn sine_gain<S: Simd>(&self, simd: S) -> Line<S> {
        self.taps[0][0].weight.load(simd).plus(&self.taps[1][0].weight.load(simd))
    }

    /// The cycle that each voice reads, if none is between two.
    #[inline(always)]
    pub fn only_cycle<'a, S: Simd>(
        &self,
        simd: S,
        table: &'a Wavetable,
    ) -> Option<(Spline<'a>, Ruler<S>)> {
        let [[first, second], [third, fourth]] = &self.taps;
        let is_only = Ramp::are_zero(simd, [&second.weight, &third.weight, &fourth.weight]);
        if !is_only || table.is_sine {
            return None;
        }
        Some((table.spline(&first.offset)?, Ruler::new(first.doublings.load(simd))))
    }

    /// Fills `output` with the wave at `phases`, starting with `left` samples of the period to go.
    ///
    /// Finding the places and reading them are separate loops. Together they are one long chain of
    /// waits, which takes twice the time.
    #[simd]
    pub fn process<S: Simd>(
        &self,
        simd: S,
        table: &Wavetable,
        phases: &[IntLanes],
        places: &mut [Place],
        output: &mut [Lanes],
        left: usize,
    ) {
        if table.is_sine {
            return in_pairs!(simd, 0..output.len(), self.sine(phases, output, left));
        }
        if let Some((spline, ruler)) = self.only_cycle(simd, table) {
            ruler.locate(phases, Place::within(output));
            return spline.replace(simd, output);
        }

        output.fill(Lanes::default());
        let delay = self.delay.load(simd);
        for frames in &self.taps {
            // The frames of a level have their points in the same places.
            let mut is_located = false;
            for (frame, tap) in frames.iter().enumerate() {
                let weight = tap.weight.load(simd);
                let lanes = weight.live_lanes();
                if lanes == 0 {
                    continue;
                }
                let Some(spline) = table.spline(&tap.offset) else { continue };
                let ruler = Ruler::new(tap.doublings.load(simd));
                if frame == 1 && !delay.is_zero() {
                    ruler.locate_late(phases, &delay, places, left);
                } else if lanes.count_ones() <= FEW_LANES {
                    // Often just a voice or two are crossing to another level.
                    for lane in (0..LANES).filter(|lane| lanes >> lane & 1 != 0) {
                        tap.add_lane(simd, &spline, lane, phases, output, left);
                    }
                    continue;
                } else if !std::mem::replace(&mut is_located, true) {
                    ruler.locate(phases, places);
                }
                spline.add(simd, places, &weight, output, left);
            }
        }
    }

    /// Works out these `samples` of a sine.
    #[inline(always)]
    fn sine<S: Simd, V: Rows<S>>(
        &self,
        simd: S,
        phases: &[IntLanes],
        output: &mut [Lanes],
        left: usize,
        samples: Range<usize>,
    ) {
        let gain = self.sine_gain(simd).repeated::<V>();
        let phases = phases[samples.clone()].chunks_exact(V::COUNT);
        let counts = count_rows(left)[samples.clone()].chunks_exact(V::COUNT);
        for ((output, phases), left) in
            output[samples].chunks_exact_mut(V::COUNT).zip(phases).zip(counts)
        {
            let sine = math::centred_sine(math::centred::<S, V>(V::load_bits(simd, phases)));
            (sine * gain.at(V::load(simd, left))).store(output);
        }
    }

    /// One sample of the wave, with `left` samples of the period to come.
    #[inline(always)]
    pub fn sample<S: Simd>(&self, table: &Wavetable, phase: u32x8<S>, left: f32x8<S>) -> f32x8<S> {
        let (simd, mut sum) = (phase.simd, f32x8::splat(phase.simd, 0.0));
        let phases = [phase, phase - math::phase(self.delay.load(simd).at(left))];
        for (n, tap) in self.taps.as_flattened().iter().enumerate() {
            let weight = tap.weight.load(simd);
            if !weight.is_zero()
                && let Some(spline) = table.spline(&tap.offset)
            {
                let place = Ruler::new(tap.doublings.load(simd)).place(phases[n % 2]);
                sum = spline.read(simd, &place).mul_add(weight.at(left), sum);
            }
        }
        sum
    }
}
