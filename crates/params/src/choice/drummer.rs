//! The lists of the drummer.

use super::Choice;

choice! {
    /// The scene's own style, or one that is built in.
    DrumStyle, init Rock, slots 64 {
        Custom "custom", Rock "rock", Pop "pop", Funk "funk", Shuffle "shuffle", Metal "metal",
        Punk "punk", Bossa "bossa", Reggae "reggae", HipHop "hip_hop", Waltz "waltz",
    }
}

choice! {
    /// How a drummer who follows comes in.
    Entrance, init Playing, slots 4 { Playing "playing", CountIn "count_in" }
}

choice! {
    /// The drummer's beat against the player's.
    Time, init Normal, slots 3 { Half "half", Normal "normal", Double "double" }
}

impl Time {
    /// The drummer's beats to one of the player's.
    pub fn factor(self) -> f64 {
        [0.5, 1.0, 2.0][self.index()]
    }
}

choice! {
    /// What the listener listens to.
    Hearing, init Both, slots 3 { Both "both", Input "input", Notes "notes" }
}

choice! {
    /// How onsets are found in audio.
    OnsetDetector, init Spectral, slots 8 { Spectral "spectral", Simple "simple" }
}
