//! Chords, strumming, and what STK's scores leave unsaid.

use std::collections::BTreeSet;

use tactus_engine::{Event, Tuning};
use tactus_files::Piece;
use tactus_files::skini::{self, Control};

use crate::listen::{self, peak};
use crate::skini::read;
use crate::{shared, shared_files};

/// Each note's key, start and end, in milliseconds. Every note must end once, before it is struck
/// again.
fn notes(piece: &Piece) -> Vec<(u8, u32, u32)> {
    let mut notes = Vec::new();
    for cue in &piece.score.cues {
        let Event::Midi([status @ 0x80..0xa0, key, _]) = cue.event else { continue };
        let now = (cue.seconds * 1000.0).round() as u32;
        match notes.iter_mut().find(|&&mut (held, _, end)| held == key && end == u32::MAX) {
            Some((.., end)) if status < 0x90 => *end = now,
            Some(_) => panic!("key {key} is struck at {now} ms while it is down"),
            None if status >= 0x90 => notes.push((key, now, u32::MAX)),
            None => {}
        }
    }
    assert!(notes.iter().all(|&(.., end)| end < u32::MAX), "a note hangs");
    notes
}

#[test]
fn a_chord_is_strummed_and_lasts_until_it_is_ended_or_replaced() {
    let piece = read("Chord 0 2 100 G\nChord 1 2 100 D\nChordOff .03 2 100");
    let g = [(55, 0, 1000), (62, 20, 1000), (71, 40, 1000), (79, 60, 1000)];
    assert_eq!(notes(&piece), [&g[..], &[(57, 1000, 1030), (62, 1020, 1030)]].concat());
    assert_eq!(piece.written_for, Some("Mandolin"));
}

#[test]
fn every_chord_has_all_of_its_notes_and_no_other() {
    let roots = ["C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"];
    let qualities =
        [("", &[0, 4, 7][..]), ("m", &[0, 3, 7]), ("7", &[0, 4, 7, 10]), ("dim7", &[0, 3, 6, 9])];
    for (root, name) in (0..).zip(roots) {
        for (quality, steps) in qualities {
            let notes = notes(&read(&format!("Chord 0 0 90 {name}{quality}")));
            let found: BTreeSet<_> = notes.iter().map(|&(key, ..)| key % 12).collect();
            assert_eq!(found, steps.iter().map(|step| (root + step) % 12).collect());
        }
    }
}

#[test]
fn strumming_plucks_a_held_note_ten_times_a_second() {
    let piece = read("NoteOn 0 1 60 90\nStrumming .5 1\nNotStrumming .3 1\nNoteOff .2 1 60 0");
    assert_eq!(notes(&piece), [(60, 0, 600), (60, 600, 700), (60, 700, 1000)]);
    let endless = "Strumming 0 1\nChord 0 1 90 G\nChordOff 80000 1 0";
    let fault = skini::parse(endless.as_bytes()).unwrap_err();
    assert_eq!(fault.to_string(), "strums past the limit of 1000000 strokes");
}

#[test]
fn a_line_for_one_voice_is_legato() {
    let piece = read("NoteOn 0 1 60 9\nNoteOn 1 1 62 9\nNoteOn 1 1 60 9\nNoteOff .5 1 60 0");
    assert_eq!(notes(&piece), [(60, 0, 1000), (62, 1000, 2000), (60, 2000, 2500)]);
}

#[test]
fn an_arpeggio_that_is_never_released_rings_on() {
    let piece = read("NoteOn 0 1 60 9\nNoteOn .5 1 64 9\nNoteOn .5 1 67 9");
    assert_eq!(notes(&piece), [(60, 0, 2000), (64, 500, 2000), (67, 1000, 2000)]);
    assert_eq!(piece.score.seconds, 2.0);
}

#[test]
fn controls_find_the_notes_that_they_are_meant_for() {
    let parts = |text| read(text).controls.iter().map(|it| it.part.number()).collect::<Vec<_>>();
    assert_eq!(parts("NoteOn 0 2 60 9\nBodySize 0 1 9"), [3]);
    assert_eq!(parts("NoteOn 0 2 60 9\nNoteOn 0 0 60 9\nBodySize 0 1 9"), [2]);
    assert_eq!(parts("NoteOn 0 2 60 9\nNoteOn 0 0 60 9\nBodySize 0 -1 9"), [1, 3]);
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_scores_play_with_no_warning_and_no_hanging_note() {
    let scores = shared_files("skini");
    assert!(scores.len() >= 7);
    for path in scores {
        let piece = Piece::load(&path).unwrap();
        assert_eq!(piece.warnings, [], "{path:?}");
        let sound = listen::play(&piece.score, Tuning::EQUAL);
        for (key, start, end) in notes(&piece) {
            let [start, end] = [start, end - 1].map(|ms| f64::from(ms) / 1000.0);
            assert!(
                peak(listen::between(&sound, start, end)) > 0.001,
                "{path:?}: {key} at {start}"
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_scores_are_played_as_they_were_meant() {
    let load = |name| Piece::load(&shared(&format!("skini/{name}.ski"))).unwrap();
    let flute = notes(&load("flutbach"));
    // Only its closing octave overlaps.
    assert!(flute[..flute.len() - 1].windows(2).all(|pair| pair[0].2 <= pair[1].1));

    let mandolin = load("mandtune");
    let at_end = notes(&mandolin).into_iter().filter(|&(.., end)| end >= 9_999);
    assert_eq!(at_end.map(|(key, ..)| key).collect::<Vec<_>>(), [55, 62, 71, 79]);
    let tunings = mandolin.controls.iter().map(|cue| (cue.part.number(), cue.control));
    assert_eq!(tunings.collect::<Vec<_>>(), [(3, Control::Numbered(1)); 21]);

    let instruments =
        ["drumtest", "shaktest", "scales"].map(|name| load(name).written_for.unwrap());
    assert_eq!(instruments, ["Drummer", "Shakers", "Mandolin"]);
}
