//! Chooses which cycles of a wavetable each voice hears, and reads them.
//!
//! A steady note reads one level of one frame. A second frame is read only while a voice is between
//! frames, and a second level only for the moment after its pitch has crossed into another.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, i32x8, prelude::*, u32x8};

use super::blend::Blend;
use super::wavetable::{LEVELS, LEVELS_PER_OCTAVE, MAX_HARMONICS, Wavetable};
use crate::ramp::{Line, Ramp, Tick};
use crate::simd::{IntLanes, LANES, Lanes, math};

/// No harmonic is played above this. At 44.1 kHz it folds to 20.1 kHz, still out of hearing.
const CEILING_HZ: f32 = 24_000.0;

/// A level starts to give way this far below the ceiling, in levels: at 22 kHz.
const HANDOVER: f32 = 0.375;

/// A richer level returns only once it is this much further clear, so that vibrato does not keep
/// two levels in play. The top harmonic is then never under 16.8 kHz.
const HYSTERESIS: f32 = 0.15;

/// A crossfade this slow spreads the harmonics that come or go by only a few tens of hertz.
const LEVEL_FADE_SECONDS: f32 = 0.04;

/// The narrowest pulse, as a share of the cycle.
const NARROWEST_PULSE: f32 = 0.02;

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Reader {
    level: Blend,
    level_offsets: [IntLanes; 2],
    level_lengths: [Lanes; 2],
    level_share: Ramp,
    frame: Blend,
    frame_offsets: [IntLanes; 2],
    frame_share: Ramp,
    pulse_width: Ramp,
}

impl Reader {
    /// Chooses for the coming tick, in which the table's cycle repeats at up to `cycle_hz`.
    #[inline(always)]
    pub fn control<S: Simd>(
        &mut self,
        table: &Wavetable,
        cycle_hz: f32x8<S>,
        position: f32x8<S>,
        tick: &Tick,
    ) {
        let levels = self.level.control(self.wanted_level(cycle_hz, tick), tick);
        let [start, end] = levels.shares;
        self.level_share.span(math::smoothstep(start), math::smoothstep(end), tick);
        for (side, levels) in [levels.low, levels.high].into_iter().enumerate() {
            let levels = levels.to_int::<i32x8<S>>().to_array();
            for (lane, level) in levels.into_iter().enumerate() {
                let level = table.levels[level as usize % LEVELS];
                self.level_offsets[side].0[lane % LANES] = level.offset;
                self.level_lengths[side].0[lane % LANES] = level.length as f32;
            }
        }

        let frames = self.frame.control(position * (table.frames - 1) as f32, tick);
        self.frame_share.span(frames.shares[0], frames.shares[1], tick);
        for (offset, frames) in self.frame_offsets.iter_mut().zip([frames.low, frames.high]) {
            offset.store(frames.to_int::<i32x8<S>>().cast_unsigned() * table.frame_size);
        }
        self.pulse_width.aim(position.mul_add(NARROWEST_PULSE - 0.5, 0.5), tick);
    }

    #[inline(always)]
    fn wanted_level<S: Simd>(&self, cycle_hz: f32x8<S>, tick: &Tick) -> f32x8<S> {
        let rate = tick.sample_rate;
        let ceiling_hz = CEILING_HZ.min((rate - 20_000.0).max(0.5 * rate));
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

    /// The choice in registers. A `pulse` is the table less itself a pulse width later.
    #[inline(always)]
    pub fn load<'a, S: Simd>(&self, simd: S, table: &'a Wavetable, pulse: bool) -> Taps<'a, S> {
        let (level_share, frame_share) = (self.level_share.load(simd), self.frame_share.load(simd));
        Taps {
            table,
            level_offsets: [self.level_offsets[0].load(simd), self.level_offsets[1].load(simd)],
            level_lengths: [self.level_lengths[0].load(simd), self.level_lengths[1].load(simd)],
            frame_offsets: [self.frame_offsets[0].load(simd), self.frame_offsets[1].load(simd)],
            level_share: (!level_share.is_zero()).then_some(level_share),
            frame_share: (!frame_share.is_zero()).then_some(frame_share),
            pulse_width: pulse.then_some(self.pulse_width.load(simd)),
        }
    }
}

/// A [`Reader`] in registers.
pub(super) struct Taps<'a, S: Simd> {
    table: &'a Wavetable,
    level_offsets: [u32x8<S>; 2],
    level_lengths: [f32x8<S>; 2],
    frame_offsets: [u32x8<S>; 2],
    level_share: Option<Line<S>>,
    frame_share: Option<Line<S>>,
    pulse_width: Option<Line<S>>,
}

impl<S: Simd> Taps<'_, S> {
    /// Whether [`Self::first`] is the whole wave.
    #[inline(always)]
    pub fn is_single(&self) -> bool {
        self.level_share.is_none() && self.frame_share.is_none() && self.pulse_width.is_none()
    }

    /// The first level of the first frame.
    #[inline(always)]
    pub fn first(&self, phase: u32x8<S>) -> f32x8<S> {
        self.tap(0, 0, phase)
    }

    /// The whole wave, with `left` samples of the period to come.
    #[inline(always)]
    pub fn all(&self, phase: u32x8<S>, left: f32x8<S>) -> f32x8<S> {
        let richer = self.level(0, phase, left);
        match self.level_share {
            Some(share) => math::lerp(richer, self.level(1, phase, left), share.at(left)),
            None => richer,
        }
    }

    #[inline(always)]
    fn level(&self, level: usize, phase: u32x8<S>, left: f32x8<S>) -> f32x8<S> {
        let first = self.tap(level, 0, phase);
        match (self.pulse_width, self.frame_share) {
            (Some(width), _) => first - self.tap(level, 0, phase - math::phase(width.at(left))),
            (_, Some(share)) => math::lerp(first, self.tap(level, 1, phase), share.at(left)),
            _ => first,
        }
    }

    #[inline(always)]
    fn tap(&self, level: usize, frame: usize, phase: u32x8<S>) -> f32x8<S> {
        let offset = self.level_offsets[level] + self.frame_offsets[frame];
        self.table.read(offset, self.level_lengths[level], phase)
    }
}
