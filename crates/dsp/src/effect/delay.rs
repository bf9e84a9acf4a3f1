//! A stereo delay whose read heads move as on tape, so that a change of time bends the pitch.
//!
//! A head that would travel for longer than half a second crossfades to its place instead. The
//! filters are single poles in the feedback path, so the first echo is unfiltered.

use std::f32::consts::TAU;

use fearless_simd::{Level, dispatch, prelude::*};

use super::Effect;
use super::parts::{Fade, Glide, Grid, Ring, Row, Travel};
use super::parts::{blend, flush, ring_out_seconds, within};
use crate::ramp::PERIOD;

/// The longest way that a head travels.
const GLIDE_SECONDS: f32 = 0.3;

/// What is fed back is untouched up to this size (6 dB over full scale), and never doubles it.
const HEADROOM: f32 = 2.0;

/// The controls of a [`Delay`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DelaySettings {
    /// Left and right, from 1 ms to [`Delay::MAX_SECONDS`].
    pub time_seconds: [f32; 2],
    /// From 0 to 1.
    pub feedback: f32,
    /// Whether the sum of both sides goes in on the left, and each echo feeds the other side.
    pub ping_pong: bool,
    /// The low-pass in the loop, from 200 Hz to 20 kHz, where it is fully open.
    pub cutoff_hz: f32,
    /// The high-pass in the loop, from 20 Hz, where it is fully open, to 2 kHz.
    pub low_cut_hz: f32,
}

impl Default for DelaySettings {
    fn default() -> Self {
        Self {
            time_seconds: [0.375; 2],
            feedback: 0.35,
            ping_pong: false,
            cutoff_hz: 8000.0,
            low_cut_hz: 20.0,
        }
    }
}

/// Where one side reads, and where it is fading away from.
#[derive(Clone, Copy, Debug, Default)]
struct Head {
    start_frames: f64,
    travel: Travel,
    leaving_frames: f64,
    arrival: Fade,
}

impl Head {
    fn control(&mut self, seconds: f32, sample_rate: f32, jump: bool) {
        let exact = f64::from(within(seconds, 0.001, Delay::MAX_SECONDS)) * f64::from(sample_rate);
        // A time that misses a whole frame only by rounding should not be interpolated.
        let whole = (exact + 0.5) as u32 as f64;
        let target = if (exact - whole).abs() < exact * 2e-7 { whole } else { exact };
        let far = (target - self.travel.frames).abs() > f64::from(GLIDE_SECONDS * sample_rate);
        if jump || far && self.arrival.is_on() {
            self.leaving_frames = self.travel.frames;
            (self.travel, self.arrival) = (Travel::new(target), Fade::default());
        }
        self.start_frames = self.travel.frames;
        self.travel.follow(target, sample_rate);
        self.arrival.follow(true, sample_rate, jump);
    }

    #[inline(always)]
    fn read<S: Simd>(&self, simd: S, ring: &Ring) -> Row {
        let mut row = ring.read(simd, self.start_frames, self.travel.frames);
        if !self.arrival.is_on() {
            let old = ring.read(simd, self.leaving_frames, self.leaving_frames);
            row = std::array::from_fn(|n| blend(old[n], row[n], self.arrival.weight.at(n)));
        }
        row
    }
}

/// An echo.
#[derive(Clone, Debug)]
pub struct Delay {
    sample_rate: f32,
    level: Level,
    rings: [Ring; 2],
    state: State,
}

#[derive(Clone, Debug, Default)]
struct State {
    grid: Grid,
    heads: [Head; 2],
    feedback: Glide,
    ping_pong: Fade,
    corners_hz: [f32; 2],
    /// The poles of the low-pass and the low cut, and how much of the bass the low cut takes.
    tone: [f32; 3],
    tone_glides: [Glide; 3],
    low_passed: [f32; 2],
    bass: [f32; 2],
    input: [Row; 2],
    echo: [Row; 2],
}

impl Delay {
    /// The longest time.
    pub const MAX_SECONDS: f32 = 8.0;

    fn longest_seconds(&self) -> f32 {
        let [left, right] = &self.state.heads;
        left.travel.frames.max(right.travel.frames) as f32 / self.sample_rate
    }
}

impl State {
    /// Turns a finished period of input into what goes on the tape.
    #[inline(always)]
    fn feed_back(&mut self) {
        let [high_pole, low_pole, depth] = &self.tone_glides;
        let (mut low_passed, mut bass) = (self.low_passed, self.bass);
        for n in 0..PERIOD {
            for (side, echo) in self.echo.iter_mut().enumerate() {
                // The offset keeps the faster pole from decaying into denormals within a period.
                low_passed[side] = blend(echo[n] + 1e-20, low_passed[side], high_pole.at(n));
                bass[side] = blend(low_passed[side], bass[side], low_pole.at(n));
                echo[n] = low_passed[side] - bass[side] * depth.at(n);
            }
        }
        (self.low_passed, self.bass) = (low_passed, bass);
        let saturate = |x: f32| {
            let clean = x.clamp(-HEADROOM, HEADROOM);
            clean + (x - clean) / (1.0 + (x - clean).abs() / HEADROOM)
        };
        let [left, right] = &mut self.input;
        for n in 0..PERIOD {
            let back = [0, 1].map(|side| saturate(self.echo[side][n] * self.feedback.at(n)));
            let (crossed, sum) = (self.ping_pong.weight.at(n), 0.5 * (left[n] + right[n]));
            left[n] = flush(blend(left[n] + back[0], sum + back[1], crossed));
            right[n] = flush(blend(right[n] + back[1], back[0], crossed));
        }
    }
}

impl Effect for Delay {
    type Settings = DelaySettings;

    fn with_level(sample_rate: f32, level: Level) -> Self {
        let rings = [(); 2].map(|()| Ring::new(Self::MAX_SECONDS * sample_rate));
        Self { sample_rate, level, rings, state: State::default() }
    }

    fn reset(&mut self) {
        self.rings.iter_mut().for_each(Ring::reset);
        self.state = State::default();
    }

    fn control(&mut self, settings: &DelaySettings) {
        let (state, sample_rate) = (&mut self.state, self.sample_rate);
        let jump = state.grid.begin();
        for (head, seconds) in state.heads.iter_mut().zip(settings.time_seconds) {
            head.control(seconds, sample_rate, jump);
        }
        state.feedback.aim(within(settings.feedback, 0.0, 1.0), jump);
        state.ping_pong.follow(settings.ping_pong, sample_rate, jump);
        let high_hz = within(settings.cutoff_hz, 200.0, 20_000.0);
        let low_hz = within(settings.low_cut_hz, 20.0, 2000.0);
        if [high_hz, low_hz] != state.corners_hz {
            // The pole that is 3 dB down at exactly this frequency.
            let pole = |hz: f32| {
                let sine = (0.5 * TAU * (hz / sample_rate).min(0.5)).sin();
                (sine.hypot(1.0) - sine).powi(2)
            };
            // Each filter melts away in the last part of its travel, so that 100% can be lossless.
            let presence = |nearness: f32| 1.0 - nearness.powi(8);
            let high_pole = pole(high_hz) * presence(high_hz / 20_000.0);
            state.tone = [high_pole, pole(low_hz), presence(20.0 / low_hz)];
            state.corners_hz = [high_hz, low_hz];
        }
        for (glide, value) in state.tone_glides.iter_mut().zip(state.tone) {
            glide.aim(value, jump);
        }
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (state, rings) = (&mut self.state, &mut self.rings);
        let places = state.grid.take(left.len());
        dispatch!(self.level, simd => {
            for (side, samples) in [left, right].into_iter().enumerate() {
                if places.start == 0 {
                    state.echo[side] = state.heads[side].read(simd, &rings[side]);
                }
                state.input[side][places.clone()].copy_from_slice(samples);
                samples.copy_from_slice(&state.echo[side][places.clone()]);
            }
            if places.end == PERIOD && !places.is_empty() {
                state.feed_back();
                rings.iter_mut().zip(&state.input).for_each(|(ring, row)| ring.push(row));
            }
        });
    }

    fn memory_seconds(&self) -> f32 {
        if self.state.feedback.end() < 1.0 { self.longest_seconds() + 0.05 } else { f32::INFINITY }
    }

    fn tail_seconds(&self) -> f32 {
        ring_out_seconds(self.longest_seconds(), self.state.feedback.end())
    }
}
