//! Plays the kit in slices as the engine does, under an allocation guard.

use assert_no_alloc::{assert_no_alloc, violation_count};
use tactus_dsp::kit::{Kit, Piece, Settings, Style};
use tactus_tests::Audio;

/// Every piece of every style.
pub fn every_voice() -> impl Iterator<Item = (Piece, Style)> {
    Style::ALL.into_iter().flat_map(|style| Piece::ALL.map(|piece| (piece, style)))
}

/// One stroke at full velocity and 48 kHz.
pub fn hit(piece: Piece, style: Style, seconds: f64) -> Audio {
    Player::new(style).strike(piece, 1.0).play(seconds)
}

#[derive(Clone)]
pub struct Player {
    pub kit: Kit,
    pub style: Style,
    pub settings: Settings,
    /// The frames in each call.
    pub slice: usize,
    rate: f64,
}

impl Player {
    pub fn new(style: Style) -> Self {
        Self::at(48_000.0, style)
    }

    pub fn at(rate: f64, style: Style) -> Self {
        let mut kit = Kit::new();
        kit.prepare(rate as f32);
        Self { kit, style, settings: Settings::default(), slice: 32, rate }
    }

    pub fn with(&mut self, change: impl FnOnce(&mut Settings)) -> &mut Self {
        change(&mut self.settings);
        self
    }

    /// Does what the audio thread might.
    pub fn guarded(&mut self, work: impl FnOnce(&mut Kit)) -> &mut Self {
        assert_no_alloc(|| work(&mut self.kit));
        assert_eq!(violation_count(), 0, "the kit allocated or freed memory");
        self
    }

    pub fn strike(&mut self, piece: Piece, velocity: f32) -> &mut Self {
        let (style, settings) = (self.style, self.settings);
        self.guarded(|kit| kit.strike(piece, velocity, style, &settings))
    }

    pub fn play(&mut self, seconds: f64) -> Audio {
        self.frames((seconds * self.rate).round() as usize)
    }

    pub fn frames(&mut self, frames: usize) -> Audio {
        let (mut left, mut right, slice) = (vec![0.0; frames], vec![0.0; frames], self.slice);
        self.guarded(|kit| {
            for (left, right) in left.chunks_mut(slice).zip(right.chunks_mut(slice)) {
                kit.process(left, right);
            }
        });
        Audio { left, right, rate: self.rate }
    }

    /// Strikes `piece` `count` times, `seconds` apart.
    pub fn repeat(&mut self, piece: Piece, count: usize, seconds: f64) -> Vec<Audio> {
        (0..count).map(|_| self.strike(piece, 1.0).play(seconds)).collect()
    }

    /// `count` strokes of `piece`, each cut off after `seconds` so that the next stands alone.
    pub fn apart(&mut self, piece: Piece, velocity: f32, count: usize, seconds: f64) -> Vec<Audio> {
        let stroke = |_| {
            let audio = self.strike(piece, velocity).play(seconds);
            self.guarded(Kit::choke_all).play(0.03);
            audio
        };
        (0..count).map(stroke).collect()
    }
}
