//! The buses: from the parts, the kit and the audio input, through the effects, to the outputs.

mod buffers;
mod input;
mod probe;

use std::ops::Range;

use tactus_dsp::click::Click;
use tactus_dsp::effect::{Fader, Limiter};
use tactus_params::choice::{Bus, Choice, Output, SideChain};
use tactus_params::table::{Input as InputParam, Master, Mix};
use tactus_params::{ParamId, PartIndex, Values};

pub use self::buffers::{Buffers, OWN_OUTPUTS};
pub use self::probe::{Tap, Tapped};

use self::input::Input;
use self::probe::Probe;
use crate::Peaks;
use crate::effects::Effects;
use crate::signal::Signal;

/// The buses that something plays into: the parts, the kit and the input.
const STRIPS: usize = Bus::Send as usize;

/// The way from one of those buses to the outputs.
#[derive(Clone, Copy, Debug)]
struct Strip {
    level: [Fader; 2],
    to_main: [Fader; 2],
    to_own: [Fader; 2],
    to_send: [Fader; 2],
}

impl Strip {
    fn follow(&mut self, value: impl Fn(Mix) -> f32) {
        let levels = balance(value(Mix::Level) * (1.0 - value(Mix::Mute)), value(Mix::Pan));
        self.set(levels, value(Mix::Send), Output::from_value(value(Mix::Output)));
    }

    fn set(&mut self, levels: [f32; 2], send: f32, output: Output) {
        let own = f32::from(output == Output::Own);
        set(&mut self.level, levels);
        set(&mut self.to_main, [1.0 - own; 2]);
        set(&mut self.to_own, [own; 2]);
        set(&mut self.to_send, [send; 2]);
    }

    fn faders(&mut self) -> impl Iterator<Item = &mut Fader> {
        [&mut self.level, &mut self.to_main, &mut self.to_own, &mut self.to_send]
            .into_iter()
            .flatten()
    }
}

fn set(faders: &mut [Fader; 2], gains: [f32; 2]) {
    faders.iter_mut().zip(gains).for_each(|(fader, gain)| fader.set(gain));
}

/// The gain of each side. The centre is exactly one, and a side is never raised.
fn balance(gain: f32, pan: f32) -> [f32; 2] {
    [gain * (1.0 - pan).min(1.0), gain * (1.0 + pan).min(1.0)]
}

#[derive(Debug)]
pub(crate) struct Mixer {
    input: Input,
    monitor: [Fader; 2],
    buses: [Signal; Bus::COUNT],
    strips: [Strip; STRIPS],
    /// From the send bus to the master bus.
    returns: [Fader; 2],
    master: [Fader; 2],
    /// The metronome, which no effect or fader touches.
    pub click: Click,
    limiter: Limiter,
    limiting: bool,
    /// Whether any fader may be on its way.
    is_moving: bool,
    /// A signal on its way in from the side chain, or out by a separate output.
    passing: Signal,
    /// Kept only while an editor is watching.
    pub peaks: Option<Peaks>,
    pub probe: Probe,
}

impl Mixer {
    pub fn new(values: &Values, sample_rate: f32) -> Self {
        let (mut fader, mut limiter) = (Fader::default(), Limiter::default());
        fader.prepare(sample_rate);
        limiter.prepare(sample_rate);
        let pair = [fader; 2];
        let mut mixer = Self {
            input: Input::new(sample_rate),
            monitor: pair,
            buses: Default::default(),
            strips: [Strip { level: pair, to_main: pair, to_own: pair, to_send: pair }; STRIPS],
            returns: pair,
            master: pair,
            click: Click::default(),
            limiter,
            limiting: false,
            is_moving: false,
            passing: Signal::default(),
            peaks: None,
            probe: Probe::default(),
        };
        mixer.control(values);
        mixer.reset();
        mixer
    }

    pub fn reset(&mut self) {
        self.settle([false; Bus::COUNT], false);
        self.input.reset();
        self.click = Click::default();
        self.limiter.reset();
    }

    /// The input's level as routes read it, from 0 to 1.
    pub fn input_level(&self) -> f32 {
        self.input.level
    }

    /// The frames of the input that were last mixed, after its gain and gate.
    pub fn input(&self) -> Option<[&[f32]; 2]> {
        self.input.signal.sides()
    }

    pub fn is_gated(&self) -> bool {
        self.input.is_gated()
    }

    /// Sets every fader off for where `values` want it.
    pub fn control(&mut self, values: &Values) {
        for (part, strip) in PartIndex::ALL.into_iter().zip(&mut self.strips) {
            strip.follow(|param| values[ParamId::mix(part, param)]);
        }
        self.strips[Bus::Kit.index()].follow(|param| values[ParamId::kit_mix(param)]);

        let value = |param| values[ParamId::input(param)];
        self.input.control(values);
        set(&mut self.monitor, [value(InputParam::Monitor); 2]);
        self.strips[Bus::Input.index()].set([1.0; 2], value(InputParam::Send), Output::Main);

        let value = |param| values[ParamId::master(param)];
        set(&mut self.returns, [value(Master::Return); 2]);
        set(&mut self.master, balance(value(Master::Gain), value(Master::Pan)));
        self.limiting = values.is_on(ParamId::master(Master::Limiter));
        self.is_moving = true;
    }

    /// Whether [`Self::settle`] may have anything to do.
    pub fn is_moving(&mut self) -> bool {
        self.is_moving = self.is_moving
            && !self.idle_faders([false; Bus::COUNT], false).all(|it| it.is_resting());
        self.is_moving
    }

    /// Lets faders with no signal in them arrive at once, so that the next note finds them there.
    /// `awake` says which buses have a sound of their own, leaving aside the audio input.
    pub fn settle(&mut self, awake: [bool; Bus::COUNT], has_input: bool) {
        self.idle_faders(awake, has_input).for_each(Fader::reset);
    }

    /// Those with no signal in them. With nothing awake and no input, that is every one.
    fn idle_faders(
        &mut self,
        mut awake: [bool; Bus::COUNT],
        has_input: bool,
    ) -> impl Iterator<Item = &mut Fader> {
        awake[Bus::Input.index()] |= has_input && !self.monitor.iter().all(Fader::is_closed);
        let input = self.input.faders().chain(&mut self.monitor).filter(move |_| !has_input);
        let strips = self.strips.iter_mut().zip(awake).filter(|(_, awake)| !awake);
        let last =
            self.returns.iter_mut().chain(&mut self.master).filter(move |_| !awake.contains(&true));
        input.chain(strips.flat_map(|(strip, _)| strip.faders())).chain(last)
    }

    /// Begins a period.
    pub fn tick(&mut self, values: &Values) {
        self.input.tick(values);
    }

    /// Mixes the `frames` of the block, which begin at frame `first` of the period and lie within it.
    #[inline(always)]
    pub fn process(
        &mut self,
        sources: [Option<[&mut [f32]; 2]>; OWN_OUTPUTS],
        effects: &mut Effects,
        buffers: &mut Buffers,
        frames: Range<usize>,
        first: usize,
        tapped: &mut rtrb::Producer<Tapped>,
    ) {
        let is_silent = sources.iter().all(Option::is_none)
            && buffers.input.is_none()
            && !self.click.is_awake();
        if is_silent && effects.is_empty() && self.limiter.is_resting() && self.probe.tap.is_none()
        {
            return buffers.main.iter_mut().for_each(|side| side[frames.clone()].fill(0.0));
        }
        let span = first..first + frames.len();
        self.buses.iter_mut().for_each(|bus| bus.begin(span.clone()));
        for (bus, source) in self.buses.iter_mut().zip(sources) {
            if let Some([left, right]) = source {
                bus.set([left, right]);
            }
        }
        let [input, side_chain] = [buffers.input, buffers.side_chain]
            .map(|sides| Some(sides?.map(|side| &side[frames.clone()])));
        self.input.process(input, span.clone());
        self.input.signal.mix_into(&mut self.monitor, &mut self.buses[Bus::Input.index()]);
        self.probe.offer(Tap::Input, &self.input.signal);

        if !effects.is_empty() {
            effects.finish_parts(&mut self.buses);
            self.passing.begin(span);
            if let Some(sides) = side_chain {
                self.passing.set_checked(sides);
            }
            effects.offer(SideChain::External, &self.passing);
            effects.offer(SideChain::Input, &self.input.signal);
            for &bus in &Bus::ALL[..OWN_OUTPUTS] {
                effects.offer(bus.into(), &self.buses[bus.index()]);
            }
        }
        self.mix_strips(effects, buffers, &frames);
        self.mix_master(effects);

        let master = &self.buses[Bus::Master.index()];
        master.copy_to(buffers.main.each_mut().map(|side| &mut side[frames.clone()]));
        self.probe.offer(Tap::Output, master);
        self.probe.send(&self.input.signal, tapped);
        if let Some(peaks) = &mut self.peaks {
            let [left, right] = master.peaks();
            peaks.main = [peaks.main[0].max(left), peaks.main[1].max(right)];
            peaks.input = peaks.input.max(self.input.signal.peak());
        }
    }

    #[inline(always)]
    fn mix_strips(&mut self, effects: &mut Effects, buffers: &mut Buffers, frames: &Range<usize>) {
        let [signals @ .., send, master] = &mut self.buses;
        for ((&bus, signal), strip) in Bus::ALL.iter().zip(signals).zip(&mut self.strips) {
            effects.treat(bus, signal);
            self.probe.offer(Tap::Bus(bus), signal);
            if !signal.is_live() {
                continue;
            }
            signal.scale(&mut strip.level);
            if let Some(peak) = self.peaks.as_mut().and_then(|it| it.strips.get_mut(bus.index())) {
                *peak = peak.max(signal.peak());
            }
            signal.mix_into(&mut strip.to_main, master);
            signal.mix_into(&mut strip.to_send, send);
            match buffers.own.get_mut(bus.index()) {
                Some(Some(own)) => {
                    self.passing.begin(signal.span());
                    signal.mix_into(&mut strip.to_own, &mut self.passing);
                    self.passing.copy_to(own.each_mut().map(|side| &mut side[frames.clone()]));
                }
                _ => signal.mix_into(&mut strip.to_own, master),
            }
        }
    }

    #[inline(always)]
    fn mix_master(&mut self, effects: &mut Effects) {
        let [.., send, master] = &mut self.buses;
        let mut treat = |bus: Bus, signal: &mut Signal| {
            effects.offer(bus.into(), signal);
            effects.treat(bus, signal);
            self.probe.offer(Tap::Bus(bus), signal);
        };
        treat(Bus::Send, send);
        send.mix_into(&mut self.returns, master);
        treat(Bus::Master, master);
        master.scale(&mut self.master);
        if self.click.is_awake() {
            let [left, right] = master.wake();
            self.click.process(left, right);
        }
        if master.is_live() || !self.limiter.is_resting() {
            let [left, right] = master.wake();
            self.limiter.process(self.limiting, left, right);
        }
    }
}
