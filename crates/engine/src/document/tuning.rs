//! The pitch of each key, and of the places between keys.

use std::sync::Arc;

const KEYS: usize = 128;

/// A pitch for each of the 128 keys, in semitones on the scale where 69 is 440 Hz.
#[derive(Clone, Debug, PartialEq)]
pub struct Tuning {
    /// `None` is equal temperament, which needs no look-up.
    pitches: Option<[f32; KEYS]>,
    /// One bit for each key that is silent, with key 0 lowest.
    pub unmapped: u128,
    /// The scale that it was made from, kept so that another keyboard map can be laid over it.
    pub scale: Option<ScalaFile>,
    /// The same for the keyboard map.
    pub keymap: Option<ScalaFile>,
}

/// A file that a tuning was made from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScalaFile {
    /// Its name, without a folder or an extension.
    pub name: String,
    /// All that it says.
    pub text: Arc<str>,
}

impl Default for Tuning {
    fn default() -> Self {
        Self::EQUAL
    }
}

impl Tuning {
    /// Twelve-tone equal temperament.
    pub const EQUAL: Self = Self { pitches: None, unmapped: 0, scale: None, keymap: None };

    /// A tuning from its pitches, if all are finite and within 1,000 semitones of key zero.
    pub fn new(pitches: [f32; KEYS]) -> Option<Self> {
        pitches
            .iter()
            .all(|pitch| pitch.abs() <= 1000.0)
            .then_some(Self { pitches: Some(pitches), ..Self::EQUAL })
    }

    /// The pitch of each key, unless this is [`Self::EQUAL`].
    pub fn pitches(&self) -> Option<&[f32; KEYS]> {
        self.pitches.as_ref()
    }

    /// Whether striking `key` plays a note.
    pub fn sounds(&self, key: f32) -> bool {
        self.unmapped >> (key.round() as usize).min(KEYS - 1) & 1 == 0
    }

    /// The pitch at `key`. It runs straight from each key to the next, so a slide is smooth and
    /// lands on the scale. Past the ends of the keyboard a key is a semitone.
    pub fn pitch(&self, key: f32) -> f32 {
        let Some(pitches) = &self.pitches else { return key };
        let inside = key.clamp(0.0, (KEYS - 1) as f32);
        let below = (inside as usize).min(KEYS - 2);
        let step = pitches[below + 1] - pitches[below];
        pitches[below] + step * (inside - below as f32) + (key - inside)
    }
}
