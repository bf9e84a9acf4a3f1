//! One lane: where it has got to, and what each of its ticks plays.

use tactus_dsp::random;
use tactus_params::choice::{LaneTarget, NoteSource};
use tactus_params::table::Lane as Param;
use tactus_params::{Channel, LaneIndex, ParamId, Values};

use super::arpeggio::{self, Pitch};
use super::keys::Keys;
use super::rhythm::{Rhythm, Tick};

/// A note that a lane wants played.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pulse {
    pub lane: LaneIndex,
    pub target: LaneTarget,
    /// `None` asks for an MPE member channel.
    pub channel: Option<Channel>,
    pub pitch: Pitch,
    /// From 1 to 127.
    pub velocity: u8,
    pub gate_beats: f64,
}

pub(super) struct Lane {
    pub index: LaneIndex,
    pub is_on: bool,
    rhythm: Rhythm,
    next: Tick,
    /// The step that is being played.
    pub step: Option<u8>,
    /// The last tick, and the frame that it fell on.
    last: Option<(Tick, u64)>,
    /// How many pulses have been played since the first of the held keys went down.
    pub turns_of_keys: i64,
}

impl Lane {
    pub fn new(index: LaneIndex, values: &Values) -> Self {
        Self {
            index,
            is_on: values.is_on(ParamId::lane(index, Param::On)),
            rhythm: Rhythm::new(values, index),
            next: Tick::default(),
            step: None,
            last: None,
            turns_of_keys: 0,
        }
    }

    /// Follows an edit made at `beats`. On an unchanged grid the lane keeps its next tick, so
    /// moving the swing neither repeats a step nor drops one.
    pub fn control(&mut self, values: &Values, beats: f64) {
        let (was_on, old) = (self.is_on, self.rhythm);
        self.is_on = values.is_on(self.id(Param::On));
        self.rhythm = Rhythm::new(values, self.index);
        if self.is_on != was_on || self.rhythm.step_beats != old.step_beats {
            self.seek(beats);
        } else if self.next.ratchet >= self.rhythm.ratchets {
            self.next = self.rhythm.after(self.next);
        }
    }

    /// Waits for the first tick at or after `beats`.
    pub fn seek(&mut self, beats: f64) {
        (self.next, self.step) = (self.rhythm.first_from(beats), None);
    }

    /// Passes over a tick before `beats` that has been played since `frame`, a cycle or more away.
    pub fn skip_echo(&mut self, beats: f64, frame: u64) {
        let Some((last, _)) = self.last.filter(|&(_, played)| played >= frame) else { return };
        let is_same = last.ratchet == self.next.ratchet
            && (last.count - self.next.count) % self.rhythm.pattern.steps() as i64 == 0;
        if is_same && self.rhythm.beats_at(self.next) < beats {
            self.next = self.rhythm.after(self.next);
        }
    }

    /// When the next tick falls, in beats since the lanes began.
    pub fn due(&self) -> f64 {
        if self.is_on { self.rhythm.beats_at(self.next) } else { f64::INFINITY }
    }

    /// Whether it makes an arpeggio of the held keys.
    pub fn plays_keys(&self, values: &Values) -> bool {
        self.is_on && values.choice::<NoteSource>(self.id(Param::Notes)) == NoteSource::Keys
    }

    pub fn target(&self, values: &Values) -> LaneTarget {
        values.choice(self.id(Param::Target))
    }

    /// The channel that it has to itself at MIDI out, unless it sends MPE.
    pub fn channel(&self, values: &Values) -> Option<Channel> {
        let channel = Channel::wrapping(values[self.id(Param::Channel)] as usize - 1);
        (!values.is_on(self.id(Param::Mpe))).then_some(channel)
    }

    /// Takes the next tick, on `frame`.
    pub fn advance(
        &mut self,
        values: &Values,
        keys: &Keys,
        seed: u32,
        frame: u64,
    ) -> Option<Pulse> {
        let (rhythm, tick) = (self.rhythm, self.next);
        // The ratchets of a step share its luck.
        let dice = random::word(random::word(seed, self.index.index() as u32), tick.count as u32);
        let step = rhythm.step(rhythm.pattern, tick.count, dice);
        (self.next, self.step, self.last) =
            (rhythm.after(tick), Some(step as u8), Some((tick, frame)));

        let index = self.index;
        let value = |param| values[ParamId::lane(index, param)];
        let luck = f64::from(random::word(dice, 1)) / (f64::from(u32::MAX) + 1.0);
        let is_silent = value(Param::Velocity) == 0.0 || value(Param::Gate) == 0.0;
        if is_silent || !rhythm.pattern.is_pulse(step) || luck >= value(Param::Probability).into() {
            return None;
        }

        let turn = if self.plays_keys(values) {
            self.turns_of_keys += i64::from(tick.ratchet == 0);
            (self.turns_of_keys - 1).max(0)
        } else {
            rhythm.pulses_before(tick.count)
        };
        let is_accent = rhythm.accents.is_pulse(rhythm.step(rhythm.accents, tick.count, dice));
        let velocity = value(Param::Velocity) + f32::from(is_accent) * value(Param::Accent);
        Some(Pulse {
            lane: index,
            target: self.target(values),
            channel: self.channel(values),
            pitch: arpeggio::pitch(values, index, keys, turn, random::word(dice, 2))?,
            velocity: velocity.min(127.0) as u8,
            gate_beats: f64::from(value(Param::Gate)) * rhythm.step_beats
                / f64::from(rhythm.ratchets),
        })
    }

    fn id(&self, param: Param) -> ParamId {
        ParamId::lane(self.index, param)
    }
}
