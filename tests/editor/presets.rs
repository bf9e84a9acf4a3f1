//! Browsing, loading and saving.

use std::fs;

use egui::{Key, Modifiers};
use tactus_files::factory;
use tactus_files::preset::Preset;
use tactus_params::PartIndex;

use crate::Desk;

fn name(desk: &Desk, part: usize) -> String {
    desk.project().scene.designs[part - 1].info.name.clone()
}

fn write_preset(desk: &Desk, file: &str, text: &str) -> std::path::PathBuf {
    let path = desk.folder.path().join("presets").join(file);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(&path, text).unwrap();
    path
}

fn save_as(desk: &mut Desk, name: &str) {
    desk.click("Save").click("Name").hold(Modifiers::COMMAND).key(Key::A).hold(Modifiers::NONE);
    desk.write(name).key(Key::Enter);
}

#[test]
fn a_sound_loads_into_the_selected_part_alone_and_the_host_hears_of_it() {
    let mut desk = Desk::new("Play", "part2.level=-9dB midi.note_bend=24");
    let before = desk.project().scene;
    desk.click("Part 2").click("Browse").click("Mallet shelf").click("Glass Bells");
    assert_eq!(name(&desk, 2), "Glass Bells");
    assert_eq!(desk.project().scene.sound(PartIndex::ALL[0]), before.sound(PartIndex::ALL[0]));
    assert_eq!((desk.value("part2.level") < 0.4, desk.value("midi.note_bend")), (true, 24.0));
    assert_eq!(desk.gestures("part2.mode"), "<=>");
}

#[test]
fn search_and_shelves_narrow_the_list_and_the_arrows_audition_it() {
    let mut desk = Desk::new("Play", "");
    desk.click("Browse").click("Search").write("LADDER bass");
    assert!(desk.shows("Round Floor") && !desk.shows("Ribbon"));
    desk.hold(Modifiers::COMMAND)
        .key(Key::A)
        .hold(Modifiers::NONE)
        .key(Key::Backspace)
        .click("Pad shelf");
    let tried = [Key::ArrowDown, Key::ArrowDown, Key::ArrowUp, Key::ArrowUp]
        .map(|key| name(desk.key(key), 1));
    let infos = factory::presets().iter().map(Preset::info);
    let pads: Vec<_> =
        infos.filter(|info| info.category == "pad").map(|info| &*info.name).collect();
    assert_eq!(tried, [0, 1, 0, pads.len() - 1].map(|n| pads[n]));
    assert_eq!(name(desk.click("Done").click("Previous preset"), 1), pads[pads.len() - 2]);
}

#[test]
fn favourites_have_a_shelf() {
    let mut desk = Desk::new("Play", "");
    desk.click("Browse").click("Lead shelf").click("Favourite Ribbon").click("Favourites shelf");
    assert!(desk.shows("Ribbon") && !desk.shows("Tearline"));
    assert!(!desk.click("Favourite Ribbon").shows("Ribbon"));
}

#[test]
fn saving_asks_before_it_replaces_and_the_preset_comes_back() {
    let mut desk = Desk::new("Play", "osc1.cutoff=333Hz");
    let title = "../Über/Бас v1.2";
    save_as(&mut desk, title);
    let file =
        fs::read_dir(desk.folder.path().join("presets")).unwrap().next().unwrap().unwrap().path();
    let saved = fs::read(&file).unwrap();

    desk.rig.set("osc1.cutoff=555Hz");
    save_as(&mut desk, title);
    desk.click("Name").key(Key::Enter).click("Cancel");
    assert_eq!(fs::read(&file).unwrap(), saved);
    desk.click("Browse").click("Yours shelf").click(title);
    assert_eq!(desk.value("osc1.cutoff"), 333.0);

    desk.rig.set("osc1.cutoff=555Hz");
    save_as(&mut desk, title);
    desk.click("Replace");
    assert!(fs::read_to_string(&file).unwrap().contains("555 Hz"));
}

#[test]
fn a_scene_brings_back_every_part_and_leaves_the_set_up() {
    let mut desk = Desk::new("Play", "part3.pan=40% part4.osc1.wave=fold");
    desk.click("Save").click("Whole scene").click("Name").write("Band").click("Save preset");
    let saved = desk.project().scene;
    desk.rig.set("part3.pan=0% part4.osc1.wave=saw midi.zone_bend=12");
    desk.click("Browse").click("Scenes shelf").click("Band");
    assert_eq!(desk.value("midi.zone_bend"), 12.0);
    desk.rig.set("midi.zone_bend=2");
    assert!(desk.project().scene == saved);
}

#[test]
fn a_damaged_or_newer_file_names_the_cause_and_changes_nothing() {
    let mut desk = Desk::new("Play", "");
    let before = desk.project();
    for (stem, text, cause) in [
        ("cut", r#"{"format": 1, "kind": "sou"#, "damaged preset: EOF"),
        ("future", r#"{"format": 7, "kind": "sound"}"#, "saved by a newer Tactus"),
    ] {
        let path = write_preset(&desk, &format!("{stem}.JSON"), text);
        assert!(desk.click("Browse").click("Yours shelf").click(stem).click("Done").shows(cause));
        assert!(desk.project() == before && fs::read_to_string(path).unwrap() == text);
    }
}

#[test]
fn unknown_keys_are_reported_and_the_rest_loads() {
    let mut desk = Desk::new("Play", "");
    write_preset(
        &desk,
        "odd.json",
        r#"{"format": 1, "kind": "sound", "params": {"osc7.on": "on", "voices": 999}}"#,
    );
    desk.click("Browse").click("Yours shelf").click("odd");
    assert!(desk.shows(r#"unknown parameter "osc7.on""#));
    assert_eq!((desk.value("voices"), name(&desk, 1)), (64.0, "odd".into()));
}
