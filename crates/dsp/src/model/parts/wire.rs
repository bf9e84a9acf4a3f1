//! A plucked string as one loop: Karplus and Strong's, with Jaffe and Smith's extensions.
//!
//! The loop carries a sawtooth. Taking away a delayed copy gives the pulse that a real pluck puts
//! on the bridge. Doing that last means that the pick can still be moved while the string rings.

use std::f32::consts::LOG2_E;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};

use super::{Pitch, Pole, edge, geometric, make_up};
use crate::memory::SHORTEST_DELAY;
use crate::model::Controls;
use crate::model::context::{Delay, SampleContext};
use crate::ramp::{Countdown, Ramp, Tick};
use crate::simd::{Lanes, math};

/// Draws one cycle of a sawtooth, whose corner is as round as the pick is soft.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(in crate::model) struct Pick {
    /// The cycles that the string takes to slip off.
    width: Lanes,
    strength: Lanes,
}

impl Pick {
    /// The string slips off a pick of middling hardness in `seconds`.
    #[inline(always)]
    pub fn control<S: Simd>(&mut self, seconds: f32, controls: &Controls<S>, pitch: &Pitch<S>) {
        let cycles = geometric(8.0 * seconds, seconds / 8.0, controls.attack()) * pitch.hertz;
        self.width.store(cycles.max(pitch.step * 3.0).min(0.4));
        self.strength.store(controls.blow());
    }

    /// The same as [`Self::pluck`] for each of the coming `samples`, which hold any drive.
    #[inline(always)]
    pub fn pluck_run<S: Simd>(
        &self,
        now: &mut SampleContext<S>,
        is_excited: bool,
        samples: &mut [Lanes],
        left: usize,
    ) {
        if !is_excited && now.onset().is_none() {
            return samples.fill(Lanes::default());
        }
        let mut countdown = Countdown::new(now.simd, left);
        for sample in samples {
            now.look_at(countdown.step());
            now.drive = is_excited.then_some(sample.load(now.simd));
            sample.store(self.pluck(now));
        }
    }

    #[inline(always)]
    pub fn pluck<S: Simd>(&self, now: &SampleContext<S>) -> f32x8<S> {
        if let Some(drive) = now.drive {
            return drive * self.strength.load(now.simd);
        }
        let Some(age) = now.onset() else { return f32x8::splat(now.simd, 0.0) };
        let width = self.width.load(now.simd).max(1e-6);
        let corners = (edge(age / width) + edge((age - 1.0) / width)) * 0.5;
        (corners - math::limit(width.mul_add(-0.5, age), 0.0, 1.0)) * self.strength.load(now.simd)
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(in crate::model) struct Wire {
    /// Samples round the loop, and from the bridge to the pick and back.
    trip: Ramp,
    pick_trip: Ramp,
    kept: Lanes,
    /// The loop's last sample of delay. The filters then need not wait for the line to be read.
    fetched: Lanes,
    loss: Pole,
    /// All-passes, through which high partials come round sooner.
    stiffness: [Pole; 2],
}

impl Wire {
    /// At middle C, with the knobs in the middle, a partial at f kHz falls by
    /// `nepers[0] + nepers[1] f^2` a second. Returns the gain that evens out the loudness.
    #[inline(always)]
    pub fn control<S: Simd>(
        &mut self,
        nepers: [f32; 2],
        stiffness: f32x8<S>,
        controls: &Controls<S>,
        pitch: &Pitch<S>,
        tick: &Tick,
    ) -> f32x8<S> {
        let steady = controls.haste() * pitch.height().sqrt() * nepers[0];
        self.kept.store(math::exp2(steady * -LOG2_E / pitch.hertz));
        // A pole at harmonic h takes 1 / (2 h^2) nepers from the fundamental on each trip.
        let per_trip = geometric(0.04e-6, 25e-6, controls.damping) * nepers[1] * pitch.hertz;
        let mut lag = self.loss.tune((0.5 / per_trip).sqrt().max(3.0), pitch);

        // With its corner at a quarter of the sample rate, an all-pass is a plain delay.
        let corner = 1.0 / math::lerp(pitch.tangent, pitch.tangent.max(0.25), stiffness);
        for all_pass in &mut self.stiffness {
            lag = all_pass.tune(corner, pitch).mul_add(2.0, lag);
        }
        self.trip.aim((1.0 - lag).mul_sub(pitch.period, 1.0), tick);

        let pick_trip = (controls.contact() * pitch.period).max(SHORTEST_DELAY);
        self.pick_trip.aim(pick_trip, tick);
        let duty = pick_trip * pitch.step;
        // A narrow pulse owes its loudness to higher partials, which die sooner.
        let fall = (per_trip * pitch.hertz / duty).mul_add(0.5, steady);
        make_up(fall.min(8.0)) / (duty * (1.0 - duty)).sqrt()
    }

    /// Begins a tick in which it stays as it is tuned.
    #[inline(always)]
    pub fn hold<S: Simd>(&mut self, simd: S) {
        self.trip.hold();
        self.pick_trip.hold();
        self.loss.hold(simd);
        for all_pass in &mut self.stiffness {
            all_pass.hold(simd);
        }
    }

    /// The wave that is about to reach the bridge.
    #[inline(always)]
    pub fn arriving<S: Simd>(&self, line: Delay, now: &SampleContext<S>) -> f32x8<S> {
        now.read(line, now.at(&self.trip))
    }

    /// Turns a run of plucks into the force on the bridge, as [`Self::vibrate`] does for a string of its own
    /// length, and that into what `hear` makes of it. The run must be within its [reach](Self::reach), and
    /// the caller moves the lines on.
    #[inline(always)]
    pub fn vibrate_run<S: Simd>(
        &mut self,
        line: Delay,
        now: &SampleContext<S>,
        samples: &mut [Lanes],
        left: usize,
        mut hear: impl FnMut(f32x8<S>) -> f32x8<S>,
    ) {
        let (simd, mut wire) = (now.simd, *self);
        now.read_run::<true>(
            line,
            self.trip,
            left,
            samples,
            #[inline(always)]
            |sample, arriving| {
                let [mut wave, _] = wire.loss.run_on(wire.fetched.load(simd));
                for all_pass in &mut wire.stiffness {
                    [_, wave] = all_pass.run_on(wave);
                }
                sample.store(wave.mul_add(wire.kept.load(simd), sample.load(simd)));
                wire.fetched.store(arriving);
            },
        );
        *self = wire;
        now.write_run(line, samples);
        now.read_run::<false>(
            line,
            self.pick_trip,
            left,
            samples,
            #[inline(always)]
            |sample, echo| sample.store(hear(sample.load(simd) - echo)),
        );
    }

    /// How many of the coming samples are already on their way round.
    #[inline(always)]
    pub fn reach<S: Simd>(&self, now: &SampleContext<S>, left: usize) -> usize {
        now.reach(&self.trip, left)
    }

    /// Adds a `pluck` to a string that is `shorter` by some samples. Returns the force on the bridge.
    #[inline(always)]
    pub fn vibrate<S: Simd>(
        &mut self,
        line: Delay,
        pluck: f32x8<S>,
        shorter: f32x8<S>,
        now: &mut SampleContext<S>,
    ) -> f32x8<S> {
        let mut wave = self.loss.low_pass(self.fetched.load(now.simd));
        for all_pass in &mut self.stiffness {
            wave = all_pass.all_pass(wave);
        }
        let wave = wave.mul_add(self.kept.load(now.simd), pluck);
        let echo = now.glance(line, now.at(&self.pick_trip));
        self.fetched.store(now.read(line, now.at(&self.trip) - shorter));
        now.write(line, wave);
        wave - echo
    }
}
