//! One drum's part.

use arrayvec::{ArrayString, ArrayVec};

/// The most beats in a pattern or a bar.
pub const MAX_BEATS: u8 = 16;

/// The most steps in a beat.
pub const MAX_DIVISION: u8 = 8;

/// The most steps in a pattern.
pub const MAX_STEPS: usize = 64;

/// The most bytes in a pattern's name.
pub const MAX_NAME: usize = 16;

/// A cycle of strokes on one drum.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// What rules call it.
    pub name: ArrayString<MAX_NAME>,
    /// Its General MIDI key.
    pub key: u8,
    /// Steps in a beat.
    pub division: u8,
    /// How hard each step is played, from 2 to 9. Zero is a rest.
    pub steps: ArrayVec<u8, MAX_STEPS>,
}

impl Pattern {
    /// The strength of the softest step.
    pub const SOFTEST: u8 = 2;
    /// The strength of a step that is simply on.
    pub const PLAIN: u8 = 7;
    /// The strength of the hardest step.
    pub const HARDEST: u8 = 9;

    /// Steps in a beat, and at least one.
    pub fn steps_per_beat(&self) -> usize {
        self.division.max(1).into()
    }

    /// Whether a foot plays it, so that it can go on under a fill.
    pub fn is_for_foot(&self) -> bool {
        matches!(self.key, 35 | 36 | 44)
    }
}
