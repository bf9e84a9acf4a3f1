//! The latest spectrum, in bands a semitone wide.
//!
//! The window rises slowly and falls quickly. It is long enough to part the harmonics of a chord,
//! yet a new sound has its full weight in it after 4 ms.

use std::f32::consts::PI;

use realfft::num_complex::Complex32;

use crate::drummer::history::{History, Transform};

pub(super) const BANDS: usize = 72;

/// The amplitude in each band.
pub(super) type Spectrum = [f32; BANDS];

pub(super) const WINDOW_SECONDS: f32 = 0.0464;
const FALL_SECONDS: f32 = 0.004_35;

/// Bands are this wide from the lowest up, until a semitone is wider.
const LOWEST_HZ: f32 = 64.6;
const NARROWEST_HZ: f32 = 21.53;

pub(super) struct Bands {
    history: History,
    transform: Transform,
    /// The first bin of each band, and the end of the last.
    edges: [usize; BANDS + 1],
}

impl Bands {
    pub fn new(sample_rate: f32) -> Self {
        let history = History::new(sample_rate, WINDOW_SECONDS);
        let (rate, length) = (history.rate(), history.len());
        let fall = (FALL_SECONDS * rate).round();
        let rise = length as f32 - fall;
        let weight = |n: usize| {
            let height = (n as f32 / rise).min((length - n) as f32 / fall);
            (0.5 * PI * height).sin().powi(2) * 4.0 / length as f32
        };
        let transform = Transform::new((0..length).map(weight).collect());
        let mut hz = LOWEST_HZ;
        let edges = std::array::from_fn(|_| {
            let bin = (hz * transform.len() as f32 / rate).round() as usize;
            hz += NARROWEST_HZ.max(hz * 0.059_46);
            bin.min(transform.len() / 2 + 1)
        });
        Self { history, transform, edges }
    }

    pub fn reset(&mut self) {
        self.history.reset();
    }

    pub fn push(&mut self, samples: impl Iterator<Item = f32>) {
        self.history.push(samples, |sample| sample);
    }

    pub fn analyse(&mut self) -> Spectrum {
        let bins = self.transform.of(&self.history);
        std::array::from_fn(|band| {
            let bins = &bins[self.edges[band]..self.edges[band + 1]];
            bins.iter().map(Complex32::norm_sqr).sum::<f32>().sqrt()
        })
    }
}
