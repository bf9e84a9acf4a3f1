//! The user's own presets.

use std::fs;

use tactus_engine::Sound;
use tactus_files::library::Library;
use tactus_files::preset::Preset;

#[test]
fn any_name_stays_a_name_in_a_file_of_its_own() {
    let long = ["音".repeat(200), "音".repeat(199) + "色"];
    let names = [
        "a/b",
        "a\\b",
        "a%2Fb",
        "..",
        ".hidden",
        "v1.2",
        "x.json",
        "CON",
        "com1",
        "C:",
        "what?",
        "موسيقى",
        &long[0],
        &long[1],
    ];
    let folder = tempfile::tempdir().unwrap();
    let mut library = Library::new(folder.path().into());
    for name in names {
        let mut sound = Sound::default();
        sound.design.info.name = name.into();
        library.save(&Preset::Sound(sound.into())).unwrap();
    }

    let files: Vec<_> = fs::read_dir(library.presets_folder())
        .unwrap()
        .map(|file| file.unwrap().file_name())
        .collect();
    assert_eq!(files.len(), names.len());
    for file in files.iter().map(|file| file.to_str().unwrap()) {
        assert!(
            !file.contains(['\\', ':', '?']) && !["CON.json", "com1.json"].contains(&file),
            "{file}"
        );
    }
    for name in names {
        let entry = library.entries().iter().find(|entry| entry.info.name == name).expect(name);
        assert_eq!(entry.load().unwrap().preset.info().name, name);
    }
}

#[test]
fn favourites_from_two_instances_are_both_kept() {
    let folder = tempfile::tempdir().unwrap();
    let open = || {
        let mut library = Library::new(folder.path().into());
        library.rescan();
        library
    };
    let (mut first, mut second) = (open(), open());
    let entries = first.entries().to_vec();
    first.set_favourite(&entries[0], true).unwrap();
    second.set_favourite(&entries[1], true).unwrap();
    assert_eq!([0, 1, 2].map(|n| open().is_favourite(&entries[n])), [true, true, false]);
}
