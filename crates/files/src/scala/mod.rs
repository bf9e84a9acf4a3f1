//! Scala's scales (`.scl`) and keyboard maps (`.kbm`), and the tuning that the two make together.

mod keymap;
mod scale;

use std::path::Path;

use tactus_engine::Tuning;

pub use self::keymap::Keymap;
pub use self::scale::Scale;
use crate::FileError;
pub use crate::text::Fault;

/// A scale of 100,000 notes takes half of this.
pub const LIMIT_MIB: u64 = 4;

const KEYS: usize = 128;

/// The furthest from key zero that a [`Tuning`] goes, in semitones.
const FURTHEST: f64 = 1000.0;

/// A scale laid out on the keyboard.
#[derive(Clone, Debug, PartialEq)]
pub struct Tuned {
    /// The pitch of every key. An unmapped key lies between its neighbours, for slides to cross.
    pub tuning: Tuning,
    /// What the scale says of itself, which may be nothing.
    pub description: String,
    /// One bit for each key that should be silent, with key 0 lowest.
    pub unmapped: u128,
}

/// Reads a scale, a keyboard map or both. The one left out takes its default.
pub fn load(scale: Option<&Path>, keymap: Option<&Path>) -> Result<Tuned, FileError> {
    let scale = scale.map(Scale::load).transpose()?.unwrap_or_default();
    Ok(tune(&scale, &keymap.map(Keymap::load).transpose()?.unwrap_or_default()))
}

/// Lays `scale` out by `keymap`.
pub fn tune(scale: &Scale, keymap: &Keymap) -> Tuned {
    let mapped: [_; KEYS] = std::array::from_fn(|key| {
        keymap.pitch(scale, key as i64).map(|pitch| pitch.clamp(-FURTHEST, FURTHEST))
    });
    let pitches =
        std::array::from_fn(|key| bridged(&mapped, key).clamp(-FURTHEST, FURTHEST) as f32);
    Tuned {
        tuning: Tuning::new(pitches).expect("every pitch is held within the range"),
        description: scale.description().to_owned(),
        unmapped: (0..KEYS).filter(|&key| mapped[key].is_none()).map(|key| 1 << key).sum(),
    }
}

/// The pitch of `key` on a line between the nearest mapped keys. Past the last, a key is a semitone.
fn bridged(mapped: &[Option<f64>; KEYS], key: usize) -> f64 {
    let point = |key: usize| Some((key as f64, mapped[key]?));
    let (below, above) = ((0..=key).rev().find_map(point), (key + 1..KEYS).find_map(point));
    let (from, pitch) = below.or(above).unwrap_or_default();
    let step = below.zip(above).map_or(1.0, |(_, (to, next))| (next - pitch) / (to - from));
    pitch + step * (key as f64 - from)
}

/// The lines that are not comments, blank ones included.
fn content(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    crate::text::lines(text).filter(|(_, line)| !line.starts_with('!'))
}

/// A line without the text that may follow its value.
fn value(line: &str) -> &str {
    line.split(|c: char| c.is_whitespace() || c == '!').next().unwrap_or_default()
}
