//! ADSR envelopes with exponential curves and a hold time.
//!
//! Each stage is a closed formula of its progress, so it lasts exactly its time whatever the curve,
//! and its time, curve and goal can all change while it runs.

mod amp;
mod fade;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};
use fearless_simd_macros::simd;

pub use amp::{AmpEnvelope, Levels};
pub use fade::Fade;

use crate::ramp::Tick;
use crate::simd::{Lanes, Memo, math};

/// The settings of an envelope. Times are in seconds, and curves run from -1 (ends fast) to 1
/// (starts fast).
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Shape {
    /// Time to reach full level.
    pub attack: Lanes,
    /// Time from there to the sustain level.
    pub decay: Lanes,
    /// The level that is held.
    pub sustain: Lanes,
    /// Time from the trigger until the envelope releases by itself.
    pub hold: Lanes,
    /// Time to reach zero.
    pub release: Lanes,
    /// The curve of the attack.
    pub attack_curve: Lanes,
    /// The curve of the decay.
    pub decay_curve: Lanes,
    /// The curve of the release.
    pub release_curve: Lanes,
}

// Stages are floats so that they can select among floats. Each leads to the next higher one.
const IDLE: f32 = 0.0;
const ATTACK: f32 = 1.0;
const DECAY: f32 = 2.0;
const SUSTAIN: f32 = 3.0;
const RELEASE: f32 = 4.0;

/// At full curve a stage spans eight time constants, like a capacitor that falls by 70 dB.
const FULL_CURVE_OCTAVES: f32 = 8.0 * std::f32::consts::LOG2_E;

/// How much of its way a stage has gone at `progress`: (1 - e^(-c p)) / (1 - e^(-c)).
#[inline(always)]
pub fn curve<S: Simd>(progress: f32x8<S>, curve: f32x8<S>) -> f32x8<S> {
    curve_by(progress, curve, per_rise(curve))
}

/// The inverse of that denominator.
#[inline(always)]
fn per_rise<S: Simd>(curve: f32x8<S>) -> f32x8<S> {
    1.0 / (math::exp2(curve * -FULL_CURVE_OCTAVES) - 1.0)
}

#[inline(always)]
fn curve_by<S: Simd>(progress: f32x8<S>, curve: f32x8<S>, per_rise: f32x8<S>) -> f32x8<S> {
    let curved = (math::exp2(curve * -FULL_CURVE_OCTAVES * progress) - 1.0) * per_rise;
    // Near zero the quotient loses its precision, and the curve is a straight line anyway.
    curve.abs().simd_lt(0.002).select(progress, curved)
}

/// An envelope that is read once per tick.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Envelope {
    stage: Lanes,
    /// From 0 to 1 through the stage.
    progress: Lanes,
    /// The level at which the stage began.
    from: Lanes,
    level: Lanes,
    seconds_since_trigger: Lanes,
    per_rise: Memo,
}

impl Envelope {
    /// Starts one voice's attack from its present level.
    pub fn trigger(&mut self, lane: usize) {
        self.enter(lane, ATTACK);
        self.seconds_since_trigger.0[lane] = 0.0;
    }

    /// Starts one voice's release from its present level, unless that has begun.
    pub fn release(&mut self, lane: usize) {
        if self.is_held(lane) {
            self.enter(lane, RELEASE);
        }
    }

    /// Whether one voice's release is over.
    pub fn is_idle(&self, lane: usize) -> bool {
        self.stage.0[lane] == IDLE
    }

    /// Moves on by one tick, and returns the level at its end.
    #[inline(always)]
    pub fn control<S: Simd>(&mut self, simd: S, shape: &Shape, tick: &Tick) -> f32x8<S> {
        let samples = f32x8::splat(simd, tick.samples);
        if !tick.is_jump()
            && !self.stay(shape, samples, tick.sample_rate)
            && !self.run_within_stage(shape, samples, tick.sample_rate)
        {
            self.run_past_corners(simd, *shape, samples, tick.sample_rate);
        }
        self.level(simd)
    }

    #[simd]
    #[inline(never)]
    fn run_past_corners<S: Simd>(
        &mut self,
        simd: S,
        shape: Shape,
        mut samples: f32x8<S>,
        sample_rate: f32,
    ) {
        while samples.simd_gt(0.0).any_true() {
            samples -= self.run_to_corner(&shape, samples, sample_rate);
        }
    }

    /// The level at the end of the last tick.
    #[inline(always)]
    pub fn level<S: Simd>(&self, simd: S) -> f32x8<S> {
        self.level.load(simd)
    }

    fn is_held(&self, lane: usize) -> bool {
        (ATTACK..RELEASE).contains(&self.stage.0[lane])
    }

    fn enter(&mut self, lane: usize, stage: f32) {
        self.stage.0[lane] = stage;
        self.progress.0[lane] = 0.0;
        self.from.0[lane] = self.level.0[lane];
    }

    /// Lets these `samples` pass if no voice would move in them, and returns whether it did.
    #[inline(always)]
    fn stay<S: Simd>(&mut self, shape: &Shape, samples: f32x8<S>, sample_rate: f32) -> bool {
        let (simd, stage) = (samples.simd, self.stage.load(samples.simd));
        let (level, sustains) = (self.level(simd), stage.simd_eq(SUSTAIN));
        if (sustains | stage.simd_eq(IDLE)).any_false() {
            return false;
        }
        let outlasts = samples.simd_lt(self.samples_to_hold(simd, shape, sample_rate));
        let goal = sustains.select(shape.sustain.load(simd), f32x8::splat(simd, 0.0));
        let stays = ((!sustains | outlasts) & level.simd_eq(goal)).all_true();
        if stays {
            self.grow_older(samples, sample_rate);
        }
        stays
    }

    /// The whole samples until a voice that is held releases by itself: at least one.
    #[inline(always)]
    fn samples_to_hold<S: Simd>(&self, simd: S, shape: &Shape, sample_rate: f32) -> f32x8<S> {
        let seconds = shape.hold.load(simd) - self.seconds_since_trigger.load(simd);
        (seconds * sample_rate).max(1.0).round_ties_even()
    }

    /// The length in samples and the curve of each voice's stage, if that is not flat.
    #[inline(always)]
    fn slope<S: Simd>(&self, simd: S, shape: &Shape, sample_rate: f32) -> [f32x8<S>; 2] {
        let stage = self.stage.load(simd);
        let (attack, decay) = (stage.simd_eq(ATTACK), stage.simd_eq(DECAY));
        let seconds = decay.select(shape.decay.load(simd), shape.release.load(simd));
        let length = (attack.select(shape.attack.load(simd), seconds) * sample_rate).max(1.0);
        let bow = decay.select(shape.decay_curve.load(simd), shape.release_curve.load(simd));
        [length, attack.select(shape.attack_curve.load(simd), bow)]
    }

    /// What [`Self::run_to_corner`] comes to if no voice would reach one. Returns whether that is so.
    #[inline(always)]
    fn run_within_stage<S: Simd>(
        &mut self,
        shape: &Shape,
        samples: f32x8<S>,
        sample_rate: f32,
    ) -> bool {
        let simd = samples.simd;
        let (zero, one) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 1.0));
        let (stage, progress) = (self.stage.load(simd), self.progress.load(simd));
        let held = stage.simd_ge(ATTACK) & stage.simd_lt(RELEASE);
        let flat = stage.simd_eq(SUSTAIN) | stage.simd_eq(IDLE);
        let [length, bow] = self.slope(simd, shape, sample_rate);
        let arrives = !flat & samples.simd_ge(((one - progress) * length).round_ties_even());
        let times_out = held & samples.simd_ge(self.samples_to_hold(simd, shape, sample_rate));
        if (arrives | times_out).any_true() {
            return false;
        }
        let progress = flat.select(zero, progress + samples / length);
        let goal = stage.simd_eq(ATTACK).select(one, held.select(shape.sustain.load(simd), zero));
        let share = curve_by(progress, bow, self.per_rise.of(bow, per_rise));
        self.level.store(flat.select(goal, math::control_lerp(self.from.load(simd), goal, share)));
        self.progress.store(progress);
        self.grow_older(samples, sample_rate);
        true
    }

    /// Moves each voice on by its whole number of `samples`, but stops at the end of its stage.
    /// Returns how far each went, which is at least one sample wherever one was asked for.
    #[inline(always)]
    fn run_to_corner<S: Simd>(
        &mut self,
        shape: &Shape,
        samples: f32x8<S>,
        sample_rate: f32,
    ) -> f32x8<S> {
        let simd = samples.simd;
        let (zero, one) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 1.0));
        let stage = self.stage.load(simd);
        let moving = samples.simd_gt(0.0);
        let held = stage.simd_ge(ATTACK) & stage.simd_lt(RELEASE);
        let flat = stage.simd_eq(SUSTAIN) | stage.simd_eq(IDLE);

        let to_hold = self.samples_to_hold(simd, shape, sample_rate);
        let mut steps = held.select(samples.min(to_hold), samples);
        let goal = stage.simd_eq(ATTACK).select(one, held.select(shape.sustain.load(simd), zero));
        let mut level = goal;
        let mut next = stage;

        if flat.any_false() {
            let [length, bow] = self.slope(simd, shape, sample_rate);
            let progress = self.progress.load(simd);
            let to_corner = ((one - progress) * length).round_ties_even().max(1.0);
            steps = flat.select(steps, steps.min(to_corner));
            let arrived = !flat & steps.simd_ge(to_corner);
            let progress = flat.select(zero, progress + steps / length);
            let share = curve_by(progress, bow, self.per_rise.of(bow, per_rise));
            let on_the_way = math::control_lerp(self.from.load(simd), goal, share);
            level = (flat | arrived).select(goal, on_the_way);
            next = arrived.select(held.select(stage + 1.0, zero), stage);
            self.progress.store(progress);
        }

        let timed_out = held & steps.simd_ge(to_hold);
        let next = timed_out.select(f32x8::splat(simd, RELEASE), next);
        let entering = next.simd_ne(stage);
        let level = moving.select(level, self.level.load(simd));
        self.stage.store(next);
        self.level.store(level);
        self.progress.store(entering.select(zero, self.progress.load(simd)));
        self.from.store(entering.select(level, self.from.load(simd)));
        self.grow_older(steps, sample_rate);
        steps
    }

    /// Counts these `samples` towards the hold time.
    #[inline(always)]
    fn grow_older<S: Simd>(&mut self, samples: f32x8<S>, sample_rate: f32) {
        let age = self.seconds_since_trigger.load(samples.simd);
        self.seconds_since_trigger.store(samples.mul_add(sample_rate.recip(), age));
    }
}
