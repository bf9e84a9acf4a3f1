//! A noise gate: a Schmitt trigger on the louder side's peaks, a hold timer, and a smoothed gain.
//!
//! With no look-ahead, it softens the first millisecond of the sound that opens it.

use fearless_simd::Level;

use super::Effect;
use super::parts::{lag, within};

/// The time constant of the two lags that open it. The second also rounds the start of a release.
const ATTACK_SECONDS: f32 = 0.000_4;

/// The controls of a [`Gate`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GateSettings {
    /// The peak level that opens it, from -100 to 0.
    pub threshold_db: f32,
    /// How much lower the level must fall for it to close, from 0 to 24.
    pub hysteresis_db: f32,
    /// How long it then waits, from 20 ms, which bridges the peaks of a low note, to 2 s.
    pub hold_seconds: f32,
    /// How long it takes to fall by 60 dB, from 5 ms to 4 s.
    pub release_seconds: f32,
}

impl Default for GateSettings {
    fn default() -> Self {
        Self { threshold_db: -60.0, hysteresis_db: 6.0, hold_seconds: 0.05, release_seconds: 0.2 }
    }
}

/// A gate for both sides together. Once open it passes samples bit for bit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Gate {
    sample_rate: f32,
    settings: Option<GateSettings>,
    opens_at: f32,
    closes_at: f32,
    hold: u32,
    attack: f64,
    release: f64,
    /// It is open while this is above zero.
    hold_left: u32,
    gains: [f64; 2],
}

impl Gate {
    /// Whether it is open or holding.
    pub fn is_open(&self) -> bool {
        self.hold_left > 0
    }
}

impl Effect for Gate {
    type Settings = GateSettings;

    fn with_level(sample_rate: f32, _: Level) -> Self {
        Self { sample_rate, ..Self::default() }
    }

    fn reset(&mut self) {
        *self = Self { sample_rate: self.sample_rate, ..Self::default() };
    }

    fn control(&mut self, settings: &GateSettings) {
        if self.settings.replace(*settings) != Some(*settings) {
            let threshold_db = within(settings.threshold_db, -100.0, 0.0);
            let closing_db = threshold_db - within(settings.hysteresis_db, 0.0, 24.0);
            [self.opens_at, self.closes_at] =
                [threshold_db, closing_db].map(|db| 10f32.powf(db / 20.0));
            self.hold = (within(settings.hold_seconds, 0.02, 2.0) * self.sample_rate) as u32;
            let release_seconds = within(settings.release_seconds, 0.005, 4.0) / 1000f32.ln();
            self.release = lag(release_seconds, self.sample_rate).into();
            self.attack = lag(ATTACK_SECONDS, self.sample_rate).into();
        }
        if !self.is_open() && self.gains[0].max(self.gains[1]) < 1e-6 {
            self.gains = [0.0; 2];
        }
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in left.iter_mut().zip(right) {
            let needed = if self.is_open() { self.closes_at } else { self.opens_at };
            let loud = left.abs().max(right.abs()) >= needed;
            self.hold_left = if loud { self.hold } else { self.hold_left.saturating_sub(1) };
            let (target, share) =
                if self.is_open() { (1.0, self.attack) } else { (0.0, self.release) };
            self.gains[0] += (target - self.gains[0]) * share;
            self.gains[1] += (self.gains[0] - self.gains[1]) * self.attack;
            *left *= self.gains[1] as f32;
            *right *= self.gains[1] as f32;
        }
    }

    fn memory_seconds(&self) -> f32 {
        if self.gains[1] > 0.0 { f32::INFINITY } else { 0.0 }
    }

    fn tail_seconds(&self) -> f32 {
        0.0
    }
}
