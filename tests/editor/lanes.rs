//! The Lanes page.

use egui::{Key, Modifiers, vec2};
use tactus_params::SlotIndex;

use crate::Desk;

#[test]
fn dragging_a_ring_or_a_line_rotates_its_lane_in_one_gesture() {
    let mut desk = Desk::new("Lanes", "lane1.on=on lane8.steps=8");
    let picture = desk.rect("Lane patterns");
    let radius = picture.size().min_elem() / 2.0 - 14.0;
    // From twelve o'clock to three is a quarter of sixteen steps.
    desk.drag(picture.center() - vec2(0.0, radius), vec2(radius, radius));
    assert_eq!(
        (desk.value("lane1.rotation"), desk.gestures("lane1.rotation")),
        (4.0, "<=>".into())
    );

    desk.click("Lines").drag(picture.center_bottom() - vec2(0.0, 36.0), vec2(-50.0, 0.0));
    assert_eq!((desk.value("lane8.rotation"), desk.value("lane7.rotation")), (7.0, 0.0));
    assert!(desk.shows("Lane 8 Swing"));
}

#[test]
fn the_menu_sets_a_rhythm_by_name() {
    let mut desk = Desk::new("Lanes", "lane3.rotation=5");
    desk.click("Lane 3").click("Named rhythms").click("Cinquillo (5 in 8)");
    let values = ["lane3.steps", "lane3.pulses", "lane3.rotation"].map(|id| desk.value(id));
    assert_eq!(values, [8.0, 5.0, 0.0]);
}

#[test]
fn a_pad_sounds_louder_higher_up_and_shows_its_controls() {
    let strike = |offset: f32| {
        let mut desk = Desk::new("Lanes", "");
        let at = desk.rect("Cowbell pad").center() + vec2(0.0, offset);
        assert!(desk.press(at).release(at).wait(0.1).shows("Kit Cowbell Tune"));
        desk.heard.peak()
    };
    assert!(strike(20.0) > 0.005 && strike(-20.0) > 2.0 * strike(20.0));
}

#[test]
fn a_slot_is_copied_and_undo_finds_an_edit_after_its_slot_has_gone() {
    let mut desk = Desk::new("Lanes", "");
    desk.click("lane2.on").click("Copy to").click("Slot 3").click("lane4.on");
    desk.rig.set("sequencer.slot=3");
    assert_eq!([desk.wait(0.1).value("lane2.on"), desk.value("lane4.on")], [1.0, 0.0]);
    desk.hold(Modifiers::COMMAND).key(Key::Z);
    let scene = desk.project().scene;
    assert_eq!(scene.playing_slot().number(), 3);
    assert_eq!(scene.slot(SlotIndex::ALL[0]), scene.slot(SlotIndex::ALL[2]));
}
