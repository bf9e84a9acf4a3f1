//! Where units sit, and moving them.

use tactus_engine::{Event, Project};
use tactus_params::PartIndex;
use tactus_tests::{Audio, Rig, assert_near, db, hertz, project};

use super::{gain_db, impulse, rack};

#[test]
fn a_unit_treats_its_own_bus_alone() {
    let levels = |bus: &str| {
        let mut rig = Rig::sine(&format!(
            "midi.mode=multi input.monitor=on eq1.on=on eq1.output=-20dB eq1.bus={bus}"
        ));
        let output = rig.midi("90 3C 64, 91 48 64").treat(&Audio::sine(3000.0, -20.0, 0.3));
        let kit = rig.midi("B0 78 00, B1 78 00").midi_in(0.1, "99 24 64").play(0.3).slice(0.1..0.3);
        let [one, two, input] =
            [hertz(60.0), hertz(72.0), 3000.0].map(|it| output.slice(0.1..0.3).amplitude_at(it));
        [one, two, kit.peak(), input].map(db)
    };
    let plain = levels("part4");
    for (bus, lowered) in [
        ("part1", [1, 0, 0, 0]),
        ("part2", [0, 1, 0, 0]),
        ("kit", [0, 0, 1, 0]),
        ("input", [0, 0, 0, 1]),
        ("send", [0, 0, 0, 0]),
        ("master", [1, 1, 1, 1]),
    ] {
        for ((level, plain), lowered) in levels(bus).into_iter().zip(plain).zip(lowered) {
            assert_near!(level - plain, -20 * lowered, 0.01, "on {bus}");
        }
    }
}

#[test]
fn the_send_bus_is_heard_beside_the_dry_signal() {
    let settings = "delay1.on=on delay1.bus=send delay1.mix=100% delay1.time=10ms input.send=-6dB";
    let output = rack(&format!("{settings} master.return=-6dB")).treat(&impulse(0.015));
    assert_eq!(output.left[0], 0.5);
    assert_near!(db(f64::from(output.left[480] / 0.5)), -12.0, 0.01);
}

#[test]
fn the_kit_has_a_strip_like_a_part() {
    let kick =
        |settings| Rig::new(&format!("midi.mode=multi {settings}")).midi("99 24 64").play(0.1);
    assert_near!(db(kick("kit.level=-9dB").peak() / kick("").peak()), -9.0, 0.01);
    assert_near!(db(kick("kit.level=-9dB kit.send=0dB").peak() / kick("").peak()), -2.98, 0.01);
    assert_eq!(kick("kit.mute=on").peak(), 0.0);
}

#[test]
fn position_decides_the_order() {
    let peak = |order: &str| {
        let units = "eq1.on=on eq1.output=-40dB drive1.on=on drive1.type=hard drive1.amount=30dB";
        db(rack(&format!("{units} {order}"))
            .treat(&Audio::sine(200.0, -6.0, 0.2))
            .slice(0.1..0.2)
            .peak())
    };
    assert_near!(peak("eq1.position=1 drive1.position=2"), -6.0 - 40.0 + 30.0, 0.2);
    assert_near!(peak("eq1.position=2 drive1.position=1"), -40.0, 1.0);
}

#[test]
fn switching_and_moving_units_does_not_click() {
    let mut rig = rack("eq1.band1.gain=12dB comp1.on=on mod1.on=on");
    let tone = Audio::sine(100.0, -12.0, 0.2);
    let mut output = rig.treat(&tone);
    for change in
        ["eq1.on=on", "eq1.position=12", "eq1.bus=part1", "comp1.bus=input", "mod1.on=off"]
    {
        output = output.then(rig.set(change).treat(&tone));
    }
    let click_db = output.slice(0.1..1.2).click_db();
    assert!(click_db < -66.0, "{click_db}");
}

#[test]
fn a_tail_rings_on_while_another_unit_moves_past_it() {
    let tail = |change: &str| {
        let mut rig = rack("reverb1.on=on reverb1.position=2 eq1.on=on eq1.position=1");
        rig.treat(&impulse(0.2));
        rig.set(change).play(0.3).slice(0.1..0.3)
    };
    assert!(tail("eq1.position=3").difference_db(&tail("")) < -100.0);
}

#[test]
fn a_compressor_listens_to_another_bus() {
    let compressor = "comp1.on=on comp1.bus=input comp1.threshold=-50dB comp1.side_chain=part2";
    let mut rig = rack(&format!("{compressor} midi.mode=multi part2.mute=on"));
    assert_near!(gain_db(&mut rig, 1000.0), 0.0, 0.01);
    assert_near!(gain_db(rig.midi("90 3C 64, 92 3C 64, B0 78 00, B2 78 00"), 1000.0), 0.0, 0.01);
    // The saw peaks near -18 dBFS, and the ratio is 4.
    assert_near!(gain_db(rig.midi("91 3C 7F"), 1000.0), -0.75 * 32.0, 2.0);
}

#[test]
fn a_compressor_listens_to_the_side_chain_input() {
    let mut rig = rack("comp2.on=on comp2.side_chain=external comp2.knee=0dB comp2.ratio=2");
    let output = rig.treat_keyed(&Audio::sine(1000.0, -40.0, 0.5), &Audio::sine(3000.0, -8.0, 0.5));
    assert_near!(db(output.slice(0.3..0.5).peak()), -45.0, 0.1);
}

#[test]
fn a_sound_takes_its_effects_to_any_part() {
    let source = project("part1.drive.on=on part1.delay.on=on part1.delay.time=30ms");
    let mut moved = Project { scene: project("midi.mode=multi").scene, ..Project::default() };
    moved.scene.set_sound(PartIndex::ALL[2], &source.scene.sound(PartIndex::ALL[0]));
    let play = |project, note| Rig::with(project).midi(note).play(0.2);
    let (there, here) = (play(&moved, "92 3C 64"), play(&source, "90 3C 64"));
    assert!(there.difference_db(&here) < -100.0);
    assert!(here.difference_db(&play(&Project::default(), "90 3C 64")) > -10.0);
}

#[test]
fn a_panic_ends_even_a_frozen_tail() {
    let mut rig = Rig::new("reverb1.on=on part1.delay.on=on part1.delay.feedback=100%");
    rig.midi("90 3C 64").play(0.5);
    assert!(rig.set("reverb1.freeze=on").midi("80 3C 40").play(1.0).slice(0.5..1.0).peak() > 0.01);
    rig.send(Event::Panic).play(0.1);
    assert_eq!(rig.play(0.5).peak(), 0.0);
}
