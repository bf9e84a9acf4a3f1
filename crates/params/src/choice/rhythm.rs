//! The lists of the sequencer and the kit.

use super::Choice;
use crate::PartIndex;

choice! {
    /// The length of a lane's step.
    Rate, init Sixteenth, slots 7 {
        Whole "1/1", Half "1/2", Quarter "1/4", Eighth "1/8", Sixteenth "1/16",
        ThirtySecond "1/32", SixtyFourth "1/64",
    }
}

choice! {
    /// What stretches or shortens a lane's step.
    Feel, init Straight, slots 3 { Straight "straight", Dotted "dotted", Triplet "triplet" }
}

impl Rate {
    /// The length of a step in quarter notes.
    pub fn beats(self, feel: Feel) -> f64 {
        [4.0, 6.0, 8.0 / 3.0][feel.index()] / f64::from(1 << self.index())
    }
}

choice! {
    /// The way that a lane goes through its steps.
    Direction, init Forward, slots 8 {
        Forward "forward", Reverse "reverse", PingPong "pingpong", Random "random",
    }
}

choice! {
    /// What a lane plays, besides MIDI out.
    LaneTarget, init Part1, slots 6 {
        Part1 "part1", Part2 "part2", Part3 "part3", Part4 "part4", Kit "kit", Midi "midi",
    }
}

impl LaneTarget {
    /// The part, if it is one.
    pub fn part(self) -> Option<PartIndex> {
        PartIndex::ALL.get(self.index()).copied()
    }
}

choice! {
    /// Where a lane's notes come from.
    NoteSource, init Note, slots 8 { Note "note", List "list", Scale "scale", Keys "keys" }
}

choice! {
    /// The order of an arpeggio.
    Order, init Up, slots 16 {
        Up "up", Down "down", UpDown "up_down", AsPlayed "as_played", Random "random",
    }
}

choice! {
    /// A scale or a chord.
    Scale, init MinorPentatonic, slots 64 {
        Major "major", Minor "minor", Dorian "dorian", Phrygian "phrygian", Lydian "lydian",
        Mixolydian "mixolydian", HarmonicMinor "harmonic_minor",
        MajorPentatonic "major_pentatonic", MinorPentatonic "minor_pentatonic", Blues "blues",
        WholeTone "whole_tone", Chromatic "chromatic", MajorTriad "major_triad",
        MinorTriad "minor_triad", Diminished "diminished", Augmented "augmented", Sus2 "sus2",
        Sus4 "sus4", Major7 "major7", Minor7 "minor7", Dominant7 "dominant7", Fifth "fifth",
    }
}

impl Scale {
    /// Its notes, in semitones above the root.
    pub fn semitones(self) -> &'static [u8] {
        match self {
            Self::Major => &[0, 2, 4, 5, 7, 9, 11],
            Self::Minor => &[0, 2, 3, 5, 7, 8, 10],
            Self::Dorian => &[0, 2, 3, 5, 7, 9, 10],
            Self::Phrygian => &[0, 1, 3, 5, 7, 8, 10],
            Self::Lydian => &[0, 2, 4, 6, 7, 9, 11],
            Self::Mixolydian => &[0, 2, 4, 5, 7, 9, 10],
            Self::HarmonicMinor => &[0, 2, 3, 5, 7, 8, 11],
            Self::MajorPentatonic => &[0, 2, 4, 7, 9],
            Self::MinorPentatonic => &[0, 3, 5, 7, 10],
            Self::Blues => &[0, 3, 5, 6, 7, 10],
            Self::WholeTone => &[0, 2, 4, 6, 8, 10],
            Self::Chromatic => &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
            Self::MajorTriad => &[0, 4, 7],
            Self::MinorTriad => &[0, 3, 7],
            Self::Diminished => &[0, 3, 6],
            Self::Augmented => &[0, 4, 8],
            Self::Sus2 => &[0, 2, 7],
            Self::Sus4 => &[0, 5, 7],
            Self::Major7 => &[0, 4, 7, 11],
            Self::Minor7 => &[0, 3, 7, 10],
            Self::Dominant7 => &[0, 4, 7, 10],
            Self::Fifth => &[0, 7],
        }
    }
}

choice! {
    /// Which kit is played.
    KitStyle, init Acoustic, slots 16 { Acoustic "acoustic", Eight08 "808", Nine09 "909" }
}
