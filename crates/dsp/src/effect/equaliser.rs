//! Two Butterworth cuts and five parametric bands, with the shapes of the Audio EQ Cookbook.
//!
//! The [sections](crate::filter::section) keep the analogue magnitude up to 20 kHz. They are
//! minimum phase, so a steep cut blended with the dry signal has dips near its corner.

use std::f64::consts::PI;

use fearless_simd::{Level, dispatch, prelude::*};

use super::Effect;
use super::parts::{Fade, Grid, within};
use crate::filter::section::{Design, Prototype, Section, as_frames, series};
use crate::ramp::PERIOD;

/// The shape of a band.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BandKind {
    /// A bell.
    #[default]
    Peak,
    /// A step below the frequency, where it has half its gain.
    LowShelf,
    /// A step above it.
    HighShelf,
    /// A null. It ignores the gain.
    Notch,
}

/// The first release's name for an [`EqBand`].
#[deprecated(note = "renamed to `EqBand`")]
pub type Band = EqBand;

/// One parametric band.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EqBand {
    /// Its shape.
    pub kind: BandKind,
    /// From 20 Hz to 20 kHz.
    pub frequency_hz: f32,
    /// From -18 to 18. At zero the band costs nothing.
    pub gain_db: f32,
    /// From 0.1 to 30. A shelf overshoots above 0.71, and goes no higher than 2.
    pub q: f32,
}

/// A low or high cut.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cut {
    /// Where it is 3 dB down, from 20 Hz to 20 kHz.
    pub frequency_hz: f32,
    /// From 6 to 48, in steps of 6.
    pub db_per_octave: u8,
}

/// The controls of an [`Equaliser`]. The default is flat.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EqualiserSettings {
    /// Takes out what is below it.
    pub low_cut: Option<Cut>,
    /// Takes out what is above it.
    pub high_cut: Option<Cut>,
    /// The bands, in no particular order.
    pub bands: [EqBand; 5],
}

impl Default for EqualiserSettings {
    fn default() -> Self {
        let band =
            |(frequency_hz, q)| EqBand { kind: BandKind::Peak, frequency_hz, gain_db: 0.0, q };
        let bands = [(125.0, 3.0), (700.0, 3.0), (4000.0, 3.0), (60.0, 0.71), (12_000.0, 0.71)];
        Self { low_cut: None, high_cut: None, bands: bands.map(band) }
    }
}

impl EqualiserSettings {
    fn curves(&self) -> [Curve; 7] {
        let cut = |cut: Option<Cut>, shape: fn(u8) -> Shape| {
            cut.map_or(Curve::default(), |Cut { frequency_hz, db_per_octave }| {
                let shape = shape((db_per_octave / 6).clamp(1, 8));
                Curve { shape, hz: within(frequency_hz, 20.0, 20_000.0), gain_db: 0.0, q: 1.0 }
            })
        };
        let [a, b, c, d, e] = self.bands.map(|band| match band.kind {
            kind if kind != BandKind::Notch && band.gain_db == 0.0 => Curve::default(),
            kind => Curve {
                shape: Shape::EqBand(kind),
                hz: within(band.frequency_hz, 20.0, 20_000.0),
                gain_db: within(band.gain_db, -18.0, 18.0),
                q: within(band.q, 0.1, 30.0),
            },
        });
        [cut(self.low_cut, Shape::LowCut), a, b, c, d, e, cut(self.high_cut, Shape::HighCut)]
    }
}

/// What cannot change by degrees. The cuts carry their number of poles.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Shape {
    #[default]
    Flat,
    EqBand(BandKind),
    LowCut(u8),
    HighCut(u8),
}

/// A band or a cut.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Curve {
    shape: Shape,
    hz: f32,
    gain_db: f32,
    q: f32,
}

impl Curve {
    fn sections(&self) -> usize {
        match self.shape {
            Shape::Flat => 0,
            Shape::EqBand(_) => 1,
            Shape::LowCut(poles) | Shape::HighCut(poles) => poles.div_ceil(2).into(),
        }
    }

    fn designs(self, sample_rate: f32) -> impl Iterator<Item = Design> {
        let (gain_db, q) = (f64::from(self.gain_db), f64::from(self.q));
        (0..self.sections() as u8).map(move |n| {
            let butterworth = |poles| 0.5 / (PI * (f64::from(n) + 0.5) / f64::from(poles)).sin();
            let prototype = match self.shape {
                Shape::Flat | Shape::EqBand(BandKind::Peak) => Prototype::peak(gain_db, q),
                Shape::EqBand(BandKind::LowShelf) => Prototype::low_shelf(gain_db, q.min(2.0)),
                Shape::EqBand(BandKind::HighShelf) => Prototype::high_shelf(gain_db, q.min(2.0)),
                Shape::EqBand(BandKind::Notch) => Prototype::notch(q),
                Shape::LowCut(poles) if poles == 2 * n + 1 => Prototype::ONE_POLE_HIGH_PASS,
                Shape::HighCut(poles) if poles == 2 * n + 1 => Prototype::ONE_POLE_LOW_PASS,
                Shape::LowCut(poles) => Prototype::high_pass(butterworth(poles)),
                Shape::HighCut(poles) => Prototype::low_pass(butterworth(poles)),
            };
            prototype.matched(self.hz, sample_rate)
        })
    }
}

/// A curve at work.
#[derive(Clone, Copy, Debug, Default)]
struct Cascade {
    curve: Curve,
    sections: [Section; 4],
}

impl Cascade {
    fn aim(&mut self, curve: Curve, sample_rate: f32, jump: bool) {
        self.curve = curve;
        for (section, design) in self.sections.iter_mut().zip(curve.designs(sample_rate)) {
            section.aim(design, jump);
        }
    }

    #[inline(always)]
    fn in_use(&mut self) -> &mut [Section] {
        &mut self.sections[..self.curve.sections()]
    }

    fn hold(&mut self) {
        self.in_use().iter_mut().for_each(Section::hold);
    }
}

/// A cascade, and the one that it is taking over from after a change of shape.
#[derive(Clone, Copy, Debug, Default)]
struct Stage {
    current: Cascade,
    leaving: Cascade,
    arrival: Fade,
}

impl Stage {
    fn control(&mut self, curve: &Curve, sample_rate: f32, jump: bool) {
        let same_shape = curve.shape == self.current.curve.shape;
        if !same_shape && (jump || self.arrival.is_on()) {
            self.leaving = std::mem::take(&mut self.current);
            self.current.aim(*curve, sample_rate, true);
            self.arrival = Fade::default();
        } else if same_shape && *curve != self.current.curve {
            self.current.aim(*curve, sample_rate, false);
        } else {
            self.current.hold();
        }
        if !self.arrival.is_on() {
            self.arrival.follow(true, sample_rate, jump);
            self.leaving.hold();
        }
    }

    #[inline(always)]
    fn process<S: Simd>(&mut self, simd: S, frames: &mut [[f64; 2]], place: usize) {
        if self.arrival.is_on() {
            return series(simd, self.current.in_use(), frames, place);
        }
        let old = &mut [[0.0; 2]; PERIOD][..frames.len()];
        old.copy_from_slice(frames);
        series(simd, self.leaving.in_use(), old, place);
        series(simd, self.current.in_use(), frames, place);
        for ((new, old), place) in frames.iter_mut().zip(old).zip(place..) {
            let share = f64::from(self.arrival.weight.at(place));
            *new = [0, 1].map(|side| old[side] + (new[side] - old[side]) * share);
        }
    }
}

/// A parametric equaliser.
#[derive(Clone, Debug)]
pub struct Equaliser {
    sample_rate: f32,
    level: Level,
    grid: Grid,
    settings: EqualiserSettings,
    curves: [Curve; 7],
    stages: [Stage; 7],
    /// Whether every stage has arrived at its curve.
    is_settled: bool,
}

impl Equaliser {
    /// The gain at `hz` with these settings. It goes no lower than -200 dB.
    pub fn response_db(settings: &EqualiserSettings, sample_rate: f32, hz: f32) -> f32 {
        let designs = settings.curves().into_iter().flat_map(|curve| curve.designs(sample_rate));
        let power: f64 = designs.map(|design| design.power(hz, sample_rate)).product();
        10.0 * power.max(1e-20).log10() as f32
    }
}

impl Effect for Equaliser {
    type Settings = EqualiserSettings;

    fn with_level(sample_rate: f32, level: Level) -> Self {
        let (grid, settings, stages) = <(_, EqualiserSettings, _)>::default();
        Self {
            sample_rate,
            level,
            grid,
            settings,
            curves: settings.curves(),
            stages,
            is_settled: false,
        }
    }

    fn reset(&mut self) {
        *self = Self::with_level(self.sample_rate, self.level);
    }

    fn control(&mut self, settings: &EqualiserSettings) {
        let jump = self.grid.begin();
        if *settings != self.settings {
            (self.settings, self.curves, self.is_settled) = (*settings, settings.curves(), false);
        }
        if self.is_settled {
            return self.stages.iter_mut().for_each(|stage| stage.current.hold());
        }
        self.is_settled = true;
        for (stage, curve) in self.stages.iter_mut().zip(&self.curves) {
            stage.control(curve, self.sample_rate, jump);
            self.is_settled &= stage.arrival.is_on() && stage.current.curve == *curve;
        }
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let place = self.grid.take(left.len()).start;
        let settled = self.is_settled || self.stages.iter().all(|stage| stage.arrival.is_on());
        if settled && self.stages.iter().all(|stage| stage.current.curve.shape == Shape::Flat) {
            return;
        }
        dispatch!(self.level, simd => as_frames(left, right, #[inline(always)] |frames| {
            if settled {
                let sections = self.stages.iter_mut().flat_map(|stage| stage.current.in_use());
                series(simd, sections, frames, place);
            } else {
                self.stages.iter_mut().for_each(|stage| stage.process(simd, frames, place));
            }
        }));
    }

    /// One cycle of the lowest frequency at which it can ring.
    fn memory_seconds(&self) -> f32 {
        0.05
    }

    fn tail_seconds(&self) -> f32 {
        // A resonance falls by 120 dB in 4.4 Q cycles, and no shape triples its Q.
        let active = self.curves.iter().filter(|curve| curve.shape != Shape::Flat);
        active.map(|curve| 13.2 * curve.q.max(curve.q.recip()) / curve.hz).fold(0.0, f32::max)
    }
}
