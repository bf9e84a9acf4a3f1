//! What the audio thread needs. The player also checks that no call allocates.

use tactus_dsp::kit::{Kit, Piece, Settings, Style};
use tactus_dsp::random;
use tactus_tests::Audio;

use crate::player::{Player, every_voice};

/// Random strokes, moves and chokes at random times, with `value` for every argument.
fn storm(player: &mut Player, strokes: u32, most_frames: u32, value: fn(u32) -> f32) -> Audio {
    let mut audio = player.frames(0);
    for n in 0..strokes {
        let word = |k| random::word(n, k);
        let piece = Piece::ALL[word(0) as usize % Piece::ALL.len()];
        player.style = Style::ALL[word(1) as usize % Style::ALL.len()];
        let [tune, decay, tone, level, pan, velocity] = [2, 3, 4, 5, 6, 7].map(|k| value(word(k)));
        player.settings = Settings {
            tune_semitones: 12.0 * tune,
            decay: 1.0 + decay,
            tone,
            level: 1.0 + level,
            pan,
        };
        match word(8) % 40 {
            0 => player.guarded(Kit::choke_all),
            1..5 => player.guarded(|kit| kit.place(piece, level, pan)),
            _ => player.strike(piece, velocity.abs()),
        };
        audio = audio.then(player.frames((word(9) % most_frames) as usize));
    }
    audio
}

fn music(player: &mut Player) -> Audio {
    storm(player, 100, 1500, |word| random::uniform(word, 0))
}

#[test]
fn the_output_is_the_same_however_time_is_sliced() {
    let whole = music(&mut Player::new(Style::Acoustic));
    for slice in [1, 7, 31, 500] {
        let mut player = Player::new(Style::Acoustic);
        player.slice = slice;
        assert!(music(&mut player) == whole, "slices of {slice}");
    }
}

#[test]
fn every_processor_plays_the_same_within_60_db() {
    let best = music(&mut Player::new(Style::Acoustic));
    for (name, level) in tactus_tests::simd_levels() {
        let mut player = Player::new(Style::Acoustic);
        player.kit.set_simd_level(level);
        let difference_db = music(&mut player).difference_db(&best);
        assert!(difference_db < -60.0, "{name}: {difference_db}");
    }
}

#[test]
fn a_reset_kit_plays_like_a_new_one() {
    let mut player = Player::new(Style::Acoustic);
    let first = music(&mut player);
    assert!(!player.guarded(Kit::reset).kit.is_awake());
    assert!(music(&mut player) == first);
}

#[test]
fn every_piece_falls_asleep_unheard_and_without_denormals() {
    for (piece, style) in every_voice() {
        for (rate, decay) in [(8000.0, 0.25), (8000.0, 4.0), (48_000.0, 0.25)] {
            let mut player = Player::at(rate, style);
            let audio =
                player.with(|s| s.decay = decay).strike(piece, 1.0).play(10.0 * f64::from(decay));
            assert!(!player.kit.is_awake(), "{style:?} {piece:?}");
            assert!(!audio.left.iter().any(|x| x.is_subnormal()), "{style:?} {piece:?}");
            let mut last = audio.left.iter().rev().skip_while(|&&x| x == 0.0).take(16);
            assert!(last.all(|x| x.abs() < 2e-4), "{style:?} {piece:?} is cut short");
        }
    }
}

#[test]
fn a_stroke_without_velocity_does_nothing() {
    for velocity in [0.0, -1.0, f32::NAN, f32::MIN_POSITIVE] {
        assert!(!Player::new(Style::Acoustic).strike(Piece::Crash, velocity).kit.is_awake());
    }
}

#[test]
fn any_argument_at_any_rate_gives_bounded_output() {
    const WILD: [f32; 9] =
        [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, -1.0, 1.0, 0.0, 1e-40, 0.01];
    for rate in [f64::NAN, -1.0, 8000.0, 44_100.0, 192_000.0, f64::INFINITY] {
        for most_frames in [2, 60] {
            let mut player = Player::at(rate, Style::Acoustic);
            let audio =
                storm(&mut player, 1500, most_frames, |word| WILD[word as usize % WILD.len()]);
            // Forty-two voices at four times their level, each of which may reach full scale.
            assert!(audio.then(player.frames(2000)).peak() < 168.0, "{rate}");
        }
    }
}
