//! What starts, stops and moves the lanes: the transport, the keys, re-sync and pattern slots.

use tactus_params::table::Sequencer as Param;
use tactus_params::{ParamId, SlotIndex, Values};

use super::{Drive, SEAM_BEATS, Sequencer};
use crate::Transport;
use crate::clock::{Clock, Motion, slack_beats};
use crate::event::Outbox;
use crate::link::Store;

pub(super) const RESYNC: ParamId = ParamId::sequencer(Param::Resync);
pub(super) const KEY_START: ParamId = ParamId::sequencer(Param::KeyStart);

/// The slot that is asked for, unless it is playing.
fn waiting_slot(store: &Store) -> Option<SlotIndex> {
    let chosen = SlotIndex::wrapping(store.values()[ParamId::sequencer(Param::Slot)] as usize - 1);
    (chosen != store.playing_slot()).then_some(chosen)
}

impl Sequencer {
    /// Begins a block. `before` is the clock as the last block left it.
    pub fn follow(
        &mut self,
        before: &Clock,
        clock: &Clock,
        transport: &Transport,
        store: &mut Store,
        outbox: &mut Outbox,
    ) {
        let motion = self.playhead.follow(before, clock, transport);
        match (self.drive, clock.is_playing(), motion) {
            (Drive::Transport, true, Motion::Steady) | (Drive::Keys, false, _) => {}
            (Drive::Transport, true, Motion::Jump { beats, recent }) => {
                self.jump(beats, recent, clock, outbox);
            }
            (_, true, _) => {
                self.playhead.locate(clock, 0);
                self.stop(store, outbox);
                self.start(Drive::Transport, store.values());
            }
            (_, false, _) => self.stop(store, outbox),
        }
        self.await_slot(clock, store);
        self.plan();
    }

    /// Follows a change to the parameters, `ahead` frames from the clock's present.
    pub fn control(&mut self, ahead: usize, clock: &Clock, store: &Store, outbox: &mut Outbox) {
        if let Some(last_frame) = ahead.checked_sub(1) {
            let horizon = self.playhead.horizon(clock, last_frame);
            self.playhead.played_to = self.playhead.played_to.max(horizon);
        }
        self.read_lanes(store.values(), outbox);
        let switch = store.values().is_on(RESYNC);
        if std::mem::replace(&mut self.resync_switch, switch) != switch {
            self.resync_at = self.playhead.next_beat();
        }
        self.await_slot(clock, store);
        self.plan();
    }

    pub(super) fn first_key_down(&mut self, ahead: usize, clock: &mut Clock, values: &Values) {
        self.lanes.iter_mut().for_each(|lane| lane.turns_of_keys = 0);
        if self.drive == Drive::Nothing && values.is_on(KEY_START) {
            clock.restart_in(ahead);
            self.playhead.locate(clock, ahead);
            self.start(Drive::Keys, values);
            self.plan();
        }
    }

    pub(super) fn last_key_up(&mut self, store: &mut Store, outbox: &mut Outbox) {
        if self.drive == Drive::Keys {
            self.stop(store, outbox);
            self.plan();
        }
    }

    /// Goes round the loop, or else starts the lanes over, in the waiting slot if its bar has come.
    pub(super) fn cross_seam(&mut self, clock: &Clock, store: &mut Store, outbox: &mut Outbox) {
        let seam = self.next_seam();
        if self.playhead.loop_end() <= seam + SEAM_BEATS {
            let length = self.playhead.go_round(SEAM_BEATS);
            self.gates.shift(-length);
            self.resync_at -= length;
            self.relocate();
            self.await_slot(clock, store);
            return;
        }
        if self.switch_at == seam {
            self.take_slot(store, outbox);
        }
        (self.origin, self.resync_at) = (seam, f64::INFINITY);
        for lane in &mut self.lanes {
            lane.seek(0.0);
            lane.turns_of_keys = 0;
        }
    }

    fn start(&mut self, drive: Drive, values: &Values) {
        (self.drive, self.origin, self.laps) = (drive, 0.0, 0);
        (self.resync_switch, self.resync_at) = (values.is_on(RESYNC), f64::INFINITY);
        self.gates.zone.is_announced = false;
        self.seek_lanes();
        self.note_channels(values);
    }

    /// With no bar to wait for, a chosen slot takes over at once.
    fn stop(&mut self, store: &mut Store, outbox: &mut Outbox) {
        self.drive = Drive::Nothing;
        self.release_all(outbox);
        self.take_slot(store, outbox);
    }

    /// A host that does not tell of its loop lets a block run past the end, and then jumps back. What
    /// was played there stands for the loop's start, so it is neither cut short nor played again.
    fn jump(&mut self, beats: f64, recent: u64, clock: &Clock, outbox: &mut Outbox) {
        let recent = if beats < 0.0 { recent } else { u64::MAX };
        self.gates.close(|gate| gate.opened_frame < recent, outbox);
        self.gates.shift(beats);
        self.resync_at = f64::INFINITY;
        self.relocate();
        let landing = self.playhead.beats_in(clock, 0) + slack_beats(clock) - self.origin;
        self.lanes.iter_mut().for_each(|lane| lane.skip_echo(landing, recent));
    }

    /// Follows the playhead to a new place. Going back past a restart undoes it.
    fn relocate(&mut self) {
        if self.playhead.played_to + 1.0 / 16.0 < self.origin {
            self.origin = 0.0;
        }
        self.laps = self.laps.wrapping_add(1);
        self.seek_lanes();
    }

    fn seek_lanes(&mut self) {
        let beats = self.playhead.played_to - self.origin;
        self.lanes.iter_mut().for_each(|lane| lane.seek(beats));
    }

    fn await_slot(&mut self, clock: &Clock, store: &Store) {
        self.switch_at =
            waiting_slot(store).map_or(f64::INFINITY, |_| self.playhead.next_bar(clock));
    }

    fn take_slot(&mut self, store: &mut Store, outbox: &mut Outbox) {
        self.switch_at = f64::INFINITY;
        if let Some(slot) = waiting_slot(store) {
            store.play_slot(slot);
            self.read_lanes(store.values(), outbox);
        }
    }

    fn read_lanes(&mut self, values: &Values, outbox: &mut Outbox) {
        let beats = self.playhead.played_to - self.origin;
        self.lanes.iter_mut().for_each(|lane| lane.control(values, beats));
        self.knows_keys = false;
        self.gates.close(|gate| !self.lanes[gate.lane.index()].is_on, outbox);
        self.note_channels(values);
    }

    fn note_channels(&mut self, values: &Values) {
        let playing = self.lanes.iter().filter(|lane| lane.is_on);
        let channels = playing.filter_map(|lane| lane.channel(values));
        self.gates.plain_channels = channels.fold(0, |bits, channel| bits | 1 << channel.index());
    }
}
