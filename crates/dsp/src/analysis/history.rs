//! The latest stretch of a signal, and the window through which it is looked at.

use std::collections::VecDeque;
use std::f64::consts::TAU;

/// A fixed number of the latest samples.
#[derive(Clone, Debug)]
pub struct History(VecDeque<f32>);

impl History {
    /// Starts as silence.
    pub fn new(frames: usize) -> Self {
        Self(vec![0.0; frames].into())
    }

    pub fn reset(&mut self) {
        self.0.iter_mut().for_each(|sample| *sample = 0.0);
    }

    pub fn push(&mut self, samples: &[f32]) {
        let kept = &samples[samples.len().saturating_sub(self.0.len())..];
        self.0.drain(..kept.len());
        self.0.extend(kept.iter().copied().map(super::tame));
    }

    /// The oldest comes first.
    pub fn samples(&self) -> impl Iterator<Item = f32> {
        self.0.iter().copied()
    }
}

/// The four-term Blackman-Harris window, whose side lobes are 92 dB down. It is scaled so that the
/// Fourier coefficient of a sine is its amplitude.
pub fn window(frames: usize) -> Vec<f32> {
    const TERMS: [f64; 4] = [0.358_75, -0.488_29, 0.141_28, -0.011_68];
    let weight = |n| {
        let angle = TAU * n as f64 / frames as f64;
        let sum: f64 = (0..4).map(|k| TERMS[k] * (k as f64 * angle).cos()).sum();
        (2.0 * sum / (TERMS[0] * frames as f64)) as f32
    };
    (0..frames).map(weight).collect()
}
