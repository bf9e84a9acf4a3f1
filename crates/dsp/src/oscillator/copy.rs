//! One unison copy: its phase, and its way through modulation, feedback, a warp and the shaper.

use std::f32::consts::TAU;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};
use fearless_simd_macros::simd;

use super::phase::Walk;
use super::warped::Reading;
use super::{Oscillator, Setup, Source};
use crate::ramp::{Countdown, Line};
use crate::random;
use crate::simd::{IntLanes, Lanes, math};
use crate::spline::{Place, Ruler};

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct UnisonCopy {
    pub phase: IntLanes,
    /// The last two samples. Feeding back their mean stops the loop from hunting at half the rate.
    history: [Lanes; 2],
}

impl UnisonCopy {
    /// Moves on at its own pace, and notes the place of each sample.
    #[inline(always)]
    pub fn walk<S: Simd>(
        &mut self,
        simd: S,
        ruler: &Ruler<S>,
        step: &Line<S>,
        places: &mut [Place],
        left: usize,
    ) {
        let mut walk = Walk::new(self.phase.load(simd), step, left);
        walk.fill(
            places,
            #[inline(always)]
            |phase| ruler.place(phase),
            #[inline(always)]
            |phases| ruler.place_two(phases),
        );
        self.phase.store(walk.phase);
    }
}

/// What one unison copy needs for one stretch of samples.
pub(super) struct Pass<'a, S: Simd> {
    pub setup: &'a Setup<'a>,
    pub modulation: Option<&'a [Lanes]>,
    pub step: Line<S>,
    pub left: usize,
    pub reading: &'a mut Reading,
}

impl Oscillator {
    /// Plays one copy, with all that is done to it.
    #[simd]
    pub(super) fn play_copy<S: Simd>(
        &mut self,
        simd: S,
        copy: usize,
        pass: Pass<S>,
        output: &mut [Lanes],
    ) {
        let (Source::Table(table) | Source::Pulse(table)) = pass.setup.source else {
            return self.play_noise(simd, copy, &pass, output);
        };
        let UnisonCopy { phase: last_phase, history } = &mut self.copies[copy];
        let phases = &mut pass.reading.phases[..output.len()];
        let mut walk = Walk::new(last_phase.load(simd), &pass.step, pass.left);
        walk.fill(phases, IntLanes::from, |phases| bytemuck::cast(phases.to_array()));
        last_phase.store(walk.phase);

        let per_radian = 1.0 / (TAU * table.periods);
        for (phase, radians) in phases.iter_mut().zip(pass.modulation.unwrap_or_default()) {
            phase.store(phase.load(simd) + math::phase(radians.load(simd) * per_radian));
        }

        let depth = self.feedback.load(simd).scaled(f32x8::splat(simd, 0.5 * per_radian));
        if pass.setup.feedback && table.is_sine && pass.setup.warp.is_none() {
            let (gain, mut countdown) =
                (self.reader.sine_gain(simd), Countdown::new(simd, pass.left));
            let [mut last, mut before] = [history[0].load(simd), history[1].load(simd)];
            for (output, phase) in output.iter_mut().zip(phases) {
                let left = countdown.step();
                let cycles: f32x8<S> = math::centred(phase.load(simd));
                let cycles = before.mul_add(depth.at(left), cycles);
                let cycles = last.mul_add(depth.at(left), cycles);
                (last, before) =
                    (math::scaled_sine(cycles - cycles.round_ties_even(), gain.at(left)), last);
                output.store(last);
            }
            *history = [last.into(), before.into()];
        } else if pass.setup.feedback {
            let mut countdown = Countdown::new(simd, pass.left);
            for (output, phase) in output.iter_mut().zip(phases) {
                let left = countdown.step();
                let echo = (history[0].load(simd) + history[1].load(simd)) * depth.at(left);
                let phase = phase.load(simd) + math::phase(echo);
                output.store(match pass.setup.warp {
                    None => self.reader.sample(table, phase, left),
                    Some(warp) => {
                        let (phases, weights) = self.warper.places(warp, phase, left);
                        let other = self.reader.sample(table, phases[1], left) * weights[1];
                        self.reader.sample(table, phases[0], left).mul_add(weights[0], other)
                    }
                });
                *history = [*output, history[0]];
            }
        } else if let Some(warp) = pass.setup.warp {
            self.read_warped(simd, warp, table, pass.reading, output, pass.left);
        } else {
            self.reader.process(simd, table, phases, &mut pass.reading.places, output, pass.left);
        }
        self.shape(simd, pass.setup, pass.left, output);
    }

    #[inline(always)]
    fn play_noise<S: Simd>(&mut self, simd: S, copy: usize, pass: &Pass<S>, output: &mut [Lanes]) {
        // Each copy counts on from its own scattered phase, so they are unrelated.
        let (seed, counter) = (self.noise_seed.load(simd), &mut self.copies[copy].phase);
        let mut count = counter.load(simd);
        for sample in output.iter_mut() {
            count += 1;
            sample.store(random::uniform_lanes(seed, count));
        }
        counter.store(count);
        self.shape(simd, pass.setup, pass.left, output);
        for sample in output {
            sample.store(sample.load(simd) * self.noise_gain.load(simd));
        }
    }

    #[inline(always)]
    fn shape<S: Simd>(&self, simd: S, setup: &Setup, left: usize, samples: &mut [Lanes]) {
        if setup.shaped {
            let (k, mut countdown) = (self.shaper_k.load(simd), Countdown::new(simd, left));
            for sample in samples {
                sample.store(math::bend(sample.load(simd), k.at(countdown.step())));
            }
        }
    }
}
