//! A stereo delay whose read heads move as on tape, so that a change of time bends the pitch.
//!
//! A head that would travel for longer than half a second crossfades to its place instead. The
//! filters are single poles in the feedback path, so the first echo is unfiltered.

use std::f32::consts::TAU;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use super::Effect;
use super::parts::{Fade, Glide, Grid, OnePole, Ring, Row, Travel};
use super::parts::{copy, ring_out_seconds, within};
use crate::denormal::flush;
use crate::ramp::PERIOD;
use crate::simd::{LANES, math};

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
            self.arrival.weight.blend(&old, &mut row, 0);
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
    low_pass: OnePole,
    bass: OnePole,
    bass_taken: Glide,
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
    fn feed_back<S: Simd>(&mut self, simd: S) {
        self.low_pass.process(simd, &mut self.echo);
        let mut bass = self.echo;
        if !self.bass_taken.is(0.0) {
            self.bass.process(simd, &mut bass);
        }
        for start in (0..PERIOD).step_by(LANES) {
            let (mut back, mut input) =
                ([f32x8::splat(simd, 0.0); 2], [f32x8::splat(simd, 0.0); 2]);
            for side in 0..2 {
                let echo = f32x8::from_slice(simd, &self.echo[side][start..][..LANES]);
                let bass = f32x8::from_slice(simd, &bass[side][start..][..LANES]);
                let thinned = echo - bass * self.bass_taken.eight(simd, start);
                back[side] = saturate(thinned * self.feedback.eight(simd, start));
                input[side] = f32x8::from_slice(simd, &self.input[side][start..][..LANES]);
            }
            let crossed = [(input[0] + input[1]).mul_add(0.5, back[1]), back[0]];
            let share = self.ping_pong.weight.eight(simd, start);
            for (side, row) in self.input.iter_mut().enumerate() {
                let fed = math::lerp(input[side] + back[side], crossed[side], share);
                flush(fed).store_slice(&mut row[start..][..LANES]);
            }
        }
    }
}

#[inline(always)]
fn saturate<S: Simd>(x: f32x8<S>) -> f32x8<S> {
    let clean = math::limit(x, -HEADROOM, HEADROOM);
    clean + (x - clean) / (x - clean).abs().mul_add(HEADROOM.recip(), 1.0)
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
            // The powers of a smaller pole would be denormal, and it does nothing audible.
            let high_pole = if high_pole < 0.005 { 0.0 } else { high_pole };
            state.tone = [high_pole, pole(low_hz), presence(20.0 / low_hz)];
            state.corners_hz = [high_hz, low_hz];
        }
        let glides = [&mut state.low_pass.pole, &mut state.bass.pole, &mut state.bass_taken];
        for (glide, value) in glides.into_iter().zip(state.tone) {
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
                copy(samples, &mut state.input[side][places.clone()]);
                copy(&state.echo[side][places.clone()], samples);
            }
            if places.end == PERIOD && !places.is_empty() {
                state.feed_back(simd);
                for ((ring, input), head) in rings.iter_mut().zip(&state.input).zip(&state.heads) {
                    ring.push(input);
                    ring.prefetch(simd, head.travel.frames as u32 as usize);
                }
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
