//! The Effects page.

use egui::{Key, Modifiers, vec2};
use tactus_engine::Layout;
use tactus_params::choice::{Bus, Source};
use tactus_tests::{Audio, assert_near, param};

use crate::Desk;

fn units_on(desk: &Desk, bus: Bus) -> Vec<&'static str> {
    Layout::new(&desk.project().scene.values).on(bus).map(|unit| unit.effect().name()).collect()
}

#[test]
fn a_unit_is_dragged_between_buses_and_into_order_and_undo_takes_it_back() {
    let mut desk = Desk::new("Effects", "");
    let (before, kit) = (desk.project(), desk.rect("Kit bus"));
    for (unit, to) in [("Reverb 1", kit.center()), ("Comp 2", kit.left_center() + vec2(4.0, 0.0))] {
        let from = desk.rect(unit).center();
        desk.drag(from, to - from);
    }
    assert_eq!(units_on(&desk, Bus::Kit), ["Comp 2", "Reverb 1"]);
    desk.hold(Modifiers::COMMAND).key(Key::Z).key(Key::Z);
    assert!(desk.project() == before);
}

#[test]
fn a_band_follows_its_handle() {
    let mut desk = Desk::new("Effects", "eq1.on=on");
    let (from, target) = (desk.rect("Band 1 handle").center(), desk.rect("Band 2 handle").center());
    desk.drag(from, target - from - vec2(0.0, 40.0));
    assert_near!(desk.value("eq1.band1.freq"), 700.0, 20.0);
    assert_near!(desk.rect("Band 1 handle").center().y, from.y - 40.0, 1.0);
    assert!(desk.value("eq1.band1.gain") > 3.0 && desk.gestures("eq1.band1.gain") == "<=>");
}

#[test]
fn a_source_dropped_on_a_rack_knob_routes_it() {
    let mut desk = Desk::new("Effects", "");
    let from = desk.click("Reverb 2").rect("Input source").center();
    desk.drag(from, desk.rect("reverb2.size").center() - from);
    let routes = desk.project().scene.rack_routes;
    assert_eq!((routes[0].source, routes[0].destination), (Source::Input, param("reverb2.size")));
    assert!(desk.hold(Modifiers::COMMAND).key(Key::Z).project().scene.rack_routes.is_empty());
}

#[test]
fn the_tuner_and_the_meters_read_the_input() {
    let mut desk = Desk::new("Effects", "input.monitor=on input.gain=-6dB");
    let tone = Audio::sine(tactus_tests::hertz(45.1), -14.0, 3.0);
    for frame in 0..150 {
        desk.rig.treat(&tone.slice(f64::from(frame) / 50.0..f64::from(frame + 1) / 50.0));
        desk.ui.step();
    }
    for reading in ["Tuner A2 +10 ct", "Peak -20.0 dB", "RMS -23.0 dB"] {
        assert!(desk.shows(reading), "{reading}");
    }
}
