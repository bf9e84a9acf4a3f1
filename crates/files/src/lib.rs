//! The files that Tactus reads and writes. Everything here may allocate and block, so none of it
//! runs on the audio thread.

pub mod audio;
mod disk;
pub mod factory;
pub mod library;
pub mod midi;
pub mod preset;
pub mod render;
pub mod scala;
mod score;
pub mod skini;
mod text;
pub mod wav;
pub mod wavetable;

pub use disk::{FileError, Staged};
pub use score::{Cue, Score, TempoMap};
