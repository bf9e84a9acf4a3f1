//! Modes, zones and bend ranges.

use tactus_engine::Event;
use tactus_files::factory;
use tactus_params::PartIndex;
use tactus_tests::Rig;

use super::{assert_pitch, lower, pitch, range, rpn, upper};

/// What each channel turns out to be when it is played: `L` and `U` manage the lower and the upper
/// zone, `l` and `u` are their members, and `.` is outside both.
fn layout(rig: &mut Rig) -> String {
    let role = |channel: u8| {
        rig.send(Event::Panic).play(0.01);
        rig.midi(&format!("9{channel:X} 3C 64, E{channel:X} 7F 7F"));
        let (part, voice) =
            [1, 2].into_iter().find_map(|part| Some((part, rig.voices(part).pop()?))).unwrap();
        rig.midi("D0 7F, DF 7F");
        let is_outside = rig.voices(part)[0].note.expression.pressure == 0.0;
        let manages = |rig: &mut Rig, neighbour| {
            rig.midi(&format!("9{neighbour} 3C 64"))
                .voices(part)
                .pop()
                .is_some_and(|voice| voice.note.expression.bend == 2.0)
        };
        match (part, voice.note.expression.bend, channel) {
            (1, 48.0, _) => 'l',
            (2, 48.0, _) => 'u',
            (1, 2.0, 0) if manages(rig, '1') => 'L',
            (2, 2.0, 15) => 'U',
            (1, 2.0, 0 | 15) => '.',
            (1, 2.0, _) if is_outside => '.',
            _ => '?',
        }
    };
    (0..16).map(role).collect()
}

fn layout_after(messages: &[&str]) -> String {
    layout(Rig::sine("").each(&messages.join(",")))
}

#[test]
fn a_new_instance_is_a_lower_zone_of_15_with_ranges_48_and_2() {
    assert_eq!(layout(&mut Rig::sine("")), "Llllllllllllllll");
    assert_pitch!(pitch("", &["91 3C 64, E1 00 50"]), 72.0);
}

#[test]
fn the_lower_zone_and_legacy_mode_play_the_selected_part() {
    for mode in ["mpe", "legacy"] {
        let mut rig = Rig::new(&format!("midi.mode={mode} midi.part=3"));
        assert_eq!(rig.midi("90 3C 64, 99 3E 64, 9F 40 64").held(3), [60, 62, 64]);
    }
}

#[test]
fn legacy_mode_has_channel_wide_expression_and_a_range_of_2() {
    assert_pitch!(pitch("midi.mode=legacy", &["94 3C 64, E4 7F 7F, E0 7F 7F"]), 62.0);
    let tail = "midi.mode=legacy osc1.amp.release=20s";
    assert_pitch!(pitch(tail, &["94 3C 64, 84 3C 40, E4 7F 7F"]), 62.0);
}

#[test]
fn multi_mode_deals_channels_round_the_parts_and_keeps_10_for_the_kit() {
    let mut rig = Rig::sine("midi.mode=multi");
    for channel in 0..16 {
        rig.send(Event::Midi([0x90 | channel, channel + 1, 100]));
    }
    let expected: [&[u8]; 4] = [&[1, 5, 9, 13], &[2, 6, 14], &[3, 7, 11, 15], &[4, 8, 12, 16]];
    assert_eq!([1, 2, 3, 4].map(|part| rig.held(part)), expected);
    assert_pitch!(pitch("midi.mode=multi", &["91 3C 64, E1 7F 7F"]), 62.0);
}

#[test]
fn two_zones_share_the_channels_and_each_manager_moves_only_its_own() {
    assert_eq!(layout_after(&[&lower(7), &upper(7)]), "LllllllluuuuuuuU");
    assert_pitch!(pitch("", &[&lower(7), &upper(7), "97 3C 64, E0 7F 7F"]), 62.0);
    assert_pitch!(pitch("", &[&lower(7), &upper(7), "98 3C 64, E0 7F 7F"]), 60.0);
}

#[test]
fn the_newer_zone_wins() {
    assert_eq!(layout_after(&[&lower(7), &upper(7), &lower(10)]), "LlllllllllluuuuU");
    assert_eq!(layout_after(&[&lower(7), &upper(7), &lower(14)]), "Lllllllllllllll.");
    assert_eq!(layout_after(&[&lower(7), &upper(7), &lower(15)]), "Llllllllllllllll");
    assert_eq!(layout_after(&[&upper(3), &upper(0)]), "Llllllllllll....");
}

#[test]
fn an_upper_zone_of_15_has_channel_1_as_a_member() {
    assert_eq!(layout_after(&[&upper(15)]), "uuuuuuuuuuuuuuuU");
}

#[test]
fn zones_can_be_set_by_hand() {
    assert_eq!(layout(&mut Rig::sine("midi.upper_channels=4")), "LlllllllllluuuuU");
    assert_eq!(layout(Rig::sine("").set("midi.lower_channels=0")), "................");
    assert_pitch!(
        pitch("midi.note_bend=24 midi.zone_bend=12", &["91 3C 64, E1 7F 7F, E0 7F 7F"]),
        96.0
    );
}

#[test]
fn zone_messages_that_break_the_rules_are_ignored() {
    for ignored in [
        rpn(1, 6, 3),
        rpn(14, 6, 3),
        lower(16),
        "B0 63 00, B0 62 06, B0 06 03".into(),
        "B0 65 00, B0 64 06, B0 63 00, B0 62 06, B0 06 03".into(),
        "B0 65 00, B0 64 06, B0 65 7F, B0 64 7F, B0 06 03".into(),
        "B0 06 03".into(),
    ] {
        assert_eq!(layout_after(&[&ignored]), "Llllllllllllllll", "{ignored}");
    }
}

#[test]
fn rpn_selectors_come_in_either_order_and_belong_to_their_channel() {
    let messages = "B0 64 06, B3 65 00, B3 64 00, B0 65 00, B5 63 01, B0 06 03";
    assert_eq!(layout_after(&[messages]), "Llll............");
}

#[test]
fn a_channel_that_leaves_or_enters_a_zone_stops_and_resets_while_others_play_on() {
    let mut rig = Rig::sine("osc1.amp.release=20s");
    rig.each("91 3C 64, E1 00 50, 99 40 64, E9 00 50, D9 7F").each(&lower(4)).play(0.01);
    assert_eq!(rig.voices(1).len(), 1);
    assert_pitch!(rig.pitch(), 72.0);
    assert_eq!(rig.each("99 40 64").expressions()[1], Default::default());

    rig.each("E9 00 50").each(&lower(15)).play(0.01);
    assert_eq!(rig.voices(1).len(), 1);
    assert_eq!(rig.each("99 40 64").expressions()[1], Default::default());
}

#[test]
fn a_zone_message_restores_that_zones_ranges() {
    let ranges = [lower(7), upper(7), range(1, 12), range(0, 7), range(14, 24), lower(7)].join(",");
    assert_pitch!(pitch("", &[&ranges, "91 30 64, E1 7F 7F, E0 7F 7F"]), 98.0);
    assert_pitch!(pitch("", &[&ranges, "9E 30 64, EE 7F 7F"]), 72.0);
}

#[test]
fn a_range_sent_to_one_member_is_for_all_and_runs_from_0_to_96() {
    assert_pitch!(pitch("", &[&range(4, 24), "91 3C 64, E1 7F 7F"]), 84.0);
    assert_pitch!(pitch("", &[&range(4, 0), "91 3C 64, E1 7F 7F"]), 60.0);
    assert_pitch!(pitch("", &[&range(4, 96), "91 0C 64, E1 7F 7F"]), 108.0);
    assert_pitch!(pitch("", &[&range(4, 127), "91 0C 64, E1 7F 7F"]), 108.0);
}

#[test]
fn a_range_survives_its_cents_byte_and_the_null_rpn() {
    let bend = "B4 65 7F, B4 64 7F, B4 06 05, 91 3C 64, E1 7F 7F";
    assert_pitch!(pitch("", &[&range(4, 24), "B4 26 00", bend]), 84.0);
    assert_pitch!(pitch("", &[&range(4, 24), "B4 26 32", bend]), 84.5);
}

#[test]
fn member_and_manager_bends_add() {
    assert_pitch!(pitch("", &["91 3C 64, E1 2B 49, E0 7F 7F"]), 69.0);
}

#[test]
fn a_note_on_the_manager_sounds_and_its_bend_counts_once() {
    assert_pitch!(pitch("", &["90 3C 64, E0 7F 7F"]), 62.0);
}

#[test]
fn a_note_outside_every_zone_is_ordinary_midi_with_a_range_of_its_own() {
    assert_pitch!(pitch("", &[&lower(3), "99 3C 64, E9 7F 7F, E0 00 00"]), 62.0);
    assert_pitch!(pitch("", &[&lower(3), &range(9, 7), &range(10, 3), "99 3C 64, E9 7F 7F"]), 67.0);
}

#[test]
fn changing_mode_in_the_middle_of_a_bend_leaves_no_detune() {
    for (from, to) in [("mpe", "legacy"), ("legacy", "multi"), ("multi", "mpe")] {
        let mut rig = Rig::sine(&format!("midi.mode={from}"));
        rig.each("91 3C 64, E1 00 60, E0 00 60").set(&format!("midi.mode={to}")).play(0.01);
        assert_pitch!(rig.each("91 3C 64").pitch(), 60.0);
    }
}

#[test]
fn zones_and_ranges_survive_reopening_and_loading_a_sound_or_scene() {
    let mut rig = Rig::sine("");
    rig.each(&[lower(4), upper(4), range(1, 24), range(7, 5)].join(","));
    let mut reopened = Rig::with(&rig.engine.remote().project());
    let other = factory::first_project().scene;
    reopened.engine.remote().edit(|project| {
        project.set_scene(other.clone());
        project.scene.set_sound(
            PartIndex::ALL[0],
            &rig.engine.remote().project().scene.sound(PartIndex::ALL[0]),
        );
    });
    assert_pitch!(reopened.each("94 3C 64, E4 7F 7F").pitch(), 84.0);
    assert_pitch!(reopened.each("84 3C 40, 97 3C 64, E7 7F 7F").pitch(), 65.0);
    assert_eq!(reopened.each("9B 3C 64").held(2), [60]);
}
