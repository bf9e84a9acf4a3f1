//! Files as people really have them.

use std::fmt::Debug;
use std::fs::{self, File};
use std::path::Path;

use tactus_engine::Tuning;
use tactus_files::scala::{self, Scale};
use tactus_files::{FileError, wavetable};

/// Asserts that `read` gives one result however `clean` is saved.
fn same_however_saved<T: Debug + PartialEq>(clean: &str, read: fn(&Path) -> Result<T, FileError>) {
    let folder = tempfile::tempdir().unwrap();
    let read = |bytes: &[u8]| {
        let path = folder.path().join("Mélodie 2.TXT");
        fs::write(&path, bytes).unwrap();
        read(&path).unwrap()
    };
    let expected = read(clean.as_bytes());
    let endings =
        ["\n", "\r\n", "\r", " \t\n", "\n\n", "\r\r\n"].map(|end| clean.replace('\n', end));
    let edges = [format!("\n\n{clean}"), clean.trim_end().into(), format!("{clean}\x1a")];
    for text in endings.into_iter().chain(edges) {
        assert_eq!(read(&text.chars().map(|c| c as u8).collect::<Vec<_>>()), expected, "Latin-1");
        for text in [format!("\u{feff}{text}"), text] {
            assert_eq!(read(text.as_bytes()), expected, "{text:?}");
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let utf16: Vec<_> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(read(&utf16), expected, "{text:?} in UTF-16");
            }
        }
    }
}

/// The pitches that a scale gives.
fn load_scale(path: &Path) -> Result<Option<[f32; 128]>, FileError> {
    Ok(scala::retune(&Tuning::EQUAL, Some(path), None)?.pitches().copied())
}

fn load_keymap(path: &Path) -> Result<Option<[f32; 128]>, FileError> {
    Ok(scala::retune(&Tuning::EQUAL, None, Some(path))?.pitches().copied())
}

#[test]
fn a_scale_reads_the_same_however_it_is_saved() {
    for description in ["Échelle", "", "2 notes", "2"] {
        same_however_saved(&format!("! a.scl\n{description}\n 2\n!\n 701.955\n 2/1\n"), load_scale);
    }
    same_however_saved("Échelle\n1\n2/1\n", load_scale);
}

#[test]
fn a_keyboard_map_reads_the_same_however_it_is_saved() {
    same_however_saved("! Clé\n3\n0\n127\n60\n60\n256.0\n2\n0\nx\n1\n", load_keymap);
}

#[test]
fn a_score_reads_the_same_however_it_is_saved() {
    let score = "/ Été\nNoteOn 0 1 60.5 100\nBowPressure .5 1 3\nChord 1 2 90 G\n";
    same_however_saved(score, tactus_files::Piece::load);
}

#[test]
fn a_file_past_its_limit_is_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("huge");
    File::create(&path).unwrap().set_len((512 << 20) + 1).unwrap();
    let errors = [
        (load_scale(&path).unwrap_err(), 4),
        (load_keymap(&path).unwrap_err(), 4),
        (wavetable::load(&path).unwrap_err(), 64),
        (tactus_files::Piece::load(&path).unwrap_err(), 512),
    ];
    for (error, limit) in errors {
        let wanted = format!("{}: larger than the limit of {limit} MiB", path.display());
        assert_eq!(error.to_string(), wanted);
    }
    let error = Scale::parse(&vec![b' '; (4 << 20) + 1]).unwrap_err();
    assert_eq!(error.to_string(), "larger than the limit of 4 MiB");
}
