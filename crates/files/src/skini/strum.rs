//! `Strumming`: the mandolin's tremolo, which plucks each held note again and again.

use std::collections::{BTreeMap, HashSet};

use super::message::{Kind, Message, PLAIN_RELEASE, sorted};
use crate::text::Fault;

/// The time between strokes, as STK's mandolin player has it.
const STROKE_SECONDS: f64 = 0.1;

/// Seven hours on four strings. A few lines could otherwise ask for any number.
const MOST_STROKES: usize = 1_000_000;

/// Adds the strokes to each note that is held while its channel strums.
pub(super) fn tremolo(mut messages: Vec<Message>) -> Result<Vec<Message>, Fault> {
    let spans = spans(&messages);
    if spans.is_empty() {
        return Ok(messages);
    }
    let (mut held, mut strokes) = (BTreeMap::new(), Vec::new());
    for message in &messages {
        let (ended, pitch) = match message.kind {
            Kind::NoteOn { pitch, .. } => (held.insert(message.note(pitch), *message), pitch),
            Kind::NoteOff { pitch, .. } => (held.remove(&message.note(pitch)), pitch),
            _ => continue,
        };
        let Some((note, spans)) = ended.zip(spans.get(&message.channel)) else { continue };
        let during = spans[spans.partition_point(|span| span[1] <= note.seconds)..].iter();
        for &[from, to] in during.take_while(|span| span[0] < message.seconds) {
            // A stroke just before the end would be only a click.
            let (from, to) =
                (from.max(note.seconds), to.min(message.seconds) - STROKE_SECONDS / 2.0);
            let times = (1..).map(|stroke| from + STROKE_SECONDS * f64::from(stroke));
            for seconds in times.take_while(|&seconds| seconds < to) {
                strokes.push([
                    note.note_off(seconds, pitch, PLAIN_RELEASE),
                    Message { seconds, ..note },
                ]);
            }
            if strokes.len() > MOST_STROKES {
                return Err(Fault::whole(format!(
                    "strums past the limit of {MOST_STROKES} strokes"
                )));
            }
        }
    }
    messages.extend(strokes.into_flattened());
    Ok(sorted(messages))
}

/// For each channel, when it starts and stops strumming. Spans too short for a stroke are left out.
fn spans(messages: &[Message]) -> BTreeMap<i64, Vec<[f64; 2]>> {
    let (mut spans, mut strumming) = (BTreeMap::<_, Vec<_>>::new(), HashSet::new());
    for &Message { seconds, channel, kind } in messages {
        match kind {
            Kind::Strumming(true) if strumming.insert(channel) => {
                spans.entry(channel).or_default().push([seconds, f64::INFINITY]);
            }
            Kind::Strumming(false) if strumming.remove(&channel) => {
                let spans = spans.entry(channel).or_default();
                let span = spans.pop().map(|[from, _]| [from, seconds]);
                spans.extend(span.filter(|[from, to]| to - from > 2.0 * STROKE_SECONDS));
            }
            _ => {}
        }
    }
    spans
}
