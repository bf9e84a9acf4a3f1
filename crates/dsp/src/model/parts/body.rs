//! The body of a stringed instrument: a few broad resonances that stay put as the pitch moves.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};

use super::{BandPass, geometric};
use crate::model::Controls;
use crate::ramp::Tick;
use crate::simd::Lanes;

/// One resonance of a body.
#[derive(Clone, Copy, Debug)]
pub(in crate::model) struct Resonance {
    pub hertz: f32,
    pub q: f32,
    /// What it adds to the string's own sound, at its centre.
    pub gain: f32,
}

#[derive(Clone, Copy, Debug, Zeroable, Pod)]
#[repr(transparent)]
pub(in crate::model) struct Body<const N: usize>([BandPass; N]);

impl<const N: usize> Body<N> {
    /// A body whose frequencies are `scale` times those listed.
    #[inline(always)]
    pub fn tune<S: Simd>(&mut self, resonances: &[Resonance; N], scale: f32x8<S>, tick: &Tick) {
        for (band, Resonance { hertz, q, .. }) in self.0.iter_mut().zip(resonances) {
            band.tune(scale * (hertz / tick.sample_rate), f32x8::splat(scale.simd, q.recip()));
        }
    }

    /// Begins a tick in which it stays as it is tuned.
    #[inline(always)]
    pub fn hold<S: Simd>(&mut self, simd: S) {
        for band in &mut self.0 {
            band.hold(simd);
        }
    }

    /// The same as [`Self::radiate`] for a run of samples.
    #[inline(always)]
    pub fn radiate_run<S: Simd>(
        &mut self,
        simd: S,
        resonances: &[Resonance; N],
        samples: &mut [Lanes],
    ) {
        let mut body = *self;
        for sample in samples {
            sample.store(body.run_on(resonances, sample.load(simd)));
        }
        *self = body;
    }

    /// One sample of such a run, within another loop.
    #[inline(always)]
    pub fn run_on<S: Simd>(&mut self, resonances: &[Resonance; N], force: f32x8<S>) -> f32x8<S> {
        let mut sum = force;
        for (band, resonance) in self.0.iter_mut().zip(resonances) {
            sum = band.run_on(force).mul_add(resonance.gain, sum);
        }
        sum
    }

    #[inline(always)]
    pub fn radiate<S: Simd>(&mut self, resonances: &[Resonance; N], force: f32x8<S>) -> f32x8<S> {
        let mut sum = force;
        for (band, resonance) in self.0.iter_mut().zip(resonances) {
            sum = band.pass(force).mul_add(resonance.gain, sum);
        }
        sum
    }
}

/// The factor on a body's frequencies: an octave either way.
#[inline(always)]
pub(in crate::model) fn body_scale<S: Simd>(controls: &Controls<S>) -> f32x8<S> {
    geometric(2.0, 0.5, controls.size)
}
