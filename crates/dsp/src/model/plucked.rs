//! The plucked strings: one alone, one on a sitar's bridge, and a mandolin's pair.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};

use super::context::{Delay, SampleContext};
use super::parts::{Body, Pick, Pitch, Resonance, Wire, body_scale, linear};
use super::{ByRun, BySample, Controls, Instrument};
use crate::ramp::{PERIOD, Tick};
use crate::simd::{Lanes, Watch, math};

/// A guitar's air resonance, and the first of its top.
const GUITAR: [Resonance; 2] =
    [Resonance { hertz: 105.0, q: 6.0, gain: 0.4 }, Resonance { hertz: 215.0, q: 4.0, gain: 0.4 }];

/// A gourd under a thin, bright plate.
const GOURD: [Resonance; 2] = [
    Resonance { hertz: 330.0, q: 3.0, gain: 0.25 },
    Resonance { hertz: 3_000.0, q: 1.2, gain: 1.2 },
];

/// A small, stiff box.
const MANDOLIN: [Resonance; 4] = [
    Resonance { hertz: 210.0, q: 9.0, gain: 0.4 },
    Resonance { hertz: 440.0, q: 8.0, gain: 0.5 },
    Resonance { hertz: 820.0, q: 6.0, gain: 0.4 },
    Resonance { hertz: 2_700.0, q: 2.0, gain: 0.9 },
];

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Plucked {
    pick: Pick,
    string: Wire,
    body: Body<2>,
    /// All that tunes those, and the gain that it came to. Under a keyboard none of it moves.
    tuning: Watch<8>,
    gain: Lanes,
}

impl Instrument for Plucked {
    #[inline(always)]
    fn control<S: Simd>(
        &mut self,
        controls: &Controls<S>,
        pitch: &Pitch<S>,
        tick: &Tick,
    ) -> f32x8<S> {
        let Controls { velocity, position, stiffness, damping, decay, size, hardness, .. } =
            *controls;
        let tuning = [pitch.period, velocity, position, stiffness, damping, decay, size, hardness];
        if self.tuning.sees_change(tuning) {
            self.pick.control(0.000_3, controls, pitch);
            self.body.tune(&GUITAR, body_scale(controls), tick);
            let gain = self.string.control([1.2, 1.0], stiffness, controls, pitch, tick);
            self.gain.store(gain * pitch.trim(0.51, 0.7));
        } else {
            self.body.hold(pitch.simd());
            self.string.hold(pitch.simd());
        }
        self.gain.load(pitch.simd())
    }
}

impl ByRun for Plucked {
    #[inline(always)]
    fn play<S: Simd>(
        &mut self,
        now: &mut SampleContext<S>,
        is_excited: bool,
        samples: &mut [Lanes],
        mut left: usize,
    ) {
        self.pick.pluck_run(now, is_excited, samples, left);
        let mut body = self.body;
        for run in samples.chunks_mut(self.string.reach(now, left)) {
            self.string.vibrate_run(
                Delay::FIRST,
                now,
                run,
                left,
                #[inline(always)]
                |force| body.run_on(&GUITAR, force),
            );
            now.skip(run.len());
            left -= run.len();
        }
        self.body = body;
    }
}

/// The string rolls along a curved bridge, so its length changes with its own swing. That feeds
/// the high partials for as long as it rings, and stiffness spreads them into a buzz.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Sitar {
    pick: Pick,
    string: Wire,
    /// Samples of length per unit of swing.
    curve: Lanes,
    body: Body<2>,
}

impl Instrument for Sitar {
    #[inline(always)]
    fn control<S: Simd>(
        &mut self,
        controls: &Controls<S>,
        pitch: &Pitch<S>,
        tick: &Tick,
    ) -> f32x8<S> {
        self.pick.control(0.000_15, controls, pitch);
        self.curve.store(controls.buzz * pitch.period * 0.004);
        self.body.tune(&GOURD, body_scale(controls), tick);
        let stiffness = linear(0.1, 1.0, controls.stiffness);
        // Rolling on the bridge pulls a fresh note sharp.
        let pitch = &Pitch::new(pitch.period_less(controls.buzz * 1.8), tick.sample_rate);
        self.string.control([0.7, 0.08], stiffness, controls, pitch, tick) * 0.375
    }
}

impl BySample for Sitar {
    #[inline(always)]
    fn sample<S: Simd>(&mut self, now: &mut SampleContext<S>) -> f32x8<S> {
        // An older swing would be out of step with the high partials, and would pump them up.
        let swing = math::limit(self.string.arriving(Delay::FIRST, now) * 4.0, -1.0, 1.0);
        let shorter = swing * self.curve.load(now.simd);
        let force = self.string.vibrate(Delay::FIRST, self.pick.pluck(now), shorter, now);
        self.body.radiate(&GOURD, force)
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Mandolin {
    pick: Pick,
    strings: [Wire; 2],
    body: Body<4>,
}

impl Instrument for Mandolin {
    #[inline(always)]
    fn control<S: Simd>(
        &mut self,
        controls: &Controls<S>,
        pitch: &Pitch<S>,
        tick: &Tick,
    ) -> f32x8<S> {
        self.pick.control(0.000_15, controls, pitch);
        self.body.tune(&MANDOLIN, body_scale(controls), tick);
        let mut gain = pitch.splat(0.0);
        // No two strings lose alike, so their beats never cancel fully.
        for (string, (side, nepers)) in self.strings.iter_mut().zip([(-0.5, 1.3), (0.5, 2.4)]) {
            let length = math::exp2(controls.detune_cents * (side / 1200.0));
            let pitch = Pitch::new(pitch.period * length, tick.sample_rate);
            gain += string.control([nepers, 0.5], controls.stiffness, controls, &pitch, tick);
        }
        gain * pitch.trim(0.12, 0.2)
    }
}

impl ByRun for Mandolin {
    #[inline(always)]
    fn play<S: Simd>(
        &mut self,
        now: &mut SampleContext<S>,
        is_excited: bool,
        samples: &mut [Lanes],
        mut left: usize,
    ) {
        self.pick.pluck_run(now, is_excited, samples, left);
        let [first, second] = &mut self.strings;
        for run in samples.chunks_mut(first.reach(now, left).min(second.reach(now, left))) {
            let other = &mut [Lanes::default(); PERIOD][..run.len()];
            other.copy_from_slice(run);
            first.vibrate_run(Delay::FIRST, now, run, left, |force| force);
            second.vibrate_run(Delay::SECOND, now, other, left, |force| force);
            for (sum, other) in run.iter_mut().zip(other) {
                sum.store(sum.load(now.simd) + other.load(now.simd));
            }
            now.skip(run.len());
            left -= run.len();
        }
        self.body.radiate_run(now.simd, &MANDOLIN, samples);
    }
}
