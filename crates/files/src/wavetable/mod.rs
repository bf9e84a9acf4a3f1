//! Wavetable files.
