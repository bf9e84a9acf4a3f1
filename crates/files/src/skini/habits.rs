//! What scores leave unsaid because STK's player, with one instrument and often one voice, needs no
//! telling.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::Control;
use super::message::{Kind, Message, PLAIN_RELEASE};

/// The channel that means all of them.
const OMNI: i64 = -1;

/// The least time that a note has to ring if the score ends without releasing it.
const LAST_NOTE_SECONDS: f64 = 1.0;

/// The classic instrument that these messages were written for, if they give it away.
pub(super) fn instrument(messages: &[Message]) -> Option<&'static str> {
    let named = messages.iter().find_map(|message| match message.kind {
        Kind::Chord { .. } | Kind::Strumming(_) => Some("Mandolin"),
        Kind::Model { control, .. } => match control {
            Control::Damping | Control::Detune | Control::BodySize => Some("Mandolin"),
            Control::Shaker(_) | Control::Energy => Some("Shakers"),
            Control::BowPressure => Some("Bowed"),
            Control::ReedStiffness | Control::ReedOpening => Some("Clarinet"),
            Control::Hardness => Some("ModalBar"),
            _ => None,
        },
        _ => None,
    });
    // A kick and a snare, by General MIDI's keys, and nothing is ever released.
    let mut kinds = messages.iter().filter(|it| it.part().is_some()).map(|message| message.kind);
    let strikes =
        |key| kinds.clone().any(|it| matches!(it, Kind::NoteOn { pitch, .. } if pitch == key));
    let drums =
        strikes(36.0) && strikes(38.0) && !kinds.any(|it| matches!(it, Kind::NoteOff { .. }));
    named.or(drums.then_some("Drummer"))
}

/// Gives each slide to its channel's newest note, which then answers to either pitch.
pub(super) fn follow_slides(messages: &mut [Message]) {
    // For each channel, the pitch at which that note began and where it is now.
    let mut newest = HashMap::new();
    for Message { channel, kind, .. } in messages {
        match kind {
            Kind::NoteOn { pitch, .. } => _ = newest.insert(*channel, (*pitch, *pitch)),
            Kind::Slide { note, to } => {
                if let Some((began, now)) = newest.get_mut(channel) {
                    (*note, *now) = (Some(*began), *to);
                }
            }
            Kind::NoteOff { pitch, .. } => {
                if let Some(&(began, now)) = newest.get(channel)
                    && (*pitch == began || *pitch == now)
                {
                    *pitch = began;
                    newest.remove(channel);
                }
            }
            _ => {}
        }
    }
}

/// Sends the omni channel's controls to each channel with notes. Where only one channel has notes,
/// it also gets the model controls of the others, as STK's player ignores channels.
pub(super) fn deliver_controls(messages: Vec<Message>) -> Vec<Message> {
    let notes = messages.iter().filter(|message| matches!(message.kind, Kind::NoteOn { .. }));
    let players: BTreeMap<_, _> = notes.map(|note| (note.midi_channel(), note.channel)).collect();
    let mut delivered = Vec::with_capacity(messages.len());
    for message in messages {
        let is_for_all = match message.kind {
            Kind::Model { .. } if players.len() == 1 => true,
            Kind::Controller { number, .. } if Control::NUMBERS.contains(&number) => {
                players.len() == 1 || message.channel == OMNI
            }
            Kind::Model { .. } | Kind::Controller { .. } | Kind::Pressure(_) | Kind::Bend(_) => {
                message.channel == OMNI
            }
            _ => false,
        };
        if is_for_all {
            delivered.extend(players.values().map(|&channel| Message { channel, ..message }));
        } else {
            delivered.push(message);
        }
    }
    delivered
}

/// Releases the notes that the score does not. On a channel written for one voice, that is when its
/// next note begins. Elsewhere it is when the key is struck again, or at the end.
pub(super) fn end_notes(messages: Vec<Message>, seconds: f64) -> Vec<Message> {
    let (unreleased, one_voice) = survey(&messages);
    let mut ended = Vec::with_capacity(messages.len() + unreleased.len());
    // For each channel, when the last such note began, and the pitches of all that still ring.
    let mut ringing = BTreeMap::<i64, (Message, BTreeMap<u32, f32>)>::new();
    for (index, message) in messages.into_iter().enumerate() {
        if let Kind::NoteOn { pitch, .. } = message.kind {
            let release = |pitch| message.note_off(message.seconds, pitch, PLAIN_RELEASE);
            if let Some((last, pitches)) = ringing.get_mut(&message.channel) {
                if one_voice.contains(&message.channel) && last.seconds < message.seconds {
                    ended.extend(std::mem::take(pitches).into_values().map(release));
                }
                ended.extend(pitches.remove(&pitch.to_bits()).map(release));
            }
            if unreleased.contains(&index) {
                let (last, pitches) =
                    ringing.entry(message.channel).or_insert((message, BTreeMap::new()));
                *last = message;
                pitches.insert(pitch.to_bits(), pitch);
            }
        }
        ended.push(message);
    }

    ringing.retain(|_, (_, pitches)| !pitches.is_empty());
    let seconds = ended.last().map_or(seconds, |last| last.seconds.max(seconds));
    let ends = ringing.values().map(|(last, _)| last.seconds + LAST_NOTE_SECONDS);
    let end = ends.fold(seconds, f64::max);
    for (last, pitches) in ringing.into_values() {
        ended.extend(pitches.into_values().map(|pitch| last.note_off(end, pitch, PLAIN_RELEASE)));
    }
    ended
}

/// Finds the note-ons with no note-off of their own, and the channels that count on having one
/// voice: those that leave a key down, play another, and come back to the first, more often than
/// an oversight would explain.
fn survey(messages: &[Message]) -> (HashSet<usize>, HashSet<i64>) {
    let (mut down, mut unreleased) = (HashMap::new(), HashSet::new());
    // For each channel, its last note-on, its notes, and its returns to a key that is down.
    let mut channels = HashMap::<i64, (usize, usize, usize)>::new();
    for (index, message) in messages.iter().enumerate() {
        match message.kind {
            Kind::NoteOn { pitch, .. } => {
                let (last, notes, returns) = channels.entry(message.channel).or_default();
                if let Some(earlier) = down.insert(message.note(pitch), index) {
                    unreleased.insert(earlier);
                    *returns += usize::from(earlier != *last);
                }
                (*last, *notes) = (index, *notes + 1);
            }
            Kind::NoteOff { pitch, .. } => _ = down.remove(&message.note(pitch)),
            _ => {}
        }
    }
    unreleased.extend(down.into_values());
    channels.retain(|_, &mut (_, notes, returns)| 10 * returns >= notes);
    (unreleased, channels.into_keys().collect())
}
