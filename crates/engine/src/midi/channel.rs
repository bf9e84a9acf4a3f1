//! What one MIDI channel has been told. It lasts until it is changed.

/// A channel's controllers, in the units of a note.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Gesture {
    pub bend: f32,
    pub transpose: f32,
    /// These two and the breath are `None` before any message.
    pub pressure: Option<f32>,
    pub timbre: Option<f32>,
    pub mod_wheel: f32,
    pub breath: Option<f32>,
    pub pedal: f32,
    pub volume: f32,
    pub pan: f32,
}

impl Default for Gesture {
    fn default() -> Self {
        Self {
            bend: 0.0,
            transpose: 0.0,
            pressure: None,
            timbre: None,
            mod_wheel: 0.0,
            breath: None,
            pedal: 1.0,
            volume: 1.0,
            pan: 0.0,
        }
    }
}

/// The parameter that data entry is aimed at.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Selection {
    pub high: Option<u8>,
    pub low: Option<u8>,
    pub is_registered: bool,
}

impl Selection {
    /// The half that was selected before counts only if it is of the same kind.
    pub fn of_kind(&mut self, is_registered: bool) -> &mut Self {
        if self.is_registered != is_registered {
            *self = Self { is_registered, ..Self::default() };
        }
        self
    }
}

/// A channel's place in the mix, as it is sent: the high and the low seven bits of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fader {
    pub volume: [u8; 2],
    pub pan: [u8; 2],
    /// A whole factor on the volume, from 1 to 4, which controller 7 alone cannot raise.
    pub boost: u8,
}

impl Default for Fader {
    fn default() -> Self {
        Self { volume: [127, 0], pan: [64, 0], boost: 1 }
    }
}

impl Fader {
    /// The nearest to a linear gain and a pan.
    pub fn new(gain: f32, pan: f32) -> Self {
        let boost = gain.ceil().clamp(1.0, 4.0);
        let [volume, pan] = [(gain / boost).sqrt(), (64.0 + 63.0 * pan) / 127.0].map(halves);
        Self { volume, pan, boost: boost as u8 }
    }

    /// 40 log10(value / 127) dB.
    fn gain(self) -> f32 {
        wide(self.volume).powi(2) * f32::from(self.boost)
    }

    /// 64 is the centre, so both 0 and 1 are hard left.
    fn pan(self) -> f32 {
        let [high, low] = self.pan.map(f32::from);
        ((high + low / 128.0 - 64.0) / 63.0).clamp(-1.0, 1.0)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ChannelState {
    /// Its bend runs from -1 to 1, and its transposition, volume and pan are not filled in.
    pub controllers: Gesture,
    pub fader: Fader,
    pub sustain: bool,
    pub sostenuto: bool,
    pub selection: Selection,
    /// From registered parameters 1 and 2, in semitones.
    pub fine_tuning: f32,
    pub coarse_tuning: f32,
    /// MPE+: seven more bits for the next bend, pressure or timbre message alone.
    pub next_low_bits: Option<u8>,
    /// The high and the low bits of 14-bit pressure and timbre.
    pub wide_pressure: [u8; 2],
    pub wide_timbre: [u8; 2],
}

/// Seven high and seven low bits as a share of 127.
pub(super) fn wide([high, low]: [u8; 2]) -> f32 {
    ((f32::from(high) + f32::from(low) / 128.0) / 127.0).min(1.0)
}

/// The reverse of [`wide`].
pub(super) fn halves(share: f32) -> [u8; 2] {
    let bits = (share.clamp(0.0, 1.0) * 127.0 * 128.0).round() as u16;
    [(bits >> 7) as u8, (bits & 0x7f) as u8]
}

impl ChannelState {
    pub fn gesture(&self, bend_range: f32) -> Gesture {
        // Most are never touched, and this spares every gesture two divisions.
        let is_untouched = self.fader == Fader::default();
        let (volume, pan) =
            if is_untouched { (1.0, 0.0) } else { (self.fader.gain(), self.fader.pan()) };
        Gesture {
            bend: self.controllers.bend * bend_range,
            transpose: self.fine_tuning + self.coarse_tuning,
            volume,
            pan,
            ..self.controllers
        }
    }

    pub fn set_bend(&mut self, low: u8, high: u8) {
        let extra = f32::from(self.next_low_bits.take().unwrap_or(0)) / 128.0;
        let offset = f32::from(high) * 128.0 + f32::from(low) - 8192.0;
        self.controllers.bend = (offset + extra) / 8191.0;
    }

    pub fn set_pressure(&mut self, high: u8) {
        self.controllers.pressure = Some(wide([high, self.next_low_bits.take().unwrap_or(0)]));
    }

    pub fn set_timbre(&mut self, high: u8) {
        self.wide_timbre[0] = high;
        let low = self.next_low_bits.take().unwrap_or(self.wide_timbre[1]);
        self.controllers.timbre = Some(wide([high, low]));
    }

    pub fn lift_pedals(&mut self) {
        (self.sustain, self.sostenuto) = (false, false);
    }

    /// Reset All Controllers, which by MIDI's rules keeps the tuning, the volume and the pan.
    pub fn reset_controllers(&mut self) {
        let Self { fine_tuning, coarse_tuning, fader, .. } = *self;
        *self = Self { fine_tuning, coarse_tuning, fader, ..Self::default() };
    }

    /// Forgets all but the selected parameter, which a zone message may be in the middle of using.
    pub fn reset_all(&mut self) {
        *self = Self { selection: self.selection, ..Self::default() };
    }
}
