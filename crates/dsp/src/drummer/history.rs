//! The latest sound at a rate fit for analysis, and its spectrum through a window.

use std::f32::consts::PI;
use std::sync::Arc;

use realfft::num_complex::Complex32;
use realfft::{RealFftPlanner, RealToComplex};

use crate::fourier::quick_length;

/// The input is averaged down to about this rate, so the cost is much the same at any other.
const ANALYSIS_RATE: f32 = 22_050.0;

#[derive(Clone)]
pub(super) struct History {
    rate: f32,
    /// Input frames to each sample, and how many of them are in the sums.
    factor: usize,
    summed: f32,
    /// Of the sample being made and of the next: triangular weights overlap.
    sums: [f32; 2],
    samples: Vec<f32>,
    oldest: usize,
}

impl History {
    /// It keeps about `seconds`.
    pub fn new(sample_rate: f32, seconds: f32) -> Self {
        let factor = ((sample_rate / ANALYSIS_RATE) as usize).max(1);
        let rate = sample_rate / factor as f32;
        let samples = vec![0.0; (seconds * rate / 16.0).round() as usize * 16];
        Self { rate, factor, summed: 0.0, sums: [0.0; 2], samples, oldest: 0 }
    }

    pub fn reset(&mut self) {
        self.samples.fill(0.0);
        (self.summed, self.sums) = (0.0, [0.0; 2]);
    }

    pub fn rate(&self) -> f32 {
        self.rate
    }

    pub fn len(&self) -> usize {
        self.samples.len()
    }

    /// What the averaging leaves of a tone's amplitude.
    pub fn gain(&self, hz: f32) -> f32 {
        let (angle, factor) = (PI * hz.max(1.0) / self.rate, self.factor as f32);
        (angle.sin() / (factor * (angle / factor).sin())).powi(2)
    }

    /// Takes input `frames`. Each sample that they complete is kept as `finish` leaves it.
    #[inline]
    pub fn push(&mut self, frames: impl Iterator<Item = f32>, mut finish: impl FnMut(f32) -> f32) {
        let (factor, [mut this, mut next]) = (self.factor as f32, self.sums);
        let (mut summed, mut oldest) = (self.summed, self.oldest);
        for frame in frames {
            this += frame * (factor - summed);
            next += frame * summed;
            summed += 1.0;
            if summed == factor {
                self.samples[oldest] = finish(this / (factor * factor));
                oldest = if oldest + 1 == self.samples.len() { 0 } else { oldest + 1 };
                (summed, this, next) = (0.0, next, 0.0);
            }
        }
        (self.summed, self.oldest, self.sums) = (summed, oldest, [this, next]);
    }

    fn copy_newest(&self, into: &mut [f32]) {
        let (newer, older) = self.samples.split_at(self.oldest);
        let (early, late) = into.split_at_mut(into.len().saturating_sub(newer.len()));
        early.copy_from_slice(&older[older.len() - early.len()..]);
        late.copy_from_slice(&newer[newer.len() - late.len()..]);
    }
}

#[derive(Clone)]
pub(super) struct Transform {
    window: Vec<f32>,
    fft: Arc<dyn RealToComplex<f32>>,
    input: Vec<f32>,
    bins: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

impl Transform {
    pub fn new(window: Vec<f32>) -> Self {
        let fft = RealFftPlanner::new().plan_fft_forward(quick_length(window.len()));
        let (input, bins) = (fft.make_input_vec(), fft.make_output_vec());
        Self { window, input, bins, scratch: fft.make_scratch_vec(), fft }
    }

    /// The window's length with its padding.
    pub fn len(&self) -> usize {
        self.input.len()
    }

    /// The spectrum of the newest samples. The history is at least as long as the window.
    pub fn of(&mut self, history: &History) -> &[Complex32] {
        let (input, padding) = self.input.split_at_mut(self.window.len());
        history.copy_newest(input);
        input.iter_mut().zip(&self.window).for_each(|(sample, weight)| *sample *= weight);
        padding.fill(0.0);
        // It fails only on buffers of the wrong length, and it made these itself.
        _ = self.fft.process_with_scratch(&mut self.input, &mut self.bins, &mut self.scratch);
        &self.bins
    }
}

/// What is not a sane sample counts as silence.
pub(super) fn sane(sample: f32) -> f32 {
    if (1e-9..1e4).contains(&sample.abs()) { sample } else { 0.0 }
}
