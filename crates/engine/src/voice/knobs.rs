//! Each voice's own value for every parameter: the part's value, moved by the routes.

use arrayvec::ArrayVec;
use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};
use fearless_simd_macros::simd;
use tactus_dsp::envelope::Shape;
use tactus_dsp::simd::{Lanes, math};
use tactus_params::choice::Source;
use tactus_params::table::{Envelope, Grain, Lfo, Model, Sample, Strip, Voice};
use tactus_params::{
    EnvelopeSlot, LfoIndex, MacroIndex, Range, SoundParam, Spec, StripIndex, Taper,
};

use super::{Patch, Sources, Timing};
use crate::MAX_ROUTES;
use crate::link::Wire;

/// The values of the parameters that routes move. The rest need no room per voice.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Routed([Lanes; MAX_ROUTES]);

impl Routed {
    #[simd]
    pub fn control<S: Simd>(&mut self, simd: S, patch: &Patch, sources: &Sources, timing: &Timing) {
        let sound = &patch.sound;
        if sound.wires.is_empty() {
            return;
        }
        let mut travel = ArrayVec::<_, MAX_ROUTES>::new();
        travel.extend(sound.destinations.iter().map(|_| f32x8::splat(simd, 0.0)));
        let knobs = Knobs::new(simd, patch, self);
        for &Wire { source, via, slot, amount, bend } in &sound.wires {
            let mut level = knobs.source(sources, timing, source);
            if bend != 0.0 {
                level = math::bend(level, f32x8::splat(simd, bend));
            }
            if let Some(via) = via {
                level *= knobs.source(sources, timing, via);
            }
            // Not fused, so that every processor comes to the same value.
            travel[slot] += level * amount;
        }
        for ((value, &moved), &(param, spec)) in
            self.0.iter_mut().zip(&travel).zip(&sound.destinations)
        {
            let routed = value_at(spec, math::limit(moved + patch.travel(param), 0.0, 1.0));
            // A route at rest leaves the value exactly as it is, so an FM ratio stays whole.
            let exact = f32x8::splat(simd, patch.values()[param]);
            value.store(moved.simd_eq(0.0).select(exact, routed));
        }
    }

    pub fn lane(&self, lane: usize, patch: &Patch, param: SoundParam) -> f32 {
        patch.sound.slot(param).map_or(patch.values()[param], |slot| self.0[slot].0[lane])
    }
}

/// [`Spec::value_at`] for eight voices.
#[inline(always)]
fn value_at<S: Simd>(spec: &Spec, mut travel: f32x8<S>) -> f32x8<S> {
    match spec.range {
        Range::Continuous(Taper::Log) => {
            return math::exp2(travel * (spec.max / spec.min).log2()) * spec.min;
        }
        Range::Continuous(Taper::Power(power)) => {
            let base = travel;
            for _ in 1..power {
                travel *= base;
            }
        }
        _ => {}
    }
    travel * (spec.max - spec.min) + spec.min
}

#[inline(always)]
fn shape<S: Simd>(knob: impl Fn(Envelope) -> f32x8<S>) -> Shape {
    let hold = knob(Envelope::Hold);
    let endless = hold.simd_ge(Envelope::ENDLESS_HOLD);
    Shape {
        attack: knob(Envelope::Attack).into(),
        decay: knob(Envelope::Decay).into(),
        sustain: knob(Envelope::Sustain).into(),
        hold: endless.select(f32x8::splat(hold.simd, 1e12), hold).into(),
        release: knob(Envelope::Release).into(),
        attack_curve: knob(Envelope::AttackCurve).into(),
        decay_curve: knob(Envelope::DecayCurve).into(),
        release_curve: knob(Envelope::ReleaseCurve).into(),
    }
}

/// Reads parameters for eight voices.
pub(super) struct Knobs<'a, S: Simd> {
    pub simd: S,
    pub patch: &'a Patch,
    routed: &'a Routed,
}

impl<'a, S: Simd> Knobs<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, patch: &'a Patch, routed: &'a Routed) -> Self {
        Self { simd, patch, routed }
    }

    #[inline(always)]
    fn get(&self, param: SoundParam) -> f32x8<S> {
        match self.patch.sound.slot(param) {
            Some(slot) => self.routed.0[slot % MAX_ROUTES].load(self.simd),
            None => f32x8::splat(self.simd, self.patch.values()[param]),
        }
    }

    #[inline(always)]
    pub fn voice(&self, param: Voice) -> f32x8<S> {
        self.get(SoundParam::voice(param))
    }

    #[inline(always)]
    pub fn strip(&self, strip: StripIndex, param: Strip) -> f32x8<S> {
        self.get(SoundParam::strip(strip, param))
    }

    #[inline(always)]
    pub fn sample(&self, strip: StripIndex, param: Sample) -> f32x8<S> {
        self.get(SoundParam::sample(strip, param))
    }

    #[inline(always)]
    pub fn grain(&self, strip: StripIndex, param: Grain) -> f32x8<S> {
        self.get(SoundParam::grain(strip, param))
    }

    #[inline(always)]
    pub fn model(&self, param: Model) -> f32x8<S> {
        self.get(SoundParam::model(param))
    }

    #[inline(always)]
    pub fn lfo(&self, lfo: LfoIndex, param: Lfo) -> f32x8<S> {
        self.get(SoundParam::lfo(lfo, param))
    }

    #[inline(always)]
    pub fn envelope(&self, slot: EnvelopeSlot) -> Shape {
        let param = |param| SoundParam::envelope(slot, param);
        // Routes seldom move an envelope, and one question spares eight.
        if self.patch.sound.moves_any(param(Envelope::ALL[0]), Envelope::COUNT) {
            shape(
                #[inline(always)]
                |knob| self.get(param(knob)),
            )
        } else {
            shape(
                #[inline(always)]
                |knob| f32x8::splat(self.simd, self.patch.values()[param(knob)]),
            )
        }
    }

    #[inline(always)]
    pub fn source(&self, sources: &Sources, timing: &Timing, source: Source) -> f32x8<S> {
        let simd = self.simd;
        let knob = |index: usize| SoundParam::macro_knob(MacroIndex::ALL[index]);
        match source {
            Source::Velocity => sources.velocity.value(simd),
            Source::ReleaseVelocity => sources.release_velocity.value(simd),
            Source::Pressure => sources.pressure.value(simd),
            Source::Timbre => sources.timbre(simd),
            Source::Bend => math::limit(sources.bend.value(simd) * (1.0 / 12.0), -1.0, 1.0),
            Source::Key => math::limit((sources.key(simd) - 60.0) * (1.0 / 60.0), -1.0, 1.0),
            Source::ModWheel => sources.mod_wheel.value(simd),
            Source::Breath => sources.breath.value(simd),
            Source::Expression => sources.pedal.value(simd),
            Source::Random => sources.random.value(simd),
            Source::Lfo1 => sources.lfo_levels[0].load(simd),
            Source::Lfo2 => sources.lfo_levels[1].load(simd),
            Source::Lfo3 => sources.lfo_levels[2].load(simd),
            Source::ModEnv => sources.envelope_levels[0].load(simd),
            Source::ModEnv2 => sources.envelope_levels[1].load(simd),
            Source::Macro1 => self.get(knob(0)),
            Source::Macro2 => self.get(knob(1)),
            Source::Macro3 => self.get(knob(2)),
            Source::Macro4 => self.get(knob(3)),
            Source::Input => f32x8::splat(simd, timing.input_level),
            Source::Lane1
            | Source::Lane2
            | Source::Lane3
            | Source::Lane4
            | Source::Lane5
            | Source::Lane6
            | Source::Lane7
            | Source::Lane8 => {
                f32x8::splat(simd, timing.lanes[source.lane().unwrap_or_default().index()])
            }
        }
    }
}
