//! Peak and RMS meters, with true peak and loudness to ITU-R BS.1770 from the `ebur128` crate.
//!
//! The integrated loudness comes from a histogram, so it needs no more memory as time passes, and
//! its gate moves in steps of 0.1 LU.

use ebur128::{EbuR128, Mode};

use super::{FLOOR_DB, decibels, tame};

/// The time constant of the mean square.
const RMS_SECONDS: f64 = 0.3;

/// What a [`Meter`] shows. Pairs are left and right, and nothing is below [`FLOOR_DB`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    /// The largest sample since the last reading.
    pub peak_db: [f32; 2],
    /// The running RMS level. A full-scale sine reads -3.01.
    pub rms_db: [f32; 2],
    /// The highest point of the wave, between samples too, since the last reset.
    pub true_peak_db: [f32; 2],
    /// The loudness of the last 0.4 s.
    pub momentary_lufs: f32,
    /// The loudness of the last 3 s.
    pub short_term_lufs: f32,
    /// The gated loudness since the last reset.
    pub integrated_lufs: f32,
}

/// Stereo level and loudness meters.
#[derive(Debug)]
pub struct Meter {
    loudness: EbuR128,
    rms_share: f64,
    peaks: [f32; 2],
    mean_squares: [f64; 2],
}

impl Meter {
    /// A meter at rest.
    pub fn new(sample_rate: f32) -> Self {
        let rate = (sample_rate as u32).clamp(4000, 768_000);
        let mode = Mode::I | Mode::S | Mode::TRUE_PEAK | Mode::HISTOGRAM;
        Self {
            loudness: EbuR128::new(2, rate, mode).expect("the rate is within its range"),
            rms_share: 1.0 / (RMS_SECONDS * f64::from(rate)),
            peaks: [0.0; 2],
            mean_squares: [0.0; 2],
        }
    }

    /// Starts the measurement again.
    pub fn reset(&mut self) {
        self.loudness.reset();
        (self.peaks, self.mean_squares) = Default::default();
    }

    /// Takes in any number of frames.
    pub fn push(&mut self, left: &[f32], right: &[f32]) {
        const CHUNK: usize = 512;
        let mut frames = [[0.0; 2]; CHUNK];
        for (left, right) in left.chunks(CHUNK).zip(right.chunks(CHUNK)) {
            let frames = &mut frames[..left.len().min(right.len())];
            for (frame, (&left, &right)) in frames.iter_mut().zip(left.iter().zip(right)) {
                *frame = [tame(left), tame(right)];
                for (side, sample) in frame.iter().enumerate() {
                    self.peaks[side] = self.peaks[side].max(sample.abs());
                    // The offset keeps the mean from decaying into denormals.
                    let (power, mean) =
                        (f64::from(sample * sample) + 1e-30, &mut self.mean_squares[side]);
                    *mean += (power - *mean) * self.rms_share;
                }
            }
            self.loudness.add_frames_f32(frames.as_flattened()).expect("the frames are whole");
        }
    }

    /// Reads every meter, and starts the sample peaks again.
    pub fn read(&mut self) -> Reading {
        let lufs = |value: Result<f64, _>| value.map_or(FLOOR_DB, |it| (it as f32).max(FLOOR_DB));
        let true_peak = |side| self.loudness.true_peak(side).unwrap_or(0.0);
        Reading {
            peak_db: std::mem::take(&mut self.peaks).map(|peak| decibels(f64::from(peak).powi(2))),
            rms_db: self.mean_squares.map(decibels),
            true_peak_db: [0, 1].map(|side| decibels(true_peak(side).powi(2))),
            momentary_lufs: lufs(self.loudness.loudness_momentary()),
            short_term_lufs: lufs(self.loudness.loudness_shortterm()),
            integrated_lufs: lufs(self.loudness.loudness_global()),
        }
    }
}
