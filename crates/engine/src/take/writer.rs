//! Gathers the events of one part into a take.

use std::collections::VecDeque;
use std::sync::Arc;

use super::gestures::Encoder;
use super::{Gesture, Take, TakenNote, Ticks};
use crate::midi::PLAIN_RELEASE;
use crate::note::{NoteEvent, NoteId};

/// A note this early in a count-in is meant for the downbeat.
const EARLY_BEATS: f64 = 0.5;

/// For this long after its release, a bend of a note's tail is still written down.
const TAIL_BEATS: f64 = 16.0;

/// There is no room for more in a take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no more memory for the take, whose limit is {} MiB", Take::LIMIT_MIB)]
pub struct TakeFull;

/// When something happened, in beats.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Stamp {
    /// In the song, which may loop or jump.
    pub position: f64,
    /// By a count that only goes on.
    pub travelled: f64,
}

pub(crate) struct Writer {
    /// What is being added to, and whether new notes go round its loop.
    base: Take,
    loops: bool,
    closed: Vec<Arc<TakenNote>>,
    /// Notes that may have more gestures to come, in the order of their IDs.
    open: VecDeque<Open>,
    latest_start: f64,
    /// The bytes that may still be used.
    room: usize,
}

struct Open {
    id: NoteId,
    /// All but its length and gestures.
    note: TakenNote,
    began: f64,
    encoder: Encoder,
    length: Option<Ticks>,
}

impl Writer {
    /// `limit` is in bytes.
    pub fn new(base: Take, loops: bool, limit: usize) -> Self {
        let (room, loops) = (limit.saturating_sub(base.bytes()), loops && !base.is_empty());
        Self { base, loops, closed: Vec::new(), open: VecDeque::new(), latest_start: 0.0, room }
    }

    /// Whether it has written no note.
    pub fn is_empty(&self) -> bool {
        self.closed.is_empty() && self.open.is_empty()
    }

    /// After a failure all that came before is still there.
    pub fn write(&mut self, at: Stamp, event: NoteEvent) -> Result<(), TakeFull> {
        let (id, gesture) = match event {
            NoteEvent::Start(note) => return self.begin(at, note),
            NoteEvent::Move(id, expression) => (id, Gesture::Move(expression)),
            NoteEvent::Lift(id) => (id, Gesture::Lift),
            NoteEvent::Release(id, velocity) => (id, Gesture::Release(velocity)),
            NoteEvent::Stop(id) => (id, Gesture::Stop),
        };
        let Ok(index) = self.open.binary_search_by_key(&id, |open| open.id) else { return Ok(()) };
        self.open[index].push(at.travelled, gesture, &mut self.room)
    }

    fn begin(&mut self, at: Stamp, note: crate::Note) -> Result<(), TakeFull> {
        if at.position < -EARLY_BEATS {
            return Ok(());
        }
        self.closed.try_reserve(self.open.len() + 1).map_err(|_| TakeFull)?;
        self.open.retain(|open| {
            let rung = open.length.map(|length| at.travelled - open.began - length.beats());
            let is_over = rung.is_some_and(|beats| beats > TAIL_BEATS);
            self.closed.extend(is_over.then(|| open.finish(at.travelled)));
            !is_over
        });

        let mut start = Ticks::from_beats(at.position);
        if self.loops {
            start.0 %= self.base.0.length.0;
        }
        let (key, velocity) = (note.key, note.velocity);
        let taken = TakenNote { start, length: Ticks(0), key, velocity, gestures: Box::default() };
        self.room = self.room.checked_sub(taken.bytes()).ok_or(TakeFull)?;
        let (began, encoder) = (at.travelled, Encoder::default());
        let mut open = Open { id: note.id, note: taken, began, encoder, length: None };
        open.push(began, Gesture::Move(note.expression), &mut self.room)?;
        self.open.push_back(open);
        self.latest_start = self.latest_start.max(start.beats());
        Ok(())
    }

    /// The take as it would be if recording stopped `now`. It ends on the nearest bar line that
    /// leaves no note to start after it. Notes of the last `fresh_beats` are left out.
    pub fn take(&self, now: Stamp, bar_beats: f64, fresh_beats: f64) -> Take {
        let settled = self
            .open
            .iter()
            .filter(|open| fresh_beats == 0.0 || now.travelled - open.began >= fresh_beats);
        let older = self.base.notes().iter().chain(&self.closed).cloned();
        let notes = older.chain(settled.map(|open| open.finish(now.travelled))).collect();
        let bars =
            (now.position / bar_beats).round().max((self.latest_start / bar_beats).floor() + 1.0);
        let length = if self.loops { Ticks(0) } else { Ticks::from_beats(bars * bar_beats) };
        Take::new(notes, length.max(self.base.0.length))
    }
}

impl Open {
    fn push(&mut self, travelled: f64, gesture: Gesture, room: &mut usize) -> Result<(), TakeFull> {
        // More than any gesture takes, with a release after it.
        const MARGIN: usize = 256;
        if *room < MARGIN || self.encoder.reserve().is_err() {
            return Err(TakeFull);
        }
        let before = self.encoder.bytes.len();
        self.encoder.push(Ticks::from_beats(travelled - self.began), gesture);
        *room -= self.encoder.bytes.len() - before;
        if matches!(gesture, Gesture::Release(_) | Gesture::Stop) {
            self.length.get_or_insert(self.encoder.time);
        }
        Ok(())
    }

    /// A note that is still held is let go at `travelled`.
    fn finish(&self, travelled: f64) -> Arc<TakenNote> {
        let mut encoder = self.encoder.clone();
        let length = self.length.unwrap_or_else(|| {
            encoder
                .push(Ticks::from_beats(travelled - self.began), Gesture::Release(PLAIN_RELEASE));
            encoder.time
        });
        Arc::new(TakenNote { length, gestures: encoder.bytes.into(), ..self.note })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Expression, Note};

    #[test]
    fn a_full_take_says_so_and_keeps_what_it_has() {
        let (mut writer, mut ids) =
            (Writer::new(Take::default(), false, 10_000), NoteId::default());
        let at = |beats| Stamp { position: beats, travelled: beats };
        let mut play = |n: &u16| {
            let note = Note {
                id: ids.take(),
                key: 60.0,
                velocity: 1.0,
                expression: Expression::default(),
            };
            writer.write(at(f64::from(*n)), NoteEvent::Start(note)).is_ok()
        };
        let written = (0..1000).take_while(&mut play).count();
        assert!((100..1000).contains(&written), "{written}");
        let take = writer.take(at(1000.0), 4.0, 0.0);
        assert_eq!(take.notes().len(), written);
        assert_eq!(Take::unpack(take.packed()), Ok(take));
    }
}
