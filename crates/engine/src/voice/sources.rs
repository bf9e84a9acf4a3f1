//! What moves a voice: the player's gestures, glide, the LFOs and the modulation envelopes.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};
use tactus_dsp::envelope::Envelope;
use tactus_dsp::lfo::{Lfo, Waveform};
use tactus_dsp::ramp::{PERIOD, Tick};
use tactus_dsp::random;
use tactus_dsp::simd::{LANES, Lanes, math};
use tactus_dsp::slide::SlideHelp;
use tactus_dsp::smooth::{Follower, Pace};
use tactus_params::choice::{LfoMode, LfoShape, NoteLength, Scale, Source};
use tactus_params::table::{Lfo as LfoParam, Voice};
use tactus_params::{EnvelopeSlot, LfoIndex, SoundParam};

use super::{Context, Knobs};
use crate::{Expression, Note, Tuning};

/// Times shorter than this are no time at all.
const INSTANT_SECONDS: f32 = 1e-5;

/// Bends are fine-grained but come only every few milliseconds. This bridges the gaps.
const PITCH_LAG_SECONDS: f32 = 0.0015;

/// Velocity jumps when a sounding voice is struck again, and would click.
const STRIKE_LAG_SECONDS: f32 = 0.004;

/// How fast pitch, the strike and the controllers are followed, at one sample rate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Paces {
    pitch: Pace,
    strike: Pace,
    controller: Pace,
}

impl Paces {
    pub fn new(sample_rate: f32) -> Self {
        let period = Tick::new(PERIOD, sample_rate);
        Self {
            pitch: Pace::steady(&period, PITCH_LAG_SECONDS),
            strike: Pace::steady(&period, STRIKE_LAG_SECONDS),
            controller: Pace::controller(&period),
        }
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Sources {
    struck_key: Lanes,
    /// How many keys away the glide began, and the share of that which remains.
    glide_keys: Lanes,
    glide_left: Lanes,
    seconds_since_trigger: Lanes,
    /// One once the key is up.
    is_released: Lanes,
    slide_help: SlideHelp,
    /// What that adds to the key.
    help_keys: Lanes,

    pub bend: Follower,
    transpose: Follower,
    pub pressure: Follower,
    timbre: Follower,
    pub volume: Follower,
    pub pan: Follower,
    pub mod_wheel: Follower,
    pub breath: Follower,
    pub pedal: Follower,
    /// The pedal, where it sets the level.
    pub swell: Follower,
    pub velocity: Follower,
    /// The bow or the breath.
    pub force: Follower,
    pub release_velocity: Follower,
    pub random: Follower,
    /// One while any of the [rare followers](Self::rare_followers) may be moving.
    is_stirred: Lanes,

    pub lfos: [Lfo; LfoIndex::COUNT],
    pub lfo_levels: [Lanes; LfoIndex::COUNT],
    envelopes: [Envelope; 2],
    pub envelope_levels: [Lanes; 2],
}

impl Sources {
    pub fn start(&mut self, lane: usize, note: &Note, glide: f32, seed: u32) {
        self.move_key(lane, note, glide);
        self.express(lane, note);
        self.trigger(lane, note, seed);
        for follower in [&mut self.bend, &mut self.force, &mut self.pressure, &mut self.timbre] {
            follower.settle(lane);
        }
        let (pitch, strike, controllers) = self.rare_followers();
        pitch.into_iter().chain(strike).chain(controllers).for_each(|it| it.settle(lane));
    }

    /// The new note's bend is taken at once. With a glide, that leaves the pitch where it was.
    pub fn hand_over(&mut self, lane: usize, note: &Note, glides: bool) {
        let gliding = self.glide_keys.0[lane] * self.glide_left.0[lane];
        let old = self.struck_key.0[lane] + gliding + self.bend.lane(lane);
        self.slide_help.restart(lane);
        self.move_key(lane, note, if glides { old - note.key - note.expression.bend } else { 0.0 });
        self.express(lane, note);
        self.bend.settle(lane);
        self.transpose.settle(lane);
    }

    pub fn trigger(&mut self, lane: usize, note: &Note, seed: u32) {
        self.is_stirred.0[lane] = 1.0;
        self.velocity.set(lane, note.velocity);
        self.release_velocity.set(lane, 0.0);
        self.random.set(lane, random::uniform(seed, 0));
        (1..).zip(&mut self.lfos).for_each(|(n, lfo)| lfo.restart(lane, random::word(seed, n)));
        (self.seconds_since_trigger.0[lane], self.is_released.0[lane]) = (0.0, 0.0);
        self.envelopes.iter_mut().for_each(|envelope| envelope.trigger(lane));
    }

    pub fn express(&mut self, lane: usize, note: &Note) {
        let Expression {
            bend,
            transpose,
            pressure,
            is_pressed: _,
            is_blown: _,
            timbre,
            volume,
            pan,
            mod_wheel,
            breath,
            pedal,
            swells,
        } = note.expression;
        let lane = lane % LANES;
        self.force.set(lane, note.expression.force(note.velocity));
        self.bend.set(lane, bend);
        self.pressure.set(lane, pressure);
        self.timbre.set(lane, timbre);
        for (follower, target) in [
            (&mut self.transpose, transpose),
            (&mut self.volume, volume),
            (&mut self.pan, pan),
            (&mut self.mod_wheel, mod_wheel),
            (&mut self.breath, breath),
            (&mut self.pedal, pedal),
            (&mut self.swell, if swells { pedal } else { 1.0 }),
        ] {
            if follower.target(lane) != target {
                follower.set(lane, target);
                self.is_stirred.0[lane] = 1.0;
            }
        }
    }

    pub fn release(&mut self, lane: usize, velocity: f32) {
        self.release_velocity.set(lane, velocity);
        (self.is_released.0[lane], self.is_stirred.0[lane]) = (1.0, 1.0);
        self.envelopes.iter_mut().for_each(|envelope| envelope.release(lane));
    }

    #[inline(always)]
    pub fn control<S: Simd>(&mut self, knobs: &Knobs<S>, context: &Context) {
        let (simd, tick) = (knobs.simd, &context.tick);
        if !tick.is_jump() {
            self.follow(simd, &context.timing.paces);
        }

        let glide = knobs.voice(Voice::Glide);
        let left =
            (self.glide_left.load(simd) - tick.seconds / glide.max(INSTANT_SECONDS)).max(0.0);
        self.glide_left.store(glide.simd_gt(INSTANT_SECONDS).select(left, f32x8::splat(simd, 0.0)));

        self.seconds_since_trigger.store(self.seconds_since_trigger.load(simd) + tick.seconds);
        for lfo in LfoIndex::ALL {
            if context.patch.sound.reads(Source::lfo(lfo)) {
                self.control_lfo(lfo, knobs, context);
            }
        }
        let envelopes =
            [(Source::ModEnv, EnvelopeSlot::Mod), (Source::ModEnv2, EnvelopeSlot::Mod2)];
        for (n, (source, slot)) in envelopes.into_iter().enumerate() {
            if context.patch.sound.reads(source) {
                self.envelope_levels[n].store(self.envelopes[n].control(
                    simd,
                    &knobs.envelope(slot),
                    tick,
                ));
            }
        }

        let help = knobs.voice(Voice::SlideHelp);
        if help.simd_gt(0.0).any_true() {
            let values = context.patch.values();
            let degrees = values.choice::<Scale>(SoundParam::voice(Voice::SlideScale)).semitones();
            let (key, root) = (
                self.struck_key.load(simd) + self.bend.value(simd),
                values[SoundParam::voice(Voice::SlideRoot)],
            );
            self.help_keys.store(self.slide_help.control(key, root, degrees, tick) * help);
        } else {
            self.help_keys = Lanes::default();
        }
    }

    #[inline(always)]
    fn control_lfo<S: Simd>(&mut self, index: LfoIndex, knobs: &Knobs<S>, context: &Context) {
        let (simd, Context { patch, tick, timing, .. }) = (knobs.simd, context);
        let (values, param) = (patch.values(), |param| SoundParam::lfo(index, param));
        let (lfo, curve) =
            (&mut self.lfos[index.index()], &patch.sound.design.curves[index.index()]);
        let (shape, mut offset) =
            (values.choice(param(LfoParam::Shape)), knobs.lfo(index, LfoParam::Phase));
        let rate_hz = if values.is_on(param(LfoParam::Sync)) {
            let beats = values.choice::<NoteLength>(param(LfoParam::Note)).beats();
            f32x8::splat(simd, (timing.beats_per_second / beats) as f32)
        } else {
            knobs.lfo(index, LfoParam::Rate)
        };
        if values.is_on(param(LfoParam::Once)) {
            let sustain = if shape == LfoShape::Drawn { curve.sustain_time() } else { 1.0 };
            lfo.advance_until(rate_hz, self.is_released.load(simd).max(sustain), tick);
            offset = f32x8::splat(simd, 0.0);
        } else if values.choice::<LfoMode>(param(LfoParam::Mode)) == LfoMode::Shared {
            lfo.follow(timing.lfo_cycles[index.index()], timing.lfo_seed(index));
        } else {
            lfo.advance(rate_hz, tick);
        }

        let age = self.seconds_since_trigger.load(simd) + INSTANT_SECONDS;
        let depth = (age / knobs.lfo(index, LfoParam::Fade).max(INSTANT_SECONDS)).min(1.0);
        self.lfo_levels[index.index()].store(match shape {
            LfoShape::Drawn => lfo.control_drawn(simd, curve, offset, depth, tick),
            _ => lfo.control(simd, waveform_for(shape), offset, depth, tick),
        });
    }

    /// The key, as far as the glide has come.
    #[inline(always)]
    pub fn key<S: Simd>(&self, simd: S) -> f32x8<S> {
        self.glide_keys.load(simd) * self.glide_left.load(simd) + self.struck_key.load(simd)
    }

    /// In semitones, where 69 is 440 Hz.
    #[inline(always)]
    pub fn pitch<S: Simd>(&self, simd: S, tuning: &Tuning) -> f32x8<S> {
        let mut pitch = self.key(simd) + self.bend.value(simd) + self.help_keys.load(simd);
        if tuning.pitches().is_some() {
            pitch = Lanes(pitch.to_array().map(|key| tuning.pitch(key))).load(simd);
        }
        pitch + self.transpose.value(simd)
    }

    /// From -1 to 1, and zero at rest.
    #[inline(always)]
    pub fn timbre<S: Simd>(&self, simd: S) -> f32x8<S> {
        const REST: f32 = Expression::TIMBRE_REST;
        math::limit((self.timbre.value(simd) - REST) * (1.0 - REST).recip(), -1.0, 1.0)
    }

    fn move_key(&mut self, lane: usize, note: &Note, glide: f32) {
        self.struck_key.0[lane] = note.key;
        (self.glide_keys.0[lane], self.glide_left.0[lane]) = (glide, 1.0);
    }

    /// Moves the followers on by one tick.
    #[inline(always)]
    fn follow<S: Simd>(&mut self, simd: S, paces: &Paces) {
        self.bend.control(simd, &paces.pitch);
        self.force.control(simd, &paces.strike);
        self.pressure.control(simd, &paces.controller);
        self.timbre.control(simd, &paces.controller);
        if self.is_stirred.load(simd).simd_eq(0.0).all_true() {
            return;
        }
        let (mut pitch, mut strike, mut controllers) = self.rare_followers();
        let mut is_stirred = false;
        for (followers, pace) in [
            (&mut pitch[..], &paces.pitch),
            (&mut strike[..], &paces.strike),
            (&mut controllers[..], &paces.controller),
        ] {
            for follower in followers {
                follower.control(simd, pace);
                is_stirred |= !follower.is_resting(simd);
            }
        }
        self.is_stirred = Lanes::splat(is_stirred.into());
    }

    /// Those that a moving finger leaves alone, in the three groups of [`Paces`].
    #[inline(always)]
    fn rare_followers(&mut self) -> ([&mut Follower; 1], [&mut Follower; 2], [&mut Follower; 7]) {
        let controllers = [
            &mut self.volume,
            &mut self.pan,
            &mut self.mod_wheel,
            &mut self.breath,
            &mut self.pedal,
            &mut self.swell,
            &mut self.release_velocity,
        ];
        ([&mut self.transpose], [&mut self.velocity, &mut self.random], controllers)
    }
}

/// A drawn shape is a triangle until it is drawn on.
pub(crate) fn waveform_for(shape: LfoShape) -> Waveform {
    match shape {
        LfoShape::Sine => Waveform::Sine,
        LfoShape::Triangle | LfoShape::Drawn => Waveform::Triangle,
        LfoShape::Rise => Waveform::Rise,
        LfoShape::Fall => Waveform::Fall,
        LfoShape::Square => Waveform::Square,
        LfoShape::Random => Waveform::Random,
        LfoShape::Drift => Waveform::Drift,
    }
}
