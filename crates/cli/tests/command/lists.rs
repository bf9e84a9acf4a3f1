//! `tactus params` and `tactus presets`.

use serde_json::Value;

use crate::Folder;

fn list(args: &str) -> Vec<Value> {
    serde_json::from_str(&Folder::new().run(args).0).unwrap()
}

#[test]
fn the_ids_that_scripts_rely_on_are_listed() {
    let params = list("params --json");
    let modules = [
        ("master.", "gain pan limiter"),
        ("midi.", "mode note_bend zone_bend"),
        ("input.", "monitor gain channel"),
        ("part4.", "mode play voices glide pressure_level timbre_cutoff"),
        (
            "part4.osc3.",
            "on wave position level octave fine ratio index depth harmonics unison detune",
        ),
        ("part4.osc3.", "low_cut filter cutoff resonance filter_env"),
        ("part4.osc3.amp.", "attack decay sustain hold release"),
    ];
    for (prefix, keys) in modules {
        for id in keys.split(' ').map(|key| format!("{prefix}{key}")) {
            assert!(params.iter().any(|param| param["id"] == id), "{id}");
        }
    }
}

#[test]
fn every_listed_default_can_be_given_back_to_set() {
    let folder = Folder::new();
    let mut command = folder.command("render note.mid -o listed.wav");
    for param in list("params --json") {
        let [id, value] = ["id", "default"].map(|key| param[key].as_str().unwrap());
        command.args(["--set", &format!("{id}={value}")]);
    }
    assert!(command.output().unwrap().status.success());
    assert_eq!(folder.audio("listed.wav"), folder.render("note.mid"));
}

#[test]
fn presets_have_a_name_a_kind_and_a_category() {
    let (presets, text) = (list("presets --json"), Folder::new().run("presets").0);
    assert!(presets.iter().any(|preset| preset["name"] == "init"));
    for preset in presets {
        assert!(preset["kind"] == "sound" || preset["kind"] == "scene");
        assert!(preset["category"].is_string() && text.contains(preset["name"].as_str().unwrap()));
    }
}
