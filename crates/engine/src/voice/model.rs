//! The model strip of eight voices: instrument, filter, amplifier.
//!
//! It runs at the host's rate whatever the oscillators do, so their settings never disturb a string.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, mask32x8, prelude::*};
use fearless_simd_macros::simd;
use tactus_dsp::envelope::AmpEnvelope;
use tactus_dsp::lfo::{Lfo, Waveform};
use tactus_dsp::model::{Controls, Exciter, Kind, Life, Material, Model, Rattle, Rings};
use tactus_dsp::sampler::Sampler;
use tactus_dsp::simd::{Lanes, math};
use tactus_params::choice::{self, BarType, FilterType, Instrument, ShakerType};
use tactus_params::table::{Model as Param, Voice};
use tactus_params::{EnvelopeSlot, SoundParam, SoundValues, StripIndex};

use super::amplifier::Amplifier;
use super::filter::{Filter, FilterKnobs, Filters};
use super::player::sampler_controls;
use super::strip::Common;
use super::{Context, Knobs, Playing, Scratch, Sources, Stretch};

/// The time in which a bow or a breath builds up, for the softest note and the hardest.
const ONSET_SECONDS: [f32; 2] = [0.055, 0.015];

/// What cannot glide about a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ModelPlan {
    pub kind: Kind,
    pub lives: bool,
    /// The control that timbre moves.
    telling: Param,
    pub filter: Filter,
    /// The strip whose recording excites it, and how that is played.
    pub exciter: Option<(StripIndex, Playing)>,
}

impl ModelPlan {
    pub fn new(values: &SoundValues) -> Option<Self> {
        let instrument = values.choice(SoundParam::voice(Voice::Model));
        let kind = match instrument {
            Instrument::Off => return None,
            Instrument::Bowed => Kind::Bowed,
            Instrument::Clarinet => Kind::Clarinet,
            Instrument::Saxophone => Kind::Saxophone,
            Instrument::Flute => Kind::Flute,
            Instrument::Brass => Kind::Brass,
            Instrument::Bottle => Kind::Bottle,
            Instrument::Whistle => Kind::Whistle,
            Instrument::Plucked => Kind::Plucked,
            Instrument::Sitar => Kind::Sitar,
            Instrument::Mandolin => Kind::Mandolin,
            Instrument::Bar => Kind::Bar(match values.choice(SoundParam::model(Param::Bar)) {
                BarType::Marimba => Material::Marimba,
                BarType::Vibraphone => Material::Vibraphone,
                BarType::Agogo => Material::Agogo,
                BarType::WoodBlock => Material::WoodBlock,
            }),
            Instrument::Bowl => Kind::Bowl,
            Instrument::Membrane => Kind::Membrane,
            Instrument::Shaker => {
                Kind::Shaker(match values.choice(SoundParam::model(Param::Shaker)) {
                    ShakerType::Maraca => Rattle::Maraca,
                    ShakerType::Cabasa => Rattle::Cabasa,
                    ShakerType::Sekere => Rattle::Sekere,
                    ShakerType::Tambourine => Rattle::Tambourine,
                    ShakerType::SleighBells => Rattle::SleighBells,
                })
            }
            Instrument::Voice => Kind::Voice,
            Instrument::Resonator => Kind::Resonator,
        };
        let filter = values.choice::<FilterType>(SoundParam::model(Param::Filter)).into();
        let lives = values.is_on(SoundParam::model(Param::Living));
        let exciter = values.choice::<choice::Exciter>(SoundParam::model(Param::Exciter)).strip();
        let exciter = exciter
            .filter(|_| instrument.takes_exciter())
            .map(|strip| (strip, Playing::through(values, strip)));
        Some(Self { kind, lives, telling: *instrument.controls().first()?, filter, exciter })
    }

    /// A stroke leaves no offset, unless it is saturated or a recording.
    fn blocks_dc(&self, is_excited: bool) -> bool {
        self.kind.is_sustained() || self.filter.needs_dc_blocker() || is_excited
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ModelStrip {
    model: Model,
    exciter: Exciter,
    vibrato: Lfo,
    pub(super) filters: Filters,
    envelope: AmpEnvelope,
    amplifier: Amplifier,
    /// One for a stroke from the other side.
    upstroke: Lanes,
}

impl ModelStrip {
    pub fn start(&mut self, lane: usize, seed: u32) {
        self.model.start(lane, seed);
        self.envelope.trigger(lane);
    }

    /// Plays every other key from the other side. Strokes begin with their peak, and those of a chord
    /// would otherwise all add up.
    pub fn choose_side(&mut self, lane: usize, key: f32) {
        self.upstroke.0[lane] = f32::from((key as u8 + key as u8 / 12) % 2);
    }

    /// Plays a sounding voice again. A bow or a breath simply goes on.
    pub fn trigger(&mut self, lane: usize, plan: &ModelPlan) {
        if !plan.kind.is_sustained() {
            self.model.strike(lane);
        }
        self.envelope.trigger(lane);
    }

    pub fn release(&mut self, lane: usize) {
        self.envelope.release(lane);
    }

    #[inline(always)]
    pub fn idle_lanes<S: Simd>(&self, simd: S) -> mask32x8<S> {
        self.envelope.idle_lanes(simd)
    }

    #[simd]
    pub(super) fn control<S: Simd>(
        &mut self,
        simd: S,
        sampler: &mut Sampler,
        knobs: &Knobs<S>,
        sources: &Sources,
        common: &Common<S>,
        Context { patch, input, host_tick: tick, .. }: &Context,
    ) {
        let Some(plan) = &patch.structure.model else { return };
        let (zero, one) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 1.0));
        let (velocity, mut shape) =
            (sources.velocity.value(simd), knobs.envelope(EnvelopeSlot::Model));
        let mut pressure = sources.pressure.value(simd);
        if plan.kind.is_sustained() {
            pressure = sources.force.value(simd);
            let [soft, hard] = ONSET_SECONDS;
            shape.attack.store(shape.attack.load(simd) + velocity.mul_add(hard - soft, soft));
        }
        self.envelope.control(&shape, tick);

        self.vibrato.advance(knobs.model(Param::VibratoRate), tick);
        let vibrato = self.vibrato.control(simd, Waveform::Sine, zero, one, tick);
        let pitch = common.pitch + knobs.model(Param::Semitone);
        let pitch = vibrato.mul_add(knobs.model(Param::Vibrato) * 0.01, pitch);
        let timbre = sources.timbre(simd) * knobs.model(Param::Timbre) * 0.5;
        let told = math::limit(knobs.model(plan.telling) + timbre, 0.0, 1.0);
        let knob = |param| if param == plan.telling { told } else { knobs.model(param) };
        let controls = Controls {
            kind: plan.kind,
            frequency_hz: math::exp2((pitch - 69.0) * (1.0 / 12.0)) * 440.0,
            force: math::lerp(knob(Param::Force), one, pressure),
            velocity,
            bow_pressure: knob(Param::BowPressure),
            position: knob(Param::Position),
            reed: knob(Param::Reed),
            embouchure: knob(Param::Embouchure),
            noise: knob(Param::Noise),
            hole: knob(Param::Hole),
            vent: knob(Param::Vent),
            stiffness: knob(Param::Stiffness),
            damping: knob(Param::Damping),
            decay: knob(Param::Decay),
            detune_cents: knob(Param::Detune),
            size: knob(Param::Size),
            buzz: knob(Param::Buzz),
            hardness: knob(Param::Hardness),
            vowel: knob(Param::Vowel),
            ring: knob(Param::Ring),
        };
        let gain = if plan.lives {
            let life = Life {
                unrest: knob(Param::Unrest),
                body: knob(Param::Body),
                sympathy: knob(Param::Sympathy),
            };
            self.model.control_living(&controls, &life, tick)
        } else {
            self.model.control(&controls, tick)
        };
        if let Some((strip, playing)) = plan.exciter
            && let Some(tape) = patch.tape(strip, playing, input)
        {
            sampler.control(simd, tape, &sampler_controls(playing, strip, knobs, one), tick);
            self.exciter.control(tape, &controls, gain, tick);
        }
        let gain = gain * knobs.model(Param::Level);
        let gain = gain * self.upstroke.load(simd).mul_add(-2.0, 1.0);
        let pan = common.pan + knobs.model(Param::Pan);
        self.amplifier.control(
            gain * common.gain,
            pan,
            plan.blocks_dc(plan.exciter.is_some()),
            tick,
        );

        if plan.filter != Filter::Off {
            let tracking = (common.pitch - 60.0) * knobs.model(Param::KeyTrack) * (1.0 / 12.0);
            let cutoff_hz =
                knobs.model(Param::Cutoff) * math::exp2(common.cutoff_octaves + tracking);
            let (resonance, morph) = (knobs.model(Param::Resonance), knobs.model(Param::Morph));
            self.filters.control(
                plan.filter,
                FilterKnobs { cutoff_hz, resonance, drive: zero, morph },
                tick,
            );
        }
    }

    /// Adds to the bus in `scratch`. With no recording to excite it, it uses its own pick, mallet or noise.
    #[simd]
    pub(super) fn process<S: Simd>(
        &mut self,
        simd: S,
        plan: &ModelPlan,
        rings: Rings,
        sampler: &Sampler,
        stretch: &Stretch,
        scratch: &mut Scratch,
    ) {
        let &Stretch { patch, input, samples: frames, left, sample_rate, .. } = stretch;
        let wave = &mut scratch.wave[0][..frames];
        let tape = plan.exciter.and_then(|(strip, playing)| patch.tape(strip, playing, input));
        if let Some(tape) = tape {
            sampler.process(simd, tape, None, [&mut *wave], left);
            self.exciter.process(simd, wave, left);
            self.model.process_excited(simd, plan.kind, plan.lives, rings, wave, left);
            self.exciter.hear(simd, wave);
        } else if plan.lives {
            self.model.process_living(simd, plan.kind, rings, wave, left);
        } else {
            self.model.process(simd, plan.kind, rings, wave, left);
        }
        self.filters.process(simd, plan.filter, [&mut *wave], stretch);
        self.envelope.fill(simd, &mut scratch.envelopes[0], frames, left, sample_rate);
        let amplifier = [&mut self.amplifier];
        Amplifier::process(
            simd,
            amplifier,
            plan.blocks_dc(tape.is_some()),
            stretch,
            scratch,
            |it: f32x8<S>, _| it,
        );
    }
}
