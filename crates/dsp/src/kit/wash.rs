//! Snare wires, stick noise, room and the sizzle of a cymbal: eight bands of noise, each with a
//! quick envelope (the snap) and a slow one (the tail).
//!
//! A band is two trapezoidal state-variable band-passes in series. Mid and side have their own
//! noise, so the width vanishes in mono without colouring the sound.

use fearless_simd::{f32x8, f32x16, prelude::*};
use fearless_simd_macros::simd;

use super::recipe::{NoiseBand, Recipe};
use super::ring::{self, loaded, stored};
use super::stroke::Stroke;
use crate::denormal::Flush;
use crate::filter::integrate;
use crate::random;
use crate::simd::{IntLanes, Lanes, Rows};

/// A full-period linear congruential generator, which is white enough and costs two operations.
const MULTIPLIER: u32 = 1_664_525;
const INCREMENT: u32 = 1_013_904_223;

/// Brings its words, taken as signed, to a power of one: sqrt(3) / 2^31.
const UNIT_POWER: f32 = 8.065_49e-10;

/// A band takes this many of its own cycles to start, so that its start stays inside the band.
const ATTACK_CYCLES: f32 = 4.0;

/// The bloom of a recipe is that of a band at this frequency. Energy climbs from low modes to high
/// ones, so higher bands bloom later.
const BLOOM_HZ: f32 = 6000.0;

/// A decay less a faster one, which gives it an attack.
#[derive(Clone, Copy, Debug, Default)]
struct Envelope {
    parts: [Lanes; 2],
    kept: [Lanes; 2],
    /// What a stroke brings.
    push: Lanes,
}

impl Envelope {
    fn shape(&mut self, lane: usize, push: f32, attack_frames: f32, decay_frames: f32) {
        let kept = ring::kept(decay_frames);
        self.push.0[lane] = push;
        self.kept[0].0[lane] = kept;
        self.kept[1].0[lane] = (kept * ring::kept(attack_frames)).max(ring::LEAST_KEPT);
    }

    /// Adds `share` of a stroke in power, as unrelated noises add. Both parts rise alike, so that
    /// their difference does not step.
    fn excite(&mut self, share: f32, force: f32) {
        let [decay, attack] = &mut self.parts;
        for ((decay, attack), push) in decay.0.iter_mut().zip(&mut attack.0).zip(self.push.0) {
            let sum = decay.hypot(push * share).min(ring::PILE_UP * push / force);
            let rise = (sum - *decay).max(0.0);
            *decay += rise;
            *attack += rise;
        }
    }

    #[inline(always)]
    fn step<S: Simd>(&self, [decay, attack]: &mut [f32x8<S>; 2]) -> f32x8<S> {
        *decay *= self.kept[0].load(decay.simd);
        *attack *= self.kept[1].load(decay.simd);
        *decay - *attack
    }
}

/// The noise of one voice.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wash {
    snap: Envelope,
    tail: Envelope,
    force: f32,
    /// These two end in mid and side. The state is by section and integrator.
    words: [IntLanes; 2],
    state: [[[Lanes; 2]; 2]; 2],
    coefficients: [Lanes; 3],
    /// Brings each band to a power of one.
    make_up: Lanes,
    pub is_awake: bool,
}

impl Wash {
    /// Takes on a stroke, which [`Self::burst`] then sounds.
    #[inline(always)]
    pub fn prepare<S: Simd>(&mut self, simd: S, recipe: &Recipe, stroke: &Stroke) {
        if !self.is_awake {
            let words = self.words.iter_mut().flat_map(|words| &mut words.0);
            words.zip(16..).for_each(|(word, n)| *word = random::word(stroke.seed, n));
        }
        let mut frequencies = Lanes::default();
        frequencies.0.iter_mut().zip(recipe.bands).for_each(|(hz, band)| *hz = band.hz);
        let gains = Lanes::from(stroke.gains(frequencies.load(simd)));
        let soft_db = recipe.soft_tail_db * (1.0 - stroke.velocity);
        for (lane, &NoiseBand { hz, q, snap_db, tail_db, seconds }) in
            recipe.bands.iter().enumerate()
        {
            self.tune(lane, stroke.half_angle(hz), q);
            let attack = ATTACK_CYCLES * stroke.sample_rate / (hz * stroke.transposition);
            let bloom = recipe.bloom_seconds * stroke.sample_rate * hz / BLOOM_HZ;
            // The snap is the stick's doing, and follows the decay control only half-way.
            let snap = recipe.snap_seconds * (stroke.decay_frames * stroke.sample_rate).sqrt();
            let push = |db| gains.0[lane] * ring::gain(db);
            self.snap.shape(lane, push(snap_db), attack, snap);
            self.tail.shape(
                lane,
                push(tail_db + soft_db),
                attack + bloom,
                seconds * stroke.decay_frames,
            );
        }
        self.force = stroke.force;
    }

    fn tune(&mut self, lane: usize, half_angle: f32, q: f32) {
        // Damping grows towards half the sample rate, where the transform would narrow the band.
        let (gain, half_width) = (half_angle.tan(), half_angle / q);
        let damping = 2.0 * half_width / (2.0 * half_angle).sin();
        let a = 2.0 / (1.0 + gain * (gain + damping));
        for (row, value) in self.coefficients.iter_mut().zip([a - 1.0, a * gain, a * gain * gain]) {
            row.0[lane] = value;
        }
        // The share of white noise that two such sections pass, when each has a peak gain of one.
        let pole = (1.0 - half_width) / (1.0 + half_width);
        let passed = (1.0 - pole) * (3.0 - pole) / 8.0;
        self.make_up.0[lane] = damping * damping / passed.sqrt();
    }

    /// Sounds `share` of the snap. The last burst of a stroke brings the tail with it.
    pub fn burst(&mut self, share: f32, is_last: bool) {
        self.snap.excite(share, self.force);
        if is_last {
            self.tail.excite(1.0, self.force);
        }
        self.is_awake = true;
    }

    /// Everything that is proportional to the output.
    pub fn amplitudes(&mut self) -> impl Iterator<Item = &mut Lanes> {
        self.snap.parts.iter_mut().chain(&mut self.tail.parts)
    }

    /// Flushes what has decayed, and sleeps if that is everything.
    #[inline(always)]
    pub fn tidy<S: Simd>(&mut self, simd: S) {
        for row in self.amplitudes() {
            row.store(row.load(simd).flush_under(ring::FLOOR));
        }
        let size = self.snap.parts[0].load(simd) + self.tail.parts[0].load(simd);
        self.is_awake = size.simd_ge(ring::SILENCE).any_true();
    }

    /// Writes the mid and side channels of `frames`.
    #[simd]
    pub fn process<S: Simd>(&mut self, simd: S, frames: &mut [[Lanes; 2]]) {
        let mut snap = loaded(simd, &self.snap.parts);
        let mut tail = loaded(simd, &self.tail.parts);
        // Each section doubles what it passes.
        let make_up = self.make_up.load(simd) * (0.25 * UNIT_POWER);
        let [kept, a, b] = &self.coefficients;
        let coefficients =
            [f32x16::repeat(simd, kept), f32x16::repeat(simd, a), f32x16::repeat(simd, b)];
        let mut words = f32x16::load_bits(simd, &self.words);
        let mut state = [[f32x16::splat(simd, 0.0); 2]; 2];
        for (state, sides) in state.as_flattened_mut().iter_mut().zip(self.state.as_flattened()) {
            *state = f32x16::load(simd, sides);
        }
        for frame in frames {
            let level = (self.snap.step(&mut snap) + self.tail.step(&mut tail)) * make_up;
            words = words * MULTIPLIER + INCREMENT;
            let mut sample = f32x16::from_whole(words);
            for section in &mut state {
                [sample, _] = integrate(coefficients, section, sample);
            }
            (sample * level.combine(level)).store(frame);
        }
        f32x16::store_bits(words, &mut self.words);
        for (state, sides) in state.as_flattened().iter().zip(self.state.as_flattened_mut()) {
            state.store(sides);
        }
        self.snap.parts = stored(snap);
        self.tail.parts = stored(tail);
    }
}
