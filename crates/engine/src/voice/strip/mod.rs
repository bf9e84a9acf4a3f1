//! One strip of eight voices: oscillator or recording, low cut, filter, amplifier.

mod sound;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, mask32x8, prelude::*};
use tactus_dsp::envelope::{AmpEnvelope, Envelope};
use tactus_dsp::filter::{Slope, Svf};
use tactus_dsp::oscillator::{Controls, Oscillator};
use tactus_dsp::ramp::Ramp;
use tactus_dsp::simd::math;
use tactus_params::table::Strip as Param;
use tactus_params::{EnvelopeSlot, StripIndex};

use super::amplifier::Amplifier;
use super::filter::{FilterKnobs, Filters};
use super::player::Player;
use super::structure::Role;
use super::{Context, Knobs};

/// How far the filter envelope moves the cutoff, at most.
const ENVELOPE_OCTAVES: f32 = 8.0;

/// What the voice hands to each of its strips.
pub(super) struct Common<S: Simd> {
    /// In semitones, where 69 is 440 Hz.
    pub pitch: f32x8<S>,
    pub gain: f32x8<S>,
    pub pan: f32x8<S>,
    pub cutoff_octaves: f32x8<S>,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Strip {
    oscillator: Oscillator,
    low_cut: Svf,
    pub filters: Filters,
    filter_envelope: Envelope,
    amp_envelope: AmpEnvelope,
    amplifier: Amplifier,
    /// The index or depth of a modulator.
    strength: Ramp,
}

impl Strip {
    pub fn start(&mut self, lane: usize, seed: u32) {
        self.oscillator.start(lane, seed);
        self.trigger(lane);
    }

    pub fn trigger(&mut self, lane: usize) {
        self.filter_envelope.trigger(lane);
        self.amp_envelope.trigger(lane);
    }

    pub fn release(&mut self, lane: usize) {
        self.filter_envelope.release(lane);
        self.amp_envelope.release(lane);
    }

    #[inline(always)]
    pub fn idle_lanes<S: Simd>(&self, simd: S) -> mask32x8<S> {
        self.amp_envelope.idle_lanes(simd)
    }

    /// The first of three steps of control. Envelopes keep time in a strip that is off, since it may
    /// come on in mid-note.
    #[inline(always)]
    pub fn control_envelopes<S: Simd>(
        &mut self,
        index: StripIndex,
        knobs: &Knobs<S>,
        context: &Context,
    ) {
        let (plan, tick) = context.strip(index);
        self.filter_envelope.control(
            knobs.simd,
            &knobs.envelope(EnvelopeSlot::Filter(index)),
            tick,
        );
        self.amp_envelope.control(&knobs.envelope(EnvelopeSlot::Amp(index)), tick);
        if !plan.active {
            self.amp_envelope.skip(knobs.simd, tick);
        }
    }

    /// The second, for a strip that is active: its oscillator or recording.
    #[inline(always)]
    pub fn control_source<S: Simd>(
        &mut self,
        index: StripIndex,
        player: &mut Player,
        knobs: &Knobs<S>,
        common: &Common<S>,
        context: &Context,
    ) {
        let (plan, tick) = context.strip(index);
        let pitch = common.pitch + knobs.strip(index, Param::Semitone);
        let pitch = pitch + knobs.strip(index, Param::Fine) * 0.01;
        let octaves = (pitch - 69.0) * (1.0 / 12.0) + f32::from(plan.octave);
        let mut frequency_hz = math::exp2(octaves) * 440.0;
        if plan.role != Role::Heard {
            frequency_hz *= knobs.strip(index, Param::Ratio);
        }
        if let Some(playing) = plan.playing {
            if let Some(tape) = knobs.patch.tape(index, playing, context.input) {
                player.control(playing, tape, index, knobs, frequency_hz, tick);
            }
        } else {
            let controls = Controls {
                frequency_hz,
                detune_cents: knobs.strip(index, Param::Detune),
                spread: knobs.strip(index, Param::Spread),
                position: knobs.strip(index, Param::Position),
                harmonics: knobs.strip(index, Param::Harmonics),
                feedback: knobs.strip(index, Param::Feedback),
                warp: knobs.strip(index, Param::WarpAmount),
            };
            self.oscillator.control(&knobs.patch.oscillator(index), &controls, tick);
        }
    }

    /// The third: all that follows.
    #[inline(always)]
    pub fn control_output<S: Simd>(
        &mut self,
        index: StripIndex,
        knobs: &Knobs<S>,
        common: &Common<S>,
        context: &Context,
    ) {
        let (simd, (plan, tick)) = (knobs.simd, context.strip(index));
        if plan.low_cut {
            let corner_hz = knobs.strip(index, Param::LowCut);
            self.low_cut.control(Slope::Db12, corner_hz, f32x8::splat(simd, 0.0), tick);
        }
        let tracking = (common.pitch - 60.0) * knobs.strip(index, Param::KeyTrack) * (1.0 / 12.0);
        let sweep = self.filter_envelope.level(simd) * knobs.strip(index, Param::FilterEnv);
        let octaves = common.cutoff_octaves + tracking + sweep * ENVELOPE_OCTAVES;
        let filter = FilterKnobs {
            cutoff_hz: knobs.strip(index, Param::Cutoff) * math::exp2(octaves),
            resonance: knobs.strip(index, Param::Resonance),
            drive: knobs.strip(index, Param::Drive),
            morph: knobs.strip(index, Param::Morph),
        };
        self.filters.control(plan.filter, filter, tick);

        match plan.role {
            Role::ModulatesPhase => self.strength.aim(knobs.strip(index, Param::Index), tick),
            Role::ModulatesAmplitude => self.strength.aim(knobs.strip(index, Param::Depth), tick),
            Role::Heard => {
                let gain = common.gain * knobs.strip(index, Param::Level);
                let pan = common.pan + knobs.strip(index, Param::Pan);
                self.amplifier.control(gain, pan, plan.blocks_dc, tick);
            }
        }
    }
}
