//! Lands the drummer's strokes on their frames, on the kit and on MIDI channel 10.

use arrayvec::ArrayVec;

use crate::Output;
use crate::drums::Stroke;
use crate::event::Outbox;

const NOTE_ON: u8 = 0x99;
const NOTE_OFF: u8 = 0x89;

/// A note lasts this long, and its drum is not struck again meanwhile. That also merges an answer
/// with the step that it falls on, and the two sides of a loop point.
const NOTE_SECONDS: f32 = 0.025;

#[derive(Default)]
pub(crate) struct Sticks {
    /// Each with the frame on which it falls.
    raised: ArrayVec<(u64, Stroke), 64>,
    /// The keys that are on, each with the frame of its note-off.
    down: ArrayVec<(u64, u8), 128>,
}

impl Sticks {
    pub(super) fn raise(&mut self, frame: u64, stroke: tactus_dsp::drummer::Stroke) {
        _ = self.raised.try_push((frame, Stroke::new(stroke.key & 127, stroke.velocity)));
    }

    /// Drops the strokes to come, and makes every note-off due.
    pub(super) fn rest(&mut self) {
        self.raised.clear();
        self.down.iter_mut().for_each(|(frame, _)| *frame = 0);
    }

    /// The frame of the next thing that is due.
    #[inline]
    pub fn due(&self) -> Option<u64> {
        let frames = self.raised.iter().map(|it| it.0).chain(self.down.iter().map(|it| it.0));
        (self.raised.len() + self.down.len() > 0).then(|| frames.fold(u64::MAX, u64::min))
    }

    pub fn play(
        &mut self,
        frame: u64,
        sample_rate: f32,
        outbox: &mut Outbox,
        mut strike: impl FnMut(Stroke),
    ) {
        self.down.retain(|&mut (due, key)| {
            if due <= frame {
                outbox.push(Output::Midi([NOTE_OFF, key, 64]));
            }
            due > frame
        });
        self.raised.retain(|&mut (due, stroke @ Stroke { key, velocity, .. })| {
            if due <= frame && !outbox.is_crowded() && self.down.iter().all(|down| down.1 != key) {
                self.down.push((frame + (NOTE_SECONDS * sample_rate) as u64, key));
                outbox.push(Output::Midi([
                    NOTE_ON,
                    key,
                    (velocity * 127.0).round().clamp(1.0, 127.0) as u8,
                ]));
                strike(stroke);
            }
            due > frame
        });
    }
}
