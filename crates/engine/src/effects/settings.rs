//! Turns an effect's parameters into the settings of its DSP.

use tactus_dsp::effect::{self as dsp, Effect, SlotSettings};
use tactus_params::choice::{
    BandType, Channels, Choice, Detector, DriveType, ModulationType, NoteLength, Polarity, Slope,
};
use tactus_params::table::{Band, Compressor, Delay, Drive, Equaliser, Insert, Modulation, Reverb};
use tactus_params::{BandIndex, EffectParam};

/// The values of one effect's parameters, and the time that it keeps.
#[derive(Clone, Copy, Debug)]
pub struct EffectValues<'a> {
    /// In the order of [`EffectId::params`](tactus_params::EffectId::params).
    pub values: &'a [f32],
    /// The song position.
    pub beats: f64,
    /// The tempo.
    pub beats_per_second: f64,
}

impl EffectValues<'_> {
    fn get(&self, param: impl Into<EffectParam>) -> f32 {
        self.values.get(param.into().index()).copied().unwrap_or(0.0)
    }

    fn is_on(&self, param: impl Into<EffectParam>) -> bool {
        self.get(param) != 0.0
    }

    fn choice<C: Choice>(&self, param: impl Into<EffectParam>) -> C {
        C::from_value(self.get(param))
    }

    pub(super) fn slot(&self) -> SlotSettings {
        let polarity: Polarity = self.choice(Insert::Polarity);
        SlotSettings {
            on: self.is_on(Insert::On),
            invert: [Polarity::Left, Polarity::Right]
                .map(|side| polarity == side || polarity == Polarity::Both),
            input_gain: self.get(Insert::Input),
            output_gain: self.get(Insert::Output),
            mix: self.get(Insert::Mix),
            channels: match self.choice(Insert::Channels) {
                Channels::Stereo => dsp::Channels::Stereo,
                Channels::Left => dsp::Channels::Left,
                Channels::Right => dsp::Channels::Right,
                Channels::Mid => dsp::Channels::Mid,
                Channels::Side => dsp::Channels::Side,
            },
        }
    }
}

/// An effect that the parameter table has controls for. The editor draws from the same settings.
pub trait RackEffect: Effect {
    /// What those controls come to.
    fn settings(values: &EffectValues) -> Self::Settings;

    /// Whether they depend on the song position or the tempo, and so change by themselves.
    fn keeps_time(_values: &EffectValues) -> bool {
        false
    }

    /// How far it is turning the signal down, if it is a compressor.
    fn reduction(&self) -> f32 {
        0.0
    }
}

impl RackEffect for dsp::Equaliser {
    fn settings(values: &EffectValues) -> Self::Settings {
        // The end of each knob that stands for "off" lies just outside the audio band.
        let cut = |frequency, slope| {
            let frequency_hz = values.get(frequency);
            let db_per_octave = 6 + 6 * values.choice::<Slope>(slope).index() as u8;
            (19.5..20_500.0)
                .contains(&frequency_hz)
                .then_some(dsp::Cut { frequency_hz, db_per_octave })
        };
        let band = |band| dsp::EqBand {
            kind: match values.choice((band, Band::Type)) {
                BandType::Peak => dsp::BandKind::Peak,
                BandType::LowShelf => dsp::BandKind::LowShelf,
                BandType::HighShelf => dsp::BandKind::HighShelf,
                BandType::Notch => dsp::BandKind::Notch,
            },
            frequency_hz: values.get((band, Band::Frequency)),
            gain_db: values.get((band, Band::Gain)),
            q: values.get((band, Band::Q)),
        };
        dsp::EqualiserSettings {
            low_cut: cut(Equaliser::LowCut, Equaliser::LowSlope),
            high_cut: cut(Equaliser::HighCut, Equaliser::HighSlope),
            bands: BandIndex::ALL.map(band),
        }
    }
}

impl RackEffect for dsp::Compressor {
    fn settings(values: &EffectValues) -> Self::Settings {
        dsp::CompressorSettings {
            threshold_db: values.get(Compressor::Threshold),
            ratio: values.get(Compressor::Ratio),
            attack_seconds: values.get(Compressor::Attack),
            release_seconds: values.get(Compressor::Release),
            knee_db: values.get(Compressor::Knee),
            detector: match values.choice(Compressor::Detector) {
                Detector::Peak => dsp::Detector::Peak,
                Detector::Rms => dsp::Detector::Rms,
            },
            link: values.get(Compressor::Link),
            makeup_db: values.get(Compressor::Makeup),
        }
    }

    fn reduction(&self) -> f32 {
        self.reduction_db()
    }
}

impl RackEffect for dsp::Drive {
    fn settings(values: &EffectValues) -> Self::Settings {
        dsp::DriveSettings {
            kind: match values.choice(Drive::Type) {
                DriveType::Soft => dsp::DriveKind::Soft,
                DriveType::Hard => dsp::DriveKind::Hard,
                DriveType::Asymmetric => dsp::DriveKind::Asymmetric,
                DriveType::Fold => dsp::DriveKind::Fold,
                DriveType::Amp => dsp::DriveKind::Amp,
            },
            amount_db: values.get(Drive::Amount),
            tone: values.get(Drive::Tone),
            cabinet: values.is_on(Drive::Cabinet),
        }
    }
}

impl RackEffect for dsp::Modulation {
    fn keeps_time(values: &EffectValues) -> bool {
        values.is_on(Modulation::Sync)
    }

    fn settings(values: &EffectValues) -> Self::Settings {
        let period = values
            .is_on(Modulation::Sync)
            .then(|| values.choice::<NoteLength>(Modulation::Note).beats());
        dsp::ModulationSettings {
            kind: match values.choice(Modulation::Type) {
                ModulationType::Phaser => dsp::ModulationKind::Phaser,
                ModulationType::Chorus => dsp::ModulationKind::Chorus,
                ModulationType::Flanger => dsp::ModulationKind::Flanger,
            },
            rate_hz: period.map_or(values.get(Modulation::Rate), |beats| {
                (values.beats_per_second / beats) as f32
            }),
            depth: values.get(Modulation::Depth),
            feedback: values.get(Modulation::Feedback),
            centre_hz: values.get(Modulation::Range),
            spread: values.get(Modulation::Spread),
            phase_cycles: period.map(|beats| values.beats / beats),
        }
    }
}

impl RackEffect for dsp::Delay {
    fn keeps_time(values: &EffectValues) -> bool {
        values.is_on(Delay::Sync)
    }

    fn settings(values: &EffectValues) -> Self::Settings {
        let seconds = |time, note| {
            if !values.is_on(Delay::Sync) {
                return values.get(time);
            }
            let whole =
                (values.choice::<NoteLength>(note).beats() / values.beats_per_second) as f32;
            if whole <= Self::MAX_SECONDS {
                whole
            } else {
                whole / (whole / Self::MAX_SECONDS).log2().ceil().exp2()
            }
        };
        let left = seconds(Delay::Time, Delay::Note);
        let linked = values.is_on(Delay::Link);
        let right = if linked { left } else { seconds(Delay::RightTime, Delay::RightNote) };
        dsp::DelaySettings {
            time_seconds: [left, right],
            feedback: values.get(Delay::Feedback),
            ping_pong: values.is_on(Delay::PingPong),
            cutoff_hz: values.get(Delay::Cutoff),
            low_cut_hz: values.get(Delay::LowCut),
        }
    }
}

impl RackEffect for dsp::Reverb {
    fn settings(values: &EffectValues) -> Self::Settings {
        dsp::ReverbSettings {
            decay_seconds: values.get(Reverb::Decay),
            size: values.get(Reverb::Size),
            damping: values.get(Reverb::Damping),
            width: values.get(Reverb::Width),
            predelay_seconds: values.get(Reverb::Predelay),
            low_cut_hz: values.get(Reverb::LowCut),
            high_cut_hz: values.get(Reverb::HighCut),
            freeze: values.is_on(Reverb::Freeze),
        }
    }
}

impl RackEffect for dsp::Convolver {
    fn settings(_: &EffectValues) {}
}
