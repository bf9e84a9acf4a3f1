//! Changes to a style that keep its names apart and its rules on the right patterns.

use std::fmt::Write;

use arrayvec::ArrayString;

use super::{Action, MAX_PATTERNS, MAX_STEPS, Pattern, Style};

impl Style {
    /// Adds an empty bar for the snare, if there is room.
    pub fn add_pattern(&mut self) {
        let numbered = |number| {
            let mut name = ArrayString::new();
            write!(name, "new{number}").ok().map(|()| name)
        };
        let mut names = (1..=MAX_PATTERNS).filter_map(numbered);
        if let Some(name) = names.find(|&name| self.patterns.iter().all(|it| it.name != name)) {
            let steps = std::iter::repeat_n(0, MAX_STEPS.min(4 * usize::from(self.bar_beats)));
            _ = self.patterns.try_push(Pattern {
                name,
                key: 38,
                division: 4,
                steps: steps.collect(),
            });
        }
    }

    /// Removes a pattern, and takes it out of every rule.
    pub fn remove_pattern(&mut self, index: usize) {
        if self.patterns.pop_at(index).is_none() {
            return;
        }
        let earlier = (1 << index) - 1;
        for rule in &mut self.rules {
            if let Action::Play(chosen)
            | Action::Start(chosen)
            | Action::Stop(chosen)
            | Action::Fill(chosen) = &mut rule.action
            {
                *chosen = *chosen & earlier | *chosen >> 1 & !earlier;
            }
        }
    }
}
