//! Pedals, resets, program changes, tuning messages and MIDI thru.

use tactus_engine::{Event, Output};
use tactus_params::PartIndex;
use tactus_tests::{Rig, hex, project};

use super::{assert_pitch, lower, pitch, range, rpn, upper};

const NONE: [u8; 0] = [];

#[test]
fn a_pedal_on_the_manager_holds_that_zone_only() {
    for pedal in ["40", "42"] {
        let mut rig = Rig::sine("");
        rig.each(&format!(
            "{}, {}, 91 3C 64, 9E 40 64, B0 {pedal} 7F, 81 3C 40, 8E 40 40",
            lower(7),
            upper(7)
        ));
        assert_eq!((rig.held(1), rig.held(2)), (vec![60], vec![]));
        assert_eq!(rig.each(&format!("BF {pedal} 00")).held(1), [60]);
        assert_eq!(rig.each(&format!("B0 {pedal} 00")).held(1), NONE);
    }
}

#[test]
fn a_pedal_on_a_member_is_ignored() {
    assert_eq!(Rig::sine("").each("91 3C 64, B1 40 7F, B1 42 7F, 81 3C 40").held(1), NONE);
}

#[test]
fn sostenuto_holds_only_the_keys_that_it_caught_whatever_sustain_does() {
    let mut rig = Rig::sine("");
    rig.each(
        "B0 40 7F, 93 30 64, 83 30 40, 91 3C 64, B0 42 7F, 92 40 64, B0 42 70, 81 3C 40, 82 40 40",
    );
    assert_eq!(rig.held(1), [48, 60, 64]);
    assert_eq!(rig.each("B0 40 00").held(1), [60]);
    assert_eq!(rig.each("B0 40 7F, B0 42 00").held(1), [60]);
    assert_eq!(rig.each("B0 40 00").held(1), NONE);
}

#[test]
fn a_key_struck_again_keeps_sounding_when_the_pedal_comes_up() {
    let mut rig = Rig::sine("");
    rig.each("B0 40 7F, 90 3C 64, 80 3C 40, 90 3C 64, B0 40 00").play(0.1);
    assert_eq!(rig.held(1), [60]);
    assert_pitch!(rig.pitch(), 60.0);
}

#[test]
fn all_notes_off_releases_keys_but_respects_pedals() {
    let mut rig = Rig::sine("osc1.amp.release=1s");
    assert_eq!(rig.each("91 3C 64, 92 40 64, B1 7B 00").held(1), [64]);
    assert_eq!(rig.each("B0 40 7F, B0 7B 00").held(1), [64]);
    assert_eq!(rig.each("B0 40 00").held(1), NONE);
    assert!(rig.play(0.1).slice(0.05..0.1).peak() > 0.05);
}

#[test]
fn all_sound_off_silences_tails_too() {
    let mut rig = Rig::sine("osc1.amp.release=20s");
    rig.each("91 3C 64, 81 3C 40, B0 40 7F, 92 40 64, 82 40 40, 93 43 64");
    assert_eq!(rig.midi("B0 78 00").play(0.02).slice(0.005..0.02).peak(), 0.0);
}

#[test]
fn reset_all_controllers_resets_controls_and_pedals_but_keeps_zones_and_ranges() {
    let mut rig = Rig::sine("");
    rig.each(&format!("{}, {}", lower(4), range(1, 24)));
    rig.each("91 3C 64, B0 40 7F, 92 40 64, 82 40 40, E1 00 50, E0 00 50, D1 50, B1 4A 10, B0 01 7F, B0 79 00");
    assert_eq!(rig.held(1), [60]);
    assert_eq!(
        rig.expressions()[0],
        tactus_engine::Expression { is_pressed: true, ..Default::default() }
    );
    assert_pitch!(rig.each("E1 7F 7F").pitch(), 84.0);
    assert_pitch!(rig.each("81 3C 40, 99 3C 64, E9 7F 7F").pitch(), 62.0);
}

#[test]
fn a_program_change_is_ignored_until_enabled_and_then_picks_from_the_projects_list() {
    let sound = |settings, name: &str| {
        let mut sound = project(settings).scene.sound(PartIndex::ALL[0]);
        sound.design.info.name = name.into();
        sound
    };
    let mut rig = Rig::sine("");
    let programs = vec![sound("osc1.octave=1", "High"), sound("osc1.octave=-1", "Low")];
    rig.engine.remote().edit(|project| project.programs.clone_from(&programs));

    assert_pitch!(rig.each("91 3C 64, C0 01").pitch(), 60.0);
    assert_pitch!(rig.set("midi.program_change=on").each("C1 01, C0 02").pitch(), 60.0);
    assert_pitch!(rig.each("C0 01").pitch(), 48.0);
    assert_eq!(rig.engine.remote().project().scene.sound(PartIndex::ALL[0]), programs[1]);

    // The sound outlives the list that it came from.
    rig.engine.remote().edit(|project| project.programs.clear());
    assert_pitch!(rig.pitch(), 48.0);
    assert_eq!(rig.engine.remote().project().scene.designs[0].info.name, "Low");
}

#[test]
fn rpn_1_and_2_tune_the_zone_or_the_channel() {
    assert_pitch!(pitch("", &[&rpn(0, 1, 0x60), &rpn(0, 2, 0x3d), "93 3C 64"]), 57.5);
    assert_pitch!(pitch("", &["93 3C 64", &rpn(0, 1, 0x3f), "B0 26 40"]), 60.0 - 1.0 / 128.0);
    assert_pitch!(
        pitch("midi.mode=legacy", &[&rpn(3, 2, 0x47), &rpn(0, 2, 0x30), "93 3C 64"]),
        67.0
    );
}

#[test]
fn thru_copies_its_input_on_time_and_leaves_no_key_down() {
    let sent = |rig: &Rig| -> Vec<_> {
        let midi = |timed: &tactus_engine::Timed<Output>| match timed.event {
            Output::Midi(bytes) => Some((timed.frame, bytes)),
            Output::NoteEnded(_) => None,
        };
        rig.sent.iter().filter_map(midi).collect()
    };
    let mut rig = Rig::sine("");
    rig.each("90 30 64");
    assert_eq!(sent(&rig), []);
    rig.set("midi.thru=on")
        .midi_in(0.001, "93 3C 64, B0 40 7F")
        .send_in(0.002, Event::Midi([0xf8, 0, 0]))
        .play(0.01);
    rig.set("midi.thru=off").play(0.01);
    let expected: Vec<_> =
        [96, 96, 528, 528].into_iter().zip(hex("93 3C 64, B0 40 7F, 83 3C 40, B0 40 00")).collect();
    assert_eq!(sent(&rig), expected);
}
