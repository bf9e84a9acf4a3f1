//! What makes each model itself.

use tactus_tests::{Audio, assert_near, db, hertz};

use super::{note, rig};

/// The level of each of the first harmonics of key 48, against the first.
fn harmonics<const N: usize>(audio: &Audio) -> [f64; N] {
    let spectrum = audio.spectrum();
    let level = |n: f64| db(spectrum.peak_in((n - 0.2) * hertz(48.0)..(n + 0.2) * hertz(48.0)).1);
    std::array::from_fn(|n| level(n as f64 + 1.0) - level(1.0))
}

fn held(model: &str) -> Audio {
    note(model, 48, 0.8).slice(0.2..0.8)
}

/// The partial nearest to `ratio` times key 48, as such a ratio.
fn mode(audio: &Audio, ratio: f64) -> f64 {
    hertz(audio.pitch_near(48.0 + 12.0 * ratio.log2())) / hertz(48.0)
}

#[test]
fn a_clarinet_has_weak_even_harmonics_and_a_saxophone_does_not() {
    let [_, second, third, fourth, fifth] = harmonics(&held("clarinet"));
    assert!(third > -12.0 && fifth > -20.0 && second < third - 15.0 && fourth < fifth - 10.0);
    let [_, second, third] = harmonics(&held("saxophone"));
    assert!(second > third - 3.0 && second > -10.0);
}

#[test]
fn the_tone_hole_gives_a_whole_tone_and_the_vent_a_twelfth() {
    assert_near!(held("clarinet model.hole=100%").pitch_near(50.0), 50.0, 0.05);
    let mut rig = rig("clarinet");
    rig.midi("91 30 64").play(0.2);
    for vented in
        [held("clarinet model.vent=100%"), rig.set("model.vent=100%").play(1.5).slice(1.0..1.5)]
    {
        assert_near!(vented.pitch(), 67.02, 0.15);
        assert!(harmonics::<3>(&vented)[2] > 30.0);
    }
}

#[test]
fn a_bowed_string_moves_as_a_sawtooth() {
    // Below a violin body's first resonance the bridge force is heard as it is.
    let audio = note("bowed model.size=0% model.position=100%", 36, 1.0).slice(0.5..1.0);
    for n in [2.0, 3.0] {
        let level = db(audio.amplitude_at(n * hertz(36.0)) / audio.amplitude_at(hertz(36.0)));
        assert_near!(level, -db(n), 1.5, "harmonic {n}");
    }
    // One fast return in each cycle, and a slow slope for the rest.
    let steps: Vec<_> = audio.left.windows(2).map(|x| (x[1] - x[0]).abs()).collect();
    let steepest = steps.iter().copied().fold(0.0, f32::max);
    let returns =
        steps.windows(2).filter(|x| x[0] < 0.6 * steepest && x[1] >= 0.6 * steepest).count();
    assert_near!(returns as f64, 0.5 * hertz(36.0), 1.0);
}

#[test]
fn a_pick_silences_the_harmonics_that_have_a_node_under_it() {
    for node in [2_u8, 4, 5] {
        // The knob runs in equal ratios from the middle to a twenty-fifth of the way along.
        let percent = 100.0 * (0.5 * f64::from(node)).ln() / 12.5_f64.ln();
        let levels = harmonics::<6>(&held(&format!("plucked model.position={percent}%")));
        let n = usize::from(node) - 1;
        assert!(levels[n] < levels[n - 1].min(levels[n + 1]) - 25.0, "{node}: {levels:.0?}");
    }
}

#[test]
fn stiffness_stretches_the_partials_by_the_square_of_their_number() {
    let cents = |stiffness: &str, n: f64| {
        let audio = held(&format!(
            "plucked model.stiffness={stiffness} model.damping=0% model.position=100%"
        ));
        1200.0 * (mode(&audio, n) / n).log2()
    };
    assert_near!(cents("0%", 8.0), 0.0, 0.5);
    assert_near!(cents("100%", 1.0), 0.0, 0.5);
    assert!(cents("100%", 2.0) > 10.0);
    // The law holds below the corner of the all-passes, which here is at the thirteenth partial.
    let (fourth, eighth) = (cents("25%", 4.0), cents("25%", 8.0));
    assert!(eighth > 5.0, "{eighth}");
    assert_near!(eighth / fourth, 63.0 / 15.0, 1.0);
}

#[test]
fn a_sitars_bridge_keeps_its_high_partials_alive() {
    let late = |buzz| {
        note(&format!("sitar model.buzz={buzz}"), 48, 1.5).slice(1.0..1.5).spectrum().centroid_hz()
    };
    assert!(late("100%") > 1.2 * late("0%"), "{} {}", late("100%"), late("0%"));
}

#[test]
fn a_mandolins_strings_are_their_detune_apart() {
    let audio = note("mandolin model.detune=40ct model.decay=100%", 72, 3.0);
    for pitch in [71.8, 72.2] {
        assert!(audio.amplitude_at(hertz(pitch)) > 10.0 * audio.amplitude_at(hertz(72.0)));
    }
}

#[test]
fn struck_things_have_the_modes_of_their_shapes() {
    // An arched bar; zeros of the Bessel functions J1, J2 and J0; and the bending of a thin ring.
    let ring = |n: f64| n * (n * n - 1.0) / (n * n + 1.0).sqrt();
    let shapes = [
        ("bar", vec![1.0, 4.0, 10.0]),
        ("membrane", vec![1.0, 3.8317 / 2.4048, 5.1356 / 2.4048, 5.5201 / 2.4048]),
        ("bowl", vec![1.0, ring(3.0) / ring(2.0), ring(4.0) / ring(2.0)]),
    ];
    for (model, ratios) in shapes {
        let audio = note(
            &format!("{model} model.decay=100% model.hardness=100% model.position=40%"),
            48,
            1.5,
        );
        for ratio in ratios {
            assert_near!(mode(&audio, ratio) / ratio, 1.0, 0.003, "{model} {ratio}");
            assert!(
                audio.amplitude_at(ratio * hertz(48.0)) > 0.01 * audio.amplitude_at(hertz(48.0))
            );
        }
    }
}

#[test]
fn a_bar_struck_in_the_middle_has_no_second_mode() {
    let second =
        |position| harmonics::<4>(&note(&format!("bar model.position={position}"), 48, 0.3))[3];
    assert!(second("0%") < second("100%") - 30.0);
}

#[test]
fn a_bowl_dies_when_struck_and_sings_on_when_rubbed() {
    let late = |gesture| rig("bowl model.decay=25%").midi(gesture).play(4.0).slice(3.0..4.0);
    let (struck, rubbed) = (late("91 45 40"), late("D1 70, 91 45 40"));
    assert!(rubbed.level_db() > struck.level_db() + 25.0 && rubbed.level_db() > -32.0);
    assert_near!(rubbed.pitch(), 69.0, 0.03);
}

#[test]
fn a_shaker_rattles_for_as_long_as_it_is_pressed() {
    let late = |gesture| rig("shaker").midi(gesture).play(1.5).slice(1.0..1.5);
    let shaken = late("D1 60, 91 3C 64");
    assert!(shaken.level_db() > late("91 3C 64").level_db() + 60.0);
    assert!((2_500.0..9_000.0).contains(&shaken.spectrum().centroid_hz()));
}

#[test]
fn vowels_have_the_formants_of_a_mans_voice() {
    // Peterson and Barney's means for "who'd", "hod" and "heed".
    for (vowel, formants) in
        [("0%", [300.0, 870.0]), ("50%", [730.0, 1090.0]), ("100%", [270.0, 2290.0])]
    {
        let spectrum =
            note(&format!("voice model.vowel={vowel}"), 33, 1.0).slice(0.2..1.0).spectrum();
        for hertz in formants {
            assert_near!(spectrum.peak_in(0.8 * hertz..1.2 * hertz).0, hertz, 45.0, "{vowel}");
        }
    }
}
