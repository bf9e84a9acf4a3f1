//! One stroke: velocity, the controls and chance, turned into what each layer needs.

use fearless_simd::{f32x8, prelude::*};

use super::recipe::Recipe;
use super::{Settings, ring};
use crate::random;
use crate::simd::math;

/// Half the velocity is 9 dB down, and the duller tone takes off a little more.
const VELOCITY_POWER: f32 = 1.5;

/// The tilt of the spectrum at either end of the tone control.
const TONE_DB_PER_OCTAVE: f32 = 2.5;

/// The tilt of the softest stroke. A slower stick stays longer in contact, which dulls the sound.
const SOFT_DB_PER_OCTAVE: f32 = 3.0;

/// How far the level of a stroke strays at a looseness of one.
const STRAY_DB: f32 = 0.5;

/// Nothing is placed above this, so that a piece is the same at every usual rate.
const HIGHEST_HZ: f32 = 19_500.0;

/// Everything about a stroke that is not in the recipe.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub velocity: f32,
    /// A factor on every frequency.
    pub transposition: f32,
    pub sample_rate: f32,
    /// The highest frequency that may be excited.
    pub ceiling_hz: f32,
    /// Frames in one second of a recipe's decay times.
    pub decay_frames: f32,
    /// The share of the hardest stroke's amplitude that this one has.
    pub force: f32,
    pub seed: u32,
    gain: f32,
    tone: f32,
    pivot_hz: f32,
}

impl Stroke {
    pub fn new(
        recipe: &Recipe,
        velocity: f32,
        settings: &Settings,
        seed: u32,
        sample_rate: f32,
    ) -> Self {
        let stray = |n| recipe.looseness * random::uniform(seed, n);
        Self {
            velocity,
            transposition: (settings.tune_semitones / 12.0).exp2(),
            sample_rate,
            ceiling_hz: HIGHEST_HZ.min(0.45 * sample_rate),
            decay_frames: settings.decay * sample_rate,
            force: velocity.powf(VELOCITY_POWER),
            seed: random::word(seed, 0),
            gain: ring::gain(recipe.level_db + STRAY_DB * stray(1)),
            tone: settings.tone + 0.08 * stray(2),
            pivot_hz: recipe.pivot_hz,
        }
    }

    /// The gain for components that the recipe puts at `hz`. It is zero for those that tuning has
    /// moved past the ceiling, which is why nothing aliases.
    #[inline(always)]
    pub fn gains<S: Simd>(&self, hz: f32x8<S>) -> f32x8<S> {
        let octaves = math::log2(hz.max(1.0) / self.pivot_hz);
        let db = math::limit(octaves, -1.5, 2.5) * (self.tone * TONE_DB_PER_OCTAVE)
            + math::limit(octaves + 1.5, 0.0, 4.5) * ((self.velocity - 1.0) * SOFT_DB_PER_OCTAVE);
        let gains = math::exp2(db * (ring::HALVINGS_IN_60_DB / 60.0)) * (self.gain * self.force);
        (hz * self.transposition).simd_lt(self.ceiling_hz).select(gains, f32x8::splat(hz.simd, 0.0))
    }

    /// Half the angle that a component which the recipe puts at `hz` turns in one sample.
    pub fn half_angle(&self, hz: f32) -> f32 {
        std::f32::consts::PI * (hz * self.transposition).min(self.ceiling_hz) / self.sample_rate
    }
}
