//! The four tracks on the audio thread: they play their takes, and stamp what is played for the
//! recorder. Like the lanes, they go by the song position.

mod metronome;
mod player;

use tactus_dsp::click::Click;
use tactus_params::table::Record;
use tactus_params::{ParamId, PartIndex};

use self::player::Player;
use crate::clock::{Clock, Motion, Playhead};
use crate::link::{Entry, Head, Order, Store};
use crate::note::NoteEvent;
use crate::take::Stamp;
use crate::{Bar, Note, NoteId, Playback, Take, Transport};

/// A note this close before the end of the host's loop belongs after it, since hosts round that.
const SEAM_BEATS: f64 = 1e-6;

/// The recorder is told the time this often, whether or not anything is played.
const PULSE_BEATS: f64 = 1.0 / 128.0;

pub(crate) struct Tracks {
    players: [Player; PartIndex::COUNT],
    playhead: Playhead,
    is_running: bool,
    /// How far a count that never loops or jumps is ahead of the song position.
    lead_beats: f64,
    /// The song position of the next click, and of the earliest of all that is to be done.
    next_click: f64,
    due: f64,
    revision: Option<u64>,

    tape: Head,
    /// The last recording that was asked for, and whether it is still going.
    order: Order,
    is_recording: bool,
    last_pulse: Stamp,
}

impl Tracks {
    pub fn new(tape: Head, takes: &[Take; PartIndex::COUNT], store: &Store) -> Self {
        let player = |part: PartIndex| {
            Player::new(&takes[part.index()], Playback::new(store.values(), part))
        };
        Self {
            players: PartIndex::ALL.map(player),
            playhead: Playhead::default(),
            is_running: false,
            lead_beats: 0.0,
            next_click: f64::INFINITY,
            due: f64::INFINITY,
            revision: None,
            tape,
            order: Order::default(),
            is_recording: false,
            last_pulse: Stamp::default(),
        }
    }

    /// Forgets its notes. Some hosts reset whenever they start, so a recording goes on.
    pub fn reset(&mut self) {
        self.players.iter_mut().for_each(Player::reset);
        (self.is_running, self.due) = (false, f64::INFINITY);
    }

    /// Takes up any new recording. One that starts the internal transport sets it back for a count-in.
    pub fn count_in(&mut self, before: &Clock, clock: &mut Clock, store: &Store) {
        let order = self.tape.order();
        if std::mem::replace(&mut self.order, order) != order {
            (self.is_recording, self.revision) = (order.armed != 0, None);
            self.last_pulse.position = f64::INFINITY;
        }
        if self.is_recording && clock.own_has_started(before) {
            let bars = store.values()[ParamId::record(Record::CountIn)];
            clock.locate(-f64::from(bars) * Bar::default().beats);
        }
    }

    /// Begins a block. `before` is the clock as the last block left it.
    pub fn follow(
        &mut self,
        before: &Clock,
        clock: &Clock,
        transport: &Transport,
        takes: &[Take; PartIndex::COUNT],
        store: &Store,
    ) {
        let was_running = std::mem::replace(&mut self.is_running, clock.is_playing());
        if !was_running && !self.is_running {
            return;
        }
        let left_off = self.stamp(before, 0);
        let motion = self.playhead.follow(before, clock, transport);
        if !was_running {
            self.playhead.locate(clock, 0);
        }
        if !self.is_running {
            self.write(left_off, Entry::End);
            self.is_recording = false;
        }
        let has_moved = was_running != self.is_running || motion != Motion::Steady;
        if has_moved {
            let travelled =
                if was_running { left_off.travelled } else { self.last_pulse.travelled };
            self.lead_beats = travelled - self.playhead.beats_in(clock, 0);
            self.players.iter_mut().for_each(Player::let_go);
        }
        if self.revision.replace(store.revision) != Some(store.revision) || has_moved {
            for (part, player) in PartIndex::ALL.into_iter().zip(&mut self.players) {
                let mut playback = Playback::new(store.values(), part);
                playback.is_muted |=
                    !self.is_running || self.is_recording && self.order.replaces(part);
                player.control(&takes[part.index()], playback);
            }
            self.seek();
        }
        let now = self.stamp(clock, 0);
        if self.is_recording && (now.position - self.last_pulse.position).abs() >= PULSE_BEATS {
            self.write(now, Entry::Bar(self.playhead.bar().beats));
            self.last_pulse = now;
        }
        self.plan();
    }

    /// Sees an event on its way from the decoder to `part`, `ahead` frames from the clock's present.
    #[inline]
    pub fn hear(&mut self, part: PartIndex, event: NoteEvent, ahead: usize, clock: &Clock) {
        if self.is_recording && self.is_running && self.order.arms(part) {
            self.write(self.stamp(clock, ahead), Entry::Note(part, event));
        }
    }

    /// How many frames from the clock's present the next thing is due, if anything is.
    pub fn frames_to_next(&self, clock: &Clock) -> Option<usize> {
        (self.due < f64::INFINITY).then(|| self.playhead.frames_to(clock, self.due))
    }

    /// Does all that is due `ahead` frames from the clock's present.
    pub fn play(
        &mut self,
        ahead: usize,
        clock: &Clock,
        store: &Store,
        click: &mut Click,
        mut next_id: impl FnMut() -> NoteId,
        mut play: impl FnMut(PartIndex, NoteEvent),
    ) {
        while self.frames_to_next(clock).is_some_and(|frames| frames <= ahead) {
            let seam = self.seam();
            let horizon = self.playhead.horizon(clock, ahead).max(self.due);
            let starts_until = horizon.min(seam.next_down());
            for (part, player) in PartIndex::ALL.into_iter().zip(&mut self.players) {
                player.move_notes(horizon, self.lead_beats, |event| play(part, event));
                player
                    .start_notes(starts_until, self.lead_beats, &mut next_id, |it| play(part, it));
            }
            if self.next_click <= starts_until {
                let (beats, bar) = (self.next_click, self.playhead.bar());
                let stroke = metronome::stroke(beats, bar, self.is_recording, store.values());
                stroke
                    .into_iter()
                    .for_each(|modes| click.strike(modes, ahead, clock.sample_rate()));
                self.next_click = bar.next_beat(beats + PULSE_BEATS);
            }
            if seam <= horizon {
                self.lead_beats += self.playhead.go_round(SEAM_BEATS);
                self.seek();
            }
            self.plan();
        }
    }

    /// The notes that the tracks hold down.
    pub fn held(&self) -> impl Iterator<Item = Note> {
        self.players.iter().flat_map(Player::held)
    }

    /// Ends every note. The tracks run on.
    pub fn let_go(&mut self) {
        self.players.iter_mut().for_each(Player::let_go);
        self.plan();
    }

    /// The song position, unless there is nothing for an editor to draw it on.
    pub fn report(&self, clock: &Clock) -> Option<f64> {
        (self.is_running && self.is_in_use()).then(|| self.playhead.beats_in(clock, 0))
    }

    /// Whether any track is being recorded or has a take.
    pub fn is_in_use(&self) -> bool {
        self.is_recording || self.players.iter().any(Player::has_take)
    }

    fn stamp(&self, clock: &Clock, ahead: usize) -> Stamp {
        let position = self.playhead.beats_in(clock, ahead);
        Stamp { position, travelled: position + self.lead_beats }
    }

    fn write(&mut self, at: Stamp, entry: Entry) {
        self.is_recording = self.is_recording && self.tape.push(self.order, at, entry);
    }

    fn seek(&mut self) {
        let beats = self.playhead.played_to;
        self.players.iter_mut().for_each(|player| player.seek(beats));
        self.next_click =
            if self.is_running { self.playhead.bar().next_beat(beats) } else { f64::INFINITY };
    }

    /// Where the tracks go round the host's loop.
    fn seam(&self) -> f64 {
        if self.is_running { self.playhead.loop_end() - SEAM_BEATS } else { f64::INFINITY }
    }

    fn plan(&mut self) {
        let notes = self.players.iter().map(|player| player.due(self.lead_beats));
        self.due = notes.fold(self.next_click.min(self.seam()), f64::min);
    }
}
