//! Recording. The audio thread stamps what is played and drops it in a ring buffer, and a worker
//! makes takes of it.

use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::{Acquire, Release};

use tactus_params::PartIndex;

use crate::note::NoteEvent;
use crate::take::Stamp;

/// Two seconds of ten fingers that each send three messages every millisecond.
const QUEUE_ENTRIES: usize = 1 << 16;

/// One recording, as the audio thread needs to know it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Order {
    /// Tells it from the recordings before.
    pub serial: u16,
    /// One bit for each part that is recorded, and for each whose old take is being replaced.
    pub armed: u8,
    pub replaced: u8,
}

impl Order {
    pub fn arms(self, part: PartIndex) -> bool {
        self.armed & 1 << part.index() != 0
    }

    pub fn replaces(self, part: PartIndex) -> bool {
        self.replaced & 1 << part.index() != 0
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Entry {
    Note(PartIndex, NoteEvent),
    /// Nothing but the time, and the length of a bar.
    Bar(f64),
    /// The transport has stopped.
    End,
}

#[derive(Debug, Default)]
struct Signals {
    order: AtomicU32,
    /// One more than the serial number of the last recording that filled the queue.
    overrun: AtomicU32,
}

type Stamped = (u16, Stamp, Entry);

/// The audio thread's end.
pub(crate) struct Head {
    signals: Arc<Signals>,
    queue: rtrb::Producer<Stamped>,
}

/// The worker's end.
pub(super) struct Reel {
    signals: Arc<Signals>,
    queue: rtrb::Consumer<Stamped>,
}

pub(super) fn connect() -> (Head, Reel) {
    let (signals, (producer, consumer)) =
        (Arc::<Signals>::default(), rtrb::RingBuffer::new(QUEUE_ENTRIES));
    (Head { signals: signals.clone(), queue: producer }, Reel { signals, queue: consumer })
}

impl Head {
    /// The recording that is asked for. It arms no part if there is none.
    pub fn order(&self) -> Order {
        let [low, high, armed, replaced] = self.signals.order.load(Acquire).to_le_bytes();
        Order { serial: u16::from_le_bytes([low, high]), armed, replaced }
    }

    /// Returns whether there was room. If not, the recording must end, since a take with a hole in
    /// it would hang notes.
    pub fn push(&mut self, order: Order, at: Stamp, entry: Entry) -> bool {
        let has_room = self.queue.push((order.serial, at, entry)).is_ok();
        if !has_room {
            self.signals.overrun.store(u32::from(order.serial) + 1, Release);
        }
        has_room
    }
}

impl Reel {
    pub fn ask(&self, Order { serial, armed, replaced }: Order) {
        let [low, high] = serial.to_le_bytes();
        self.signals.order.store(u32::from_le_bytes([low, high, armed, replaced]), Release);
    }

    /// Whether the audio thread has given up on this recording.
    pub fn has_overrun(&self, order: Order) -> bool {
        self.signals.overrun.load(Acquire) == u32::from(order.serial) + 1
    }

    /// What is waiting for this recording. Anything left from an earlier one is dropped.
    pub fn drain(&mut self, order: Order) -> impl Iterator<Item = (Stamp, Entry)> {
        let waiting = std::iter::from_fn(|| self.queue.pop().ok());
        waiting
            .filter_map(move |(serial, at, entry)| (serial == order.serial).then_some((at, entry)))
    }
}
