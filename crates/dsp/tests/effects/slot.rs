//! What a slot adds to any unit.

use tactus_dsp::effect::*;
use tactus_tests::Audio;

use crate::rig::*;

const RATE: f64 = 48_000.0;

fn map(input: &Audio, frame: impl Fn(f32, f32) -> (f32, f32)) -> Audio {
    let (left, right) = input.left.iter().zip(&input.right).map(|(&l, &r)| frame(l, r)).unzip();
    Audio { left, right, rate: input.rate }
}

#[test]
fn once_off_it_passes_every_bit_and_has_forgotten_its_tail() {
    let (mut slot, input) = (Slot::<Reverb>::new(RATE as f32), noise(RATE, 0.3, 1.0));
    let switched = |on| (SlotSettings { on, invert: [true; 2], ..mixed(0.5) }, Default::default());
    let output = drive(&mut slot, &input, |t| switched(t < 0.2));
    assert_eq!(output.slice(0.225..0.3), input.slice(0.225..0.3));
    assert!(slot.is_bypassed() && !slot.is_awake());
    assert_eq!(drive(&mut slot, &silence(RATE, 0.2), |_| switched(true)).peak(), 0.0);
}

#[test]
fn gains_and_polarity_reach_only_the_chosen_channels() {
    let input = noise(RATE, 0.05, 1.0);
    let play = |channels, invert| {
        let slot =
            SlotSettings { channels, invert, input_gain: 0.5, output_gain: 4.0, ..mixed(0.3) };
        automate::<Equaliser>(&input, |_| (slot, Default::default()))
    };
    let check = |channels, invert, frame: fn(f32, f32) -> (f32, f32)| {
        assert!(play(channels, invert).difference_db(&map(&input, frame)) < -120.0, "{channels:?}");
    };
    check(Channels::Stereo, [true, false], |l, r| (-2.0 * l, 2.0 * r));
    check(Channels::Left, [false, true], |l, r| (2.0 * l, -r));
    check(Channels::Right, [false; 2], |l, r| (l, 2.0 * r));
    check(Channels::Mid, [false; 2], |l, r| (l + 0.5 * (l + r), r + 0.5 * (l + r)));
    check(Channels::Side, [false; 2], |l, r| (l + 0.5 * (l - r), r - 0.5 * (l - r)));
    assert_eq!(play(Channels::Left, [false; 2]).right, input.right);
}

#[test]
fn the_mix_is_a_straight_line_from_dry_to_wet() {
    let settings = DelaySettings { time_seconds: [0.01; 2], ..Default::default() };
    for mix in [0.0, 0.25, 1.0] {
        let output = automate::<Delay>(&impulse(RATE, 0.02, 1.0), |_| (mixed(mix), settings));
        assert_eq!([output.left[0], output.left[480]], [1.0 - mix, mix]);
    }
}

#[test]
fn it_sleeps_only_when_the_last_echo_is_over() {
    let settings = DelaySettings { time_seconds: [0.1, 2.0], feedback: 0.0, ..Default::default() };
    let mut slot = Slot::<Delay>::new(RATE as f32);
    let output = drive(&mut slot, &impulse(RATE, 2.1, 1.0), |_| (mixed(1.0), settings));
    assert!(output.right[96_000] == 1.0 && slot.is_awake());
    drive(&mut slot, &silence(RATE, 2.0), |_| (mixed(1.0), settings));
    assert!(!slot.is_awake());
}

#[test]
fn an_endless_tail_stays_awake_however_quiet() {
    fn stays_awake<E: Effect>(settings: E::Settings) -> bool {
        let mut slot = Slot::<E>::new(RATE as f32);
        drive(&mut slot, &impulse(RATE, 2.0, 1e-7), |_| (mixed(1.0), settings));
        slot.is_awake() && slot.tail_seconds().is_infinite()
    }
    assert!(stays_awake::<Delay>(DelaySettings { feedback: 1.0, ..Default::default() }));
    assert!(stays_awake::<Reverb>(ReverbSettings { freeze: true, ..Default::default() }));
}

#[test]
fn skipping_silence_while_asleep_keeps_the_echo_on_time() {
    let settings = DelaySettings { time_seconds: [0.01; 2], ..Default::default() };
    let mut slot = Slot::<Delay>::new(RATE as f32);
    slot.control(&mixed(1.0), &settings);
    slot.skip(31);
    slot.process(&mut [1.0], &mut [1.0]);
    assert_eq!(drive(&mut slot, &silence(RATE, 0.02), |_| (mixed(1.0), settings)).left[479], 1.0);
}
