//! A lane's rhythm, as a function of how many steps have passed since the lanes began.

use tactus_dsp::euclid::Pattern;
use tactus_dsp::random;
use tactus_params::choice::{Direction, Rate};
use tactus_params::table::Lane;
use tactus_params::{LaneIndex, ParamId, Values};

/// A moment at which a lane may play: one ratchet of one step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Tick {
    /// Steps since the lanes began. It is negative in a pre-roll.
    pub count: i64,
    pub ratchet: u8,
}

/// When a lane plays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rhythm {
    /// Which steps sound.
    pub pattern: Pattern,
    /// Which steps are accented.
    pub accents: Pattern,
    pub(super) step_beats: f64,
    pub(super) ratchets: u8,
    direction: Direction,
    /// How late every second step is, in steps.
    swing: f64,
}

impl Rhythm {
    /// The rhythm that `values` give a lane.
    pub fn new(values: &Values, lane: LaneIndex) -> Self {
        let id = |param| ParamId::lane(lane, param);
        let pattern = |steps, pulses, rotation| {
            Pattern::new(values[id(steps)] as usize, values[id(pulses)] as usize)
                .rotated(values[id(rotation)] as i32)
        };
        Self {
            pattern: pattern(Lane::Steps, Lane::Pulses, Lane::Rotation),
            accents: pattern(Lane::AccentSteps, Lane::AccentPulses, Lane::AccentRotation),
            step_beats: values.choice::<Rate>(id(Lane::Rate)).beats(values.choice(id(Lane::Feel))),
            ratchets: values[id(Lane::Ratchets)] as u8,
            direction: values.choice(id(Lane::Direction)),
            swing: f64::from(values[id(Lane::Swing)]) / 2.0,
        }
    }

    /// When `tick` falls, in beats since the lanes began.
    pub(super) fn beats_at(&self, Tick { count, ratchet }: Tick) -> f64 {
        let start = |count: i64| count as f64 + self.swing * (count & 1) as f64;
        let share = f64::from(ratchet) / f64::from(self.ratchets);
        (start(count) + (start(count + 1) - start(count)) * share) * self.step_beats
    }

    /// The first tick at or after `beats`.
    pub(super) fn first_from(&self, beats: f64) -> Tick {
        // Swing can push the ratchets of the step before past this one's place on the grid.
        let mut tick = Tick { count: (beats / self.step_beats).floor() as i64 - 1, ratchet: 0 };
        while self.beats_at(tick) < beats {
            tick = self.after(tick);
        }
        tick
    }

    pub(super) fn after(&self, Tick { count, ratchet }: Tick) -> Tick {
        if ratchet + 1 < self.ratchets {
            Tick { count, ratchet: ratchet + 1 }
        } else {
            Tick { count: count + 1, ratchet: 0 }
        }
    }

    /// The step of `pattern` that is played at `count`.
    pub(super) fn step(&self, pattern: Pattern, count: i64, dice: u32) -> usize {
        let steps = pattern.steps();
        let within = |length: usize| count.rem_euclid(length as i64) as usize;
        match self.direction {
            Direction::Forward => within(steps),
            Direction::Reverse => steps - 1 - within(steps),
            Direction::PingPong => within(2 * steps).min(2 * steps - 1 - within(2 * steps)),
            Direction::Random => random::word(dice, 0) as usize % steps,
        }
    }

    /// How many pulses come before step `count`. A random lane has no such number, and gives `count`.
    pub(super) fn pulses_before(&self, count: i64) -> i64 {
        if self.direction == Direction::Random {
            return count;
        }
        // Two lengths are a whole cycle in every direction.
        let cycle = 2 * self.pattern.steps() as i64;
        let is_pulse = |&count: &i64| self.pattern.is_pulse(self.step(self.pattern, count, 0));
        let in_this_cycle = (0..count.rem_euclid(cycle)).filter(is_pulse).count();
        count.div_euclid(cycle) * 2 * self.pattern.pulses() as i64 + in_this_cycle as i64
    }
}
