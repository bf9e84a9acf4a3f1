//! A safety limiter with no look-ahead: instant attack, a short hold, and a smooth release.
//!
//! The instant attack flattens the front of the first peak that passes full scale. That is the
//! price of zero latency.

use super::parts::Row;

/// Longer than half a cycle at 20 Hz, so the gain does not ripple between the peaks of a low note.
const HOLD_SECONDS: f32 = 0.03;
const RELEASE_SECONDS: f32 = 0.12;

/// Keeps a stereo signal within full scale, and leaves it bit for bit alone until it gets there.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limiter {
    /// How far the followed peak is above full scale.
    excess: f32,
    hold_left: u32,
    hold: u32,
    release: f32,
}

impl Limiter {
    /// Sets the sample rate.
    pub fn prepare(&mut self, sample_rate: f32) {
        self.hold = (HOLD_SECONDS * sample_rate) as u32;
        self.release = (-1.0 / (RELEASE_SECONDS * sample_rate)).exp();
        self.reset();
    }

    /// Lets go at once.
    pub fn reset(&mut self) {
        (self.excess, self.hold_left) = (0.0, 0);
    }

    /// Whether it is leaving the signal alone.
    pub fn is_resting(&self) -> bool {
        self.excess == 0.0
    }

    /// Limits both channels by the same gain. When not `enabled` it only finishes its release.
    #[inline(always)]
    pub fn process(&mut self, enabled: bool, left: &mut [f32], right: &mut [f32]) {
        if !self.is_resting() || enabled && (is_over(left) | is_over(right)) {
            self.limit(enabled, left, right);
        }
    }

    fn limit(&mut self, enabled: bool, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in left.iter_mut().zip(right) {
            let peak = if enabled { left.abs().max(right.abs()) } else { 0.0 };
            match self.hold_left.checked_sub(1) {
                Some(hold_left) => self.hold_left = hold_left,
                None if self.excess < 1e-6 => self.excess = 0.0,
                None => self.excess *= self.release,
            }
            if peak > 1.0 + self.excess {
                (self.excess, self.hold_left) = (peak - 1.0, self.hold);
            }
            let divisor = peak.max(1.0 + self.excess);
            *left /= divisor;
            *right /= divisor;
        }
    }
}

/// Whether any sample passes full scale. A whole period, the usual case, is a few vectors and no loop.
#[inline(always)]
fn is_over(samples: &[f32]) -> bool {
    // The bits of a size are in the same order as the size, and integers are compared side by side.
    let size = |x: f32| x.abs().to_bits().cast_signed();
    let any = |samples: &[f32]| samples.iter().fold(0, |peak, &x| size(x).max(peak)) > size(1.0);
    match <&Row>::try_from(samples) {
        Ok(row) => any(row),
        Err(_) => any(samples),
    }
}
