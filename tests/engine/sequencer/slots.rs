//! Pattern slots, in the engine and in saved state.

use tactus_engine::{Bar, Project};
use tactus_files::preset::{self, Preset};
use tactus_params::SlotIndex;
use tactus_tests::{param, project};

use super::*;

/// Slot 1 plays C4 on every beat, and slot 2 plays C5 on the first of five steps.
fn two_slots() -> Rig {
    let rig = playing("lane1.pulses=4");
    let second = project("lane1.on=on lane1.steps=5 lane1.pulses=1 lane1.note=C5").scene;
    let lanes = second.slot(second.playing_slot());
    rig.engine.remote().edit(|project| project.scene.set_slot(SlotIndex::ALL[1], &lanes));
    rig
}

fn steps_and_keys(rig: &Rig) -> Vec<(usize, u8)> {
    assert!(onsets(rig).iter().all(|frame| frame % STEP == 0));
    note_ons(rig).map(|(frame, bytes)| (frame / STEP, bytes[1])).collect()
}

fn saved_and_opened(project: &Project) -> Project {
    let text = preset::encode(&Preset::Project(project.clone().into()));
    let loaded = preset::parse(text.as_bytes()).unwrap();
    assert_eq!(loaded.warnings, [""; 0]);
    loaded.preset.to_project()
}

#[test]
fn a_slot_takes_over_on_the_next_bar_with_its_own_first_step_even_if_chosen_on_the_downbeat() {
    for chosen_at in [1, 13, 16] {
        let mut rig = run(two_slots(), chosen_at);
        rig.set("sequencer.slot=2");
        let expected = [(0, 60), (4, 60), (8, 60), (12, 60), (16, 72), (21, 72)];
        assert_eq!(steps_and_keys(&run(rig, 24 - chosen_at)), expected, "step {chosen_at}");
    }
}

#[test]
fn in_an_odd_metre_the_bar_is_the_hosts() {
    let mut rig = two_slots();
    // A bar of 7/8, after an upbeat of one quarter note.
    rig.transport.bar = Some(Bar { start: 1.0, beats: 3.5 });
    rig = run(rig, 5);
    rig.set("sequencer.slot=2");
    assert_eq!(steps_and_keys(&run(rig, 20))[3..], [(12, 60), (16, 60), (18, 72), (23, 72)]);
}

#[test]
fn a_slot_that_waits_for_the_end_of_a_loop_takes_over_at_its_start() {
    let mut rig = two_slots();
    rig.transport.cycle = Some([0.0, 4.0]);
    rig = run(rig, 13).in_blocks(48_000);
    rig.set("sequencer.slot=2");
    assert_eq!(steps_and_keys(&run(rig, 6))[3..], [(12, 60), (16, 72)]);
}

#[test]
fn lane_parameters_address_the_playing_slot_and_each_slot_keeps_its_edits() {
    let mut rig = two_slots();
    rig.transport.beats = None;
    let note = |rig: &Rig| rig.engine.remote().get(param("lane1.note"));
    rig.set("lane1.note=50").set("sequencer.slot=2").play(0.01);
    assert_eq!(note(&rig), 72.0);
    rig.set("lane1.note=80").set("sequencer.slot=1").play(0.01);
    assert_eq!(note(&rig), 50.0);
    rig.set("sequencer.slot=2").transport.beats = Some(0.0);
    assert_eq!(keys(&run(rig, 1)), [80]);
}

#[test]
fn every_slot_is_saved_and_opened_again_before_and_after_a_switch() {
    let mut rig = run(two_slots(), 1);
    for (seconds, playing) in [(0.1, 1), (2.0, 2)] {
        rig.set("sequencer.slot=2").play(seconds);
        let project = rig.engine.remote().project();
        assert_eq!(project.scene.playing_slot().number(), playing);
        assert_eq!(saved_and_opened(&project), project);

        let mut other = playing_slot_seven();
        other.engine.remote().load(&project);
        assert_eq!(other.engine.remote().project(), project);
        other.transport.beats = Some(0.0);
        assert_eq!(keys(&run(other, 1)), [72]);
    }
}

fn playing_slot_seven() -> Rig {
    run(stopped("sequencer.slot=7"), 1)
}

#[test]
fn a_learned_controller_changes_the_slot() {
    let mut rig = two_slots();
    rig.engine.remote().edit(|project| _ = project.controllers.insert(20, param("sequencer.slot")));
    rig.midi_in(2.0, "B0 14 12");
    assert_eq!(steps_and_keys(&run(rig, 17))[3..], [(12, 60), (16, 72)]);
}
