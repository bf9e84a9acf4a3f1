//! WAV files, streamed to disk.

use std::fs::File;
use std::io::BufWriter;
use std::path::Path;

use hound::{SampleFormat, WavSpec};
use tactus_dsp::random;

use crate::disk::InFile;
use crate::{FileError, Staged};

/// How samples are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// 16-bit integers, with triangular dither.
    Bits16,
    /// 24-bit integers.
    Bits24,
    /// 32-bit floats, exactly as rendered.
    Float,
}

impl Depth {
    fn bits(self) -> u16 {
        match self {
            Self::Bits16 => 16,
            Self::Bits24 => 24,
            Self::Float => 32,
        }
    }

    /// The most stereo frames that fit in the format's 4 GiB.
    pub fn max_frames(self) -> u64 {
        (u64::from(u32::MAX) - 128) / u64::from(self.bits() / 4)
    }
}

/// Writes a stereo WAV file.
pub struct Writer {
    writer: hound::WavWriter<BufWriter<File>>,
    staged: Staged,
    depth: Depth,
}

impl Writer {
    /// Begins a file that will become `path`.
    pub fn create(path: &Path, sample_rate: u32, depth: Depth) -> Result<Self, FileError> {
        let staged = Staged::new(path)?;
        let sample_format =
            if depth == Depth::Float { SampleFormat::Float } else { SampleFormat::Int };
        let spec =
            WavSpec { channels: 2, sample_rate, bits_per_sample: depth.bits(), sample_format };
        let file = BufWriter::with_capacity(1 << 16, staged.handle()?);
        Ok(Self { writer: hound::WavWriter::new(file, spec).in_file(path)?, staged, depth })
    }

    /// Appends a block. Integers clip at full scale.
    pub fn write(&mut self, left: &[f32], right: &[f32]) -> Result<(), FileError> {
        if u64::from(self.writer.duration()) + left.len() as u64 > self.depth.max_frames() {
            return Err(FileError::new(self.staged.path(), "a WAV file cannot pass 4 GiB"));
        }
        let full_scale = (f64::from(self.depth.bits()) - 1.0).exp2();
        for &sample in left.iter().zip(right).flat_map(|(left, right)| [left, right]) {
            let n = self.writer.len();
            let dither = match self.depth {
                // Digital silence has no error to hide.
                Depth::Bits16 if sample != 0.0 => {
                    0.5 * (random::uniform(1, n) + random::uniform(2, n))
                }
                _ => 0.0,
            };
            let steps = f64::from(sample) * full_scale + f64::from(dither);
            let written = match self.depth {
                Depth::Float => self.writer.write_sample(sample),
                _ => self
                    .writer
                    .write_sample(steps.round().clamp(-full_scale, full_scale - 1.0) as i32),
            };
            written.in_file(self.staged.path())?;
        }
        Ok(())
    }

    /// Completes the file, ready to be committed.
    pub fn finish(self) -> Result<Staged, FileError> {
        self.writer.finalize().in_file(self.staged.path())?;
        Ok(self.staged)
    }
}
