//! Writes MIDI messages as SKINI, so that they read back exactly.

use std::fmt::{self, Write};

use tactus_engine::Event;

use super::PLAIN_MIDI;
use crate::Score;

/// The bytes of a SKINI file that holds the MIDI messages of `score`.
pub fn encode(score: &Score) -> Vec<u8> {
    let mut text = String::new();
    write(&mut text, score).expect("a string takes any text");
    text.into_bytes()
}

/// Times are absolute, and have every digit that they need, so no rounding adds up.
fn write(text: &mut String, score: &Score) -> fmt::Result {
    writeln!(text, "{PLAIN_MIDI}, written by Tactus. Bends are centred on 64.")?;
    for cue in &score.cues {
        let Event::Midi([status, first @ ..0x80, second]) = cue.event else { continue };
        let (key, value) = (f32::from(first), Some(second));
        let (name, first, second) = match (status & 0xf0, second) {
            (0xc0, _) => ("ProgramChange", key, None),
            (0xd0, _) => ("AfterTouch", key, None),
            (0x80, ..0x80) => ("NoteOff", key, value),
            (0x90, ..0x80) => ("NoteOn", key, value),
            (0xa0, ..0x80) => ("PolyPressure", key, value),
            (0xb0, ..0x80) => ("ControlChange", key, value),
            (0xe0, ..0x80) => ("PitchBend", f32::from(second) + key / 128.0, None),
            _ => continue,
        };
        write!(text, "{name} ={} {} {first}", cue.seconds, status & 0x0f)?;
        match second {
            Some(second) => writeln!(text, " {second}")?,
            None => writeln!(text)?,
        }
    }
    writeln!(text, "SongStop ={} 0", score.seconds)
}
