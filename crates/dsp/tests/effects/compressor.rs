//! The compressor's static curve, timing, link and side chain.

use tactus_dsp::effect::{Compressor, CompressorSettings, Detector, Slot};
use tactus_dsp::ramp::PERIOD;
use tactus_tests::{assert_near, db};

use crate::rig::*;

const FIRM: CompressorSettings = CompressorSettings {
    threshold_db: -18.0,
    ratio: 10.5,
    attack_seconds: 0.001,
    release_seconds: 0.2,
    knee_db: 0.0,
    detector: Detector::Peak,
    link: 1.0,
    makeup_db: 0.0,
};

fn settled_db(settings: CompressorSettings, rate: f64, level_db: f64) -> f64 {
    let output = wet::<Compressor>(settings, &sine(rate, 0.2, 1000.0, level_db));
    db(output.slice(0.18..0.2).amplitude_at(1000.0))
}

#[test]
fn a_sine_15_db_over_the_threshold_comes_out_15_over_the_ratio_above_it() {
    for rate in RATES {
        let level = settled_db(FIRM, rate, -3.0);
        println!("compressed sine at {rate}: {level:.3} dBFS");
        assert_near!(level, -18.0 + 15.0 / 10.5, 0.1, "at {rate}");
    }
}

#[test]
fn the_knee_is_a_parabola_and_is_drawn_as_it_sounds() {
    let settings = CompressorSettings { ratio: 4.0, knee_db: 12.0, makeup_db: 5.0, ..FIRM };
    for level in (-40..=0).step_by(2).map(f64::from) {
        let expected = match level + 18.0 {
            ..=-6.0 => level,
            over @ 6.0.. => -18.0 + over / 4.0,
            over => level - 0.75 * (over + 6.0).powi(2) / 24.0,
        };
        assert_near!(settled_db(settings, 48_000.0, level), expected + 5.0, 0.1);
        assert_near!(Compressor::output_db(&settings, level as f32), expected + 5.0, 0.001);
    }
}

#[test]
fn the_rms_detector_hears_a_sine_3_db_lower() {
    let settings = CompressorSettings { detector: Detector::Rms, ..FIRM };
    let reduction = (15.0 - 3.01) * (1.0 - 1.0 / 10.5);
    assert_near!(settled_db(settings, 48_000.0, -3.0), -3.0 - reduction, 0.1);
}

#[test]
fn attack_and_release_are_time_constants_within_5_percent() {
    let full = 18.0 * (1.0 - 1.0 / 10.5);
    let share = (-1f64).exp();
    for rate in RATES {
        // When the reduction, in decibels, passes a value, between samples.
        let crossing = |gains: &[f32], level: f64, reduction: f64| {
            let gap = |n: usize| db(level) - db(gains[n].into()) - reduction;
            let n = (1..gains.len()).find(|&n| gap(n) * gap(0) <= 0.0).unwrap();
            (n as f64 + gap(n - 1) / (gap(n - 1) - gap(n))) / rate
        };
        for seconds in [0.0001, 0.01, 1.0] {
            let settings = CompressorSettings { attack_seconds: seconds as f32, ..FIRM };
            let output = wet::<Compressor>(settings, &signal(rate, 1.1 * seconds, |_| 1.0));
            let attack = crossing(&output.left, 1.0, full * (1.0 - share));
            assert_near!(attack / seconds, 1.0, 0.05, "for {seconds} s at {rate}");
        }
        for seconds in [0.003, 0.1, 1.5] {
            let settings = CompressorSettings {
                attack_seconds: 1e-4,
                release_seconds: seconds as f32,
                ..FIRM
            };
            let loud = signal(rate, 0.01, |_| 1.0);
            let input = loud.clone().then(signal(rate, 1.1 * seconds, |_| 0.01));
            let output = wet::<Compressor>(settings, &input);
            let release = crossing(&output.left[loud.left.len()..], 0.01, full * share);
            assert_near!(release / seconds, 1.0, 0.05, "for {seconds} s at {rate}");
        }
    }
}

#[test]
fn the_link_decides_whether_a_loud_side_turns_down_the_other() {
    let mut input = sine(48_000.0, 0.1, 1000.0, -30.0);
    input.right = sine(48_000.0, 0.1, 1000.0, -3.0).right;
    for (link, expected) in [(0.0, -30.0), (1.0, -30.0 - 15.0 * (1.0 - 1.0 / 10.5))] {
        let output = wet::<Compressor>(CompressorSettings { link, ..FIRM }, &input);
        assert_near!(db(output.slice(0.05..0.1).amplitude_at(1000.0)), expected, 0.1);
    }
}

#[test]
fn a_side_chain_ducks_a_quiet_signal_and_shows_on_the_meter() {
    let (mut slot, key) = (Slot::<Compressor>::new(48_000.0), [1.0; PERIOD]);
    let mut sides = [[0.0; PERIOD]; 2];
    for _ in 0..100 {
        sides = [[0.01; PERIOD]; 2];
        let [left, right] = &mut sides;
        slot.control(&mixed(1.0), &FIRM);
        slot.process_keyed(left, right, Some([&key, &key]));
    }
    let reduction = 18.0 * (1.0 - 1.0 / 10.5);
    assert_near!(db(sides[1][0].into()), -40.0 - reduction, 0.01);
    assert_near!(slot.effect().reduction_db(), reduction, 0.01);
}
