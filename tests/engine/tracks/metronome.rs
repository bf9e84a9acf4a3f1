//! The metronome and the count-in.

use tactus_engine::Bar;
use tactus_params::choice::{Choice, ClickSound};
use tactus_tests::{Rig, assert_near, db};

use super::{notes, onsets, rolling};

#[test]
fn it_clicks_on_every_beat_and_accents_the_hosts_bars() {
    let mut rig = rolling(Rig::new("metronome.on=always master.gain=-inf")).in_blocks(441);
    rig.transport.bar = Some(Bar { start: 0.0, beats: 3.0 });
    let heard = rig.play(2.0);
    assert_eq!(onsets(&heard.left), [0, 24_000, 48_000, 72_000]);
    let peaks = [0.0, 0.5, 1.0, 1.5].map(|start| db(heard.slice(start..start + 0.4).peak()));
    assert_eq!((peaks[0], peaks[1]), (peaks[3], peaks[2]));
    assert_near!(peaks[0] - peaks[1], 4.0, 1.0);
}

#[test]
fn each_click_has_a_pitch_of_its_own() {
    let pitch = |name: &&str| {
        let settings = format!("metronome.on=always metronome.accent=off metronome.sound={name}");
        rolling(Rig::new(&settings)).play(0.02).spectrum().strongest_hz()
    };
    let mut pitches: Vec<_> = ClickSound::NAMES.iter().map(pitch).collect();
    pitches.sort_by(f64::total_cmp);
    pitches.dedup();
    assert_eq!(pitches.len(), ClickSound::NAMES.len());
}

#[test]
fn a_count_in_clicks_for_its_bars_and_takes_only_a_note_meant_for_the_downbeat() {
    let mut rig = Rig::new("record.count_in=2 metronome.on=off part1.mute=on");
    rig.engine.remote().record();
    rig.engine.remote().set_running(true);
    let heard =
        rig.midi_in(1.0, "90 30 64").midi_in(3.9, "90 3C 64").midi_in(4.5, "90 40 64").play(5.0);
    assert_eq!(onsets(&heard.left), (0..8).map(|beat| beat * 24_000).collect::<Vec<_>>());
    rig.engine.remote().stop_recording();
    assert_eq!(notes(&rig, 1), [(0.0, 60.0), (1.0, 64.0)]);
}
