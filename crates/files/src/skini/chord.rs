//! `Chord` and `ChordOff`, which STK plays on a mandolin.

use std::collections::BTreeMap;

use super::message::{Kind, Message, PLAIN_RELEASE, sorted};

/// The open strings: G, D, A and E.
const STRINGS: [u8; 4] = [55, 62, 69, 76];

/// The time that the pick takes from one string to the next.
const STRING_SECONDS: f64 = 0.02;

/// What may follow a root, and its notes in semitones above that.
const QUALITIES: &[(&[&str], &[u8])] = &[
    (&["", "M", "maj"], &[0, 4, 7]),
    (&["m", "min"], &[0, 3, 7]),
    (&["6"], &[0, 4, 7, 9]),
    (&["m6"], &[0, 3, 7, 9]),
    (&["7"], &[0, 4, 7, 10]),
    (&["m7", "min7"], &[0, 3, 7, 10]),
    (&["M7", "maj7"], &[0, 4, 7, 11]),
    (&["dim"], &[0, 3, 6]),
    (&["dim7"], &[0, 3, 6, 9]),
    (&["aug"], &[0, 4, 8]),
    (&["sus2"], &[0, 2, 7]),
    (&["sus", "sus4"], &[0, 5, 7]),
];

/// The keys of a chord such as `F#m`: the fingering nearest the nut that has all of its notes.
pub(super) fn fingering(name: &str) -> Option<[u8; 4]> {
    let (letter, rest) = name.split_at_checked(1)?;
    let natural = "C D EF G A B".find(&letter.to_ascii_uppercase())? as u8;
    let (root, quality) = match rest.split_at_checked(1) {
        Some(("#", quality)) => (natural + 1, quality),
        Some(("b", quality)) => (natural + 11, quality),
        _ => (natural, rest),
    };
    let &(_, notes) = QUALITIES.iter().find(|(names, _)| names.contains(&quality))?;

    // Each way to give the strings a note is a number with one digit for each string.
    let count = notes.len();
    let ways =
        (0..count.pow(4)).map(|way| [0, 1, 2, 3].map(|string| way / count.pow(string) % count));
    let fingerings = ways.filter(|way| (0..count).all(|note| way.contains(&note))).map(|way| {
        std::array::from_fn(|string| {
            let open = STRINGS[string];
            open + (root + notes[way[string]] + 12 - open % 12) % 12
        })
    });
    let rising = fingerings.filter(|keys: &[u8; 4]| keys.is_sorted_by(|low, high| low < high));
    rising.min_by_key(|keys| keys.iter().copied().map(u32::from).sum::<u32>())
}

/// Replaces chords with their notes. A chord lasts until `ChordOff` or its channel's next chord.
pub(super) fn spell_out(mut messages: Vec<Message>) -> Vec<Message> {
    let (mut sounding, mut notes) = (BTreeMap::new(), Vec::new());
    messages.retain(|&message| {
        let (last, velocity) = match message.kind {
            Kind::Chord { .. } => (sounding.insert(message.channel, message), PLAIN_RELEASE),
            Kind::ChordOff { velocity } => (sounding.remove(&message.channel), velocity),
            _ => return true,
        };
        let end = message.seconds;
        for (note, pitch) in last.into_iter().flat_map(strings).filter(|(it, _)| it.seconds < end) {
            notes.extend([note, note.note_off(end, pitch, velocity)]);
        }
        false
    });
    notes.extend(sounding.into_values().flat_map(strings).map(|(note, _)| note));
    // At one time, a chord lets go of a key before a single note strikes it, and strikes after.
    let (ends, starts): (Vec<_>, _) =
        notes.into_iter().partition(|note| matches!(note.kind, Kind::NoteOff { .. }));
    messages.splice(..0, ends);
    messages.extend(starts);
    sorted(messages)
}

/// The note-on and the pitch of each string of a chord.
fn strings(chord: Message) -> Vec<(Message, f32)> {
    let Kind::Chord { keys, velocity } = chord.kind else { return Vec::new() };
    let pluck = |(string, pitch): (u8, f32)| {
        let seconds = chord.seconds + STRING_SECONDS * f64::from(string);
        (Message { seconds, kind: Kind::NoteOn { pitch, velocity }, ..chord }, pitch)
    };
    (0..).zip(keys.map(f32::from)).map(pluck).collect()
}
