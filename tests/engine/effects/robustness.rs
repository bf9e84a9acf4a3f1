//! The whole rack at any rate and block size, and on any input.

use tactus_params::{ParamId, Place};
use tactus_tests::{Audio, assert_near};

use super::{every_unit, rack};

#[test]
fn every_pairing_of_rate_and_block_size_gives_the_same_sound() {
    let mut levels = Vec::new();
    for rate in [44_100.0, 48_000.0, 88_200.0, 96_000.0, 176_400.0, 192_000.0] {
        let input = Audio::from_wave(rate, 0.2, |time| 0.2 * (time * 2000.0).sin());
        let mut rig = rack(&every_unit()).at_rate(rate);
        let first = rig.treat(&input);
        for block in [32, 64, 441, 2048] {
            rig = rig.at_rate(rate).in_blocks(block);
            assert!(rig.treat(&input) == first, "{block} frames at {rate} Hz");
        }
        levels.push(first.level_db());
    }
    levels.iter().for_each(|&level| assert_near!(level, levels[0], 1.0));
}

#[test]
fn a_sample_that_is_not_finite_counts_as_silence() {
    let mut clean = Audio::noise(48_000.0, 0.3);
    clean.left[1000] = 0.0;
    let expected = rack(&every_unit()).treat(&clean);
    for poison in [f32::NAN, f32::INFINITY, f32::MIN] {
        let mut input = clean.clone();
        input.left[1000] = poison;
        assert!(rack(&every_unit()).treat(&input).difference_db(&expected) < -120.0, "{poison}");
    }
}

#[test]
fn extreme_settings_never_run_away() {
    let input = Audio::noise(48_000.0, 0.25);
    let is_free = |id: &ParamId| {
        let is_gain =
            [".input", ".output", ".makeup", ".on", ".bus"].iter().any(|it| id.id().ends_with(it));
        id.place() == Place::Rack && !is_gain
    };
    for seed in 0..12 {
        let mut rig = rack(&every_unit());
        for round in 0..4 {
            for id in ParamId::all().filter(is_free) {
                let is_high =
                    tactus_dsp::random::word(4 * seed + round, id.index() as u32) & 1 == 1;
                rig.engine.remote().set(id, if is_high { id.spec().max } else { id.spec().min });
            }
            // Ten bands of +18 dB can fall on one frequency, so this is a bound and no more.
            assert!(rig.treat(&input).peak() < 1e5, "seed {seed}");
        }
        rig.set("reverb1.freeze=off reverb2.freeze=off");
        let [early, late] = [(); 2].map(|()| rig.play(5.0).peak());
        assert!(late <= early.max(4.0), "seed {seed}: {early} grows to {late}");
    }
}
