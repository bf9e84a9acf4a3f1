//! Euclidean rhythms: pulses spread over steps as evenly as they can be, by Bjorklund's algorithm.

mod named;

pub use named::{NAMED, Named};

/// The most steps in a pattern.
pub const MAX_STEPS: usize = 64;

/// A cycle of pulses and rests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// Step 0 is the lowest bit.
    mask: u64,
    steps: u8,
}

impl Default for Pattern {
    /// One silent step.
    fn default() -> Self {
        Self::REST
    }
}

impl Pattern {
    const PULSE: Self = Self { mask: 1, steps: 1 };
    const REST: Self = Self { mask: 0, steps: 1 };

    /// Spreads `pulses` over `steps`, beginning with a pulse. Steps are held between 1 and
    /// [`MAX_STEPS`], and more pulses than steps fill the pattern.
    pub fn new(steps: usize, pulses: usize) -> Self {
        let steps = steps.clamp(1, MAX_STEPS);
        let pulses = pulses.min(steps);
        // The sequence is always some copies of one group followed by some copies of another.
        let (mut head, mut heads) = (Self::PULSE, pulses);
        let (mut tail, mut tails) = (Self::REST, steps - pulses);
        // The first pass pairs even a single rest, which makes 3 in 4 `x.xx` as published.
        let mut fewest_tails = 1;
        while heads > 0 && tails >= fewest_tails {
            let unpaired = if heads > tails { head } else { tail };
            (head, tail) = (head.then(tail), unpaired);
            (heads, tails) = (heads.min(tails), heads.abs_diff(tails));
            fewest_tails = 2;
        }
        let groups = std::iter::repeat_n(head, heads).chain(std::iter::repeat_n(tail, tails));
        groups.reduce(Self::then).unwrap_or_default()
    }

    fn then(self, next: Self) -> Self {
        Self { mask: self.mask | next.mask << self.steps, steps: self.steps + next.steps }
    }

    /// Turned clockwise: 1 moves every pulse one step later, and -1 one step earlier.
    #[must_use]
    pub fn rotated(self, by: i32) -> Self {
        let steps = u32::from(self.steps);
        let later = by.rem_euclid(steps.cast_signed()).cast_unsigned();
        let turned = self.mask << later | self.mask.unbounded_shr(steps - later);
        Self { mask: turned & u64::MAX >> (u64::BITS - steps), ..self }
    }

    /// Whether `step` sounds. Steps count from 0 and go round the cycle.
    pub fn is_pulse(self, step: usize) -> bool {
        self.mask >> (step % self.steps()) & 1 == 1
    }

    /// The length of the cycle.
    pub fn steps(self) -> usize {
        self.steps.into()
    }

    /// How many steps sound.
    pub fn pulses(self) -> usize {
        self.mask.count_ones() as usize
    }

    /// One bit per step, with step 0 the lowest.
    pub fn mask(self) -> u64 {
        self.mask
    }
}
