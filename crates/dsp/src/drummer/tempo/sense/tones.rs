//! Played notes as plain plucked tones at their exact pitches, so that they are heard as sound is.
//!
//! It does not matter how slowly the real sound swells, or whether it has a pitch.

use std::f32::consts::TAU;

use arrayvec::ArrayVec;
use realfft::num_complex::Complex32;

/// The time constants of a held tone and of one that has been let go.
const HELD_SECONDS: f32 = 0.8;
const RELEASED_SECONDS: f32 = 0.02;

const LOUDEST: f32 = 0.1;
const FAINTEST: f32 = 1e-5;

#[derive(Clone, Copy)]
struct Tone {
    id: u64,
    phasor: Complex32,
    turn: Complex32,
    level: f32,
    fade: f32,
}

#[derive(Clone)]
pub struct Tones {
    rate: f32,
    /// The oldest comes first.
    sounding: ArrayVec<Tone, 16>,
}

impl Tones {
    pub(super) fn new(rate: f32) -> Self {
        Self { rate, sounding: ArrayVec::new() }
    }

    pub(super) fn reset(&mut self) {
        self.sounding.clear();
    }

    pub fn strike(&mut self, id: u64, key: f32, velocity: f32) {
        if self.sounding.is_full() {
            self.sounding.remove(0);
        }
        // `max` and `min` turn what is not a number into one.
        let within = |value: f32, [least, most]: [f32; 2]| value.max(least).min(most);
        let hz = 440.0 * ((within(key, [24.0, 100.0]) - 69.0) / 12.0).exp2();
        self.sounding.push(Tone {
            id,
            phasor: Complex32::ONE,
            turn: Complex32::cis(TAU * hz / self.rate),
            level: LOUDEST * within(velocity, [0.1, 1.0]).powi(2),
            fade: self.fade(HELD_SECONDS),
        });
    }

    pub fn release(&mut self, id: u64) {
        let fade = self.fade(RELEASED_SECONDS);
        self.sounding.iter_mut().filter(|tone| tone.id == id).for_each(|tone| tone.fade = fade);
    }

    fn fade(&self, seconds: f32) -> f32 {
        (-1.0 / (seconds * self.rate)).exp()
    }

    /// Each tone is the first four harmonics of a saw.
    #[inline]
    pub(super) fn next(&mut self) -> f32 {
        if self.sounding.is_empty() { 0.0 } else { self.sum() }
    }

    fn sum(&mut self) -> f32 {
        let mut sum = 0.0;
        self.sounding.retain(|tone| {
            let Complex32 { re: cos, im: sin } = tone.phasor;
            sum += tone.level * sin * (2.0 / 3.0 + cos * cos * (4.0 / 3.0 + 2.0 * cos));
            (tone.phasor, tone.level) = (tone.phasor * tone.turn, tone.level * tone.fade);
            tone.level > FAINTEST
        });
        sum
    }
}
