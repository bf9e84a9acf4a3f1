//! The name of every message in STK's table, and what it is.

use tactus_params::choice::ShakerType;

use super::Control;

/// What a name stands for, which also says what values follow it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    NoteOn,
    NoteOff,
    PolyPressure,
    ControlChange,
    ProgramChange,
    Pressure,
    Bend,
    PitchChange,
    /// A MIDI controller by name.
    Controller(u8),
    Model(Control),
    ShakerByNumber,
    Chord,
    ChordOff,
    Strumming(bool),
    Instruments,
    Reset,
    Exit,
    /// It only lets time pass.
    Rest,
    /// It asks for something that Tactus does not have.
    Unplayable,
}

/// By the numbers of STK's table. Bamboo, water drops and the guiro take the nearest shaker.
pub(super) const SHAKERS: [ShakerType; 8] = {
    use ShakerType::*;
    [Maraca, Sekere, Cabasa, Sekere, Maraca, Tambourine, SleighBells, Cabasa]
};

const fn shaker(number: usize) -> Form {
    Form::Model(Control::Shaker(SHAKERS[number]))
}

/// The commonest come first.
const NAMES: &[(&[&str], Form)] = &[
    (&["PitchBend", "PitchWheel"], Form::Bend),
    (&["ControlChange"], Form::ControlChange),
    (&["AfterTouch", "ChannelPressure"], Form::Pressure),
    (&["NoteOn"], Form::NoteOn),
    (&["NoteOff"], Form::NoteOff),
    (&["PolyPressure"], Form::PolyPressure),
    (&["ProgramChange"], Form::ProgramChange),
    (&["PitchChange"], Form::PitchChange),
    (&["ModWheel", "Modulation"], Form::Controller(1)),
    (&["Breath"], Form::Controller(2)),
    (&["FootControl"], Form::Controller(4)),
    (&["Volume"], Form::Controller(7)),
    (&["Balance"], Form::Controller(8)),
    (&["Pan"], Form::Controller(10)),
    (&["Expression"], Form::Controller(11)),
    (&["Sustain", "Damper"], Form::Controller(64)),
    (&["Portamento"], Form::Controller(65)),
    (&["BowPressure"], Form::Model(Control::BowPressure)),
    (&["BowPosition", "BowBeta", "PickPosition", "StrikePosition"], Form::Model(Control::Position)),
    (&["ReedStiffness"], Form::Model(Control::ReedStiffness)),
    (&["ReedRestPos"], Form::Model(Control::ReedOpening)),
    (&["FluteEmbouchure", "JetDelay", "LipTension"], Form::Model(Control::Embouchure)),
    (&["NoiseLevel"], Form::Model(Control::Noise)),
    (&["StringDamping"], Form::Model(Control::Damping)),
    (&["StringDetune"], Form::Model(Control::Detune)),
    (&["BodySize"], Form::Model(Control::BodySize)),
    (&["StickHardness"], Form::Model(Control::Hardness)),
    (&["ShakerEnergy"], Form::Model(Control::Energy)),
    (&["ShakerDamping"], Form::Model(Control::Decay)),
    (&["VibratoAmt"], Form::Model(Control::VibratoDepth)),
    (&["VibFreq", "ModFrequency"], Form::Model(Control::VibratoRate)),
    (&["ShakerInst"], Form::ShakerByNumber),
    (&["Maraca"], shaker(0)),
    (&["Sekere"], shaker(1)),
    (&["Cabasa"], shaker(2)),
    (&["Bamboo"], shaker(3)),
    (&["Waterdrp"], shaker(4)),
    (&["Tambourn"], shaker(5)),
    (&["Sleighbl"], shaker(6)),
    (&["Guiro"], shaker(7)),
    (&["Chord"], Form::Chord),
    (&["ChordOff"], Form::ChordOff),
    (&["Strumming"], Form::Strumming(true)),
    (&["NotStrumming"], Form::Strumming(false)),
    (&["InstrmntChange"], Form::Instruments),
    (&["SystemReset"], Form::Reset),
    (&["Exit", "ExitProgram"], Form::Exit),
    (&["Clock", "SongStart", "Continue", "SongStop", "ActiveSensing", "Undefined"], Form::Rest),
    // It asks STK's mandolin player for wrong notes. The score's own are played instead.
    (&["PlayerSkill"], Form::Rest),
    (&["TrillDepth", "TrillSpeed", "OpenFile", "SetPath", "FilePath"], Form::Unplayable),
    (&["Frequency", "NoteName", "VocalShape", "Glottis", "VoicedUnVoiced"], Form::Unplayable),
    (&["Synthesize", "Silence", "RndVibAmt"], Form::Unplayable),
];

/// The form with this name, in any case.
pub(super) fn form(name: &str) -> Option<Form> {
    let matches = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
    NAMES.iter().find(|(names, _)| matches(names)).map(|&(_, form)| form)
}

/// The form that a `ControlChange` stands for. STK's own controllers go past MIDI's.
pub(super) fn numbered(controller: i64) -> Form {
    match controller {
        0..=127 => Form::Controller(controller as u8),
        128 => Form::Pressure,
        1071 => Form::ShakerByNumber,
        1090 => Form::Strumming(true),
        1091 => Form::Strumming(false),
        2001 => Form::Rest,
        _ => Form::Unplayable,
    }
}

pub(super) fn all() -> impl Iterator<Item = &'static str> {
    NAMES.iter().flat_map(|(names, _)| names.iter().copied())
}
