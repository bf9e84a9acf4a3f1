//! The audio input.

use tactus_tests::{Audio, Rig, assert_near, db};

use super::rack;

#[test]
fn with_every_unit_off_it_passes_bit_for_bit() {
    let mut input = Audio::noise(48_000.0, 0.2);
    input.left[..4].copy_from_slice(&[-0.0, 0.0, 1e-40, 7.5]);
    let bits = |audio: &Audio| {
        audio.left.iter().chain(&audio.right).map(|x| x.to_bits()).collect::<Vec<_>>()
    };
    let mut rig = rack("").in_blocks(37);
    assert!(bits(&rig.treat(&input)) == bits(&input));

    rig.set("drive1.on=on reverb2.on=on").treat(&input);
    rig.set("drive1.on=off reverb2.on=off").treat(&input);
    assert!(bits(&rig.treat(&input)) == bits(&input));
}

#[test]
fn it_is_heard_only_while_it_is_monitored() {
    assert_eq!(Rig::new("reverb1.on=on").treat(&Audio::noise(48_000.0, 0.1)).peak(), 0.0);
}

#[test]
fn one_channel_goes_to_both_sides() {
    let input = Audio::noise(48_000.0, 0.05);
    let output = rack("input.channel=right").treat(&input);
    assert!(output.left == input.right && output.right == input.right);
}

#[test]
fn the_gate_passes_a_note_and_shuts_on_hum() {
    let mut rig = rack("input.gate=on input.gate_threshold=-40dB input.gate_release=50ms");
    assert_near!(
        db(rig.treat(&Audio::sine(200.0, -30.0, 0.2)).slice(0.1..0.2).peak()),
        -30.0,
        0.01
    );
    assert!(db(rig.treat(&Audio::sine(50.0, -55.0, 0.6)).slice(0.4..0.6).peak()) < -120.0);
}
