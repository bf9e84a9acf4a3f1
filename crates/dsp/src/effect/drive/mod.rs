//! Distortion: anti-aliased [curves](shaper) at four times the sample rate, and an [amplifier](amp).
//!
//! The oversampling filters shift the phase, so the dry signal is mixed in between them. A copy
//! that is mixed in from outside the unit will comb-filter.

mod amp;
mod shaper;

use std::f32::consts::TAU;

use fearless_simd::{Level, dispatch, f32x8, f32x16, prelude::*};
use fearless_simd_macros::simd;

use self::amp::Amp;
use self::shaper::{Asymmetric, Curve, Fold, Hard, Soft, driven};
use super::Effect;
use super::parts::{Fade, Glide, Grid, padded, within};
use crate::filter::Oversampler;
use crate::ramp::PERIOD;
use crate::simd::{LANES, Lanes, Rows, paired};

/// The character of a [`Drive`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DriveKind {
    /// Gradual saturation, with odd harmonics.
    #[default]
    Soft,
    /// Clean up to full scale, and clipped there.
    Hard,
    /// Saturates sooner upwards, which adds even harmonics.
    Asymmetric,
    /// Folds peaks back along a sine.
    Fold,
    /// A guitar amplifier.
    Amp,
}

/// The controls of a [`Drive`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DriveSettings {
    /// Its character.
    pub kind: DriveKind,
    /// The gain into the curve, from 0 to 48. Nothing is taken off afterwards.
    pub amount_db: f32,
    /// For the amplifier: from 0 (dark) through 0.5 (flat) to 1 (bright).
    pub tone: f32,
    /// For the amplifier: whether it plays through its cabinet.
    pub cabinet: bool,
}

impl Default for DriveSettings {
    fn default() -> Self {
        Self { kind: DriveKind::Soft, amount_db: 12.0, tone: 0.5, cabinet: true }
    }
}

impl DriveSettings {
    fn gain(&self) -> f32 {
        10f32.powf(within(self.amount_db, 0.0, 48.0) / 20.0)
    }
}

/// Removes the offset that a lopsided curve leaves: a one-pole high-pass at 5 Hz.
#[derive(Clone, Copy, Debug)]
struct DcTrap {
    share: f32,
    offsets: [f32; 2],
}

impl DcTrap {
    fn new(sample_rate: f32) -> Self {
        Self { share: TAU * 5.0 / sample_rate, offsets: [0.0; 2] }
    }

    /// The oversampler's own tiny offset keeps this from decaying into denormals.
    #[inline(always)]
    fn process(&mut self, [left, right]: [&mut [f32]; 2], depth: impl Fn(usize) -> f32) {
        for (n, frame) in left.iter_mut().zip(right).enumerate() {
            for (sample, offset) in [frame.0, frame.1].into_iter().zip(&mut self.offsets) {
                *offset += (*sample - *offset) * self.share;
                *sample -= *offset * depth(n);
            }
        }
    }
}

/// A distortion unit.
#[derive(Clone, Debug)]
pub struct Drive {
    sample_rate: f32,
    level: Level,
    state: State,
    /// Kept because the filters are too slow to design on the audio thread.
    at_rest: State,
}

/// What lies beside the amplifier has died away this long after its last input.
const RINGING_SECONDS: f32 = 0.1;

#[derive(Clone, Copy, Debug)]
struct State {
    grid: Grid,
    amount_db: f32,
    gain: Glide,
    next_mix: f32,
    mix: Glide,
    /// By [`DriveKind`].
    kinds: [Fade; 5],
    oversampler: Oversampler,
    last: Lanes,
    offset: DcTrap,
    amp: Amp,
    /// How much longer anything but the amplifier may be heard.
    others_seconds: f32,
}

impl Drive {
    /// What a slowly moving `input` comes out as, before any filter.
    pub fn transfer(settings: &DriveSettings, input: f32) -> f32 {
        let curve = match settings.kind {
            DriveKind::Soft => Soft::at,
            DriveKind::Hard => Hard::at,
            DriveKind::Asymmetric => Asymmetric::at,
            DriveKind::Fold => Fold::at,
            DriveKind::Amp => Amp::transfer,
        };
        curve(input * settings.gain())
    }
}

impl State {
    #[simd]
    fn process<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let (frames, at) = (left.len(), self.grid.take(left.len()).start);
        let mut amplified = [padded(left), padded(right)];
        let fast = &mut [Lanes::default(); PERIOD][..frames];
        let input = &mut [Lanes::default(); PERIOD + 1][..=frames];
        self.oversampler.up(simd, left, right, fast);
        input[0] = self.last;
        let (gains, mixes) = (self.gain.row(at), self.mix.row(at));
        for ((dry, input), (gain, mix)) in
            fast.iter_mut().zip(&mut input[1..]).zip(gains.iter().zip(&mixes))
        {
            input.store(driven(dry.load(simd), *gain));
            dry.store(dry.load(simd).mul_add(-mix, dry.load(simd)));
        }
        self.last = input[frames];
        if self.others_seconds == 0.0 {
            return self.amp.process(simd, [left, right], &self.gain, at);
        }
        self.add::<S, Soft>(simd, DriveKind::Soft, input, fast, at);
        self.add::<S, Hard>(simd, DriveKind::Hard, input, fast, at);
        self.add::<S, Asymmetric>(simd, DriveKind::Asymmetric, input, fast, at);
        self.add::<S, Fold>(simd, DriveKind::Fold, input, fast, at);
        self.oversampler.down(simd, fast, left, right);

        let lopsided = &self.kinds[DriveKind::Asymmetric as usize];
        if !lopsided.is_off() {
            self.offset.process([left, right], |n| lopsided.weight.at(at + n));
        }
        let amp = &self.kinds[DriveKind::Amp as usize];
        if !amp.is_off() {
            let sides = amplified.each_mut().map(|row| &mut row[..frames]);
            self.amp.process(simd, sides, &self.gain, at);
            self.amp.align(simd, [left, right], &amp.weight, at);
            for (side, row) in [left, right].into_iter().zip(amplified) {
                for ((sample, wet), place) in side.iter_mut().zip(row).zip(at..) {
                    *sample += wet * amp.weight.at(place) * self.mix.at(place);
                }
            }
        }
    }

    /// Adds one curve's share to `sum`. `input` starts one step earlier.
    #[inline(always)]
    fn add<S: Simd, C: Curve>(
        &self,
        simd: S,
        kind: DriveKind,
        input: &[Lanes],
        sum: &mut [Lanes],
        at: usize,
    ) {
        let fade = &self.kinds[kind as usize];
        if !fade.is_off() {
            let mut shares = self.mix.row(at);
            fade.weight.scale(&mut shares, at);
            let (pairs, rest) = sum.split_at_mut(paired(simd, sum.len()));
            add_curve::<S, f32x16<S>, C>(simd, input, &shares, pairs);
            add_curve::<S, f32x8<S>, C>(simd, &input[pairs.len()..], &shares[pairs.len()..], rest);
        }
    }
}

/// Adds the curve of each row of four stereo frames by its share. `input` starts one row earlier.
#[inline(always)]
fn add_curve<S: Simd, V: Rows<S>, C: Curve>(
    simd: S,
    input: &[Lanes],
    shares: &[f32],
    sums: &mut [Lanes],
) {
    let samples: &[f32] = bytemuck::cast_slice(input);
    let steps =
        samples[LANES - 2..].chunks_exact(V::LEN).zip(samples[LANES..].chunks_exact(V::LEN));
    let turns = sums.chunks_exact_mut(V::COUNT).zip(shares.chunks_exact(V::COUNT));
    for ((sums, shares), (before, now)) in turns.zip(steps) {
        let wet = C::mean(V::from_slice(simd, before), V::from_slice(simd, now));
        let shares = V::join(
            #[inline(always)]
            |row| f32x8::splat(simd, shares[row]),
        );
        wet.mul_add(shares, V::load(simd, sums)).store(sums);
    }
}

impl Effect for Drive {
    type Settings = DriveSettings;

    const MIXES: bool = true;

    fn with_level(sample_rate: f32, level: Level) -> Self {
        let oversampler = Oversampler::default();
        let state = State {
            grid: Grid::default(),
            amount_db: 0.0,
            gain: Glide::default(),
            next_mix: 1.0,
            mix: Glide::default(),
            kinds: Default::default(),
            oversampler,
            last: Lanes::default(),
            offset: DcTrap::new(sample_rate),
            amp: Amp::new(sample_rate, oversampler),
            others_seconds: RINGING_SECONDS,
        };
        Self { sample_rate, level, state, at_rest: state }
    }

    fn reset(&mut self) {
        self.state = self.at_rest;
    }

    fn set_mix(&mut self, mix: f32) {
        self.state.next_mix = within(mix, 0.0, 1.0);
    }

    fn control(&mut self, settings: &DriveSettings) {
        let state = &mut self.state;
        let jump = state.grid.begin();
        let changed =
            std::mem::replace(&mut state.amount_db, settings.amount_db) != state.amount_db;
        state.gain.aim(if jump || changed { settings.gain() } else { state.gain.end() }, jump);
        state.mix.aim(state.next_mix, jump);
        if state.kinds[settings.kind as usize].is_off() {
            match settings.kind {
                DriveKind::Amp => state.amp = self.at_rest.amp,
                DriveKind::Asymmetric => state.offset = self.at_rest.offset,
                _ => {}
            }
        }
        for (kind, fade) in state.kinds.iter_mut().enumerate() {
            fade.follow(kind == settings.kind as usize, self.sample_rate, jump);
        }
        if !state.kinds[DriveKind::Amp as usize].is_off() {
            state.amp.control(settings, self.sample_rate);
        }
        let is_alone = state.mix.is(1.0) && state.kinds[DriveKind::Amp as usize].is_on();
        let left = state.others_seconds - PERIOD as f32 / self.sample_rate;
        state.others_seconds = if is_alone { left.max(0.0) } else { RINGING_SECONDS };
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        dispatch!(self.level, simd => self.state.process(simd, left, right));
    }

    fn memory_seconds(&self) -> f32 {
        0.05
    }

    /// The time that an offset takes to drain.
    fn tail_seconds(&self) -> f32 {
        0.45
    }
}
