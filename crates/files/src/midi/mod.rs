//! Standard MIDI Files.

mod detect;
mod read;
mod write;

pub use detect::{Dialect, dialect};
pub use read::{MidiError, load, parse};
pub use write::encode;
