//! Scores into the tracks, and out again.

use tactus_dsp::random;
use tactus_engine::{Event, Gesture, Scene, TakenNote, transcribe};
use tactus_files::preset::{self, Preset};
use tactus_files::{Score, midi, skini, tracks};
use tactus_tests::{assert_near, hex, project};

/// Twelve fingers at once on each of the four parts, all moving, with MPE+'s extra bits.
fn full_scene() -> Scene {
    let mut scene = project("clock.tempo=133").scene;
    for part in 0..4 {
        let byte = |n| (random::word(part, n) & 0x7f) as u8;
        let mut events = Vec::new();
        for (n, start) in (0..48u32).map(|n| (n, 0.1037 * f64::from(n))) {
            let channel = 1 + (n % 15) as u8;
            let mut send = |after: f64, [status, a, b]: [u8; 3]| {
                events.push((start + after, Event::Midi([status | channel, a, b])))
            };
            for step in 0..20 {
                let (after, n) = (0.05 * f64::from(step), 1000 * n + 10 * step);
                send(after, [0xe0, byte(n), byte(n + 1)]);
                send(after, [0xb0, 87, byte(n + 2)]);
                send(after, [0xd0, byte(n + 3), 0]);
                send(after, [0xb0, [74, 1, 2, 11][step as usize % 4], byte(n + 4)]);
            }
            send(0.0, [0x90, 30 + n as u8, byte(n) | 1]);
            send(1.2, [0x80, 30 + n as u8, byte(n + 99)]);
        }
        events.sort_by(|a, b| a.0.total_cmp(&b.0));
        scene.takes[part as usize] =
            transcribe(&scene.values, events.into_iter(), 8.0).unwrap().takes[0].clone();
    }
    scene
}

/// A MIDI file's tick is this long.
const TICK: f64 = 1.0 / 9600.0;

fn assert_same(found: &TakenNote, original: &TakenNote) {
    assert_eq!((found.key(), found.velocity()), (original.key(), original.velocity()));
    assert_near!(found.start(), original.start(), TICK);
    let kinds = |note: &TakenNote| note.gestures().map(|it| it.1).collect::<Vec<Gesture>>();
    assert_eq!(kinds(found), kinds(original));
    found.gestures().zip(original.gestures()).for_each(|(a, b)| assert_near!(a.0, b.0, 1.1 * TICK));
}

#[test]
fn four_full_tracks_come_back_from_midi_and_skini_with_every_curve() {
    let scene = full_scene();
    let score = tracks::export(&scene, 133.0);
    let by_midi = midi::parse(&midi::encode(&score)).unwrap();
    let by_skini = skini::parse(&skini::encode(&score)).unwrap().score;
    for (score, settings) in [(by_midi, ""), (by_skini, "clock.tempo=133")] {
        let mut back = project(settings).scene;
        assert_eq!(tracks::import(&score, &mut back).unwrap().notes, [48; 4]);
        assert_eq!(back.values, scene.values);
        for (found, original) in back.takes.iter().zip(&scene.takes) {
            assert_eq!(found.beats(), original.beats());
            found.notes().iter().zip(original.notes()).for_each(|(a, b)| assert_same(a, b));
        }
    }
}

#[test]
fn takes_are_saved_with_the_scene_exactly() {
    let saved = Preset::Scene(full_scene().into());
    assert!(preset::parse(preset::encode(&saved).as_bytes()).unwrap().preset == saved);
}

#[test]
fn an_ordinary_score_goes_round_the_tracks_and_keeps_its_times_through_a_change_of_tempo() {
    let mut score = Score { in_beats: true, seconds: 4.0, ..Score::default() };
    score.tempo.push(0.0, 90.0);
    score.tempo.push(1.0, 200.0);
    for (seconds, text) in [(0.0, "90 30 64"), (1.0, "99 24 64"), (2.0, "95 40 64")] {
        score.cues.push(tactus_files::Cue { seconds, event: Event::Midi(hex(text)[0]) });
    }
    let mut scene = full_scene();
    let imported = tracks::import(&score, &mut scene).unwrap();
    assert_eq!((imported.notes, imported.strokes), ([1, 1, 0, 0], 1));
    assert_eq!(scene.values[tactus_tests::param("clock.tempo")], 90.0);
    assert_eq!((scene.takes[1].notes()[0].start(), &scene.takes[2]), (3.0, &full_scene().takes[2]));
}

#[test]
fn an_export_is_the_song_as_it_plays() {
    let mut scene = full_scene();
    scene.values = project("track2.mute=on track3.quantise=1/4").scene.values;
    let mut back = Scene::default();
    assert_eq!(
        tracks::import(&tracks::export(&scene, 120.0), &mut back).unwrap().notes,
        [48, 0, 48, 48]
    );
    assert!(back.takes[2].notes().iter().all(|note| note.start().fract() == 0.0));
}
