//! What is on a bus during one stretch of a period.

use std::ops::Range;

use tactus_dsp::effect::Fader;
use tactus_dsp::ramp::PERIOD;

/// Input beyond this (+60 dBFS) is taken for a fault upstream, and heard as silence.
const INPUT_LIMIT: f32 = 1000.0;

/// Stereo samples, or silence, which costs nothing to carry.
///
/// Its loops are inlined, so that they take the vectors of the mixer.
#[derive(Clone, Debug, Default)]
#[repr(C, align(64))]
pub(crate) struct Signal {
    sides: [[f32; PERIOD]; 2],
    span: Range<usize>,
    is_live: bool,
}

impl Signal {
    /// Becomes silence for these frames of the period.
    #[inline(always)]
    pub fn begin(&mut self, span: Range<usize>) {
        (self.span, self.is_live) = (span, false);
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    pub fn is_live(&self) -> bool {
        self.is_live
    }

    #[inline(always)]
    pub fn sides(&self) -> Option<[&[f32]; 2]> {
        self.is_live.then(|| [&self.sides[0][self.span()], &self.sides[1][self.span()]])
    }

    /// The samples, to change or add to.
    #[inline(always)]
    pub fn wake(&mut self) -> [&mut [f32]; 2] {
        if !std::mem::replace(&mut self.is_live, true) {
            // Minus zero is the one number that leaves every other as it is, bit for bit.
            self.sides = [[-0.0; PERIOD]; 2];
        }
        let [left, right] = &mut self.sides;
        [&mut left[self.span.clone()], &mut right[self.span.clone()]]
    }

    /// Takes samples that the engine has made.
    #[inline(always)]
    pub fn set(&mut self, sides: [&[f32]; 2]) {
        self.is_live = true;
        for (own, side) in self.wake().into_iter().zip(sides) {
            by_period(side, own, |side, own| own.copy_from_slice(side));
        }
    }

    /// Takes samples from outside, which may be anything.
    #[inline(always)]
    pub fn set_checked(&mut self, sides: [&[f32]; 2]) {
        self.is_live = true;
        for (own, side) in self.wake().into_iter().zip(sides) {
            by_period(side, own, |side, own| {
                for (own, &sample) in own.iter_mut().zip(side) {
                    *own = if sample.abs() <= INPUT_LIMIT { sample } else { 0.0 };
                }
            });
        }
    }

    #[inline(always)]
    pub fn scale(&mut self, faders: &mut [Fader; 2]) {
        if self.is_live {
            for (fader, side) in faders.iter_mut().zip(self.wake()) {
                // As in `by_period`.
                match side.as_mut_array::<PERIOD>() {
                    Some(whole) => fader.process(whole),
                    None => fader.process(side),
                }
            }
        }
    }

    /// Adds itself to `bus`, each side through its fader.
    #[inline(always)]
    pub fn mix_into(&self, faders: &mut [Fader; 2], bus: &mut Self) {
        if !self.is_live || faders.iter().all(Fader::is_closed) {
            return;
        }
        if !bus.is_live && faders.iter().all(Fader::is_unity) {
            (bus.sides, bus.is_live) = (self.sides, true);
            return;
        }
        for ((fader, side), sum) in faders.iter_mut().zip(&self.sides).zip(bus.wake()) {
            by_period(
                &side[self.span()],
                sum,
                #[inline(always)]
                |side, sum| fader.mix(side, sum),
            );
        }
    }

    #[inline(always)]
    pub fn copy_to(&self, mut to: [&mut [f32]; 2]) {
        let Some(sides) = self.sides() else {
            return to.iter_mut().for_each(|side| side.fill(0.0));
        };
        for (side, to) in sides.into_iter().zip(to) {
            by_period(side, to, |side, to| to.copy_from_slice(side));
        }
    }

    /// The largest sample of each side.
    #[inline(always)]
    pub fn peaks(&self) -> [f32; 2] {
        // The bits of a size are in the same order as the size, and integers are compared side by side.
        let peak = |side: &[f32]| {
            let bits = side.iter().fold(0, |peak, x| x.abs().to_bits().cast_signed().max(peak));
            f32::from_bits(bits.cast_unsigned())
        };
        let Some([left, right]) = self.sides() else { return [0.0; 2] };
        match (left.as_array::<PERIOD>(), right.as_array::<PERIOD>()) {
            (Some(left), Some(right)) => [peak(left), peak(right)],
            _ => [peak(left), peak(right)],
        }
    }

    /// The largest sample of either.
    #[inline(always)]
    pub fn peak(&self) -> f32 {
        self.peaks().into_iter().fold(0.0, f32::max)
    }
}

/// Does `work`, by a copy that knows the length if that is a whole period, as it usually is.
#[inline(always)]
fn by_period(from: &[f32], to: &mut [f32], mut work: impl FnMut(&[f32], &mut [f32])) {
    if from.len() == PERIOD && to.len() == PERIOD {
        // The compiler knows that these do not overlap, and so takes them in vectors.
        let mut rows = [[0.0; PERIOD]; 2];
        let [source, target] = &mut rows;
        source.copy_from_slice(from);
        target.copy_from_slice(to);
        work(source, target);
        to.copy_from_slice(target);
    } else {
        work(from, to);
    }
}
