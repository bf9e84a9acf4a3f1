//! Where one pattern has got to, and whether it sounds.

use crate::drummer::style::Pattern;

/// A pattern changes only when it comes round to its start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Light {
    /// Silent.
    #[default]
    Off,
    /// Silent until its start.
    TurningOn,
    /// Sounding.
    On,
    /// Sounding until its start.
    TurningOff,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Track {
    pub is_on: bool,
    /// Whether it is being played once, as a fill.
    pub is_filling: bool,
    /// The next step, counted from beat zero, and the steps in a beat that it was counted in.
    next: i64,
    division: usize,
}

impl Track {
    /// Goes to the first step from `beats` on.
    pub fn seek(&mut self, pattern: &Pattern, beats: f64) {
        self.division = pattern.steps_per_beat();
        self.next = (beats * self.division as f64).ceil() as i64;
    }

    /// The position of the next step. If the pattern has been divided anew, that is the first one
    /// from `played_to` on.
    pub fn due(&mut self, pattern: &Pattern, played_to: f64) -> f64 {
        if self.division != pattern.steps_per_beat() {
            self.seek(pattern, played_to);
        }
        self.next as f64 / self.division as f64
    }

    /// The next step's place in the pattern.
    pub fn step(&self, pattern: &Pattern) -> usize {
        self.next.rem_euclid(pattern.steps.len().max(1) as i64) as usize
    }

    /// Moves on, and returns the count of the step that was next.
    pub fn advance(&mut self) -> i64 {
        self.next += 1;
        self.next - 1
    }

    /// Whether this is a fill that is between its first and last strokes at `beats`.
    pub fn has_the_hands(&self, pattern: &Pattern, beats: f64) -> bool {
        if !self.is_filling || pattern.is_for_foot() {
            return false;
        }
        let step = (beats * self.division as f64 + 1e-6).rem_euclid(pattern.steps.len() as f64);
        let is_struck = |steps: Option<&[u8]>| steps.is_some_and(|it| it.iter().any(|&s| s > 0));
        let step = step as usize;
        is_struck(pattern.steps.get(..=step)) && is_struck(pattern.steps.get(step..))
    }

    pub fn light(&self, is_wanted: bool) -> Light {
        match (self.is_on || self.is_filling, is_wanted) {
            (false, false) => Light::Off,
            (false, true) => Light::TurningOn,
            (true, true) => Light::On,
            (true, false) => Light::TurningOff,
        }
    }
}
