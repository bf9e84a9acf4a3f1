//! The lanes stay on the grid, whatever the transport does.

use tactus_engine::Buffers;

use super::*;

#[test]
fn starting_off_the_grid_or_in_a_pre_roll_waits_for_the_next_step() {
    for (start, expected) in [(0.6, [3600, 21_600]), (-1.1, [8400, 26_400]), (4002.0, [0, 18_000])]
    {
        let mut rig = playing("lane1.steps=3 lane1.pulses=1");
        rig.transport.beats = Some(start);
        assert_eq!(onsets(&run(rig, 5)), expected, "from beat {start}");
    }
}

#[test]
fn a_seek_takes_up_the_pattern_where_the_song_is() {
    let mut rig = run(playing("lane1.steps=8 lane1.pulses=3"), 2);
    for (beats, steps) in [(100.5, 5), (1.25, 4)] {
        rig.transport.beats = Some(beats);
        rig = run(rig, steps);
    }
    assert_eq!(picture(&rig, 11), ["x.", ".x..x", ".x.x"].concat());
}

#[test]
fn steps_land_on_their_nearest_frame_for_an_hour() {
    for is_hosted in [true, false] {
        let mut rig =
            stopped("lane1.feel=triplet clock.tempo=133").at_rate(44_100.0).in_blocks(4096);
        rig.transport = Transport::default();
        if is_hosted {
            (rig.transport.tempo_bpm, rig.transport.beats) = (Some(133.0), Some(0.0));
        }
        rig.engine.remote().set_running(!is_hosted);
        (0..360).for_each(|_| _ = rig.play(10.0));
        let onsets = onsets(&rig);
        assert_eq!(onsets.len(), 133 * 60 * 6);
        for (n, frame) in onsets.into_iter().enumerate() {
            assert!((frame as f64 - n as f64 * 441_000.0 / 133.0).abs() <= 0.5, "step {n}");
        }
    }
}

#[test]
fn a_tempo_ramp_neither_drops_nor_repeats_a_step() {
    for (from, to, block) in [(60.0, 240.0, 64), (60.0, 240.0, 4096), (240.0, 60.0, 4096)] {
        let slope = (to - from) / 4.0;
        let beats_at = |frame: usize| {
            let seconds = frame as f64 / 48e3;
            (from + slope * seconds / 2.0) * seconds / 60.0
        };
        let mut rig = playing("lane1.rate=1/64");
        let (mut left, mut right) = (vec![0.0; block], vec![0.0; block]);
        for frame in (0..4 * 48_000).step_by(block) {
            rig.transport.tempo_bpm = Some(from + slope * frame as f64 / 48e3);
            rig.transport.beats = Some(beats_at(frame));
            rig.process(Buffers::stereo(&mut left, &mut right), &[]);
        }
        // A block is played at the tempo of its start, which is this far out by its end.
        let allowed = slope.abs() / 120.0 * (block as f64 / 48e3).powi(2) + 1e-4;
        assert!(onsets(&rig).len() >= 160);
        for (n, frame) in onsets(&rig).into_iter().enumerate() {
            assert!((beats_at(frame) - n as f64 / 16.0).abs() <= allowed, "step {n}");
        }
    }
}

#[test]
fn an_edit_leaves_the_lane_where_it_would_have_been_all_along() {
    for edit in ["lane1.steps=7", "lane1.rate=1/8", "lane1.feel=triplet", "lane1.direction=reverse"]
    {
        let mut edited = playing("lane1.pulses=5");
        edited.play(1.3);
        edited.sent.clear();
        edited.set(edit).play(2.7);
        let mut expected = onsets(&run(playing(&format!("lane1.pulses=5 {edit}")), 32));
        expected.retain(|&frame| frame >= 62_400);
        assert_eq!(onsets(&edited), expected, "{edit}");
    }
}

#[test]
fn moving_the_swing_neither_repeats_a_step_nor_drops_one() {
    let mut rig = playing("");
    for n in 0..200 {
        rig.set(&format!("lane1.swing={}%", n * 37 % 101)).play(0.01);
    }
    let steps: Vec<_> = onsets(&rig).iter().map(|frame| frame / STEP).collect();
    assert_eq!(steps, Vec::from_iter(0..16));
}

#[test]
fn a_lane_that_is_switched_on_joins_the_others_on_the_grid() {
    let mut rig = playing("lane1.on=off lane1.steps=8 lane1.pulses=3");
    rig.play(0.2);
    rig.set("lane1.on=on").play(0.8);
    assert_eq!(picture(&rig, 8), "...x..x.");
}

#[test]
fn the_internal_transport_runs_the_lanes_and_follows_the_tempo() {
    let mut rig = run(stopped(""), 1);
    rig.transport.tempo_bpm = None;
    rig.engine.remote().set_running(true);
    rig.play(1.5 * STEP_SECONDS);
    rig.set("clock.tempo=60").play(0.5);
    rig.engine.remote().set_running(false);
    assert_eq!(onsets(&run(rig, 8)), [6000, 12_000, 21_000, 33_000]);
}

#[test]
fn with_the_host_stopped_a_held_key_runs_the_lanes_from_its_own_sample() {
    let hold = |settings| {
        let mut rig = stopped(settings);
        rig.midi_in(0.0101, "91 30 64").midi_in(0.54, "81 30 40").play(0.0101 + 0.1875);
        rig.transport.tempo_bpm = Some(60.0);
        run(rig, 8)
    };
    assert_eq!(onsets(&hold("")), [485, 6485, 15_485]);
    assert_eq!(notes(&hold("lane1.gate=400%")).last(), Some(&(25_920, 0x80, 60)));
    assert_eq!(onsets(&hold("sequencer.key_start=off")), [0; 0]);
}

#[test]
fn re_sync_restarts_every_lane_on_the_next_beat() {
    let lanes = "lane1.steps=5 lane1.pulses=1 lane2.on=on lane2.steps=7 lane2.pulses=1";
    let mut rig = run(playing(lanes), 6);
    rig.set("sequencer.resync=on");
    let steps: Vec<_> = onsets(&run(rig, 10)).iter().map(|frame| frame / STEP).collect();
    assert_eq!(steps, [0, 0, 5, 7, 8, 8, 13, 15]);
}

#[test]
fn loading_a_scene_is_no_re_sync() {
    let mut rig = run(playing("lane1.steps=5 lane1.pulses=1 sequencer.resync=on"), 2);
    let scene = tactus_tests::project("lane1.on=on lane1.steps=7 lane1.pulses=1").scene;
    rig.engine.remote().edit(|project| project.set_scene(scene));
    rig = run(rig, 6);
    assert_eq!(picture(&rig, 8), "x......x");
}
