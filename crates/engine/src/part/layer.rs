//! The voices of one patch, packed into groups of eight, and their way down to stereo.

use fearless_simd::{dispatch, prelude::*};
use fearless_simd_macros::simd;
use tactus_dsp::filter::Decimator;
use tactus_dsp::ramp::{BLOCK, PERIOD, Tick};
use tactus_dsp::simd::{LANES, Lanes, copy_lane};
use tactus_params::SoundParam;
use tactus_params::choice::Source;

use super::Stage;
use crate::voice::{Context, Patch, Scratch, Timing, VoiceGroup};
use crate::{MAX_ROUTES, Note, SimdLevel, Sounding, VoiceView};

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
    decimator: Decimator,
    ringing: u32,
}

impl Layer {
    pub fn new(patch: Patch) -> Self {
        Self {
            patch,
            groups: bytemuck::zeroed_vec(MAX_VOICES / LANES),
            bench: bytemuck::zeroed_box(),
            voices: 0,
            decimator: Decimator::default(),
            ringing: 0,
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

    pub fn is_finished(&self, voice: usize) -> bool {
        self.groups[voice / LANES].is_finished(voice % LANES, &self.patch.structure)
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
        let mut values = [0.0; MAX_ROUTES];
        for (value, &(param, _)) in values.iter_mut().zip(&self.patch.sound.destinations) {
            *value = self.value(voice, param);
        }
        let lfo_phases = self.groups[voice / LANES].lfo_phases(voice % LANES);
        VoiceView { note: sounding.note, state: sounding.state, lfo_phases, values }
    }

    /// Starts a note in the first free lane, from this very frame. It is brought up to the next
    /// point of the grid on the bench, so the voices beside it are not disturbed.
    pub fn push(&mut self, note: &Note, glide: f32, seed: u32, timing: &Timing, stage: &Stage) {
        bytemuck::write_zeroes(&mut *self.bench);
        self.bench.start(0, note, glide, seed);
        let bench = std::slice::from_mut(&mut *self.bench);
        control(bench, &self.patch, 0, timing, stage);
        if stage.left > 0 {
            control(bench, &self.patch, stage.left, timing, stage);
        }
        copy_lane(&*self.bench, 0, &mut self.groups[self.voices / LANES], self.voices % LANES);
        self.voices += 1;
    }

    /// Ends a voice, and moves the last one into its lane.
    pub fn swap_remove(&mut self, voice: usize) {
        self.voices -= 1;
        let (last, lane) = (self.voices / LANES, self.voices % LANES);
        bytemuck::write_zeroes(&mut *self.bench);
        copy_lane(&self.groups[last], lane, &mut *self.bench, 0);
        copy_lane(&*self.bench, 0, &mut self.groups[voice / LANES], voice % LANES);
        copy_lane(&*self.bench, 1, &mut self.groups[last], lane);
    }

    /// Ends every voice. The decimator rings on.
    pub fn clear_voices(&mut self) {
        bytemuck::fill_zeroes(&mut self.groups[..self.voices.div_ceil(LANES)]);
        self.voices = 0;
    }

    /// Takes over the sound of `other` just as it is, and crossfades from this copy back to `other`.
    pub fn cross_from(&mut self, other: &mut Self, seconds: f32) {
        self.clear_voices();
        let groups = other.voices.div_ceil(LANES);
        self.groups[..groups].copy_from_slice(&other.groups[..groups]);
        (self.voices, self.ringing, self.decimator) =
            (other.voices, other.ringing, other.decimator);
        self.patch = other.patch.clone();
        other.decimator.reset();
        for voice in 0..self.voices {
            self.groups[voice / LANES].fade.fade_out(voice % LANES, seconds);
            other.groups[voice / LANES].fade.fade_in(voice % LANES, seconds);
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
            dispatch!(stage.simd, simd => self.process(simd, output, stage.scratch, stage.left));
        }
    }

    #[simd]
    fn process<S: Simd>(
        &mut self,
        simd: S,
        [left, right]: [&mut [f32]; 2],
        scratch: &mut Scratch,
        frames_after: usize,
    ) {
        let factor = self.patch.structure.oversampling;
        let samples = left.len() * factor;
        scratch.bus.iter_mut().for_each(|side| side[..samples].fill(Lanes::default()));
        for group in &mut self.groups[..self.voices.div_ceil(LANES)] {
            group.process(simd, &self.patch, scratch, samples, samples + frames_after * factor);
        }

        let mut frames = [[0.0; 2]; BLOCK];
        let frames = &mut frames[..samples];
        for (frame, (left, right)) in
            frames.iter_mut().zip(scratch.bus[0].iter().zip(&scratch.bus[1]))
        {
            *frame = [left.load(simd).reduce_sum(), right.load(simd).reduce_sum()];
        }
        for (frame, (left, right)) in
            self.decimator.process(factor, frames).iter().zip(left.iter_mut().zip(right))
        {
            *left += frame[0];
            *right += frame[1];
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
    let tick = Tick::new(frames * patch.structure.oversampling, patch.structure.sample_rate);
    let context = Context { patch, tuning: stage.tuning, tick, timing };
    for group in groups {
        dispatch!(stage.simd, simd => group.control(simd, &context));
    }
}
