//! What the drummer plays, as plain data of a fixed size: patterns, and the rules that choose them.

mod edit;
mod pattern;
mod rule;
mod variation;

use arrayvec::ArrayVec;

pub use self::pattern::{MAX_BEATS, MAX_DIVISION, MAX_NAME, MAX_STEPS, Pattern};
pub use self::rule::{Action, Keys, MAX_DEPTH, MAX_WORDS, Patterns, Rule, Test, Word};

/// How many patterns a style can have.
pub const MAX_PATTERNS: usize = 16;

/// How many rules a style can have.
pub const MAX_RULES: usize = 16;

/// A way of drumming.
#[derive(Clone, Debug, PartialEq)]
pub struct Style {
    /// Beats in a bar.
    pub bar_beats: u8,
    /// What it can play.
    pub patterns: ArrayVec<Pattern, MAX_PATTERNS>,
    /// When it plays what. Where two disagree, the later wins.
    pub rules: ArrayVec<Rule, MAX_RULES>,
}

impl Default for Style {
    /// Silence, in four.
    fn default() -> Self {
        Self { bar_beats: 4, patterns: ArrayVec::new(), rules: ArrayVec::new() }
    }
}
