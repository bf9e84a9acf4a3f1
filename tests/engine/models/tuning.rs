//! Pitch and loudness, across the models and their range.

use tactus_engine::Tuning;
use tactus_tests::{RATES, assert_near};

use super::{assert_none, note, rig, strike, variants};

/// C2 to C7.
const KEYS: [u8; 11] = [36, 43, 48, 54, 60, 65, 72, 79, 84, 90, 96];

#[test]
fn every_pitched_model_is_within_three_cents_over_five_octaves() {
    let (mut faults, mut worst) = (Vec::new(), 0.0_f64);
    for model in variants().filter(|model| !model.starts_with("shaker")) {
        for (rate, key) in RATES.into_iter().flat_map(|rate| KEYS.map(|key| (rate, key))) {
            let audio = strike(&mut rig(&model).at_rate(rate), key, 100).play(0.9);
            let stretch = if model.ends_with("wood_block") { 0.0..0.3 } else { 0.1..0.9 };
            let cents = 100.0 * (audio.slice(stretch).pitch_near(key.into()) - f64::from(key));
            worst = worst.max(cents.abs());
            faults.extend(
                (cents.abs() > 3.0).then(|| format!("{model} {key} at {rate}: {cents:.1} ct")),
            );
        }
    }
    println!("figure: models are within {worst:.2} cents");
    assert_none(&faults);
}

#[test]
fn force_and_timbre_leave_the_pitch_within_five_cents() {
    let mut faults = Vec::new();
    for model in super::SUSTAINED {
        for (key, gesture) in [48, 66, 84].into_iter().flat_map(|key| {
            ["D1 08, B1 4A 00", "D1 08, B1 4A 7F", "D1 7F, B1 4A 00", "D1 7F, B1 4A 7F"]
                .map(|it| (key, it))
        }) {
            // Low in its travel the resonator is noise, which has no exact pitch.
            if model == "resonator" && gesture.ends_with("00") {
                continue;
            }
            let audio = strike(rig(model).midi(gesture), key, 100).play(0.9).slice(0.1..0.9);
            let cents = 100.0 * (audio.pitch_near(key.into()) - f64::from(key));
            faults.extend(
                (cents.abs() > 5.0).then(|| format!("{model} {key} {gesture}: {cents:.1} ct")),
            );
        }
    }
    assert_none(&faults);
}

#[test]
fn loudness_is_within_four_decibels_across_the_models_and_their_range() {
    let (mut table, mut all) = (String::new(), Vec::new());
    for model in variants() {
        let levels = [36, 48, 60, 72, 84].map(|key| note(&model, key, 0.5).level_db());
        table += &format!("{levels:.1?} {model}\n");
        all.extend(levels);
    }
    all.sort_by(f64::total_cmp);
    let spread = all[all.len() - 1] - all[0];
    println!("figure: the models' levels span {spread:.1} dB");
    assert!(spread <= 4.0, "{table}");
}

#[test]
fn a_model_follows_bend_the_master_tune_and_the_tuning() {
    let mut rig = rig("flute master.tune=432Hz");
    let quarter_tones = std::array::from_fn(|key| 30.0 + 0.5 * key as f32);
    rig.engine.remote().edit(|project| project.scene.tuning = Tuning::new(quarter_tones).unwrap());
    // Twelve keys up from 63.
    let audio = rig.midi("E1 00 50, 91 3F 64").play(0.6).slice(0.1..0.6);
    assert_near!(audio.pitch(), 67.5 + 12.0 * (432.0_f64 / 440.0).log2(), 0.03);
}
