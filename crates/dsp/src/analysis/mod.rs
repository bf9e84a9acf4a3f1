//! Measurements for the editor. They run off the audio thread, on samples that it has sent.
//!
//! Each takes any samples at all: what is not finite counts as silence.

mod analyser;
mod history;
mod meter;
mod tuner;

pub use analyser::Analyser;
pub use meter::{Meter, Reading};
pub use tuner::{Pitch, Tuner};

/// The lowest level that anything reports.
pub const FLOOR_DB: f32 = -120.0;

/// A power in decibels, no lower than the floor.
fn decibels(power: f64) -> f32 {
    (10.0 * power.log10() as f32).max(FLOOR_DB)
}

/// A sample that is safe to square and add up.
fn tame(sample: f32) -> f32 {
    if sample.is_finite() && sample.abs() > 1e-12 { sample.clamp(-1e4, 1e4) } else { 0.0 }
}
