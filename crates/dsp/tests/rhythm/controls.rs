//! Keys, velocity and the five controls of a piece.

use tactus_dsp::kit::Piece::{self, *};
use tactus_dsp::kit::Style::{self, *};
use tactus_tests::{Audio, assert_near, db, peak, rms};

use crate::meter::{centroid_hz, decay_ms, mean};
use crate::player::{Player, every_voice, hit};

#[test]
fn every_general_midi_drum_has_a_piece_and_each_piece_its_own_key() {
    for (place, piece) in Piece::ALL.into_iter().enumerate() {
        assert_eq!((piece as usize, Piece::for_key(piece.key())), (place, Some(piece)));
    }
    assert!((0..=255).all(|key| Piece::for_key(key).is_some() == (27..=87).contains(&key)));
    let others = [35, 40, 41, 45, 48, 57, 59].map(|key| Piece::for_key(key).unwrap());
    assert_eq!(others, [Kick, Snare, LowTom, MidTom, HighTom, Crash, Ride]);
}

#[test]
fn a_soft_stroke_is_quieter_and_duller() {
    for (piece, style) in every_voice() {
        let [soft, hard] =
            [0.25, 1.0].map(|velocity| Player::new(style).strike(piece, velocity).play(0.15));
        // General MIDI's square law would give 24 dB.
        assert_near!(hard.level_db() - soft.level_db(), 23.0, 5.0, "{style:?} {piece:?}");
        assert!(centroid_hz(&soft) < 0.98 * centroid_hz(&hard), "{style:?} {piece:?}");
    }
}

#[test]
fn tune_moves_drums_and_cymbals_by_semitones() {
    for semitones in [-12.0, -0.5, 7.0, 12.0] {
        for (piece, style) in [(Kick, Eight08), (Cowbell, Acoustic), (Ride, Eight08)] {
            let mut player = Player::new(style);
            let tuned = player.with(|s| s.tune_semitones = semitones).strike(piece, 1.0).play(0.6);
            let [tuned, plain] =
                [tuned, hit(piece, style, 0.6)].map(|audio| audio.slice(0.2..0.6).pitch());
            assert_near!(tuned - plain, semitones, 0.03, "{piece:?}");
        }
    }
}

#[test]
fn decay_scales_how_long_a_piece_rings() {
    for (piece, style) in
        [(Kick, Eight08), (Snare, Acoustic), (OpenHat, Nine09), (HighTom, Acoustic)]
    {
        let plain_ms = decay_ms(&hit(piece, style, 1.5));
        for decay in [0.25, 4.0] {
            let audio = Player::new(style).with(|s| s.decay = decay).strike(piece, 1.0).play(5.0);
            assert_near!(
                decay_ms(&audio) / plain_ms / f64::from(decay),
                1.0,
                0.2,
                "{piece:?} {decay}"
            );
        }
    }
}

#[test]
fn tone_brightens_every_piece_and_leaves_its_level_near() {
    for (piece, style) in every_voice() {
        let [dark, plain, bright] = [-1.0, 0.0, 1.0]
            .map(|tone| Player::new(style).with(|s| s.tone = tone).strike(piece, 1.0).play(0.15));
        assert!([&dark, &plain, &bright].map(centroid_hz).is_sorted(), "{style:?} {piece:?}");
        assert_near!(dark.level_db(), plain.level_db(), 4.0, "{style:?} {piece:?}");
        assert_near!(bright.level_db(), plain.level_db(), 4.0, "{style:?} {piece:?}");
    }
}

#[test]
fn level_is_linear_and_pan_keeps_the_power() {
    let centre = rms(&hit(Kick, Eight08, 0.2).left);
    for pan in [-1.0, -0.4, 0.0, 1.0] {
        let audio = Player::new(Eight08)
            .with(|s| (s.level, s.pan) = (0.5, pan))
            .strike(Kick, 1.0)
            .play(0.2);
        let (left, right) = (rms(&audio.left), rms(&audio.right));
        assert_near!(left.hypot(right) / centre, 0.5 * 2f64.sqrt(), 1e-4);
        assert_eq!(right.partial_cmp(&left), pan.partial_cmp(&0.0));
        assert_eq!(left * right == 0.0, pan.abs() == 1.0);
    }
}

#[test]
fn a_ringing_piece_moves_without_a_click() {
    let mut player = Player::new(Eight08);
    let before = player.strike(Kick, 1.0).play(0.1);
    let audio = before.then(player.guarded(|kit| kit.place(Kick, 2.0, 1.0)).play(0.2));
    assert!(audio.slice(0.05..0.3).click_db() < -90.0);
    let end = audio.slice(0.22..0.3);
    assert!(peak(&end.left) == 0.0 && peak(&end.right) > 0.0);
}

#[test]
fn strokes_vary_a_little_and_repeat_from_the_seed() {
    for (piece, style) in every_voice() {
        let strokes = Player::new(style).apart(piece, 1.0, 6, 0.1);
        let usual_db = mean(&strokes, Audio::level_db);
        for pair in strokes.windows(2) {
            assert!(pair[0].difference_db(&pair[1]) > -45.0, "{style:?} {piece:?}");
            assert_near!(pair[0].level_db(), usual_db, 2.0, "{style:?} {piece:?}");
        }
    }
    let play = |seed| {
        Player::new(Style::default()).guarded(|kit| kit.set_seed(seed)).strike(Snare, 1.0).play(0.1)
    };
    assert!(play(7) == play(7));
    assert!(play(7).difference_db(&play(8)) > db(0.1));
}
