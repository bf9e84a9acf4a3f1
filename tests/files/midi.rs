//! Reading, recognising and writing MIDI files.

use proptest::prelude::*;
use tactus_engine::Event;
use tactus_files::midi::{self, Dialect};
use tactus_files::{Cue, Score, TempoMap};
use tactus_tests::{assert_near, seeded, smf};

fn times(bytes: &[u8]) -> Vec<f64> {
    midi::parse(bytes).unwrap().cues.iter().map(|cue| (cue.seconds * 1e6).round() / 1e6).collect()
}

fn two_tracks(format: u8) -> Vec<u8> {
    smf(
        format,
        96,
        &["60 FF 51 03 0F 42 40, 60 90 3C 64", "00 F0 02 7E F7, 30 91 40 64, 81 40 40 00"],
    )
}

#[test]
fn tempo_changes_in_one_track_time_the_others() {
    assert_eq!(times(&two_tracks(1)), [0.25, 1.5, 2.0]);
}

#[test]
fn the_tracks_of_format_2_play_in_turn() {
    assert_eq!(times(&two_tracks(2)), [1.5, 2.0, 4.0]);
}

#[test]
fn another_tempo_moves_a_score_in_beats_but_not_one_in_frames() {
    let frames = smf(0, 0xe728, &["00 FF 51 03 0F 42 40, 83 74 90 3C 64"]);
    for (bytes, expected) in [(two_tracks(1), 0.125), (frames, 0.5)] {
        let mut score = midi::parse(&bytes).unwrap();
        score.set_tempo(240.0);
        assert_near!(score.cues[0].seconds, expected, 1e-9);
    }
}

#[test]
fn wrappers_foreign_chunks_and_padding_are_passed_over() {
    let plain = two_tracks(1);
    let wrapped = [
        b"RIFF\0\0\0\0RMIDdata\0\0\0\0",
        &plain[..14],
        b"XFIH\0\0\0\x02..",
        &plain[14..],
        &[0x1a; 5],
    ]
    .concat();
    assert_eq!(times(&wrapped), times(&plain));
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let whole = two_tracks(1);
    for length in 0..whole.len() {
        let error = midi::parse(&whole[..length]).unwrap_err().to_string();
        let expected = if length < 4 { "not a Standard MIDI File" } else { "truncated MIDI file" };
        assert!(error.starts_with(expected), "{length} bytes: {error}");
    }
}

#[test]
fn nonsense_inside_a_file_is_refused() {
    for (bytes, expected) in [
        (smf(3, 96, &[""]), "the header has an unknown format"),
        (smf(0, 0, &[""]), "the header has a time division of zero"),
        (smf(1, 96, &["", "00 3C 64"]), "track 2"),
        (smf(0, 96, &["00 FF 51 03 00 00 00"]), "a tempo has beats of no length"),
    ] {
        let error = midi::parse(&bytes).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn mpe_is_told_from_ordinary_midi() {
    let dialect = |track: &str| midi::dialect(&midi::parse(&smf(0, 96, &[track])).unwrap());
    let fingers = "00 E1 00 41, 00 91 3C 64, 00 D2 10, 00 92 40 64, 10 81 3C 40, 00 82 40 40";
    assert_eq!(dialect("00 BF 64 06, 00 BF 65 00, 00 BF 06 07"), Dialect::AnnouncesMpe);
    assert_eq!(dialect(fingers), Dialect::LooksLikeMpe);
    for ordinary in [
        "00 B0 65 00, 00 B0 64 06, 00 B0 06 00".to_owned(),
        "00 91 3C 64, 00 92 40 64".to_owned(),
        format!("00 C1 18, {fingers}"),
        format!("00 90 30 64, {fingers}"),
        format!("00 91 30 64, {fingers}"),
    ] {
        assert_eq!(dialect(&ordinary), Dialect::Ordinary, "{ordinary}");
    }
}

#[test]
fn written_times_stay_true_for_hours_at_an_awkward_tempo() {
    let mut tempo = TempoMap::steady(133.0);
    tempo.push(7.3, 61.7);
    let cues: Vec<_> = [0.0, 1.234_567, 3600.1, 40_000.0]
        .map(|seconds| Cue { seconds, event: Event::Midi([0xd3, 9, 0]) })
        .into();
    let written = Score { cues, tempo, seconds: 40_001.0, in_beats: true, ..Score::default() };
    let read = midi::parse(&midi::encode(&written)).unwrap();
    assert_eq!(read.cues.len(), written.cues.len());
    for (read, written) in read.cues.iter().zip(&written.cues) {
        assert_near!(read.seconds, written.seconds, 6e-5);
        assert_eq!(read.event, written.event);
    }
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn a_damaged_file_is_refused_or_is_in_order(damage in prop::collection::vec((4..60usize, any::<u8>()), 1..5)) {
        let mut bytes = two_tracks(1);
        damage.into_iter().for_each(|(place, byte)| bytes[place] = byte);
        if let Ok(score) = midi::parse(&bytes) {
            prop_assert!(score.cues.is_sorted_by_key(|cue| cue.seconds));
            prop_assert!(score.seconds.is_finite() && score.cues.iter().all(|cue| cue.seconds <= score.seconds));
        }
    }
}
