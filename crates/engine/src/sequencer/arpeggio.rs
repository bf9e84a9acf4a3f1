//! Which note a pulse plays.

use arrayvec::ArrayVec;
use tactus_params::choice::{NoteSource, Order, Scale};
use tactus_params::table::Lane;
use tactus_params::{LaneIndex, ParamId, Values};

use super::keys::{Keys, MAX_KEYS};
use crate::Note;

/// A key, and the held note whose expression it carries.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pitch {
    pub key: u8,
    pub finger: Option<Note>,
}

/// The note of pulse number `turn`. There is none without a held key, or outside MIDI's range.
pub(super) fn pitch(
    values: &Values,
    lane: LaneIndex,
    keys: &Keys,
    turn: i64,
    dice: u32,
) -> Option<Pitch> {
    let id = |param| ParamId::lane(lane, param);
    let whole = |param| values[id(param)] as i32;
    let root = whole(Lane::Note) + whole(Lane::Transpose) * keys.transposition;

    // Each is a key, and the place among the held keys of its finger.
    let mut notes: ArrayVec<(i32, Option<usize>), MAX_KEYS> = ArrayVec::new();
    match values.choice(id(Lane::Notes)) {
        NoteSource::Note => notes.push((root, None)),
        NoteSource::List => {
            let list = Lane::LIST.iter().take(whole(Lane::ListLength) as usize);
            notes.extend(list.map(|&param| (root + whole(param), None)));
        }
        NoteSource::Scale => {
            let scale = values.choice::<Scale>(id(Lane::Scale)).semitones();
            notes.extend(scale.iter().map(|&semitones| (root + i32::from(semitones), None)));
        }
        NoteSource::Keys => {
            notes.extend(keys.held.iter().enumerate().map(|(n, note)| (note.key as i32, Some(n))));
        }
    }
    if notes.is_empty() {
        return None;
    }
    let order = values.choice(id(Lane::Order));
    if order != Order::AsPlayed {
        notes.sort_unstable();
    }

    let place = place(order, notes.len() * whole(Lane::Octaves) as usize, turn, dice);
    let (key, finger) = notes[place % notes.len()];
    let key =
        u8::try_from(key + 12 * (place / notes.len()) as i32).ok().filter(|&key| key < 128)?;
    Some(Pitch { key, finger: finger.map(|n| keys.held[n]) })
}

/// Where in a run of `length` notes the arpeggio is. Up-down plays its ends once.
fn place(order: Order, length: usize, turn: i64, dice: u32) -> usize {
    let within = |length: usize| turn.rem_euclid(length as i64) as usize;
    match order {
        Order::Up | Order::AsPlayed => within(length),
        Order::Down => length - 1 - within(length),
        Order::UpDown => {
            let round_trip = (2 * length - 2).max(1);
            within(round_trip).min(round_trip - within(round_trip))
        }
        Order::Random => dice as usize % length,
    }
}
