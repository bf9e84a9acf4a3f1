//! Tactus FX.

use clack_extensions::audio_ports::{AudioPortFlags, AudioPortInfoBuffer, PluginAudioPorts};
use tactus_tests::clap::Host;
use tactus_tests::{Audio, assert_near, db};

#[test]
fn it_has_a_main_input_and_a_side_chain() {
    let mut host = Host::effect();
    let plugin = host.instance.plugin_handle();
    let ports: PluginAudioPorts = plugin.get_extension().unwrap();
    let is_main = |index| {
        let mut buffer = AudioPortInfoBuffer::new();
        ports
            .get(&plugin, index, true, &mut buffer)
            .unwrap()
            .flags
            .contains(AudioPortFlags::IS_MAIN)
    };
    assert_eq!((0..ports.count(&plugin, true)).map(is_main).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn it_passes_its_input_bit_for_bit_even_above_full_scale() {
    let mut host = Host::effect();
    host.inputs[0] = Audio::noise(48_000.0, 0.1).left.iter().map(|x| 9.0 * x).collect();
    host.inputs[1] = vec![0.5];
    assert!(host.play(4800).left == host.inputs[0]);
}

#[test]
fn its_side_chain_ducks_the_main_input_and_that_is_saved() {
    let mut first = Host::effect();
    for (id, value) in [("on", "on"), ("side_chain", "external"), ("knee", "0dB"), ("ratio", "4")] {
        first.set(0, &format!("comp1.{id}"), value);
    }
    first.play(64);
    let mut host = Host::effect();
    assert!(host.load(&first.save()));
    host.inputs = vec![Audio::sine(1000.0, -30.0, 0.001).left, vec![10f32.powf(-6.0 / 20.0)]];
    // The key is 12 dB over the threshold.
    assert_near!(db(host.play(14_400).slice(0.2..0.3).peak()), -30.0 - 9.0, 0.1);
}

#[test]
fn it_plays_notes_over_its_input() {
    let mut host = Host::effect();
    assert_near!(host.midi(0, "90 45 64").play(14_400).slice(0.1..0.3).pitch(), 69.0, 0.05);
}
