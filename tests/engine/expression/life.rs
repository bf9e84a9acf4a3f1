//! The life of a note.

use tactus_engine::{Address, Event, Tuning, VoiceState};
use tactus_params::Channel;
use tactus_tests::{Rig, assert_near, hertz};

use super::{assert_pitch, lower, pitch};

const LONG_TAIL: &str = "osc1.amp.release=20s";

/// Pressure and timbre in MIDI's units, for the first voice.
fn pressure_and_timbre(settings: &str, messages: &str) -> [f32; 2] {
    let expression = Rig::sine(settings).each(messages).expressions()[0];
    [expression.pressure, expression.timbre].map(|value| (value * 127.0 * 256.0).round() / 256.0)
}

#[test]
fn the_first_sample_already_has_the_channels_pitch_timbre_and_pressure() {
    let filter = "osc1.filter=lp12 osc1.amp.attack=0s";
    let mut expressive = Rig::new(&format!("{filter} pressure_level=100% timbre_cutoff=100%"));
    let played = expressive.midi("E2 00 50, B2 4A 20, D2 30, 92 3C 64").play(0.01);

    let (bend, gain) = (48.0 * 2048.0 / 8191.0, 10.0 + 90.0 * 48.0 / 127.0);
    let cutoff = 2000.0 * f64::exp2(4.0 * -32.0 / 63.0);
    let mut fixed =
        Rig::new(&format!("{filter} transpose={bend} gain={gain}% osc1.cutoff={cutoff}"));
    assert!(played.difference_db(&fixed.midi("92 3C 64").play(0.01)) < -70.0);
}

#[test]
fn channel_state_lasts_until_it_is_changed() {
    assert_pitch!(pitch("", &["E2 00 50, 92 30 64, 82 30 40, 92 3C 64"]), 72.0);
}

#[test]
fn a_members_expression_after_note_off_leaves_the_tail_alone_with_or_without_a_pedal() {
    for pedal in ["B0 40 00", "B0 40 7F", "B0 42 7F"] {
        let messages = format!(
            "91 3C 64, E1 00 50, D1 20, B1 4A 30, {pedal}, 81 3C 40, E1 00 20, D1 7F, B1 4A 7F"
        );
        assert_pitch!(pitch(LONG_TAIL, &[&messages]), 72.0);
        assert_eq!(pressure_and_timbre(LONG_TAIL, &messages), [32.0, 48.0]);
    }
}

#[test]
fn the_managers_bend_after_note_off_bends_the_tail() {
    assert_pitch!(pitch(LONG_TAIL, &["91 3C 64, E1 00 50, 81 3C 40, E1 00 20, E0 7F 7F"]), 74.0);
}

#[test]
fn on_one_sample_in_any_order_the_old_note_keeps_its_values_and_the_new_one_gets_the_new() {
    for new_key in ["40", "3C"] {
        let steps = ["81 3C 40", "E1 00 30, D1 7F, B1 4A 10", &format!("91 {new_key} 64")];
        for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
            let mut rig = Rig::sine(LONG_TAIL);
            let before = rig.each("91 3C 64, E1 00 50, D1 20").expressions()[0];
            let [old, new] = rig.midi(&order.map(|step| steps[step]).join(",")).voices(1)[..]
            else {
                panic!("expected two voices");
            };
            assert_eq!(
                (old.state, old.note.expression),
                (VoiceState::Released, before),
                "{order:?}"
            );
            assert_eq!(new.state, VoiceState::Held, "{order:?}");
            assert_pitch!(new.note.expression.bend, -12.0);
            assert_eq!(
                (new.note.expression.pressure, new.note.expression.timbre),
                (1.0, 16.0 / 127.0)
            );
        }
    }
}

#[test]
fn a_note_of_no_length_does_not_hang() {
    assert_eq!(Rig::sine("").midi("91 3C 64, 81 3C 40").held(1), [0u8; 0]);
}

#[test]
fn the_same_key_on_two_channels_is_two_notes() {
    let mut rig = Rig::sine("");
    let audio = rig.each("91 39 64, 92 39 64, E2 00 50").play(0.3);
    assert!(audio.amplitude_at(220.0) > 0.12 && audio.amplitude_at(440.0) > 0.12);
    assert_pitch!(rig.each("81 39 40").pitch(), 69.0);
}

#[test]
fn two_keys_on_one_member_both_sound_and_follow_it() {
    let audio = Rig::sine("").each("91 39 64, 91 40 64, E1 00 50").play(0.3);
    assert!(audio.amplitude_at(hertz(69.0)) > 0.12 && audio.amplitude_at(hertz(76.0)) > 0.12);
}

#[test]
fn the_same_key_twice_is_retriggered_and_one_note_off_releases_it() {
    let mut rig = Rig::sine("osc1.amp.decay=100ms osc1.amp.sustain=10%");
    rig.each("91 45 64").play(0.2);
    assert!(rig.midi("91 45 64").play(0.02).peak() > 0.09);
    assert_eq!(rig.held(1), [69]);
    rig.each("81 45 40").play(0.03);
    assert!(rig.engine.is_silent());
    assert_eq!(rig.midi("91 45 64, 91 45 64, 81 45 40").held(1), [0u8; 0]);
}

#[test]
fn velocity_zero_is_a_note_off_in_midi_and_a_note_on_from_the_host() {
    assert_eq!(Rig::sine("").each("91 3C 64, 91 3C 00").held(1), [0u8; 0]);
    let address = Address::key(Channel::ALL[1], 60);
    assert!(Rig::new("").send(Event::NoteOn(address, 0.0)).play(0.05).peak() > 0.05);
}

#[test]
fn pressure_is_the_larger_of_member_and_manager_and_timbre_is_their_sum_less_64() {
    assert_eq!(pressure_and_timbre("", "91 3C 64, D1 20, D0 50, B1 4A 50, B0 4A 30"), [80.0, 64.0]);
    assert_eq!(
        pressure_and_timbre("", "91 3C 64, D1 60, D0 50, B1 4A 70, B0 4A 70"),
        [96.0, 127.0]
    );
    assert_eq!(pressure_and_timbre("", "91 3C 64, B1 4A 10, B0 4A 10"), [0.0, 0.0]);
    assert_eq!(pressure_and_timbre("", "90 3C 64, B0 4A 50"), [0.0, 80.0]);
}

#[test]
fn poly_pressure_acts_on_the_manager_and_outside_mpe() {
    assert_eq!(pressure_and_timbre("", "90 3C 64, A0 3C 55, A0 3D 7F")[0], 85.0);
    assert_eq!(pressure_and_timbre("midi.mode=legacy", "93 3C 64, A3 3C 55")[0], 85.0);
    assert_eq!(pressure_and_timbre("", &format!("{}, 99 3C 64, A9 3C 55", lower(3)))[0], 85.0);
    assert_eq!(pressure_and_timbre("", "91 3C 64, A1 3C 55")[0], 0.0);
}

#[test]
fn cc87_adds_seven_bits_to_the_next_message_on_its_channel_alone() {
    assert_eq!(pressure_and_timbre("", "91 3C 64, B1 57 40, D1 20, B1 4A 30"), [32.5, 48.0]);
    assert_eq!(
        pressure_and_timbre("", "91 3C 64, B1 57 20, B1 4A 30, B2 57 40, D1 20"),
        [32.0, 48.25]
    );
    let bend = |messages| Rig::sine("").each(messages).expressions()[0].bend * 8191.0 / 48.0;
    assert_near!(bend("91 3C 64, B1 57 40, E1 01 40"), 1.5, 1e-4);
    assert_near!(bend("91 3C 64, B1 57 40, E1 01 40, E1 02 40"), 2.0, 1e-4);
}

#[test]
fn cc102_and_cc106_are_the_low_bits_of_pressure_and_timbre_in_either_order() {
    assert_eq!(
        pressure_and_timbre("", "91 3C 64, B1 66 40, B1 46 20, B1 6A 20, B1 4A 30"),
        [32.5, 48.25]
    );
    assert_eq!(
        pressure_and_timbre("", "91 3C 64, B1 46 20, B1 66 40, B1 4A 30, B1 6A 20"),
        [32.5, 48.25]
    );
}

#[test]
fn before_any_message_timbre_is_64_and_pressure_is_0_in_every_setting() {
    for mode in ["absolute", "relative", "from_zero"] {
        assert_eq!(pressure_and_timbre(&format!("midi.timbre={mode}"), "91 3C 64"), [0.0, 64.0]);
    }
}

#[test]
fn timbre_rests_where_the_setting_says() {
    for (mode, messages, expected) in [
        ("absolute", "B1 4A 10, 91 3C 64, B1 4A 20", 32.0),
        ("relative", "B1 4A 10, 91 3C 64", 64.0),
        ("relative", "B1 4A 10, 91 3C 64, B1 4A 20", 80.0),
        ("from_zero", "B1 4A 00, 91 3C 64", 64.0),
        ("from_zero", "B1 4A 00, 91 3C 64, B1 4A 7F", 127.0),
    ] {
        assert_eq!(
            pressure_and_timbre(&format!("midi.timbre={mode}"), messages)[1],
            expected,
            "{mode}"
        );
    }
}

#[test]
fn under_a_microtuning_a_slide_of_five_keys_is_smooth_and_lands_on_the_scale() {
    // An uneven scale: steps of 0.3, 0.3 and 1.5 semitones.
    let pitch_of = |key: usize| 60.0 + 2.1 * (key / 3) as f32 + 0.3 * (key % 3) as f32 - 21.0;
    let mut rig = Rig::sine("play=mono glide=1s midi.note_bend=5");
    rig.engine
        .remote()
        .edit(|project| project.scene.tuning = Tuning::new(std::array::from_fn(pitch_of)).unwrap());
    assert_pitch!(rig.each("91 3D 64").pitch(), pitch_of(61));

    for step in 0..=200u16 {
        let bend = 8192 + (u32::from(step) * 8191 / 200) as u16;
        rig.send_in(
            f64::from(step) * 0.002,
            Event::Midi([0xe1, (bend & 0x7f) as u8, (bend >> 7) as u8]),
        );
    }
    for pair in rig.play(0.45).pitch_track().windows(2) {
        assert_near!(pair[1].1 - pair[0].1, 0.012, 0.016);
    }
    assert_pitch!(rig.pitch(), pitch_of(66));

    rig.each("E1 00 40").play(0.05);
    for (_, pitch) in rig.each("81 3D 40, 91 3D 64").play(0.1).pitch_track() {
        assert_near!(pitch, pitch_of(61), 0.05);
    }
}
