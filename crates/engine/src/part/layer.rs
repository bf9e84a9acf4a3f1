//! The voices of one patch, packed into groups of eight, and their way down to stereo.

use std::sync::Arc;

use fearless_simd::{dispatch, prelude::*};
use fearless_simd_macros::simd;
use tactus_dsp::filter::Decimator;
use tactus_dsp::memory::Memory;
use tactus_dsp::ramp::{PERIOD, Tick};
use tactus_dsp::sampler::Tape;
use tactus_dsp::simd::LANES;
use tactus_params::SoundParam;
use tactus_params::choice::Source;

use super::Stage;
use crate::voice::{Context, Patch, Scratch, Stretch, Timing, VoiceGroup};
use crate::{Note, SimdLevel, Sounding, VoiceView};

/// Twice the polyphony, so that every voice can be stolen at once and still fade out.
pub(crate) const MAX_VOICES: usize = 128;

/// Periods for which the decimator rings after the last voice, down to -120 dB.
const RINGING_PERIODS: u32 = 16;

pub(super) struct Layer {
    pub patch: Patch,
    /// Live voices fill the first lanes with no gaps. The lanes after them are silent.
    groups: Vec<VoiceGroup>,
    /// Where a voice is set up or held on its way to a lane.
    bench: Box<VoiceGroup>,
    voices: usize,
    /// The strings and pipes of the voices' models.
    memory: Memory,
    /// The lines of their combs, with room for one to be oversampled.
    combs: Memory,
    sample_rate: f32,
    decimator: Decimator,
    ringing: u32,
}

impl Layer {
    pub fn new(patch: Patch, sample_rate: f32) -> Self {
        Self {
            patch,
            groups: bytemuck::zeroed_vec(MAX_VOICES / LANES),
            bench: bytemuck::zeroed_box(),
            voices: 0,
            memory: Memory::new(MAX_VOICES / LANES, sample_rate),
            combs: Memory::new(MAX_VOICES / LANES, 2.0 * sample_rate),
            sample_rate,
            decimator: Decimator::default(),
            ringing: 0,
        }
    }

    pub fn prepare(&mut self, sample_rate: f32) {
        if sample_rate != self.sample_rate {
            *self = Self::new(self.patch.clone(), sample_rate);
        }
    }

    pub fn reset(&mut self) {
        self.clear_voices();
        self.decimator.reset();
        self.ringing = 0;
    }

    pub fn is_awake(&self) -> bool {
        self.voices > 0 || self.ringing > 0
    }

    /// The group and lane of a voice.
    pub fn voice(&mut self, voice: usize) -> (&mut VoiceGroup, usize) {
        (&mut self.groups[voice / LANES], voice % LANES)
    }

    /// Gives a voice to another note. With a `retrigger` seed it is played again.
    pub fn hand_over(&mut self, voice: usize, note: &Note, glides: bool, retrigger: Option<u32>) {
        let group = &mut self.groups[voice / LANES];
        group.hand_over(voice % LANES, note, glides, retrigger, &self.patch.structure);
    }

    /// A bit for each voice from which nothing more will be heard.
    pub fn finished(&self, level: SimdLevel) -> u128 {
        let mut lanes = [0; MAX_VOICES / LANES];
        dispatch!(level, simd => {
            for (lanes, group) in lanes.iter_mut().zip(&self.groups[..self.voices.div_ceil(LANES)]) {
                *lanes = group.finished_lanes(simd, &self.patch.structure);
            }
        });
        u128::from_le_bytes(lanes) & !u128::MAX.unbounded_shl(self.voices as u32)
    }

    pub fn value(&self, voice: usize, param: SoundParam) -> f32 {
        self.groups[voice / LANES].value(voice % LANES, &self.patch, param)
    }

    pub fn level(&self, voice: usize, timing: &Timing, source: Source) -> f32 {
        let group = &self.groups[voice / LANES];
        dispatch!(SimdLevel::new(), simd => group.levels(simd, &self.patch, timing, source)).0
            [voice % LANES]
    }

    pub fn view(&self, voice: usize, sounding: &Sounding) -> VoiceView {
        let (group, lane) = (&self.groups[voice / LANES], voice % LANES);
        let (lfo_phases, places) =
            (group.lfo_phases(lane), group.places(lane, &self.patch.structure));
        VoiceView { note: sounding.note, state: sounding.state, lfo_phases, places }
    }

    /// Starts a note in the first free lane, from this very frame. It is brought up to the next
    /// point of the grid on the bench, so the voices beside it are not disturbed.
    pub fn push(&mut self, note: &Note, glide: f32, seed: u32, timing: &Timing, stage: &Stage) {
        let structure = &self.patch.structure;
        self.bench.clear(structure);
        self.bench.start(0, note, glide, seed, structure);
        // Beside an oscillator, that would change the tone from key to key.
        if !self.patch.structure.has_strips() {
            self.bench.model.choose_side(0, note.key);
        }
        let bench = std::slice::from_mut(&mut *self.bench);
        control(bench, &self.patch, 0, timing, stage);
        if stage.left > 0 {
            control(bench, &self.patch, stage.left, timing, stage);
        }
        self.groups[self.voices / LANES].copy_lane(self.voices % LANES, &self.bench, 0, structure);
        if structure.comb_lines > 0 {
            self.combs.clear(self.voices);
        }
        if self.patch.structure.model.is_some() {
            self.memory.clear(self.voices);
        }
        self.voices += 1;
    }

    /// Ends a voice, and moves the last one into its lane.
    pub fn swap_remove(&mut self, voice: usize) {
        self.voices -= 1;
        self.memory.swap(voice, self.voices);
        self.combs.swap(voice, self.voices);
        let (last, lane, structure) =
            (self.voices / LANES, self.voices % LANES, &self.patch.structure);
        self.bench.clear(structure);
        self.bench.copy_lane(0, &self.groups[last], lane, structure);
        self.groups[voice / LANES].copy_lane(voice % LANES, &self.bench, 0, structure);
        self.groups[last].copy_lane(lane, &self.bench, 1, structure);
        if lane == 0 {
            // An empty group is not ticked, so its idle lanes would keep their places in an old table.
            self.groups[last].clear(structure);
        }
    }

    /// Ends every voice, and lets go of its sound for that of its `successor`, so that its recordings and
    /// tables can be freed. The decimator rings on.
    pub fn retire(&mut self, successor: &Patch) {
        self.clear_voices();
        if !Arc::ptr_eq(&self.patch.sound, &successor.sound) {
            self.patch.sound = successor.sound.clone();
        }
    }

    fn clear_voices(&mut self) {
        for group in &mut self.groups[..self.voices.div_ceil(LANES)] {
            group.clear(&self.patch.structure);
        }
        self.voices = 0;
    }

    /// Takes over the sound of `other` just as it is, and crossfades from this copy back to `other`.
    pub fn cross_from(&mut self, other: &mut Self, seconds: f32) {
        self.clear_voices();
        for (group, from) in
            self.groups.iter_mut().zip(&other.groups[..other.voices.div_ceil(LANES)])
        {
            group.copy_from(from, &other.patch.structure);
        }
        (self.voices, self.ringing, self.decimator) =
            (other.voices, other.ringing, other.decimator);
        self.patch = other.patch.clone();
        other.decimator.reset();
        for voice in 0..self.voices {
            if self.patch.structure.model.is_some() {
                self.memory.copy_from(&other.memory, voice);
            }
            if self.patch.structure.comb_lines > 0 {
                self.combs.copy_from(&other.combs, voice);
            }
            self.groups[voice / LANES].fade.fade_out(voice % LANES, seconds);
            other.groups[voice / LANES].fade.fade_in(voice % LANES, seconds);
        }
    }

    /// Changes the patch. Another model or recording starts from rest, and is played only in the
    /// voices that `held_seed` has a seed for.
    pub fn take(&mut self, patch: Patch, held_seed: impl Fn(usize) -> Option<u32>) {
        let old = std::mem::replace(&mut self.patch, patch);
        let structure = &self.patch.structure;
        for (n, group) in self.groups[..self.voices.div_ceil(LANES)].iter_mut().enumerate() {
            let lanes = n * LANES..self.voices.min((n + 1) * LANES);
            group.change_players(&old, &self.patch, lanes.map(&held_seed));
        }
        if structure.comb_lines > 0 && !structure.has_combs_of(&old.structure) {
            (0..self.voices).for_each(|voice| self.combs.clear(voice));
            self.groups[..self.voices.div_ceil(LANES)]
                .iter_mut()
                .for_each(VoiceGroup::reopen_combs);
        }
        if structure.model_kind().is_none_or(|kind| Some(kind) == old.structure.model_kind()) {
            return;
        }
        for group in &mut self.groups[..self.voices.div_ceil(LANES)] {
            bytemuck::write_zeroes(&mut group.model);
        }
        for voice in 0..self.voices {
            self.memory.clear(voice);
            if let Some(seed) = held_seed(voice) {
                self.groups[voice / LANES].model.start(voice % LANES, seed);
            }
        }
    }

    /// Puts every control on its value at once, after the patch has changed.
    pub fn jump(&mut self, timing: &Timing, stage: &Stage) {
        control(&mut self.groups[..self.voices.div_ceil(LANES)], &self.patch, 0, timing, stage);
    }

    /// Begins a period.
    pub fn tick(&mut self, timing: &Timing, stage: &Stage) {
        if self.voices == 0 {
            self.ringing = self.ringing.saturating_sub(1);
            if self.ringing == 0 {
                self.decimator.reset();
            }
        } else {
            self.ringing = if self.patch.structure.oversampling > 1 { RINGING_PERIODS } else { 0 };
            let groups = &mut self.groups[..self.voices.div_ceil(LANES)];
            control(groups, &self.patch, PERIOD, timing, stage);
        }
    }

    /// Adds to `output`, which ends at the stage's present frame.
    pub fn render(&mut self, output: [&mut [f32]; 2], stage: &mut Stage) {
        if self.is_awake() {
            dispatch!(stage.simd, simd => self.process(simd, output, stage.input, stage.scratch, stage.left));
        }
    }

    #[simd]
    fn process<S: Simd>(
        &mut self,
        simd: S,
        [left, right]: [&mut [f32]; 2],
        input: &Tape,
        scratch: &mut Scratch,
        frames_after: usize,
    ) {
        let (structure, length) = (&self.patch.structure, left.len());
        let groups = &mut self.groups[..self.voices.div_ceil(LANES)];
        let mut add = |frames: &[[f32; 2]]| {
            for (frame, (left, right)) in frames.iter().zip(left.iter_mut().zip(&mut *right)) {
                *left += frame[0];
                *right += frame[1];
            }
        };
        for at_host_rate in [false, true] {
            if !structure.strips.iter().any(|it| it.active && it.keeps_host_rate == at_host_rate) {
                continue;
            }
            let factor = if at_host_rate { 1 } else { structure.oversampling };
            let samples = length * factor;
            scratch.clear_bus(samples);
            let sample_rate = if at_host_rate { self.sample_rate } else { structure.sample_rate };
            let (patch, left) = (&self.patch, samples + frames_after * factor);
            // A stretch has the combs of only one group.
            let has_combs = structure.comb_lines > 0;
            for (n, groups) in groups.chunks_mut(if has_combs { 1 } else { 2 }).enumerate() {
                let combs = has_combs.then(|| self.combs.rings(n)).flatten();
                let stretch = Stretch { patch, input, combs, sample_rate, samples, left };
                VoiceGroup::process(simd, groups, at_host_rate, &stretch, scratch);
            }
            add(self.decimator.process(factor, scratch.sum_bus(simd, samples)));
        }
        if let Some(plan) = &structure.model {
            scratch.clear_bus(length);
            for (n, group) in groups.iter_mut().enumerate() {
                let Some(rings) = self.memory.rings(n) else { continue };
                let combs = (structure.comb_lines > 0).then(|| self.combs.rings(n)).flatten();
                let stretch = Stretch {
                    patch: &self.patch,
                    input,
                    combs,
                    sample_rate: self.sample_rate,
                    samples: length,
                    left: length + frames_after,
                };
                group.process_model(simd, plan, rings, &stretch, scratch);
            }
            add(scratch.sum_bus(simd, length));
        }
    }
}

/// Aims the controls of `groups` at `frames` from now.
fn control(
    groups: &mut [VoiceGroup],
    patch: &Patch,
    frames: usize,
    timing: &Timing,
    stage: &Stage,
) {
    let (factor, sample_rate) = (patch.structure.oversampling, patch.structure.sample_rate);
    let tick = Tick::new(frames * factor, sample_rate);
    let host_tick = Tick::new(frames, sample_rate / factor as f32);
    let context =
        Context { patch, tuning: stage.tuning, input: stage.input, tick, host_tick, timing };
    for group in groups {
        dispatch!(stage.simd, simd => group.control(simd, &context));
    }
}
