//! The lists that parameters choose from. New entries go at the end.

/// A list of named options.
pub trait Choice: Copy + 'static {
    /// Every option, in order.
    const ALL: &'static [Self];
    /// Their names in presets and on the command line.
    const NAMES: &'static [&'static str];
    /// How many entries a host sees, reserved ones included.
    const SLOTS: usize;
    /// The index of the option in the `init` preset.
    const INIT: usize;

    /// This option's position in the list.
    fn index(self) -> usize;

    /// This option's name.
    fn name(self) -> &'static str {
        Self::NAMES[self.index()]
    }

    /// The parameter value that selects this option.
    fn value(self) -> f32 {
        self.index() as f32
    }

    /// The option that a parameter value selects.
    fn from_value(value: f32) -> Self {
        *Self::ALL.get(usize::from(value as u16)).unwrap_or(&Self::ALL[Self::INIT])
    }

    /// The option with this name, however it is spaced or capitalised.
    fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|option| crate::same_name(option.name(), name))
    }
}

macro_rules! choice {
    (
        $(#[$doc:meta])*
        $name:ident, init $init:ident, slots $slots:literal { $($option:ident $text:literal),+ $(,)? }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $(#[doc = concat!("`", $text, "`")] $option),+
        }

        impl Choice for $name {
            const ALL: &'static [Self] = &[$(Self::$option),+];
            const NAMES: &'static [&'static str] = &[$($text),+];
            const SLOTS: usize = $slots;
            const INIT: usize = Self::$init as usize;

            fn index(self) -> usize {
                self as usize
            }
        }

        const _: () = assert!(<$name>::NAMES.len() <= $slots);
    };
}

mod drummer;
mod model;
mod rhythm;
mod tracks;

pub use drummer::{DrumStyle, Entrance, Hearing, OnsetDetector, Time};
pub use model::{BarType, Exciter, Instrument, ShakerType};
pub use rhythm::{Direction, Feel, KitStyle, LaneTarget, NoteSource, Order, Rate, Scale};
pub use tracks::{ClickSound, Clicking, Grid};

choice! {
    /// How MIDI channels become notes.
    MidiMode, init Mpe, slots 3 { Mpe "mpe", Legacy "legacy", Multi "multi" }
}

choice! {
    /// Where a controller rests its timbre axis.
    TimbreMode, init Absolute, slots 3 {
        Absolute "absolute", Relative "relative", FromZero "from_zero",
    }
}

choice! {
    /// Which side of the audio input is heard.
    InputChannel, init Stereo, slots 3 { Stereo "stereo", Left "left", Right "right" }
}

choice! {
    /// Which of the plugin's outputs a part leaves by.
    Output, init Main, slots 2 { Main "main", Own "own" }
}

choice! {
    /// How the three strips are joined.
    Mode, init Additive, slots 16 {
        Additive "additive", Fm1 "fm1", Fm2 "fm2", Am1 "am1", Am2 "am2", AmFm "amfm",
    }
}

choice! {
    /// How a part answers several keys.
    Play, init Poly, slots 3 { Poly "poly", Mono "mono", Legato "legato" }
}

choice! {
    /// Which of several keys a single voice plays.
    Priority, init Last, slots 3 { Last "last", Highest "highest", Lowest "lowest" }
}

choice! {
    /// What an oscillator plays.
    Wave, init Saw, slots 64 {
        Sine "sine", Triangle "triangle", Saw "saw", Square "square", Pulse "pulse",
        ExtraSine "extra_sine", Bass "bass", Noise "noise", Partials "partials",
        Classic "classic", Bloom "bloom", Octaves "octaves", Sync "sync", Fold "fold",
        Tine "tine", Resonant "resonant", Comb "comb", Pluck "pluck", Reed "reed",
        Vowels "vowels", Organ "organ", Glass "glass", Steps "steps", Imported "imported",
        Sample "sample", Grains "grains",
    }
}

impl Wave {
    /// Whether it plays a recording, and not a table.
    pub fn is_recorded(self) -> bool {
        matches!(self, Self::Sample | Self::Grains)
    }
}

choice! {
    /// Another way through the cycle of a table.
    Warp, init Off, slots 32 {
        Off "off", Sync "sync", Bend "bend", Mirror "mirror", Width "width", Formant "formant",
        Stretch "stretch",
    }
}

choice! {
    /// What grains are cut from.
    GrainSource, init Recording, slots 8 { Recording "recording", Input "input" }
}

choice! {
    /// The note that a scale begins on.
    Root, init C, slots 12 {
        C "C", CSharp "C#", D "D", DSharp "D#", E "E", F "F", FSharp "F#", G "G", GSharp "G#",
        A "A", ASharp "A#", B "B",
    }
}

choice! {
    /// A strip's resonant filter.
    FilterType, init Off, slots 32 {
        Off "off", Lp12 "lp12", Lp24 "lp24", Hp12 "hp12", Hp24 "hp24", Bp12 "bp12", Bp24 "bp24",
        Notch "notch", Notch24 "notch24", Ladder "ladder", Comb "comb", Formant "formant",
        Diode "diode", Morph "morph",
    }
}

choice! {
    /// The waveform of an LFO.
    LfoShape, init Sine, slots 16 {
        Sine "sine", Triangle "triangle", Rise "rise", Fall "fall", Square "square",
        Random "random", Drift "drift", Drawn "drawn",
    }
}

choice! {
    /// Whether each voice has its own LFO.
    LfoMode, init Voice, slots 2 { Voice "voice", Shared "shared" }
}

choice! {
    /// A length in musical time: `d` is dotted and `t` a triplet.
    NoteLength, init Quarter, slots 32 {
        EightWhole "8/1", FourWhole "4/1", TwoWhole "2/1",
        WholeDotted "1/1d", Whole "1/1", WholeTriplet "1/1t",
        HalfDotted "1/2d", Half "1/2", HalfTriplet "1/2t",
        QuarterDotted "1/4d", Quarter "1/4", QuarterTriplet "1/4t",
        EighthDotted "1/8d", Eighth "1/8", EighthTriplet "1/8t",
        SixteenthDotted "1/16d", Sixteenth "1/16", SixteenthTriplet "1/16t",
        ThirtySecondDotted "1/32d", ThirtySecond "1/32", ThirtySecondTriplet "1/32t",
        SixtyFourthDotted "1/64d", SixtyFourth "1/64", SixtyFourthTriplet "1/64t",
    }
}

impl NoteLength {
    /// The length in quarter notes.
    pub fn beats(self) -> f64 {
        // From the dotted whole note on, the list runs dotted, straight, triplet and then halves.
        match self.index().checked_sub(Self::WholeDotted.index()) {
            None => f64::from(32 >> self.index()),
            Some(index) => [6.0, 4.0, 8.0 / 3.0][index % 3] / f64::from(1 << (index / 3)),
        }
    }
}

choice! {
    /// A stereo path that units of the rack can sit on. Signals flow from earlier to later ones.
    Bus, init Master, slots 16 {
        Part1 "part1", Part2 "part2", Part3 "part3", Part4 "part4", Kit "kit", Input "input",
        Send "send", Master "master",
    }
}

impl Bus {
    /// How many there are.
    pub const COUNT: usize = Self::ALL.len();

    /// The bus that a part plays into.
    pub fn part(part: crate::PartIndex) -> Self {
        Self::ALL[part.index()]
    }
}

choice! {
    /// What a compressor listens to.
    SideChain, init Off, slots 16 {
        Off "off", External "external", Part1 "part1", Part2 "part2", Part3 "part3", Part4 "part4",
        Kit "kit", Input "input", Send "send", Master "master",
    }
}

impl From<Bus> for SideChain {
    fn from(bus: Bus) -> Self {
        Self::ALL[Self::Part1.index() + bus.index()]
    }
}

choice! {
    /// Which of a stereo signal's channels an effect treats.
    Channels, init Stereo, slots 5 {
        Stereo "stereo", Left "left", Right "right", Mid "mid", Side "side",
    }
}

choice! {
    /// Which sides are inverted.
    Polarity, init Off, slots 4 { Off "off", Left "left", Right "right", Both "both" }
}

choice! {
    /// The steepness of a cut, per octave.
    Slope, init Db12, slots 16 {
        Db6 "6dB", Db12 "12dB", Db18 "18dB", Db24 "24dB", Db30 "30dB", Db36 "36dB", Db42 "42dB",
        Db48 "48dB",
    }
}

choice! {
    /// The shape of an equaliser's band.
    BandType, init Peak, slots 16 {
        Peak "peak", LowShelf "low_shelf", HighShelf "high_shelf", Notch "notch",
    }
}

choice! {
    /// How a compressor measures level.
    Detector, init Peak, slots 2 { Peak "peak", Rms "rms" }
}

choice! {
    /// The curve of a drive.
    DriveType, init Soft, slots 16 {
        Soft "soft", Hard "hard", Asymmetric "asymmetric", Fold "fold", Amp "amp",
    }
}

choice! {
    /// What a modulation effect sweeps.
    ModulationType, init Phaser, slots 16 { Phaser "phaser", Chorus "chorus", Flanger "flanger" }
}

choice! {
    /// What a route reads.
    Source, init Velocity, slots 64 {
        Velocity "velocity", ReleaseVelocity "release_velocity", Pressure "pressure",
        Timbre "timbre", Bend "bend", Key "key", ModWheel "mod_wheel", Breath "breath",
        Expression "expression", Random "random", Lfo1 "lfo1", Lfo2 "lfo2", Lfo3 "lfo3",
        ModEnv "mod_env", Macro1 "macro1", Macro2 "macro2", Macro3 "macro3", Macro4 "macro4",
        Input "input",
        Lane1 "lane1", Lane2 "lane2", Lane3 "lane3", Lane4 "lane4", Lane5 "lane5", Lane6 "lane6",
        Lane7 "lane7", Lane8 "lane8", ModEnv2 "mod_env2",
    }
}

impl Source {
    /// The source that reads an LFO.
    pub fn lfo(lfo: crate::LfoIndex) -> Self {
        [Self::Lfo1, Self::Lfo2, Self::Lfo3][lfo.index()]
    }

    /// The source that reads a macro.
    pub fn macro_knob(knob: crate::MacroIndex) -> Self {
        Self::ALL[Self::Macro1.index() + knob.index()]
    }

    /// The lane that it reads, if it reads one.
    pub fn lane(self) -> Option<crate::LaneIndex> {
        crate::LaneIndex::ALL.get(self.index().checked_sub(Self::Lane1.index())?).copied()
    }

    /// Whether it runs from -1 to 1. The others run from 0 to 1.
    pub fn is_bipolar(self) -> bool {
        use Source::*;
        matches!(self, Timbre | Bend | Key | Random | Lfo1 | Lfo2 | Lfo3)
    }
}
