//! Plays a score through the engine as a host would, a block at a time and in constant memory.

use std::ops::RangeInclusive;

use tactus_engine::{Buffers, Engine, Event, Output, Timed, Transport};

use crate::{Cue, FileError, Score, audio};

/// The longest that tails may ring after the music.
pub const TAIL_SECONDS: f64 = 30.0;

/// Silence is looked for at multiples of this, so the length does not depend on the block size.
const TAIL_STEP: u64 = 256;

/// How to render.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Frames per second.
    pub sample_rate: u32,
    /// The most frames in one call to the engine.
    pub block: usize,
    /// A fixed length. Without one it lasts as long as the score or input, and then its tails.
    pub seconds: Option<f64>,
}

/// A render in progress.
pub struct Render<'a> {
    engine: &'a mut Engine,
    score: &'a Score,
    input: Option<audio::Reader>,
    sample_rate: f64,
    /// Every key comes up on the first of these frames, and the render ends at the next silence.
    ends: RangeInclusive<u64>,
    frame: u64,
    next_cue: usize,
    released: bool,
    input_block: [Vec<f32>; 2],
    block: [Vec<f32>; 2],
    midi_out: Vec<Cue>,
}

impl<'a> Render<'a> {
    /// Resets `engine` and stands at beat zero.
    pub fn new(
        engine: &'a mut Engine,
        score: &'a Score,
        input: Option<audio::Reader>,
        settings: Settings,
    ) -> Self {
        let sample_rate = f64::from(settings.sample_rate);
        engine.prepare(sample_rate as f32);
        let frames = |seconds: f64| (seconds * sample_rate).round() as u64;
        let natural = frames(score.seconds).max(input.as_ref().map_or(0, audio::Reader::frames));
        let ends = match settings.seconds.map(frames) {
            Some(end) => end..=end,
            None => natural..=natural.saturating_add(frames(TAIL_SECONDS)),
        };
        let silence = || [(); 2].map(|()| vec![0.0; settings.block.max(1)]);
        Self {
            engine,
            score,
            input,
            sample_rate,
            ends,
            frame: 0,
            next_cue: 0,
            released: false,
            input_block: silence(),
            block: silence(),
            midi_out: Vec::new(),
        }
    }

    /// The length in frames without the tails.
    pub fn least_frames(&self) -> u64 {
        *self.ends.start()
    }

    /// The frames rendered so far.
    pub fn frames(&self) -> u64 {
        self.frame
    }

    /// The next block, left and right, or `None` at the end.
    pub fn next_block(&mut self) -> Result<Option<[&[f32]; 2]>, FileError> {
        let music_end = self.least_frames();
        if self.frame == music_end && !std::mem::replace(&mut self.released, true) {
            self.process(0, Some(Event::ReleaseAll));
        }
        let limit = match self.frame.checked_sub(music_end) {
            None => music_end,
            Some(tail) if tail % TAIL_STEP == 0 && self.engine.is_silent() => self.frame,
            Some(tail) => (self.frame + TAIL_STEP - tail % TAIL_STEP).min(*self.ends.end()),
        };
        let next_tempo = self.score.tempo.changes().get(self.tempo_index() + 1);
        let limit = limit.min(next_tempo.map_or(u64::MAX, |tempo| self.frame_at(tempo.seconds)));
        let frames = (limit - self.frame).min(self.block[0].len() as u64) as usize;
        if frames == 0 {
            return Ok(None);
        }

        if let Some(input) = &mut self.input {
            let [left, right] = &mut self.input_block;
            input.read(&mut left[..frames], &mut right[..frames])?;
        }
        self.process(frames, None);
        Ok(Some(self.block.each_ref().map(|side| &side[..frames])))
    }

    /// What the engine has sent to MIDI out, under the score's tempo.
    pub fn into_midi_out(self) -> Score {
        let (seconds, tempo) = (self.frame as f64 / self.sample_rate, self.score.tempo.clone());
        Score { cues: self.midi_out, tempo, seconds, in_beats: true }
    }

    /// Renders `frames` with their cues. With a `last` event it also sends the cues that fall on
    /// the frame after them.
    fn process(&mut self, frames: usize, last: Option<Event>) {
        let (start, sample_rate) = (self.frame, self.sample_rate);
        let end = if last.is_some() {
            start + 1
        } else {
            (start + frames as u64).min(self.least_frames())
        };
        let waiting = &self.score.cues[self.next_cue..];
        let due = waiting.iter().take_while(|cue| self.frame_at(cue.seconds) < end).count();
        self.next_cue += due;
        let cues = waiting[..due].iter().map(|cue| Timed {
            frame: ((cue.seconds * sample_rate).round() as u64).saturating_sub(start) as usize,
            event: cue.event,
        });

        let transport = Transport {
            tempo_bpm: Some(self.score.tempo.changes()[self.tempo_index()].bpm),
            // The transport stops with the music, and the lanes with it.
            beats: (!self.released).then(|| self.score.tempo.beats_at(start as f64 / sample_rate)),
            ..Transport::default()
        };
        let [left, right] = &mut self.block;
        let mut buffers = Buffers::stereo(&mut left[..frames], &mut right[..frames]);
        buffers.input =
            self.input.as_ref().map(|_| self.input_block.each_ref().map(|side| &side[..frames]));
        let events = &mut cues.chain(last.map(|event| Timed { frame: frames, event }));
        for &Timed { frame, event } in self.engine.process(buffers, &transport, events) {
            if let Output::Midi(bytes) = event {
                let seconds = (start + frame as u64) as f64 / sample_rate;
                self.midi_out.push(Cue { seconds, event: Event::Midi(bytes) });
            }
        }
        self.frame += frames as u64;
    }

    /// Which change of tempo is in force.
    fn tempo_index(&self) -> usize {
        let changes = self.score.tempo.changes();
        changes.partition_point(|tempo| self.frame_at(tempo.seconds) <= self.frame) - 1
    }

    fn frame_at(&self, seconds: f64) -> u64 {
        (seconds * self.sample_rate).round() as u64
    }
}
