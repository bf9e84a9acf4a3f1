//! Levels, pans, outputs, the input and the limiter.

use std::f32::consts::TAU;

use tactus_engine::{Buffers, Event, Timed};
use tactus_tests::{Audio, Rig, assert_near, db, peak};

/// The gain of each side, relative to a plain note.
fn gains(settings: &str) -> [f64; 2] {
    let audio = Rig::sine(settings).midi("90 45 64").play(0.1).slice(0.01..0.1);
    [peak(&audio.left) / 0.125, peak(&audio.right) / 0.125]
}

fn through(settings: &str, input: [&[f32]; 2]) -> Audio {
    let (mut left, mut right) = (vec![9.0; input[0].len()], vec![9.0; input[0].len()]);
    let mut rig = Rig::new("");
    rig.set(settings)
        .process(Buffers { input: Some(input), ..Buffers::stereo(&mut left, &mut right) }, &[]);
    Audio { left, right, rate: 48_000.0 }
}

fn sine(amplitude: f32, frames: u32) -> Vec<f32> {
    (0..frames).map(|n| amplitude * (TAU * (n % 96) as f32 / 96.0).sin()).collect()
}

#[test]
fn levels_and_pans_have_their_laws() {
    let root = f64::sqrt;
    for (settings, expected) in [
        ("osc1.level=-20dB", [0.1, 0.1]),
        ("gain=50% level=50% master.gain=200%", [0.5, 0.5]),
        ("osc1.pan=-100%", [root(2.0), 0.0]),
        ("voice_pan=100%", [0.0, root(2.0)]),
        ("pan=25%", [0.75, 1.0]),
        ("master.pan=-100%", [1.0, 0.0]),
        ("send=50% level=50%", [0.75, 0.75]),
        ("mute=on send=0dB", [0.0, 0.0]),
        ("output=own", [1.0, 1.0]),
        ("part2.mute=on", [1.0, 1.0]),
    ] {
        for (gain, expected) in gains(settings).into_iter().zip(expected) {
            assert_near!(gain, expected, 1e-3, "{settings}");
        }
    }
}

#[test]
fn a_part_leaves_by_its_own_output_where_there_is_one() {
    let mut rig = Rig::sine("midi.mode=multi part2.output=own master.gain=-6dB");
    let mut sides = [[9.0; 4800]; 6];
    let [a, b, c, d, e, f] = &mut sides;
    let buffers =
        Buffers { own: [Some([c, d]), Some([e, f]), None, None, None], ..Buffers::stereo(a, b) };
    rig.process(
        buffers,
        &[[0x90, 69, 127], [0x91, 81, 127]]
            .map(|bytes| Timed { frame: 0, event: Event::Midi(bytes) }),
    );

    let [main, first, second] =
        [0, 2, 4].map(|n| Audio { left: sides[n].into(), right: vec![], rate: 48_000.0 });
    assert_eq!(first.peak(), 0.0);
    assert!(main.amplitude_at(880.0) < 1e-6 && second.amplitude_at(440.0) < 1e-6);
    assert_near!(db(main.amplitude_at(440.0) / second.amplitude_at(880.0)), -6.0, 0.3);
}

#[test]
fn the_input_is_heard_only_when_monitored_and_then_bit_for_bit() {
    let (left, right) = (sine(0.9, 1000), sine(-0.3, 1000));
    assert_eq!(through("", [&left, &right]).peak(), 0.0);
    let heard = through("input.monitor=on", [&left, &right]);
    assert_eq!((&heard.left, &heard.right), (&left, &right));
    let heard = through("input.monitor=on input.channel=right input.gain=50%", [&left, &right]);
    assert_eq!((heard.left, heard.right), (sine(-0.15, 1000), sine(-0.15, 1000)));
}

#[test]
fn a_broken_input_sample_is_silence() {
    let input = [0.5, f32::NAN, f32::INFINITY, f32::MIN, 0.25];
    assert_eq!(through("input.monitor=on", [&input, &input]).left, [0.5, 0.0, 0.0, 0.0, 0.25]);
}

#[test]
fn the_limiter_acts_only_past_full_scale_and_then_lets_go() {
    let input = [sine(1.0, 960), sine(4.0, 9600), sine(0.5, 144_000)].concat();
    let output = through("input.monitor=on", [&input, &input]);
    assert_eq!(output.left[..960], input[..960]);
    assert_eq!(output.peak(), 1.0);
    let loud = output.slice(0.05..0.2);
    assert!(db(loud.amplitude_at(1500.0) / loud.amplitude_at(500.0)) < -50.0);
    assert!(peak(&output.left[10_560..11_000]) < 0.15);
    assert_eq!(output.left[140_000..], input[140_000..]);
    assert_eq!(through("input.monitor=on master.limiter=off", [&input, &input]).left, input);
}

#[test]
fn a_mixer_move_begins_on_its_own_sample() {
    let play = |change| {
        let mut rig = Rig::new("");
        rig.midi("90 3C 64").play(1007.0 / 48_000.0);
        rig.set(change).play(0.001).left
    };
    assert_ne!(play("master.gain=-20dB")[0], play("")[0]);
}
