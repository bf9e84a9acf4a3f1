//! The audio input: channel choice, gain and gate, and its level as a source for routes.

use tactus_dsp::effect::{Fader, Gate, GateSettings, Slot, SlotSettings};
use tactus_dsp::ramp::{PERIOD, Tick};
use tactus_params::choice::InputChannel;
use tactus_params::table::Input as Param;
use tactus_params::{ParamId, Values};

use crate::signal::Signal;

/// The level runs from 0 at this far below full scale to 1 at full scale.
const LEVEL_RANGE_DB: f32 = 60.0;

/// The time constants of the level's rise and fall.
const LEVEL_SECONDS: [f32; 2] = [0.003, 0.15];

/// A peak is held this long, to bridge the cycles of a low note.
const HOLD_SECONDS: f32 = 0.025;

#[derive(Debug)]
pub(super) struct Input {
    /// The input after its gate.
    pub signal: Signal,
    pub level: f32,
    raw: Signal,
    /// From each side to the same side, and to the other.
    straight: [Fader; 2],
    crossed: [Fader; 2],
    gate: Slot<Gate>,
    peak: f32,
    held_seconds: f32,
    period: Tick,
    level_shares: [f32; 2],
}

impl Input {
    pub fn new(sample_rate: f32) -> Self {
        let (mut fader, period) = (Fader::default(), Tick::new(PERIOD, sample_rate));
        fader.prepare(sample_rate);
        Self {
            signal: Signal::default(),
            level: 0.0,
            raw: Signal::default(),
            straight: [fader; 2],
            crossed: [fader; 2],
            gate: Slot::new(sample_rate),
            peak: 0.0,
            held_seconds: 0.0,
            level_shares: LEVEL_SECONDS.map(|seconds| period.lag(seconds)),
            period,
        }
    }

    pub fn reset(&mut self) {
        self.faders().for_each(Fader::reset);
        self.gate.reset();
        (self.level, self.peak, self.held_seconds) = (0.0, 0.0, 0.0);
    }

    pub fn faders(&mut self) -> impl Iterator<Item = &mut Fader> {
        self.straight.iter_mut().chain(&mut self.crossed)
    }

    pub fn control(&mut self, values: &Values) {
        let gain = values[ParamId::input(Param::Gain)];
        let (straight, crossed) = match values.choice(ParamId::input(Param::Channel)) {
            InputChannel::Stereo => ([gain, gain], [0.0, 0.0]),
            InputChannel::Left => ([gain, 0.0], [0.0, gain]),
            InputChannel::Right => ([0.0, gain], [gain, 0.0]),
        };
        self.faders()
            .zip(straight.into_iter().chain(crossed))
            .for_each(|(fader, gain)| fader.set(gain));
    }

    /// Begins a period.
    pub fn tick(&mut self, values: &Values) {
        let slot =
            SlotSettings { on: values.is_on(ParamId::input(Param::Gate)), ..Default::default() };
        let settings = GateSettings {
            threshold_db: values[ParamId::input(Param::GateThreshold)],
            release_seconds: values[ParamId::input(Param::GateRelease)],
            ..Default::default()
        };
        self.gate.control(&slot, &settings);
        if self.peak > 0.0 || self.level > 0.0 {
            self.follow_level();
        }
    }

    fn follow_level(&mut self) {
        let peak_db = 20.0 * std::f32::consts::LOG10_2 * std::mem::take(&mut self.peak).log2();
        let goal = (1.0 + peak_db / LEVEL_RANGE_DB).clamp(0.0, 1.0);
        let [rise, fall] = self.level_shares;
        self.held_seconds =
            if goal >= self.level { 0.0 } else { self.held_seconds + self.period.seconds };
        if goal >= self.level {
            self.level += (goal - self.level) * rise;
        } else if self.held_seconds > HOLD_SECONDS {
            self.level = (self.level + (goal - self.level) * fall - 1e-6).max(0.0);
        }
    }

    #[inline(always)]
    pub fn process(&mut self, input: Option<[&[f32]; 2]>, span: std::ops::Range<usize>) {
        self.signal.begin(span.clone());
        let Some(input) = input else { return };
        self.raw.begin(span);
        self.raw.set_checked(input);
        self.raw.mix_into(&mut self.straight, &mut self.signal);
        if !self.crossed.iter().all(Fader::is_closed) {
            self.raw.set_checked([input[1], input[0]]);
            self.raw.mix_into(&mut self.crossed, &mut self.signal);
        }
        let [left, right] = self.signal.wake();
        self.gate.process(left, right);
        self.peak = self.peak.max(self.signal.peak());
    }

    /// Whether the gate is on and shut.
    pub fn is_gated(&self) -> bool {
        !self.gate.is_bypassed() && !self.gate.effect().is_open()
    }
}
