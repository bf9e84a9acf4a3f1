//! A part: one sound and its voices.
//!
//! A part renders lazily. It catches up with the engine only when a note starts or ends, and at the
//! end of each stretch, so a stream of expression does not chop its sample loops into pieces.

mod changes;
mod layer;
mod levels;
mod lfos;
mod notes;

use std::cell::Cell;
use std::sync::Arc;

use arrayvec::ArrayVec;
use tactus_dsp::ramp::PERIOD;
use tactus_dsp::random;
use tactus_dsp::sampler::Tape;
use tactus_params::choice::{Choice, Source};
use tactus_params::table::Voice;
use tactus_params::{LaneIndex, LfoIndex, SoundParam, SoundValues};

pub(crate) use self::layer::MAX_VOICES;
pub use self::notes::{Sounding, VoiceState};

use self::changes::Changes;
use self::layer::Layer;
use crate::clock::Clock;
use crate::link::Compiled;
use crate::voice::{Paces, Patch, Scratch, Timing};
use crate::{Note, NoteId, PartView, SimdLevel, Tuning};

/// The length of the crossfade to a new structure or sound.
const CROSSFADE_SECONDS: f32 = 0.01;

/// How many keys a part remembers to fall back to.
const MAX_KEYS: usize = 128;

/// The present frame, and what the engine lends to a part while it works on it.
pub(crate) struct Stage<'a> {
    pub simd: SimdLevel,
    /// Frames from now to the next point of the control grid.
    pub left: usize,
    pub tuning: &'a Tuning,
    /// The last seconds of the audio input.
    pub input: &'a Tape,
    pub scratch: &'a mut Scratch,
    /// Where the part lists the notes that it has finished with.
    pub ended: &'a mut Vec<NoteId>,
}

impl Stage<'_> {
    pub fn end(&mut self, id: NoteId) {
        // There is room for every note that exists, and each ends once.
        if self.ended.len() < self.ended.capacity() {
            self.ended.push(id);
        }
    }
}

pub(crate) struct Part {
    changes: Changes,
    layer: Layer,
    /// The voices as they were before the last change of structure, while they fade out.
    outgoing: Layer,
    crossfade_periods: u32,

    /// Who is in each lane of `layer`.
    voices: ArrayVec<Sounding, MAX_VOICES>,
    /// Which of them last took an expression.
    last_moved: usize,
    /// The keys that are down, oldest first.
    keys: ArrayVec<Note, MAX_KEYS>,
    last_key: Option<f32>,
    /// A single voice has lost its key in this sample, and may have another to fall back to.
    seeks_key: bool,
    notes_played: u32,
    /// Where the newest note left each source that an effect reads.
    last_levels: [Cell<f32>; Source::ALL.len()],

    sample_rate: f32,
    period_seconds: f32,
    timing: Timing,
    /// How far each shared LFO goes in a period, once that is known to stay the same.
    lfo_steps: Option<[f64; LfoIndex::COUNT]>,
    /// The present period.
    output: [[f32; PERIOD]; 2],
    /// Frames of the period that have yet to be rendered.
    left: usize,
}

impl Part {
    pub fn new(values: SoundValues, sound: Arc<Compiled>) -> Self {
        let sample_rate = 48_000.0;
        let patch = Patch::new(&values, sound, sample_rate);
        Self {
            changes: Changes::new(values),
            layer: Layer::new(patch.clone(), sample_rate),
            outgoing: Layer::new(patch, sample_rate),
            crossfade_periods: 0,
            voices: ArrayVec::new(),
            last_moved: 0,
            keys: ArrayVec::new(),
            last_key: None,
            seeks_key: false,
            notes_played: 0,
            last_levels: std::array::from_fn(|_| Cell::default()),
            sample_rate,
            period_seconds: PERIOD as f32 / sample_rate,
            timing: Timing {
                paces: Paces::new(sample_rate),
                beats_per_second: 2.0,
                lfo_cycles: [0.0; LfoIndex::COUNT],
                lanes: [0.0; LaneIndex::COUNT],
                seed: 0,
                input_level: 0.0,
                tune_semitones: 0.0,
            },
            lfo_steps: None,
            output: [[0.0; PERIOD]; 2],
            left: 0,
        }
    }

    pub fn prepare(&mut self, sample_rate: f32) {
        (self.sample_rate, self.period_seconds) = (sample_rate, PERIOD as f32 / sample_rate);
        self.timing.paces = Paces::new(sample_rate);
        self.changes.prepare(sample_rate);
        self.lfo_steps = None;
        self.layer.prepare(sample_rate);
        self.outgoing.prepare(sample_rate);
    }

    pub fn reset(&mut self) {
        self.layer.reset();
        self.outgoing.reset();
        self.voices.clear();
        self.keys.clear();
        (self.last_key, self.seeks_key, self.notes_played) = (None, false, 0);
        self.timing.lfo_cycles = [0.0; LfoIndex::COUNT];
        self.last_levels.fill(Cell::default());
        self.timing.lanes = [0.0; LaneIndex::COUNT];
        self.left = 0;
    }

    pub fn set_seed(&mut self, seed: u32) {
        self.timing.seed = seed;
    }

    pub fn set_tune(&mut self, semitones: f32) {
        self.timing.tune_semitones = semitones;
    }

    pub fn set(&mut self, param: SoundParam, value: f32) {
        self.changes.set(param, value, &mut self.layer.patch);
        self.lfo_steps = None;
    }

    pub fn load(&mut self, values: SoundValues, sound: Arc<Compiled>) {
        self.changes.load(values, sound);
        self.lfo_steps = None;
    }

    /// Whether its notes go to the kit.
    pub fn plays_kit(&self) -> bool {
        self.changes.goal().is_on(SoundParam::voice(Voice::PlaysKit))
    }

    /// Whether it cuts grains from the audio input.
    pub fn hears_input(&self) -> bool {
        self.changes.hears_input
    }

    pub fn is_awake(&self) -> bool {
        self.layer.is_awake() || self.outgoing.is_awake()
    }

    pub fn voices(&self) -> impl Iterator<Item = &Sounding> {
        self.voices.iter()
    }

    pub fn report(&self, view: &mut PartView) {
        let voices = self.voices.iter().enumerate();
        let voices = voices.filter(|(_, sounding)| sounding.state != VoiceState::Fading);
        let destinations = self.layer.patch.sound.destinations.iter().map(|&(param, _)| param);
        view.destinations = destinations.clone().collect();
        view.voices.clear();
        view.values.clear();
        for (voice, sounding) in voices.take(view.voices.capacity()) {
            view.voices.push(self.layer.view(voice, sounding));
            let values = destinations.clone().map(|param| self.layer.value(voice, param));
            view.values.extend(values.take(view.values.remaining_capacity()));
        }
    }

    /// Begins a period.
    #[inline]
    pub fn tick(
        &mut self,
        clock: &Clock,
        input_level: f32,
        lanes: [f32; LaneIndex::COUNT],
        stage: &mut Stage,
    ) {
        (self.timing.input_level, self.timing.lanes) = (input_level, lanes);
        self.advance_shared_lfos(clock);
        if self.is_awake() {
            self.tick_voices(stage);
        }
    }

    fn tick_voices(&mut self, stage: &mut Stage) {
        self.remove_finished(stage);
        self.changes.tick(&mut self.layer.patch);
        match self.crossfade_periods.checked_sub(1) {
            Some(periods) => self.crossfade_periods = periods,
            None => self.outgoing.retire(&self.layer.patch),
        }
        self.take_changes(stage);
        self.layer.tick(&self.timing, stage);
        self.outgoing.tick(&self.timing, stage);
        (self.output, self.left) = ([[0.0; PERIOD]; 2], PERIOD);
    }

    /// The period from frame `first` up to now, unless the part is asleep.
    pub fn render_from(&mut self, first: usize, stage: &mut Stage) -> Option<[&mut [f32]; 2]> {
        if !self.is_awake() {
            return None;
        }
        self.catch_up(stage);
        Some(self.output.each_mut().map(|side| &mut side[first..PERIOD - stage.left]))
    }

    /// Renders up to the stage's present frame.
    fn catch_up(&mut self, stage: &mut Stage) {
        if !self.is_awake() {
            self.output = [[0.0; PERIOD]; 2];
        } else if self.left > stage.left {
            let frames = PERIOD - self.left..PERIOD - stage.left;
            for layer in [&mut self.layer, &mut self.outgoing] {
                layer.render(self.output.each_mut().map(|side| &mut side[frames.clone()]), stage);
            }
        }
        self.left = stage.left;
    }

    /// Takes any new structure or sound. One crossfade ends before the next begins.
    fn take_changes(&mut self, stage: &Stage) {
        if self.voices.is_empty() {
            self.changes.settle(&mut self.layer.patch);
        }
        if !self.outgoing.is_awake()
            && let Some(successor) = self.changes.successor(&self.layer.patch)
        {
            self.outgoing.cross_from(&mut self.layer, CROSSFADE_SECONDS);
            self.crossfade_periods =
                (CROSSFADE_SECONDS * self.sample_rate / PERIOD as f32) as u32 + 2;
            let is_held = |voice: usize| self.voices[voice].state < VoiceState::Released;
            let seed = |voice| random::word(self.timing.seed, voice as u32);
            self.layer.take(successor, |voice| is_held(voice).then(|| seed(voice)));
            self.layer.jump(&self.timing, stage);
        }
    }
}
