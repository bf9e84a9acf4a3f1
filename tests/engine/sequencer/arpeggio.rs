//! Arpeggios, and the expression that they carry.

use std::collections::BTreeSet;

use tactus_engine::Address;
use tactus_params::Channel;
use tactus_tests::assert_near;

use super::*;

/// G, C and E, in that order, each with a finger of its own.
const CHORD: &str = "91 43 64, 92 3C 64, 93 40 64";

#[test]
fn held_keys_are_played_in_each_order() {
    for (settings, expected) in [
        ("lane1.order=up", [60, 64, 67, 60, 64, 67, 60]),
        ("lane1.order=down", [67, 64, 60, 67, 64, 60, 67]),
        ("lane1.order=up_down", [60, 64, 67, 64, 60, 64, 67]),
        ("lane1.order=as_played", [67, 60, 64, 67, 60, 64, 67]),
        ("lane1.octaves=2", [60, 64, 67, 72, 76, 79, 60]),
        ("lane1.octaves=4 lane1.order=down", [103, 100, 96, 91, 88, 84, 79]),
    ] {
        let mut rig = run(playing(&format!("lane1.notes=keys {settings}")), 2);
        rig.midi(CHORD);
        assert_eq!(keys(&run(rig, 7)), expected, "{settings}");
    }
    let mut rig = playing("lane1.notes=keys lane1.order=random");
    rig.midi(CHORD);
    let played = keys(&run(rig, 40));
    assert!(played.windows(2).any(|pair| pair[0] == pair[1]));
    assert_eq!(BTreeSet::from_iter(played), [60, 64, 67].into());
}

#[test]
fn lists_scales_and_chords_move_on_with_each_pulse_and_not_with_rests() {
    for (settings, expected) in [
        ("notes=list lane1.order=as_played lane1.list_length=3", [60, 67, 63, 60, 67, 63]),
        ("notes=list", [60, 63, 67, 70, 60, 63]),
        ("notes=scale lane1.scale=dorian lane1.note=D4", [62, 64, 65, 67, 69, 71]),
        ("notes=scale lane1.scale=minor_triad lane1.octaves=2", [60, 63, 67, 72, 75, 79]),
    ] {
        let rig = playing(&format!("lane1.steps=8 lane1.pulses=3 lane1.{settings}"));
        assert_eq!(keys(&run(rig, 16)), expected, "{settings}");
    }
}

#[test]
fn the_last_key_transposes_a_lane_and_notes_past_the_keyboard_are_left_out() {
    let mut rig = playing("lane1.note=C6 lane1.transpose=on");
    rig.midi_in(0.1, "91 41 64").midi_in(0.15, "81 41 40").midi_in(0.3, "91 7F 64");
    assert_eq!(keys(&run(rig, 5)), [84, 89, 89]);
}

#[test]
fn an_arpeggio_takes_the_keys_from_its_own_part_only_and_the_pedal_latches_them() {
    let mut rig = playing("lane1.notes=keys lane1.target=part1");
    assert_eq!(rig.midi(CHORD).held(1), [60]);
    rig.midi("B0 40 7F, 81 43 40, 82 3C 40, 83 40 40").play(0.3);
    rig.midi("B0 40 00").play(0.5);
    assert_eq!(keys(&rig), [60, 64, 67]);
    let ended = Output::NoteEnded(Address::key(Channel::ALL[1], 67));
    assert_eq!(rig.sent.iter().filter(|timed| timed.event == ended).count(), 1);

    let mut rig = playing("lane1.notes=keys lane1.target=part2");
    assert_eq!((rig.midi(CHORD).held(1), rig.held(2)), (vec![67, 60, 64], vec![60]));
}

#[test]
fn a_note_has_its_fingers_expression_from_its_first_sample_and_follows_it() {
    let mut rig = playing("lane1.notes=keys lane1.target=part1 lane1.gate=100%");
    // The second finger is bent up by a sixteenth of 48 semitones.
    rig.midi(CHORD).midi_in(0.01, "E3 00 44, D3 7F, B3 4A 00").play(STEP_SECONDS);
    let first = *rig.expressions().last().unwrap();
    assert_near!(first.bend, 3.0, 0.001);
    assert_eq!((first.pressure, first.timbre), (1.0, 0.0));
    assert_near!(rig.play(0.06).slice(0.025..0.06).pitch(), 67.0, 0.05);
    assert_near!(rig.midi("E3 00 3C").expressions()[0].bend, -3.0, 0.001);
}

#[test]
fn as_mpe_each_note_gets_a_channel_and_its_expression_comes_first() {
    let other = "lane2.on=on lane2.pulses=0 lane2.channel=3";
    let mut rig = playing(&format!("lane1.notes=keys lane1.mpe=on lane1.gate=150% {other}"));
    rig.midi("E1 00 44, D1 20, B1 4A 10, 91 3C 64").midi_in(0.05, "D1 50");
    let expected = [
        (0, "B0 65 00, B0 64 06, B0 06 0F, B0 65 7F, B0 64 7F"),
        (0, "E1 00 44, B1 4A 10, D1 20, 91 3C 64"),
        (2400, "D1 50"),
        (6000, "E3 00 44, B3 4A 10, D3 50, 93 3C 64"),
        (9000, "81 3C 40"),
    ];
    let timed = |(frame, text)| tactus_tests::hex(text).into_iter().map(move |m| (frame, m));
    assert_eq!(messages(&run(rig, 2)), Vec::from_iter(expected.into_iter().flat_map(timed)));
}
