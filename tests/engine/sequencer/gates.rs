//! Every note-on has its note-off.

use proptest::prelude::*;
use tactus_engine::{Bar, Event};
use tactus_params::{LaneParam, ParamId};
use tactus_tests::{param, seeded};

use super::*;

/// One note of two steps, which has sounded for one.
fn in_mid_gate() -> Rig {
    let mut rig = run(playing("lane1.pulses=1 lane1.gate=200% lane1.target=part1"), 1);
    assert_eq!(rig.engine.voices(Default::default()).count(), 1);
    rig.sent.clear();
    rig
}

#[test]
fn stopping_seeking_muting_and_a_panic_end_the_note_at_once() {
    let interruptions: [fn(&mut Rig); 6] = [
        |rig| rig.transport.beats = None,
        |rig| rig.transport.beats = Some(9.1),
        |rig| rig.transport.beats = Some(0.1),
        |rig| _ = rig.set("lane1.on=off"),
        |rig| _ = rig.send(Event::Panic),
        |rig| rig.engine.reset(),
    ];
    for (n, interrupt) in interruptions.into_iter().enumerate() {
        let mut rig = in_mid_gate();
        interrupt(&mut rig);
        rig.play(0.05);
        assert_eq!(notes(&rig), [(STEP, 0x80, 60)], "interruption {n}");
        assert!(rig.engine.is_silent(), "interruption {n}");
    }
}

#[test]
fn a_note_ends_where_it_began_whatever_is_changed_meanwhile() {
    for edit in ["note=C5", "channel=7", "target=kit", "mpe=on", "gate=0%", "pulses=0"] {
        let mut rig = in_mid_gate();
        rig.set(&format!("lane1.{edit}")).play(0.2);
        assert_eq!(notes(&rig), [(2 * STEP, 0x80, 60)], "{edit}");
        assert!(rig.engine.is_silent(), "{edit}");
    }
}

#[test]
fn overlapping_gates_strike_anew_and_end_with_the_last() {
    let in_steps = |rig: &Rig| -> Vec<_> {
        notes(rig).into_iter().map(|(frame, status, _)| (frame / STEP, status)).collect()
    };
    let mut one_lane = run(playing("lane1.gate=300%"), 2);
    one_lane.set("lane1.pulses=0").play(1.0);
    assert_eq!(in_steps(&one_lane), [(0, 0x90), (1, 0x80), (1, 0x90), (4, 0x80)]);

    let long = "lane1.pulses=1 lane1.gate=400% lane1.target=part1";
    let short = "lane2.on=on lane2.pulses=1 lane2.rotation=1 lane2.gate=100%";
    let mut two_lanes = run(playing(&format!("{long} {short}")), 3);
    assert_eq!(two_lanes.held(1), [60]);
    two_lanes.play(0.5);
    assert_eq!(in_steps(&two_lanes), [(0, 0x90), (1, 0x80), (1, 0x90), (4, 0x80)]);
    assert!(two_lanes.engine.is_silent());
}

#[test]
fn the_same_key_on_another_channel_is_another_note() {
    let second = "lane2.on=on lane2.pulses=1 lane2.rotation=1 lane2.channel=16";
    let rig = run(playing(&format!("lane1.pulses=1 lane1.gate=200% {second}")), 4);
    let expected = [(0, 0x90, 60), (6000, 0x9f, 60), (9000, 0x8f, 60), (12_000, 0x80, 60)];
    assert_eq!(notes(&rig), expected);
}

#[derive(Clone, Debug)]
enum Action {
    Set(ParamId, f32),
    Host(Transport),
    Key(bool, u8),
}

fn action() -> impl Strategy<Value = Action> {
    let shared = ["sequencer.slot", "sequencer.resync", "sequencer.key_start"].map(param);
    let lanes: Vec<_> = LaneParam::all().map(LaneParam::playing).collect();
    let params =
        prop_oneof![9 => prop::sample::select(lanes), 1 => prop::sample::select(shared.to_vec())];
    let number = || prop_oneof![6 => -9.0..9.0, 1 => prop::num::f64::ANY];
    let tempo = prop_oneof![6 => 20.0..999.0, 1 => prop::num::f64::ANY];
    let bar = (number(), number()).prop_map(|(start, beats)| Bar { start, beats });
    let maybe = (prop::option::of(bar), prop::option::of([number(), number()]));
    let host = (tempo, prop::option::weighted(0.8, number()), maybe).prop_map(
        |(bpm, beats, (bar, cycle))| Transport { tempo_bpm: Some(bpm), beats, bar, cycle },
    );
    prop_oneof![
        6 => (params, 0f32..=1.0).prop_map(|(id, travel)| Action::Set(id, id.spec().value_at(travel))),
        1 => host.prop_map(Action::Host),
        1 => (any::<bool>(), 120..128u8).prop_map(|(down, key)| Action::Key(down, key)),
    ]
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn under_any_edits_and_transport_ons_and_offs_alternate(
        actions in prop::collection::vec(action(), 0..250),
    ) {
        let lane = |n| format!("lane{n}.on=on lane{n}.pulses=11 lane{n}.gate=330% lane{n}.rate=1/64 ");
        let mut rig = playing(&(1..=8).map(lane).collect::<String>());
        for action in actions {
            match action {
                Action::Set(id, value) => rig.engine.remote().set(id, value),
                Action::Host(transport) => rig.transport = transport,
                Action::Key(down, key) => _ = rig.send(Event::Midi([0x91, key, u8::from(down)])),
            }
            prop_assert!(rig.play(0.011).peak() <= 1.0);
        }
        rig.transport.beats = None;
        rig.send(Event::ReleaseAll).play(0.1);
        prop_assert!((1..=4).all(|part| rig.held(part).is_empty()));

        let mut down = std::collections::HashSet::new();
        for (_, status, key) in notes(&rig) {
            let note = (status & 0x0f, key);
            let alternates = if status >= 0x90 { down.insert(note) } else { down.remove(&note) };
            prop_assert!(alternates);
        }
        prop_assert!(down.is_empty());
    }
}
