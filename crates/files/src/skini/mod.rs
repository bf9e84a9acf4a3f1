//! Skini files.
