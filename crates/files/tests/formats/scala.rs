//! Scales and keyboard maps, against the arithmetic of intervals.

use proptest::prelude::*;
use tactus_engine::Tuning;
use tactus_files::scala::{self, Keymap, Scale};
use tactus_files::skini;

use crate::listen::{self, pitch};
use crate::{assert_near, mistyped, seeded, shared, shared_files};

/// A hundredth of a cent, in semitones.
const EXACT: f64 = 1e-4;

const JUST_MAJOR: &str = "! major.scl\nJust major\n7\n9/8\n5/4\n4/3\n3/2\n5/3\n15/8\n2\n";
const WHITE_KEYS: &str = "12\n0\n127\n60\n69\n440.0\n7\n0\nx\n1\nx\n2\n3\nx\n4\nx\n5\nX\n6\n";

fn scale(text: &str) -> Scale {
    Scale::parse(text.as_bytes()).unwrap()
}

fn keymap(text: &str) -> Keymap {
    Keymap::parse(text.as_bytes()).unwrap()
}

#[track_caller]
fn assert_hz(tuned: &Tuning, key: u8, hz: f64) {
    assert_near(tuned.pitch(key.into()), pitch(hz), EXACT);
}

#[test]
fn every_way_to_write_an_interval_is_read() {
    let ratio = |ratio: f64| 1200.0 * ratio.log2();
    for (line, cents) in [
        ("81/64", ratio(81.0 / 64.0)),
        ("408.", 408.0),
        (".5", 0.5),
        ("5", ratio(5.0)),
        ("-5.0", -5.0),
        ("10/20", -1200.0),
        ("100.0 cents", 100.0),
        ("\t5/4   E\\", ratio(1.25)),
        ("3 / 2", ratio(1.5)),
        ("3/2!fifth, 701.955", ratio(1.5)),
        ("36472996377170786403/36893488147419103232", 41.0 * ratio(3.0) - 65.0 * 1200.0),
    ] {
        assert_near(scale(&format!("\n1\n{line}")).cents(1), cents, 1e-6);
    }
}

#[test]
fn a_wrong_scale_is_blamed_on_its_line() {
    for line in ["-3/2", "3/0", "0", "3/", "2/3/4", "3/2.5", "7\\12", "1.2.3", "fifth", "701,955"] {
        let fault = Scale::parse(format!("! x\nWrong\n1\n{line}\n").as_bytes()).unwrap_err();
        assert_eq!(fault.line(), Some(4), "{line}");
        assert!(fault.to_string().ends_with(&format!("found {line:?}")), "{fault}");
    }
    let fault = |text: &str| Scale::parse(text.as_bytes()).unwrap_err().to_string();
    assert_eq!(
        fault("Short\n99999999999\n2/1"),
        "line 2: the count is 99999999999 notes, but the file has 1"
    );
    assert_eq!(fault(""), "not a Scala scale: it has no count of notes");
    assert_eq!(fault("RIFF\0\0"), "not a text file");
}

#[test]
fn without_a_map_key_60_is_the_first_degree_and_the_period_repeats() {
    let tuned = scala::tune(&scale("Tritave\n2\n5/3\n3/1\nNotes may follow."), &Keymap::default());
    assert_eq!(tuned.unmapped, 0);
    for (key, ratio) in [(60, 1.0), (61, 5.0 / 3.0), (62, 3.0), (65, 15.0), (57, 5.0 / 27.0)] {
        assert_hz(&tuned, key, 261.6256 * ratio);
    }
}

#[test]
fn a_scale_of_no_notes_has_only_its_first_degree() {
    let tuned = scala::tune(&scale("\n0\n"), &Keymap::default());
    assert_eq!(tuned.pitches(), Some(&[60.0; 128]));
}

#[test]
fn unmapped_keys_are_marked_and_lie_between_their_neighbours() {
    let tuned = scala::tune(&scale(JUST_MAJOR), &keymap(WHITE_KEYS));
    for (key, hz) in [(60, 264.0), (62, 297.0), (64, 330.0), (69, 440.0), (47, 123.75)] {
        assert_hz(&tuned, key, hz);
    }
    assert_hz(&tuned, 61, (264.0_f64 * 297.0).sqrt());
    for key in 0..128 {
        assert_eq!(tuned.unmapped >> key & 1 == 1, [1, 3, 6, 8, 10].contains(&(key % 12)));
    }
}

#[test]
fn a_map_may_be_partial_and_reach_outside_the_scale() {
    // Three keys to two octaves, of which the last is left out, and only keys 57 to 66 are tuned.
    let tuned = scala::tune(&scale(JUST_MAJOR), &keymap("3\n57\n66\n60\n60\n100\n14\n0\n-3\n"));
    for (key, hz) in [(57, 25.0), (60, 100.0), (61, 75.0), (64, 300.0), (66, 1600.0)] {
        assert_hz(&tuned, key, hz);
    }
    assert_eq!(!tuned.unmapped, 0b10_1101_1011 << 57);
}

#[test]
fn a_map_alone_applies_to_equal_temperament() {
    for map in [
        "0\n0\n127\n60\n69\n432\n0\n",
        "12\n0\n127\n60\n69\n432\n0\n0\n1\n2\n3\n4\n5\n6\n7\n8\n9\n",
    ] {
        let tuned = scala::tune(&Scale::default(), &keymap(map));
        assert_hz(&tuned, 57, 216.0);
        assert_hz(&tuned, 75, 432.0 * 2.0_f64.sqrt());
    }
}

#[test]
fn a_wrong_map_says_what_is_wrong() {
    let fault = |text: &str| Keymap::parse(text.as_bytes()).unwrap_err().to_string();
    let changed = |from, to| fault(&WHITE_KEYS.replace(from, to));
    assert_eq!(changed("69", "70"), "line 5: the reference key, 70, is unmapped");
    assert_eq!(changed("440.0", "0"), "line 6: expected a frequency such as 440.0, found \"0\"");
    assert_eq!(changed("X", "y"), "line 18: expected a degree or x, found \"y\"");
    assert_eq!(changed("127", "-1"), "line 2: no key from 0 to -1 is mapped");
    assert_eq!(fault("12\n0\n127"), "not a whole keyboard map: it ends before the middle key");
}

#[test]
fn an_oscillator_plays_within_a_tenth_of_a_cent() {
    let tuned = scala::tune(&scale(JUST_MAJOR), &keymap(WHITE_KEYS));
    for (key, hz) in [(36, 66.0), (64, 330.0), (107, 3960.0)] {
        let piece = skini::parse(format!("NoteOn 0 0 {key} 100").as_bytes()).unwrap();
        let sound = listen::play(&piece.score, tuned.clone());
        assert_near(pitch(listen::hz(listen::between(&sound, 0.2, 0.9))), pitch(hz), 0.001);
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_ratios_come_back_as_frequencies(
        ratios in prop::collection::vec((1..400_u32, 1..400_u32), 9..40),
        middle in 0..128_i32,
        hz in 20.0..2000.0_f64,
    ) {
        let lines: String = ratios.iter().map(|(above, below)| format!("{above}/{below}\n")).collect();
        let scale = scale(&format!("Random\n{}\n{lines}3/2\n", ratios.len() + 1));
        let tuned = scala::tune(&scale, &keymap(&format!("0\n0\n127\n{middle}\n{middle}\n{hz}\n0")));
        let steps: Vec<_> = [(1, 1)].iter().chain(&ratios).map(|&(a, b)| f64::from(a) / f64::from(b)).collect();
        // Walk up the keyboard from 13 periods below the middle key.
        let rising = (-13..).flat_map(|n| steps.iter().map(move |step| hz * step * 1.5_f64.powi(n)));
        let keys = (middle - 13 * steps.len() as i32..128).zip(rising);
        keys.filter(|&(key, _)| key >= 0).for_each(|(key, hz)| assert_hz(&tuned, key as u8, hz));
    }

    #[test]
    fn mistyped_files_give_a_tuning_or_one_line(scl in mistyped(JUST_MAJOR), kbm in mistyped(WHITE_KEYS)) {
        let (scale, keymap) = (Scale::parse(&scl), Keymap::parse(&kbm));
        for fault in [scale.as_ref().err(), keymap.as_ref().err()].into_iter().flatten() {
            prop_assert_eq!(fault.to_string().lines().count(), 1);
        }
        let tuned = scala::tune(&scale.unwrap_or_default(), &keymap.unwrap_or_default());
        prop_assert!(tuned.pitches().unwrap().iter().all(|pitch| pitch.is_finite()));
        prop_assert_ne!(tuned.unmapped, u128::MAX);
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn shared_data_tunings_load_in_every_pairing() {
    let (maps, scales): (Vec<_>, Vec<_>) =
        shared_files("tunings").into_iter().partition(|path| path.extension().unwrap() == "kbm");
    assert!(maps.len() >= 4 && scales.len() >= 8);
    for scale in &scales {
        assert_hz(&scala::retune(&Tuning::EQUAL, Some(scale), None).unwrap(), 60, 261.6256);
        for (map, key, hz) in [
            ("128", 60, 261.6256),
            ("empty-note69", 69, 452.0),
            ("mapping-a442-7-to-12", 69, 442.0),
            ("mapping-whitekeys-a440", 69, 440.0),
        ] {
            let map = shared(&format!("tunings/{map}.kbm"));
            assert_hz(&scala::retune(&Tuning::EQUAL, Some(scale), Some(&map)).unwrap(), key, hz);
        }
    }
    for (name, step) in [
        ("12-intune-nodesc", 1.0),
        ("31edo_dos_lineends", 12.0 / 31.0),
        ("ED3-17", 12.0 * 3.0_f64.log2() / 17.0),
    ] {
        let tuned =
            scala::retune(&Tuning::EQUAL, Some(&shared(&format!("tunings/{name}.scl"))), None)
                .unwrap();
        for (key, &found) in (0..).zip(tuned.pitches().unwrap()) {
            assert_near(found, 60.0 + step * f64::from(key - 60), EXACT);
        }
    }
}
