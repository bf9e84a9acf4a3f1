//! The kit in the instrument. Its sound is measured with the DSP.

use tactus_dsp::kit::Piece;
use tactus_engine::{Event, Touch};
use tactus_params::table::Drum;
use tactus_params::{DrumIndex, ParamId, same_name};
use tactus_tests::{Audio, Rig, assert_near, db};

fn stroke(settings: &str, key: u8) -> Audio {
    Rig::new(&format!("midi.mode=multi {settings}")).send(Event::Midi([0x99, key, 100])).play(0.5)
}

#[test]
fn the_table_names_and_places_each_piece_as_the_kit_does() {
    for (drum, piece) in DrumIndex::ALL.into_iter().zip(Piece::ALL) {
        assert!(same_name(drum.name(), &format!("{piece:?}")));
        assert_eq!(ParamId::drum(drum, Drum::Pan).spec().init, piece.usual_pan());
    }
}

#[test]
fn channel_10_plays_the_kit_in_multi_mode_only_from_the_exact_sample() {
    let mut rig = Rig::new("midi.mode=multi");
    let audio = rig.midi_in(0.0101, "99 26 7F").play(0.1);
    let first = audio.left.iter().position(|&sample| sample != 0.0).unwrap();
    assert!((485..=486).contains(&first) && audio.peak() > 0.1 && rig.held(2).is_empty());
    rig.play(3.0);
    assert!(rig.engine.is_silent());
    assert_eq!(Rig::new("").midi("99 26 7F").held(1), [38]);
}

#[test]
fn each_control_reaches_its_own_piece_and_no_other() {
    for (drum, piece) in DrumIndex::ALL.into_iter().zip(Piece::ALL) {
        let plain = stroke("", piece.key());
        let other = DrumIndex::wrapping(drum.index() + 1);
        for (&param, value) in Drum::ALL.iter().zip(["5", "50%", "80%", "-6dB", "-90%"]) {
            let with =
                |drum| stroke(&format!("{}={value}", ParamId::drum(drum, param).id()), piece.key());
            assert!(plain.difference_db(&with(drum)) > -30.0, "{piece:?} {param:?}");
            assert!(plain == with(other), "{piece:?} {param:?}");
        }
    }
    assert!(stroke("kit.style=808", 36) != stroke("kit.style=909", 36));
}

#[test]
fn level_moves_a_ringing_piece_and_a_panic_or_all_sound_off_stops_it() {
    let ring = |change: &str| {
        let mut rig = Rig::new("");
        rig.engine.remote().touch(Touch::Strike(49, 1.0));
        rig.play(0.1);
        (rig.set(change).play(0.3).slice(0.1..0.3).peak(), rig)
    };
    let (full, mut rig) = ring("");
    assert_near!(db(ring("kit.crash.level=-12dB").0 / full), -12.0, 0.01);
    rig.send(Event::Panic).play(0.01);
    assert!(rig.engine.is_silent());

    let mut rig = Rig::new("midi.mode=multi");
    rig.midi("99 31 7F").midi_in(0.1, "B0 78 00").play(0.2);
    assert!(!rig.engine.is_silent());
    rig.midi("B9 78 00").play(0.01);
    assert!(rig.engine.is_silent());
}
