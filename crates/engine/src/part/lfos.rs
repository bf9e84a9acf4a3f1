//! The LFOs that a part's voices share. They run whether or not a note sounds.

use tactus_dsp::ramp::PERIOD;
use tactus_params::choice::NoteLength;
use tactus_params::table::Lfo;
use tactus_params::{LfoIndex, SoundParam};

use super::Part;
use crate::clock::Clock;

impl Part {
    /// Moves them on to the end of the period.
    #[inline]
    pub(super) fn advance_shared_lfos(&mut self, clock: &Clock) {
        self.timing.beats_per_second = clock.beats_per_second();
        let Some(steps) = self.lfo_steps else { return self.advance_afresh(clock) };
        self.timing.lfo_cycles.iter_mut().zip(steps).for_each(|(cycles, step)| *cycles += step);
    }

    /// The same from their knobs. A route to a rate follows the newest voice.
    #[inline(never)]
    fn advance_afresh(&mut self, clock: &Clock) {
        let (values, patch) = (self.changes.goal(), &self.layer.patch);
        let (mut steps, mut are_steady) = ([0.0; LfoIndex::COUNT], true);
        for (lfo, step) in LfoIndex::ALL.into_iter().zip(&mut steps) {
            let param = |param| SoundParam::lfo(lfo, param);
            if values.is_on(param(Lfo::Sync)) {
                let beats = values.choice::<NoteLength>(param(Lfo::Note)).beats();
                self.timing.lfo_cycles[lfo.index()] = clock.beats_in(PERIOD) / beats;
                are_steady = false;
            } else {
                let rate = param(Lfo::Rate);
                let newest = patch.sound.slot(rate).and_then(|_| self.newest_voice());
                let rate_hz = newest.map_or(values[rate], |voice| self.layer.value(voice, rate));
                *step = f64::from(rate_hz * self.period_seconds);
                self.timing.lfo_cycles[lfo.index()] += *step;
                are_steady &=
                    patch.sound.slot(rate).or(self.changes.sound(patch).slot(rate)).is_none();
            }
        }
        self.lfo_steps = are_steady.then_some(steps);
    }
}
