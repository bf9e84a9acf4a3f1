//! The six ways of joining the strips, each against its formula.

use std::f64::consts::{PI, TAU};

use tactus_tests::{Audio, RATES, Rig, assert_near, db, hertz};

const SINES: &str = "osc2.wave=sine osc3.wave=sine osc3.on=on";

/// A sine at full level.
const FULL: f64 = 0.125;

fn steady(settings: &str, key: &str, rate: f64) -> Audio {
    let mut rig = Rig::sine(&format!("{SINES} {settings}")).at_rate(rate);
    rig.midi(&format!("90 {key} 64")).play(0.35).slice(0.05..0.35)
}

/// The Bessel function of the first kind, from its integral.
fn bessel(order: i32, x: f64) -> f64 {
    let angles = (0..1000).map(|n| (f64::from(n) + 0.5) * PI / 1000.0);
    angles.map(|t| (f64::from(order) * t - x * t.sin()).cos()).sum::<f64>() / 1000.0
}

/// Compares the harmonics of A3 with those of `wave`, a function of the note's phase in radians.
fn assert_sounds_like(settings: &str, wave: impl Fn(f64) -> f64) {
    let left: Vec<_> =
        (0..14_400).map(|n| (FULL * wave(TAU * 220.0 * f64::from(n) / 48_000.0)) as f32).collect();
    let ideal = Audio { right: left.clone(), left, rate: 48_000.0 };
    let audio = steady(settings, "39", 48_000.0);
    for hertz in (1..=30).map(|n| 220.0 * f64::from(n)) {
        let (measured, ideal) =
            (audio.amplitude_at(hertz) / FULL, ideal.amplitude_at(hertz) / FULL);
        assert_near!(measured, ideal, 2e-3, "{settings}, at {hertz} Hz");
    }
}

#[test]
fn each_mode_joins_the_strips_as_its_formula_says() {
    let settings = |mode| {
        format!(
            "mode={mode} osc2.on=on osc2.octave=1 osc2.level=50% osc3.level=25% osc2.ratio=2 \
             osc3.ratio=3 osc2.index=1.5 osc3.index=2 osc2.depth=80% osc3.depth=30%"
        )
    };
    let am = |depth: f64, modulator: f64| 1.0 - depth + depth * modulator;
    let third = |t: f64| (3.0 * t).sin();
    assert_sounds_like(&settings("additive"), |t| 1.25 * t.sin() + 0.5 * (2.0 * t).sin());
    assert_sounds_like(&settings("fm1"), |t| {
        (t + 2.0 * third(t)).sin() + 0.5 * (2.0 * t + 2.0 * third(t)).sin()
    });
    assert_sounds_like(&settings("fm2"), |t| (t + 1.5 * (4.0 * t + 2.0 * third(t)).sin()).sin());
    assert_sounds_like(&settings("am1"), |t| (t.sin() + 0.5 * (2.0 * t).sin()) * am(0.3, third(t)));
    assert_sounds_like(&settings("am2"), |t| {
        t.sin() * am(0.8, (4.0 * t).sin() * am(0.3, third(t)))
    });
    assert_sounds_like(&settings("amfm"), |t| t.sin() * am(0.8, (4.0 * t + 2.0 * third(t)).sin()));
}

#[test]
fn a_modulator_is_scaled_by_its_envelope_and_not_by_its_level() {
    let half = "osc3.ratio=3 osc3.amp.decay=1ms osc3.amp.sustain=50% osc3.level=-inf";
    assert_sounds_like(&format!("mode=fm1 osc3.index=4 {half}"), |t| {
        (t + 2.0 * (3.0 * t).sin()).sin()
    });
    assert_sounds_like(&format!("mode=am1 osc3.depth=80% {half}"), |t| {
        t.sin() * (0.6 + 0.4 * (3.0 * t).sin())
    });
}

#[test]
fn a_strip_that_is_off_breaks_the_chain() {
    assert_sounds_like("mode=fm2 osc3.index=5", f64::sin);
    assert_sounds_like("mode=am1 osc3.on=off osc3.depth=100%", f64::sin);
}

#[test]
fn fm_sidebands_match_the_bessel_values_within_0_3_db() {
    // With this ratio no sideband folds through zero onto another.
    let (carrier, ratio) = (hertz(72.0), 0.7331);
    let mut worst = 0f64;
    for rate in RATES {
        for index in [0.5, 2.0, 5.0, 10.0] {
            let audio =
                steady(&format!("mode=fm1 osc3.ratio={ratio} osc3.index={index}"), "48", rate);
            for order in (-14..=14).filter(|&order| bessel(order, index).abs() > 1e-3) {
                let amplitude =
                    audio.amplitude_at((carrier * (1.0 + ratio * f64::from(order))).abs());
                worst = worst.max(db(amplitude / FULL / bessel(order, index).abs()).abs());
            }
        }
    }
    println!("figure: worst FM sideband error {worst:.4} dB");
    assert!(worst < 0.3);
}

#[test]
fn fm_at_c7_aliases_under_minus_70_db() {
    for rate in RATES {
        let spectrum = steady("mode=fm1 osc3.ratio=2 osc3.index=5", "60", rate).spectrum();
        let strongest = spectrum.bins().map(|(_, size)| size).fold(0.0, f64::max);
        let alias = db(spectrum.worst_stray(hertz(96.0)) / strongest);
        println!("figure: FM alias at {rate} Hz {alias:.1} dB");
        assert!(alias < -70.0);
    }
}

#[test]
fn feedback_gives_the_harmonics_of_keplers_equation() {
    // y = sin(t + b y) has harmonics 2 J_n(n b) / (n b).
    let (audio, b) = (steady("osc3.on=off osc1.feedback=50%", "2D", 48_000.0), 0.75);
    for n in 1..=5 {
        let ideal = 2.0 * bessel(n, f64::from(n) * b) / (f64::from(n) * b);
        assert_near!(db(audio.amplitude_at(110.0 * f64::from(n)) / FULL / ideal), 0.0, 0.1);
    }
}

#[test]
fn nothing_nonlinear_leaves_an_offset() {
    for settings in [
        "mode=am1 osc3.depth=100%",
        "osc3.on=off osc1.feedback=100%",
        "osc3.on=off osc1.wave=pulse osc1.position=90% osc1.harmonics=90%",
        "osc3.on=off osc1.wave=saw osc1.filter=ladder osc1.resonance=60% osc1.drive=60%",
    ] {
        let audio =
            Rig::sine(&format!("{SINES} {settings}")).midi("90 39 64").play(1.0).slice(0.5..1.0);
        assert!(db(audio.amplitude_at(0.0) / FULL) < -80.0, "{settings}");
    }
}

#[test]
fn strips_that_are_heard_together_are_the_sum_of_each_alone() {
    let filters = ["lp12", "lp24", "ladder", "hp12", "off"];
    let alike = filters.map(|filter| [filter; 3]);
    let mixed = [["lp12", "lp24", "lp24"], ["lp12", "lp12", "lp24"], ["off", "hp12", "lp12"]];
    for (filters, keys) in alike.iter().chain(&mixed).flat_map(|it| [(it, 3), (it, 19)]) {
        let play = |heard: [bool; 3]| {
            let mut settings = String::from("voices=32 master.limiter=off ");
            for (n, (filter, heard)) in (1..).zip(filters.iter().zip(heard)) {
                let (on, hz, pan) = (if heard { "on" } else { "off" }, 400 * n, 40 * n - 80);
                settings += &format!(
                    "osc{n}.on={on} osc{n}.filter={filter} osc{n}.cutoff={hz}Hz osc{n}.semitone={n} \
                     osc{n}.low_cut={n}00Hz osc{n}.pan={pan}% osc{n}.amp.attack={n}0ms "
                );
            }
            let mut rig = Rig::new(&settings);
            for key in 48..48 + keys {
                rig.midi(&format!("90 {key:X} 64"));
            }
            rig.play(0.1)
        };
        let mut sum = play([true, false, false]);
        for other in [play([false, true, false]), play([false, false, true])] {
            sum.left.iter_mut().zip(other.left).for_each(|(sum, sample)| *sum += sample);
            sum.right.iter_mut().zip(other.right).for_each(|(sum, sample)| *sum += sample);
        }
        let difference = play([true; 3]).difference_db(&sum);
        assert!(difference < -110.0, "{filters:?} on {keys} keys: {difference} dB");
    }
}
