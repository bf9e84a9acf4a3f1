//! Where the phaser's and flanger's notches are, and how the sweep moves.

use std::f64::consts::{PI, TAU};

use tactus_dsp::effect::{Modulation, ModulationKind, ModulationSettings};
use tactus_tests::assert_near;

use crate::rig::*;

fn still(kind: ModulationKind) -> ModulationSettings {
    ModulationSettings { kind, depth: 0.0, ..ModulationSettings::default() }
}

#[test]
fn the_phaser_has_the_three_notches_of_six_stages() {
    for rate in RATES {
        let settings = (mixed(0.5), still(ModulationKind::Phaser));
        let response = automate::<Modulation>(&impulse(rate, 0.05, 1.0), |_| settings);
        for sixths in 1..6 {
            let warped = (PI * 800.0 / rate).tan() * (f64::from(sixths) * PI / 12.0).tan();
            let gain = gain(response_db(&response, warped.atan() * rate / PI));
            assert_near!(gain, 1 - sixths % 2, 0.001, "at {rate}");
        }
    }
}

#[test]
fn the_flanger_is_a_comb_whose_peaks_follow_the_feedback() {
    for feedback in [0.0, 0.8, -0.8f64] {
        let settings =
            ModulationSettings { feedback: feedback as f32, ..still(ModulationKind::Flanger) };
        let response = wet::<Modulation>(settings, &impulse(44_100.0, 0.2, 1.0));
        let trim = (1.0 - feedback * feedback).sqrt();
        assert_near!(gain(response_db(&response, 500.0)), trim / (1.0 - feedback), 0.01);
        assert_near!(gain(response_db(&response, 750.0)), trim / (1.0 + feedback), 0.01);
    }
}

#[test]
fn the_chorus_bends_the_pitch_as_its_rate_and_depth_say() {
    for rate in RATES {
        let settings =
            ModulationSettings { rate_hz: 2.0, depth: 0.5, ..still(ModulationKind::Chorus) };
        let output = wet::<Modulation>(settings, &sine(rate, 0.6, 440.0, -6.0));
        for (side, lead) in [(output.clone(), 0.0), (swapped(&output), 0.25)] {
            for (t, pitch) in side.pitch_track().into_iter().filter(|(t, _)| *t > 0.02) {
                let speed = 1.0 - 0.0025 * TAU * 2.0 * (TAU * (2.0 * t + lead)).cos();
                assert_near!(pitch, 69.0 + 12.0 * speed.log2(), 0.01, "at {t} s and {rate}");
            }
        }
    }
}

#[test]
fn a_locked_sweep_finds_the_song_again_after_a_jump_without_a_click() {
    let input = sine(48_000.0, 2.0, 300.0, -6.0);
    let play = |jump_seconds: f64| {
        automate::<Modulation>(&input, |t| {
            let phase_cycles = Some(0.5 * t + if t >= jump_seconds { 1000.4 } else { 0.0 });
            let kind = ModulationKind::Flanger;
            (mixed(0.5), ModulationSettings { kind, phase_cycles, ..Default::default() })
        })
    };
    let (steady, jumped) = (play(0.0), play(0.2));
    assert!(jumped.slice(0.1..0.4).click_db() < -60.0);
    assert!(steady.slice(1.5..2.0).difference_db(&jumped.slice(1.5..2.0)) < -80.0);
}
