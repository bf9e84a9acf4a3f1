//! Writes MIDI messages as SKINI, so that they read back exactly.

use std::fmt::{self, Write};

use tactus_engine::Event;
use tactus_params::PartIndex;

use super::{PLAIN_MIDI, first_channel};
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
    let zones = PartIndex::ALL.map(first_channel).into_iter().zip(&score.zones);
    let streams = [(0, &score.cues)].into_iter().chain(zones);
    let mut cues: Vec<_> =
        streams.flat_map(|(base, cues)| cues.iter().map(move |cue| (base, cue))).collect();
    cues.sort_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds));
    for (base, cue) in cues {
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
        write!(text, "{name} ={} {} {first}", cue.seconds, base + i64::from(status & 0x0f))?;
        match second {
            Some(second) => writeln!(text, " {second}")?,
            None => writeln!(text)?,
        }
    }
    writeln!(text, "SongStop ={} 0", score.seconds)
}
