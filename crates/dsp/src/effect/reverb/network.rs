//! A feedback delay network of eight slowly wandering lines, with a loss filter in each that is
//! matched to its length (Jot and Chaigne, 1991).
//!
//! The filters are single poles, so damping cannot be shaped apart from its amount.

use std::f32::consts::{LOG2_10, PI};

use fearless_simd::{f32x4, f32x8, prelude::*};

use super::diffuser::hadamard;
use crate::effect::parts::{CEILING, Ring, Row, Travel};
use crate::ramp::{Countdown, PERIOD, Ramp, Tick};
use crate::simd::{LANES, Lanes, math, transpose};

/// The lengths at a scale of one. No two are in a simple ratio.
const LINES_SECONDS: [f32; LANES] =
    [0.0671, 0.0191, 0.0977, 0.0419, 0.0293, 0.0823, 0.0557, 0.1151];

/// Their mean.
pub const MEAN_SECONDS: f32 = 0.0635;

/// The largest scale.
pub const MAX_SCALE: f32 = 1.8;

/// Enough to blur the modes, while no line bends the pitch by more than three cents.
const WANDER_SECONDS: f32 = 0.000_25;
const WANDER_HZ: [f32; LANES] = [0.53, 0.31, 0.97, 0.43, 0.37, 0.83, 0.61, 0.73];

/// Without these the matrix would be its own inverse, and the first line would gather the bass.
const SIGNS: [f32; LANES] = [1.0, -1.0, 1.0, 1.0, -1.0, 1.0, -1.0, -1.0];

/// What the network is asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Room {
    pub scale: f32,
    pub decay_seconds: f32,
    pub damping: f32,
    /// At zero it is frozen: lossless, with every line at rest on a whole frame.
    pub thawed: f32,
}

/// The late reverberation.
#[derive(Clone, Debug)]
pub struct Network {
    rings: [Ring; LANES],
    state: State,
}

#[derive(Clone, Copy, Debug, Default)]
struct State {
    lengths: [Travel; LANES],
    /// Where each line was last read.
    heads: [f64; LANES],
    phases: Lanes,
    /// What the filters are fitted to: the room, and the lengths in frames.
    fitted: Option<(Room, Lanes)>,
    gain: Ramp,
    pole: Ramp,
    filtered: Lanes,
}

/// The share of the loss at 1 kHz that grows with the square of the frequency.
#[inline(always)]
pub(super) fn damped_share(damping: f32) -> f32 {
    0.2 * damping * damping
}

impl Network {
    pub fn new(sample_rate: f32) -> Self {
        let ring = |seconds| Ring::new((seconds * MAX_SCALE + WANDER_SECONDS) * sample_rate);
        Self { rings: LINES_SECONDS.map(ring), state: State::default() }
    }

    pub fn reset(&mut self) {
        self.rings.iter_mut().for_each(Ring::reset);
        self.state = State::default();
    }

    /// Call a little before [`Self::process`].
    #[inline(always)]
    pub fn prefetch<S: Simd>(&self, simd: S) {
        for (ring, head) in self.rings.iter().zip(self.state.heads) {
            ring.prefetch(simd, head as u32 as usize);
        }
    }

    /// Takes in a period, and returns two uncorrelated sums of the lines.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        input: &[Row; LANES],
        room: &Room,
        tick: &Tick,
    ) -> [Row; 2] {
        let state = &mut self.state;
        let before = state.heads;
        state.steer(simd, room, tick);
        let before = if tick.is_jump() { state.heads } else { before };
        let mut rows = [[0.0; PERIOD]; LANES];
        for (n, row) in rows.iter_mut().enumerate() {
            *row = self.rings[n].read(simd, before[n], state.heads[n]);
        }
        state.absorb(simd, &mut rows);
        let (mut output, width) = ([[0.0; PERIOD]; 2], S::f32s::LEN);
        for start in (0..PERIOD).step_by(width) {
            let mut lines = [S::f32s::splat(simd, 0.0); LANES];
            for (line, row) in lines.iter_mut().zip(&rows) {
                *line = S::f32s::from_slice(simd, &row[start..][..width]);
            }
            let mixed = hadamard::<S>(lines, &SIGNS);
            for ((row, line), input) in rows.iter_mut().zip(mixed).zip(input) {
                let sum = line + S::f32s::from_slice(simd, &input[start..][..width]);
                sum.store_slice(&mut row[start..][..width]);
            }
            mixed[2].store_slice(&mut output[0][start..][..width]);
            mixed[5].store_slice(&mut output[1][start..][..width]);
        }
        for (ring, row) in self.rings.iter_mut().zip(&rows) {
            ring.push(row);
        }
        output
    }
}

impl State {
    /// Moves the heads and the filters.
    #[inline(always)]
    fn steer<S: Simd>(&mut self, simd: S, room: &Room, tick: &Tick) {
        let rate = tick.sample_rate;
        let wanted = f32x8::load_array(simd, LINES_SECONDS) * (room.scale * rate);
        let step = f32x8::load_array(simd, WANDER_HZ) * (PERIOD as f32 / rate);
        let phases = (self.phases.load(simd) + step).fract();
        self.phases.store(phases);
        let wander = math::quarter_sine((phases - 0.5).abs().mul_sub(4.0, 1.0))
            * (WANDER_SECONDS * rate * room.thawed);
        let mut frames = wanted.round_ties_even().to_array();
        for (n, length) in self.lengths.iter_mut().enumerate() {
            if tick.is_jump() {
                *length = Travel::new(frames[n].into());
            }
            length.follow(frames[n].into(), rate);
            self.heads[n] = length.frames + f64::from(wander[n]);
            frames[n] = length.frames as f32;
        }
        let wanted = Some((*room, Lanes(frames)));
        if std::mem::replace(&mut self.fitted, wanted) == wanted {
            self.pole.hold();
            self.gain.hold();
        } else {
            self.fit(simd, room, frames, tick);
        }
    }

    /// Fits each filter to its line's length.
    #[inline(always)]
    fn fit<S: Simd>(&mut self, simd: S, room: &Room, frames: [f32; LANES], tick: &Tick) {
        let rate = tick.sample_rate;
        // The loss of one pass at 1 kHz in octaves of gain, and the share that the pole takes.
        let per_frame = 3.0 * LOG2_10 * room.thawed / (room.decay_seconds * rate);
        let loss = f32x8::load_array(simd, frames) * per_frame;
        let share = damped_share(room.damping);
        let steepness =
            (math::exp2(loss * (2.0 * share)) - 1.0) / (PI * 1000.0 / rate).sin().powi(2);
        let passed = 2.0 / ((steepness + 1.0).sqrt() + 1.0);
        self.pole.aim(1.0 - passed, tick);
        self.gain.aim(math::exp2(loss * (share - 1.0)) * passed, tick);
    }

    /// Filters all eight lines at once, as the lanes of a vector.
    #[inline(always)]
    fn absorb<S: Simd>(&mut self, simd: S, rows: &mut [Row; LANES]) {
        let (gain, pole) = (self.gain.load(simd), self.pole.load(simd));
        let mut filtered = self.filtered.load(simd);
        let mut countdown = Countdown::new(simd, PERIOD);
        let mut frames = [Lanes::default(); PERIOD];
        let mut fours = [f32x4::splat(simd, 0.0); LANES];
        for (chunk, frames) in frames.as_chunks_mut::<4>().0.iter_mut().enumerate() {
            for (four, row) in fours.iter_mut().zip(&*rows) {
                *four = f32x4::from_slice(simd, &row[4 * chunk..][..4]);
            }
            for (frame, input) in frames.iter_mut().zip(transpose(simd, fours)) {
                let left = countdown.step();
                // The offset keeps the whole network from decaying into denormals.
                filtered = filtered.mul_add(pole.at(left), input.mul_add(gain.at(left), 1e-18));
                // A frozen network that is resized over and over could gain energy.
                frame.store(math::limit(filtered, -CEILING, CEILING));
            }
        }
        self.filtered.store(filtered);
        for (chunk, frames) in frames.as_chunks::<LANES>().0.iter().enumerate() {
            for half in [0, 4] {
                for (four, frame) in fours.iter_mut().zip(frames) {
                    *four = f32x4::from_slice(simd, &frame.0[half..][..4]);
                }
                for (row, eight) in rows[half..].iter_mut().zip(transpose(simd, fours)) {
                    eight.store_slice(&mut row[LANES * chunk..][..LANES]);
                }
            }
        }
    }
}
