//! Every factory sound loads cleanly and answers the player.

use std::fs;

use tactus_engine::Event;
use tactus_files::factory;
use tactus_files::preset::{self, Preset};
use tactus_params::{SoundValues, same_name};
use tactus_tests::{Audio, Rig, assert_near, db, rms};

fn designed() -> impl Iterator<Item = (&'static str, &'static Preset)> {
    let named = factory::presets().iter().map(|preset| (preset.info().name.as_str(), preset));
    named.filter(|(name, _)| *name != "init")
}

fn play(preset: &Preset, settings: &str, messages: &str) -> Audio {
    Rig::with(&preset.to_project()).set(settings).midi(messages).midi_in(0.8, "B0 7B 00").play(1.5)
}

#[test]
fn every_file_loads_without_a_warning_and_is_named_after_its_preset() {
    let files: Vec<_> =
        fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/presets")).unwrap().collect();
    assert_eq!(files.len(), factory::presets().len());
    for path in files.into_iter().map(|file| file.unwrap().path()) {
        let loaded = preset::load(&path).unwrap();
        let info = loaded.preset.info();
        assert_eq!(loaded.warnings, [""; 0], "{}", info.name);
        assert!(
            same_name(&info.name, path.file_stem().unwrap().to_str().unwrap()),
            "{}",
            info.name
        );
        assert!(!info.category.is_empty() && !info.description.is_empty(), "{}", info.name);
    }
}

#[test]
fn init_is_what_missing_keys_mean() {
    let Ok(Preset::Sound(init)) = factory::find("init") else { panic!("no init sound") };
    assert_eq!((&init.values, init.design.routes.len()), (&SoundValues::default(), 0));
}

#[test]
fn the_first_sound_sustains_at_the_played_pitch() {
    let audio = Rig::with(&factory::first_project()).midi("90 39 64").play(10.0).slice(9.5..10.0);
    assert_near!(audio.pitch(), 57.0, 0.001);
    assert!(audio.level_db() > -32.0);
}

#[test]
fn every_sound_is_heard_from_a_plain_keyboard_and_falls_silent() {
    for (name, preset) in designed() {
        let mut rig = Rig::with(&preset.to_project());
        let audio = rig.midi("90 3C 64").play(1.5);
        assert_near!(audio.level_db(), -28.0, 8.0, "{name}");
        let mean = audio.left.iter().sum::<f32>() / audio.left.len() as f32;
        assert!(db(f64::from(mean.abs()) / rms(&audio.left)) < -35.0, "{name} has DC");
        rig.send(Event::ReleaseAll).play(3.0);
        assert!(rig.engine.is_silent(), "{name}");
    }
}

#[test]
fn every_sound_answers_velocity_pressure_timbre_the_wheel_and_four_named_macros() {
    for (name, preset) in designed() {
        let plain = play(preset, "", "91 3C 64");
        let gestures = ["91 3C 30", "D1 7F, 91 3C 64", "B1 4A 7F, 91 3C 64", "B0 01 7F, 91 3C 64"];
        for messages in gestures {
            assert!(plain.difference_db(&play(preset, "", messages)) > -20.0, "{name}: {messages}");
        }
        for (n, label) in (1..).zip(&preset.to_project().scene.designs[0].macro_names) {
            // Two keys, for the macros that act on a glide.
            let play = |settings: &str| play(preset, settings, "91 37 64, 92 3C 64");
            let change = play("").difference_db(&play(&format!("macro{n}=100%")));
            assert!(!label.is_empty() && change > -20.0, "{name}: macro {n} {label}: {change} dB");
        }
    }
}
