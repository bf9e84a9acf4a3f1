//! The first step at a loop point, under hosts of every habit.

use tactus_dsp::random;
use tactus_engine::Buffers;

use super::*;

const LOOPS: usize = 1000;
const BPM: f64 = 133.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Host {
    /// Ends a block where the loop ends.
    Splits,
    /// Lets the loop end inside a block, and tells where.
    Tells,
    /// Lets the loop end inside a block, and says nothing.
    Overruns,
}

/// Loops beat 20, where lanes of four and of five steps both begin, and checks every first step.
fn check(host: Host, steps: usize, block: usize, jitter_seconds: f64) {
    // Single frames take long, so they get fewer to the second.
    let rate = if block == 1 { 4000.0 } else { 48_000.0 };
    let settings = format!("lane1.steps={steps} lane1.pulses=1");
    let mut rig = stopped(&settings).at_rate(rate);
    let loop_frames = rate * 60.0 / BPM;
    let seam = |n: usize| (n as f64 * loop_frames).round() as usize;

    let (mut left, mut right) = (vec![0.0; block], vec![0.0; block]);
    let (mut frame, mut lap) = (0, 0);
    let end = seam(LOOPS) - seam(1) / 2;
    while frame < end {
        lap += usize::from(frame >= seam(lap + 1));
        let jitter = f64::from(random::uniform(7, frame as u32)) * jitter_seconds * BPM / 60.0;
        rig.transport = Transport {
            tempo_bpm: Some(BPM),
            beats: Some(20.0 + frame as f64 / loop_frames - lap as f64 + jitter),
            cycle: (host == Host::Tells).then_some([20.0, 21.0]),
            bar: None,
        };
        let limit = if host == Host::Splits { seam(lap + 1).min(end) } else { end };
        let frames = block.min(limit - frame);
        rig.process(Buffers::stereo(&mut left[..frames], &mut right[..frames]), &[]);
        frame += frames;
    }

    let context = format!("{host:?}, {steps} steps, blocks of {block}, jitter {jitter_seconds}");
    let onsets = onsets(&rig);
    assert_eq!(onsets.len(), LOOPS, "{context}");
    let allowed = (jitter_seconds * rate).ceil() as usize + usize::from(jitter_seconds > 0.0);
    for (n, onset) in onsets.into_iter().enumerate() {
        assert!(onset.abs_diff(seam(n)) <= allowed, "{context}: loop {n} at {onset}");
    }
}

fn check_all_blocks(host: Host, steps: usize) {
    for block in [1, 64, 441, 4096] {
        check(host, steps, block, 0.0);
        check(host, steps, block, 0.0005);
    }
}

#[test]
fn a_host_that_splits_its_blocks_gets_one_first_step_per_loop() {
    check_all_blocks(Host::Splits, 4);
    check_all_blocks(Host::Splits, 5);
}

#[test]
fn a_loop_that_ends_inside_a_block_gets_one_first_step_per_loop() {
    check_all_blocks(Host::Tells, 4);
    check_all_blocks(Host::Tells, 5);
}

#[test]
fn a_host_that_does_not_tell_of_its_loop_gets_one_first_step_per_loop() {
    check_all_blocks(Host::Overruns, 4);
}

#[test]
fn a_gate_keeps_its_length_across_the_end_of_a_loop() {
    let mut rig = playing("lane1.steps=4 lane1.pulses=1 lane1.rotation=3 lane1.gate=200%");
    rig.transport.cycle = Some([0.0, 1.0]);
    rig.play(0.5);
    rig.transport.beats = Some(0.0);
    assert_eq!(notes(&run(rig, 2)), [(3 * STEP, 0x90, 60), (5 * STEP, 0x80, 60)]);
}
