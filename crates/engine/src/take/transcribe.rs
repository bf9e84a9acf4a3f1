//! Turns a score into takes, through the decoder that would play it.

use std::collections::VecDeque;

use tactus_params::{PartIndex, Values};

use super::{Stamp, Take, TakeFull, Writer};
use crate::event::Outbox;
use crate::midi::{Decoder, MAX_NOTES};
use crate::note::NoteEvent;
use crate::{Bar, Event, Project, Remote, Scene};

/// With no voice to say when a tail has ended, it is taken to last this long.
const TAIL_BEATS: f64 = 4.0;

/// What a score comes to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transcript {
    /// What each part plays.
    pub takes: [Take; PartIndex::COUNT],
    /// How many notes were for the kit, which has no track.
    pub strokes: usize,
}

/// `events` come in order, each with its position in beats, and are decoded under the MIDI set-up
/// in `values`.
pub fn transcribe(
    values: &Values,
    events: impl Iterator<Item = (f64, Event)>,
    end_beats: f64,
) -> Result<Transcript, TakeFull> {
    let scene = Scene { values: values.clone(), ..Scene::default() };
    let (_, mut store, ..) = Remote::connect(&Project { scene, ..Project::default() });
    let (mut decoder, mut outbox) = (Decoder::new(values), Outbox::new());
    let mut writers =
        PartIndex::ALL.map(|_| Writer::new(Take::default(), false, Take::LIMIT_MIB << 20));
    let (mut tails, mut strokes, mut outcome) = (VecDeque::new(), 0, Ok(()));
    let stamp = |beats| Stamp { position: beats, travelled: beats };

    let mut events = events.peekable();
    while let Some((beats, event)) = events.next() {
        decoder.handle(event, &mut store, &mut outbox);
        if events.peek().is_some_and(|&(next, _)| next <= beats) {
            continue;
        }
        decoder.flush(store.values(), |part, event| {
            if let NoteEvent::Release(id, _) | NoteEvent::Stop(id) = event {
                tails.push_back((beats + TAIL_BEATS, id));
            }
            outcome = outcome.and_then(|()| writers[part.index()].write(stamp(beats), event));
        });
        outcome?;
        strokes += decoder.strokes().count();
        let over = tails.partition_point(|&(ends, _)| ends < beats);
        let over = over.max(tails.len().saturating_sub(MAX_NOTES / 2));
        tails.drain(..over).for_each(|(_, id)| decoder.ended(id, &mut outbox));
        outbox.clear();
    }
    let takes = writers.map(|writer| writer.take(stamp(end_beats), Bar::default().beats, 0.0));
    Ok(Transcript { takes, strokes })
}
