//! Plays one take.

use crate::midi::PLAIN_RELEASE;
use crate::note::NoteEvent;
use crate::take::Cursor;
use crate::{Gesture, Note, NoteId, Playback, Take};

/// Twice what a part can sound or remember. Past it the oldest note is let go.
const MOST_NOTES: usize = 256;

pub(super) struct Player {
    take: Take,
    playback: Playback,
    /// The count of the next note to start.
    next: i64,
    /// Oldest first.
    playing: Vec<Playing>,
}

/// A note that has gestures still to come. Its times are by the count that never loops.
struct Playing {
    /// A take that is being overdubbed is replaced several times a second, and its notes play on.
    take: Take,
    index: usize,
    note: Note,
    is_held: bool,
    began: f64,
    cursor: Cursor,
    coming: (f64, Gesture),
}

impl Player {
    pub fn new(take: &Take, playback: Playback) -> Self {
        Self { take: take.clone(), playback, next: 0, playing: Vec::with_capacity(MOST_NOTES) }
    }

    pub fn reset(&mut self) {
        self.playing.clear();
    }

    /// Notes end if they are muted, or are not in the new take. Follow it with [`Self::seek`].
    pub fn control(&mut self, take: &Take, playback: Playback) {
        let is_new = !self.take.is(take);
        (self.take, self.playback) = (take.clone(), playback);
        for playing in &mut self.playing {
            if playback.is_muted
                || is_new && !take.has_the_like_of(&playing.take.notes()[playing.index])
            {
                playing.let_go();
            }
        }
    }

    pub fn seek(&mut self, beats: f64) {
        self.next = self.playback.seek(&self.take, beats);
    }

    pub fn let_go(&mut self) {
        self.playing.iter_mut().for_each(Playing::let_go);
    }

    pub fn has_take(&self) -> bool {
        !self.take.is_empty()
    }

    pub fn held(&self) -> impl Iterator<Item = Note> {
        self.playing.iter().filter(|playing| playing.is_held).map(|playing| playing.note)
    }

    /// The song position of the next thing that it does.
    pub fn due(&self, lead_beats: f64) -> f64 {
        let start = self.playback.nth(&self.take, self.next).map_or(f64::INFINITY, |it| it.0);
        self.playing.iter().map(|playing| playing.coming.0 - lead_beats).fold(start, f64::min)
    }

    /// Plays the gestures up to the song position `beats`.
    pub fn move_notes(&mut self, beats: f64, lead_beats: f64, mut play: impl FnMut(NoteEvent)) {
        self.playing.retain_mut(|playing| {
            while playing.coming.0 - lead_beats <= beats {
                playing.make_gesture().into_iter().for_each(&mut play);
                if playing.advance().is_none() {
                    return false;
                }
            }
            true
        });
    }

    /// Starts the notes up to the song position `beats`.
    pub fn start_notes(
        &mut self,
        beats: f64,
        lead_beats: f64,
        mut next_id: impl FnMut() -> NoteId,
        mut play: impl FnMut(NoteEvent),
    ) {
        while let Some((start, taken)) =
            self.playback.nth(&self.take, self.next).filter(|it| it.0 <= beats)
        {
            let (index, mut cursor) =
                (self.next.rem_euclid(self.take.notes().len() as i64), Cursor::default());
            self.next += 1;
            let (Some((_, Gesture::Move(expression))), Some((after, gesture))) =
                (cursor.next(taken), cursor.next(taken))
            else {
                continue;
            };
            if self.playing.len() == MOST_NOTES {
                let mut oldest = self.playing.remove(0);
                oldest.let_go();
                oldest.make_gesture().into_iter().for_each(&mut play);
            }
            let note =
                Note { id: next_id(), key: taken.key(), velocity: taken.velocity(), expression };
            play(NoteEvent::Start(note));
            let (take, index, began) = (self.take.clone(), index as usize, start + lead_beats);
            let coming = (began + after, gesture);
            self.playing.push(Playing { take, index, note, is_held: true, began, cursor, coming });
        }
    }
}

impl Playing {
    /// Has it released at once, in place of whatever was to come.
    fn let_go(&mut self) {
        self.coming = (f64::NEG_INFINITY, Gesture::Release(PLAIN_RELEASE));
    }

    fn make_gesture(&mut self) -> Option<NoteEvent> {
        let id = self.note.id;
        match self.coming.1 {
            Gesture::Move(expression) => {
                self.note.expression = expression;
                Some(NoteEvent::Move(id, expression))
            }
            Gesture::Lift => Some(NoteEvent::Lift(id)),
            Gesture::Release(velocity) => {
                std::mem::take(&mut self.is_held).then_some(NoteEvent::Release(id, velocity))
            }
            Gesture::Stop => {
                self.is_held = false;
                Some(NoteEvent::Stop(id))
            }
        }
    }

    /// Looks up the next gesture, if there is one and the note has not been let go early.
    fn advance(&mut self) -> Option<()> {
        let (after, gesture) = self.cursor.next(&self.take.notes()[self.index])?;
        self.coming.0.is_finite().then(|| self.coming = (self.began + after, gesture))
    }
}
