//! The Tracks page.

use egui::{Key, Modifiers};
use tactus_engine::Layout;
use tactus_params::choice::Bus;

use crate::Desk;

#[test]
fn a_take_from_the_keys_is_recorded_on_the_armed_track_and_is_one_step_of_undo() {
    let mut desk = Desk::new("Tracks", "record.count_in=0 track1.arm=on");
    desk.click("track3.arm")
        .click("Record")
        .key(Key::Z)
        .wait(0.2)
        .key(Key::X)
        .wait(0.2)
        .click("Stop");
    assert!(desk.shows("Track 3 has 2 notes") && desk.shows("Track 1 has 0 notes"));
    assert_eq!(desk.value("track1.arm"), 0.0);

    desk.click("Start").heard.left.clear();
    assert!(tactus_tests::peak(&desk.wait(1.0).heard.left) > 0.01);
    assert!(desk.click("Undo").shows("Track 3 has 0 notes"));
    assert!(desk.click("Redo").click("Clear track 3").shows("Track 3 has 0 notes"));
    assert!(desk.hold(Modifiers::COMMAND).key(Key::Z).shows("Track 3 has 2 notes"));
}

#[test]
fn the_host_hears_of_a_take_and_of_its_undoing_so_that_it_asks_to_save() {
    let mut desk = Desk::new("Tracks", "record.count_in=0");
    assert_eq!(desk.click("Record").key(Key::Z).wait(0.2).gestures("midi.part"), "");
    assert_eq!(desk.click("Stop").wait(0.1).gestures("midi.part"), "<=>");
    assert_eq!(desk.click("Undo").wait(0.1).gestures("midi.part"), "<=><=>");
}

#[test]
fn a_recording_goes_on_while_the_window_is_closed() {
    let mut desk = Desk::new("Tracks", "record.count_in=0");
    desk.click("Record take").ui.state_mut().close();
    desk.rig.midi("90 3C 64").play(0.5);
    desk.ui.state_mut().open(Box::new(desk.told.clone()));
    assert!(desk.wait(0.1).click("Record take").shows("Track 1 has 1 notes"));
}

#[test]
fn the_first_turn_of_a_reverb_send_puts_a_reverb_there() {
    let mut desk = Desk::new("Tracks", "");
    desk.drag(desk.rect("part2.send").center(), egui::vec2(0.0, -80.0));
    let values = desk.project().scene.values;
    let units: Vec<_> = Layout::new(&values).on(Bus::Send).map(|it| it.effect().name()).collect();
    assert_eq!(
        (units, desk.value("reverb2.on"), desk.value("reverb2.mix")),
        (vec!["Reverb 2"], 1.0, 1.0)
    );
}
