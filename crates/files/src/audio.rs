//! Reads WAV, AIFF and FLAC files, a packet at a time. The contents say which, not the name.

use std::collections::VecDeque;
use std::fs::File;
use std::path::{Path, PathBuf};

use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::MediaSourceStream;

use crate::FileError;
use crate::disk::InFile;

const DAMAGED: &str = "truncated or damaged audio file";

/// Reads a mono or stereo audio file.
pub struct Reader {
    stream: Stream,
    /// Decoded and interleaved.
    waiting: VecDeque<f32>,
    frames: u64,
    frames_left: u64,
}

struct Stream {
    path: PathBuf,
    format: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    channels: usize,
    sample_rate: u32,
    /// What the header says, if anything.
    frames: Option<u64>,
    packet: Vec<f32>,
}

impl Stream {
    fn open(path: &Path) -> Result<Self, FileError> {
        let refuse = |cause: Error| match cause {
            Error::IoError(cause) if cause.kind() != std::io::ErrorKind::UnexpectedEof => {
                FileError::new(path, cause)
            }
            Error::IoError(_) | Error::DecodeError(_) => FileError::new(path, DAMAGED),
            _ => FileError::new(path, "not a WAV, AIFF or FLAC file of a kind that Tactus reads"),
        };
        let file = Box::new(File::open(path).in_file(path)?);
        let source = MediaSourceStream::new(file, Default::default());
        let probe = symphonia::default::get_probe();
        let format = probe.probe(&Hint::new(), source, Default::default(), Default::default());
        let format = format.map_err(refuse)?;

        let track = format.default_track(TrackType::Audio);
        let Some((track, codec)) =
            track.zip(track.and_then(|it| it.codec_params.as_ref()?.audio()))
        else {
            return Err(FileError::new(path, "holds no audio"));
        };
        let channels = codec.channels.as_ref().map_or(0, |channels| channels.count());
        if !(1..=2).contains(&channels) {
            let cause = format!("has {channels} channels; expected mono or stereo");
            return Err(FileError::new(path, cause));
        }
        let decoder = symphonia::default::get_codecs()
            .make_audio_decoder(codec, &AudioDecoderOptions::default())
            .map_err(|_| {
                FileError::new(path, "is compressed; expected integer or float samples")
            })?;
        let (sample_rate, frames) = (codec.sample_rate.unwrap_or(0), track.num_frames);
        let (path, packet) = (path.to_owned(), Vec::new());
        Ok(Self { path, format, decoder, channels, sample_rate, frames, packet })
    }

    /// The next interleaved samples, or `None` at the end.
    fn next_packet(&mut self) -> Result<Option<&[f32]>, FileError> {
        let damaged = |_| FileError::new(&self.path, DAMAGED);
        let Some(packet) = self.format.next_packet().map_err(damaged)? else { return Ok(None) };
        self.decoder.decode(&packet).map_err(damaged)?.copy_to_vec_interleaved(&mut self.packet);
        Ok(Some(&self.packet))
    }

    fn count_frames(mut self) -> Result<u64, FileError> {
        let mut samples = 0;
        while let Some(packet) = self.next_packet()? {
            samples += packet.len() as u64;
        }
        Ok(samples / self.channels as u64)
    }
}

impl Reader {
    /// Opens the file at `path`.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        let stream = Stream::open(path)?;
        let frames = stream.frames.map_or_else(|| Stream::open(path)?.count_frames(), Ok)?;
        Ok(Self { stream, waiting: VecDeque::new(), frames, frames_left: frames })
    }

    /// Frames per second.
    pub fn sample_rate(&self) -> u32 {
        self.stream.sample_rate
    }

    /// The length of the file in frames.
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// Fills both sides with the next frames, and with silence once the file has ended.
    pub fn read(&mut self, left: &mut [f32], right: &mut [f32]) -> Result<(), FileError> {
        let (frames, channels) = (self.frames_left.min(left.len() as u64), self.stream.channels);
        self.frames_left -= frames;
        let samples = frames as usize * channels;
        while self.waiting.len() < samples {
            match self.stream.next_packet()? {
                Some(packet) => self.waiting.extend(packet),
                None => return Err(FileError::new(&self.stream.path, DAMAGED)),
            }
        }
        let mut samples = self.waiting.drain(..samples);
        for (left, right) in left.iter_mut().zip(right) {
            *left = samples.next().unwrap_or(0.0);
            *right = if channels == 2 { samples.next().unwrap_or(0.0) } else { *left };
        }
        Ok(())
    }
}
