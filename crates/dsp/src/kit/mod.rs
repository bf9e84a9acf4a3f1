//! The drum kit, by modal synthesis with filtered noise for what is too dense to be modes.
//!
//! Every piece is a recipe for the same three layers: a head of gliding partials, a plate of fixed
//! modes and a wash of noise bands. Each piece of each style has one voice, and a stroke adds to
//! what that voice is already doing. So nothing is ever stolen, and a roll costs no more than a hit.

mod head;
mod piece;
mod plate;
mod recipe;
mod ring;
mod strip;
mod stroke;
mod voice;
mod wash;

use fearless_simd::{Level, dispatch, prelude::*};

pub use piece::{Piece, Settings, Style};

use crate::ramp::PERIOD;
use crate::random;
use crate::simd::{LANES, Lanes, frame_sums};
use recipe::{FAITHFUL, Recipe};
use voice::Voice;

/// How long the cymbals of a hi-hat take to meet and fall silent.
const HAT_CHOKE_SECONDS: f32 = 0.02;

const PLAIN_VOICES: usize = Piece::ALL.len() * Style::ALL.len();

const PANIC_SECONDS: f32 = 0.002;

/// A stroke softer than this would be 90 dB down, and is no stroke at all.
const SOFTEST: f32 = 0.001;

/// Two channels whose lanes are still to be summed, which is done once for the whole kit.
type Bus = [[Lanes; 2]; PERIOD];

/// One voice, and the sum of all. They are aligned for vectors of a whole frame.
#[derive(Clone, Debug, Default)]
#[repr(C, align(64))]
struct Buses {
    scratch: Bus,
    sum: Bus,
}

/// Fourteen pieces in three styles.
#[derive(Clone, Debug)]
pub struct Kit {
    /// By piece, then by style. The faithful ones follow.
    voices: Vec<Voice>,
    is_faithful: bool,
    /// One bit for each voice that is sounding.
    awake: u64,
    buses: Buses,
    seed: u32,
    sample_rate: f32,
    simd: Level,
}

impl Default for Kit {
    fn default() -> Self {
        Self::new()
    }
}

impl Kit {
    /// A silent kit at 48 kHz. This is the only call that allocates.
    pub fn new() -> Self {
        let voices = |piece| Style::ALL.map(|style| Voice::new(Recipe::of(piece, style)));
        let faithful = FAITHFUL.iter().map(|(.., recipe)| Voice::new(recipe));
        Self {
            voices: Piece::ALL.into_iter().flat_map(voices).chain(faithful).collect(),
            is_faithful: false,
            awake: 0,
            buses: Buses::default(),
            seed: 0,
            sample_rate: 48_000.0,
            simd: Level::new(),
        }
    }

    /// Sets the sample rate, and resets.
    pub fn prepare(&mut self, sample_rate: f32) {
        if !sample_rate.is_nan() {
            self.sample_rate = sample_rate.clamp(1000.0, 384_000.0);
        }
        self.reset();
    }

    /// Falls silent at once and starts the variations over. The rate and the seed stay.
    pub fn reset(&mut self) {
        self.voices.iter_mut().for_each(Voice::reset);
        self.awake = 0;
    }

    /// Chooses how the strokes from now on differ from one another.
    pub fn set_seed(&mut self, seed: u32) {
        self.seed = seed;
    }

    /// Chooses, for the strokes from now on, the drum machines' pieces that are nearest to recordings.
    pub fn set_faithful(&mut self, is_faithful: bool) {
        self.is_faithful = is_faithful;
    }

    /// Uses these vector instructions instead of the best that the processor has.
    pub fn set_simd_level(&mut self, level: Level) {
        self.simd = level;
    }

    /// Strikes `piece` on the next sample, with a `velocity` from 0 (nothing happens) to 1.
    pub fn strike(&mut self, piece: Piece, velocity: f32, style: Style, settings: &Settings) {
        if velocity.is_nan() || velocity < SOFTEST {
            return;
        }
        let sample_rate = self.sample_rate;
        if matches!(piece, Piece::ClosedHat | Piece::PedalHat) {
            for voice in self.voices_of(Piece::OpenHat) {
                voice.strip.choke(HAT_CHOKE_SECONDS * sample_rate);
            }
        }
        self.place(piece, settings.level, settings.pan);
        let index = match FAITHFUL.iter().position(|it| (it.0, it.1) == (piece, style)) {
            Some(faithful) if self.is_faithful => PLAIN_VOICES + faithful,
            _ => piece as usize * Style::ALL.len() + style as usize,
        };
        let (voice, seed) = (&mut self.voices[index], random::word(self.seed, index as u32));
        let stroke = voice.next_stroke(velocity.min(1.0), &settings.in_range(), seed, sample_rate);
        dispatch!(self.simd, simd => voice.strike(simd, &stroke));
        self.awake |= 1 << index;
    }

    /// Moves a ringing `piece` smoothly to a new [`Settings::level`] and [`Settings::pan`].
    pub fn place(&mut self, piece: Piece, level: f32, pan: f32) {
        let Settings { level, pan, .. } = Settings { level, pan, ..Settings::default() }.in_range();
        let gains = strip::gains(level, pan);
        self.voices_of(piece).for_each(|voice| voice.strip.place(gains));
    }

    /// Fades everything out within 2 ms. A piece that is struck before then keeps what is left.
    pub fn choke_all(&mut self) {
        for voice in &mut self.voices {
            voice.strip.choke(PANIC_SECONDS * self.sample_rate);
        }
    }

    /// Whether anything is sounding. While nothing is, `process` may be skipped.
    pub fn is_awake(&self) -> bool {
        self.awake != 0
    }

    /// Adds the kit to as many frames as both sides have.
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in left.chunks_mut(PERIOD).zip(right.chunks_mut(PERIOD)) {
            if self.is_awake() {
                dispatch!(self.simd, simd => self.mix(simd, left, right));
            }
        }
    }

    #[inline(always)]
    fn mix<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let (Buses { scratch, sum }, frames) = (&mut self.buses, left.len().min(right.len()));
        sum.fill(Default::default());
        let mut waiting = self.awake;
        while waiting != 0 {
            let index = waiting.trailing_zeros() as usize;
            waiting &= waiting - 1;
            if !self.voices[index].process(simd, scratch, &mut sum[..frames]) {
                self.awake &= !(1 << index);
            }
        }
        let eights = left.chunks_mut(LANES).zip(right.chunks_mut(LANES)).zip(sum.as_chunks().0);
        for ((left, right), rows) in eights {
            for ((left, right), frame) in left.iter_mut().zip(right).zip(frame_sums(simd, rows)) {
                (*left, *right) = (*left + frame[0], *right + frame[1]);
            }
        }
    }

    fn voices_of(&mut self, piece: Piece) -> impl Iterator<Item = &mut Voice> {
        let (plain, faithful) = self.voices.split_at_mut(PLAIN_VOICES);
        let faithful = faithful.iter_mut().zip(&FAITHFUL).filter(move |(_, it)| it.0 == piece);
        let plain = plain.iter_mut().skip(piece as usize * Style::ALL.len()).take(Style::ALL.len());
        plain.chain(faithful.map(|(voice, _)| voice))
    }
}
