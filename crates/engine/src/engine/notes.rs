//! Hands the notes of one sample, from the decoder, the tracks, the lanes and the drummer, to the
//! parts and the kit.

use arrayvec::ArrayVec;
use tactus_params::{TrackIndex, Values};

use super::Engine;
use crate::drums::{Drums, Stroke};
use crate::note::{Note, NoteEvent};
use crate::part::{MAX_VOICES, Part, Stage};
use crate::sequencer::{Claim, Cue};
use crate::tracks::Outlets;

impl Engine {
    /// How many frames from the clock's present the lanes, tracks or drummer next have something to do.
    /// With nothing to do, it is the greatest number.
    #[inline]
    pub(super) fn frames_to_next(&self) -> usize {
        let lanes = self.sequencer.frames_to_next(&self.clock).unwrap_or(usize::MAX);
        let tracks = self.tracks.frames_to_next(&self.clock).unwrap_or(usize::MAX);
        let drummer = self.drummer.sticks.due().map(|due| due.saturating_sub(self.clock.frame()));
        lanes.min(tracks).min(drummer.map_or(usize::MAX, |frames| frames as usize))
    }

    /// Plays the frame at which `left` frames of the period remain.
    pub(super) fn play_notes(&mut self, left: usize) {
        let ahead = self.left - left;
        if std::mem::take(&mut self.lanes_are_stale) {
            self.sequencer.control(ahead, &self.clock, &self.store, &mut self.outbox);
            self.undelivered = true;
        }
        let is_due = self.frames_to_next() <= ahead;
        if !(self.undelivered || is_due || self.sequencer.has_cues()) {
            return;
        }
        if !is_due && self.sequencer.knows_keys && self.decoder.has_only_moves() {
            self.move_notes(ahead);
            if !self.sequencer.has_cues() {
                return;
            }
        }
        let panics = self.decoder.take_panic();
        if panics {
            self.stop_drummer();
        }
        let Self {
            decoder, tracks, sequencer, drummer, parts, drums, clock, store, outbox, ..
        } = self;
        let stage = &mut Stage {
            simd: self.simd,
            left,
            tuning: self.lent_tuning.as_ref().unwrap_or(&self.link.inbox.output_buffer().tuning),
            input: self.live_tape.tape(),
            scratch: &mut self.scratch,
            ended: &mut self.ended,
        };

        if decoder.take_choke() {
            drums.choke(left);
        }
        if panics {
            sequencer.release_all(outbox);
            tracks.let_go();
            self.effects.silence();
            // The decoder stops its own notes, but knows nothing of the lanes' and the tracks'.
            for part in parts.iter_mut() {
                let ids: ArrayVec<_, MAX_VOICES> = part.voices().map(|v| v.note.id).collect();
                ids.into_iter().for_each(|id| part.play(NoteEvent::Stop(id), stage));
            }
        }
        // A take is played as its keys were, so that it feeds an arpeggio as they did.
        let (values, mut keys_have_moved) = (store.values(), self.undelivered);
        let lane_channels = sequencer.plain_channels();
        let mut play = |track: TrackIndex, event, is_from_track| {
            let Some(part) = track.part() else {
                if let NoteEvent::Start(note) = event {
                    drums.strike(Stroke::of(note), left, values);
                }
                return;
            };
            keys_have_moved = true;
            if let Some(ears) = drummer.ears(values) {
                ears.note(event, is_from_track, values);
            }
            match sequencer.claim(part, event, values) {
                Claim::None => deliver(event, &mut parts[part.index()], drums, stage, values),
                Claim::Taken => {}
                Claim::Ended(id) => stage.end(id),
            }
        };
        if std::mem::take(&mut self.undelivered) {
            decoder.flush(values, |played| {
                tracks.hear(played, ahead, clock);
                play(played.part.into(), played.event, false);
            });
        }
        let outlets = Outlets { click: &mut self.mixer.click, outbox, lane_channels };
        let play_take = |track, event| play(track, event, true);
        tracks.play(ahead, clock, values, outlets, || decoder.next_id(), play_take);
        for stroke in decoder.strokes() {
            tracks.hear_stroke(stroke, ahead, clock);
            drums.strike(stroke, left, values);
        }
        if is_due {
            let frame = clock.frame() + ahead as u64;
            drummer.sticks.play(frame, clock.sample_rate(), outbox, |stroke| {
                tracks.hear_drummer(stroke, ahead, clock, values);
                drums.strike(stroke, left, values);
            });
        }
        if keys_have_moved {
            sequencer.hear(decoder.held().chain(tracks.held()), ahead, clock, store, outbox);
        }
        sequencer.play(ahead, clock, store, outbox, || decoder.next_id());
        for cue in sequencer.cues() {
            match cue {
                Cue::Part(part, event) => {
                    deliver(event, &mut parts[part.index()], drums, stage, store.values())
                }
                Cue::Kit(stroke) => drums.strike(stroke, left, store.values()),
            }
        }
        parts.iter_mut().for_each(|part| part.finish_sample(stage));
        self.report_ended();
    }

    /// What [`Self::play_notes`] comes to when notes have only moved, as in most frames that have events.
    fn move_notes(&mut self, ahead: usize) {
        let Self { decoder, tracks, sequencer, parts, clock, store, outbox, .. } = self;
        self.undelivered = false;
        decoder.flush(store.values(), |played| {
            tracks.hear(played, ahead, clock);
            if let NoteEvent::Move(id, expression) = played.event {
                parts[played.part.index()].express(id, expression);
                sequencer.express(id, expression);
            }
        });
        sequencer.follow_fingers(outbox);
    }
}

/// Plays an event on a part, or on the kit if the part's sound says so.
fn deliver(
    event: NoteEvent,
    part: &mut Part,
    drums: &mut Drums,
    stage: &mut Stage,
    values: &Values,
) {
    match event {
        NoteEvent::Start(Note { id, key, velocity, .. }) if part.plays_kit() => {
            drums.strike(Stroke::new(key as u8, velocity), stage.left, values);
            stage.end(id);
        }
        _ => part.play(event, stage),
    }
}
