//! Events into words, on the audio thread.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, Release};

use super::{FLAG, ID_MASK, Journal, Mark, TAG_SHIFT, TIME_STEPS, When, tag};
use crate::drums::Stroke;
use crate::midi::Played;
use crate::note::NoteEvent;
use crate::{Expression, Note, NoteId};

pub(crate) struct JournalWriter {
    journal: Arc<Journal>,
    written: u64,
    travelled: f64,
}

impl JournalWriter {
    pub(in crate::link) fn new(journal: Arc<Journal>) -> Self {
        Self { journal, written: 0, travelled: 0.0 }
    }

    pub fn note(&mut self, when: &When, Played { part, event, before }: Played) {
        match event {
            NoteEvent::Start(_) => self.whole_time(when),
            _ if when.travelled != self.travelled => self.travel(when),
            _ => {}
        }
        match event {
            NoteEvent::Start(Note { id, key, velocity, expression }) => {
                self.value(tag::KEY, false, id, key);
                self.value(tag::TRACK, false, id, part.index() as f32);
                self.changes(id, before, expression, false);
                self.value(tag::START, false, id, velocity);
            }
            NoteEvent::Move(id, expression) => self.changes(id, before, expression, true),
            NoteEvent::Lift(id) => self.value(tag::LIFT, false, id, 0.0),
            NoteEvent::Release(id, velocity) => self.value(tag::RELEASE, false, id, velocity),
            NoteEvent::Stop(id) => self.value(tag::STOP, false, id, 0.0),
        }
    }

    pub fn stroke(&mut self, when: &When, stroke: Stroke, is_drummers: bool) {
        self.whole_time(when);
        self.value(tag::KEY, false, NoteId::default(), stroke.key.into());
        self.changes(NoteId::default(), Expression::default(), stroke.expression(), false);
        self.value(tag::STROKE, is_drummers, NoteId::default(), stroke.velocity);
    }

    pub fn mark(&mut self, when: &When, mark: Mark) {
        self.whole_time(when);
        let (tag, serial) = match mark {
            Mark::Recording(serial) => (tag::RECORDING, serial),
            Mark::Time => (tag::TIME, 0),
            Mark::Stopped => (tag::STOPPED, 0),
        };
        self.value(tag, false, NoteId::default(), serial.into());
    }

    /// The engine has forgotten every note, so no note-off will come.
    pub fn reset(&mut self, when: &When) {
        self.travel(when);
        self.value(tag::RESET, false, NoteId::default(), 0.0);
    }

    /// Tells readers the time, which takes no room.
    pub fn set_now(&self, travelled: f64) {
        self.journal.now.store(travelled.to_bits(), Relaxed);
    }

    #[inline(always)]
    fn changes(&mut self, id: NoteId, mut old: Expression, mut new: Expression, is_move: bool) {
        let numbers = |it: &mut Expression| {
            let mut numbers = [0.0; Expression::FIELDS + 3];
            let (fields, flags) = numbers.split_at_mut(Expression::FIELDS);
            flags.copy_from_slice(&[it.is_pressed, it.swells, it.is_blown].map(f32::from));
            fields.copy_from_slice(&it.fields_mut().map(|it| *it));
            numbers
        };
        let (old, new) = (numbers(&mut old), numbers(&mut new));
        let mut changed =
            (0..new.len()).fold(0u32, |bits, n| bits | u32::from(old[n] != new[n]) << n);
        while changed != 0 {
            let field = changed.trailing_zeros();
            changed &= changed - 1;
            self.value(field.into(), is_move && changed == 0, id, new[field as usize]);
        }
    }

    fn whole_time(&mut self, when: &When) {
        self.time(tag::SECONDS, when.seconds);
        self.travel(when);
        when.position.into_iter().for_each(|position| self.time(tag::POSITION, position));
        self.time(tag::BAR_START, when.bar.start);
        self.time(tag::BAR_BEATS, when.bar.beats);
    }

    fn travel(&mut self, when: &When) {
        self.travelled = when.travelled;
        self.time(tag::TRAVELLED, when.travelled);
    }

    fn time(&mut self, tag: u64, time: f64) {
        // `round` would be a call into the C library.
        let steps = ((time * TIME_STEPS + 0.5f64.copysign(time)) as i64).cast_unsigned();
        self.push(tag << TAG_SHIFT | steps & ((1 << TAG_SHIFT) - 1));
    }

    fn value(&mut self, tag: u64, flag: bool, id: NoteId, value: f32) {
        let (flag, id) = (if flag { FLAG } else { 0 }, id.number() & ID_MASK);
        self.push(tag << TAG_SHIFT | flag | id << 32 | u64::from(value.to_bits()));
    }

    fn push(&mut self, word: u64) {
        self.journal.word(self.written).store(word, Release);
        self.written += 1;
        self.journal.written.store(self.written, Release);
    }
}
