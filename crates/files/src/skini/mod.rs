//! SKINI, the text score of the Synthesis ToolKit (STK).
//!
//! Lines become messages. Passes over those turn chords, slides and the habits of STK's scores into
//! plain notes, and the last pass makes cues of them.

mod chord;
mod control;
mod habits;
mod message;
mod names;
mod perform;
mod read;
mod strum;
mod write;

use std::path::Path;

use tactus_params::PartIndex;

pub use self::control::{Control, Family, Shaker};
pub use self::write::encode;
use crate::disk::{self, InFile};
pub use crate::text::Fault;
use crate::{FileError, Score, text};

/// About half an hour of ten-finger MPE.
pub const LIMIT_MIB: u64 = 512;

/// The comment which says that a score is MIDI written out, and has none of STK's habits.
const PLAIN_MIDI: &str = "// Plain MIDI";

/// A score, and what SKINI says that a [`Score`] cannot.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Piece {
    /// The notes and the MIDI messages.
    pub score: Score,
    /// In order of time.
    pub controls: Vec<ControlCue>,
    /// In order of time.
    pub instruments: Vec<InstrumentCue>,
    /// The classic instrument that its messages give away, for when nothing else names a sound.
    pub written_for: Option<&'static str>,
    /// What was left out: one for each kind, at its first line.
    pub warnings: Vec<Fault>,
}

/// A move of one of a model's controls.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ControlCue {
    /// From the start of the score.
    pub seconds: f64,
    /// The part that its channel plays in `multi` mode.
    pub part: PartIndex,
    /// What moves.
    pub control: Control,
    /// From 0 to 1.
    pub value: f32,
}

/// A part's change of sound.
#[derive(Clone, Debug, PartialEq)]
pub struct InstrumentCue {
    /// From the start of the score.
    pub seconds: f64,
    /// The part that changes.
    pub part: PartIndex,
    /// The sound, as the score spells it.
    pub name: String,
    /// The line to blame if there is no such sound.
    pub line: usize,
}

/// Reads the score at `path`.
pub fn load(path: &Path) -> Result<Piece, FileError> {
    parse(&disk::read(path, LIMIT_MIB)?).in_file(path)
}

/// Reads a score from its bytes.
pub fn parse(bytes: &[u8]) -> Result<Piece, Fault> {
    let read::Script { mut messages, instruments, warnings, seconds, is_plain_midi } =
        read::script(&text::checked(bytes, LIMIT_MIB)?)?;
    let written_for = if is_plain_midi { None } else { habits::instrument(&messages) };
    messages = chord::spell_out(messages);
    habits::follow_slides(&mut messages);
    if !is_plain_midi {
        messages = habits::end_notes(habits::deliver_controls(messages), seconds);
    }
    let (cues, controls) = perform::cues(&strum::tremolo(messages)?, is_plain_midi);
    let seconds = cues.last().map_or(seconds, |last| last.seconds.max(seconds));
    let score = Score { cues, seconds, ..Score::default() };
    Ok(Piece { score, controls, instruments, written_for, warnings })
}
