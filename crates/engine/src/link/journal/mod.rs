//! Everything that is played, whether or not it is being recorded.
//!
//! The audio thread writes words into a ring, and never waits: when the ring is full it writes over
//! the oldest. A recording follows it a few milliseconds behind, and Capture looks back through it.
//! Each word says what it is, so a reader can begin anywhere.

mod reader;
mod writer;

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use tactus_params::TrackIndex;

pub(super) use self::reader::JournalReader;
pub(crate) use self::writer::JournalWriter;
use crate::Bar;
use crate::drums::Stroke;
use crate::note::NoteEvent;
use crate::take::Stamp;

/// Two minutes of 8,700 messages a second. The system lends the memory only as it is written.
const WORDS: u64 = 1 << 21;

/// A reader looks at this many words at once, and begins no nearer than this to being overwritten.
const CHUNK: u64 = 1 << 14;

/// A word is a tag and then either a time, or a flag, the low bits of a note's ID and a value.
const TAG_SHIFT: u32 = 58;
const FLAG: u64 = 1 << 57;
const ID_MASK: u64 = (1 << 25) - 1;
/// A time is a signed number of these to a beat or a second.
const TIME_STEPS: f64 = (1u64 << 26) as f64;

/// Tags below these are the [fields](Expression::fields_mut) of a move, whose last has the flag.
mod tag {
    pub const PRESSED: u64 = crate::Expression::FIELDS as u64;
    pub const SWELLS: u64 = PRESSED + 1;
    pub const BLOWN: u64 = PRESSED + 2;
    /// It opens a whole time, of which the next four are the rest. The flag is in none of them.
    pub const SECONDS: u64 = 16;
    pub const TRAVELLED: u64 = 17;
    pub const POSITION: u64 = 18;
    pub const BAR_START: u64 = 19;
    pub const BAR_BEATS: u64 = 20;
    /// The key and the track of the start or the stroke that follows.
    pub const KEY: u64 = 21;
    pub const TRACK: u64 = 22;
    pub const START: u64 = 23;
    pub const LIFT: u64 = 24;
    pub const RELEASE: u64 = 25;
    pub const STOP: u64 = 26;
    pub const STROKE: u64 = 27;
    pub const RECORDING: u64 = 28;
    pub const TIME: u64 = 29;
    pub const STOPPED: u64 = 30;
    pub const RESET: u64 = 31;
}

/// When something happened.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct When {
    /// These two only go on, whether or not a transport runs.
    pub seconds: f64,
    pub travelled: f64,
    /// The song position, while a transport runs.
    pub position: Option<f64>,
    pub bar: Bar,
}

impl When {
    pub fn stamp(&self, position: f64) -> Stamp {
        Stamp { position, travelled: self.travelled, bar: self.bar }
    }
}

/// What happened to the song or its recording.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    /// The audio thread has taken up the recording with this serial number.
    Recording(u16),
    /// Nothing but the time.
    Time,
    /// The transport has stopped.
    Stopped,
}

/// One thing in the journal.
#[derive(Clone, Copy, Debug)]
pub(super) enum Logged {
    /// Of the time of any event but a start, only `travelled` is known.
    Note(TrackIndex, NoteEvent),
    Stroke {
        stroke: Stroke,
        is_drummers: bool,
    },
    Mark(Mark),
}

pub(super) struct Journal {
    words: Box<[AtomicU64; WORDS as usize]>,
    /// How many words have ever been written.
    written: AtomicU64,
    /// The bits of the present's `travelled`.
    now: AtomicU64,
}

impl Journal {
    pub fn new() -> Arc<Self> {
        let words = bytemuck::zeroed_box();
        Arc::new(Self { words, written: 0.into(), now: 0.into() })
    }

    /// How far the audio thread has travelled, as of its last block.
    pub fn now(&self) -> f64 {
        f64::from_bits(self.now.load(Relaxed))
    }

    fn word(&self, place: u64) -> &AtomicU64 {
        &self.words[(place % WORDS) as usize]
    }
}
