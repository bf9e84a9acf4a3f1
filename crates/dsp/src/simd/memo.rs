//! Spares a dear function of a control that seldom moves.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*, u32x8};

use super::{IntLanes, Lanes};

/// The last values of `N` controls in each voice. Their bits are inverted, so that all zeros matches no number.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Watch<const N: usize>([IntLanes; N]);

impl<const N: usize> Default for Watch<N> {
    fn default() -> Self {
        Self::zeroed()
    }
}

impl<const N: usize> Watch<N> {
    /// Takes their `values`, and returns whether any has changed in any voice.
    #[inline(always)]
    pub fn sees_change<S: Simd>(&mut self, values: [f32x8<S>; N]) -> bool {
        let mut same = u32x8::splat(values[0].simd, u32::MAX);
        for (last, value) in self.0.iter().zip(values) {
            same &= last.load(value.simd) ^ value.to_bits();
        }
        let has_changed = same.simd_eq(u32::MAX).any_false();
        if has_changed {
            for (last, value) in self.0.iter_mut().zip(values) {
                last.store(!value.to_bits());
            }
        }
        has_changed
    }
}

/// The last result of one function in each voice.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Memo {
    argument: Watch<1>,
    result: Lanes,
}

impl Memo {
    /// `function(argument)`, which must depend on nothing else. It must be inlined, or it is
    /// compiled for the plainest processor.
    #[inline(always)]
    pub fn of<S: Simd>(
        &mut self,
        argument: f32x8<S>,
        function: impl FnOnce(f32x8<S>) -> f32x8<S>,
    ) -> f32x8<S> {
        if self.argument.sees_change([argument]) {
            self.result.store(function(argument));
        }
        self.last(argument.simd)
    }

    /// What that last gave.
    #[inline(always)]
    pub fn last<S: Simd>(&self, simd: S) -> f32x8<S> {
        self.result.load(simd)
    }
}
