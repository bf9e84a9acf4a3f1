//! The controls of STK's instruments.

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
    /// The pitch of a shaker's shell.
    Resonance,
    /// The vowel of a voice.
    Vowel,
    /// The depth of the vibrato.
    VibratoDepth,
    /// The speed of the vibrato.
    VibratoRate,
    /// Takes up this shaker. It has no value.
    Shaker(Shaker),
    /// Controller 1, 2, 4 or 11, whose meaning depends on the instrument: see [`Self::on`].
    Numbered(u8),
}

/// A kind of shaker.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shaker {
    /// Seeds inside a gourd.
    Maraca,
    /// Beads round a metal drum.
    Cabasa,
    /// Beads round a gourd.
    Sekere,
    /// Jingles on a frame.
    Tambourine,
    /// Small bells on a stick.
    SleighBells,
}

/// Instruments that give their numbered controllers the same meanings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// The bowed string and the bowl.
    Bowed,
    /// The clarinet and the saxophone.
    Reed,
    /// The flute, the bottle and the whistle.
    Flute,
    /// Brass.
    Brass,
    /// The plucked string, the sitar and the mandolin.
    Plucked,
    /// The bar.
    Bar,
    /// The membrane.
    Membrane,
    /// The shaker.
    Shaker,
    /// The voice.
    Voice,
}

impl Control {
    /// The controllers that STK's instruments each read in their own way.
    pub(super) const NUMBERS: [u8; 4] = [1, 2, 4, 11];

    /// What a move to `value` does on an instrument of `family`, if anything. Only
    /// [`Self::Numbered`] depends on that, and it is never the result.
    pub fn on(self, family: Family, value: f32) -> Option<(Self, f32)> {
        let Self::Numbered(number) = self else { return Some((self, value)) };
        let control = match (number, family) {
            (1, Family::Plucked) => Self::Detune,
            (1, Family::Membrane) => Self::Position,
            (1, Family::Shaker) => Self::Resonance,
            (1, _) => Self::VibratoDepth,
            (2, Family::Bowed) => Self::BowPressure,
            (2, Family::Reed) => Self::ReedStiffness,
            (2, Family::Flute | Family::Brass) => Self::Embouchure,
            (2, Family::Plucked) => Self::BodySize,
            (2, Family::Bar) => Self::Hardness,
            (2, Family::Shaker) => Self::Energy,
            (4, Family::Bowed | Family::Plucked | Family::Bar) => Self::Position,
            (4, Family::Reed | Family::Flute) => Self::Noise,
            (4, Family::Voice) => Self::Vowel,
            // The shaker's 4 is its number of beans, which no model has.
            (11, Family::Plucked) => return Some((Self::Damping, 1.0 - value)),
            (11, Family::Membrane | Family::Shaker) => Self::Decay,
            (11, _) => Self::VibratoRate,
            _ => return None,
        };
        Some((control, value))
    }
}
