//! The life of every note that came from MIDI or a host: key down, key up, pedal, release, end.
//!
//! A note lives for as long as the player holds it, whatever becomes of its voice.

mod tracked;

use tactus_params::{Channel, PartIndex};

use self::tracked::{Hold, TrackedNote};
use super::{PLAIN_RELEASE, Played};
use crate::note::{NoteEvent, NoteId};
use crate::{Address, Expression, Note, NoteExpression};

/// More than all four parts can hold as voices and waiting keys together.
pub(crate) const CAPACITY: usize = 1024;

#[derive(Clone, Copy, Debug)]
enum Step {
    Start,
    Lift,
    Release,
    Stop,
}

pub(super) struct NoteTable {
    /// In the order of their IDs.
    entries: Vec<TrackedNote>,
    /// What has happened in this sample. A note takes each step at most once, and only a note of an
    /// earlier sample can give up its place to another.
    steps: Vec<(NoteId, Step)>,
    /// The notes whose expression is out of date.
    stale: Vec<NoteId>,
    /// Where the last note expression found its note. The next is seldom far on.
    last_found: usize,
    /// Whether some entry may no longer be needed.
    untidy: bool,
    next_id: NoteId,
}

impl NoteTable {
    pub fn new() -> Self {
        Self {
            entries: Vec::with_capacity(CAPACITY),
            steps: Vec::with_capacity(8 * CAPACITY),
            stale: Vec::with_capacity(2 * CAPACITY),
            last_found: 0,
            untidy: false,
            next_id: NoteId::default(),
        }
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.steps.clear();
        self.stale.clear();
    }

    /// Returns whether there was room for the note.
    pub fn start(
        &mut self,
        host_id: Option<i32>,
        channel: Channel,
        key: u8,
        velocity: f32,
        part: PartIndex,
    ) -> bool {
        if self.entries.len() == CAPACITY {
            let Some(silent) = self.entries.iter().position(|entry| !entry.sounding) else {
                return false;
            };
            self.entries.remove(silent);
        }
        let id = self.next_id.take();
        let note = Note { id, key: key.into(), velocity, expression: Expression::default() };
        let mut new = TrackedNote::new(host_id, channel, key, part, note);

        // Striking a key again takes over from its last note, unless the host tells the two apart.
        let twins = self.entries.iter_mut().filter(|old| (old.channel, old.key) == (channel, key));
        for old in twins {
            let distinct = old.host_id.zip(host_id).is_some_and(|(old, new)| old != new);
            if old.hold == Hold::Pedal || (old.hold == Hold::Key && !distinct) {
                new.awaits_old_note_off |= old.hold == Hold::Key && !old.fresh;
                new.latched |= old.latched;
                old.release_velocity = PLAIN_RELEASE;
                old.hold = Hold::Nothing;
                self.steps.push((old.note.id, Step::Release));
            }
        }
        self.steps.push((id, Step::Start));
        mark_stale(&mut self.stale, &mut new);
        self.entries.push(new);
        self.untidy = true;
        true
    }

    /// A note-off. Follow it with [`Self::release_unheld`].
    pub fn key_up(&mut self, address: Address, velocity: f32) {
        let mut struck_again = self.entries.iter_mut().filter(|entry| entry.awaits_old_note_off);
        match struck_again.find(|entry| address.key.is_some() && entry.answers_to(address)) {
            Some(entry) => entry.awaits_old_note_off = false,
            None => self.keys_up(velocity, |entry| entry.answers_to(address)),
        }
    }

    /// Lifts the chosen keys. Follow it with [`Self::release_unheld`].
    pub fn keys_up(&mut self, velocity: f32, chosen: impl Fn(&TrackedNote) -> bool) {
        for entry in self.entries.iter_mut().filter(|e| e.hold == Hold::Key && chosen(e)) {
            (entry.hold, entry.release_velocity) = (Hold::Undecided, velocity);
            self.untidy = true;
        }
    }

    /// Moves the sostenuto pedal on the chosen channels. It catches the keys that are down.
    pub fn latch(&mut self, down: bool, chosen: impl Fn(Channel) -> bool) {
        for entry in self.entries.iter_mut().filter(|entry| chosen(entry.channel)) {
            entry.latched = down && entry.hold == Hold::Key;
        }
    }

    pub fn release_unheld(&mut self, sustained: impl Fn(Channel) -> bool) {
        for entry in &mut self.entries {
            let (hold, step) = match (entry.hold, entry.latched || sustained(entry.channel)) {
                (Hold::Undecided, true) => (Hold::Pedal, Step::Lift),
                (Hold::Undecided | Hold::Pedal, false) => (Hold::Nothing, Step::Release),
                _ => continue,
            };
            entry.hold = hold;
            self.steps.push((entry.note.id, step));
            self.untidy = true;
        }
    }

    pub fn stop(&mut self, chosen: impl Fn(&TrackedNote) -> bool) {
        for entry in self.entries.iter_mut().filter(|entry| !entry.stopped && chosen(entry)) {
            (entry.hold, entry.stopped) = (Hold::Nothing, true);
            self.untidy = true;
            self.steps.push((entry.note.id, Step::Stop));
        }
    }

    pub fn express(
        &mut self,
        address: Address,
        expressions: impl Iterator<Item = NoteExpression> + Clone,
    ) {
        // An ID or a key that is in use again means the finger that is on it, not an earlier tail.
        let held = |entry: &TrackedNote| entry.answers_to(address) && entry.follows_channel();
        let count = self.entries.len();
        let mut search = (self.last_found..count).chain(0..self.last_found.min(count));
        let found = search.find(|&index| held(&self.entries[index]));
        let (range, held_only) = match (found, address.id) {
            (Some(index), Some(_)) => (index..index + 1, true),
            _ => (0..count, found.is_some() && address.key.is_some()),
        };
        self.last_found = found.unwrap_or(0);
        for entry in &mut self.entries[range] {
            if if held_only { held(entry) } else { entry.answers_to(address) } {
                expressions.clone().for_each(|expression| entry.express(expression));
                mark_stale(&mut self.stale, entry);
            }
        }
    }

    pub fn reset_pressure(&mut self, chosen: impl Fn(Channel) -> bool) {
        for entry in self.entries.iter_mut().filter(|entry| chosen(entry.channel)) {
            entry.reset_pressure();
        }
    }

    /// Whether any note has begun or ended in this sample, or been let go.
    pub fn has_steps(&self) -> bool {
        !self.steps.is_empty()
    }

    /// Ends the sample. `update` is called on each note that is new, has had a note expression, or
    /// is on one of the `moved` channels.
    pub fn flush(
        &mut self,
        moved: u16,
        play: &mut impl FnMut(Played),
        update: impl Fn(&mut TrackedNote),
    ) {
        if moved != 0 {
            let on_moved = |entry: &&mut TrackedNote| moved & 1 << entry.channel.index() != 0;
            self.entries.iter_mut().filter(on_moved).for_each(|e| mark_stale(&mut self.stale, e));
        }
        for &id in &self.stale {
            let Some(index) = self.position(id) else { continue };
            let entry = &mut self.entries[index];
            let before = entry.note.expression;
            update(entry);
            if !entry.fresh && entry.note.expression != before {
                let event = NoteEvent::Move(id, entry.note.expression);
                play(Played { part: entry.part, event, before });
            }
            (entry.stale, entry.fresh, entry.awaits_old_note_off) = (false, false, false);
        }
        self.stale.clear();

        for &(id, step) in &self.steps {
            let Some(entry) = self.position(id).map(|index| &self.entries[index]) else { continue };
            let event = match step {
                Step::Start => NoteEvent::Start(entry.note),
                Step::Lift => NoteEvent::Lift(id),
                Step::Release => NoteEvent::Release(id, entry.release_velocity),
                Step::Stop => NoteEvent::Stop(id),
            };
            play(Played { part: entry.part, event, before: Expression::default() });
        }
        self.steps.clear();
        if std::mem::take(&mut self.untidy) {
            self.entries.retain(TrackedNote::is_alive);
        }
    }

    /// Notes that a part has finished with a note, and returns the host's name for it.
    pub fn ended(&mut self, id: NoteId) -> Option<Address> {
        let index = self.position(id)?;
        let entry = &mut self.entries[index];
        self.untidy = true;
        (std::mem::take(&mut entry.sounding) && !entry.is_touch()).then(|| entry.address())
    }

    /// The MIDI keys that are down, oldest first.
    pub fn keys_down(&self) -> impl Iterator<Item = (Channel, u8)> {
        let down = self.entries.iter().filter(|entry| entry.hold == Hold::Key && !entry.is_touch());
        down.map(|entry| (entry.channel, entry.key))
    }

    pub fn held(&self) -> impl Iterator<Item = Note> {
        let held = self.entries.iter().filter(|entry| entry.hold != Hold::Nothing);
        held.map(|entry| entry.note)
    }

    pub fn next_id(&mut self) -> NoteId {
        self.next_id.take()
    }

    fn position(&self, id: NoteId) -> Option<usize> {
        if self.entries.get(self.last_found).is_some_and(|entry| entry.note.id == id) {
            return Some(self.last_found);
        }
        self.entries.binary_search_by_key(&id, |entry| entry.note.id).ok()
    }
}

fn mark_stale(stale: &mut Vec<NoteId>, entry: &mut TrackedNote) {
    if entry.is_alive() && !std::mem::replace(&mut entry.stale, true) {
        stale.push(entry.note.id);
    }
}
