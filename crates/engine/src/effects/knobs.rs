//! An effect's parameters, moved by routes and smoothed.

use tactus_dsp::smooth::Smoothed;
use tactus_params::table::{Delay, Reverb};
use tactus_params::{EffectId, EffectKind, EffectParam, ParamId, Spec, Values};

use super::Offset;

const MOST: usize = EffectParam::MOST;

pub(super) struct Knobs {
    effect: EffectId,
    specs: Vec<&'static Spec>,
    /// Those that glide. The rest are steps, or delay times, which the DSP has its own way with.
    glides: [bool; MOST],
    goals: [f32; MOST],
    /// In travel, so that a frequency sweeps evenly through the octaves.
    travels: [Smoothed; MOST],
    now: [f32; MOST],
    is_moving: bool,
}

impl Knobs {
    pub fn new(effect: EffectId) -> Self {
        let specs: Vec<_> = effect.params().map(ParamId::spec).collect();
        let mut glides = std::array::from_fn(|n| specs.get(n).is_some_and(|it| it.is_continuous()));
        let times: &[EffectParam] = match effect.kind() {
            EffectKind::Delay => &[Delay::Time.into(), Delay::RightTime.into()],
            EffectKind::Reverb => &[Reverb::Predelay.into()],
            _ => &[],
        };
        times.iter().for_each(|time| glides[time.index()] = false);
        let (goals, travels) = ([f32::NAN; MOST], [Smoothed::default(); MOST]);
        Self { effect, specs, glides, goals, travels, now: [0.0; MOST], is_moving: false }
    }

    pub fn values(&self) -> &[f32] {
        &self.now
    }

    /// Sets off for `values`, moved by whichever `offsets` are this effect's.
    pub fn aim(&mut self, values: &Values, offsets: &[Offset]) {
        let mut moved = [0.0; MOST];
        for &Offset { param, travel } in offsets {
            self.effect.find(param).into_iter().for_each(|param| moved[param.index()] += travel);
        }
        for (n, (&value, spec)) in values.effect(self.effect).iter().zip(&self.specs).enumerate() {
            let goal =
                if moved[n] == 0.0 { value } else { spec.value_at(spec.travel(value) + moved[n]) };
            if std::mem::replace(&mut self.goals[n], goal) == goal {
                continue;
            }
            if self.glides[n] {
                self.travels[n].set(spec.travel(goal));
            }
            self.is_moving = true;
        }
    }

    pub fn is_moving(&self) -> bool {
        self.is_moving
    }

    /// Moves each lag this `share` of its way. One is all of it.
    pub fn advance(&mut self, share: f32) {
        self.is_moving = false;
        for (n, (travel, spec)) in self.travels.iter_mut().zip(&self.specs).enumerate() {
            let place = travel.advance(share);
            let arrived = travel.resting().is_some();
            self.now[n] = if arrived { self.goals[n] } else { spec.value_at(place) };
            self.is_moving |= !arrived;
        }
    }
}
