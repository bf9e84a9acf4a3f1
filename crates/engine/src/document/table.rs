//! An imported wavetable, as it is saved with a sound.

use std::ops::RangeInclusive;
use std::sync::Arc;

use tactus_params::choice::{Choice, Wave};
use tactus_params::table::Strip;
use tactus_params::{PartIndex, SoundParam, StripIndex};

use super::Scene;

/// Where a frame size came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The file says so.
    Stated,
    /// From the length and the content. Show it, and let the user change it.
    Guessed,
    /// From [`Table::set_frame_size`].
    Chosen,
}

/// Cycles of equal length, end to end. Copies share their samples.
#[derive(Clone, Debug)]
pub struct Table {
    /// What it is called.
    pub name: String,
    samples: Arc<[f32]>,
    frame_size: usize,
    origin: Origin,
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, self.frame_size, self.origin) == (&other.name, other.frame_size, other.origin)
            && (Arc::ptr_eq(&self.samples, &other.samples) || self.samples == other.samples)
    }
}

impl Table {
    /// The most frames, as in Surge.
    pub const MAX_FRAMES: usize = 512;

    /// The most samples, over all frames.
    pub const MAX_SAMPLES: usize = Self::MAX_FRAMES * 4096;

    /// A table with no name, if the samples lie from -1 to 1 and make an allowed number of frames.
    pub fn new(samples: Arc<[f32]>, frame_size: usize, origin: Origin) -> Option<Self> {
        let fits =
            samples.len() <= Self::MAX_SAMPLES && (2..=2 * samples.len()).contains(&frame_size);
        let is_wave =
            fits && samples.len() >= 2 && samples.iter().all(|sample| sample.abs() <= 1.0);
        let table = is_wave.then_some(Self { name: String::new(), samples, frame_size, origin })?;
        Some(table).filter(|table| table.frames().len() <= Self::MAX_FRAMES)
    }

    /// How it is cut up, in words: "64 frames of 256 (a guess)".
    pub fn summary(&self) -> String {
        let (frames, guess) =
            (self.frames().len(), if self.origin == Origin::Guessed { " (a guess)" } else { "" });
        format!(
            "{frames} frame{} of {}{guess}",
            if frames == 1 { "" } else { "s" },
            self.frame_size
        )
    }

    /// Every sample, from -1 to 1.
    pub fn samples(&self) -> &[f32] {
        &self.samples
    }

    /// The samples in one cycle.
    pub fn frame_size(&self) -> usize {
        self.frame_size
    }

    /// Where that size came from.
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// The sizes that these samples can be cut into.
    pub fn frame_sizes(&self) -> RangeInclusive<usize> {
        self.samples.len().div_ceil(Self::MAX_FRAMES).max(2)..=self.samples.len()
    }

    /// Cuts the samples anew, at the nearest size among [`Self::frame_sizes`].
    pub fn set_frame_size(&mut self, size: usize) {
        let (least, most) = self.frame_sizes().into_inner();
        (self.frame_size, self.origin) = (size.clamp(least, most), Origin::Chosen);
    }

    /// Each whole cycle. A short last one is dropped if most of it is missing. Otherwise a straight
    /// line back to its start completes it, which adds no step.
    pub fn frames(&self) -> impl ExactSizeIterator<Item = Vec<f32>> {
        let size = self.frame_size;
        self.samples.chunks(size).take((self.samples.len() + size / 2) / size).map(move |there| {
            let (first, last) = (there[0], there[there.len() - 1]);
            let missing = size - there.len();
            let line =
                (1..=missing).map(|n| last + (first - last) * n as f32 / (missing + 1) as f32);
            there.iter().copied().chain(line).collect()
        })
    }
}

impl Scene {
    /// Gives a strip a table, and has it play that.
    pub fn import_table(&mut self, part: PartIndex, strip: StripIndex, table: Table) {
        let id = |param| SoundParam::strip(strip, param).of(part);
        self.designs[part.index()].tables[strip.index()] = Some(table);
        self.values.set(id(Strip::Wave), Wave::Imported.value());
        self.values.set(id(Strip::On), 1.0);
    }
}
