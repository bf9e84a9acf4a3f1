//! Hands the notes of one sample, from the decoder and the lanes, to the parts and the kit.

use arrayvec::ArrayVec;

use super::Engine;
use crate::note::NoteEvent;
use crate::part::{MAX_VOICES, Stage};
use crate::sequencer::{Claim, Cue};

impl Engine {
    /// Plays the frame at which `left` frames of the period remain.
    pub(super) fn play_notes(&mut self, left: usize) {
        let ahead = self.left - left;
        if std::mem::take(&mut self.lanes_are_stale) {
            self.sequencer.control(ahead, &self.clock, &self.store, &mut self.outbox);
            self.undelivered = true;
        }
        let lanes_are_due = self.sequencer.has_cues()
            || self.sequencer.frames_to_next(&self.clock).is_some_and(|frames| frames <= ahead);
        if !self.undelivered && !lanes_are_due {
            return;
        }
        let Self { decoder, sequencer, parts, drums, clock, store, outbox, .. } = self;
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
            self.effects.silence();
            // The decoder stops its own notes, but knows nothing of the lanes' tails.
            for part in parts.iter_mut() {
                let ids: ArrayVec<_, MAX_VOICES> = part.voices().map(|v| v.note.id).collect();
                ids.into_iter().for_each(|id| part.play(NoteEvent::Stop(id), stage));
            }
        }
        if std::mem::take(&mut self.undelivered) {
            let values = store.values();
            decoder.flush(values, |part, event| match sequencer.claim(part, event, values) {
                Claim::None => parts[part.index()].play(event, stage),
                Claim::Taken => {}
                Claim::Ended(id) => stage.end(id),
            });
            decoder.strokes().for_each(|stroke| drums.strike(stroke, left, values));
            sequencer.hear(decoder.held(), ahead, clock, store, outbox);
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
