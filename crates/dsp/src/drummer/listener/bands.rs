//! The latest spectrum, in bands a semitone wide.
//!
//! The window rises slowly and falls quickly. It is long enough to part the harmonics of a chord,
//! yet a new sound has its full weight in it after 4 ms.

use std::f32::consts::PI;
use std::sync::Arc;

use realfft::num_complex::Complex32;
use realfft::{RealFftPlanner, RealToComplex};

pub(super) const BANDS: usize = 72;

/// The amplitude in each band.
pub(super) type Spectrum = [f32; BANDS];

/// The input is averaged down to about this rate, so the cost is much the same at any other.
const ANALYSIS_RATE: f32 = 22_050.0;

pub(super) const WINDOW_SECONDS: f32 = 0.0464;
const FALL_SECONDS: f32 = 0.004_35;

/// Bands are this wide from the lowest up, until a semitone is wider.
const LOWEST_HZ: f32 = 64.6;
const NARROWEST_HZ: f32 = 21.53;

pub(super) struct Bands {
    /// Input frames to each sample of the history, and how many of them are in the sums.
    factor: usize,
    summed: usize,
    /// Of the sample being made and of the next: triangular weights overlap.
    sums: [f32; 2],
    history: Vec<f32>,
    oldest: usize,
    window: Vec<f32>,
    /// The first bin of each band, and the end of the last.
    edges: [usize; BANDS + 1],
    fft: Arc<dyn RealToComplex<f32>>,
    input: Vec<f32>,
    bins: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

impl Bands {
    pub fn new(sample_rate: f32) -> Self {
        let factor = ((sample_rate / ANALYSIS_RATE) as usize).max(1);
        let rate = sample_rate / factor as f32;
        let length = (WINDOW_SECONDS * rate / 16.0).round() as usize * 16;
        let fft = RealFftPlanner::new().plan_fft_forward(quick_length(length));

        let fall = (FALL_SECONDS * rate).round();
        let rise = length as f32 - fall;
        let weight = |n: usize| {
            let height = (n as f32 / rise).min((length - n) as f32 / fall);
            (0.5 * PI * height).sin().powi(2) * 4.0 / (length * factor * factor) as f32
        };
        let mut hz = LOWEST_HZ;
        let edges = std::array::from_fn(|_| {
            let bin = (hz * fft.len() as f32 / rate).round() as usize;
            hz += NARROWEST_HZ.max(hz * 0.059_46);
            bin.min(fft.complex_len())
        });
        Self {
            factor,
            summed: 0,
            sums: [0.0; 2],
            history: vec![0.0; length],
            oldest: 0,
            window: (0..length).map(weight).collect(),
            edges,
            input: fft.make_input_vec(),
            bins: fft.make_output_vec(),
            scratch: fft.make_scratch_vec(),
            fft,
        }
    }

    pub fn reset(&mut self) {
        self.history.fill(0.0);
        (self.summed, self.sums) = (0, [0.0; 2]);
    }

    pub fn push(&mut self, sample: f32) {
        self.sums[0] += sample * (self.factor - self.summed) as f32;
        self.sums[1] += sample * self.summed as f32;
        self.summed += 1;
        if self.summed == self.factor {
            self.history[self.oldest] = self.sums[0];
            self.oldest = if self.oldest + 1 == self.history.len() { 0 } else { self.oldest + 1 };
            (self.summed, self.sums) = (0, [self.sums[1], 0.0]);
        }
    }

    pub fn analyse(&mut self) -> Spectrum {
        let (newer, older) = self.history.split_at(self.oldest);
        let (input, padding) = self.input.split_at_mut(self.history.len());
        input[..older.len()].copy_from_slice(older);
        input[older.len()..].copy_from_slice(newer);
        input.iter_mut().zip(&self.window).for_each(|(sample, weight)| *sample *= weight);
        padding.fill(0.0);
        // It fails only on buffers of the wrong length, and it made these itself.
        _ = self.fft.process_with_scratch(&mut self.input, &mut self.bins, &mut self.scratch);
        std::array::from_fn(|band| {
            let bins = &self.bins[self.edges[band]..self.edges[band + 1]];
            bins.iter().map(Complex32::norm_sqr).sum::<f32>().sqrt()
        })
    }
}

/// The first length from `least` up that has only small factors.
fn quick_length(least: usize) -> usize {
    let power = least.next_power_of_two();
    let lengths = [9, 10, 12].into_iter().map(|sixteenths| power * sixteenths / 16);
    lengths.filter(|&length| length >= least).min().unwrap_or(power)
}
