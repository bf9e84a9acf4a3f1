//! Property tests that try the same cases on every run.

use proptest::test_runner::{Config, RngSeed};

/// A configuration for this many cases from a fixed seed.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
