//! Each filter against its analogue response.

use std::f64::consts::{PI, SQRT_2};

use tactus_engine::Event;
use tactus_params::choice::{Choice, FilterType};
use tactus_tests::{RATES, Rig, assert_near, db, hertz};

/// The gain in decibels at each of these harmonics of a quiet saw.
fn response<const N: usize>(rig: Rig, key: u8, harmonics: [f64; N]) -> [f64; N] {
    let play = |mut rig: Rig| rig.send(Event::Midi([0x90, key, 100])).play(0.5).slice(0.3..0.5);
    let (wet, dry) = (play(rig), play(Rig::new("")));
    harmonics.map(|n| n * hertz(key.into())).map(|f| db(wet.amplitude_at(f) / dry.amplitude_at(f)))
}

#[test]
fn the_state_variable_filters_have_their_analogue_responses() {
    const HARMONICS: [f64; 6] = [2.0, 5.0, 9.0, 12.0, 20.0, 40.0];
    let butterworth = [2.0 * (PI / 8.0).cos(), 2.0 * (PI / 8.0).sin()];
    type Numerator = fn(f64, f64) -> f64;
    let numerators: [(&str, &str, Numerator); 4] = [
        ("lp12", "lp24", |_, _| 1.0),
        ("hp12", "hp24", |x, _| x * x),
        ("bp12", "bp24", |x, damping| damping * x),
        ("notch", "notch24", |x, _| (1.0 - x * x).abs()),
    ];
    for (rate, resonance) in [(44_100.0, 0.0), (48_000.0, 0.6), (96_000.0, 0.3)] {
        let sharpen = f64::exp2(-5.0 * resonance);
        for (gentle, steep, numerator) in numerators {
            for (name, dampings) in [
                (gentle, vec![SQRT_2 * sharpen]),
                (steep, vec![butterworth[0], butterworth[1] * sharpen]),
            ] {
                let settings = format!(
                    "osc1.filter={name} osc1.cutoff=1100Hz osc1.resonance={}%",
                    resonance * 100.0
                );
                let measured = response(Rig::new(&settings).at_rate(rate), 45, HARMONICS);
                for (n, gain) in HARMONICS.into_iter().zip(measured) {
                    // The bilinear transform warps frequency by the tangent.
                    let x = (PI * n * 110.0 / rate).tan() / (PI * 1100.0 / rate).tan();
                    let section = |&k: &f64| db(numerator(x, k) / (1.0 - x * x).hypot(k * x));
                    assert_near!(
                        gain,
                        dampings.iter().map(section).sum::<f64>(),
                        0.05,
                        "{settings}, harmonic {n}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_ladder_is_four_poles_in_a_loop_while_it_is_not_driven() {
    const HARMONICS: [f64; 4] = [1.0, 5.0, 10.0, 20.0];
    for resonance in [0.0, 0.5] {
        let settings =
            format!("osc1.filter=ladder osc1.cutoff=1100Hz osc1.resonance={}%", resonance * 100.0);
        for (n, gain) in HARMONICS.into_iter().zip(response(Rig::new(&settings), 45, HARMONICS)) {
            // (1 + k/2) / ((1 + jx)^4 + k)
            let (x, k): (f64, f64) = (n / 10.0, 4.4 * resonance);
            let ideal =
                (1.0 + k / 2.0) / (1.0 - 6.0 * x * x + x.powi(4) + k).hypot(4.0 * (x - x.powi(3)));
            assert_near!(gain, db(ideal), 1.5, "{settings}, harmonic {n}");
        }
    }
}

#[test]
fn the_driven_ladder_saturates_without_getting_louder_or_aliasing() {
    let play = |drive| {
        let mut rig =
            Rig::sine(&format!("osc1.filter=ladder osc1.cutoff=20kHz osc1.drive={drive}"));
        rig.midi("90 51 64").play(0.3).slice(0.1..0.3)
    };
    let (clean, driven) = (play("0%"), play("100%"));
    assert!(db(clean.amplitude_at(2640.0) / clean.amplitude_at(880.0)) < -40.0);
    assert!(db(driven.amplitude_at(2640.0) / driven.amplitude_at(880.0)) > -13.0);
    assert_near!(db(driven.peak() / clean.peak()), 0.0, 1.0);
    assert!(db(driven.spectrum().worst_stray(880.0) / driven.amplitude_at(880.0)) < -90.0);
}

#[test]
fn the_ladder_sings_at_its_cutoff() {
    for rate in RATES {
        // The low cut leaves only a trace of the note, to set the loop going.
        let settings =
            "osc1.low_cut=20kHz osc1.filter=ladder osc1.cutoff=440Hz osc1.resonance=100%";
        let audio = Rig::sine(settings).at_rate(rate).midi("90 48 64").play(1.5).slice(1.0..1.5);
        assert_near!(audio.pitch(), 69.0, 0.05);
    }
}

#[test]
fn the_low_cut_is_a_two_pole_butterworth() {
    let [low, corner, high] = response(Rig::new("osc1.low_cut=440Hz"), 45, [1.0, 4.0, 40.0]);
    assert_near!(low, -24.1, 0.1);
    assert_near!(corner, -3.01, 0.05);
    assert_near!(high, 0.0, 0.05);
}

/// Asserts that a 12 dB low-pass set to 440 Hz has its corner on this harmonic of A4.
fn assert_corner(settings: &str, midi: &str, harmonic: f64) {
    let mut rig = Rig::new(&format!("osc1.filter=lp12 osc1.cutoff=440Hz {settings}"));
    rig.midi(midi);
    assert_near!(response(rig, 69, [harmonic])[0], -3.01, 0.05, "{settings}");
}

#[test]
fn key_tracking_the_envelope_and_timbre_move_the_cutoff_by_octaves() {
    assert_corner("osc1.key_track=100% osc1.cutoff=523.251Hz", "D0 00", 2.0);
    assert_corner(
        "osc1.filter_env=50% osc1.filter.sustain=50% osc1.filter.decay=10ms",
        "D0 00",
        4.0,
    );
    assert_corner("timbre_cutoff=75%", "B0 4A 7F", 8.0);
    assert_corner("timbre_cutoff=100%", "B0 4A 40", 1.0);
}

#[test]
fn every_filter_is_stable_under_the_fastest_sweep() {
    for filter in &FilterType::NAMES[1..] {
        let settings = format!(
            "osc1.filter={filter} osc1.resonance=100% osc1.drive=100% osc1.cutoff=630Hz lfo1.shape=square \
             lfo1.rate=50Hz osc1.filter_env=100% osc1.filter.attack=0s osc1.filter.decay=1ms \
             play=mono master.limiter=off"
        );
        let mut rig = Rig::new(&settings).at_rate(44_100.0).route("lfo1", "osc1.cutoff", 1.0);
        for n in 0..700 {
            rig.midi_in(f64::from(n) * 0.0021, "90 30 7F");
        }
        // A full-scale wave sitting on the 27 dB peak would reach 2.9.
        let peak = rig.play(2.0).peak();
        assert!((0.001..2.9).contains(&peak), "{filter}: {peak}");
    }
}
