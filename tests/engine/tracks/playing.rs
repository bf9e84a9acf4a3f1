//! Loops, mutes, quantising, and a host that jumps about.

use tactus_engine::{Event, Take};
use tactus_tests::assert_near;

use super::{onsets, with_take};

const TWO_NOTES: [(f64, &str); 4] =
    [(0.0, "90 3C 64"), (0.25, "80 3C 40"), (1.1, "90 40 64"), (1.35, "80 40 40")];

#[test]
fn a_take_plays_once_or_loops_on_its_samples() {
    assert_eq!(onsets(&with_take("", &TWO_NOTES).play(5.0).left), [0, 26_400]);
    let looped = with_take("track1.loop=on", &TWO_NOTES).in_blocks(441).play(4.5);
    assert_eq!(onsets(&looped.left), [0, 26_400, 96_000, 122_400, 192_000]);
}

#[test]
fn the_hosts_loop_neither_drops_nor_doubles_the_first_note() {
    let mut rig = with_take("", &TWO_NOTES);
    rig.transport.cycle = Some([0.0, 1.0]);
    let mut heard = Vec::new();
    while heard.len() < 50 * 24_000 - 5000 {
        heard.extend(rig.play(0.0893).left);
        rig.transport.beats = rig.transport.beats.map(|beats| beats % 1.0);
    }
    assert_eq!(onsets(&heard), (0..50).map(|lap| lap * 24_000).collect::<Vec<_>>());
}

#[test]
fn quantising_moves_a_note_with_its_length_and_its_curves() {
    let slide = [(1.1, "91 3C 64"), (1.5, "E1 00 50, D1 7F"), (2.0, "81 3C 40")];
    let played = with_take("pressure_level=90%", &slide).play(1.55).slice(0.55..1.55);
    let moved = with_take("pressure_level=90% track1.quantise=1/8", &slide).play(1.5);
    assert_eq!(onsets(&moved.left), [24_000]);
    assert!(played.difference_db(&moved.slice(0.5..1.5)) < -100.0);
    assert_near!(moved.slice(0.78..0.94).pitch(), 72.0, 0.01);
}

#[test]
fn a_note_just_before_the_end_of_a_loop_is_quantised_to_its_start() {
    let early = [(3.95, "90 3C 64"), (3.99, "80 3C 40")];
    let heard = with_take("track1.loop=on track1.quantise=1/4", &early).play(3.0);
    assert_eq!(onsets(&heard.left), [0, 96_000]);
}

#[test]
fn whatever_interrupts_a_track_leaves_no_note_hanging() {
    let interruptions: [fn(&mut tactus_tests::Rig); 5] = [
        |rig| _ = rig.set("track1.mute=on"),
        |rig| rig.transport.beats = None,
        |rig| rig.transport.beats = Some(2.0),
        |rig| _ = rig.send(Event::Panic),
        |rig| rig.engine.remote().edit(|project| project.scene.takes[0] = Take::default()),
    ];
    for (n, interrupt) in interruptions.into_iter().enumerate() {
        let mut rig = with_take("", &[(0.0, "90 3C 64"), (3.9, "80 3C 40")]);
        assert!(rig.play(0.2).peak() > 0.01);
        interrupt(&mut rig);
        rig.play(0.1);
        assert!(rig.engine.is_silent(), "interruption {n}");
    }
}

#[test]
fn a_knob_or_an_edit_elsewhere_does_not_disturb_a_track() {
    let mut rig = with_take("track1.loop=on", &TWO_NOTES);
    let mut heard = rig.play(0.01);
    for step in 1..250 {
        rig.engine.remote().edit(|project| project.scene.info.name = step.to_string());
        heard = heard.then(rig.set("part3.level=-3dB").play(0.01));
    }
    assert!(heard == with_take("track1.loop=on", &TWO_NOTES).play(2.5));
}
