//! A spectrum on a logarithmic axis, from a windowed and zero-padded Fourier transform.
//!
//! Each column shows the highest point within it, so a sine reads true at any frequency. The price
//! is that noise reads a few decibels higher where columns are wide. Partials less than about
//! 15 Hz apart merge.

use std::sync::Arc;

use realfft::num_complex::Complex32;
use realfft::{RealFftPlanner, RealToComplex};

use super::history::{History, window};
use super::{FLOOR_DB, decibels};

const WINDOW_SECONDS: f32 = 0.17;

/// With bins this much closer than the window needs, a sine between two loses 0.05 dB.
const PADDING: usize = 4;

/// A level rises at once and falls with this time constant, which steadies the picture.
const FALL_SECONDS: f32 = 0.15;

/// The spectrum of the louder side at each frequency, in dBFS. A full-scale sine reads zero.
pub struct Analyser {
    histories: [History; 2],
    window: Vec<f32>,
    fft: Arc<dyn RealToComplex<f32>>,
    input: Vec<f32>,
    bins: Vec<Complex32>,
    scratch: Vec<Complex32>,
    powers: Vec<f32>,
    bin_hz: f32,
    levels_db: Vec<f32>,
}

impl Analyser {
    /// The frequency of the first column.
    pub const LOW_HZ: f32 = 20.0;
    /// The frequency of the last.
    pub const HIGH_HZ: f32 = 20_000.0;

    /// An analyser with this many columns, and at least two.
    pub fn new(sample_rate: f32, columns: usize) -> Self {
        let frames = (WINDOW_SECONDS * sample_rate) as usize;
        let fft = RealFftPlanner::new().plan_fft_forward((frames * PADDING).next_power_of_two());
        Self {
            histories: [(); 2].map(|()| History::new(frames)),
            window: window(frames),
            input: fft.make_input_vec(),
            bins: fft.make_output_vec(),
            scratch: fft.make_scratch_vec(),
            powers: vec![0.0; fft.complex_len()],
            bin_hz: sample_rate / fft.len() as f32,
            levels_db: vec![FLOOR_DB; columns.max(2)],
            fft,
        }
    }

    /// Forgets the signal.
    pub fn reset(&mut self) {
        self.histories.iter_mut().for_each(History::reset);
        self.levels_db.fill(FLOOR_DB);
    }

    /// Takes in any number of frames.
    pub fn push(&mut self, left: &[f32], right: &[f32]) {
        self.histories[0].push(left);
        self.histories[1].push(right);
    }

    /// The frequency at a column, or between two.
    pub fn frequency_hz(&self, column: f32) -> f32 {
        let share = column / (self.levels_db.len() - 1) as f32;
        Self::LOW_HZ * (Self::HIGH_HZ / Self::LOW_HZ).powf(share)
    }

    /// Analyses the latest samples, `elapsed_seconds` after the last time, and returns the columns.
    pub fn update(&mut self, elapsed_seconds: f32) -> &[f32] {
        self.transform();
        let kept = (-elapsed_seconds.max(0.0) / FALL_SECONDS).exp();
        for column in 0..self.levels_db.len() {
            let edge = |offset| self.frequency_hz(column as f32 + offset) / self.bin_hz;
            let now = decibels(self.highest(edge(-0.5), edge(0.5)).into());
            let level = &mut self.levels_db[column];
            *level = now + (*level - now).max(0.0) * kept;
        }
        &self.levels_db
    }

    /// The columns as of the last update.
    pub fn levels_db(&self) -> &[f32] {
        &self.levels_db
    }

    fn transform(&mut self) {
        self.powers.fill(0.0);
        for history in &self.histories {
            self.input.fill(0.0);
            for ((input, sample), weight) in
                self.input.iter_mut().zip(history.samples()).zip(&self.window)
            {
                *input = sample * weight;
            }
            self.fft
                .process_with_scratch(&mut self.input, &mut self.bins, &mut self.scratch)
                .expect("the transform made its own buffers");
            for (power, bin) in self.powers.iter_mut().zip(&self.bins) {
                *power = power.max(bin.norm_sqr());
            }
        }
    }

    /// The highest power between two places, which are counted in bins.
    fn highest(&self, from: f32, to: f32) -> f32 {
        let bin = |n: usize| self.powers.get(n).copied().unwrap_or(0.0);
        let between =
            |x: f32| bin(x as usize) * (1.0 - x.fract()) + bin(x as usize + 1) * x.fract();
        (from as usize + 1..=to as usize).map(bin).fold(between(from).max(between(to)), f32::max)
    }
}
