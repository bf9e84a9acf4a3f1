//! The gate's two thresholds and its timing.

use tactus_dsp::effect::{Gate, GateSettings};
use tactus_tests::{assert_near, db};

use crate::rig::*;

const SETTINGS: GateSettings = GateSettings {
    threshold_db: -40.0,
    hysteresis_db: 6.0,
    hold_seconds: 0.1,
    release_seconds: 0.3,
};

#[test]
fn a_level_between_the_thresholds_neither_opens_nor_closes_it() {
    let tone = |level_db| sine(48_000.0, 0.5, 40.0, level_db);
    let input = tone(-43.0).then(tone(-39.0)).then(tone(-45.0));
    let output = wet::<Gate>(SETTINGS, &input);
    assert_eq!(output.slice(0.0..0.5).peak(), 0.0);
    assert_eq!(output.slice(0.55..1.5), input.slice(0.55..1.5));
}

#[test]
fn it_opens_in_2_ms_then_holds_then_falls_60_db_in_the_release_time() {
    for rate in RATES {
        let output =
            wet::<Gate>(SETTINGS, &signal(rate, 1.0, |t| if t < 0.1 { 1.0 } else { 1e-3 }));
        let level = |t: f64| db(output.left[(t * rate) as usize].into());
        assert_near!(level(0.002), 0.0, 0.5);
        assert_near!(level(0.199), -60.0, 0.001);
        assert_near!(level(0.35), -90.0, 0.2);
        assert_near!(level(0.5), -120.0, 0.2);
        assert_eq!(output.slice(0.9..1.0).peak(), 0.0);
    }
}
