//! A sound as its voices read it.

use std::sync::Arc;

use tactus_dsp::oscillator::library::{Library, Morph};
use tactus_dsp::oscillator::{Setup, Source, Wavetable};
use tactus_dsp::sampler::Tape;
use tactus_params::choice::Wave;
use tactus_params::{SoundParam, SoundValues, StripIndex};

use super::{Playing, Structure};
use crate::Clip;
use crate::link::Compiled;

#[derive(Clone, Debug)]
pub(crate) struct Patch {
    /// The values as they are now, part of the way through any smoothing.
    values: SoundValues,
    /// The same as knob travel, which is what routes add to.
    travel: [f32; SoundParam::COUNT],
    pub sound: Arc<Compiled>,
    pub structure: Structure,
    library: &'static Library,
}

impl Patch {
    pub fn new(values: &SoundValues, sound: Arc<Compiled>, sample_rate: f32) -> Self {
        let mut travel = [0.0; SoundParam::COUNT];
        for &(param, spec) in &sound.destinations {
            travel[param.index()] = spec.travel(values[param]);
        }
        let structure = Structure::new(values, values, &sound, sample_rate);
        Self { values: values.clone(), travel, sound, structure, library: Library::shared() }
    }

    #[inline(always)]
    pub fn values(&self) -> &SoundValues {
        &self.values
    }

    /// The travel of a parameter that a route moves.
    #[inline(always)]
    pub fn travel(&self, param: SoundParam) -> f32 {
        self.travel[param.index()]
    }

    pub fn set(&mut self, param: SoundParam, value: f32) {
        self.values.set(param, value);
        if self.sound.slot(param).is_some() {
            self.travel[param.index()] = param.spec().travel(value);
        }
    }

    #[inline(always)]
    pub fn oscillator(&self, strip: StripIndex) -> Setup<'_> {
        let (plan, library) = (&self.structure.strips[strip.index()], self.library);
        let own =
            if plan.wave == Wave::Imported { &self.sound.imported } else { &self.sound.partials };
        let source = source_for(plan.wave, library, &own[strip.index()]);
        Setup {
            source,
            copies: plan.copies,
            shaped: plan.shaped,
            feedback: plan.feedback,
            warp: plan.warp,
        }
    }

    /// The recording that a strip plays in this way, if it has one.
    #[inline]
    pub fn tape<'a>(
        &'a self,
        strip: StripIndex,
        playing: Playing,
        input: &'a Tape,
    ) -> Option<&'a Tape> {
        if playing == Playing::InputGrains {
            Some(input)
        } else {
            self.sound.tapes[strip.index()].as_deref()
        }
    }

    /// The pitch at which that is heard as it is.
    #[inline]
    pub fn root_hz(&self, strip: StripIndex, playing: Playing) -> f32 {
        let clip = self.sound.design.samples[strip.index()]
            .as_ref()
            .filter(|_| playing != Playing::InputGrains);
        440.0 * ((clip.map_or(Clip::DEFAULT_ROOT, Clip::root) - 69.0) / 12.0).exp2()
    }

    /// Whether a strip has the same recording as in `other`.
    pub fn has_tape_of(&self, other: &Self, strip: StripIndex) -> bool {
        let [ours, theirs] =
            [self, other].map(|it| it.sound.tapes[strip.index()].as_ref().map(Arc::as_ptr));
        ours == theirs
    }
}

/// What an oscillator plays for `wave`. A drawn or an imported one is the sound's `own` table.
#[inline(always)]
pub(crate) fn source_for<'a>(wave: Wave, library: &'a Library, own: &'a Wavetable) -> Source<'a> {
    let morph = |morph| Source::Table(library.morph(morph));
    match wave {
        Wave::Sine => Source::Table(&library.sine),
        Wave::Triangle => Source::Table(&library.triangle),
        Wave::Saw => Source::Table(&library.saw),
        Wave::Square => Source::Table(&library.square),
        Wave::Pulse => Source::Pulse(&library.saw),
        Wave::ExtraSine => Source::Table(&library.extra_sine),
        Wave::Bass => Source::Table(&library.bass),
        Wave::Noise => Source::Noise,
        Wave::Partials | Wave::Imported | Wave::Sample | Wave::Grains => Source::Table(own),
        Wave::Classic => morph(Morph::Classic),
        Wave::Bloom => morph(Morph::Bloom),
        Wave::Octaves => morph(Morph::Octaves),
        Wave::Sync => morph(Morph::Sync),
        Wave::Fold => morph(Morph::Fold),
        Wave::Tine => morph(Morph::Tine),
        Wave::Resonant => morph(Morph::Resonant),
        Wave::Comb => morph(Morph::Comb),
        Wave::Pluck => morph(Morph::Pluck),
        Wave::Reed => morph(Morph::Reed),
        Wave::Vowels => morph(Morph::Vowels),
        Wave::Organ => morph(Morph::Organ),
        Wave::Glass => morph(Morph::Glass),
        Wave::Steps => morph(Morph::Steps),
    }
}
