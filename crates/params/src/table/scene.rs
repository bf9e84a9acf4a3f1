//! The parameters around the sounds: mixing, the input and MIDI set-up.

use crate::choice::{InputChannel, MidiMode, Output, TimbreMode};
use crate::{Spec, Unit};

const fn bend_range(init: f32) -> Spec {
    Spec::linear(Unit::Semitones, 0.0, 96.0, init).setup()
}

module! {
    /// The master bus, under `master.`.
    Master {
        Gain "gain" "Gain" Spec::fader(1.0),
            "Level of the main output.";
        Pan "pan" "Pan" Spec::bipolar(0.0),
            "Balance of the main output.";
        Return "return" "Return" Spec::fader(1.0),
            "Level of the send bus in the mix.";
        Tune "tune" "Tune" Spec::log(Unit::Hertz, 392.0, 494.0, 440.0),
            "Moves every part so that A4 in equal temperament is this frequency.";
        Limiter "limiter" "Limiter" Spec::toggle(true),
            "Holds the main output under 0 dBFS. Changes nothing until a sample passes it.";
    }
}

module! {
    /// The clock, under `clock.`.
    Clock {
        Tempo "tempo" "Tempo" Spec::linear(Unit::Bpm, 20.0, 400.0, 120.0),
            "The tempo wherever no host or score gives one.";
    }
}

module! {
    /// The audio input, under `input.`.
    Input {
        Monitor "monitor" "Monitor" Spec::toggle(false).setup(),
            "Sends the audio input to the master bus.";
        Gain "gain" "Gain" Spec::fader(1.0),
            "Level of the audio input.";
        Channel "channel" "Channel" Spec::choice::<InputChannel>(),
            "Takes the input in stereo, or one side of it on both.";
        Send "send" "Send" Spec::fader(0.0),
            "How much of the monitored input goes to the send bus, after its inserts.";
        Gate "gate" "Gate" Spec::toggle(false),
            "Silences the input while it is quiet.";
        GateThreshold "gate_threshold" "Threshold" Spec::linear(Unit::Decibels, -100.0, 0.0, -60.0),
            "The peak level that opens the gate. It closes 6 dB lower, after 50 ms.";
        GateRelease "gate_release" "Release" Spec::log(Unit::Seconds, 0.005, 4.0, 0.2),
            "Time for the gate to fall by 60 dB.";
    }
}

module! {
    /// How MIDI becomes notes, under `midi.`.
    Midi {
        Mode "mode" "Mode" Spec::choice::<MidiMode>().setup(),
            "MPE zones, one part on every channel (legacy), or channels dealt round the parts (multi).";
        Part "part" "Playing part" Spec::whole(1, 4, 1).setup(),
            "The part that the lower zone and legacy mode play. The upper zone plays part 2.";
        LowerChannels "lower_channels" "Lower zone" Spec::whole(0, 15, 15).setup(),
            "Member channels of the lower zone, upwards from 2. It gives way to the upper zone.";
        UpperChannels "upper_channels" "Upper zone" Spec::whole(0, 15, 0).setup(),
            "Member channels of the upper zone, downwards from 15.";
        NoteBend "note_bend" "Note bend" bend_range(48.0),
            "Bend range of the lower zone's member channels.";
        ZoneBend "zone_bend" "Zone bend" bend_range(2.0),
            "Bend range of the lower zone's manager channel, and of channels outside MPE.";
        UpperNoteBend "upper_note_bend" "Upper note bend" bend_range(48.0),
            "Bend range of the upper zone's member channels.";
        UpperZoneBend "upper_zone_bend" "Upper zone bend" bend_range(2.0),
            "Bend range of the upper zone's manager channel.";
        Timbre "timbre" "Timbre" Spec::choice::<TimbreMode>().setup(),
            "Where timbre is at rest: at 64 (absolute), where the note began (relative), or at 0.";
        ProgramChange "program_change" "Program change" Spec::toggle(false).setup(),
            "Lets program changes pick from the project's list of sounds.";
        Thru "thru" "Thru" Spec::toggle(false).setup(),
            "Copies incoming notes and controllers to MIDI out.";
    }
}

module! {
    /// One MIDI channel, under `midi.channel1.` and so on.
    ChannelSetup {
        Bend "bend" "Bend" Spec::linear(Unit::Semitones, -1.0, 96.0, -1.0).min_is("auto").setup(),
            "Bend range while the channel is outside MPE. Below zero it follows the zone bend.";
    }
}

module! {
    /// A place in the mix, under `part1.` and so on, and `kit.`. Loading a sound leaves these alone.
    Mix {
        Level "level" "Level" Spec::fader(1.0),
            "Its level in the mix.";
        Pan "pan" "Pan" Spec::bipolar(0.0),
            "Its balance in the mix.";
        Mute "mute" "Mute" Spec::toggle(false),
            "Silences it and its send.";
        Send "send" "Send" Spec::fader(0.0),
            "How much of it goes to the send bus, after its level and pan.";
        Output "output" "Output" Spec::choice::<Output>().setup(),
            "Leaves by the master bus, or by its own output where the host gives it one.";
    }
}
