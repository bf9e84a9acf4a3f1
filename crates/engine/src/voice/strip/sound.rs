//! A strip's sample loops.

use fearless_simd::{f32x8, prelude::*};
use fearless_simd_macros::simd;
use tactus_dsp::envelope::Levels;
use tactus_dsp::filter::{
    Response, Running, RunningHighPass, RunningLadder, RunningLowPass, Slope, Svf,
};
use tactus_dsp::ramp::{Block, Countdown};
use tactus_dsp::simd::{Lanes, Rows, math};
use tactus_params::StripIndex;

use super::Strip;
use crate::voice::amplifier::Amplifier;
use crate::voice::filter::{Filter, Filters};
use crate::voice::player::Player;
use crate::voice::structure::{Role, StripPlan};
use crate::voice::{Scratch, Stretch};

impl Strip {
    /// Leaves in `scratch` a wave to [amplify](Self::amplify), or a modulator's signal for the next strip. Its
    /// `group` is the first or the second of a pair, and a mono wave goes into this `row`.
    #[simd]
    pub(in crate::voice) fn sound<S: Simd, const CHANNELS: usize>(
        &mut self,
        simd: S,
        index: StripIndex,
        player: &Player,
        [group, row]: [usize; 2],
        stretch: &Stretch,
        scratch: &mut Scratch,
    ) {
        let &Stretch { patch, input, samples, left, .. } = stretch;
        let plan = &patch.structure.strips[index.index()];
        let Scratch { wave, modulations, envelopes, oscillator, .. } = scratch;
        let wave = &mut wave[if CHANNELS == 1 { row % 2 } else { 0 }..];
        let modulation = &mut modulations[group % 2][..samples];

        let phase = (plan.modulated == Some(Role::ModulatesPhase)).then_some(&*modulation);
        let channels = sides::<CHANNELS>(wave, samples);
        match plan.playing.map(|playing| (playing, patch.tape(index, playing, input))) {
            None => self.oscillator.process(
                simd,
                &patch.oscillator(index),
                phase,
                channels,
                oscillator,
                left,
            ),
            Some((playing, Some(tape))) => {
                player.process(simd, playing, tape, phase, channels, left)
            }
            Some((_, None)) => channels.into_iter().for_each(|side| side.fill(Lanes::default())),
        }
        if plan.modulated == Some(Role::ModulatesAmplitude) {
            for side in sides::<CHANNELS>(wave, samples) {
                for (sample, gain) in side.iter_mut().zip(&*modulation) {
                    sample.store(sample.load(simd) * gain.load(simd));
                }
            }
        }

        if plan.low_cut && !plan.cuts_in_amplifier() {
            let wave = sides::<CHANNELS>(wave, samples);
            self.low_cut.process(simd, Response::HighPass, Slope::Db12, wave, left);
        }
        if !plan.filters_in_amplifier() {
            self.filters.process(simd, plan.filter, sides::<CHANNELS>(wave, samples), stretch);
        }
        let rest = match plan.role {
            Role::Heard => return,
            Role::ModulatesPhase => 0.0,
            Role::ModulatesAmplitude => 1.0,
        };
        self.amp_envelope.fill(simd, &mut envelopes[0], samples, left, stretch.sample_rate);
        self.modulate(simd, &wave[0], &envelopes[0], rest, modulation, left);
    }

    /// Adds the wave in `scratch` to its bus. The rows of `V` are one side of one or two `groups`, or both
    /// sides of one.
    #[simd]
    pub(in crate::voice) fn amplify<S: Simd, V: Rows<S>, const GROUPS: usize>(
        simd: S,
        mut groups: [&mut Self; GROUPS],
        plan: &StripPlan,
        stretch: &Stretch,
        scratch: &mut Scratch,
    ) {
        let &Stretch { samples, left, sample_rate, .. } = stretch;
        for (strip, levels) in groups.iter_mut().zip(&mut scratch.envelopes) {
            strip.amp_envelope.fill(simd, levels, samples, left, sample_rate);
        }
        if plan.cuts_in_amplifier() {
            let low_cuts = groups.each_mut().map(|it| &mut it.low_cut);
            Self::cut::<S, V, GROUPS>(simd, low_cuts, stretch, scratch);
        }
        let blocks_dc = plan.blocks_dc;
        match plan.filter {
            _ if !plan.filters_in_amplifier() => {
                let amplifiers = groups.map(|it| &mut it.amplifier);
                Amplifier::process(simd, amplifiers, blocks_dc, stretch, scratch, |it: V, _| it);
            }
            Filter::Svf(_, Slope::Db12) => Self::amplify_through::<S, V, RunningLowPass<V, 1>, _>(
                simd,
                groups,
                |it| &mut it.svf,
                blocks_dc,
                stretch,
                scratch,
            ),
            Filter::Svf(_, Slope::Db24) => Self::amplify_through::<S, V, RunningLowPass<V, 2>, _>(
                simd,
                groups,
                |it| &mut it.svf,
                blocks_dc,
                stretch,
                scratch,
            ),
            _ => Self::amplify_through::<S, V, RunningLadder<V>, _>(
                simd,
                groups,
                |it| &mut it.ladder,
                true,
                stretch,
                scratch,
            ),
        }
    }

    #[simd]
    #[inline(never)]
    fn cut<S: Simd, V: Rows<S>, const GROUPS: usize>(
        simd: S,
        mut low_cuts: [&mut Svf; GROUPS],
        stretch: &Stretch,
        scratch: &mut Scratch,
    ) {
        let rows = &mut sides::<2>(&mut scratch.wave, stretch.samples);
        RunningHighPass::<V>::run(simd, &mut low_cuts, rows, stretch.left);
    }

    /// The filter `R` and the amplifier, in one loop.
    #[inline(always)]
    fn amplify_through<S: Simd, V: Rows<S>, R: Running<S, V>, const GROUPS: usize>(
        simd: S,
        mut groups: [&mut Self; GROUPS],
        stored: impl Fn(&mut Filters) -> &mut R::Stored,
        blocks_dc: bool,
        stretch: &Stretch,
        scratch: &mut Scratch,
    ) {
        let mut filter =
            R::resume(simd, &groups.each_mut().map(|it| stored(&mut it.filters)), stretch.left);
        let amplifiers = groups.each_mut().map(|it| &mut it.amplifier);
        Amplifier::process(
            simd,
            amplifiers,
            blocks_dc,
            stretch,
            scratch,
            #[inline(always)]
            |sample, left| filter.step(sample, left),
        );
        filter.pause(&mut groups.map(|it| stored(&mut it.filters)));
    }

    /// Goes from `rest` towards the wave by strength x envelope. From a rest of 0 that is
    /// index x wave, and from 1 it is 1 - depth + depth x wave.
    #[inline(always)]
    fn modulate<S: Simd>(
        &self,
        simd: S,
        wave: &[Lanes],
        envelope: &Levels,
        rest: f32,
        output: &mut [Lanes],
        left: usize,
    ) {
        let (strength, rest) = (self.strength.load(simd), f32x8::splat(simd, rest));
        let (mut countdown, level) = (Countdown::new(simd, left), envelope.reader(simd));
        for (n, (output, sample)) in output.iter_mut().zip(wave).enumerate() {
            let share = strength.at(countdown.step()) * level(n);
            output.store(math::lerp(rest, sample.load(simd), share));
        }
    }
}

/// The first `samples` of the first `blocks`.
#[inline(always)]
fn sides<const CHANNELS: usize>(blocks: &mut [Block], samples: usize) -> [&mut [Lanes]; CHANNELS] {
    let mut sides = blocks.iter_mut().map(|block| &mut block[..samples]);
    std::array::from_fn(|_| sides.next().unwrap_or_default())
}
