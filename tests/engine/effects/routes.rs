//! Modulation of effects.

use tactus_engine::RackRoute;
use tactus_params::choice::Source;
use tactus_params::{PartIndex, SoundParam};
use tactus_tests::{Audio, Rig, assert_near, db, param};

use super::{gain_db, rack};

/// The band's knob spans 36 dB, so a source at full moves it by 9 dB.
fn routed(source: Source, settings: &str) -> Rig {
    let rig = rack(&format!("eq1.on=on part1.mute=on {settings}"));
    let (part, destination) = (PartIndex::ALL[0], param("eq1.band2.gain"));
    let route = RackRoute { part, source, destination, amount: 0.25 };
    rig.engine.remote().edit(|project| project.scene.rack_routes.push(route));
    rig
}

#[test]
fn a_macro_moves_the_rack_with_no_note_playing() {
    let mut rig = routed(Source::Macro2, "");
    assert_near!(gain_db(&mut rig, 700.0), 0.0, 0.01);
    assert_near!(gain_db(rig.set("macro2=50%"), 700.0), 4.5, 0.01);
}

#[test]
fn the_firmest_finger_is_the_pressure() {
    let mut rig = routed(Source::Pressure, "");
    assert_near!(gain_db(rig.midi("91 3C 64, D1 7F, 92 40 64, D2 00"), 700.0), 9.0, 0.01);
    assert_near!(gain_db(rig.midi("81 3C 40"), 700.0), 0.0, 0.01);
}

#[test]
fn the_input_level_is_its_place_in_sixty_decibels() {
    assert_near!(gain_db(&mut routed(Source::Input, ""), 700.0), 9.0 * 20.0 / 60.0, 0.1);
}

#[test]
fn an_lfo_swings_a_knob_both_ways() {
    let output = routed(Source::Lfo1, "lfo1.rate=1Hz").treat(&Audio::sine(700.0, -20.0, 1.0));
    assert_near!(db(output.slice(0.25..0.27).peak()), -11.0, 0.2);
    assert_near!(db(output.slice(0.75..0.77).peak()), -29.0, 0.2);
}

#[test]
fn every_continuous_parameter_of_a_parts_effects_is_a_destination() {
    for param in SoundParam::all().filter(|it| it.is_effect() && it.spec().is_modulatable()) {
        let (id, spec) = (param.id(), param.spec());
        let (unit, _) = id.split_once('.').unwrap();
        let settings = format!(
            "part1.{unit}.on=on part1.{unit}.mix=50% part1.drive.type=amp part1.delay.link=off \
             part1.delay.time=20ms part1.delay.right_time=30ms macro1=100%"
        );
        let from = tactus_tests::project(&settings).scene.values[param.of(PartIndex::ALL[0])];
        let amount = if spec.travel(from) > 0.7 { -0.2 } else { 0.2 };
        let turned = spec.exact_text(spec.value_at(spec.travel(from) + amount)).replace(' ', "");
        let play = |mut rig: Rig| rig.midi("90 30 64").play(0.3);
        let by_hand = play(Rig::new(&format!("{settings} part1.{id}={turned}")));
        assert!(
            by_hand.difference_db(&play(Rig::new(&settings).route("macro1", id, amount))) < -65.0,
            "{id}"
        );
        assert!(by_hand.difference_db(&play(Rig::new(&settings))) > -60.0, "{id} does nothing");
    }
}
