//! A feed-forward compressor with the smooth decoupled detector of Giannoulis, Massberg and Reiss
//! (2012), working on the gain reduction in decibels.
//!
//! The attack lag follows the release, so a release is longer by the attack time. There is no
//! look-ahead: the front of a transient gets through.

use fearless_simd::{Level, dispatch, f32x16, f64x2, prelude::*};

use super::Effect;
use super::parts::{Fade, Glide, Grid, Row, blend, copy, lag, padded, within};
use crate::denormal::flush;
use crate::simd::math;

/// Samples in a vector.
const WIDTH: usize = 16;

/// Decibels in a doubling of amplitude.
const OCTAVE_DB: f32 = 6.020_6;

/// The time constant of the mean square. It ripples by 0.3 dB on a 100 Hz sine.
const RMS_SECONDS: f32 = 0.01;

/// What the compressor takes as the level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Detector {
    /// Each sample's magnitude.
    #[default]
    Peak,
    /// The root mean square, which for a sine is 3 dB less.
    Rms,
}

/// The controls of a [`Compressor`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CompressorSettings {
    /// From -60 to 0.
    pub threshold_db: f32,
    /// From 1 to 30.
    pub ratio: f32,
    /// The time constant, from 0.1 ms to 1 s.
    pub attack_seconds: f32,
    /// The time constant, from 1 ms to 1.5 s.
    pub release_seconds: f32,
    /// The whole width of the bend around the threshold, from 0 to 24.
    pub knee_db: f32,
    /// What counts as the level.
    pub detector: Detector,
    /// From 0, where each side is on its own, to 1, where both follow the louder.
    pub link: f32,
    /// From 0 to 36.
    pub makeup_db: f32,
}

impl Default for CompressorSettings {
    fn default() -> Self {
        Self {
            threshold_db: -18.0,
            ratio: 4.0,
            attack_seconds: 0.01,
            release_seconds: 0.15,
            knee_db: 6.0,
            detector: Detector::Peak,
            link: 1.0,
            makeup_db: 0.0,
        }
    }
}

impl CompressorSettings {
    /// The threshold, the share of the excess that is removed, the knee, the link and the make-up.
    fn curve(&self) -> [f32; 5] {
        [
            within(self.threshold_db, -60.0, 0.0),
            1.0 - within(self.ratio, 1.0, 30.0).recip(),
            // A knee too narrow to measure saves a special case.
            within(self.knee_db, 1e-3, 24.0),
            within(self.link, 0.0, 1.0),
            within(self.makeup_db, 0.0, 36.0),
        ]
    }
}

/// A stereo compressor with a side chain.
#[derive(Clone, Debug)]
pub struct Compressor {
    sample_rate: f32,
    level: Level,
    state: State,
}

#[derive(Clone, Debug, Default)]
struct State {
    grid: Grid,
    curve: [Glide; 5],
    rms: Fade,
    /// Attack and release as last set, and as shares per sample.
    seconds: [f32; 2],
    shares: [f64; 2],
    rms_share: f32,
    mean_square: [f32; 2],
    /// Single precision would stall short of the target with long times at high rates.
    held_db: [f64; 2],
    reduction_db: [f64; 2],
}

impl Compressor {
    /// The level that a steady `input_db` comes out at, make-up included.
    pub fn output_db(settings: &CompressorSettings, input_db: f32) -> f32 {
        let [threshold, slope, knee, _, makeup] = settings.curve();
        let over = input_db - threshold + 0.5 * knee;
        let bent = over.clamp(0.0, knee);
        input_db - slope * (0.5 * bent * bent / knee + (over - knee).max(0.0)) + makeup
    }

    /// How far the side that is turned down more is turned down now: zero or more.
    pub fn reduction_db(&self) -> f32 {
        self.state.reduction_db[0].max(self.state.reduction_db[1]) as f32
    }

    fn compress(&mut self, sides: [&mut [f32]; 2], mut rows: [Row; 2]) {
        let (state, frames) = (&mut self.state, sides[0].len());
        let place = state.grid.take(frames).start;
        dispatch!(self.level, simd => {
            state.detect(&mut rows, place, frames);
            state.demand(simd, &mut rows, place, frames);
            state.smooth(simd, &mut rows, frames);
            for (side, row) in sides.into_iter().zip(&mut rows) {
                for start in (0..frames).step_by(WIDTH) {
                    let chunk = &mut row[start..][..WIDTH];
                    let makeup_db = state.curve[4].sixteen(simd, place + start);
                    let db = makeup_db - f32x16::from_slice(simd, chunk);
                    math::exp2_rows(db * OCTAVE_DB.recip()).store_slice(chunk);
                }
                padded(side).iter().zip(&mut *row).for_each(|(sample, gain)| *gain *= sample);
                copy(&row[..frames], side);
            }
        });
    }
}

impl State {
    /// Turns samples into powers.
    #[inline(always)]
    fn detect(&mut self, rows: &mut [Row; 2], place: usize, frames: usize) {
        // The floor keeps both the logarithm and the mean away from zero.
        rows.as_flattened_mut().iter_mut().for_each(|x| *x = (x.abs() + 1e-9).powi(2));
        if !self.rms.is_off() {
            for n in 0..frames {
                for (row, mean) in rows.iter_mut().zip(&mut self.mean_square) {
                    *mean += (row[n] - *mean) * self.rms_share;
                    row[n] = blend(row[n], *mean, self.rms.weight.at(place + n));
                }
            }
        }
    }

    /// Turns powers into the reduction that the static curve asks for.
    #[inline(always)]
    fn demand<S: Simd>(&self, simd: S, rows: &mut [Row; 2], place: usize, frames: usize) {
        let [threshold, slope, knee, link, _] = &self.curve;
        for start in (0..frames).step_by(WIDTH) {
            let at = place + start;
            let left = math::log2_rows(f32x16::from_slice(simd, &rows[0][start..][..WIDTH]));
            let right = math::log2_rows(f32x16::from_slice(simd, &rows[1][start..][..WIDTH]));
            let knee = knee.sixteen(simd, at).max(1e-3);
            for (row, own) in rows.iter_mut().zip([left, right]) {
                let level = (left.max(right) - own).mul_add(link.sixteen(simd, at), own);
                let over = level * (0.5 * OCTAVE_DB) - threshold.sixteen(simd, at) + knee * 0.5;
                let bent = over.max(0.0).min(knee);
                let excess = bent * bent * (0.5 / knee) + (over - knee).max(0.0);
                (excess * slope.sixteen(simd, at)).store_slice(&mut row[start..][..WIDTH]);
            }
        }
    }

    /// Applies release and attack.
    #[inline(always)]
    fn smooth<S: Simd>(&mut self, simd: S, [left, right]: &mut [Row; 2], frames: usize) {
        let [attack, release] = self.shares;
        let mut held = f64x2::load_array(simd, self.held_db);
        let mut reduction = f64x2::load_array(simd, self.reduction_db);
        for (left, right) in left.iter_mut().zip(right).take(frames) {
            let wanted = f64x2::load_array(simd, [f64::from(*left), f64::from(*right)]);
            held = held.mul_add(1.0 - release, wanted * release).max(wanted);
            reduction = reduction.mul_add(1.0 - attack, held * attack);
            (*left, *right) = (reduction[0] as f32, reduction[1] as f32);
        }
        (self.held_db, self.reduction_db) = (held.to_array(), reduction.to_array());
    }
}

impl Effect for Compressor {
    type Settings = CompressorSettings;

    fn with_level(sample_rate: f32, level: Level) -> Self {
        let state = State { rms_share: lag(RMS_SECONDS, sample_rate), ..State::default() };
        Self { sample_rate, level, state }
    }

    fn reset(&mut self) {
        *self = Self::with_level(self.sample_rate, self.level);
    }

    fn control(&mut self, settings: &CompressorSettings) {
        let state = &mut self.state;
        let jump = state.grid.begin();
        for (glide, value) in state.curve.iter_mut().zip(settings.curve()) {
            glide.aim(value, jump);
        }
        state.rms.follow(settings.detector == Detector::Rms, self.sample_rate, jump);
        if state.rms.is_off() {
            state.mean_square = [0.0; 2];
        }
        let attack = within(settings.attack_seconds, 1e-4, 1.0);
        let seconds = [attack, within(settings.release_seconds, 1e-3, 1.5)];
        if seconds != state.seconds {
            state.seconds = seconds;
            state.shares = seconds.map(|seconds| lag(seconds, self.sample_rate).into());
        }
        for db in state.held_db.iter_mut().chain(&mut state.reduction_db) {
            if flush(*db as f32) == 0.0 {
                *db = 0.0;
            }
        }
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let key = [padded(left), padded(right)];
        self.compress([left, right], key);
    }

    fn process_keyed(&mut self, left: &mut [f32], right: &mut [f32], key: [&[f32]; 2]) {
        self.compress([left, right], key.map(padded));
    }

    /// It must finish its release, or the next sound would be treated differently.
    fn memory_seconds(&self) -> f32 {
        let held_db = self.state.held_db[0].max(self.state.held_db[1]) as f32;
        if held_db.max(self.reduction_db()) > 1e-3 { f32::INFINITY } else { 10.0 * RMS_SECONDS }
    }

    fn tail_seconds(&self) -> f32 {
        0.0
    }
}
