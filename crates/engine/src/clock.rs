//! The one clock: the song position in beats.

mod playhead;

pub(crate) use self::playhead::{Motion, Playhead, slack_beats};

/// What the host says about time at the start of a block.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transport {
    /// Quarter notes per minute. `None` leaves it to `clock.tempo`.
    pub tempo_bpm: Option<f64>,
    /// The song position in quarter notes, while the host is playing. With `None` the clock runs
    /// on by itself.
    pub beats: Option<f64>,
    /// The bar that is being played. With `None`, bars of four beats run from zero.
    pub bar: Option<Bar>,
    /// Where the host's loop starts and ends in quarter notes, while it is looping.
    pub cycle: Option<[f64; 2]>,
}

impl Transport {
    /// Where it will be after `seconds`.
    pub(crate) fn after(self, seconds: f64) -> Self {
        let moved = self.tempo_bpm.map_or(0.0, |bpm| seconds * bpm / 60.0);
        Self {
            beats: self.beats.map(|beats| if moved.is_finite() { beats + moved } else { beats }),
            ..self
        }
    }
}

/// One bar, in quarter notes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bar {
    /// The song position of its downbeat.
    pub start: f64,
    /// Its length: 3.5 in 7/8.
    pub beats: f64,
}

impl Default for Bar {
    fn default() -> Self {
        Self { start: 0.0, beats: 4.0 }
    }
}

impl Bar {
    /// The first bar line at or after `beats`, with every bar as long as this.
    pub(crate) fn next_line(&self, beats: f64) -> f64 {
        self.start + ((beats - self.start) / self.beats).ceil() * self.beats
    }

    /// The first quarter note of a bar at or after `beats`, or the next bar if that comes first.
    pub(crate) fn next_beat(&self, beats: f64) -> f64 {
        let next_bar = self.next_line(beats);
        let this_bar = next_bar - self.beats;
        next_bar.min(this_bar + (beats - this_bar).ceil())
    }
}

/// The position is worked out from the last known one and a whole number of frames, so it does not
/// drift and does not depend on the block size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    anchor_beats: f64,
    anchor_frame: u64,
    /// Frames since the reset.
    frame: u64,
    tempo_bpm: f64,
    sample_rate: f64,
    /// While the drummer leads: its tempo, without the small hurries that keep it in phase.
    pub led_bpm: Option<f64>,
    pub host_has_tempo: bool,
    pub host_is_playing: bool,
    own_is_running: bool,
}

impl Clock {
    /// At beat zero.
    pub fn new(sample_rate: f32) -> Self {
        let sample_rate = sample_rate.into();
        Self {
            anchor_beats: 0.0,
            anchor_frame: 0,
            frame: 0,
            tempo_bpm: 120.0,
            sample_rate,
            led_bpm: None,
            host_has_tempo: false,
            host_is_playing: false,
            own_is_running: false,
        }
    }

    /// Follows the host, or else the instrument's own tempo and transport.
    pub fn follow(&mut self, transport: &Transport, own_bpm: f32, own_is_running: bool) {
        let tempo_bpm = transport.tempo_bpm.filter(|bpm| *bpm > 0.0).map(|bpm| bpm.clamp(0.1, 1e4));
        let host_beats = transport.beats.filter(|beats| beats.abs() < 1e9);
        (self.host_has_tempo, self.host_is_playing) = (tempo_bpm.is_some(), host_beats.is_some());
        let tempo_bpm = tempo_bpm.unwrap_or(own_bpm.into());
        let starts = own_is_running && !self.own_is_running;
        let beats = host_beats.or(starts.then_some(0.0));
        self.own_is_running = own_is_running;
        if beats.is_some() || tempo_bpm != self.tempo_bpm {
            self.anchor_beats = beats.unwrap_or_else(|| self.beats_in(0));
            self.anchor_frame = self.frame;
            self.tempo_bpm = tempo_bpm;
        }
    }

    /// Whether the host's transport or the internal one is running.
    pub fn is_playing(&self) -> bool {
        self.host_is_playing || self.own_is_running
    }

    pub fn advance(&mut self, frames: usize) {
        self.frame += frames as u64;
    }

    /// Puts beat zero `frames` from now.
    pub fn restart_in(&mut self, frames: usize) {
        (self.anchor_beats, self.anchor_frame) = (0.0, self.frame + frames as u64);
    }

    /// Whether the internal transport has started from rest since the clock was as `before`.
    pub fn own_has_started(&self, before: &Self) -> bool {
        self.own_is_running && !self.host_is_playing && !before.is_playing()
    }

    /// Moves the present to another place in the song.
    pub fn locate(&mut self, beats: f64) {
        (self.anchor_beats, self.anchor_frame) = (beats, self.frame);
    }

    pub fn sample_rate(&self) -> f32 {
        self.sample_rate as f32
    }

    pub fn frame(&self) -> u64 {
        self.frame
    }

    /// The position `frames` from now.
    pub fn beats_in(&self, frames: usize) -> f64 {
        let since_anchor = (self.frame + frames as u64).wrapping_sub(self.anchor_frame);
        let seconds = since_anchor.cast_signed() as f64 / self.sample_rate;
        self.anchor_beats + seconds * self.beats_per_second()
    }

    /// The tempo to show, and to set delays by.
    pub fn steady_bpm(&self) -> f64 {
        self.led_bpm.unwrap_or(self.tempo_bpm)
    }

    pub fn beats_per_frame(&self) -> f64 {
        self.beats_per_second() / self.sample_rate
    }

    pub fn beats_per_second(&self) -> f64 {
        self.tempo_bpm / 60.0
    }
}
