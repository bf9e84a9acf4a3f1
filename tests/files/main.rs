//! Presets, MIDI files, WAV files and the factory sounds.

mod audio;
mod factory;
mod library;
mod midi;
mod presets;
mod tracks;
mod wav;
