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
        ("part4.", "mode play voices glide pressure_level timbre_cutoff model"),
        (
            "part4.osc3.",
            "on wave position level octave fine ratio index depth harmonics unison detune",
        ),
        ("part4.osc3.", "low_cut filter cutoff resonance filter_env"),
        ("part4.osc3.amp.", "attack decay sustain hold release"),
        ("eq2.", "on bus position channels polarity input mix output low_cut high_cut"),
        ("eq2.band5.", "type freq gain q"),
        ("comp2.", "threshold ratio attack release knee"),
        ("drive2.", "type amount"),
        ("mod2.", "type rate depth feedback"),
        ("delay2.", "time sync note feedback cutoff"),
        ("reverb2.", "decay size damping width predelay freeze"),
        (
            "lane8.",
            "on steps pulses rotation note velocity gate rate feel direction target channel",
        ),
        ("drummer.", "on style follow sensitivity bias"),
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

#[test]
fn every_released_command_keeps_its_flags() {
    let scene = "preset set tuning keymap wavetable output";
    let render = format!("{scene} input midi-out rate block bpm seconds seed bits stems save json");
    for (command, flags) in [
        ("render", &*render),
        ("listen", "bpm start set json"),
        ("import", scene),
        ("export", "output"),
        ("params", "json"),
        ("presets", "json"),
        ("demo", "output"),
    ] {
        let help = Folder::new().run(&format!("{command} --help")).0;
        for flag in flags.split(' ').map(|flag| format!("--{flag}")) {
            assert!(help.split_whitespace().any(|word| word == flag), "{command} {flag}");
        }
    }
}
