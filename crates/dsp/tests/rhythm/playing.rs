//! What happens when strokes meet: chokes, rolls and changes in mid-ring.

use tactus_dsp::kit::Kit;
use tactus_dsp::kit::Piece::*;
use tactus_dsp::kit::Style::{self, *};
use tactus_tests::{Audio, assert_near, db};

use crate::meter::mean;
use crate::player::{Player, every_voice, hit};

#[test]
fn a_stroke_sounds_on_the_next_sample() {
    for (piece, style) in every_voice() {
        let mut player = Player::new(style);
        assert_eq!(player.frames(45).peak(), 0.0);
        assert!(player.strike(piece, 1.0).frames(1).peak() > 0.0, "{style:?} {piece:?}");
    }
}

#[test]
fn closed_and_pedal_hats_choke_the_open_hat_of_any_style() {
    for (closer, style) in every_voice().filter(|voice| matches!(voice.0, ClosedHat | PedalHat)) {
        for open_style in Style::ALL {
            let mut player = Player::new(open_style);
            player.strike(OpenHat, 1.0).play(0.1);
            player.style = style;
            let [choked, alone] = [player.strike(closer, 1.0).play(0.1), hit(closer, style, 0.1)];
            assert!(choked.slice(0.0..0.005) != alone.slice(0.0..0.005), "it stops dead");
            assert!(choked.slice(0.025..0.1) == alone.slice(0.025..0.1), "it rings on");
        }
    }
}

#[test]
fn a_panic_fades_everything_out_in_2_ms() {
    let mut player = Player::new(Acoustic);
    for (piece, style) in every_voice() {
        player.style = style;
        player.strike(piece, 1.0);
    }
    player.play(0.005);
    let audio = player.guarded(Kit::choke_all).play(0.006);
    assert_eq!(audio.slice(0.00205..0.006).peak(), 0.0);
    assert!(!player.kit.is_awake());

    let mut player = Player::new(Eight08);
    let audio =
        player.strike(Kick, 1.0).play(0.103).then(player.guarded(Kit::choke_all).play(0.01));
    assert!(audio.slice(0.08..0.113).click_db() < -70.0);
}

/// The second stroke is too soft to hide a step in the first.
#[test]
fn striking_again_never_clicks_whatever_has_changed() {
    let changes: [fn(&mut Player); 5] = [
        |_| {},
        |player| player.style = Nine09,
        |player| player.settings.tune_semitones = 12.0,
        |player| (player.settings.decay, player.settings.pan) = (0.25, 1.0),
        |player| player.kit.choke_all(),
    ];
    for (n, change) in changes.into_iter().enumerate() {
        for seconds in [0.1, 0.103, 0.107] {
            let mut player = Player::new(Eight08);
            let before = player.strike(Kick, 1.0).play(seconds);
            change(&mut player);
            let audio = before.then(player.strike(Kick, 0.01).play(0.02)).slice(0.09..0.12);
            assert!(audio.click_db() < -60.0, "change {n}: {}", audio.click_db());
        }
    }
}

#[test]
fn a_cymbal_rings_on_under_a_soft_stroke_in_any_style_or_tuning() {
    for piece in [OpenHat, Crash, Ride, China] {
        let alone = hit(piece, Acoustic, 0.5).slice(0.2..0.5);
        for (style, semitones) in [(Acoustic, 0.0), (Acoustic, -3.0), (Eight08, 0.0)] {
            let mut player = Player::new(Acoustic);
            player.strike(piece, 1.0).play(0.2);
            player.style = style;
            let audio = player.with(|s| s.tune_semitones = semitones).strike(piece, 0.05).play(0.3);
            assert_near!(audio.level_db(), alone.level_db(), 1.0, "{piece:?} {style:?}");
        }
    }
}

#[test]
fn a_cymbal_roll_swells_and_then_holds() {
    let strokes = Player::new(Acoustic).repeat(Crash, 60, 0.06);
    let [first, middle, last] = [0..1, 20..40, 40..60].map(|n| mean(&strokes[n], Audio::level_db));
    assert_near!(middle - first, 4.0, 3.0);
    assert_near!(last, middle, 1.0);
}

#[test]
fn a_fast_kick_is_even_at_any_tempo() {
    for style in Style::ALL {
        for seconds in [0.1, 0.105, 0.11, 0.115] {
            let strokes = Player::new(style).with(|s| s.decay = 2.0).repeat(Kick, 8, seconds);
            assert_near!(
                mean(&strokes[1..], Audio::level_db),
                strokes[0].level_db(),
                1.5,
                "{style:?}"
            );
        }
    }
}

#[test]
fn a_thousand_strokes_at_once_stay_under_full_scale() {
    for (piece, style) in every_voice() {
        let mut player = Player::new(style);
        (0..1000).for_each(|_| _ = player.strike(piece, 1.0));
        assert!(db(player.play(0.1).peak()) < 0.0, "{style:?} {piece:?}");
    }
}
