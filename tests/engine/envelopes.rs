//! Envelope times and curves, read from the amplitude of a high sine.

use tactus_tests::{RATES, Rig, assert_near, hertz};

const STRAIGHT: &str = "osc1.amp.decay_curve=0% osc1.amp.release_curve=0%";

/// The envelope of C8 from 0 to 1, with the key down for `held` seconds. The note begins off the
/// control grid, and sample `n` is the level `n + 2` samples after the note-on.
fn trace(settings: &str, rate: f64, held: f64, seconds: f64) -> Vec<f64> {
    let mut rig = Rig::sine(settings).at_rate(rate);
    rig.play(13.0 / rate);
    let audio = rig.midi("90 6C 64").midi_in(held, "80 6C 40").play(seconds);
    audio.envelope(hertz(108.0)).iter().map(|amplitude| amplitude / 0.125).collect()
}

/// When the trace first passes `level` after `start` seconds.
fn crossing(trace: &[f64], rate: f64, start: f64, level: f64) -> f64 {
    let first = (start * rate) as usize;
    let found = trace[first..].windows(2).position(|x| (x[0] < level) != (x[1] < level));
    let n = first + found.expect("the level is never reached");
    (n as f64 + 2.0 + (level - trace[n]) / (trace[n + 1] - trace[n])) / rate
}

#[test]
fn every_stage_lasts_its_time_within_two_percent() {
    let mut worst = 0f64;
    for rate in RATES {
        for time in [0.002, 0.02, 0.33, 20.0] {
            let settings = format!(
                "{STRAIGHT} osc1.amp.attack={time} osc1.amp.decay={time} osc1.amp.sustain=50% osc1.amp.release={time}"
            );
            let held = (2.1 * time * rate).round() / rate;
            let trace = trace(&settings, rate, held, 3.2 * time);
            let at = |start, level| crossing(&trace, rate, start, level);
            let attack = at(0.0, 0.9) / 0.9;
            let decay = (at(1.1 * time, 0.55) - time) / 0.9;
            let release = (at(held, 0.05) - held) / 0.9;
            for (stage, measured) in [("attack", attack), ("decay", decay), ("release", release)] {
                assert_near!(measured / time, 1.0, 0.02, "{stage} of {time} s at {rate} Hz");
                worst = worst.max((measured / time - 1.0).abs());
            }
        }
    }
    println!("figure: worst envelope time error {:.2}%", worst * 100.0);
}

#[test]
fn curves_are_exponential_and_keep_the_time() {
    for curve in [-1.0, -0.3, 0.5, 1.0] {
        let percent = curve * 100.0;
        let settings = format!(
            "osc1.amp.attack=1s osc1.amp.release=1s osc1.amp.attack_curve={percent}% osc1.amp.release_curve={percent}%"
        );
        let trace = trace(&settings, 48_000.0, 1.5, 2.6);
        for progress in [0.1, 0.5, 0.9, 0.99] {
            let ideal = f64::exp_m1(-8.0 * curve * progress) / f64::exp_m1(-8.0 * curve);
            assert_near!(trace[(48_000.0 * progress) as usize], ideal, 0.003, "{settings}");
            assert_near!(
                trace[(48_000.0 * (1.5 + progress)) as usize],
                1.0 - ideal,
                0.003,
                "{settings}"
            );
        }
        assert_eq!(trace[(48_000.0 * 2.51) as usize], 0.0);
    }
}

#[test]
fn after_its_hold_time_a_note_releases_by_itself() {
    for rate in RATES {
        for hold in [0.05, 5.0] {
            let trace = trace(&format!("{STRAIGHT} osc1.amp.hold={hold}"), rate, 100.0, hold + 0.1);
            assert_near!((crossing(&trace, rate, 0.01, 0.5) - 0.01) / hold, 1.0, 0.02);
            assert_eq!(trace[trace.len() - 1], 0.0);
        }
    }
}

#[test]
fn by_default_a_note_holds_for_ever() {
    let mut rig = Rig::sine("").at_rate(8000.0);
    rig.midi("90 3C 64").play(120.0);
    assert_near!(rig.play(0.1).peak(), 0.125, 1e-3);
}

#[test]
fn a_release_begins_from_the_level_that_the_attack_has_reached() {
    let trace =
        trace(&format!("{STRAIGHT} osc1.amp.attack=1s osc1.amp.release=1s"), 48_000.0, 0.4, 1.0);
    assert_near!(trace[43_200], 0.2, 0.002);
}

#[test]
fn shortening_a_release_cuts_a_tail_that_has_begun() {
    let mut rig = Rig::sine("osc1.amp.release=20s");
    rig.midi("90 3C 64").midi_in(0.1, "80 3C 40").play(0.5);
    rig.set("osc1.amp.release=50ms").play(0.15);
    assert!(rig.engine.is_silent());
}

#[test]
fn each_strip_has_its_own_envelope_and_the_voice_waits_for_the_longest() {
    let mut rig = Rig::sine("osc2.on=on osc2.wave=sine osc2.octave=1 osc2.amp.release=1s");
    let tail = rig.midi("90 45 64").midi_in(0.1, "80 45 40").play(0.4).slice(0.2..0.4);
    assert!(tail.amplitude_at(440.0) < 1e-6 && tail.amplitude_at(880.0) > 0.03);
    rig.play(0.75);
    assert!(rig.engine.is_silent());
}
