//! The keys that are held, which start, transpose and feed the lanes.

use arrayvec::ArrayVec;

use crate::note::NoteEvent;
use crate::{Note, NoteId};

/// Keys past this many are left out of an arpeggio.
pub(super) const MAX_KEYS: usize = 32;

/// The key that leaves a transposed lane where it is.
const MIDDLE_C: i32 = 60;

#[derive(Default)]
pub(super) struct Keys {
    /// Those that a finger or a pedal holds, oldest first.
    pub held: ArrayVec<Note, MAX_KEYS>,
    /// In semitones. It stays when the key comes up.
    pub transposition: i32,
    /// Notes that an arpeggio plays in place of their part.
    taken: ArrayVec<NoteId, 128>,
}

/// What becomes of an event on its way from the decoder to a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    /// It is the part's.
    None,
    Taken,
    /// It ends a note that the part never had.
    Ended(NoteId),
}

impl Keys {
    pub fn claim(&mut self, event: NoteEvent, is_wanted: impl FnOnce() -> bool) -> Claim {
        match event {
            NoteEvent::Start(note) => {
                self.transposition = note.key as i32 - MIDDLE_C;
                let is_taken = is_wanted() && self.taken.try_push(note.id).is_ok();
                if is_taken { Claim::Taken } else { Claim::None }
            }
            NoteEvent::Release(id, _) | NoteEvent::Stop(id) => {
                let place = self.taken.iter().position(|&taken| taken == id);
                place.map_or(Claim::None, |place| Claim::Ended(self.taken.swap_remove(place)))
            }
            NoteEvent::Move(..) | NoteEvent::Lift(_) => Claim::None,
        }
    }
}
