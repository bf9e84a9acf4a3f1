//! What the lanes sound like on the parts and the kit, and as modulation.

use tactus_tests::{assert_near, db};

use super::*;

#[test]
fn a_step_sounds_from_its_exact_sample_on_its_own_target() {
    for target in ["part1", "part4", "kit"] {
        let settings =
            format!("lane1.target={target} lane1.note=38 lane1.pulses=1 lane1.rotation=1");
        let sequenced = playing(&settings).play(0.18);
        let channel = ["part1", "", "", "part4", "", "", "", "", "", "kit"];
        let channel = channel.iter().position(|&name| name == target).unwrap();
        let mut by_hand = Rig::sine("midi.mode=multi");
        by_hand.midi_in(STEP_SECONDS, &format!("9{channel} 26 64"));
        assert!(sequenced.peak() > 0.01 && sequenced == by_hand.play(0.18), "{target}");
    }
    assert_eq!(playing("").play(0.2).peak(), 0.0);
}

#[test]
fn a_lane_pulses_a_held_note_by_its_velocity() {
    let level = |velocity: u8| {
        let settings = format!("osc1.level=0% lane1.rate=1/4 lane1.velocity={velocity}");
        let mut rig = playing(&settings).route("lane1", "osc1.level", 1.0);
        let audio = rig.midi("91 45 64").play(1.0);
        assert!(audio.slice(0.3..0.499).peak() < 1e-6 && audio.slice(0.8..1.0).peak() < 1e-6);
        audio.slice(0.52..0.74).peak()
    };
    let spec = tactus_tests::param("osc1.level").spec();
    let expected = f64::from(spec.value_at(64.0 / 127.0) / spec.max);
    assert_near!(db(level(64) / level(127)), db(expected), 0.1);
}

#[test]
fn blocks_of_any_size_give_the_same_notes_and_audio() {
    let lanes = "lane1.target=kit lane1.note=42 lane1.swing=30% lane1.probability=80% \
        lane2.on=on lane2.pulses=9 lane2.notes=keys lane2.order=random lane2.ratchets=2 lane2.mpe=on \
        lane3.on=on lane3.target=kit lane3.note=49 lane3.feel=triplet lane3.direction=random";
    for is_hosted in [true, false] {
        let play = |block| {
            let rig = if is_hosted { playing(lanes) } else { stopped(lanes) };
            // Here every second step falls exactly between two frames.
            let mut rig = rig.at_rate(44_100.0).in_blocks(block).route("lane1", "osc1.fine", 0.5);
            rig.midi_in(0.013, "91 3C 64, 92 43 50")
                .midi_in(0.4, "E1 00 42")
                .midi_in(1.7, "B0 7B 00");
            (rig.play(2.0), messages(&rig))
        };
        let reference = play(128);
        assert!(reference.1.len() > 40);
        assert!([1, 37, 4096].into_iter().all(|block| play(block) == reference));
    }
}
