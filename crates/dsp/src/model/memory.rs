//! The samples that are on their way along each voice's strings and pipes.
//!
//! They are too many to move when voices change lanes, so each voice only knows where its own are.

use std::cell::Cell;
use std::ops::Range;

use super::LOWEST_HZ;
use crate::simd::{IntLanes, LANES};

/// The longest ring. Above 192 kHz it is too short for the very lowest notes.
const LONGEST_RING: usize = 8192;

/// The longest period that a ring holds, in samples.
pub(super) const LONGEST_PERIOD: f32 = 0.95 * LONGEST_RING as f32;

/// Spare samples per voice. They hold the copies that follow each line, and keep the voices off
/// each other's cache sets.
const SPARE: usize = 48;

/// The samples that a voice can see from the start of its own. A 16-bit place cannot leave them, so
/// the sample loop has no bounds to check. They overlap those of its neighbours, hence the cells.
type Window = [Cell<f32>; WINDOW];
const WINDOW: usize = (1 << 16) + SPARE;

/// Room for two rings per voice, each as long as the lowest note's period.
#[derive(Clone, Debug)]
pub struct Memory {
    samples: Vec<f32>,
    /// Where each voice's samples begin.
    starts: Vec<IntLanes>,
    ring: usize,
}

/// The memory of eight voices.
#[derive(Debug)]
pub struct Rings<'a> {
    pub(super) voices: [&'a Window; LANES],
    /// A power of two.
    pub(super) length: u32,
}

impl Memory {
    /// Memory for this many groups of eight. The system lends it only as voices come to use it.
    pub fn new(groups: usize, sample_rate: f32) -> Self {
        let ring =
            ((1.05 * sample_rate / LOWEST_HZ) as usize).next_power_of_two().min(LONGEST_RING);
        let start = |voice: usize| (voice * (2 * ring + SPARE)) as u32;
        let starts = |group| IntLanes(std::array::from_fn(|lane| start(group * LANES + lane)));
        Self {
            samples: vec![0.0; start(groups * LANES) as usize + WINDOW],
            starts: (0..groups).map(starts).collect(),
            ring,
        }
    }

    /// The memory of one group.
    #[inline(always)]
    pub fn rings(&mut self, group: usize) -> Option<Rings<'_>> {
        let samples = Cell::from_mut(&mut self.samples[..]).as_slice_of_cells();
        let mut voices = [samples.first_chunk()?; LANES];
        for (voice, start) in voices.iter_mut().zip(self.starts.get(group)?.0) {
            *voice = samples.get(start as usize..)?.first_chunk()?;
        }
        Some(Rings { voices, length: self.ring as u32 })
    }

    /// Silences one voice.
    pub fn clear(&mut self, voice: usize) {
        let place = self.place(voice);
        self.samples[place].fill(0.0);
    }

    /// Has two voices change places.
    pub fn swap(&mut self, voice: usize, other: usize) {
        bytemuck::cast_slice_mut::<_, u32>(&mut self.starts).swap(voice, other);
    }

    /// Copies one voice from a memory for the same sample rate.
    pub fn copy_from(&mut self, other: &Self, voice: usize) {
        let place = self.place(voice);
        self.samples[place].copy_from_slice(&other.samples[other.place(voice)]);
    }

    fn place(&self, voice: usize) -> Range<usize> {
        let start = self.starts[voice / LANES].0[voice % LANES] as usize;
        start..start + 2 * self.ring + SPARE
    }
}
