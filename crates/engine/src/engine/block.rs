//! Walks through a block: from one event to the next, and from one stretch of a period to the next.

use std::ops::Range;

use super::Engine;
use crate::{Buffers, Event, Output, Timed, Transport};

/// How far a block has come.
struct Walk {
    /// The frame whose events are being taken.
    frame: usize,
    /// The frames that will be rendered next. It is empty until the notes of the first have been played.
    stretch: Range<usize>,
    /// The length of the block.
    frames: usize,
}

impl Engine {
    /// Renders one block, and returns what it has for the host in order of time.
    ///
    /// `events` come in order of time. Those at or past the end of the block count as the first
    /// of the next one.
    pub fn process(
        &mut self,
        mut buffers: Buffers,
        transport: &Transport,
        events: &mut dyn Iterator<Item = Timed<Event>>,
    ) -> &[Timed<Output>] {
        let frames = buffers.begin();
        self.outbox.clear();
        self.take_input(transport, buffers.input.is_some());

        let walk = &mut Walk { frame: 0, stretch: 0..0, frames };
        self.begin_stretch(walk, 0);
        for Timed { frame, event } in events {
            if frame > walk.frame {
                self.walk_to(walk, frame, &mut buffers);
            }
            self.take_event(event);
        }
        self.walk_to(walk, frames, &mut buffers);
        self.report(frames);
        self.outbox.events()
    }

    /// Plays all that comes before the events of frame `goal`.
    fn walk_to(&mut self, walk: &mut Walk, goal: usize, buffers: &mut Buffers) {
        while walk.frame < goal.min(walk.frames) {
            let start = walk.stretch.start;
            self.play_notes(self.left - (walk.frame - start));
            if walk.stretch.is_empty() {
                if self.left == 0 {
                    self.tick(buffers.input.is_some());
                }
                let length = self.left.min(self.clock.frames_to_change().max(1));
                walk.stretch.end = walk.frames.min(start + length);
            }
            // The clock stands at the start of the stretch.
            walk.frame = goal.min(start.saturating_add(self.frames_to_next()));
            if walk.frame < walk.stretch.end {
                self.outbox.frame = walk.frame;
            } else {
                self.render(buffers, start, walk.stretch.end);
                self.begin_stretch(walk, walk.stretch.end);
            }
        }
    }

    #[inline]
    fn begin_stretch(&mut self, walk: &mut Walk, start: usize) {
        (walk.frame, walk.stretch) = (start, start..start);
        if start < walk.frames && self.clock.frames_to_change() == 0 {
            self.keep_time();
        }
        self.outbox.frame = start.min(walk.frames.saturating_sub(1));
    }
}
