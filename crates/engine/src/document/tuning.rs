//! The pitch of each key, and of the places between keys.

const KEYS: usize = 128;

/// A pitch for each of the 128 keys, in semitones on the scale where 69 is 440 Hz.
#[derive(Clone, Debug, PartialEq)]
pub struct Tuning {
    /// `None` is equal temperament, which needs no look-up.
    pitches: Option<[f32; KEYS]>,
}

impl Default for Tuning {
    fn default() -> Self {
        Self::EQUAL
    }
}

impl Tuning {
    /// Twelve-tone equal temperament.
    pub const EQUAL: Self = Self { pitches: None };

    /// A tuning from its pitches, if all are finite and within 1,000 semitones of key zero.
    pub fn new(pitches: [f32; KEYS]) -> Option<Self> {
        pitches.iter().all(|pitch| pitch.abs() <= 1000.0).then_some(Self { pitches: Some(pitches) })
    }

    /// The pitch of each key, unless this is [`Self::EQUAL`].
    pub fn pitches(&self) -> Option<&[f32; KEYS]> {
        self.pitches.as_ref()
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
