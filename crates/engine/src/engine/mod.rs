//! The audio thread's side of the instrument: all that it holds, and what it does in one period of
//! the control grid.

mod block;
mod input;
mod notes;
mod report;
mod routes;
mod time;

use fearless_simd::dispatch;
use tactus_dsp::ramp::PERIOD;
use tactus_dsp::random;
use tactus_dsp::sampler::LiveTape;
use tactus_params::PartIndex;
use tactus_params::choice::Bus;

use crate::clock::Clock;
use crate::drummer::Drummer;
use crate::drums::Drums;
use crate::effects::Effects;
use crate::event::Outbox;
use crate::link::{Ends, Snapshot, Store};
use crate::midi::{Decoder, MAX_NOTES, Thru};
use crate::mixer::Mixer;
use crate::note::NoteId;
use crate::part::{Part, Stage};
use crate::sequencer::Sequencer;
use crate::tracks::Tracks;
use crate::voice::Scratch;
use crate::{Buffers, Project, Remote, SimdLevel, Sounding, Transport, Tuning};

/// The instrument. Only [`Self::new`], [`Self::prepare`] and [`Self::set_simd_level`] allocate.
///
/// The output depends on the events, their frames and the seed, and not on where blocks begin.
pub struct Engine {
    remote: Remote,
    store: Store,
    link: Ends,
    /// The serial number of the sound that the last snapshot had for each part.
    loaded: [u64; PartIndex::COUNT],

    /// What stands in for the scene's tuning.
    lent_tuning: Option<Tuning>,

    decoder: Decoder,
    thru: Thru,
    clock: Clock,
    /// What the host last said about time, and on which frame.
    host: (Transport, u64),
    drummer: Box<Drummer>,
    sequencer: Box<Sequencer>,
    tracks: Box<Tracks>,
    parts: Vec<Part>,
    drums: Drums,
    effects: Effects,
    mixer: Mixer,
    /// The last seconds of the audio input. It is written only while a sound cuts grains from it.
    live_tape: Box<LiveTape>,
    hears_input: bool,

    sample_rate: f32,
    simd: SimdLevel,
    /// Frames until the next point of the control grid.
    left: usize,
    /// Whether nothing has been rendered since the last reset.
    fresh: bool,
    /// Whether the decoder holds something that the parts have yet to hear.
    undelivered: bool,
    /// Whether a learned controller has changed the mix since the last point of the grid.
    mix_is_stale: bool,
    /// Whether the sequencer has yet to read a change to its parameters.
    lanes_are_stale: bool,
    last_controller: (u32, u8),
    frames_since_report: usize,
    scratch: Box<Scratch>,
    ended: Vec<NoteId>,
    outbox: Outbox,
}

impl Engine {
    /// An engine that plays `project` at 48 kHz with seed 0. The first one in a process builds the
    /// wavetables.
    pub fn new(project: &Project) -> Self {
        let (remote, store, mut link, journal) = Remote::connect(project);
        let Snapshot { sounds, takes, .. } = link.inbox.read();
        let parts = PartIndex::ALL.iter().zip(sounds);
        let parts =
            parts.map(|(&part, sound)| Part::new(store.values().sound(part), sound.clone()));
        let mut engine = Self {
            loaded: sounds.each_ref().map(|sound| sound.serial),
            parts: parts.collect(),
            lent_tuning: None,
            decoder: Decoder::new(store.values()),
            thru: Thru::default(),
            sequencer: Box::new(Sequencer::new(store.values())),
            tracks: Box::new(Tracks::new(journal, takes, &store)),
            drums: Drums::default(),
            lanes_are_stale: false,
            clock: Clock::new(48_000.0),
            host: Default::default(),
            drummer: Box::new(Drummer::new(48_000.0)),
            effects: Effects::new(store.values(), 48_000.0, SimdLevel::new()),
            mixer: Mixer::new(store.values(), 48_000.0),
            live_tape: Box::new(LiveTape::new(48_000.0)),
            hears_input: false,
            sample_rate: 48_000.0,
            simd: SimdLevel::new(),
            left: 0,
            fresh: true,
            undelivered: false,
            mix_is_stale: false,
            last_controller: (0, 0),
            frames_since_report: 0,
            scratch: bytemuck::zeroed_box(),
            ended: Vec::with_capacity(MAX_NOTES),
            outbox: Outbox::new(),
            remote,
            store,
            link,
        };
        engine.set_seed(0);
        engine.prepare(engine.sample_rate);
        engine
    }

    /// The handle for other threads.
    pub fn remote(&self) -> &Remote {
        &self.remote
    }

    /// Sets the sample rate, which is held between 1 kHz and 1 MHz, and resets.
    pub fn prepare(&mut self, sample_rate: f32) {
        let sample_rate = crate::event::bounded(sample_rate, 1e3, 1e6).unwrap_or(48_000.0);
        if std::mem::replace(&mut self.sample_rate, sample_rate) != sample_rate {
            self.effects = Effects::new(self.store.values(), sample_rate, self.simd);
            self.mixer = Mixer::new(self.store.values(), sample_rate);
            self.drummer.prepare(sample_rate);
            *self.live_tape = LiveTape::new(sample_rate);
            self.remote.set_sample_rate(sample_rate);
        }
        self.parts.iter_mut().for_each(|part| part.prepare(sample_rate));
        self.drums.kit.prepare(sample_rate);
        self.reset();
    }

    /// Forgets every note and controller, and goes back to beat zero. The project stays.
    pub fn reset(&mut self) {
        self.decoder.reset();
        self.sequencer.reset(self.store.values(), self.sample_rate);
        self.tracks.reset(&self.clock);
        self.drummer.reset();
        self.drums.reset();
        self.retune();
        self.parts.iter_mut().for_each(Part::reset);
        self.effects.reset();
        self.mixer.reset();
        self.live_tape.reset();
        self.clock.reset(self.sample_rate);
        (self.left, self.fresh, self.undelivered) = (0, true, false);
    }

    /// Chooses the randomness: noise, unison phases and random sources.
    pub fn set_seed(&mut self, seed: u64) {
        let seed = random::word(seed as u32, (seed >> 32) as u32);
        (0..).zip(&mut self.parts).for_each(|(n, part)| part.set_seed(random::word(seed, n)));
        self.sequencer.set_seed(random::word(!seed, 0));
        self.drummer.set_seed(random::word(!seed, 2));
        self.drums.kit.set_seed(random::word(!seed, 1));
    }

    /// Plays in a tuning from outside, such as an MTS-ESP master's, or with none in the scene's own.
    /// One that was not made from files holds no memory, so the audio thread may pass it.
    pub fn lend_tuning(&mut self, tuning: Option<Tuning>) {
        self.lent_tuning = tuning;
    }

    /// Chooses the instruction set. The default is the best that the processor has.
    pub fn set_simd_level(&mut self, level: SimdLevel) {
        self.simd = level;
        self.effects = Effects::new(self.store.values(), self.sample_rate, level);
        self.drums.kit.set_simd_level(level);
    }

    /// Whether every note has ended, and the tail of every effect.
    pub fn is_silent(&self) -> bool {
        !self.awake().contains(&true)
    }

    /// The voices of one part, in no order.
    pub fn voices(&self, part: PartIndex) -> impl Iterator<Item = &Sounding> {
        self.parts[part.index()].voices()
    }

    /// Begins a period.
    fn tick(&mut self, has_input: bool) {
        let before = (self.mix_is_stale || self.mixer.is_moving()).then(|| self.awake());
        self.left = PERIOD;
        self.tick_drummer();
        self.undelivered |= self.decoder.move_bow(self.sample_rate);
        if std::mem::take(&mut self.mix_is_stale) {
            self.update_mix(has_input);
        }
        self.hears_input = self.parts.iter().any(Part::hears_input);
        if self.hears_input {
            self.live_tape.tick(self.simd);
        }
        let stage = &mut Stage {
            simd: self.simd,
            left: PERIOD,
            tuning: self.lent_tuning.as_ref().unwrap_or(&self.link.inbox.output_buffer().tuning),
            input: self.live_tape.tape(),
            scratch: &mut self.scratch,
            ended: &mut self.ended,
        };

        self.mixer.tick(self.store.values());
        let (input_level, lanes) = (self.mixer.input_level(), self.sequencer.tick());
        self.parts.iter_mut().for_each(|part| part.tick(&self.clock, input_level, lanes, stage));
        self.drums.tick();
        self.report_ended();

        let Snapshot { rack_routes, impulses, .. } = self.link.inbox.output_buffer();
        let route = |offsets: &mut _| routes::gather(&self.parts, rack_routes, offsets);
        self.effects.tick(self.store.values(), impulses, self.store.revision, &self.clock, route);
        if before.is_some_and(|before| self.awake() != before) {
            self.mixer.settle(self.awake(), has_input);
        }
    }

    /// Renders from frame `start` to frame `end`, both within the present period.
    fn render(&mut self, buffers: &mut Buffers, start: usize, end: usize) {
        let first = PERIOD - self.left;
        self.left -= end - start;
        if let Some(ears) = self.drummer.ears(self.store.values()) {
            let input = buffers.input.map(|sides| sides.map(|side| &side[start..end]));
            ears.hear(input, end - start, self.store.values());
        }
        let stage = &mut Stage {
            simd: self.simd,
            left: self.left,
            tuning: self.lent_tuning.as_ref().unwrap_or(&self.link.inbox.output_buffer().tuning),
            input: self.live_tape.tape(),
            scratch: &mut self.scratch,
            ended: &mut self.ended,
        };
        let mut parts = self.parts.iter_mut();
        let mut outputs = std::array::from_fn(|_| parts.next()?.render_from(first, stage));
        outputs[Bus::Kit as usize] = self.drums.render_from(first, self.left);
        let (effects, tapped) = (&mut self.effects, &mut self.link.tapped);
        dispatch!(self.simd, _ => self.mixer.process(outputs, effects, buffers, start..end, first, tapped));
        if let Some([left, right]) =
            self.mixer.input().filter(|_| self.hears_input && buffers.input.is_some())
        {
            self.live_tape
                .hear(first, left.iter().zip(right).map(|(left, right)| 0.5 * (left + right)));
        }
        self.clock.advance(end - start);
        self.fresh = false;
    }

    fn report_ended(&mut self) {
        self.ended.drain(..).for_each(|id| self.decoder.ended(id, &mut self.outbox));
    }

    /// Which buses have a sound in them, leaving aside the audio input.
    fn awake(&self) -> [bool; Bus::COUNT] {
        let mut awake = self.effects.awake();
        awake.iter_mut().zip(&self.parts).for_each(|(awake, part)| *awake |= part.is_awake());
        awake[Bus::Kit as usize] |= self.drums.is_awake();
        awake
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        self.remote.stop_recording();
    }
}
