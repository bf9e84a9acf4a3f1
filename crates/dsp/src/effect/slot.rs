//! What every unit of the rack has around it: bypass, polarity, gains, mix, channels and sleep.
//!
//! In order: polarity, the choice of channels, input gain, the unit beside its dry signal, mix,
//! output gain. A change of channels goes by way of bypass, so it ends the unit's tail.

use fearless_simd::{Level, dispatch, prelude::*};

use super::parts::{Fade, Glide, Grid, Row, clean, clean_lanes, copy, padded, within};
use super::{Channels, Effect};
use crate::ramp::PERIOD;

/// Input below this (-160 dBFS) is silence, even to a drive at full gain.
const SILENT: f32 = 1e-8;

/// A tail below this (-120 dBFS) has ended.
const ENDED: f32 = 1e-6;

/// The controls of a [`Slot`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SlotSettings {
    /// Off by default.
    pub on: bool,
    /// Whether left and right are inverted, whichever channels are treated.
    pub invert: [bool; 2],
    /// Linear, from 0 to 4. It feeds the unit and the dry signal alike.
    pub input_gain: f32,
    /// Linear, from 0 to 4.
    pub output_gain: f32,
    /// From 0 (dry) to 1 (wet only), as a linear crossfade.
    pub mix: f32,
    /// What is treated.
    pub channels: Channels,
}

impl Default for SlotSettings {
    fn default() -> Self {
        let (invert, channels) = Default::default();
        Self { on: false, invert, input_gain: 1.0, output_gain: 1.0, mix: 1.0, channels }
    }
}

/// A unit in the rack. It is driven like an [`Effect`], and takes any samples at all.
#[derive(Clone, Debug)]
pub struct Slot<E: Effect> {
    effect: E,
    /// Kept for a unit that wakes in the middle of a period.
    settings: E::Settings,
    sample_rate: f32,
    level: Level,
    state: State,
}

#[derive(Clone, Copy, Debug, Default)]
struct State {
    grid: Grid,
    on: Fade,
    /// Opens the unit's input, since a delay would repeat a sudden start as a click.
    feed: Fade,
    inverted: [Fade; 2],
    input_gain: Glide,
    output_gain: Glide,
    mix: Glide,
    channels: Channels,
    /// A unit that is not awake has been reset.
    awake: bool,
    /// The settings, once every fade and glide has arrived at them.
    settled: Option<SlotSettings>,
    heard: bool,
    quiet_periods: u32,
}

impl State {
    fn follow(&mut self, slot: &SlotSettings, sample_rate: f32, jump: bool) {
        let was_bypassed = self.on.is_off();
        if was_bypassed {
            (self.channels, self.feed) = (slot.channels, Fade::default());
        }
        self.on.follow(slot.on && slot.channels == self.channels, sample_rate, jump);
        // A quarter of the rate makes it four times as quick, so the fade-in hardly dips.
        self.feed.follow(true, 0.25 * sample_rate, jump);
        for (fade, invert) in self.inverted.iter_mut().zip(slot.invert) {
            fade.follow(invert, sample_rate, was_bypassed);
        }
        self.input_gain.aim(clean(within(slot.input_gain, 0.0, 4.0)), was_bypassed);
        self.output_gain.aim(clean(within(slot.output_gain, 0.0, 4.0)), was_bypassed);
        self.mix.aim(clean(within(slot.mix, 0.0, 1.0)), was_bypassed);
        let [left, right] = self.inverted.map(|fade| fade.weight);
        let glides = [left, right, self.input_gain, self.output_gain, self.mix];
        let arrived = self.on.is_on() && self.feed.is_on() && glides.iter().all(Glide::is_still);
        self.settled = arrived.then_some(*slot);
    }
}

impl<E: Effect> Slot<E> {
    /// A slot that is off. Nothing else allocates.
    pub fn new(sample_rate: f32) -> Self {
        Self::with_level(sample_rate, Level::new())
    }

    /// The same for a given SIMD level.
    pub fn with_level(sample_rate: f32, level: Level) -> Self {
        let (effect, (settings, state)) = (E::with_level(sample_rate, level), Default::default());
        Self { effect, settings, sample_rate, level, state }
    }

    /// Makes it equal to a new one.
    pub fn reset(&mut self) {
        self.sleep();
        self.state = State::default();
    }

    /// The unit, for its meters.
    pub fn effect(&self) -> &E {
        &self.effect
    }

    /// The unit, to give it what is no setting.
    pub fn effect_mut(&mut self) -> &mut E {
        &mut self.effect
    }

    /// Whether it can make a sound from silence, or would forget something if it were skipped.
    pub fn is_awake(&self) -> bool {
        self.state.awake
    }

    /// Whether it is off and has faded out, so that it leaves this period's samples alone.
    pub fn is_bypassed(&self) -> bool {
        self.state.on.is_off()
    }

    /// About how long it would go on sounding if the input stopped now. It may be infinite.
    pub fn tail_seconds(&self) -> f32 {
        if self.is_awake() { self.effect.tail_seconds() } else { 0.0 }
    }

    fn sleep(&mut self) {
        if std::mem::take(&mut self.state.awake) {
            self.effect.reset();
        }
    }

    /// Takes the settings for the coming period. The first call jumps to them.
    pub fn control(&mut self, slot: &SlotSettings, settings: &E::Settings) {
        self.settings = *settings;
        self.control_slot(slot);
    }

    /// The same where the unit's own settings are as they were.
    pub fn control_slot(&mut self, slot: &SlotSettings) {
        let (state, sample_rate) = (&mut self.state, self.sample_rate);
        let jump = state.grid.begin();
        if state.on.is_off() && !slot.on {
            return;
        }
        if state.settled != Some(*slot) {
            state.follow(slot, sample_rate, jump);
        }
        let heard = std::mem::take(&mut state.heard);
        state.quiet_periods = if heard { 0 } else { state.quiet_periods.saturating_add(1) };
        let quiet_seconds = state.quiet_periods as f32 * PERIOD as f32 / sample_rate;
        if state.on.is_off() || !heard && quiet_seconds > self.effect.memory_seconds() {
            self.sleep();
        }
        if self.state.awake {
            self.control_effect();
        }
    }

    fn control_effect(&mut self) {
        self.effect.set_mix(self.state.mix.end());
        self.effect.control(&self.settings);
    }

    /// Stands in for processing `frames` of silence, while it is not [awake](Self::is_awake).
    pub fn skip(&mut self, frames: usize) {
        debug_assert!(!self.is_awake(), "its tail would be lost");
        self.state.grid.take(frames);
    }

    /// Treats up to the rest of the period in place.
    #[inline]
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.process_keyed(left, right, None);
    }

    /// The same with a side chain of the same length, if there is one.
    pub fn process_keyed(&mut self, left: &mut [f32], right: &mut [f32], key: Option<[&[f32]; 2]>) {
        if self.is_bypassed() {
            return;
        }
        let plain = |it: SlotSettings| it.channels == Channels::Stereo && it.invert == [false; 2];
        let usual = self.state.awake && key.is_none() && self.state.settled.is_some_and(plain);
        match (<&mut Row>::try_from(&mut *left), <&mut Row>::try_from(&mut *right)) {
            (Ok(left), Ok(right)) if usual => {
                dispatch!(self.level, simd => self.treat_in_place(simd, left, right));
            }
            _ => dispatch!(self.level, _ => self.treat([left, right], key)),
        }
    }

    /// What [`Self::treat`] comes to for a whole stereo period in which nothing moves.
    #[inline(always)]
    fn treat_in_place<S: Simd>(&mut self, simd: S, left: &mut Row, right: &mut Row) {
        let state = &mut self.state;
        let (input_gain, output_gain) = (state.input_gain.end(), state.output_gain.end());
        let mix = if E::MIXES { 1.0 } else { state.mix.end() };
        let (mut fed, mut rung) = (S::f32s::splat(simd, 0.0), S::f32s::splat(simd, 0.0));
        let (mut dry, width) = ([[0.0; PERIOD]; 2], S::f32s::LEN);
        for (dry, side) in dry.iter_mut().zip([&mut *left, &mut *right]) {
            for (dry, chunk) in dry.chunks_exact_mut(width).zip(side.chunks_exact_mut(width)) {
                let input = clean_lanes::<S>(S::f32s::from_slice(simd, chunk)) * input_gain;
                fed = fed.max(input.abs());
                input.store_slice(dry);
                input.store_slice(chunk);
            }
        }
        self.effect.process(left, right);
        for (dry, side) in dry.iter().zip([left, right]) {
            for (dry, chunk) in dry.chunks_exact(width).zip(side.chunks_exact_mut(width)) {
                let (dry, wet) = (S::f32s::from_slice(simd, dry), S::f32s::from_slice(simd, chunk));
                rung = rung.max(wet.abs());
                ((dry * (1.0 - mix) + wet * mix) * output_gain).store_slice(chunk);
            }
        }
        state.heard = (fed.simd_gt(SILENT) | rung.simd_gt(ENDED)).any_true();
    }

    // Every step works on whole rows, padded with silence, so that it compiles to a few vectors.
    #[inline(always)]
    fn treat(&mut self, sides: [&mut [f32]; 2], key: Option<[&[f32]; 2]>) {
        let frames = sides[0].len();
        let place = self.state.grid.take(frames).start;
        let input = [cleaned(sides[0]), cleaned(sides[1])];
        if !self.state.awake && key.is_none() && !exceeds(&input, 0.0) {
            for side in sides {
                copy(&input[0][..frames], side);
            }
            return;
        }
        let key = key.map(|[left, right]| [cleaned(left), cleaned(right)]);
        let mut whole = input;
        for (row, inverted) in whole.iter_mut().zip(&self.state.inverted) {
            if !inverted.is_off() {
                let sign = |n| 1.0 - 2.0 * inverted.weight.at(place + n);
                *row = std::array::from_fn(|n| row[n] * sign(n));
            }
        }
        let mut dry = self.state.channels.select(&whole);
        let mut wet = dry;
        for (dry, wet) in dry.iter_mut().zip(&mut wet) {
            self.state.input_gain.scale(dry, place);
            *wet = *dry;
            self.state.feed.weight.scale(wet, place);
        }

        self.run(&mut wet, key, place, frames);

        let state = &self.state;
        for (wet, dry) in wet.iter_mut().zip(&dry) {
            if !E::MIXES {
                state.mix.blend(dry, wet, place);
            }
            state.output_gain.scale(wet, place);
        }
        state.channels.replace(&mut whole, &wet);
        for ((side, row), input) in sides.into_iter().zip(&mut whole).zip(&input) {
            if !state.on.is_on() {
                let faded =
                    |n: usize| input[n] + (row[n] - input[n]) * state.on.weight.at(place + n);
                *row = std::array::from_fn(faded);
            }
            copy(&row[..frames], side);
        }
    }

    /// Runs the unit if it is awake, or from the first frame that wakes it.
    #[inline(always)]
    fn run(&mut self, rows: &mut [Row; 2], key: Option<[Row; 2]>, place: usize, frames: usize) {
        let fed = exceeds(rows, SILENT) || key.as_ref().is_some_and(|key| exceeds(key, SILENT));
        let mut start = 0;
        if !self.state.awake {
            if !fed {
                *rows = [[0.0; PERIOD]; 2];
                return;
            }
            let all = || rows.iter().chain(key.iter().flatten());
            start = (0..frames).position(|n| all().any(|row| row[n].abs() > SILENT)).unwrap_or(0);
            rows.iter_mut().for_each(|row| row[..start].fill(0.0));
            self.state.awake = true;
            self.control_effect();
            let [left, right] = &mut [[0.0; PERIOD]; 2];
            if place + start > 0 {
                self.effect.process(&mut left[..place + start], &mut right[..place + start]);
            }
        }
        let [left, right] = rows.each_mut().map(|row| &mut row[start..frames]);
        match &key {
            Some(key) => {
                self.effect.process_keyed(left, right, key.each_ref().map(|it| &it[start..frames]));
            }
            None => self.effect.process(left, right),
        }
        self.state.heard |= fed || exceeds(rows, ENDED);
    }
}

#[inline(always)]
fn cleaned(samples: &[f32]) -> Row {
    let mut row = padded(samples);
    row.iter_mut().for_each(|sample| *sample = clean(*sample));
    row
}

#[inline(always)]
fn exceeds(rows: &[Row; 2], level: f32) -> bool {
    rows.as_flattened().iter().fold(false, |over, sample| over | (sample.abs() > level))
}
