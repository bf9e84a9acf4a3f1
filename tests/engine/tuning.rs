//! The master tune, unmapped keys, and imported tables.

use std::f32::consts::TAU;

use tactus_engine::{Origin, Table, Tuning};
use tactus_params::{PartIndex, StripIndex};
use tactus_tests::{Rig, assert_near, db, hertz};

#[test]
fn the_master_tune_moves_a_note_that_is_sounding() {
    let mut rig = Rig::sine("master.tune=432Hz");
    assert_near!(hertz(rig.midi("90 45 64").pitch()), 432.0, 0.01);
    assert_near!(hertz(rig.set("master.tune=442Hz").pitch()), 442.0, 0.01);
}

#[test]
fn an_unmapped_key_is_silent_and_a_slide_crosses_it() {
    let mut rig = Rig::sine("");
    let mut tuning = Tuning::new(std::array::from_fn(|key| key as f32)).unwrap();
    tuning.unmapped = 1 << 61;
    rig.engine.remote().edit(|project| project.scene.tuning = tuning);
    assert_eq!(rig.midi("91 3D 64").play(0.1).peak(), 0.0);
    assert_near!(rig.midi("92 3C 64, E2 2B 41").pitch(), 61.0, 0.01);
}

fn import(rig: &Rig, frames: &[fn(f32) -> f32]) {
    let samples = frames.iter().flat_map(|wave| (0..600u16).map(|n| wave(f32::from(n) / 600.0)));
    let table = Table::new(samples.collect(), 600, Origin::Stated).unwrap();
    rig.engine
        .remote()
        .edit(|it| it.scene.import_table(PartIndex::ALL[0], StripIndex::ALL[0], table));
}

#[test]
fn an_imported_saw_is_as_free_of_aliases_as_the_factorys() {
    for key in [60, 84, 107] {
        let mut rig = Rig::new("");
        import(&rig, &[|phase| 0.01 * (2.0 * phase - 1.0)]);
        let (heard, pitch) =
            (rig.midi(&format!("90 {key:X} 64")).play(0.6).slice(0.1..0.6), hertz(key.into()));
        assert!(db(heard.spectrum().worst_stray(pitch) / heard.amplitude_at(pitch)) < -90.0);
        assert_near!(
            db(heard.amplitude_at(3.0 * pitch) / heard.amplitude_at(pitch)),
            db(1.0 / 3.0),
            0.1
        );
        assert_near!(db(heard.peak()), -20.0, 3.0);
    }
}

#[test]
fn a_table_with_a_flat_spectrum_is_as_clean_as_a_saw() {
    // Equal harmonics with Schroeder's phases, which keep the peak low.
    let flat = |phase: f32| {
        (1..=250u16).map(f32::from).map(|n| (TAU * (n * phase + n * n / 500.0)).sin() / 40.0).sum()
    };
    let mut worst = f64::MIN;
    for key in (36..=96).step_by(3) {
        let mut rig = Rig::new("");
        import(&rig, &[flat]);
        let heard = rig.midi(&format!("90 {key:X} 64")).play(0.9).slice(0.1..0.9);
        let stray = db(heard.spectrum().worst_stray(hertz(key.into()))) - heard.level_db();
        assert!(stray < -90.0, "key {key}: {stray:.1} dB");
        worst = worst.max(stray);
    }
    println!("figure: worst stray on a bright table {worst:.1} dB");
}

#[test]
fn a_table_arrives_under_a_held_note_without_a_click_and_morphs() {
    let mut rig = Rig::sine("");
    let before = rig.midi("90 39 64").play(0.1);
    import(&rig, &[|phase| (TAU * phase).cos(), |phase| (2.0 * TAU * phase).sin()]);
    assert!(before.then(rig.play(0.1)).slice(0.05..0.2).click_db() < -66.0);
    assert_near!(rig.pitch(), 57.0, 0.001);
    assert_near!(rig.set("osc1.position=100%").pitch(), 69.0, 0.001);
}
