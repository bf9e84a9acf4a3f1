//! A gain on one channel that moves without a click, starting on the sample where it is set.

use crate::smooth::{KNOB_SECONDS, Smoothed};

/// A smoothed gain. At rest on one it passes samples bit for bit, and on zero it costs nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Fader {
    gain: Smoothed,
    share: f32,
}

impl Fader {
    /// Sets the sample rate.
    pub fn prepare(&mut self, sample_rate: f32) {
        self.share = 1.0 - (-1.0 / (KNOB_SECONDS * sample_rate)).exp();
    }

    /// Sets off for a linear `gain`.
    pub fn set(&mut self, gain: f32) {
        self.gain.set(gain);
    }

    /// Arrives at the gain at once.
    pub fn reset(&mut self) {
        self.gain.settle();
    }

    /// Whether it lets nothing through.
    #[inline(always)]
    pub fn is_closed(&self) -> bool {
        self.gain.resting() == Some(0.0)
    }

    /// Whether it lets everything through as it is.
    #[inline(always)]
    pub fn is_unity(&self) -> bool {
        self.gain.resting() == Some(1.0)
    }

    /// Whether it has stopped moving.
    pub fn is_resting(&self) -> bool {
        self.gain.resting().is_some()
    }

    /// Scales `samples` in place.
    #[inline(always)]
    pub fn process(&mut self, samples: &mut [f32]) {
        match self.gain.resting() {
            Some(1.0) => {}
            Some(gain) => samples.iter_mut().for_each(|sample| *sample *= gain),
            None => self.process_moving(samples),
        }
    }

    #[inline(never)]
    fn process_moving(&mut self, samples: &mut [f32]) {
        samples.iter_mut().for_each(|sample| *sample *= self.gain.advance(self.share));
    }

    /// Adds the scaled `input` to `bus`.
    #[inline(always)]
    pub fn mix(&mut self, input: &[f32], bus: &mut [f32]) {
        match self.gain.resting() {
            Some(0.0) => {}
            Some(gain) => bus.iter_mut().zip(input).for_each(|(sum, sample)| *sum += sample * gain),
            None => self.mix_moving(input, bus),
        }
    }

    #[inline(never)]
    fn mix_moving(&mut self, input: &[f32], bus: &mut [f32]) {
        for (sum, sample) in bus.iter_mut().zip(input) {
            *sum += sample * self.gain.advance(self.share);
        }
    }
}
