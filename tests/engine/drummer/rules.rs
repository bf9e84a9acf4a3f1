//! Patterns, conditions and actions, with the drummer locked to the host.

use tactus_engine::{Light, Telemetry};
use tactus_tests::guitar::{self, Strum};
use tactus_tests::{Rig, assert_near};

use super::{RATE, locked, strokes, times};

const BELL: u8 = 56;

/// The bars, from one, in which a rule with this condition played, over `seconds` of `strums`.
fn bars(condition: &str, strums: &[Strum], seconds: f64) -> Vec<u32> {
    let mut rig = locked(
        &format!("bell on cowbell: 1 0 0 0; always: play nothing; when {condition}: play bell"),
        "",
    );
    rig.treat(&guitar::play(strums, RATE, seconds - 0.1));
    times(&rig, BELL).into_iter().map(|time| (time / 2.0).round() as u32 + 1).collect()
}

fn steady(seconds: std::ops::Range<u32>, per_second: u32, level_db: f64) -> Vec<Strum> {
    let counts = seconds.start * per_second..seconds.end * per_second;
    counts.map(|n| Strum::at(0.1 + f64::from(n) / f64::from(per_second), level_db)).collect()
}

#[test]
fn steps_land_on_their_frames_each_pattern_in_its_own_metre() {
    let mut rig = locked("a on kick: 9000 2010; b on cowbell: 001; always: play a, b", "");
    rig.play(1.99);
    let kicks: Vec<_> = strokes(&rig).into_iter().filter(|stroke| stroke.1 == 36).collect();
    assert_eq!(times(&rig, 36), [0.0, 0.5, 0.75, 1.0, 1.5, 1.75]);
    assert!(kicks[0].2 > kicks[2].2 && kicks[2].2 > kicks[1].2);
    assert_eq!(times(&rig, BELL), [2.0 / 6.0, 5.0 / 6.0, 8.0 / 6.0, 11.0 / 6.0]);
}

#[test]
fn a_pattern_changes_only_at_its_start_and_its_light_tells() {
    let mut rig =
        locked("bell on cowbell: 1 1 1 1; always: stop bell; when cc 80 above 63: start bell", "");
    let (watch, mut view) = (rig.engine.remote().watch(), Telemetry::default());
    let lights = [
        ("B0 50 00", 0.5),
        ("B0 50 7F", 0.5),
        ("B0 50 7F", 1.5),
        ("B0 50 00", 0.5),
        ("B0 50 00", 3.0),
    ]
    .map(|(message, seconds)| {
        rig.midi(message).play(seconds);
        watch.refresh(&mut view);
        view.drummer.as_ref().unwrap().lights[0]
    });
    assert_eq!(lights, [Light::Off, Light::TurningOn, Light::On, Light::TurningOff, Light::Off]);
    assert_eq!(times(&rig, BELL), [2.0, 2.5, 3.0, 3.5]);
}

#[test]
fn bars_and_chance_combine_by_not_and_or_and_brackets() {
    assert_eq!(bars("bar 2 of 3", &[], 16.0), [2, 5, 8]);
    assert_eq!(bars("bar 1 of 8 or bar 2 of 2 and not bar 4 of 4", &[], 16.0), [1, 2, 6]);
    assert_eq!(
        bars("not (bar 1 of 8 or (bar 2 of 2 and not bar 4 of 4))", &[], 16.0),
        [3, 4, 5, 7, 8]
    );
    assert_near!(bars("chance 25%", &[], 200.0).len() as f64, 25.0, 12.0);
}

#[test]
fn density_onsets_decay_and_silence_follow_the_playing() {
    let take = [steady(0..4, 2, 0.0), steady(4..8, 6, 0.0)].concat();
    assert_eq!(bars("density above 2", &take, 12.0), [4, 5]);
    assert_eq!(bars("decaying", &take, 12.0), [6]);
    let short = Strum { length: 0.3, ..Strum::at(1.75, 0.0) };
    assert_eq!(
        bars("onset near beat 4 step 2 of 2", &[short, Strum { seconds: 3.5, ..short }], 8.0),
        [2]
    );
    assert_eq!(bars("silence for 4 beats", &[short], 10.0), [1, 4, 5]);
}

#[test]
fn loud_is_against_the_players_habit_and_still_loud_after_half_a_minute() {
    for gain_db in [0.0, -30.0] {
        let take = [steady(0..10, 4, gain_db - 8.0), steady(10..42, 4, gain_db)].concat();
        assert_eq!(bars("level above 62%", &take, 42.0), (7..=21).collect::<Vec<_>>());
    }
}

#[test]
fn a_level_that_hovers_at_the_threshold_does_not_flicker() {
    let mut rig =
        locked("bell on cowbell: 1; always: stop bell; when level above 50%: start bell", "");
    let swell = |strum: Strum| Strum { level_db: 0.5 * strum.seconds.sin(), ..strum };
    rig.treat(&guitar::play(
        &steady(0..30, 4, 0.0).into_iter().map(swell).collect::<Vec<_>>(),
        RATE,
        30.0,
    ));
    let played = times(&rig, BELL);
    assert!(
        played.len() > 40 && played.windows(2).all(|pair| pair[1] - pair[0] == 0.5),
        "{played:?}"
    );
}

#[test]
fn drums_answer_a_hard_chord_and_a_mute_at_once() {
    let mut rig = locked(
        "when force above 80%: answer onsets with kick, china; always: answer releases with snare",
        "",
    );
    let hard = Strum { length: 0.5, ..Strum::at(3.1, 0.0) };
    rig.treat(&guitar::play(&[steady(0..3, 2, -14.0), vec![hard]].concat(), RATE, 5.0));
    let answers = strokes(&rig);
    assert_eq!(answers.iter().map(|stroke| stroke.1).collect::<Vec<_>>(), [36, 52, 38]);
    assert_near!(answers[0].0, 3.105, 0.005);
    assert_near!(answers[2].0, 3.625, 0.025);
}

#[test]
fn a_fill_plays_once_and_takes_the_hands_but_not_the_feet() {
    let lines = "k on kick: 1 1 1 1; h on closed_hat: 1 1 1 1; t on low_tom: 0 0 1 1; always: play k, h; when not bar 1 of 8: fill t";
    let mut rig = locked(lines, "");
    rig.play(5.9);
    assert_eq!(times(&rig, 43), [3.0, 3.5]);
    assert_eq!([36, 42].map(|key| times(&rig, key).len()), [12, 10]);
}

#[test]
fn swing_and_humanising_move_strokes_within_their_limits() {
    let play = |settings| {
        let mut rig = locked("h on closed_hat: 11; always: play h", settings);
        rig.play(19.9);
        strokes(&rig)
    };
    assert_near!(play("drummer.swing=66.67%")[1].0, 1.0 / 3.0, 1e-4);
    let loose = play("drummer.humanise=100%");
    let errors: Vec<_> =
        (0..).zip(&loose).map(|(n, stroke)| stroke.0 - 0.25 * f64::from(n)).collect();
    assert!(errors.iter().all(|error| error.abs() < 0.0151) && errors.len() == 80);
    assert!(
        errors.iter().any(|&error| error > 0.005) && errors.iter().any(|&error| error < -0.005)
    );
    assert!(loose.iter().any(|stroke| stroke.2.abs_diff(loose[0].2) > 8));
}

#[test]
fn a_hosts_loop_neither_doubles_nor_drops_the_downbeat_and_a_stop_stops_it() {
    for block in [64, 441] {
        let mut rig: Rig = locked("k on kick: 1 0 0 0; always: play k", "").in_blocks(block);
        rig.transport.cycle = Some([0.0, 4.0]);
        for _ in 0..(39.0 * RATE) as usize / block {
            rig.play(block as f64 / RATE);
            rig.transport.beats = rig.transport.beats.map(|beats| beats % 4.0);
        }
        rig.transport.beats = None;
        rig.play(4.0);
        assert_eq!(times(&rig, 36).len(), 20);
    }
}
