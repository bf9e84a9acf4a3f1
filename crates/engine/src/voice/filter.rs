//! The resonant filter of a strip or a model, of whichever kind.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};
use tactus_dsp::filter::{Comb, Diode, Formant, Ladder, Lines, Morph, Response, Slope, Svf};
use tactus_dsp::ramp::Tick;
use tactus_dsp::simd::Lanes;
use tactus_params::choice::FilterType;

use super::Stretch;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filter {
    Off,
    Svf(Response, Slope),
    Ladder,
    Diode,
    Morph,
    Formant,
    /// With the first of the voice's delay lines that is its own.
    Comb(u8),
}

/// The knobs of a filter, for one voice or for eight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FilterKnobs<T> {
    pub cutoff_hz: T,
    pub resonance: T,
    pub drive: T,
    pub morph: T,
}

impl Filter {
    /// Its gain for a small signal.
    pub fn gain(
        self,
        FilterKnobs { cutoff_hz, resonance, morph, .. }: FilterKnobs<f32>,
        hertz: f32,
    ) -> f32 {
        let ratio = hertz / cutoff_hz;
        match self {
            Self::Off => 1.0,
            Self::Svf(response, slope) => Svf::gain(response, slope, resonance, ratio),
            Self::Ladder => Ladder::gain(resonance, ratio),
            Self::Diode => Diode::gain(resonance, ratio),
            Self::Morph => Morph::gain(morph, resonance, ratio),
            Self::Formant => Formant::gain(cutoff_hz, resonance, morph, hertz),
            Self::Comb(_) => Comb::gain(resonance, ratio),
        }
    }

    pub fn saturates(self) -> bool {
        matches!(self, Self::Ladder | Self::Diode)
    }

    /// Whether it can leave an offset, or ring with one.
    pub fn needs_dc_blocker(self) -> bool {
        self.saturates() || matches!(self, Self::Comb(_))
    }
}

impl From<FilterType> for Filter {
    fn from(filter: FilterType) -> Self {
        use {Response::*, Slope::*};
        match filter {
            FilterType::Off => Self::Off,
            FilterType::Lp12 => Self::Svf(LowPass, Db12),
            FilterType::Lp24 => Self::Svf(LowPass, Db24),
            FilterType::Hp12 => Self::Svf(HighPass, Db12),
            FilterType::Hp24 => Self::Svf(HighPass, Db24),
            FilterType::Bp12 => Self::Svf(BandPass, Db12),
            FilterType::Bp24 => Self::Svf(BandPass, Db24),
            FilterType::Notch => Self::Svf(Notch, Db12),
            FilterType::Notch24 => Self::Svf(Notch, Db24),
            FilterType::Ladder => Self::Ladder,
            FilterType::Comb => Self::Comb(0),
            FilterType::Formant => Self::Formant,
            FilterType::Diode => Self::Diode,
            FilterType::Morph => Self::Morph,
        }
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Filters {
    pub svf: Svf,
    pub ladder: Ladder,
    diode: Diode,
    morph: Morph,
    formant: Formant,
    comb: Comb,
}

impl Filters {
    pub fn reopen_comb(&mut self) {
        self.comb.reopen();
    }

    #[inline(always)]
    pub fn control<S: Simd>(
        &mut self,
        filter: Filter,
        FilterKnobs { cutoff_hz, resonance, drive, morph }: FilterKnobs<f32x8<S>>,
        tick: &Tick,
    ) {
        match filter {
            Filter::Off => {}
            Filter::Svf(_, slope) => self.svf.control(slope, cutoff_hz, resonance, tick),
            Filter::Ladder => self.ladder.control(cutoff_hz, resonance, drive, tick),
            Filter::Diode => self.diode.control(cutoff_hz, resonance, drive, tick),
            Filter::Morph => self.morph.control(cutoff_hz, resonance, morph, tick),
            Filter::Formant => self.formant.control(cutoff_hz, resonance, morph, tick),
            Filter::Comb(_) => self.comb.control(cutoff_hz, resonance, tick),
        }
    }

    #[inline(always)]
    pub fn process<S: Simd, const CHANNELS: usize>(
        &mut self,
        simd: S,
        filter: Filter,
        channels: [&mut [Lanes]; CHANNELS],
        &Stretch { patch, combs, left, .. }: &Stretch,
    ) {
        match filter {
            Filter::Off => {}
            Filter::Svf(response, slope) => self.svf.process(simd, response, slope, channels, left),
            Filter::Ladder => self.ladder.process(simd, channels, left),
            Filter::Diode => self.diode.process(simd, channels, left),
            Filter::Morph => self.morph.process(simd, channels, left),
            Filter::Formant => self.formant.process(simd, channels, left),
            Filter::Comb(first) => {
                let Some(rings) = combs else { return };
                self.comb.process(
                    simd,
                    rings,
                    Lines { first, of: patch.structure.comb_lines },
                    channels,
                    left,
                );
            }
        }
    }
}
