//! The reverb's decay, density, width and freeze.

use tactus_dsp::effect::{Reverb, ReverbSettings};
use tactus_tests::{Audio, assert_near, db, rms};

use crate::rig::*;

/// RT60 from the fall between -5 and -35 dB of Schroeder's backward integral, as in ISO 3382.
fn rt60(response: &Audio, hz: f64) -> f64 {
    let [left, right] = [&response.left, &response.right].map(|it| octave(it, response.rate, hz));
    let mut energy: Vec<f64> =
        left.iter().zip(right).map(|(a, b)| (a * a + b * b).into()).collect();
    (1..energy.len()).rev().for_each(|n| energy[n - 1] += energy[n]);
    let below = |db: f64| energy.iter().position(|&e| e < energy[0] * gain(2.0 * db)).unwrap();
    let frames = below(-5.0)..below(-35.0);
    let middle = 0.5 * (frames.start + frames.end - 1) as f64;
    let moment: f64 = frames.clone().map(|n| (n as f64 - middle) * 10.0 * energy[n].log10()).sum();
    let slope = moment / frames.map(|n| (n as f64 - middle).powi(2)).sum::<f64>();
    -60.0 / slope / response.rate
}

fn response(settings: ReverbSettings, rate: f64) -> Audio {
    let seconds = 0.2 + 0.85 * f64::from(settings.decay_seconds);
    wet::<Reverb>(settings, &impulse(rate, seconds, 1.0))
}

#[test]
fn the_measured_decay_is_within_10_percent_from_a_third_of_a_second_to_twenty() {
    let check = |rate, decay_seconds, size, damping| {
        let settings = ReverbSettings { decay_seconds, size, damping, ..Default::default() };
        let ratio = rt60(&response(settings, rate), 1000.0) / f64::from(decay_seconds);
        println!("RT60 {ratio:.3} of {decay_seconds} s, size {size}, damping {damping}, {rate}");
        assert_near!(ratio, 1.0, 0.1, "for {settings:?} at {rate}");
    };
    for decay_seconds in [0.3, 0.7, 2.0] {
        for (size, damping) in [(0.0, 0.0), (0.0, 1.0), (0.6, 0.4), (1.0, 0.0), (1.0, 1.0)] {
            check(48_000.0, decay_seconds, size, damping);
        }
        RATES.into_iter().for_each(|rate| check(rate, decay_seconds, 0.5, 0.5));
    }
    check(44_100.0, 20.0, 0.0, 1.0);
    check(48_000.0, 20.0, 1.0, 0.0);
    check(192_000.0, 20.0, 0.6, 0.4);
}

#[test]
fn half_damping_halves_the_decay_at_5_khz() {
    let settings = ReverbSettings { damping: 0.5, ..Default::default() };
    assert_near!(rt60(&response(settings, 48_000.0), 5000.0), 1.0, 0.2);
}

#[test]
fn a_frozen_tail_holds_within_a_decibel_for_a_minute_and_lets_nothing_in() {
    let input = noise(44_100.0, 62.0, 0.5);
    let output = automate::<Reverb>(&input, |t| {
        (mixed(1.0), ReverbSettings { freeze: t > 0.5, ..Default::default() })
    });
    let level = |t: f64| output.slice(t..t + 1.0).level_db();
    println!("frozen tail: {:.2} dB", level(61.0) - level(1.0));
    assert!(level(1.0) > -30.0);
    (2..=61).for_each(|t| assert_near!(level(t.into()), level(1.0), 1.0));
}

/// Abel and Huang's echo density: the share of samples beyond one deviation, 0.317 in noise.
#[test]
fn the_tail_is_as_dense_as_noise_from_the_start() {
    for size in [0.0, 0.6, 1.0] {
        let output = response(ReverbSettings { size, ..Default::default() }, 48_000.0);
        for (n, stretch) in output.slice(0.03..0.53).left.chunks(960).enumerate() {
            let deviation = rms(stretch) as f32;
            let beyond = stretch.iter().filter(|x| x.abs() > deviation).count();
            assert!(beyond as f64 / 960.0 > 0.7 * 0.317, "size {size}, stretch {n}: {beyond}");
        }
    }
}

#[test]
fn width_goes_from_mono_to_uncorrelated() {
    let with = |width| response(ReverbSettings { width, ..Default::default() }, 48_000.0);
    let (mono, wide) = (with(0.0), with(1.0));
    assert_eq!(mono.left, mono.right);
    let product: f32 = wide.left.iter().zip(&wide.right).map(|(a, b)| a * b).sum();
    let scale = rms(&wide.left) * rms(&wide.right) * wide.left.len() as f64;
    assert_near!(f64::from(product) / scale, 0.0, 0.1);
    assert_near!(db(rms(&wide.left) / rms(&wide.right)), 0.0, 0.5);
    assert_near!(mono.level_db(), wide.level_db(), 0.5);
}

#[test]
fn the_pre_delay_holds_everything_back() {
    let settings = ReverbSettings { predelay_seconds: 0.5, ..Default::default() };
    let output = response(settings, 48_000.0);
    assert!(output.slice(0.0..0.5).peak() < 1e-12);
    assert!(output.slice(0.5..0.51).peak() > 1e-3);
}

#[test]
fn the_cuts_are_3_db_down_at_their_corners() {
    let open = ReverbSettings { low_cut_hz: 20.0, high_cut_hz: 20e3, ..Default::default() };
    let cut = ReverbSettings { low_cut_hz: 300.0, high_cut_hz: 3000.0, ..open };
    for hz in [300.0, 3000.0] {
        let level = |settings| wet::<Reverb>(settings, &sine(48_000.0, 0.5, hz, -12.0)).level_db();
        assert_near!(level(cut) - level(open), -3.01, 0.1);
    }
}
