//! Variations that keep a groove's backbone: whatever is on a beat stays as it is.

use super::{Action, Pattern, Style};
use crate::random;

impl Style {
    /// Adds, drops or moves one off-beat stroke in each pattern that a rule turns on.
    pub fn vary(&mut self, seed: u32) {
        let grooves = self.rules.iter().fold(0, |all, rule| match rule.action {
            Action::Play(patterns) | Action::Start(patterns) => all | patterns,
            _ => all,
        });
        for (n, pattern) in (0..).zip(&mut self.patterns).filter(|(n, _)| grooves >> n & 1 == 1) {
            pattern.vary(random::word(seed, n));
        }
    }
}

impl Pattern {
    fn vary(&mut self, seed: u32) {
        let (division, before) = (self.steps_per_beat(), self.steps.clone());
        let pick = |n: u32, is_struck: bool| {
            let fits = |&step: &usize| step % division != 0 && (before[step] > 0) == is_struck;
            let steps = (0..before.len()).filter(fits);
            steps.clone().nth(random::word(seed, n) as usize % steps.count().max(1))
        };
        // An added stroke is a ghost note, unless it is a kick.
        let hardest = before.iter().copied().max().unwrap_or(0);
        let added =
            if self.is_for_foot() { hardest * 3 / 4 } else { hardest / 3 }.max(Self::SOFTEST);
        match (random::word(seed, 0) % 3, pick(1, true), pick(2, false)) {
            (0, Some(from), Some(to)) => self.steps.swap(from, to),
            (1, Some(struck), _) | (_, Some(struck), None) => self.steps[struck] = 0,
            (_, _, Some(rest)) => self.steps[rest] = added,
            (_, None, None) => {}
        }
    }
}
