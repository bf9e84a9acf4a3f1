//! Played notes, as the sound that a plucked instrument would make of them.

/// How fast a held note is taken to fade, and one that has been let go.
const HELD_DB_PER_SECOND: f32 = 5.0;
const RELEASED_DB_PER_SECOND: f32 = 400.0;

/// The power of the hardest note: -13 dBFS.
const FULL_POWER: f32 = 0.05;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Keys {
    pub is_held: bool,
    /// The power of the notes struck during this hop.
    struck: f32,
    power: f32,
}

impl Keys {
    /// Amplitude goes with the square of velocity, as it does on most instruments.
    pub fn strike(&mut self, velocity: f32) {
        self.struck += FULL_POWER * velocity.max(0.05).powi(4);
    }

    /// Ends a hop. Returns whether a note was struck in it, and its power.
    pub fn advance(&mut self, seconds: f32) -> (bool, f32) {
        let struck = std::mem::take(&mut self.struck);
        if self.power > 0.0 {
            let fade = if self.is_held { HELD_DB_PER_SECOND } else { RELEASED_DB_PER_SECOND };
            self.power = (self.power * 10f32.powf(-0.1 * fade * seconds) - 1e-15).max(0.0);
        }
        if struck > 0.0 {
            self.power = struck;
        }
        (struck > 0.0, self.power)
    }
}
