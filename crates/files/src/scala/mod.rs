//! Scala's scales (`.scl`) and keyboard maps (`.kbm`), and the tuning that the two make together.

mod keymap;
mod scale;

use std::path::Path;

use tactus_engine::{ScalaFile, Tuning};

pub use self::keymap::Keymap;
pub use self::scale::Scale;
use crate::FileError;
use crate::disk::{self, InFile};
pub use crate::text::Fault;

/// A scale of 100,000 notes takes half of this.
pub const LIMIT_MIB: u64 = 4;

const KEYS: usize = 128;

/// The furthest from key zero that a [`Tuning`] goes, in semitones.
const FURTHEST: f64 = 1000.0;

/// `old` with another scale, another keyboard map or both. What it has never had takes its default.
pub fn retune(
    old: &Tuning,
    scale: Option<&Path>,
    keymap: Option<&Path>,
) -> Result<Tuning, FileError> {
    let (scale, scale_file) = pick(scale, &old.scale, Scale::parse)?;
    let (keymap, keymap_file) = pick(keymap, &old.keymap, Keymap::parse)?;
    let mut tuning = tune(&scale, &keymap);
    (tuning.scale, tuning.keymap) = (scale_file, keymap_file);
    Ok(tuning)
}

/// Reads the file at `path`, or else the one that was `kept`.
fn pick<T: Default>(
    path: Option<&Path>,
    kept: &Option<ScalaFile>,
    parse: fn(&[u8]) -> Result<T, Fault>,
) -> Result<(T, Option<ScalaFile>), FileError> {
    let read = |path| {
        let text = crate::text::decode(&disk::read(path, LIMIT_MIB)?).into();
        Ok(ScalaFile { name: disk::name(path), text })
    };
    let Some(file) = path.map(read).transpose()?.or_else(|| kept.clone()) else {
        return Ok((T::default(), None));
    };
    Ok((parse(file.text.as_bytes()).in_file(path.unwrap_or(file.name.as_ref()))?, Some(file)))
}

/// Lays `scale` out by `keymap`. An unmapped key lies between its neighbours, for slides to cross.
pub fn tune(scale: &Scale, keymap: &Keymap) -> Tuning {
    let mapped: [_; KEYS] = std::array::from_fn(|key| {
        keymap.pitch(scale, key as i64).map(|pitch| pitch.clamp(-FURTHEST, FURTHEST))
    });
    let pitches =
        std::array::from_fn(|key| bridged(&mapped, key).clamp(-FURTHEST, FURTHEST) as f32);
    let mut tuning = Tuning::new(pitches).expect("every pitch is held within the range");
    tuning.unmapped = (0..KEYS).filter(|&key| mapped[key].is_none()).map(|key| 1 << key).sum();
    tuning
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
