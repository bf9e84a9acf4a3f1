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

use tactus_params::{Channel, PartIndex};

pub use self::control::Control;
pub use self::write::encode;
pub use crate::text::Fault;
use crate::{Piece, Score, text};

/// About half an hour of ten-finger MPE.
pub const LIMIT_MIB: u64 = 512;

/// The comment which says that a score is MIDI written out, and has none of STK's habits.
const PLAIN_MIDI: &str = "// Plain MIDI";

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

/// Where the sixteen channels of a part's own [zone](Score::zones) begin.
fn first_channel(part: PartIndex) -> i64 {
    (part.number() * Channel::COUNT) as i64
}

/// Reads a score from its bytes.
pub fn parse(bytes: &[u8]) -> Result<Piece, Fault> {
    let read::Script { mut messages, instruments, warnings, seconds, is_plain_midi } =
        read::script(&text::checked(bytes, LIMIT_MIB)?)?;
    let written_for = if is_plain_midi { None } else { habits::instrument(&messages) };
    let zones = std::array::from_fn(|part| {
        let first = first_channel(PartIndex::wrapping(part));
        let channels = first..first + Channel::COUNT as i64;
        let own = messages.extract_if(.., |it| is_plain_midi && channels.contains(&it.channel));
        let own: Vec<_> =
            own.map(|it| message::Message { channel: it.channel - first, ..it }).collect();
        perform::cues(&own, true).0
    });
    messages = chord::spell_out(messages);
    habits::follow_slides(&mut messages);
    if !is_plain_midi {
        messages = habits::end_notes(habits::deliver_controls(messages), seconds);
    }
    let (cues, controls) = perform::cues(&strum::tremolo(messages)?, is_plain_midi);
    let seconds = cues.last().map_or(seconds, |last| last.seconds.max(seconds));
    let score = Score { cues, zones, seconds, ..Score::default() };
    Ok(Piece { score, controls, instruments, written_for, warnings })
}
