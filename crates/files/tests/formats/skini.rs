//! SKINI's lines and messages, and the way back from MIDI.

use proptest::prelude::*;
use tactus_engine::{Event, Tuning};
use tactus_files::Piece;
use tactus_files::skini::{self, Control};
use tactus_files::{Cue, Score};
use tactus_params::choice::ShakerType;
use tactus_params::{SoundParam, SoundValues};

use crate::listen::{self, between, peak, pitch};
use crate::{assert_near, mistyped, seeded, shared_files};

pub fn read(text: &str) -> Piece {
    skini::parse(text.as_bytes()).unwrap()
}

fn messages(text: &str) -> Vec<(f64, [u8; 3])> {
    let midi = |cue: &Cue| match cue.event {
        Event::Midi(bytes) => Some((cue.seconds, bytes)),
        _ => None,
    };
    read(text).score.cues.iter().filter_map(midi).collect()
}

fn play(text: &str) -> Vec<f32> {
    listen::play(&read(text).score, Tuning::EQUAL)
}

#[test]
fn fields_comments_and_both_kinds_of_time_are_read() {
    let text = "/* Title\n  NoteOn\t0.5,2, 60 100 // here\n noteoff =2 2 60 63.5 spare\n\
                AfterTouch =1 2 128\n\"Sustain\",.25,2.0,127,,\nProgramChange 0 15 3\nExit\nNoteOn x";
    let wanted = [
        (0.5, [0x92, 60, 100]),
        (1.0, [0xd2, 127, 0]),
        (1.25, [0xb2, 64, 127]),
        (1.25, [0xcf, 3, 0]),
        (2.0, [0x82, 60, 64]),
    ];
    assert_eq!(messages(text), wanted);
}

#[test]
fn bends_are_centred_on_64_unless_one_is_larger_than_a_byte() {
    assert_eq!(messages("PitchBend 0 0 64.5"), [(0.0, [0xe0, 64, 64])]);
    let wide = messages("PitchWheel 0 0 64\nPitchBend 0 0 8192");
    assert_eq!(wide, [(0.0, [0xe0, 64, 0]), (0.0, [0xe0, 0, 64])]);
}

#[test]
fn a_fraction_of_pressure_is_kept() {
    assert_eq!(
        messages("ControlChange 0 0 128 10.5"),
        [(0.0, [0xb0, 87, 64]), (0.0, [0xd0, 10, 0])]
    );
}

#[test]
fn fractional_notes_and_slides_sound_at_their_pitch() {
    let sound = play("NoteOn 0 1 60.37 99.5\nPitchChange 1 1 71.5\nNoteOff 1 1 71.5 0\nClock 1 1");
    assert_near(pitch(listen::hz(between(&sound, 0.2, 0.9))), 60.37, 0.001);
    assert_near(pitch(listen::hz(between(&sound, 1.2, 1.9))), 71.5, 0.001);
    assert_eq!(peak(between(&sound, 2.5, 2.9)), 0.0);
}

#[test]
fn notes_that_share_a_key_are_independent() {
    for (other, channel) in [(60.25, 0), (60.0, 16), (60.0, -4_000_000_000_i64)] {
        let text = format!(
            "NoteOn 0 {channel} {other} 90\nNoteOn .1 0 60 90\nNoteOff .1 0 60 0\nNoteOff 1 {channel} {other} 0"
        );
        assert_near(pitch(listen::hz(between(&play(&text), 0.5, 1.0))), other, 0.001);
    }
}

#[test]
fn channels_go_round_the_parts_and_only_9_is_the_kit() {
    for (channel, part) in [(0, Some(1)), (3, Some(4)), (9, None), (25, Some(2)), (-2, Some(3))] {
        let controls = read(&format!("BodySize 0 {channel} 1")).controls;
        assert_eq!(controls.first().map(|cue| cue.part.number()), part);
    }
    assert_near(pitch(listen::hz(between(&play("NoteOn 0 25 69 90"), 0.2, 0.9))), 69.0, 0.001);
}

#[test]
fn volume_is_a_gain_on_old_notes_and_new() {
    let sound = play("NoteOn 0 1 69 90\nVolume 1 1 63.5\nNoteOff 1 1 69 0\nNoteOn 0 1 69 90");
    let full = f64::from(peak(between(&sound, 0.5, 0.9)));
    for from in [1.5, 2.5] {
        assert_near(peak(between(&sound, from, from + 0.4)), full / 2.0, full / 100.0);
    }
}

#[test]
fn named_controls_are_listed_and_do_not_reach_midi() {
    let text = "BowPressure 1 0 63.5\nStringDamping 1 1 127\nPickPosition 0 2 0\nTambourn 0 3";
    let piece = read(text);
    let found =
        piece.controls.iter().map(|it| (it.seconds, it.part.number(), it.control, it.value));
    let wanted = [
        (1.0, 1, Control::BowPressure, 0.5),
        (2.0, 2, Control::Damping, 0.0),
        (2.0, 3, Control::Position, 0.0),
        (2.0, 4, Control::Shaker(ShakerType::Tambourine), 1.0),
    ];
    assert_eq!(found.collect::<Vec<_>>(), wanted);
    assert_eq!(piece.score.cues, []);
}

#[test]
fn a_numbered_controller_means_what_its_instrument_takes_it_for() {
    let cue = read("ControlChange 0 0 11 127").controls[0];
    let on = |model: &str| {
        let (mut sound, param) = (SoundValues::default(), SoundParam::find("model").unwrap());
        sound.set(param, param.spec().parse(model).unwrap());
        let setting = cue.control.setting(cue.value, &sound);
        setting.map(|(param, value)| (param.id(), value))
    };
    assert_eq!(on("mandolin"), Some(("model.damping", 0.0)));
    assert_eq!(on("clarinet"), Some(("model.vibrato_rate", 12.0)));
    assert_eq!(on("off"), None);
}

#[test]
fn instruments_change_with_or_without_a_time() {
    let piece = read("InstrmntChange A B C D\nClock 1 0\nInstrmntChange .5 0 - Sitar");
    let found = piece.instruments.iter();
    let found: Vec<_> =
        found.map(|it| (it.seconds, it.part.number(), &*it.name, it.line)).collect();
    let first = [(1, "A"), (2, "B"), (3, "C"), (4, "D")].map(|(part, name)| (0.0, part, name, 1));
    assert_eq!(found, [&first[..], &[(1.5, 2, "Sitar", 3)]].concat());
}

#[test]
fn an_unknown_message_is_one_warning_and_still_takes_its_time() {
    let piece = read("\nNoteOm 1 0 60 1\nNoteOm 1 0 60 1\nChord 1 0 90 H\nTrillSpeed 1 0 3");
    let warnings: Vec<_> = piece.warnings.iter().map(ToString::to_string).collect();
    let wanted = [
        "line 2: unknown message \"NoteOm\"; did you mean \"NoteOn\"?",
        "line 4: expected a chord such as G, F#m or Bb7, found \"H\"",
        "line 5: TrillSpeed has no effect in Tactus",
    ];
    assert_eq!(warnings, wanted);
    assert_eq!(piece.score.seconds, 4.0);
}

#[test]
fn a_wrong_line_is_blamed() {
    for (line, cause) in [
        ("NoteOn -1 0 60 1", "expected a time such as 0.5 or =1.5, found \"-1\""),
        ("NoteOn 0 1.5 60 1", "expected a whole number as the channel, found \"1.5\""),
        ("NoteOn 0 1 440 1", "expected a note from 0 to 128, found \"440\""),
        ("NoteOn 0 1 60", "expected a value, found nothing"),
        ("NoteOn 0 1 60 nan", "expected a value, found \"nan\""),
        ("NoteOn 0,5 1 60 100", "a comma separates fields; use a decimal point"),
        ("NoteOn 1e9 1 60 100", "the score passes the limit of 24 hours"),
        ("InstrmntChange A B C D E", "expected the names of one to four sounds"),
    ] {
        let fault = skini::parse(format!("// Wrong\n{line}").as_bytes()).unwrap_err();
        assert_eq!(fault.to_string(), format!("line 2: {cause}"));
    }
    let fault = skini::parse(b"Dear reader,").unwrap_err();
    assert_eq!(fault.to_string(), "not a SKINI score: it has no message such as NoteOn");
}

fn assert_comes_back(score: &Score) {
    let piece = skini::parse(&skini::encode(score)).unwrap();
    let score = Score { cues: score.cues.clone(), seconds: score.seconds, ..Score::default() };
    assert_eq!(piece, Piece { score, ..Piece::default() });
}

const EVERYTHING: &str = "InstrmntChange 0 0 A B\nStrumming 0 1\nNoteOn .1 1 60.5 90\n\
    PitchChange .2 1 62\nChord =1.0 2 100 F#m7\nVolume 0 -1 90\nPitchBend 0 1 70\nChordOff 1 2 9\n\
    ControlChange 0 1 1071 3\nPolyPressure 0 1 60.5 3\nNoteOff 1 1 62 0\nNotStrumming 0 1\n";

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_midi_comes_back_at_the_same_times(
        steps in prop::collection::vec(
            (prop_oneof![Just(0.0), 0.0..3.0], 0x80..0xf0_u8, 0..128_u8, prop_oneof![Just(0), 0..128_u8]),
            0..200,
        ),
    ) {
        let mut score = Score::default();
        for (wait, status, first, second) in steps {
            let second = if (0xc0..0xe0).contains(&status) { 0 } else { second };
            score.cues.push(Cue { seconds: score.seconds, event: Event::Midi([status, first, second]) });
            score.seconds += wait;
        }
        assert_comes_back(&score);
    }

    #[test]
    fn a_mistyped_score_gives_one_line_or_cues_in_order(bytes in mistyped(EVERYTHING)) {
        match skini::parse(&bytes) {
            Err(fault) => prop_assert_eq!(fault.to_string().lines().count(), 1),
            Ok(Piece { score, controls, .. }) => {
                let times = score.cues.iter().map(|cue| cue.seconds);
                prop_assert!([0.0].into_iter().chain(times).chain([score.seconds, 1e5]).is_sorted());
                prop_assert!(controls.iter().all(|cue| (0.0..=1.0).contains(&cue.value)));
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_mpe_performances_come_back() {
    let performances = shared_files("mpe");
    assert!(performances.len() >= 2);
    performances.iter().for_each(|path| assert_comes_back(&Piece::load(path).unwrap().score));
}
