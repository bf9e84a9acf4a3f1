//! The analyser and tuner against known tones, and the meters against the cases of EBU Tech 3341.

use std::f64::consts::TAU;

use tactus_dsp::analysis::{Analyser, FLOOR_DB, Meter, Reading, Tuner};
use tactus_tests::{Audio, assert_near};

use crate::rig::*;

#[test]
fn a_sine_reads_within_a_fifth_of_a_decibel_in_its_own_column() {
    let mut worst = 0f32;
    for (rate, columns) in RATES.into_iter().zip([100, 512, 2000, 300]) {
        let mut analyser = Analyser::new(rate as f32, columns);
        for (hz, level) in log_spaced(20.0, 20_000.0, 30).zip([0.0, -90.0].into_iter().cycle()) {
            let tone = sine(rate, 0.2, hz, level);
            analyser.push(&tone.left, &tone.right);
            let levels = analyser.update(10.0);
            let column = ((hz / 20.0).log10() / 3.0 * (columns - 1) as f64).round() as usize;
            assert_near!(levels[column], level, 0.2, "at {hz} Hz and {rate}");
            assert!(levels.iter().all(|&other| other < levels[column] + 0.1));
            worst = worst.max((levels[column] - level as f32).abs());
            assert!(levels[(column + columns / 2) % columns] < (level as f32 - 85.0).max(-119.0));
        }
    }
    println!("analyser: {worst:.3} dB");
}

/// Meters a 1 kHz tone on both sides, in stretches of seconds and dBFS.
fn meter(rate: f64, stretches: &[(f64, f64)]) -> Reading {
    let mut meter = Meter::new(rate as f32);
    for &(seconds, level_db) in stretches {
        let tone = sine(rate, 0.02, 1000.0, level_db).slice(0.0..0.02);
        (0..(seconds * 50.0).round() as u32).for_each(|_| meter.push(&tone.left, &tone.right));
    }
    meter.read()
}

#[test]
fn a_steady_tone_reads_its_level_on_every_meter() {
    for (rate, level) in RATES.into_iter().zip([-23.0, -33.0].into_iter().cycle()) {
        let reading = meter(rate, &[(4.0, level)]);
        for lufs in [reading.momentary_lufs, reading.short_term_lufs, reading.integrated_lufs] {
            assert_near!(lufs, level, 0.1, "at {rate}");
        }
        assert_near!(reading.peak_db[0], level, 0.01);
        assert_near!(reading.rms_db[1], level - 3.01, 0.01);
    }
}

#[test]
fn the_integrated_loudness_gates_out_quiet_stretches() {
    let case_4 = [(10.0, -72.0), (10.0, -36.0), (60.0, -23.0), (10.0, -36.0), (10.0, -72.0)];
    for case in [&case_4[1..4], &case_4, &[(20.0, -26.0), (20.1, -20.0), (20.0, -26.0)]] {
        assert_near!(meter(48_000.0, case).integrated_lufs, -23.0, 0.1);
    }
}

#[test]
fn the_short_term_and_momentary_windows_are_3_and_0_4_seconds_long() {
    let (case_9, case_12) = ([(1.34, -20.0), (1.66, -30.0)], [(0.18, -20.0), (0.22, -30.0)]);
    for count in [4, 5] {
        assert_near!(meter(48_000.0, &case_9.repeat(3)[..count]).short_term_lufs, -23.0, 0.1);
        assert_near!(meter(48_000.0, &case_12.repeat(3)[..count]).momentary_lufs, -23.0, 0.1);
    }
}

#[test]
fn the_true_peak_is_found_between_the_samples() {
    let cases =
        [(4.0, 0.0, 0.5), (4.0, 45.0, 0.5), (6.0, 60.0, 0.5), (8.0, 67.5, 0.5), (4.0, 45.0, 1.41)];
    for (divisor, degrees, amplitude) in cases {
        let wave = |t: f64| (TAU * (48_000.0 / divisor * t + degrees / 360.0)).sin();
        let tone = signal(48_000.0, 0.1, |t| amplitude * (100.0 * t).min(1.0) * wave(t));
        let mut meter = Meter::new(48_000.0);
        meter.push(&tone.left, &tone.right);
        // The standard allows 0.2 dB over and 0.4 dB under.
        assert_near!(meter.read().true_peak_db[0], tactus_tests::db(amplitude) - 0.1, 0.3);
    }
}

fn tune(audio: &Audio) -> Option<f64> {
    let mut tuner = Tuner::new(audio.rate as f32);
    audio.left.chunks(500).for_each(|chunk| tuner.push(chunk));
    tuner.pitch().map(|pitch| pitch.hz.into())
}

#[test]
fn the_tuner_is_within_a_cent_from_the_low_b_of_a_bass_to_the_top_of_a_guitar() {
    // A sine, a bright stiff string, a weak fundamental, and none at all.
    let timbres: [(&[f64], f64); 4] = [
        (&[1.0], 0.0),
        (&[1.0, 0.9, 0.7, 0.6, 0.5, 0.4, 0.3, 0.3], 1e-4),
        (&[0.25, 1.0, 0.3, 0.2], 0.0),
        (&[0.0, 1.0, 0.8, 0.5], 0.0),
    ];
    let mut worst = 0f64;
    for (hz, rate) in log_spaced(30.87, 1318.5, 18).zip(RATES.into_iter().cycle()) {
        for (partials, stiffness) in timbres {
            let partial = |t: f64, n: f64| {
                (TAU * hz * n * (1.0 + stiffness * (n * n - 1.0)).sqrt() * t + n).sin()
            };
            let mut string = signal(rate, 0.26, |t| {
                let sum: f64 =
                    partials.iter().zip(1..).map(|(a, n)| a * partial(t, n.into())).sum();
                0.1 * sum * (-2.0 * t).exp()
            });
            string
                .left
                .iter_mut()
                .zip(noise(rate, 0.26, 0.002).left)
                .for_each(|(x, hiss)| *x += hiss);
            let cents = 1200.0 * (tune(&string).expect("a note") / hz).log2();
            assert_near!(cents, 0.0, 1.0, "for {partials:?} at {hz} Hz and {rate}");
            worst = worst.max(cents.abs());
        }
    }
    println!("tuner: {worst:.3} cents");
}

#[test]
fn the_tuner_hears_no_note_in_silence_or_noise() {
    let mut rumble = noise(48_000.0, 0.3, 0.01);
    (1..rumble.left.len()).for_each(|n| rumble.left[n] += 0.999 * rumble.left[n - 1]);
    let offset = signal(48_000.0, 0.3, |_| 0.5);
    for audio in [silence(48_000.0, 0.3), offset, noise(48_000.0, 0.3, 0.5), rumble] {
        assert_eq!(tune(&audio), None);
    }
}

#[test]
fn samples_that_are_not_finite_count_as_silence() {
    let bad = signal(48_000.0, 0.5, |t| if t < 0.4 { f64::NAN } else { f64::INFINITY });
    let (mut analyser, mut meter) = (Analyser::new(48_000.0, 64), Meter::new(48_000.0));
    analyser.push(&bad.left, &bad.right);
    meter.push(&bad.left, &bad.right);
    assert_eq!(analyser.update(0.03), [FLOOR_DB; 64]);
    assert_eq!(meter.read(), Meter::new(48_000.0).read());
    assert_eq!(tune(&bad), None);
}
