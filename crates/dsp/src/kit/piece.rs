//! What the kit holds, where General MIDI puts it, and what a player can set.

/// One drum or cymbal, or one way of playing it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    /// The bass drum.
    Kick,
    /// The snare drum.
    Snare,
    /// A stick laid across the snare drum and brought down on its rim.
    SideStick,
    /// Several hands clapping.
    Clap,
    /// The hi-hat, struck while shut.
    ClosedHat,
    /// The hi-hat, shut with the foot.
    PedalHat,
    /// The hi-hat, struck while open.
    OpenHat,
    /// The floor tom.
    LowTom,
    /// The larger rack tom.
    MidTom,
    /// The smaller rack tom.
    HighTom,
    /// The crash cymbal.
    Crash,
    /// The ride cymbal.
    Ride,
    /// The china cymbal.
    China,
    /// The cowbell.
    Cowbell,
}

impl Piece {
    /// Every piece. `piece as usize` is its place here.
    pub const ALL: [Self; 14] = [
        Self::Kick,
        Self::Snare,
        Self::SideStick,
        Self::Clap,
        Self::ClosedHat,
        Self::PedalHat,
        Self::OpenHat,
        Self::LowTom,
        Self::MidTom,
        Self::HighTom,
        Self::Crash,
        Self::Ride,
        Self::China,
        Self::Cowbell,
    ];

    /// Its General MIDI key.
    pub const fn key(self) -> u8 {
        match self {
            Self::Kick => 36,
            Self::Snare => 38,
            Self::SideStick => 37,
            Self::Clap => 39,
            Self::ClosedHat => 42,
            Self::PedalHat => 44,
            Self::OpenHat => 46,
            Self::LowTom => 43,
            Self::MidTom => 47,
            Self::HighTom => 50,
            Self::Crash => 49,
            Self::Ride => 51,
            Self::China => 52,
            Self::Cowbell => 56,
        }
    }

    /// The piece that sounds most like the General MIDI 2 drum on `key`, from 27 to 87.
    pub const fn for_key(key: u8) -> Option<Self> {
        Some(match key {
            35 | 36 => Self::Kick,
            38 | 40 => Self::Snare,
            // Clicks, sticks, claves, wood blocks and castanets.
            27 | 31..=33 | 37 | 75..=77 | 85 => Self::SideStick,
            // The slap and the vibraslap.
            28 | 39 | 58 => Self::Clap,
            // The tambourine, shakers, the short guiro and the muted triangle.
            42 | 54 | 69 | 70 | 73 | 80 | 82 | 83 => Self::ClosedHat,
            // Scratches and the long guiro.
            29 | 30 | 44 | 74 => Self::PedalHat,
            46 => Self::OpenHat,
            // Surdos, bongos, congas, timbales and cuicas join the toms by pitch.
            41 | 43 | 64 | 86 | 87 => Self::LowTom,
            45 | 47 | 61 | 63 | 66 | 79 => Self::MidTom,
            48 | 50 | 60 | 62 | 65 | 78 => Self::HighTom,
            49 | 55 | 57 => Self::Crash,
            // The ride's bell, the open triangle and the bell tree.
            51 | 53 | 59 | 81 | 84 => Self::Ride,
            52 => Self::China,
            // The metronome's bell, agogos and whistles.
            34 | 56 | 67 | 68 | 71 | 72 => Self::Cowbell,
            _ => return None,
        })
    }

    /// A [`Settings::pan`] that puts it where a right-handed drummer hears it.
    pub const fn usual_pan(self) -> f32 {
        match self {
            Self::Kick | Self::Snare | Self::SideStick | Self::Clap => 0.0,
            Self::ClosedHat | Self::PedalHat | Self::OpenHat | Self::HighTom => -0.25,
            Self::Crash => -0.3,
            Self::MidTom | Self::Cowbell => 0.1,
            Self::Ride => 0.3,
            Self::LowTom | Self::China => 0.4,
        }
    }
}

/// Which kit is played.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Style {
    /// Leans towards real drums in a small room.
    #[default]
    Acoustic,
    /// After the TR-808: long, pure drums and cymbals made of square waves.
    Eight08,
    /// After the TR-909: swept drums, a noisy snare and bright cymbals.
    Nine09,
}

impl Style {
    /// Every style. `style as usize` is its place here.
    pub const ALL: [Self; 3] = [Self::Acoustic, Self::Eight08, Self::Nine09];
}

/// The controls of one piece. A value out of range is held at the nearest end, and one that is not
/// a number is taken as the default.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    /// From -12 to 12.
    pub tune_semitones: f32,
    /// A factor on its decay times, from 0.25 to 4.
    pub decay: f32,
    /// From -1 (dark) to 1 (bright).
    pub tone: f32,
    /// A linear gain, from 0 to 4.
    pub level: f32,
    /// From -1 (left) to 1 (right), at constant power.
    pub pan: f32,
}

impl Default for Settings {
    /// The piece as designed, in the centre.
    fn default() -> Self {
        Self { tune_semitones: 0.0, decay: 1.0, tone: 0.0, level: 1.0, pan: 0.0 }
    }
}

impl Settings {
    pub(super) fn in_range(&self) -> Self {
        let hold =
            |x: f32, low, high, default| if x.is_nan() { default } else { x.clamp(low, high) };
        let default = Self::default();
        Self {
            tune_semitones: hold(self.tune_semitones, -12.0, 12.0, default.tune_semitones),
            decay: hold(self.decay, 0.25, 4.0, default.decay),
            tone: hold(self.tone, -1.0, 1.0, default.tone),
            level: hold(self.level, 0.0, 4.0, default.level),
            pan: hold(self.pan, -1.0, 1.0, default.pan),
        }
    }
}
