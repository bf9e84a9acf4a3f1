//! The buses: from the parts and the audio input to the outputs.

use tactus_dsp::effect::{Fader, Limiter};
use tactus_dsp::ramp::PERIOD;
use tactus_params::choice::{InputChannel, Output};
use tactus_params::table::{Input, Master, Mix};
use tactus_params::{ParamId, PartIndex, Values};

use crate::Peaks;

/// How many separate outputs there are: the four parts, then the kit.
pub const OWN_OUTPUTS: usize = PartIndex::COUNT + 1;

/// Input beyond this (+60 dBFS) is taken for a fault upstream, and heard as silence.
const INPUT_LIMIT: f32 = 1000.0;

/// The audio of one block, left then right. The block is as long as the shortest of them.
#[derive(Debug)]
pub struct Buffers<'a> {
    /// The audio input, if there is one.
    pub input: Option<[&'a [f32]; 2]>,
    /// The master bus. It is overwritten.
    pub main: [&'a mut [f32]; 2],
    /// The separate outputs, also overwritten. A part without one stays on the master bus.
    pub own: [Option<[&'a mut [f32]; 2]>; OWN_OUTPUTS],
}

impl<'a> Buffers<'a> {
    /// The main output alone.
    pub fn stereo(left: &'a mut [f32], right: &'a mut [f32]) -> Self {
        Self { input: None, main: [left, right], own: Default::default() }
    }

    /// Silences the outputs, and returns the length of the block.
    pub(crate) fn clear(&mut self) -> usize {
        let mut frames = self.input.iter().flatten().map(|side| side.len()).min();
        for side in self.own.iter_mut().flatten().flatten().chain(&mut self.main) {
            side.fill(0.0);
            frames = Some(frames.map_or(side.len(), |frames| frames.min(side.len())));
        }
        frames.unwrap_or(0)
    }
}

/// One side of a part's way to the outputs.
#[derive(Clone, Copy, Debug, Default)]
struct Channel {
    level: Fader,
    to_main: Fader,
    to_own: Fader,
    to_send: Fader,
}

impl Channel {
    fn faders(&mut self) -> [&mut Fader; 4] {
        [&mut self.level, &mut self.to_main, &mut self.to_own, &mut self.to_send]
    }
}

#[derive(Debug, Default)]
pub(crate) struct Mixer {
    parts: [[Channel; 2]; PartIndex::COUNT],
    /// By side of the output, then side of the input.
    monitor: [[Fader; 2]; 2],
    master: [Fader; 2],
    limiter: Limiter,
    limiting: bool,
    /// Kept only while an editor is watching.
    pub peaks: Option<Peaks>,
}

/// The gain of each side. The centre is exactly one, and a side is never raised.
fn balance(gain: f32, pan: f32) -> [f32; 2] {
    [gain * (1.0 - pan).min(1.0), gain * (1.0 + pan).min(1.0)]
}

fn raise(peak: &mut f32, samples: &[f32]) {
    *peak = samples.iter().fold(*peak, |peak, sample| peak.max(sample.abs()));
}

impl Mixer {
    pub fn prepare(&mut self, sample_rate: f32) {
        self.faders().for_each(|fader| fader.prepare(sample_rate));
        self.limiter.prepare(sample_rate);
    }

    pub fn reset(&mut self) {
        self.faders().for_each(Fader::reset);
        self.limiter.reset();
    }

    /// Sets every fader off for where `values` want it.
    pub fn control(&mut self, values: &Values) {
        for (part, channels) in PartIndex::ALL.into_iter().zip(&mut self.parts) {
            let value = |param| values[ParamId::mix(part, param)];
            let levels = balance(value(Mix::Level) * (1.0 - value(Mix::Mute)), value(Mix::Pan));
            let own =
                f32::from(values.choice::<Output>(ParamId::mix(part, Mix::Output)) == Output::Own);
            for (channel, level) in channels.iter_mut().zip(levels) {
                channel.level.set(level);
                channel.to_main.set(1.0 - own);
                channel.to_own.set(own);
                channel.to_send.set(value(Mix::Send));
            }
        }

        let gain = values[ParamId::input(Input::Gain)] * values[ParamId::input(Input::Monitor)];
        let sources = match values.choice(ParamId::input(Input::Channel)) {
            InputChannel::Stereo => [0, 1],
            InputChannel::Left => [0, 0],
            InputChannel::Right => [1, 1],
        };
        for (faders, source) in self.monitor.iter_mut().zip(sources) {
            faders[source].set(gain);
            faders[1 - source].set(0.0);
        }

        let value = |param| values[ParamId::master(param)];
        let gains = balance(value(Master::Gain), value(Master::Pan));
        self.master.iter_mut().zip(gains).for_each(|(fader, gain)| fader.set(gain));
        self.limiting = values.is_on(ParamId::master(Master::Limiter));
    }

    /// Lets faders with no signal in them arrive at once, so that the next note finds them there.
    pub fn settle(&mut self, awake: [bool; PartIndex::COUNT], has_input: bool) {
        for (channels, _) in self.parts.iter_mut().zip(awake).filter(|(_, awake)| !awake) {
            channels.iter_mut().flat_map(Channel::faders).for_each(Fader::reset);
        }
        if !has_input {
            self.monitor.as_flattened_mut().iter_mut().for_each(Fader::reset);
        }
        let master_has_signal = awake.contains(&true) || (has_input && self.is_monitoring());
        if !master_has_signal {
            self.master.iter_mut().for_each(Fader::reset);
        }
    }

    /// Mixes the `frames` of the block that lie within one period.
    pub fn process(
        &mut self,
        parts: [Option<[&mut [f32]; 2]>; PartIndex::COUNT],
        buffers: &mut Buffers,
        frames: std::ops::Range<usize>,
    ) {
        let input = buffers.input.filter(|_| self.is_monitoring());
        if parts.iter().all(Option::is_none) && input.is_none() && self.limiter.is_resting() {
            return;
        }
        let mut main = buffers.main.each_mut().map(|side| &mut side[frames.clone()]);

        for (index, ((part, channels), own)) in
            parts.into_iter().zip(&mut self.parts).zip(&mut buffers.own).enumerate()
        {
            for (side, (samples, channel)) in part.into_iter().flatten().zip(channels).enumerate() {
                channel.level.process(samples);
                self.peaks.iter_mut().for_each(|peaks| raise(&mut peaks.parts[index], samples));
                channel.to_main.mix(samples, main[side]);
                // The send bus has no inserts, so it is summed straight into the master bus.
                channel.to_send.mix(samples, main[side]);
                match own {
                    Some(own) => channel.to_own.mix(samples, &mut own[side][frames.clone()]),
                    None => channel.to_own.mix(samples, main[side]),
                }
            }
        }

        for (source, input) in input.into_iter().flatten().enumerate() {
            let mut checked = [0.0; PERIOD];
            for (checked, &sample) in checked.iter_mut().zip(&input[frames.clone()]) {
                *checked = if sample.abs() <= INPUT_LIMIT { sample } else { 0.0 };
            }
            for (faders, main) in self.monitor.iter_mut().zip(&mut main) {
                faders[source].mix(&checked, main);
            }
        }

        self.master.iter_mut().zip(&mut main).for_each(|(fader, main)| fader.process(main));
        let [left, right] = main;
        self.limiter.process(self.limiting, left, right);
        if let Some(Peaks { main: [left_peak, right_peak], .. }) = &mut self.peaks {
            raise(left_peak, left);
            raise(right_peak, right);
        }
    }

    fn is_monitoring(&self) -> bool {
        !self.monitor.as_flattened().iter().all(Fader::is_closed)
    }

    fn faders(&mut self) -> impl Iterator<Item = &mut Fader> {
        let parts = self.parts.as_flattened_mut().iter_mut().flat_map(Channel::faders);
        parts.chain(self.monitor.as_flattened_mut()).chain(&mut self.master)
    }
}
