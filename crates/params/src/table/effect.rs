//! The parameters of the effects, which are the same in the rack and in a part.

use crate::choice::{
    BandType, Bus, Channels, Detector, DriveType, ModulationType, NoteLength, Polarity, SideChain,
    Slope,
};
use crate::{Spec, Unit};

const fn decibels(min: f32, max: f32, init: f32) -> Spec {
    Spec::linear(Unit::Decibels, min, max, init)
}

const fn hertz(min: f32, max: f32, init: f32) -> Spec {
    Spec::log(Unit::Hertz, min, max, init)
}

const fn seconds(min: f32, max: f32, init: f32) -> Spec {
    Spec::log(Unit::Seconds, min, max, init)
}

/// From -100 to +12 dB.
const TRIM: Spec = Spec { min: 1e-5, ..Spec::fader(1.0) };

module! {
    /// Where a unit of the rack sits.
    Placement {
        Bus "bus" "Bus" Spec::choice::<Bus>(),
            "The bus that it treats.";
        Position "position" "Position" Spec::whole(1, 12, 1),
            "Its turn among the units on that bus, lowest first.";
    }
}

module! {
    /// What every effect has.
    Insert {
        On "on" "On" Spec::toggle(false),
            "Switches it in or out with a short crossfade. Off, it changes nothing.";
        Channels "channels" "Channels" Spec::choice::<Channels>(),
            "Treats both sides, one of them, or the mid or side signal. The rest passes untouched.";
        Polarity "polarity" "Polarity" Spec::choice::<Polarity>(),
            "Inverts a side on the way in.";
        Input "input" "Input" TRIM,
            "Gain into the effect and its dry signal alike.";
        Mix "mix" "Mix" Spec::amount(1.0),
            "From dry alone to wet alone.";
        Output "output" "Output" TRIM,
            "Gain after the mix.";
    }
}

module! {
    /// An equaliser's cuts, under `eq1.` and `eq2.`.
    Equaliser {
        LowCut "low_cut" "Low cut" hertz(19.0, 20_000.0, 19.0).min_is("off"),
            "Where the bass is 3 dB down.";
        LowSlope "low_slope" "Low slope" Spec::choice::<Slope>(),
            "Steepness of the low cut, per octave.";
        HighCut "high_cut" "High cut" hertz(20.0, 21_000.0, 21_000.0).max_is("off"),
            "Where the treble is 3 dB down.";
        HighSlope "high_slope" "High slope" Spec::choice::<Slope>(),
            "Steepness of the high cut, per octave.";
    }
}

module! {
    /// One band of an equaliser, under `eq1.band1.` and so on.
    Band {
        Type "type" "Type" Spec::choice::<BandType>(),
            "The shape. A notch ignores the gain.";
        Frequency "freq" "Freq" hertz(20.0, 20_000.0, 1_000.0),
            "The centre, or where a shelf has half its gain.";
        Gain "gain" "Gain" decibels(-18.0, 18.0, 0.0),
            "Boost or cut. At zero the band costs nothing.";
        Q "q" "Q" Spec::log(Unit::None, 0.1, 30.0, 3.0),
            "Narrowness. A shelf overshoots above 0.71, and stops at 2.";
    }
}

module! {
    /// A compressor, under `comp1.` and `comp2.`.
    Compressor {
        Threshold "threshold" "Threshold" decibels(-60.0, 0.0, -18.0),
            "The level above which it turns the signal down.";
        Ratio "ratio" "Ratio" Spec::log(Unit::None, 1.0, 30.0, 4.0),
            "Decibels in for each decibel out, above the threshold.";
        Attack "attack" "Attack" seconds(0.0001, 1.0, 0.01),
            "Time to cover 63% of a rise in gain reduction.";
        Release "release" "Release" seconds(0.001, 1.5, 0.15),
            "Time to cover 63% of a fall in gain reduction, after the attack time.";
        Knee "knee" "Knee" decibels(0.0, 24.0, 6.0),
            "The whole width of the bend around the threshold.";
        Link "link" "Link" Spec::amount(1.0),
            "How far each side follows the louder one.";
        Makeup "makeup" "Make-up" decibels(0.0, 36.0, 0.0),
            "Gain after the compression.";
        Detector "detector" "Detector" Spec::choice::<Detector>(),
            "Follows peaks, or the RMS level over 10 ms, which hears a sine 3 dB lower.";
        SideChain "side_chain" "Side chain" Spec::choice::<SideChain>(),
            "Listens to what enters a bus, or to the plugin's side-chain input, instead of its own.";
    }
}

module! {
    /// A drive, under `drive1.`, `drive2.` or a part's `drive.`.
    Drive {
        Type "type" "Type" Spec::choice::<DriveType>(),
            "The curve. Asymmetric adds even harmonics, and hard is clean up to full scale.";
        Amount "amount" "Amount" decibels(0.0, 48.0, 12.0),
            "Gain into the curve. Quiet signals get louder by this much, so turn the output down.";
        Tone "tone" "Tone" Spec::amount(0.5),
            "Tilts the amp's treble by 8 dB either way, and its bass by 4 dB the other.";
        Cabinet "cabinet" "Cabinet" Spec::toggle(true),
            "Gives the amp the broad shape of a guitar speaker, from 65 Hz to 5.2 kHz.";
    }
}

module! {
    /// A phaser, chorus or flanger, under `mod1.`, `mod2.` or a part's `mod.`.
    Modulation {
        Type "type" "Type" Spec::choice::<ModulationType>(),
            "Sweeps six all-passes, a 12 ms delay, or a 2 ms delay.";
        Rate "rate" "Rate" hertz(0.01, 20.0, 0.5),
            "Speed of the sweep when not synced.";
        Sync "sync" "Sync" Spec::toggle(false),
            "Locks the sweep to the song position.";
        Note "note" "Note" Spec::choice::<NoteLength>(),
            "Period when synced.";
        Depth "depth" "Depth" Spec::amount(0.6),
            "Up to two octaves each way, or 5 ms for the chorus.";
        Range "range" "Range" hertz(100.0, 5_000.0, 800.0),
            "The centre of the phaser's sweep.";
        Feedback "feedback" "Feedback" Spec::bipolar(0.0),
            "Sharpens the peaks, at about the same loudness. It stops at 95%.";
        Spread "spread" "Spread" Spec::amount(0.5),
            "How far the right side's sweep leads, up to half a cycle.";
    }
}

module! {
    /// A delay, under `delay1.`, `delay2.` or a part's `delay.`.
    Delay {
        Time "time" "Time" seconds(0.001, 4.0, 0.375),
            "Time to the first echo when not synced.";
        Note "note" "Note" Spec::choice::<NoteLength>(),
            "Time when synced. One over 8 s is halved.";
        Sync "sync" "Sync" Spec::toggle(false),
            "Takes the times from the tempo.";
        Link "link" "Link" Spec::toggle(true),
            "Gives the right side the time of the left.";
        RightTime "right_time" "Right time" seconds(0.001, 4.0, 0.5),
            "The right side's own time when not synced.";
        RightNote "right_note" "Right note" Spec::choice::<NoteLength>(),
            "The right side's own time when synced.";
        PingPong "ping_pong" "Ping-pong" Spec::toggle(false),
            "The sum of both sides echoes on the left, then on the right, and so on.";
        Feedback "feedback" "Feedback" Spec::amount(0.35),
            "Level of each repeat. What is fed back saturates above +6 dBFS.";
        LowCut "low_cut" "Low cut" hertz(20.0, 2_000.0, 20.0),
            "Thins each repeat by 6 dB per octave. Fully open at 20 Hz.";
        Cutoff "cutoff" "Cutoff" hertz(200.0, 20_000.0, 8_000.0),
            "Dulls each repeat by 6 dB per octave. Fully open at 20 kHz.";
    }
}

module! {
    /// A reverb, under `reverb1.`, `reverb2.` or a part's `reverb.`.
    Reverb {
        Decay "decay" "Decay" seconds(0.2, 30.0, 2.0),
            "Time to fall by 60 dB at 1 kHz.";
        Size "size" "Size" Spec::amount(0.6),
            "The mean path, from 25 to 114 ms. Moving it bends the tail's pitch.";
        Damping "damping" "Damping" Spec::amount(0.4),
            "At 50%, 5 kHz lasts half as long as 1 kHz.";
        Width "width" "Width" Spec::amount(1.0),
            "From mono to uncorrelated sides, at the same loudness.";
        Predelay "predelay" "Pre-delay" Spec::time(0.5, 0.01),
            "Time before the tail begins.";
        LowCut "low_cut" "Low cut" hertz(20.0, 2_000.0, 80.0),
            "12 dB per octave on the wet signal.";
        HighCut "high_cut" "High cut" hertz(500.0, 20_000.0, 12_000.0),
            "12 dB per octave on the wet signal.";
        Freeze "freeze" "Freeze" Spec::toggle(false),
            "Holds the tail, and lets nothing more in.";
    }
}
