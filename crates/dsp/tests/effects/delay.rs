//! When echoes land, how loud they are, and how the time glides.

use tactus_dsp::effect::{Delay, DelaySettings};
use tactus_tests::{assert_near, db};

use crate::rig::*;

fn open(left: f32, right: f32, feedback: f32) -> DelaySettings {
    DelaySettings { time_seconds: [left, right], feedback, cutoff_hz: 20e3, ..Default::default() }
}

/// Asserts that the impulse's echo is centred on a time, and has a size.
#[track_caller]
fn assert_echo(side: &[f32], rate: f64, seconds: f64, size: f64) {
    let due = seconds * rate;
    let near = || (due as usize - 12..due as usize + 12).map(|n| (n as f64, f64::from(side[n])));
    let sum: f64 = near().map(|(_, x)| x).sum();
    assert_near!(sum, size, 0.001, "after {seconds} s at {rate}");
    if size > 0.0 {
        assert_near!(near().map(|(n, x)| n * x).sum::<f64>() / sum, due, 0.25, "at {rate}");
    }
}

#[test]
fn echoes_land_within_a_sample_at_any_time() {
    for rate in RATES {
        let output = wet::<Delay>(open(0.001, 1.0 / 7.0, 0.5), &impulse(rate, 0.6, 1.0));
        for n in 1..=4 {
            assert_echo(&output.left, rate, f64::from(n) * 0.001, 0.5f64.powi(n - 1));
            assert_echo(&output.right, rate, f64::from(n) / 7.0, 0.5f64.powi(n - 1));
        }
    }
    let output = wet::<Delay>(open(4.0, 8.0, 0.5), &impulse(44_100.0, 16.1, 1.0));
    assert_echo(&output.left, 44_100.0, 4.0, 1.0);
    assert_echo(&output.right, 44_100.0, 8.0, 1.0);
    assert_echo(&output.right, 44_100.0, 16.0, 0.5);
}

#[test]
fn ping_pong_echoes_change_sides() {
    let settings = DelaySettings { ping_pong: true, ..open(0.1, 0.05, 0.5) };
    let output = wet::<Delay>(settings, &impulse(48_000.0, 0.35, 1.0));
    for (seconds, left, right) in
        [(0.05, 0.0, 0.0), (0.1, 1.0, 0.0), (0.15, 0.0, 0.5), (0.25, 0.25, 0.0)]
    {
        assert_echo(&output.left, 48_000.0, seconds, left);
        assert_echo(&output.right, 48_000.0, seconds, right);
    }
}

#[test]
fn each_repeat_loses_3_db_at_the_corner_of_either_filter() {
    for rate in RATES {
        let base = open(0.05, 0.05, 1.0);
        let dark = (DelaySettings { cutoff_hz: 5000.0, ..base }, 5000.0);
        for (settings, hz) in [dark, (DelaySettings { low_cut_hz: 200.0, ..base }, 200.0)] {
            let output = wet::<Delay>(settings, &impulse(rate, 0.15, 1.0));
            assert_near!(response_db(&output.slice(0.09..0.14), hz), -3.01, 0.15, "at {rate}");
        }
    }
}

#[test]
fn full_feedback_repeats_for_ever_and_never_runs_away() {
    let output = wet::<Delay>(open(0.01, 0.01, 1.0), &impulse(48_000.0, 5.1, 1.0));
    assert_echo(&output.left, 48_000.0, 5.0, 1.0);
    let fed = wet::<Delay>(open(0.01, 0.01, 1.0), &sine(48_000.0, 5.0, 100.0, 0.0));
    assert!(db(fed.peak()) < 14.0);
}

#[test]
fn a_new_time_is_reached_without_a_click() {
    for (from, to) in [(0.1, 0.3), (0.25, 0.002), (0.1, 0.9), (0.45, 0.01)] {
        let settings =
            |t| (mixed(1.0), if t < 0.6 { open(from, from, 0.0) } else { open(to, to, 0.0) });
        let fade_in = |t: f64| (10.0 * t).min(1.0).powi(2) * (1500.0 * t).sin();
        let input = signal(48_000.0, 3.0, fade_in);
        let output = automate::<Delay>(&input, settings);
        let click_db = output.slice(0.55..1.2).click_db();
        assert!(click_db < -70.0, "{from} to {to}: {click_db} dB");
        let late = 2.0 - f64::from(to);
        assert!(output.slice(2.0..2.5).difference_db(&input.slice(late..late + 0.5)) < -100.0);
    }
}
