//! What one MIDI channel has been told. It lasts until it is changed.

/// A channel's controllers, in the units of a note.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Gesture {
    pub bend: f32,
    pub transpose: f32,
    /// These two are `None` before any message.
    pub pressure: Option<f32>,
    pub timbre: Option<f32>,
    pub mod_wheel: f32,
    pub breath: f32,
    pub pedal: f32,
}

impl Default for Gesture {
    fn default() -> Self {
        Self {
            bend: 0.0,
            transpose: 0.0,
            pressure: None,
            timbre: None,
            mod_wheel: 0.0,
            breath: 0.0,
            pedal: 1.0,
        }
    }
}

/// The parameter that data entry is aimed at.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Selection {
    pub high: Option<u8>,
    pub low: Option<u8>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ChannelState {
    /// Its bend runs from -1 to 1, and its transposition is not filled in.
    pub controllers: Gesture,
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

impl ChannelState {
    pub fn gesture(&self, bend_range: f32) -> Gesture {
        Gesture {
            bend: self.controllers.bend * bend_range,
            transpose: self.fine_tuning + self.coarse_tuning,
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

    /// Reset All Controllers, which by MIDI's rules keeps the tuning.
    pub fn reset_controllers(&mut self) {
        let Self { fine_tuning, coarse_tuning, .. } = *self;
        *self = Self { fine_tuning, coarse_tuning, ..Self::default() };
    }

    /// Forgets all but the selected parameter, which a zone message may be in the middle of using.
    pub fn reset_all(&mut self) {
        *self = Self { selection: self.selection, ..Self::default() };
    }
}
