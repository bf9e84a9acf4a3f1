//! One guess at where the beat is and how fast it goes: a Kalman filter of position and rate.
//!
//! Nobody says which subdivision an onset was meant for. So the filter weighs every nearby one, and
//! the chance that the onset is stray, and moves by the mean (probabilistic data association). An
//! off-beat is then evidence like any other, and does not pull the beat towards itself.

use super::Following;

/// Places within a beat, and the share of a player's onsets that is meant for each.
const PLACES: [(f64, f64); 6] =
    [(0.0, 0.5), (0.5, 0.27), (0.25, 0.04), (0.75, 0.05), (1.0 / 3.0, 0.015), (2.0 / 3.0, 0.045)];
const STRAY_SHARE: f64 = 0.08;

/// The same places, after an onset on an odd sixteenth. A displaced figure tends to stay displaced,
/// and would otherwise be better explained by a beat that had slipped.
const DISPLACED_SHARES: [f64; 6] = [0.14, 0.14, 0.31, 0.31, 0.01, 0.01];

/// How far a player is from the place they mean: 21 ms at 120 BPM.
const JITTER_BEATS: f64 = 0.042;

/// How far the position and the tempo wander in a second, at middling sensitivity.
const SLIP_BEATS: f64 = 0.012;
const DRIFT_SHARE: f64 = 0.006;

/// From 30 to 300 BPM.
const RATES_HZ: [f64; 2] = [0.5, 5.0];

#[derive(Clone, Copy, Debug)]
pub(super) struct Hypothesis {
    /// The position at the last onset.
    pub beats: f64,
    pub rate_hz: f64,
    /// The logarithm of how much better than chance it has explained the onsets.
    pub score: f64,
    /// The variance of the position, its covariance with the rate, and the variance of the rate.
    spread: [f64; 3],
    /// The probability that the last onset was on an odd sixteenth.
    displaced: f64,
}

impl Hypothesis {
    /// `doubt` is the share by which the rate may well be wrong.
    pub fn new(beats: f64, rate_hz: f64, doubt: f64, score: f64) -> Self {
        let spread = [JITTER_BEATS.powi(2), 0.0, (doubt * rate_hz).powi(2)];
        Self { beats, rate_hz, score, spread, displaced: 0.0 }
    }

    /// Takes an onset `seconds` after the last. An `accent` above zero was louder than most, and so
    /// is likelier to be on a beat. Returns what it added to the score.
    pub fn hear(&mut self, seconds: f64, accent: f64, following: Following) -> f64 {
        self.predict(seconds, following.restlessness());
        let [position, shared, rate] = self.spread;
        let variance = position + JITTER_BEATS.powi(2);

        let (mut total, mut mean, mut square, mut odd) = (STRAY_SHARE, 0.0, 0.0, 0.0);
        for ((place, share), displaced_share) in PLACES.into_iter().zip(DISPLACED_SHARES) {
            let share = share + self.displaced * (displaced_share - share);
            let error = (place - self.beats + 0.5).rem_euclid(1.0) - 0.5;
            let bell = (-0.5 * error * error / variance).exp();
            let share = share * if place == 0.0 { 1.0 + accent } else { 1.0 - accent };
            let weight = share * bell / (std::f64::consts::TAU * variance).sqrt();
            total += weight;
            mean += weight * error;
            square += weight * error * error;
            odd += if place % 0.5 == 0.25 { weight } else { 0.0 };
        }
        self.displaced = odd / total;
        let (mean, square, meant) = (mean / total, square / total, 1.0 - STRAY_SHARE / total);

        let gains = [position / variance, shared / variance];
        self.beats += gains[0] * mean;
        let change_hz = gains[1] * mean;
        self.rate_hz += change_hz * following.share_of(change_hz);
        self.rate_hz = self.rate_hz.clamp(RATES_HZ[0], RATES_HZ[1]);
        // Doubt about the place that was meant gives back some of what the onset has taught.
        let learnt = meant * variance - (square - mean * mean);
        self.spread = [
            position - gains[0] * gains[0] * learnt,
            shared - gains[0] * gains[1] * learnt,
            rate - gains[1] * gains[1] * learnt,
        ];
        self.score += total.ln();
        total.ln()
    }

    /// The same pulse, counted in `factor` times as many beats.
    pub fn recounted(self, factor: f64) -> Self {
        let spread = self.spread.map(|it| it * factor * factor);
        Self { beats: self.beats * factor, rate_hz: self.rate_hz * factor, spread, ..self }
    }

    /// Whether the two would have a drummer play much the same, at one tempo or at twice it.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let doubled = |one: &Self, other: &Self| {
            one.recounted(if other.rate_hz > 1.5 * one.rate_hz { 2.0 } else { 1.0 })
        };
        let (one, other) = (doubled(self, other), doubled(other, self));
        let apart = (one.beats - other.beats + 0.5).rem_euclid(1.0) - 0.5;
        apart.abs() < 0.12 && (one.rate_hz / other.rate_hz - 1.0).abs() < 0.04
    }

    fn predict(&mut self, seconds: f64, restlessness: f64) {
        let [position, shared, rate] = self.spread;
        let drift = (DRIFT_SHARE * restlessness * self.rate_hz).powi(2) * seconds;
        let slip = (SLIP_BEATS * restlessness).powi(2) * seconds;
        self.beats += self.rate_hz * seconds;
        self.spread = [
            position + seconds * (2.0 * shared + seconds * (rate + drift / 3.0)) + slip,
            shared + seconds * (rate + drift / 2.0),
            rate + drift,
        ];
    }
}
