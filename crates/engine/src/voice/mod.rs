//! Eight voices, side by side in SIMD lanes.

mod amplifier;
mod filter;
mod knobs;
mod model;
mod moves;
mod patch;
mod player;
mod scratch;
mod sources;
mod strip;
mod structure;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, f32x16, mask32x8, prelude::*};
use fearless_simd_macros::simd;
use tactus_dsp::envelope::Fade;
use tactus_dsp::memory::Rings;
use tactus_dsp::ramp::Tick;
use tactus_dsp::random;
use tactus_dsp::sampler::{Sampler, Tape};
use tactus_dsp::simd::{Lanes, math};
use tactus_params::choice::Source;
use tactus_params::table::Voice;
use tactus_params::{LaneIndex, LfoIndex, SoundParam, StripIndex};

pub(crate) use self::filter::{Filter, FilterKnobs};
pub(crate) use self::model::ModelPlan;
pub(crate) use self::patch::{Patch, source_for};
pub(crate) use self::player::Playing;
pub(crate) use self::scratch::Scratch;
pub(crate) use self::sources::{Paces, waveform_for};
pub use self::structure::Role;
pub(crate) use self::structure::{Structure, warp_for};

use self::knobs::{Knobs, Routed};
use self::model::ModelStrip;
use self::player::Player;
use self::sources::Sources;
use self::strip::{Common, Strip};
use self::structure::StripPlan;
use crate::{Note, Tuning};

/// The gain that makes one `init` note peak near -18 dBFS, which leaves room for a chord.
const VOICE_GAIN: f32 = 0.125;

/// The gain with no pressure when pressure has all of the level. A plain keyboard is still heard.
const UNPRESSED_GAIN: f32 = 0.1;

/// How far timbre moves the cutoff each way, at most.
const TIMBRE_OCTAVES: f32 = 4.0;

/// What a voice needs to know from outside for one tick.
pub(crate) struct Context<'a> {
    pub patch: &'a Patch,
    pub tuning: &'a Tuning,
    /// The last seconds of the audio input.
    pub input: &'a Tape,
    /// At the rate of the strips, and at the host's.
    pub tick: Tick,
    pub host_tick: Tick,
    pub timing: &'a Timing,
}

impl Context<'_> {
    /// A strip's plan, and the tick at its rate.
    #[inline(always)]
    fn strip(&self, index: StripIndex) -> (&StripPlan, &Tick) {
        let plan = &self.patch.structure.strips[index.index()];
        (plan, if plan.keeps_host_rate { &self.host_tick } else { &self.tick })
    }
}

/// The same for a stretch of samples within a tick.
pub(crate) struct Stretch<'a> {
    pub patch: &'a Patch,
    pub input: &'a Tape,
    /// The group's delay lines, if the patch has a comb.
    pub combs: Option<Rings<'a>>,
    pub sample_rate: f32,
    pub samples: usize,
    /// Samples of the period to go, these included.
    pub left: usize,
}

/// The part's own timing, as of the end of the period.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    pub paces: Paces,
    pub beats_per_second: f64,
    /// How many cycles each shared LFO has run.
    pub lfo_cycles: [f64; LfoIndex::COUNT],
    /// The level of each of the sequencer's lanes.
    pub lanes: [f32; LaneIndex::COUNT],
    pub seed: u32,
    /// The level of the audio input, from 0 to 1.
    pub input_level: f32,
    /// The master tune.
    pub tune_semitones: f32,
}

impl Timing {
    /// The seed of a shared LFO.
    pub fn lfo_seed(&self, lfo: LfoIndex) -> u32 {
        tactus_dsp::random::word(!self.seed, lfo.index() as u32)
    }
}

/// Eight voices. All zeros is eight silent ones, so a reused lane carries nothing over.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct VoiceGroup {
    sources: Sources,
    routed: Routed,
    strips: [Strip; StripIndex::COUNT],
    pub model: ModelStrip,
    pub fade: Fade,
    /// These two come last. They are as large as all the rest, and stay zero unless they are in use.
    players: [Player; StripIndex::COUNT],
    exciter: Sampler,
}

impl VoiceGroup {
    /// Starts a note in a silent lane. It glides in from `glide` keys away.
    pub fn start(
        &mut self,
        lane: usize,
        note: &Note,
        glide: f32,
        seed: u32,
        structure: &Structure,
    ) {
        self.sources.start(lane, note, glide, seed);
        for (n, (player, plan)) in (300..).zip(self.players.iter_mut().zip(&structure.strips)) {
            if plan.playing.is_some() {
                player.cloud.start(lane, random::word(seed, n));
            }
        }
        for (n, strip) in (100..).zip(&mut self.strips) {
            strip.start(lane, random::word(seed, n));
        }
        self.model.start(lane, random::word(seed, 200));
    }

    /// Gives a sounding lane to another note. With a `retrigger` seed its envelopes start again
    /// from where they are.
    pub fn hand_over(
        &mut self,
        lane: usize,
        note: &Note,
        glides: bool,
        retrigger: Option<u32>,
        structure: &Structure,
    ) {
        self.sources.hand_over(lane, note, glides);
        if let Some(seed) = retrigger {
            self.sources.trigger(lane, note, seed);
            self.strips.iter_mut().for_each(|strip| strip.trigger(lane));
            structure.model.iter().for_each(|plan| self.model.trigger(lane, plan));
            let players = self.players.iter_mut().zip(&structure.strips);
            players
                .filter(|(_, plan)| plan.playing.is_some())
                .for_each(|(it, _)| it.sampler.trigger(lane));
            structure.exciter().into_iter().for_each(|_| self.exciter.trigger(lane));
        }
    }

    pub fn express(&mut self, lane: usize, note: &Note) {
        self.sources.express(lane, note);
    }

    pub fn release(&mut self, lane: usize, velocity: f32) {
        self.sources.release(lane, velocity);
        self.strips.iter_mut().for_each(|strip| strip.release(lane));
        self.model.release(lane);
    }

    /// A bit for each lane from which nothing more will be heard.
    #[inline(always)]
    pub fn finished_lanes<S: Simd>(&self, simd: S, structure: &Structure) -> u8 {
        let mut idle = mask32x8::splat(simd, true);
        for (strip, plan) in self.strips.iter().zip(&structure.strips) {
            if plan.keeps_voice {
                idle &= strip.idle_lanes(simd);
            }
        }
        if structure.model.is_some() {
            idle &= self.model.idle_lanes(simd);
        }
        (idle | self.fade.ended_lanes(simd)).to_bitmask() as u8
    }

    /// One voice's value for a parameter, after its routes.
    pub fn value(&self, lane: usize, patch: &Patch, param: SoundParam) -> f32 {
        self.routed.lane(lane, patch, param)
    }

    /// The level of a source in each voice.
    #[inline(always)]
    pub fn levels<S: Simd>(
        &self,
        simd: S,
        patch: &Patch,
        timing: &Timing,
        source: Source,
    ) -> Lanes {
        Knobs::new(simd, patch, &self.routed).source(&self.sources, timing, source).into()
    }

    pub fn lfo_phases(&self, lane: usize) -> [f32; LfoIndex::COUNT] {
        self.sources.lfos.each_ref().map(|lfo| lfo.phase(lane))
    }

    /// Where each strip is in its recording.
    pub fn places(&self, lane: usize, structure: &Structure) -> [f32; StripIndex::COUNT] {
        std::array::from_fn(|n| {
            structure.strips[n].playing.map_or(0.0, |it| self.players[n].place(lane, it))
        })
    }

    /// Works out the controls for the coming tick.
    #[simd]
    pub fn control<S: Simd>(&mut self, simd: S, context: &Context) {
        let Context { patch, tick, .. } = context;
        if tick.is_jump() {
            // Routes can move the sources' own knobs, and a new voice has no last tick to go by.
            self.routed.control(simd, patch, &self.sources, context.timing);
        }
        self.sources.control(&Knobs::new(simd, patch, &self.routed), context);
        self.routed.control(simd, patch, &self.sources, context.timing);

        let knobs = Knobs::new(simd, patch, &self.routed);
        let sources = &self.sources;
        let one = f32x8::splat(simd, 1.0);
        let (velocity, pressure) = (sources.velocity.value(simd), sources.pressure.value(simd));
        let swell = pressure.mul_add(1.0 - UNPRESSED_GAIN, UNPRESSED_GAIN);
        let pitch = sources.pitch(simd, context.tuning) + knobs.voice(Voice::Transpose);
        let pedal =
            if patch.sound.reads(Source::Expression) { one } else { sources.swell.value(simd) };
        let common = Common {
            pitch: pitch + knobs.voice(Voice::Fine) * 0.01 + context.timing.tune_semitones,
            gain: knobs.voice(Voice::Gain)
                * math::lerp(one, velocity * velocity, knobs.voice(Voice::VelocityLevel))
                * math::lerp(one, swell, knobs.voice(Voice::PressureLevel))
                * (sources.volume.value(simd)
                    * (pedal * pedal)
                    * self.fade.control(simd, tick)
                    * VOICE_GAIN),
            pan: knobs.voice(Voice::Pan) + sources.pan.value(simd),
            cutoff_octaves: sources.timbre(simd)
                * knobs.voice(Voice::TimbreCutoff)
                * TIMBRE_OCTAVES,
        };
        // Beside a model alone they wait, and a strip that comes on begins with its attack.
        if patch.structure.has_strips() || patch.structure.model.is_none() {
            // Each step is a chain of waits. Taken for all three strips in turn, the chains overlap.
            let active = StripIndex::ALL.into_iter().filter(|&it| context.strip(it).0.active);
            for (index, strip) in StripIndex::ALL.into_iter().zip(&mut self.strips) {
                strip.control_envelopes(index, &knobs, context);
            }
            for index in active.clone() {
                let player = &mut self.players[index.index()];
                self.strips[index.index()].control_source(index, player, &knobs, &common, context);
            }
            for index in active {
                self.strips[index.index()].control_output(index, &knobs, &common, context);
            }
        }
        if patch.structure.model.is_some() {
            self.model.control(simd, &mut self.exciter, &knobs, sources, &common, context);
        }
    }

    /// Adds to the bus in `scratch` either the strips that keep the host's rate, or the rest. Of two
    /// `groups`, each mono strip shares its last loop with its twin in the other. In a lone group, it may have
    /// one in the next strip.
    #[inline(always)]
    pub fn process<S: Simd>(
        simd: S,
        groups: &mut [Self],
        at_host_rate: bool,
        stretch: &Stretch,
        scratch: &mut Scratch,
    ) {
        let (plans, mut twin_waits) = (&stretch.patch.structure.strips, false);
        // Modulation only ever runs from a higher strip to a lower one.
        for index in StripIndex::ALL.into_iter().rev() {
            let (n, plan) = (index.index(), &plans[index.index()]);
            if !plan.active || plan.keeps_host_rate != at_host_rate {
                continue;
            }
            for (group, Self { strips, players, .. }) in groups.iter_mut().enumerate() {
                let (strip, place) = (&mut strips[n], [group, group + usize::from(twin_waits)]);
                if plan.stereo {
                    strip.sound::<S, 2>(simd, index, &players[n], place, stretch, scratch);
                    Strip::amplify::<S, f32x16<S>, 1>(simd, [strip], plan, stretch, scratch);
                } else {
                    strip.sound::<S, 1>(simd, index, &players[n], place, stretch, scratch);
                }
            }
            let twins = match groups {
                _ if plan.stereo || plan.role != Role::Heard => continue,
                [first, second] => [&mut first.strips[n], &mut second.strips[n]],
                [only] if std::mem::take(&mut twin_waits) => {
                    let Ok(twins) = only.strips.get_disjoint_mut([n + 1, n]) else { continue };
                    twins
                }
                [only] => {
                    twin_waits = plans[..n].last().is_some_and(|next| plan.is_twin_of(next));
                    if !twin_waits {
                        let strips = [&mut only.strips[n]];
                        Strip::amplify::<S, f32x8<S>, 1>(simd, strips, plan, stretch, scratch);
                    }
                    continue;
                }
                _ => continue,
            };
            Strip::amplify::<S, f32x16<S>, 2>(simd, twins, plan, stretch, scratch);
        }
    }

    /// The same for the model.
    #[inline(always)]
    pub fn process_model<S: Simd>(
        &mut self,
        simd: S,
        plan: &ModelPlan,
        rings: Rings,
        stretch: &Stretch,
        scratch: &mut Scratch,
    ) {
        self.model.process(simd, plan, rings, &self.exciter, stretch, scratch);
    }
}
