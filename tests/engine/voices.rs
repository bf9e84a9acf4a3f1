//! Polyphony, stealing, mono, legato and glide.

use std::ops::Range;

use proptest::prelude::*;
use tactus_engine::{Event, VoiceState};
use tactus_tests::{RATES, Rig, assert_near, hertz, seeded};

#[test]
fn a_note_starts_on_its_exact_sample() {
    for settings in ["", "osc1.harmonics=50%", "osc1.filter=lp24"] {
        for frame in [0, 1, 31, 32, 33, 127, 128, 1000] {
            let audio =
                Rig::new(settings).midi_in(f64::from(frame) / 48_000.0, "90 3C 64").play(0.03);
            assert_eq!(
                audio.left.iter().position(|&x| x != 0.0),
                Some(frame as usize),
                "{settings}"
            );
        }
    }
}

/// Voices go through their loops eight or sixteen at a time, and a note alone never shares one.
#[test]
fn a_chord_is_the_sum_of_its_notes_however_they_share_their_loops() {
    let sounds = [
        "",
        "osc1.filter=lp12 osc2.on=on osc2.filter=lp24 osc2.pan=-60%",
        "osc1.filter=ladder osc1.drive=40% osc1.resonance=50% osc2.on=on osc2.filter=hp12",
        "osc1.filter=lp24 osc1.wave=sine mode=fm1 osc3.on=on osc3.wave=sine osc3.index=2",
        "osc1.filter=comb osc2.on=on osc2.filter=lp12",
    ];
    for sound in sounds {
        let play = |keys: Range<u8>| {
            let settings = "voices=32 master.limiter=off osc1.filter_env=30% osc1.key_track=50%";
            let mut rig = Rig::new(&format!("{settings} {sound}")).route("key", "osc1.pan", 0.9);
            for n in keys {
                // In their own time, so that no two are at the same place in their envelopes.
                rig.send_in(0.001 * f64::from(n), Event::Midi([0x90, 40 + 2 * n, 50 + 3 * n]));
            }
            rig.play(0.1)
        };
        let mut sum = play(0..0);
        for note in (0..21).map(|n| play(n..n + 1)) {
            sum.left.iter_mut().zip(note.left).for_each(|(sum, sample)| *sum += sample);
            sum.right.iter_mut().zip(note.right).for_each(|(sum, sample)| *sum += sample);
        }
        let difference_db = play(0..21).difference_db(&sum);
        assert!(sum.peak() > 0.05 && difference_db < -90.0, "{sound}: {difference_db} dB");
    }
}

#[test]
fn a_chord_in_the_centre_is_the_same_on_both_sides_to_the_bit() {
    for filter in ["off", "lp12", "ladder"] {
        let mut rig = Rig::new(&format!("voices=32 osc1.filter={filter} osc2.on=on"));
        for key in 40..61 {
            rig.send(Event::Midi([0x90, key, 60]));
        }
        let audio = rig.play(0.05);
        assert!(audio.peak() > 0.05 && audio.left == audio.right, "{filter}");
    }
}

#[test]
fn a_single_voice_falls_back_to_a_key_as_its_finger_has_since_moved_it() {
    // The first key is bent by three semitones: while it has the voice, or while it waits.
    for midi in ["91 3C 64, E1 00 44, 92 48 64, 82 48 40", "91 3C 64, 92 48 64, E1 00 44, 82 48 40"]
    {
        assert_near!(Rig::sine("play=mono").each(midi).pitch(), 63.0, 0.01, "{midi}");
    }
}

#[test]
fn all_four_parts_play_64_voices_and_unison_takes_none() {
    let part = |n| format!("part{n}.voices=64 part{n}.osc1.wave=sine part{n}.velocity_level=0% ");
    let parts: String = (1..=4).map(part).collect();
    let mut rig = Rig::new(&format!(
        "{parts} midi.mode=multi master.limiter=off part4.osc1.unison=16 part4.mute=on"
    ));
    for (channel, key) in (0..4).flat_map(|channel| (50..114).map(move |key| (channel, key))) {
        rig.send(Event::Midi([0x90 | channel, key, 100]));
    }
    let audio = rig.play(1.0);
    assert_eq!([1, 2, 3, 4].map(|part| rig.held(part).len()), [64; 4]);
    for key in 50..114 {
        assert_near!(audio.amplitude_at(hertz(key.into())), 3.0 * 0.125, 1e-3);
    }
}

#[test]
fn stealing_takes_tails_then_pedalled_notes_then_the_oldest_key() {
    let mut rig = Rig::sine("voices=3 osc1.amp.release=10s");
    rig.each("90 30 64, 90 31 64, 90 32 64, 80 32 40, B0 40 7F, 80 31 40");
    assert_eq!(rig.each("90 40 64").held(1), [0x30, 0x31, 0x40]);
    assert_eq!(rig.each("90 41 64").held(1), [0x30, 0x40, 0x41]);
    assert_eq!(rig.each("90 42 64").held(1), [0x40, 0x41, 0x42]);
}

#[test]
fn a_stolen_voice_is_gone_within_10_ms() {
    for rate in RATES {
        let mut rig = Rig::sine("voices=1 velocity_level=100%").at_rate(rate);
        rig.midi("90 45 7F").play(0.1);
        let audio = rig.midi("90 30 01").play(0.02);
        assert!(audio.slice(0.0..0.002).peak() > 0.08);
        assert!(audio.slice(0.01..0.02).peak() < 1e-4);
    }
}

#[test]
fn a_reused_voice_carries_nothing_over() {
    let settings = "osc1.filter=ladder osc1.resonance=90% osc1.feedback=30% osc1.low_cut=80Hz timbre_cutoff=80% \
                    pressure_level=50% osc1.filter_env=30% voices=1";
    let note = |rig: &mut Rig| rig.midi("92 40 50").play(0.1);
    let mut used = Rig::new(settings).route("lfo1", "fine", 0.3);
    used.midi("E1 00 70, D1 7F, B1 4A 7F, 91 30 7F").midi_in(0.1, "81 30 7F").play(0.2);
    assert_eq!(note(&mut used), note(&mut Rig::new(settings).route("lfo1", "fine", 0.3)));
}

#[test]
fn a_voice_is_undisturbed_by_others_coming_and_going() {
    let settings = "osc1.filter=lp24 osc1.resonance=70% velocity_level=100% osc1.filter_env=30%";
    let play = |others: u8| {
        let mut rig = Rig::new(settings);
        for key in 0..others {
            let address = tactus_engine::Address::key(Default::default(), key);
            rig.send_in(f64::from(key) * 0.0003, Event::NoteOn(address, 0.0));
            rig.send_in(0.01 + f64::from(key) * 0.0071, Event::NoteOff(address, 0.0));
        }
        rig.midi_in(0.004, "90 40 64").play(0.3)
    };
    assert!(play(0).difference_db(&play(20)) < -120.0);
}

#[test]
fn a_single_voice_plays_the_key_that_has_priority_and_falls_back() {
    for play in ["mono", "legato"] {
        for (priority, expected) in
            [("last", [62, 67, 60]), ("highest", [67, 67, 60]), ("lowest", [60, 60, 60])]
        {
            let mut rig = Rig::sine(&format!("play={play} priority={priority}"));
            for (messages, key) in
                ["91 3C 64, 92 43 64, 93 3E 64", "83 3E 40", "82 43 40"].into_iter().zip(expected)
            {
                assert_near!(rig.each(messages).pitch(), key, 0.001, "{play} {priority}");
                assert_eq!(rig.voices(1).len(), 1);
            }
        }
    }
}

#[test]
fn the_key_that_is_fallen_back_to_has_its_own_latest_expression() {
    let mut rig = Rig::sine("play=legato");
    assert_near!(rig.each("91 3C 64, 92 43 64, E1 00 50").pitch(), 67.0, 0.001);
    assert_near!(rig.each("82 43 40").pitch(), 72.0, 0.01);
}

#[test]
fn mono_restarts_its_attack_from_the_current_level_and_legato_does_not_restart() {
    for (play, expected) in [("mono", [0.25, 0.625, 1.0]), ("legato", [0.25; 3])] {
        let mut rig = Rig::sine(&format!(
            "play={play} osc1.amp.attack=100ms osc1.amp.decay=100ms osc1.amp.sustain=25%"
        ));
        rig.midi("90 6B 64").play(0.3);
        let envelope = rig.midi("90 6C 64").play(0.11).envelope(hertz(108.0));
        for (frame, level) in [70, 2400, 4798].into_iter().zip(expected) {
            assert_near!(envelope[frame] / 0.125, level, 0.015, "{play}");
        }
    }
}

#[test]
fn the_voice_never_falls_back_to_a_key_that_only_the_pedal_holds() {
    for mode in ["mpe", "legacy"] {
        let mut rig = Rig::sine(&format!("play=mono midi.mode={mode}"));
        rig.each("B0 40 7F, B1 40 7F, B2 40 7F, 91 3C 64, 81 3C 40, 92 43 64, 82 43 40");
        assert_eq!(rig.held(1), [0x43]);
        assert_eq!(rig.each("93 30 64, 92 45 64, 82 45 40").held(1), [0x30]);
        assert_eq!(rig.each("B0 40 00, B1 40 00, B2 40 00, 83 30 40").held(1), [0u8; 0]);
    }
}

#[test]
fn a_chord_that_ends_at_once_ends_on_the_note_that_was_sounding() {
    let mut rig = Rig::sine("play=mono osc1.amp.release=5s");
    assert_near!(rig.each("90 3C 64, 90 43 64").midi("80 43 40, 80 3C 40").pitch(), 67.0, 0.001);
}

#[test]
fn panic_empties_the_key_stack() {
    for panic in [Event::Panic, Event::Midi([0xb0, 120, 0]), Event::Midi([0xb0, 123, 0])] {
        let mut rig = Rig::sine("play=legato");
        rig.each("91 3C 64, 92 3E 64, 93 40 64").send(panic).play(0.05);
        rig.each("94 48 64, 84 48 40").play(0.05);
        assert!(rig.engine.is_silent(), "{panic:?}");
    }
}

#[test]
fn a_glide_is_straight_and_takes_its_time_at_every_rate() {
    for (play, rate) in ["poly", "mono", "legato"].into_iter().zip(RATES) {
        let mut rig = Rig::sine(&format!("play={play} glide=400ms voices=1")).at_rate(rate);
        assert_near!(rig.midi("90 54 64").play(0.05).pitch(), 84.0, 0.001);
        for (seconds, pitch) in rig.midi("90 60 64").play(0.5).pitch_track() {
            if seconds > 0.01 {
                assert_near!(pitch, 84.0 + 12.0 * (seconds / 0.4).min(1.0), 0.03, "{play}");
            }
        }
    }
}

#[test]
fn legato_glides_only_between_keys_that_overlap() {
    for (play, expected) in [("mono", 84.0), ("legato", 96.0)] {
        let mut rig = Rig::sine(&format!("play={play} glide=20s osc1.amp.release=1s"));
        assert_near!(rig.each("90 54 64, 80 54 40, 90 60 64").pitch(), expected, 0.2);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Keys on rotating channels go down and up in any order, among pedals and changes of mode.
    #[test]
    fn no_note_is_left_hanging(
        mode in prop::sample::select(vec!["mpe", "legacy"]),
        steps in prop::collection::vec((0..20usize, 0..6u8, any::<bool>()), 1..60),
    ) {
        let mut rig = Rig::sine(&format!("midi.mode={mode} play=mono voices=3"));
        let mut down = [None; 6];
        let mut channels = (1..16).cycle();
        for (action, finger, waits) in steps {
            let key = 60 + finger;
            match (action, &mut down[usize::from(finger)]) {
                (0, _) => rig.set(["play=poly", "play=mono", "play=legato"][usize::from(finger % 3)]),
                (1, _) => rig.set(["priority=last", "priority=highest", "priority=lowest"][usize::from(finger % 3)]),
                (2..6, _) => rig.send(Event::Midi([0xb0 | (finger / 2), [64, 66][action % 2], 127 * (finger % 2)])),
                (_, slot @ None) => rig.send(Event::Midi([0x90 | *slot.insert(channels.next().unwrap()), key, 100])),
                (_, slot) => rig.send(Event::Midi([0x80 | slot.take().unwrap(), key, 64])),
            };
            if waits {
                for voice in rig.voices(1).iter().filter(|voice| voice.state == VoiceState::Held) {
                    prop_assert!(down[voice.note.key as usize - 60].is_some());
                }
            }
        }
        for (key, channel) in (60..).zip(down).filter_map(|(key, channel)| Some((key, channel?))) {
            rig.send(Event::Midi([0x80 | channel, key, 64])).play(0.001);
        }
        rig.midi("B0 40 00, B0 42 00, B1 40 00, B1 42 00, B2 40 00, B2 42 00").play(0.05);
        prop_assert!(rig.engine.is_silent());
    }
}
