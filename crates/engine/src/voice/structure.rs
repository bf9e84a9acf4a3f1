//! Which processors a sound runs, how they are joined, and at what rate.
//!
//! None of this can change smoothly, so a part crossfades whenever its structure differs.

use tactus_dsp::filter::Response;
use tactus_dsp::model::Kind;
use tactus_dsp::oscillator::Warp;
use tactus_params::choice::{self, FilterType, Mode, Wave};
use tactus_params::table::{Strip, Voice};
use tactus_params::{SoundParam, SoundValues, StripIndex};

use super::{Filter, ModelPlan, Playing};
use crate::link::Compiled;

/// Phase modulation, warps and the shaper have no top harmonic, so they run at least this fast.
const WIDE_RATE: f32 = 176_400.0;

/// A product of two waves has twice their bandwidth, and the ladder's saturation is gentle.
const DOUBLE_RATE: f32 = 88_200.0;

/// What a strip does with its signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It goes to the output.
    Heard,
    /// It is an FM modulator.
    ModulatesPhase,
    /// It is an AM modulator.
    ModulatesAmplitude,
}

impl Role {
    /// The role of each strip. A modulator acts on the modulator below it, or else on every strip
    /// that is heard.
    pub fn in_mode(mode: Mode) -> [Self; StripIndex::COUNT] {
        use Role::{Heard, ModulatesAmplitude as Am, ModulatesPhase as Fm};
        match mode {
            Mode::Additive => [Heard, Heard, Heard],
            Mode::Fm1 => [Heard, Heard, Fm],
            Mode::Fm2 => [Heard, Fm, Fm],
            Mode::Am1 => [Heard, Heard, Am],
            Mode::Am2 => [Heard, Am, Am],
            Mode::AmFm => [Heard, Am, Fm],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StripPlan {
    /// It is on, and it is heard or modulates a strip that is.
    pub active: bool,
    /// The voice lasts until this strip's amplitude envelope has ended.
    pub keeps_voice: bool,
    pub role: Role,
    /// The role of the strip that modulates this one.
    pub modulated: Option<Role>,
    pub wave: Wave,
    /// How it plays a recording, if that is what its wave is.
    pub playing: Option<Playing>,
    pub warp: Option<Warp>,
    pub octave: i8,
    pub copies: usize,
    pub stereo: bool,
    pub shaped: bool,
    pub feedback: bool,
    pub low_cut: bool,
    pub filter: Filter,
    /// It is heard through something that can leave an offset.
    pub blocks_dc: bool,
    /// It keeps to the host's rate beside strips that are oversampled. Bare grains do: they are dear, sound
    /// the same at any rate, and have no phase in common with the rest.
    pub keeps_host_rate: bool,
}

impl StripPlan {
    const OFF: Self = Self {
        active: false,
        keeps_voice: false,
        role: Role::Heard,
        modulated: None,
        wave: Wave::Sine,
        playing: None,
        warp: None,
        octave: 0,
        copies: 1,
        stereo: false,
        shaped: false,
        feedback: false,
        low_cut: false,
        filter: Filter::Off,
        blocks_dc: false,
        keeps_host_rate: false,
    };

    /// Whether its filter shares the amplifier's loop, as the usual ones do.
    #[inline(always)]
    pub fn filters_in_amplifier(&self) -> bool {
        self.role == Role::Heard
            && matches!(self.filter, Filter::Svf(Response::LowPass, _) | Filter::Ladder)
    }

    /// Whether its low cut waits until then too, since no other filter comes between.
    #[inline(always)]
    pub fn cuts_in_amplifier(&self) -> bool {
        let is_bare = self.role == Role::Heard && self.filter == Filter::Off;
        self.low_cut && (is_bare || self.filters_in_amplifier())
    }

    /// Whether it and `other` are heard in mono through the same last loop, and so can share that.
    #[inline(always)]
    pub fn is_twin_of(&self, other: &Self) -> bool {
        let ending = |it: &Self| {
            let filter = it.filters_in_amplifier().then_some(it.filter);
            (filter, it.cuts_in_amplifier(), it.blocks_dc, it.keeps_host_rate)
        };
        let is_mono = |it: &Self| it.active && it.role == Role::Heard && !it.stereo;
        is_mono(self) && is_mono(other) && ending(self) == ending(other)
    }

    /// Works out what follows from the rest, once it is known what modulates it.
    fn conclude(&mut self) {
        let (is_heard, is_modulated) = (self.role == Role::Heard, self.modulated.is_some());
        self.blocks_dc =
            is_heard && (is_modulated || self.least_rate() > 0.0 || self.filter.needs_dc_blocker());
        self.keeps_host_rate = matches!(self.playing, Some(Playing::Grains | Playing::InputGrains))
            && is_heard
            && !is_modulated
            && self.filter == Filter::Off
            && !self.low_cut;
    }

    fn least_rate(&self) -> f32 {
        let maps_phase = self.warp.is_some_and(|warp| warp != Warp::Stretch);
        if self.shaped || self.feedback || maps_phase || self.role == Role::ModulatesPhase {
            WIDE_RATE
        } else if self.filter.saturates()
            || self.warp.is_some()
            || self.role == Role::ModulatesAmplitude
        {
            DOUBLE_RATE
        } else {
            0.0
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Structure {
    pub strips: [StripPlan; StripIndex::COUNT],
    pub model: Option<ModelPlan>,
    /// The delay lines that its combs need in each voice.
    pub comb_lines: u8,
    /// 1, 2 or 4. It is above 1 only while the sound uses something nonlinear.
    pub oversampling: usize,
    /// The rate after oversampling.
    pub sample_rate: f32,
}

impl Structure {
    /// The structure for the `goal` values, with whatever the values as they are `now` still need
    /// on their way there.
    pub fn new(goal: &SoundValues, now: &SoundValues, sound: &Compiled, sample_rate: f32) -> Self {
        let roles = Role::in_mode(goal.choice(SoundParam::voice(Voice::Mode)));
        let mut strips = [StripPlan::OFF; StripIndex::COUNT];
        // The strips that the next modulator up would act on.
        let mut targets = 0..0;
        for (strip, role) in StripIndex::ALL.into_iter().zip(roles) {
            let (index, param) = (strip.index(), |param| SoundParam::strip(strip, param));
            let in_use = |knob| {
                let (knob, least) = (param(knob), param(knob).spec().min);
                goal[knob] > least || now[knob] > least || sound.slot(knob).is_some()
            };
            let heard = role == Role::Heard;
            let fed = &mut strips[if heard { 0..0 } else { targets.clone() }];
            targets = if heard { 0..index + 1 } else { index..index + 1 };
            if !goal.is_on(param(Strip::On)) || !(heard || fed.iter().any(|plan| plan.active)) {
                continue;
            }
            fed.iter_mut().filter(|plan| plan.active).for_each(|plan| plan.modulated = Some(role));

            let (wave, playing) = (goal.choice(param(Strip::Wave)), Playing::new(goal, strip));
            let is_table = playing.is_none() && wave != Wave::Noise;
            let copies = if playing.is_none() { goal[param(Strip::Unison)] as usize } else { 1 };
            let is_wide = match playing {
                None => copies > 1 && in_use(Strip::Spread),
                Some(Playing::Through { .. }) => {
                    sound.tapes[index].as_ref().is_some_and(|it| it.is_stereo())
                }
                Some(Playing::Grains | Playing::InputGrains) => true,
            };
            strips[index] = StripPlan {
                active: true,
                keeps_voice: heard,
                role,
                modulated: None,
                wave,
                playing,
                warp: warp_for(goal.choice(param(Strip::Warp))).filter(|_| is_table),
                octave: goal[param(Strip::Octave)] as i8,
                copies,
                stereo: heard && is_wide,
                shaped: in_use(Strip::Harmonics) && playing.is_none(),
                feedback: in_use(Strip::Feedback) && is_table,
                low_cut: in_use(Strip::LowCut),
                filter: goal.choice::<FilterType>(param(Strip::Filter)).into(),
                ..StripPlan::OFF
            };
        }
        strips.iter_mut().for_each(StripPlan::conclude);
        // With every strip off a held note stays alive, for when one is switched back on.
        let mut model = ModelPlan::new(goal);
        strips[0].keeps_voice |= model.is_none() && !strips.iter().any(|plan| plan.keeps_voice);

        let mut comb_lines = 0;
        let filters = strips.iter_mut().map(|plan| (&mut plan.filter, plan.stereo));
        for (filter, stereo) in
            filters.chain(model.iter_mut().map(|plan| (&mut plan.filter, false)))
        {
            if let Filter::Comb(first) = filter {
                *first = comb_lines;
                comb_lines += 1 + u8::from(stereo);
            }
        }

        let least_rate = strips.iter().map(StripPlan::least_rate).fold(0.0, f32::max);
        let fast_enough = |factor: &usize| sample_rate * *factor as f32 >= least_rate;
        let oversampling = [1, 2].into_iter().find(fast_enough).unwrap_or(4);
        Self {
            strips,
            model,
            comb_lines,
            oversampling,
            sample_rate: sample_rate * oversampling as f32,
        }
    }

    pub fn has_strips(&self) -> bool {
        self.strips.iter().any(|plan| plan.active)
    }

    /// The rate at which one strip runs.
    pub fn rate_of(&self, strip: &StripPlan) -> f32 {
        if strip.keeps_host_rate {
            self.sample_rate / self.oversampling as f32
        } else {
            self.sample_rate
        }
    }

    pub fn plays_recordings(&self) -> bool {
        self.strips.iter().any(|plan| plan.playing.is_some()) || self.exciter().is_some()
    }

    /// The strip whose recording excites the model, and how it is played.
    pub fn exciter(&self) -> Option<(StripIndex, Playing)> {
        self.model?.exciter
    }

    /// Whether its combs can carry on with what those of `other` hold.
    pub fn has_combs_of(&self, other: &Self) -> bool {
        let combs = |it: &Self| {
            (
                it.strips.map(|plan| plan.filter),
                it.model.map(|plan| plan.filter),
                it.comb_lines,
                it.oversampling,
            )
        };
        combs(self) == combs(other)
    }

    pub fn model_kind(&self) -> Option<(Kind, bool)> {
        self.model.map(|plan| (plan.kind, plan.lives))
    }
}

pub(crate) fn warp_for(warp: choice::Warp) -> Option<Warp> {
    Some(match warp {
        choice::Warp::Off => return None,
        choice::Warp::Sync => Warp::Sync,
        choice::Warp::Bend => Warp::Bend,
        choice::Warp::Mirror => Warp::Mirror,
        choice::Warp::Width => Warp::Width,
        choice::Warp::Formant => Warp::Formant,
        choice::Warp::Stretch => Warp::Stretch,
    })
}
