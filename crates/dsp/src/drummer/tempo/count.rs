//! Evenly spaced taps or strums, counted into a tempo.

/// From 240 down to 40 BPM.
const GAP_SECONDS: std::ops::RangeInclusive<f64> = 0.24..=1.55;

/// A gap this far from the mean so far begins a new count.
const UNEVEN_SHARE: f64 = 0.2;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Count {
    pub taps: u32,
    first_seconds: f64,
    last_seconds: f64,
}

impl Count {
    pub fn tap(&mut self, seconds: f64) {
        let gap = seconds - self.last_seconds;
        if self.taps == 0 || !GAP_SECONDS.contains(&gap) {
            (self.taps, self.first_seconds) = (0, seconds);
        } else if self.taps > 1 && (gap * self.rate_hz() - 1.0).abs() > UNEVEN_SHARE {
            (self.taps, self.first_seconds) = (1, self.last_seconds);
        }
        (self.taps, self.last_seconds) = (self.taps.saturating_add(1), seconds);
    }

    /// Beats per second, once there have been two taps.
    pub fn rate_hz(&self) -> f64 {
        f64::from(self.taps - 1) / (self.last_seconds - self.first_seconds)
    }
}
