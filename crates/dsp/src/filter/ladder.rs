//! The transistor ladder: four one-pole low-passes inside a saturating feedback loop.
//!
//! The loop is solved as if it were linear, and the saturator then acts on that solution. This
//! keeps the tuning of the delay-free loop without iterating, and bounds what enters the poles.
//!
//! Each sample has to wait for the saturator of the last. So the poles are stored without that last
//! sample, and its share is added in closed form, which leaves it one step from the next.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};
use fearless_simd_macros::simd;

use super::{Running, integrator_gain, running};
use crate::denormal::flush_rows;
use crate::ramp::{Ramp, Ramps, Tick};
use crate::simd::{Lanes, Memo, Rows, math};

/// The loop oscillates from a feedback of 4, so the last few percent of resonance sing.
const FULL_FEEDBACK: f32 = 4.4;

/// With no drive, a full-scale wave reaches this far into the saturator: 0.3% distortion.
pub(super) const CLEAN_LEVEL: f32 = 0.15;

/// Full drive is 36 dB more than that.
pub(super) const DRIVE_OCTAVES: f32 = 6.0;

/// A 24 dB per octave low-pass, for one or two channels.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Ladder {
    /// How much of its input one pole passes at once: g / (1 + g).
    direct: Ramp,
    feedback: Ramp,
    input_gain: Ramp,
    output_gain: Ramp,
    drive_gain: Memo,
    /// For each channel, the four poles and twice what the saturator last gave them.
    state: [[Lanes; 5]; 2],
}

impl Ladder {
    /// The gain of the analogue filter for a quiet signal at `ratio` times its cutoff.
    pub fn gain(resonance: f32, ratio: f32) -> f32 {
        // Saturation keeps a singing loop just short of the feedback that has no limit.
        let (feedback, squared) = ((resonance * FULL_FEEDBACK).min(3.9), ratio * ratio);
        let real = 1.0 - 6.0 * squared + squared * squared + feedback;
        (1.0 + 0.5 * feedback) / real.hypot(4.0 * ratio * (1.0 - squared))
    }

    /// Takes the settings for the coming tick. `resonance` and `drive` run from 0 to 1.
    #[inline(always)]
    pub fn control<S: Simd>(
        &mut self,
        cutoff_hz: f32x8<S>,
        resonance: f32x8<S>,
        drive: f32x8<S>,
        tick: &Tick,
    ) {
        let gain = integrator_gain(cutoff_hz, tick.sample_rate);
        let feedback = resonance * FULL_FEEDBACK;
        let level = self.drive_gain.of(drive * DRIVE_OCTAVES, math::exp2) * CLEAN_LEVEL;
        self.direct.aim(gain / (gain + 1.0), tick);
        self.feedback.aim(feedback, tick);
        // Feedback takes the pass band down to 1 / (1 + k). Giving half of k back keeps the
        // ladder's thinning sound, within 5 dB.
        self.input_gain.aim(level * feedback.mul_add(0.5, 1.0), tick);
        // The inverse of what the saturator does to a full-scale wave, so drive adds no peak level.
        // It is halved, since the loop keeps its samples doubled.
        self.output_gain.aim(level.mul_add(level, 1.0).sqrt() / (level + level), tick);
        flush_rows(cutoff_hz.simd, self.state.as_flattened_mut());
    }

    /// Filters `channels` in place, starting with `left` samples of the period to go.
    #[simd]
    pub fn process<S: Simd, const CHANNELS: usize>(
        &mut self,
        simd: S,
        channels: [&mut [Lanes]; CHANNELS],
        left: usize,
    ) {
        running::filter::<S, RunningLadder<_>, RunningLadder<_>, CHANNELS>(
            simd, self, channels, left,
        );
    }
}

/// A [`Ladder`] in registers.
#[derive(Clone, Copy, Debug)]
pub struct RunningLadder<V> {
    direct: Ramps<V>,
    feedback: Ramps<V>,
    input_gain: Ramps<V>,
    output_gain: Ramps<V>,
    /// The [`powers`] at the last sample.
    before: [V; 4],
    state: [V; 5],
}

impl<S: Simd, V: Rows<S>> Running<S, V> for RunningLadder<V> {
    type Stored = Ladder;

    #[inline(always)]
    fn resume<const GROUPS: usize>(simd: S, groups: &[&mut Ladder; GROUPS], left: usize) -> Self {
        let direct = Ramps::join(simd, |row| &groups[row % GROUPS].direct);
        let mut state = [V::splat(simd, 0.0); 5];
        for (n, state) in state.iter_mut().enumerate() {
            *state = V::gather(simd, groups, |ladder, side| &ladder.state[side][n]);
        }
        Self {
            direct,
            feedback: Ramps::join(simd, |row| &groups[row % GROUPS].feedback),
            input_gain: Ramps::join(simd, |row| &groups[row % GROUPS].input_gain),
            output_gain: Ramps::join(simd, |row| &groups[row % GROUPS].output_gain),
            before: powers(direct.at(V::splat(simd, left as f32))),
            state,
        }
    }

    #[inline(always)]
    fn step(&mut self, input: V, left: V) -> V {
        let (direct, feedback) = (self.direct.at(left), self.feedback.at(left));
        let (now, one) = (powers(direct), V::splat(left.token(), 1.0));
        let (solve, rest) = (one / now[3].mul_add(feedback, 1.0), one - direct);
        let (gain, fed) = (self.input_gain.at(left) * solve, -(feedback * rest) * solve);
        let echo = through(self.before, direct)[3] * fed;

        let [mut whole @ .., twice] = self.state;
        let linear = through(whole, direct)[3].mul_add(fed, input * gain);
        let sample = saturated(twice.mul_add(echo, linear), 2.0);
        for (pole, share) in whole.iter_mut().zip(self.before) {
            *pole = twice.mul_add(share, *pole);
        }
        let stored = through(whole, direct);
        for pole in 0..4 {
            self.state[pole] = stored[pole].mul_sub(rest + rest, whole[pole]);
        }
        (self.state[4], self.before) = (sample, now);
        sample.mul_add(now[3], stored[3] * (rest + rest)) * self.output_gain.at(left)
    }

    #[inline(always)]
    fn pause<const GROUPS: usize>(self, groups: &mut [&mut Ladder; GROUPS]) {
        for (n, state) in self.state.into_iter().enumerate() {
            state.scatter(groups, |ladder, side| &mut ladder.state[side][n]);
        }
    }
}

/// x / sqrt(1 + x²) times `gain`, in a form whose division need not wait for its root.
#[inline(always)]
pub(super) fn saturated<S: Simd, V: Rows<S>>(x: V, gain: f32) -> V {
    let square = x.mul_add(x, 1.0);
    square.sqrt() * (x * gain / square)
}

/// How much of the ladder's input each pole passes at once.
#[inline(always)]
fn powers<S: Simd, V: Rows<S>>(direct: V) -> [V; 4] {
    let squared = direct * direct;
    [direct, squared, squared * direct, squared * squared]
}

/// What each of these `poles` would give if the ladder had no input, over 1 - `direct`.
#[inline(always)]
fn through<S: Simd, V: Rows<S>>(mut poles: [V; 4], direct: V) -> [V; 4] {
    for pole in 1..4 {
        poles[pole] = poles[pole - 1].mul_add(direct, poles[pole]);
    }
    poles
}
