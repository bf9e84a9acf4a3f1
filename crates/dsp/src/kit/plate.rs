//! A cymbal or a shell: up to a few hundred fixed modes, each a two-pole resonator left to ring.
//!
//! Modes lie in banks of neighbours. High ones die first, and their banks then cost nothing.

use fearless_simd::{f32x8, f32x16, prelude::*, u32x8};
use fearless_simd_macros::simd;

use super::recipe::{Mode, Recipe};
use super::ring;
use super::stroke::Stroke;
use crate::denormal::Flush;
use crate::ramp::PERIOD;
use crate::random;
use crate::simd::{IntLanes, LANES, Lanes, Rows, is_avx512, math};

/// Each resonator waits on its own last sample, so this many rows share a loop and overlap.
const ROWS: usize = 4;

/// A mode has ended at this amplitude. A whole bank of them is about as loud as [`ring::SILENCE`].
const MODE_SILENCE: f32 = ring::SILENCE / 4.0;

/// How far a mode strays in amplitude, as the stick lands in a different place.
const STRAY: f32 = 0.35;

/// Where the modes of a row lie from left to right. A plate sends each mode its own way.
const SPREAD: Lanes = Lanes([1.3, -0.7, 0.7, -1.3, -0.9, 1.1, -1.1, 0.9]);

/// Eight modes.
#[derive(Clone, Copy, Debug, Default)]
struct Row {
    hz: Lanes,
    amplitude: Lanes,
    seconds: Lanes,
    /// The last sample and the one before it.
    history: [Lanes; 2],
    /// 2 r cos(angle) and r squared, for a pole of radius r.
    feedback: [Lanes; 2],
    /// r sin(angle).
    sine: Lanes,
}

impl Row {
    /// Retunes the modes without a step, pushes each one way or the other by `chance`, and returns
    /// how many frames they will ring.
    #[inline(always)]
    fn strike<S: Simd>(&mut self, chance: f32x8<S>, stray: f32, stroke: &Stroke) -> f32 {
        let simd = chance.simd;
        let (hz, position) = (self.hz.load(simd), self.history[0].load(simd));
        let speed = (position * self.feedback[0].load(simd) * 0.5
            - self.history[1].load(simd) * self.feedback[1].load(simd))
            / self.sine.load(simd).max(1e-6);

        // If all were pushed the same way, they would add up to a spike.
        let hit = self.amplitude.load(simd) * stroke.gains(hz);
        let push = (hit * ((chance.abs() * 2.0 - 1.0) * stray + 1.0)).copysign(chance);
        let speed = ring::pushed(speed, position, push, hit * (ring::PILE_UP / stroke.force));

        let frames_to_halve =
            self.seconds.load(simd) * (stroke.decay_frames / ring::HALVINGS_IN_60_DB);
        let radius = math::exp2(-1.0 / frames_to_halve.max(1.0)).max(ring::LEAST_KEPT);
        let half_turns =
            (hz * stroke.transposition).min(stroke.ceiling_hz) * (2.0 / stroke.sample_rate);
        let half_sine = math::quarter_sine(half_turns);
        let cosine = radius * (1.0 - half_sine * half_sine * 2.0);
        let sine = radius * half_sine * math::quarter_sine(1.0 - half_turns) * 2.0;
        self.feedback = [(cosine * 2.0).into(), (radius * radius).into()];
        self.sine.store(sine);
        self.history[1].store((position * cosine - speed * sine) / (radius * radius));

        let size = (speed * speed + position * position).sqrt() / MODE_SILENCE;
        let frames = math::log2(size.max(1.0)) * frames_to_halve;
        frames.to_array().into_iter().fold(0.0, f32::max)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Bank {
    rows: [Row; ROWS],
    /// How many more flushes it will ring for.
    life: u32,
}

impl Bank {
    fn silence(&mut self) {
        self.rows.iter_mut().for_each(|row| row.history = Default::default());
        self.life = 0;
    }

    /// Adds one or two `banks` to the `sums`, each in a row of `V`.
    #[simd]
    fn process<S: Simd, V: Rows<S>, const BANKS: usize>(
        simd: S,
        mut banks: [&mut Self; BANKS],
        sums: &mut [Lanes],
    ) {
        let mut rows = [[V::splat(simd, 0.0); 4]; ROWS];
        for (n, row) in rows.iter_mut().enumerate() {
            for age in 0..2 {
                row[age] = V::gather(simd, &banks, |bank, _| &bank.rows[n].history[age]);
                row[2 + age] = V::gather(simd, &banks, |bank, _| &bank.rows[n].feedback[age]);
            }
        }
        for sum in sums {
            for [last, before, first, second] in &mut rows {
                (*last, *before) = (last.mul_sub(*first, *before * *second), *last);
            }
            let modes = (rows[0][0] + rows[1][0]) + (rows[2][0] + rows[3][0]);
            for bank in 0..BANKS {
                sum.store(sum.load(simd) + modes.row(bank));
            }
        }
        for (n, row) in rows.iter().enumerate() {
            for (age, samples) in row[..2].iter().enumerate() {
                samples.scatter(&mut banks, |bank, _| &mut bank.rows[n].history[age]);
            }
        }
    }
}

/// The modes of one voice.
#[derive(Clone, Debug)]
pub struct Plate {
    banks: Vec<Bank>,
    pub is_awake: bool,
}

impl Plate {
    /// `modes` are in order of frequency.
    pub fn new(modes: &[Mode]) -> Self {
        let bank = |modes: &[Mode]| {
            let mut bank = Bank::default();
            for (n, mode) in modes.iter().enumerate() {
                let (row, lane) = (&mut bank.rows[n / LANES], n % LANES);
                row.hz.0[lane] = mode.hz;
                row.amplitude.0[lane] = mode.amplitude;
                row.seconds.0[lane] = mode.seconds;
            }
            bank
        };
        Self { banks: modes.chunks(ROWS * LANES).map(bank).collect(), is_awake: false }
    }

    pub fn silence(&mut self) {
        self.banks.iter_mut().for_each(Bank::silence);
        self.is_awake = false;
    }

    #[inline(always)]
    pub fn strike<S: Simd>(&mut self, simd: S, recipe: &Recipe, stroke: &Stroke) {
        let seed = u32x8::splat(simd, !stroke.seed);
        let mut numbers = IntLanes([0, 1, 2, 3, 4, 5, 6, 7]).load(simd);
        for bank in &mut self.banks {
            let mut frames = 0f32;
            for row in &mut bank.rows {
                let chance = random::uniform_lanes(seed, numbers);
                frames = frames.max(row.strike(chance, STRAY * recipe.looseness, stroke));
                numbers += LANES as u32;
            }
            bank.life = 1 + (frames / ring::FLUSH_FRAMES as f32) as u32;
            self.is_awake = true;
        }
    }

    /// Everything that is proportional to the output.
    pub fn amplitudes(&mut self) -> impl Iterator<Item = &mut Lanes> {
        self.banks.iter_mut().flat_map(|bank| &mut bank.rows).flat_map(|row| &mut row.history)
    }

    /// Flushes what has decayed, and puts to sleep the banks whose time is up.
    #[inline(always)]
    pub fn tidy<S: Simd>(&mut self, simd: S) {
        self.is_awake = false;
        for bank in self.banks.iter_mut().filter(|bank| bank.life > 0) {
            bank.life -= 1;
            if bank.life == 0 {
                bank.silence();
                continue;
            }
            for row in &mut bank.rows {
                row.history[0].store(row.history[0].load(simd).flush_under(ring::FLOOR));
                row.history[1].store(row.history[1].load(simd).flush_under(ring::FLOOR));
            }
            self.is_awake = true;
        }
    }

    /// Adds to the mid and side channels of at most one period of `frames`.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, frames: &mut [[Lanes; 2]]) {
        let mut sums = [Lanes::splat(0.0); PERIOD];
        let sums = &mut sums[..frames.len()];
        let mut banks = self.banks.iter_mut().filter(|bank| bank.life > 0);
        while let Some(first) = banks.next() {
            // Only AVX-512 has the registers for two.
            match is_avx512(simd).then(|| banks.next()).flatten() {
                Some(second) => Bank::process::<S, f32x16<S>, 2>(simd, [first, second], sums),
                None => Bank::process::<S, f32x8<S>, 1>(simd, [first], sums),
            }
        }
        let spread = f32x8::splat(simd, 1.0).combine(SPREAD.load(simd));
        for (frame, sum) in frames.iter_mut().zip(sums) {
            f32x16::repeat(simd, sum).mul_add(spread, f32x16::load(simd, frame)).store(frame);
        }
    }
}
