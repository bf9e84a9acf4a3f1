//! What the tests share: a rig that plays the engine, CLAP and VST3 hosts, and measurements of audio.

mod audio;
pub mod clap;
pub mod guitar;
mod heap;
mod levels;
mod rig;
mod seeded;
mod smf;
mod spectrum;
pub mod vst3;

pub use audio::{Audio, db, hertz, peak, rms};
pub use heap::{count_allocations, heap_bytes, heap_bytes_of_all_threads};
pub use levels::simd_levels;
pub use rig::{Rig, exclusive, hex, param, project};
pub use seeded::seeded;
pub use smf::smf;
pub use spectrum::Spectrum;

/// The rates at which every figure must hold.
pub const RATES: [f64; 3] = [44_100.0, 48_000.0, 96_000.0];

/// Asserts that a measurement is within a tolerance of what it should be.
#[macro_export]
macro_rules! assert_near {
    ($measured:expr, $expected:expr, $tolerance:expr $(, $($context:tt)+)?) => {{
        let (measured, expected) = (f64::from($measured), f64::from($expected));
        assert!(
            (measured - expected).abs() <= $tolerance,
            "{} is {measured}, not within {} of {expected} {}",
            stringify!($measured),
            $tolerance,
            String::new() $(+ &format!($($context)+))?,
        );
    }};
}

/// Fails with every fault at once, since one cause often has many.
#[track_caller]
pub fn assert_none(faults: &[String]) {
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}
