//! The editor's end of the queue of samples to analyse.

use std::sync::{Arc, Mutex, PoisonError};

use super::Live;
use crate::{Tap, Tapped};

/// Enough for a sixth of a second at 192 kHz.
pub(super) const QUEUE_FRAMES: usize = 32_768;

/// Has the engine copy out the samples at one place, for as long as it lives. There is one tap, so
/// keep one of these at a time.
pub struct Wiretap {
    live: Arc<Live>,
    queue: Arc<Mutex<rtrb::Consumer<Tapped>>>,
}

impl Wiretap {
    pub(super) fn new(
        live: Arc<Live>,
        queue: Arc<Mutex<rtrb::Consumer<Tapped>>>,
        tap: Tap,
    ) -> Self {
        let wiretap = Self { live, queue };
        wiretap.drain(&mut Vec::new());
        wiretap.live.set_tap(Some(tap));
        wiretap
    }

    /// Appends the frames that have arrived.
    pub fn drain(&self, frames: &mut Vec<Tapped>) {
        let mut queue = self.queue.lock().unwrap_or_else(PoisonError::into_inner);
        let waiting = queue.slots();
        frames.extend(queue.read_chunk(waiting).into_iter().flatten());
    }
}

impl Drop for Wiretap {
    fn drop(&mut self) {
        self.live.set_tap(None);
    }
}
