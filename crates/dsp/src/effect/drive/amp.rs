//! A guitar amplifier in outline: a bass cut, a biased stage, a symmetric one, tone, and a cabinet.
//!
//! It is modelled on no circuit. The cabinet is a handful of filters with the broad shape of a
//! twelve-inch speaker, and none of the fine ripple of a recorded one.

use std::f64::consts::FRAC_1_SQRT_2;

use fearless_simd::prelude::*;

use super::shaper::{Asymmetric, Curve, Soft, driven, shape_all};
use super::{DcTrap, DriveSettings};
use crate::effect::parts::{Fade, Glide, Row, blend, padded, within};
use crate::filter::Oversampler;
use crate::filter::section::{Prototype, Section, as_frames, series};
use crate::ramp::PERIOD;
use crate::simd::Lanes;

/// The gain between the two stages. The first is given that much less.
const SECOND_STAGE: f32 = 3.0;

/// Each edge of the cabinet is a fourth-order Linkwitz-Riley filter, because an all-pass can give
/// the dry signal exactly the same phase.
const EDGES_HZ: [f32; 2] = [65.0, 5200.0];

/// The speaker's resonance, the dip below its break-up, and its bite: Hz, dB and Q.
const CONE: [(f32, f64, f64); 3] = [(110.0, 4.0, 1.2), (500.0, -4.0, 0.7), (2800.0, 4.0, 1.1)];

/// The amplifier, with an oversampler of its own because it filters before it clips.
#[derive(Clone, Copy, Debug)]
pub struct Amp {
    oversampler: Oversampler,
    /// Less bass goes into the clipping, so that low chords stay distinct.
    tighten: Section,
    last: [Lanes; 2],
    offset: DcTrap,
    tone: Option<f32>,
    tone_stack: [Section; 2],
    cabinet_on: Fade,
    cabinet: [Section; 7],
    dry_phase: [Section; 2],
}

impl Amp {
    pub fn new(sample_rate: f32, oversampler: Oversampler) -> Self {
        let section = |prototype: Prototype, hz| Section::new(prototype.bilinear(hz, sample_rate));
        let low = section(Prototype::high_pass(FRAC_1_SQRT_2), EDGES_HZ[0]);
        let high = section(Prototype::low_pass(FRAC_1_SQRT_2), EDGES_HZ[1]);
        let [a, b, c] = CONE.map(|(hz, gain_db, q)| section(Prototype::peak(gain_db, q), hz));
        Self {
            oversampler,
            tighten: section(Prototype::low_shelf(-8.0, 0.5), 200.0),
            last: Default::default(),
            offset: DcTrap::new(sample_rate),
            tone: None,
            tone_stack: Default::default(),
            cabinet_on: Fade::default(),
            cabinet: [low, low, a, b, c, high, high],
            dry_phase: EDGES_HZ.map(|hz| section(Prototype::all_pass(FRAC_1_SQRT_2), hz)),
        }
    }

    /// Both stages, without the filters.
    pub fn transfer(x: f32) -> f32 {
        Soft::at(Asymmetric::at(x / SECOND_STAGE) * SECOND_STAGE)
    }

    pub fn control(&mut self, settings: &DriveSettings, sample_rate: f32) {
        let (jump, tone) = (self.tone.is_none(), within(settings.tone, 0.0, 1.0));
        let fixed = self.cabinet.iter_mut().chain(&mut self.dry_phase).chain([&mut self.tighten]);
        fixed.chain(&mut self.tone_stack).for_each(Section::hold);
        if self.tone.replace(tone) != Some(tone) {
            let tilt = f64::from(2.0 * tone - 1.0);
            let [bass, treble] = &mut self.tone_stack;
            bass.aim(Prototype::low_shelf(-4.0 * tilt, 0.5).bilinear(300.0, sample_rate), jump);
            treble.aim(Prototype::high_shelf(8.0 * tilt, 0.5).bilinear(1800.0, sample_rate), jump);
        }
        self.cabinet_on.follow(settings.cabinet, sample_rate, jump);
    }

    /// Turns `sides` into the amplifier's sound.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, sides: [&mut [f32]; 2], gain: &Glide, at: usize) {
        let [left, right] = sides;
        filter(simd, std::slice::from_mut(&mut self.tighten), [left, right], at);
        let fast = &mut [Lanes::default(); PERIOD][..left.len()];
        self.oversampler.up(simd, left, right, fast);
        for (frames, place) in fast.iter_mut().zip(at..) {
            frames.store(driven(frames.load(simd), gain.at(place) / SECOND_STAGE));
        }
        shape_all::<S, Asymmetric>(simd, fast, &mut self.last[0]);
        for frames in &mut *fast {
            frames.store(frames.load(simd) * SECOND_STAGE);
        }
        shape_all::<S, Soft>(simd, fast, &mut self.last[1]);
        self.oversampler.down(simd, fast, left, right);
        self.offset.process([left, right], |_| 1.0);
        filter(simd, &mut self.tone_stack, [left, right], at);
        let weight = self.cabinet_on.weight;
        fade_in(simd, &mut self.cabinet, [left, right], at, |place| weight.at(place));
    }

    /// Gives what will be mixed with it the phase of the cabinet, as far as it is `present`.
    #[inline(always)]
    pub fn align<S: Simd>(&mut self, simd: S, sides: [&mut [f32]; 2], present: &Glide, at: usize) {
        let weight = self.cabinet_on.weight;
        fade_in(simd, &mut self.dry_phase, sides, at, |place| weight.at(place) * present.at(place));
    }
}

#[inline(always)]
fn filter<S: Simd>(simd: S, sections: &mut [Section], [left, right]: [&mut [f32]; 2], at: usize) {
    as_frames(left, right, |frames| series(simd, sections, frames, at));
}

/// Blends `sides` with their filtered selves.
#[inline(always)]
fn fade_in<S: Simd>(
    simd: S,
    sections: &mut [Section],
    sides: [&mut [f32]; 2],
    at: usize,
    share: impl Fn(usize) -> f32,
) {
    let mut rows: [Row; 2] = [0, 1].map(|side| padded(sides[side]));
    filter(simd, sections, rows.each_mut().map(|row| &mut row[..sides[0].len()]), at);
    for (side, row) in sides.into_iter().zip(rows) {
        for (n, (sample, filtered)) in side.iter_mut().zip(row).enumerate() {
            *sample = blend(*sample, filtered, share(at + n));
        }
    }
}
