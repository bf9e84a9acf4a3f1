//! The Euclidean sequencer: eight lanes that turn the song position into notes.
//!
//! Nothing here counts blocks. Each lane knows the position of its next step, and the engine asks on
//! which frame the nearest of those falls.

mod arpeggio;
mod gates;
mod keys;
mod lane;
mod rhythm;
mod transport;

use tactus_dsp::ramp::{PERIOD, Tick};
use tactus_dsp::random;
use tactus_dsp::smooth::Smoothed;
use tactus_params::{LaneIndex, PartIndex, Values};

pub(crate) use self::gates::Cue;
pub(crate) use self::keys::Claim;
pub use self::rhythm::Rhythm;

use self::gates::Gates;
use self::keys::{Keys, MAX_KEYS};
use self::lane::Lane;
use crate::clock::{Clock, Playhead};
use crate::event::Outbox;
use crate::link::Store;
use crate::note::NoteEvent;
use crate::{Expression, Note, NoteId};

/// A step this close before the end of a loop or a restart belongs after it, since hosts round
/// those positions. It is a fifth of the shortest ratchet.
const SEAM_BEATS: f64 = 1e-3;

/// Two lags of this length take the click out of a lane that modulates a level.
const SOURCE_LAG_SECONDS: f32 = 0.0015;

/// What an editor sees of a lane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LaneView {
    /// The step that is being played.
    pub step: Option<u8>,
    /// Whether a gate is open.
    pub is_sounding: bool,
}

/// What runs the lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Drive {
    Nothing,
    Transport,
    Keys,
}

pub(crate) struct Sequencer {
    lanes: [Lane; LaneIndex::COUNT],
    playhead: Playhead,
    gates: Gates,
    keys: Keys,
    /// Whether it has heard them all since its lanes last changed.
    pub knows_keys: bool,
    drive: Drive,

    /// The song position of every lane's first step.
    origin: f64,
    /// Where the chosen slot takes over, where a re-sync falls, and the earliest of all that is to
    /// be done. Each is infinite when there is none.
    switch_at: f64,
    resync_at: f64,
    due: f64,
    resync_switch: bool,

    seed: u32,
    /// Jumps and loops since the start, so that chance falls differently each time round.
    laps: u32,
    sources: [Smoothed; LaneIndex::COUNT],
    source_lag: f32,
    /// The bits of their levels, once all have arrived.
    resting_levels: Option<[u32; LaneIndex::COUNT]>,
}

impl Sequencer {
    pub fn new(values: &Values) -> Self {
        Self {
            lanes: LaneIndex::ALL.map(|index| Lane::new(index, values)),
            playhead: Playhead::default(),
            gates: Gates::default(),
            keys: Keys::default(),
            knows_keys: false,
            drive: Drive::Nothing,
            origin: 0.0,
            switch_at: f64::INFINITY,
            resync_at: f64::INFINITY,
            due: f64::INFINITY,
            resync_switch: values.is_on(transport::RESYNC),
            seed: 0,
            laps: 0,
            sources: Default::default(),
            source_lag: 1.0,
            resting_levels: None,
        }
    }

    /// Stops. The gates stay until the next block, which can send their note-offs.
    pub fn reset(&mut self, values: &Values, sample_rate: f32) {
        let (gates, seed) = (std::mem::take(&mut self.gates), self.seed);
        let source_lag = Tick::new(PERIOD, sample_rate).lag(SOURCE_LAG_SECONDS);
        *self = Self { gates, seed, source_lag, ..Self::new(values) };
    }

    pub fn set_seed(&mut self, seed: u32) {
        self.seed = seed;
    }

    /// Sees an event on its way from the decoder to `part`. An arpeggio of the held keys takes
    /// them from the part that it plays.
    pub fn claim(&mut self, part: PartIndex, event: NoteEvent, values: &Values) -> Claim {
        let will_run = self.drive != Drive::Nothing || values.is_on(transport::KEY_START);
        let plays =
            |lane: &Lane| lane.plays_keys(values) && lane.target(values).part() == Some(part);
        self.keys.claim(event, || will_run && self.lanes.iter().any(plays))
    }

    /// Takes the notes that are `held`, `ahead` frames from the clock's present.
    pub fn hear(
        &mut self,
        held: impl Iterator<Item = Note>,
        ahead: usize,
        clock: &mut Clock,
        store: &mut Store,
        outbox: &mut Outbox,
    ) {
        let had_keys = !self.keys.held.is_empty();
        self.keys.held.clear();
        self.knows_keys = true;
        if self.is_in_use() {
            self.keys.held.extend(held.take(MAX_KEYS));
        }
        match (had_keys, self.keys.held.is_empty()) {
            (false, false) => self.first_key_down(ahead, clock, store.values()),
            (true, true) => self.last_key_up(store, outbox),
            _ => self.follow_fingers(outbox),
        }
    }

    /// Takes a move of one note, in place of hearing them all. Then [follow it](Self::follow_fingers).
    pub fn express(&mut self, id: NoteId, expression: Expression) {
        if let Some(note) = self.keys.held.iter_mut().find(|note| note.id == id) {
            note.expression = expression;
        }
    }

    /// Moves the notes of an arpeggio as their keys have moved.
    pub fn follow_fingers(&mut self, outbox: &mut Outbox) {
        self.gates.follow(&self.keys.held, outbox);
    }

    /// How many frames from the clock's present the next thing is due, if anything is.
    pub fn frames_to_next(&self, clock: &Clock) -> Option<usize> {
        self.due.is_finite().then(|| self.playhead.frames_to(clock, self.due))
    }

    /// Does all that is due `ahead` frames from the clock's present.
    pub fn play(
        &mut self,
        ahead: usize,
        clock: &Clock,
        store: &mut Store,
        outbox: &mut Outbox,
        mut next_id: impl FnMut() -> NoteId,
    ) {
        while self.frames_to_next(clock).is_some_and(|frames| frames <= ahead) {
            // Within a frame, notes end before others begin.
            let horizon = self.playhead.horizon(clock, ahead).max(self.due);
            self.gates.close(|gate| gate.closes_beats <= horizon, outbox);
            match self.next_step() {
                Some((lane, beats)) if beats <= horizon => {
                    let frame = clock.frame() + ahead as u64;
                    let seed = random::word(self.seed, self.laps);
                    let lane = &mut self.lanes[lane.index()];
                    if let Some(pulse) = lane.advance(store.values(), &self.keys, seed, frame) {
                        let next_frame = horizon + clock.beats_per_frame() / 2.0;
                        let closes = (beats + pulse.gate_beats).max(next_frame);
                        self.gates.open(pulse, next_id(), frame, closes, outbox);
                    }
                }
                None if self.next_seam() <= horizon => self.cross_seam(clock, store, outbox),
                _ => {}
            }
            self.plan();
        }
    }

    /// What the parts and the kit have yet to play.
    pub fn cues(&mut self) -> impl Iterator<Item = Cue> {
        self.gates.cues.drain(..)
    }

    /// Whether any lane is on.
    pub fn is_in_use(&self) -> bool {
        self.lanes.iter().any(|lane| lane.is_on)
    }

    /// The channels of the lanes that do not send MPE, one bit each.
    pub fn plain_channels(&self) -> u16 {
        self.gates.plain_channels
    }

    pub fn has_cues(&self) -> bool {
        !self.gates.cues.is_empty()
    }

    /// Ends every note. The lanes run on.
    pub fn release_all(&mut self, outbox: &mut Outbox) {
        self.gates.close(|_| true, outbox);
    }

    /// Begins a period, and returns each lane's level as a modulation source.
    pub fn tick(&mut self) -> [f32; LaneIndex::COUNT] {
        let mut levels = self.gates.levels();
        if self.resting_levels == Some(levels.map(f32::to_bits)) {
            return levels;
        }
        self.resting_levels = Some(levels.map(f32::to_bits));
        for (source, level) in self.sources.iter_mut().zip(&mut levels) {
            if source.resting() != Some(*level) {
                source.set(*level);
                *level = source.advance(self.source_lag);
                self.resting_levels = None;
            }
        }
        levels
    }

    pub fn report(&self) -> [LaneView; LaneIndex::COUNT] {
        let levels = self.gates.levels();
        self.lanes.each_ref().map(|lane| LaneView {
            step: lane.step.filter(|_| self.drive != Drive::Nothing),
            is_sounding: levels[lane.index.index()] > 0.0,
        })
    }

    /// The lane that steps next and the position of that step, unless a seam comes first.
    fn next_step(&self) -> Option<(LaneIndex, f64)> {
        let steps = self.lanes.iter().map(|lane| (lane.index, self.origin + lane.due()));
        let first = steps.min_by(|a, b| a.1.total_cmp(&b.1));
        first.filter(|&(_, beats)| beats < self.next_seam() - SEAM_BEATS)
    }

    /// The next place where the lanes go round the loop or start over.
    fn next_seam(&self) -> f64 {
        self.playhead.loop_end().min(self.switch_at).min(self.resync_at)
    }

    fn plan(&mut self) {
        self.due = f64::INFINITY;
        if self.drive != Drive::Nothing {
            let next = self.next_step().map_or(self.next_seam(), |(_, beats)| beats);
            self.due = next.min(self.gates.due());
        }
    }
}
