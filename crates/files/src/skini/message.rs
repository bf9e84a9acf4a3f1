//! One line of a score, once it has been read.

use tactus_params::{Channel, PartIndex};

use super::Control;

/// The channel that plays the kit, which MIDI calls 10.
const KIT: i64 = 9;

/// The release velocity of a note-off that gives none.
pub(super) const PLAIN_RELEASE: f32 = 64.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Message {
    pub seconds: f64,
    pub channel: i64,
    pub kind: Kind,
}

/// Pitches are in keys, and other values run from 0 to 127, as in MIDI but with fractions.
#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    NoteOn {
        pitch: f32,
        velocity: f32,
    },
    /// It has no velocity if it was written as a silent `NoteOn`.
    NoteOff {
        pitch: f32,
        velocity: Option<f32>,
    },
    PolyPressure {
        pitch: f32,
        value: f32,
    },
    /// Moves a note to another pitch. Until it is given one, it is for the channel's newest.
    Slide {
        note: Option<f32>,
        to: f32,
    },
    Controller {
        number: u8,
        value: f32,
    },
    Program(f32),
    Pressure(f32),
    /// With its centre at 64, or in some scores at 8,192.
    Bend(f32),
    Model {
        control: Control,
        value: f32,
    },
    Chord {
        keys: [u8; 4],
        velocity: f32,
    },
    ChordOff {
        velocity: f32,
    },
    Strumming(bool),
    Reset,
}

/// Names a note. Notes that differ in pitch by a fraction, or in channel by 16, are independent.
pub(super) type NoteName = (i64, u32);

impl Message {
    /// The name of the note at `pitch` on its channel.
    pub fn note(&self, pitch: f32) -> NoteName {
        (self.channel, pitch.to_bits())
    }

    /// A note-off on its channel.
    pub fn note_off(&self, seconds: f64, pitch: f32, velocity: f32) -> Self {
        Self { seconds, kind: Kind::NoteOff { pitch, velocity: Some(velocity) }, ..*self }
    }

    /// Channels 0 to 15 are MIDI's own. The rest go round them, and keep to the parts.
    pub fn midi_channel(&self) -> Channel {
        let index = self.channel.rem_euclid(Channel::COUNT as i64);
        let past_kit = if index == KIT && self.channel != KIT { PartIndex::COUNT } else { 0 };
        Channel::wrapping(index as usize + past_kit)
    }

    /// The part that its channel plays, unless that is the kit.
    pub fn part(&self) -> Option<PartIndex> {
        (self.channel != KIT).then(|| PartIndex::wrapping(self.midi_channel().index()))
    }
}

/// Puts messages in order of time, and leaves those at one time as they were.
pub(super) fn sorted(mut messages: Vec<Message>) -> Vec<Message> {
    // Most are in order already, and a stable sort would still set aside room for half of them.
    if !messages.is_sorted_by_key(|message| message.seconds) {
        messages.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    }
    messages
}
