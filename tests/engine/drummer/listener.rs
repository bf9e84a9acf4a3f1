//! Onsets and releases.

use std::f64::consts::TAU;

use tactus_files::listen::CountIn;
use tactus_tests::guitar::{self, Strum};
use tactus_tests::{Audio, RATES, assert_near};

use super::RATE;

fn onsets(audio: &Audio, settings: &str) -> Vec<f64> {
    super::listen(audio, settings, CountIn::default()).onsets
}

fn strumming(rate: f64) -> (Audio, Vec<f64>) {
    let strums = guitar::strums(&guitar::beats(112.0, 0.0, 12.0), "x.xx.xxx", 0.01);
    (guitar::play(&strums, rate, 12.0), strums.iter().map(|strum| strum.seconds).collect())
}

/// Short chords on eighths at 120 BPM, each 1.5 dB under the last, that sink into noise.
fn fading() -> Audio {
    let strum = |n: f64| Strum { length: 0.1, ..Strum::at(0.5 + 0.25 * n, -1.5 * n) };
    let strums: Vec<_> = (0..36).map(f64::from).map(strum).collect();
    let hiss = Audio::noise(RATE, 10.0).left;
    through(&guitar::play(&strums, RATE, 10.0), |time, x| {
        x + 0.01 * f64::from(hiss[(time * RATE) as usize])
    })
}

fn through(audio: &Audio, treat: impl Fn(f64, f64) -> f64) -> Audio {
    let mut samples = audio.left.iter();
    Audio::from_wave(audio.rate, audio.seconds(), |time| {
        treat(time, samples.next().map_or(0.0, |&x| x.into()))
    })
}

#[test]
fn every_strum_is_reported_within_eight_milliseconds_at_any_rate() {
    for rate in RATES.into_iter().chain([16e3, 192e3]) {
        let (audio, truth) = strumming(rate);
        let (f_measure, mut delays) = guitar::score(&onsets(&audio, ""), &truth, 0.05);
        delays.sort_by(f64::total_cmp);
        assert!(f_measure > 0.97, "{f_measure} at {rate}");
        assert!(delays[0] > 0.0 && delays[delays.len() / 2] < 0.008, "{delays:?} at {rate}");
    }
}

#[test]
fn gain_hum_hiss_and_distortion_change_little() {
    let (audio, truth) = strumming(RATE);
    assert_eq!(onsets(&audio, "input.gain=-30dB").len(), onsets(&audio, "").len());
    let hiss = Audio::noise(RATE, 12.0).left;
    let noisy = through(&audio, |time, x| {
        x + 0.003 * (TAU * 50.0 * time).sin() + 0.004 * f64::from(hiss[(time * RATE) as usize])
    });
    for spoilt in [noisy, through(&audio, |_, x| 0.3 * (30.0 * x).tanh())] {
        let f_measure = guitar::score(&onsets(&spoilt, ""), &truth, 0.05).0;
        assert!(f_measure > 0.92, "{f_measure}");
    }
}

#[test]
fn silence_and_noise_give_no_onset_and_vibrato_or_a_ringing_chord_only_their_first() {
    assert_eq!(onsets(&Audio::from_wave(RATE, 3.0, |_| 0.0), ""), [0.0; 0]);
    assert_eq!(onsets(&Audio::noise(RATE, 20.0), ""), [0.0; 0]);
    assert_eq!(onsets(&Audio::from_wave(RATE, 1.0, |_| f64::NAN), ""), [0.0; 0]);
    let vibrato = Audio::from_wave(RATE, 6.0, |time| {
        let phase = 330.0 * (TAU * time + 0.03 / 6.0 * (TAU * 6.0 * time).sin());
        (1..12).map(f64::from).map(|n| (n * phase).sin() / n).sum::<f64>()
            * if time > 0.5 { 0.1 } else { 0.0 }
    });
    for audio in [vibrato, guitar::play(&[Strum::at(0.5, 0.0)], RATE, 8.0)] {
        let found = onsets(&audio, "");
        assert!(found.len() == 1 && found[0] < 0.51, "{found:?}");
    }
}

#[test]
fn a_muted_chord_is_a_release_and_one_that_rings_is_not() {
    let muted = Strum { length: 0.4, ..Strum::at(0.5, 0.0) };
    let audio = guitar::play(&[muted, Strum::at(2.0, 0.0)], RATE, 8.0);
    let releases = |settings| super::listen(&audio, settings, CountIn::default()).releases;
    assert_eq!(releases("").len(), 1);
    assert_near!(releases("")[0], 0.925, 0.025);
    assert!(releases("listener.release=30dB")[0] > releases("")[0]);
}

#[test]
fn the_simple_detector_hears_rises_in_level() {
    let strums: Vec<_> =
        (1..9).map(|n| Strum { length: 0.3, ..Strum::at(0.5 * f64::from(n), 0.0) }).collect();
    let truth: Vec<_> = strums.iter().map(|strum| strum.seconds).collect();
    let found = onsets(&guitar::play(&strums, RATE, 5.0), "listener.detector=simple");
    assert_eq!(guitar::score(&found, &truth, 0.01).0, 1.0);
    // A change of pitch at a steady level is nothing to it, but the spectrum shows it.
    let legato = Audio::from_wave(RATE, 2.0, |time| {
        0.1 * (1..8)
            .map(|n| {
                (TAU * f64::from(n) * if time < 1.0 { 200.0 } else { 270.0 } * time).sin()
                    / f64::from(n)
            })
            .sum::<f64>()
    });
    let late = |settings| onsets(&legato, settings).into_iter().filter(|&time| time > 0.5).count();
    assert_eq!([late("listener.detector=simple"), late("")], [0, 1]);
}

#[test]
fn the_cool_down_the_threshold_and_the_source_hold_onsets_back() {
    let (audio, _) = strumming(RATE);
    assert!(
        onsets(&audio, "listener.cool_down=400ms").windows(2).all(|pair| pair[1] - pair[0] >= 0.4)
    );
    let counts =
        ["50%", "100%", "400%"].map(|it| onsets(&fading(), &format!("listener.onset={it}")).len());
    assert!(counts[0] > counts[1] && counts[1] > counts[2], "{counts:?}");
    assert_eq!(onsets(&audio, "listener.source=notes"), [0.0; 0]);
}

#[test]
fn grid_bias_favours_onsets_on_a_sixteenth() {
    let count_in = CountIn { bpm: Some(120.0), start_seconds: Some(0.5) };
    let found = |bias: &str| {
        let settings =
            format!("listener.onset=200% listener.grid_bias={bias} drummer.sensitivity=0%");
        super::listen(&fading(), &settings, count_in).onsets.len()
    };
    assert!(found("100%") > found("0%"));
}
