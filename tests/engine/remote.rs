//! What an editor sees of the engine and sends to it.

use tactus_engine::{Telemetry, Touch, picture};
use tactus_params::{PartIndex, SoundParam, StripIndex};
use tactus_tests::{Rig, assert_near, db, param};

#[test]
fn a_watcher_sees_each_voices_own_values_the_channels_and_the_level() {
    let mut rig = Rig::sine("").route("pressure", "fine", 0.5);
    let (watch, mut view) = (rig.engine.remote().watch(), Telemetry::default());
    rig.midi("91 3C 64, D2 7F, 92 48 64").play(0.1);
    assert!(watch.refresh(&mut view));
    let fine: Vec<_> = view.parts[0].values(SoundParam::find("fine").unwrap()).collect();
    assert_eq!(fine, [0.0, 100.0]);
    assert_eq!(
        (view.channels[2].key, view.channels[2].pressure, view.channels[3].key),
        (Some(72), 1.0, None)
    );
    assert_near!(db(view.peaks.main[0].into()), -12.5, 1.0);
}

#[test]
fn with_no_watcher_the_engine_reports_nothing() {
    let mut rig = Rig::sine("");
    drop(rig.engine.remote().watch());
    rig.midi("91 3C 64").play(0.1);
    assert!(!rig.engine.remote().watch().refresh(&mut Telemetry::default()));
}

#[test]
fn touches_that_pile_up_while_the_host_is_not_processing_leave_no_note_on() {
    let mut rig = Rig::sine("");
    for finger in 0..2000 {
        rig.engine.remote().touch(Touch::Down {
            finger,
            part: PartIndex::ALL[0],
            key: (finger % 100) as u8,
            velocity: 1.0,
        });
    }
    rig.play(0.1);
    assert!(rig.engine.is_silent());
}

#[test]
fn a_learned_controller_reaches_the_ends_and_the_centre_at_any_block_size() {
    let play = |block| {
        let mut rig = Rig::sine("").in_blocks(block);
        let learned = [(20, param("master.pan")), (21, param("osc1.wave"))];
        rig.engine.remote().edit(|project| project.controllers.extend(learned));
        let audio = rig.midi("90 3C 64").midi_in(0.0103, "B0 14 00, B5 15 7F").play(0.05);
        let values = ["B0 14 00", "B0 14 40", "B0 14 7F"]
            .map(|message| rig.each(message).engine.remote().get(param("master.pan")));
        assert_eq!(
            (values, rig.engine.remote().get(param("osc1.wave"))),
            ([-1.0, 0.0, 1.0], param("osc1.wave").spec().max)
        );
        audio
    };
    assert_eq!(play(1), play(4096));
}

#[test]
fn the_filter_picture_is_what_is_heard() {
    for filter in ["lp12", "hp24", "bp12", "notch24", "ladder"] {
        let settings =
            format!("osc1.filter={filter} osc1.cutoff=600Hz osc1.resonance=30% osc1.low_cut=300Hz");
        let values = tactus_tests::project(&settings).scene.values.sound(PartIndex::ALL[0]);
        let audio = Rig::sine(&settings).midi("90 45 64").play(0.3).slice(0.1..0.3);
        let drawn = picture::filter_gain(&values, StripIndex::ALL[0], 600.0, 440.0);
        // The picture is for a quiet signal, and a full-scale wave starts to saturate the ladder.
        let within = if filter == "ladder" { 0.5 } else { 0.1 };
        assert_near!(db(audio.amplitude_at(440.0) / 0.125), db(drawn.into()), within, "{filter}");
    }
}
