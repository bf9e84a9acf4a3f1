//! Hands the notes of one sample, from the decoder, the tracks and the lanes, to the parts and the kit.

use arrayvec::ArrayVec;
use tactus_params::PartIndex;

use super::Engine;
use crate::note::NoteEvent;
use crate::part::{MAX_VOICES, Stage};
use crate::sequencer::{Claim, Cue};

impl Engine {
    /// How many frames from the clock's present the lanes or the tracks next have something to do.
    pub(super) fn frames_to_next(&self) -> Option<usize> {
        let lanes = self.sequencer.frames_to_next(&self.clock);
        lanes.into_iter().chain(self.tracks.frames_to_next(&self.clock)).min()
    }

    /// Plays the frame at which `left` frames of the period remain.
    pub(super) fn play_notes(&mut self, left: usize) {
        let ahead = self.left - left;
        if std::mem::take(&mut self.lanes_are_stale) {
            self.sequencer.control(ahead, &self.clock, &self.store, &mut self.outbox);
            self.undelivered = true;
        }
        let is_due = self.frames_to_next().is_some_and(|frames| frames <= ahead);
        if !(self.undelivered || is_due || self.sequencer.has_cues()) {
            return;
        }
        let Self { decoder, tracks, sequencer, parts, drums, clock, store, outbox, .. } = self;
        let stage = &mut Stage {
            simd: self.simd,
            left,
            tuning: &self.link.inbox.output_buffer().tuning,
            scratch: &mut self.scratch,
            ended: &mut self.ended,
        };

        if decoder.take_choke() {
            drums.choke(left);
        }
        if decoder.take_panic() {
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
        let mut play_key = |part: PartIndex, event| {
            keys_have_moved = true;
            match sequencer.claim(part, event, values) {
                Claim::None => parts[part.index()].play(event, stage),
                Claim::Taken => {}
                Claim::Ended(id) => stage.end(id),
            }
        };
        if std::mem::take(&mut self.undelivered) {
            decoder.flush(values, |part, event| {
                tracks.hear(part, event, ahead, clock);
                play_key(part, event);
            });
            decoder.strokes().for_each(|stroke| drums.strike(stroke, left, values));
        }
        tracks.play(ahead, clock, store, &mut self.mixer.click, || decoder.next_id(), play_key);
        if keys_have_moved {
            sequencer.hear(decoder.held().chain(tracks.held()), ahead, clock, store, outbox);
        }
        sequencer.play(ahead, clock, store, outbox, || decoder.next_id());
        for cue in sequencer.cues() {
            match cue {
                Cue::Part(part, event) => parts[part.index()].play(event, stage),
                Cue::Kit(stroke) => drums.strike(stroke, left, store.values()),
            }
        }
        parts.iter_mut().for_each(|part| part.finish_sample(stage));
        self.report_ended();
    }
}
