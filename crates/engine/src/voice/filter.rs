//! The resonant filter of a strip or a model, of whichever kind.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};
use tactus_dsp::filter::{Ladder, Response, Slope, Svf};
use tactus_dsp::ramp::Tick;
use tactus_dsp::simd::Lanes;
use tactus_params::choice::FilterType;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filter {
    Off,
    Svf(Response, Slope),
    Ladder,
}

impl Filter {
    /// Its gain for a small signal at this multiple of the cutoff.
    pub fn gain(self, resonance: f32, ratio: f32) -> f32 {
        match self {
            Self::Off => 1.0,
            Self::Svf(response, slope) => Svf::gain(response, slope, resonance, ratio),
            Self::Ladder => Ladder::gain(resonance, ratio),
        }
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
        }
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Filters {
    svf: Svf,
    ladder: Ladder,
}

impl Filters {
    #[inline(always)]
    pub fn control<S: Simd>(
        &mut self,
        filter: Filter,
        [cutoff_hz, resonance, drive]: [f32x8<S>; 3],
        tick: &Tick,
    ) {
        match filter {
            Filter::Off => {}
            Filter::Svf(_, slope) => self.svf.control(slope, cutoff_hz, resonance, tick),
            Filter::Ladder => self.ladder.control(cutoff_hz, resonance, drive, tick),
        }
    }

    #[inline(always)]
    pub fn process<S: Simd, const CHANNELS: usize>(
        &mut self,
        simd: S,
        filter: Filter,
        channels: [&mut [Lanes]; CHANNELS],
        left: usize,
    ) {
        match filter {
            Filter::Off => {}
            Filter::Svf(response, slope) => self.svf.process(simd, response, slope, channels, left),
            Filter::Ladder => self.ladder.process(simd, channels, left),
        }
    }
}
