//! Which steps sound, when, and how hard.

use super::*;

fn pattern(settings: &str, steps: usize) -> String {
    picture(&run(playing(settings), steps), steps)
}

#[test]
fn rotation_is_clockwise_and_each_direction_reads_the_pattern_its_own_way() {
    for (settings, expected) in [
        ("", "x..x..x.x..x..x."),
        ("lane1.rotation=1", ".x..x..x.x..x..x"),
        ("lane1.rotation=-1", "..x..x.x..x..x.x"),
        ("lane1.direction=reverse", ".x..x..x.x..x..x"),
        ("lane1.direction=pingpong", "x..x..x..x..x..xx..x"),
    ] {
        let settings = format!("lane1.steps=8 lane1.pulses=3 {settings}");
        assert_eq!(pattern(&settings, expected.len()), expected, "{settings}");
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_rhythms_are_played_as_published() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/data/euclid.tsv");
    let table = std::fs::read_to_string(path).unwrap();
    assert!(table.lines().count() > 20);
    for row in table.lines().skip(1) {
        let [pulses, steps, expected, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        let settings = format!("lane1.steps={steps} lane1.pulses={pulses}");
        assert_eq!(pattern(&settings, expected.len()), expected);
    }
}

#[test]
fn too_many_pulses_fill_the_lane_and_any_zero_is_silence() {
    assert_eq!(pattern("lane1.steps=5 lane1.pulses=9", 8), "xxxxxxxx");
    for zero in ["pulses=0", "velocity=0 lane1.accent_pulses=16", "gate=0%", "probability=0%"] {
        assert_eq!(messages(&run(playing(&format!("lane1.{zero}")), 16)), [], "{zero}");
    }
}

#[test]
fn every_rate_and_feel_has_its_length() {
    for division in [1, 2, 4, 8, 16, 32, 64] {
        for (feel, factor) in [("straight", 1.0), ("dotted", 1.5), ("triplet", 2.0 / 3.0)] {
            let mut rig = playing(&format!("lane1.rate=1/{division} lane1.feel={feel}"));
            let seconds = 2.0 / f64::from(division) * factor;
            rig.play(3.5 * seconds);
            let expected = [0.0, 1.0, 2.0, 3.0].map(|n| (n * seconds * 48e3).round() as usize);
            assert_eq!(onsets(&rig), expected, "1/{division} {feel}");
        }
    }
}

#[test]
fn swing_delays_every_second_step_and_ratchets_divide_theirs() {
    assert_eq!(onsets(&run(playing("lane1.swing=50%"), 4)), [0, 7500, 12_000, 19_500]);
    let rig = run(playing("lane1.steps=2 lane1.pulses=1 lane1.ratchets=3"), 2);
    let frames: Vec<_> = notes(&rig).iter().map(|note| note.0).collect();
    assert_eq!(frames, [0, 1000, 2000, 3000, 4000, 5000]);
}

#[test]
fn accents_follow_a_cycle_of_their_own() {
    let accents = "lane1.accent_steps=3 lane1.accent_pulses=1 lane1.accent_rotation=1";
    let rig = run(playing(&format!("lane1.velocity=70 lane1.accent=30 {accents}")), 6);
    let velocities: Vec<_> = note_ons(&rig).map(|(_, bytes)| bytes[2]).collect();
    assert_eq!(velocities, [70, 100, 70, 70, 100, 70]);
}

#[test]
fn chance_keeps_its_odds_and_follows_the_seed() {
    for settings in ["lane1.probability=25%", "lane1.pulses=4 lane1.direction=random"] {
        let play = |seed, block| {
            let mut rig = playing(&format!("lane1.rate=1/64 {settings}")).in_blocks(block);
            rig.engine.set_seed(seed);
            onsets(&run(rig, 400))
        };
        // Of 1,600 steps, 400 are expected, with a standard deviation of 17.
        assert!(play(1, 128).len().abs_diff(400) < 60, "{settings}");
        assert_eq!(play(1, 128), play(1, 4096));
        assert_ne!(play(1, 128), play(2, 128));
    }
}
