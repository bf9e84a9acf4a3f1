//! Wavetables as other synths save them: WAV files and Surge's `.wt`. The contents say which, not
//! the name.

mod guess;
mod riff;
mod surge;

use std::ops::RangeInclusive;
use std::path::Path;

use crate::FileError;
use crate::disk::{self, InFile};

/// The most frames in a table, as in Surge.
pub const MAX_FRAMES: usize = 512;

/// The most samples in a table, over all of its frames.
pub const MAX_SAMPLES: usize = MAX_FRAMES * 4096;

/// Twice the longest table, in stereo at 64 bits.
pub const LIMIT_MIB: u64 = 64;

/// Why bytes are no wavetable.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum WavetableError {
    /// It is in neither format.
    #[error("not a WAV or Surge .wt file")]
    NotWavetable,
    /// It stops early, or its header makes no sense.
    #[error("damaged wavetable: {0}")]
    Damaged(&'static str),
    /// Its samples are in a format with this tag.
    #[error("is compressed (WAV format {0}); expected integer or float samples")]
    Compressed(u16),
    /// It has this many samples.
    #[error("has {0} samples; the limit for a wavetable is {MAX_SAMPLES}")]
    TooLong(u64),
    /// It has this many frames.
    #[error("has {0} frames; the limit is {MAX_FRAMES}")]
    TooManyFrames(usize),
    /// It has no wave in it.
    #[error("holds no sound")]
    Silent,
}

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

/// Cycles of equal length, end to end.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    samples: Vec<f32>,
    frame_size: usize,
    origin: Origin,
}

/// What a file holds: mono samples, and the frame size if it gives one.
type Contents = (Vec<f32>, Option<usize>);

/// Reads the wavetable at `path`.
pub fn load(path: &Path) -> Result<Table, FileError> {
    parse(&disk::read(path, LIMIT_MIB)?).in_file(path)
}

/// Reads a wavetable from its bytes.
pub fn parse(bytes: &[u8]) -> Result<Table, WavetableError> {
    let (samples, stated) = match bytes.split_first_chunk() {
        Some((b"RIFF", [_, _, _, _, b'W', b'A', b'V', b'E', chunks @ ..])) => riff::read(chunks)?,
        Some((b"vawt", rest)) => surge::read(rest)?,
        _ => return Err(WavetableError::NotWavetable),
    };
    Table::new(samples, stated)
}

impl Table {
    /// A table of mono `samples`. Without a `frame_size` that they can have, it is guessed.
    pub fn new(mut samples: Vec<f32>, frame_size: Option<usize>) -> Result<Self, WavetableError> {
        check_length(samples.len() as u64)?;
        if !samples.iter().all(|sample| sample.is_finite()) {
            return Err(WavetableError::Damaged("a sample is not a finite number"));
        }
        if samples.iter().all(|&sample| sample == samples[0]) {
            return Err(WavetableError::Silent);
        }
        // Float samples can be of any size, and their spectra must not overflow.
        let peak = samples.iter().fold(1.0, |peak, sample| sample.abs().max(peak));
        samples.iter_mut().for_each(|sample| *sample /= peak);

        // A mark of much more than the whole is left over from a table that this was cut from.
        let stated = frame_size.filter(|&size| size >= 2 && size - size / 8 <= samples.len());
        let (frame_size, origin) = match stated {
            Some(size) => (size, Origin::Stated),
            None => (guess::frame_size(&samples), Origin::Guessed),
        };
        let table = Self { samples, frame_size, origin };
        let frames = table.frames().len();
        if frames <= MAX_FRAMES { Ok(table) } else { Err(WavetableError::TooManyFrames(frames)) }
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
        self.samples.len().div_ceil(MAX_FRAMES).max(2)..=self.samples.len()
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

/// Refuses a number of samples before any memory is set aside for them.
fn check_length(samples: u64) -> Result<usize, WavetableError> {
    let fits = samples <= MAX_SAMPLES as u64;
    fits.then_some(samples as usize).ok_or(WavetableError::TooLong(samples))
}

/// An unsigned little-endian number of up to eight bytes.
fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}
