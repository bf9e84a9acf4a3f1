//! The lists of the tracks and the metronome.

use super::Choice;

choice! {
    /// The grid that a track's notes start on.
    Grid, init Off, slots 16 {
        Off "off", Quarter "1/4", Eighth "1/8", EighthTriplet "1/8t", Sixteenth "1/16",
        SixteenthTriplet "1/16t", ThirtySecond "1/32",
    }
}

impl Grid {
    /// How many lines it has in a quarter note, unless it is off.
    pub fn per_beat(self) -> Option<f64> {
        [None, Some(1.0), Some(2.0), Some(3.0), Some(4.0), Some(6.0), Some(8.0)][self.index()]
    }
}

choice! {
    /// When the metronome clicks.
    Clicking, init Recording, slots 3 { Off "off", Recording "recording", Always "always" }
}

choice! {
    /// What the metronome sounds like.
    ClickSound, init Wood, slots 16 { Wood "wood", Beep "beep", Stick "stick", Cowbell "cowbell" }
}
