//! A tuner for one note at a time. McLeod and Wyvill's normalised square difference (2005) finds
//! the period, and the turning phase of the lowest strong partial makes it exact.
//!
//! The second step matters because a stiff string's upper partials are sharp, and pull the period
//! with them. A reading takes a quarter of a second to settle.

use std::f64::consts::TAU;
use std::sync::Arc;

use realfft::num_complex::{Complex32, Complex64};
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

use super::history::{History, window};

/// From below the low B of a bass to above the 24th fret of a guitar.
const RANGE_HZ: [f32; 2] = [26.0, 1500.0];
const HISTORY_SECONDS: f32 = 0.25;

/// Below this mean square (-75 dBFS) there is nothing to tune.
const QUIETEST: f32 = 3e-8;

/// How well a wave must repeat to count as a note.
const CLEAREST_NOISE: f32 = 0.85;

/// The shortest period wins if it repeats this nearly as well as the best. Much lower, and a
/// strong second harmonic would be taken for the note.
const NEARLY: f32 = 0.95;

/// A note that was heard.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pitch {
    /// Its fundamental frequency.
    pub hz: f32,
    /// How exactly it repeats, up to 1.
    pub clarity: f32,
}

impl Pitch {
    /// The nearest MIDI key, and how many cents the note is above it, with A4 at `reference_hz`.
    pub fn key_and_cents(&self, reference_hz: f32) -> (u8, f32) {
        let key = 69.0 + 12.0 * (self.hz / reference_hz).log2();
        (key.round() as u8, 100.0 * (key - key.round()))
    }
}

/// Finds the pitch of the latest samples.
pub struct Tuner {
    sample_rate: f32,
    history: History,
    window: Vec<f32>,
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
    samples: Vec<f32>,
    bins: Vec<Complex32>,
    /// By lag, how well the signal repeats.
    likeness: Vec<f32>,
}

impl Tuner {
    /// A tuner that has heard nothing.
    pub fn new(sample_rate: f32) -> Self {
        let frames = (HISTORY_SECONDS * sample_rate) as usize;
        let length = (frames + frames / 5).next_power_of_two();
        let mut planner = RealFftPlanner::new();
        let forward = planner.plan_fft_forward(length);
        Self {
            sample_rate,
            history: History::new(frames),
            window: window(frames - frames / 10),
            inverse: planner.plan_fft_inverse(length),
            samples: vec![0.0; frames],
            bins: forward.make_output_vec(),
            likeness: forward.make_input_vec(),
            forward,
        }
    }

    /// Forgets the signal.
    pub fn reset(&mut self) {
        self.history.reset();
    }

    /// Takes in any number of samples.
    pub fn push(&mut self, samples: &[f32]) {
        self.history.push(samples);
    }

    /// The note, unless there is only silence or noise.
    pub fn pitch(&mut self) -> Option<Pitch> {
        self.correlate()?;
        let best = self.repeats().map(|(_, clarity)| clarity).fold(0.0, f32::max);
        let (lag, clarity) = self.repeats().find(|&(_, clarity)| clarity >= NEARLY * best)?;
        let hz = self.refine(f64::from(lag).recip()) as f32 * self.sample_rate;
        let is_note = clarity > CLEAREST_NOISE && (RANGE_HZ[0]..=RANGE_HZ[1]).contains(&hz);
        is_note.then_some(Pitch { hz, clarity: clarity.min(1.0) })
    }

    fn longest_lag(&self) -> usize {
        (self.sample_rate / RANGE_HZ[0]) as usize + 2
    }

    /// Fills in `likeness`, unless the signal is too quiet.
    fn correlate(&mut self) -> Option<()> {
        // Dulling the signal widens the peaks, so that none falls between two lags.
        let share = 1.0 - (-std::f32::consts::TAU * 1000.0 / self.sample_rate).exp();
        let frames = self.samples.len();
        let mean = self.history.samples().sum::<f32>() / frames as f32;
        let mut lags = [0.0; 2];
        for (dull, sample) in self.samples.iter_mut().zip(self.history.samples()) {
            lags[0] += (sample - mean + 1e-15 - lags[0]) * share;
            lags[1] += (lags[0] - lags[1]) * share;
            *dull = lags[1];
        }
        let energy: f32 = self.samples.iter().map(|x| x * x).sum();
        (energy > QUIETEST * frames as f32).then_some(())?;

        self.likeness.fill(0.0);
        self.likeness[..frames].copy_from_slice(&self.samples);
        self.forward.process(&mut self.likeness, &mut self.bins).ok()?;
        self.bins.iter_mut().for_each(|bin| *bin = bin.norm_sqr().into());
        self.inverse.process(&mut self.bins, &mut self.likeness).ok()?;
        let (scale, mut overlap) = (2.0 / self.likeness.len() as f32, 2.0 * energy);
        for lag in 0..=self.longest_lag() {
            self.likeness[lag] *= scale / overlap.max(0.01 * energy);
            overlap -= self.samples[lag].powi(2) + self.samples[frames - 1 - lag].powi(2);
        }
        Some(())
    }

    /// The lag and height of the top of each positive lobe but the one around zero.
    fn repeats(&self) -> impl Iterator<Item = (f32, f32)> {
        let likeness = &self.likeness[..=self.longest_lag()];
        let mut end = 0;
        likeness.chunk_by(|a, b| (*a > 0.0) == (*b > 0.0)).filter_map(move |lobe| {
            let start = end;
            end += lobe.len();
            let top = (start..end).max_by(|&a, &b| likeness[a].total_cmp(&likeness[b]))?;
            let &[a, b, c] = likeness.get(top.checked_sub(1)?..)?.first_chunk()?;
            let shift = 0.5 * (c - a) / (2.0 * b - a - c).max(1e-12);
            (start > 0 && b > 0.0).then_some((top as f32 + shift, b + 0.25 * (c - a) * shift))
        })
    }

    /// The exact frequency near a rough one, both in cycles per sample.
    fn refine(&self, rough: f64) -> f64 {
        let phasor = |cycles: f64, start: usize| {
            let (turn, mut angle) = (Complex64::cis(-TAU * cycles), Complex64::ONE);
            let terms = self.samples[start..].iter().zip(&self.window).map(|(sample, weight)| {
                angle *= turn;
                angle * f64::from(sample * weight)
            });
            terms.sum::<Complex64>()
        };
        let partials = [1.0, 2.0, 3.0].map(|harmonic| (harmonic, phasor(harmonic * rough, 0)));
        let strongest = partials.iter().map(|(_, it)| it.norm()).fold(0.0, f64::max);
        let strong = partials.into_iter().find(|(_, it)| it.norm() >= 0.05 * strongest);
        let (harmonic, earlier) = strong.unwrap_or(partials[0]);
        let shift = self.samples.len() - self.window.len();
        let turned = (phasor(harmonic * rough, shift) * earlier.conj()).arg() / TAU;
        let extra = turned - harmonic * rough * shift as f64;
        rough + (extra - extra.round()) / (harmonic * shift as f64)
    }
}
