//! The controls of STK's instruments, and the parameters that stand for them.

use tactus_params::choice::{Choice, Instrument, ShakerType};
use tactus_params::table::{Model, Voice};
use tactus_params::{SoundParam, SoundValues};

/// The vibrato at a score's full depth and speed.
const FULL_VIBRATO_CENTS: f32 = 50.0;
const FULL_VIBRATO_HZ: f32 = 12.0;

/// Something that a score moves on a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// How hard the bow presses.
    BowPressure,
    /// Where the bow, pick or stick meets the instrument.
    Position,
    /// How stiff the reed is.
    ReedStiffness,
    /// How far the reed stands open at rest.
    ReedOpening,
    /// A flute's embouchure, or a brass player's lip tension.
    Embouchure,
    /// Noise in the breath.
    Noise,
    /// How soon a string dies away. Scores give the opposite: their `StringDamping 127` rings on.
    Damping,
    /// How far apart paired strings are.
    Detune,
    /// The size of the body.
    BodySize,
    /// How hard the stick is.
    Hardness,
    /// How long a shaker or a membrane rings.
    Decay,
    /// How hard a shaker is shaken.
    Energy,
    /// The resonance of a shaker's shell.
    Resonance,
    /// The vowel of a voice.
    Vowel,
    /// The depth of the vibrato.
    VibratoDepth,
    /// The speed of the vibrato.
    VibratoRate,
    /// Takes up this shaker. It has no value.
    Shaker(ShakerType),
    /// Controller 1, 2, 4 or 11, whose meaning depends on the instrument.
    Numbered(u8),
}

impl Control {
    /// The controllers that STK's instruments each read in their own way.
    pub(super) const NUMBERS: [u8; 4] = [1, 2, 4, 11];

    /// The parameter and value that a move to `share` gives a `sound`, if its model has such a part.
    pub fn setting(self, share: f32, sound: &SoundValues) -> Option<(SoundParam, f32)> {
        let instrument: Instrument = sound.choice(SoundParam::voice(Voice::Model));
        let (control, share) = self.on(instrument, share)?;
        let param = match control {
            Self::VibratoDepth => {
                return Some((SoundParam::model(Model::Vibrato), share * FULL_VIBRATO_CENTS));
            }
            Self::VibratoRate => {
                return Some((SoundParam::model(Model::VibratoRate), share * FULL_VIBRATO_HZ));
            }
            Self::Shaker(shaker) => {
                return Some((SoundParam::model(Model::Shaker), shaker.value()));
            }
            Self::BowPressure => Model::BowPressure,
            Self::Position => Model::Position,
            Self::ReedStiffness => Model::Reed,
            Self::ReedOpening | Self::Embouchure => Model::Embouchure,
            Self::Noise => Model::Noise,
            Self::Damping => Model::Damping,
            Self::Detune => Model::Detune,
            Self::BodySize => Model::Size,
            Self::Hardness => Model::Hardness,
            Self::Decay => Model::Decay,
            Self::Energy => Model::Force,
            Self::Resonance => Model::Ring,
            Self::Vowel => Model::Vowel,
            Self::Numbered(_) => return None,
        };
        let id = SoundParam::model(param);
        instrument.controls().contains(&param).then(|| (id, id.spec().value_at(share)))
    }

    /// What a numbered controller means on an instrument. The rest stay as they are.
    fn on(self, instrument: Instrument, share: f32) -> Option<(Self, f32)> {
        use Instrument::*;
        let Self::Numbered(number) = self else { return Some((self, share)) };
        let control = match (number, instrument) {
            (_, Off) => return None,
            (1, Plucked | Sitar | Mandolin) => Self::Detune,
            (1, Membrane) => Self::Position,
            (1, Shaker) => Self::Resonance,
            (1, _) => Self::VibratoDepth,
            (2, Bowed | Bowl) => Self::BowPressure,
            (2, Clarinet | Saxophone) => Self::ReedStiffness,
            (2, Flute | Bottle | Whistle | Brass) => Self::Embouchure,
            (2, Plucked | Sitar | Mandolin) => Self::BodySize,
            (2, Bar) => Self::Hardness,
            (2, Shaker) => Self::Energy,
            (4, Bowed | Bowl | Plucked | Sitar | Mandolin | Bar) => Self::Position,
            (4, Clarinet | Saxophone | Flute | Bottle | Whistle) => Self::Noise,
            (4, Voice) => Self::Vowel,
            (11, Plucked | Sitar | Mandolin) => return Some((Self::Damping, 1.0 - share)),
            (11, Membrane | Shaker) => Self::Decay,
            (11, _) => Self::VibratoRate,
            _ => return None,
        };
        Some((control, share))
    }
}
