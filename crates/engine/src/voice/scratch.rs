//! Working memory for rendering, which all parts share.

use bytemuck::Zeroable;
use fearless_simd::prelude::*;
use tactus_dsp::envelope::Levels;
use tactus_dsp::oscillator::Workspace;
use tactus_dsp::ramp::{BLOCK, Block};
use tactus_dsp::simd::{LANES, Lanes, frame_sums};

/// It is aligned for vectors of two rows.
#[derive(Clone, Copy, Zeroable)]
#[repr(C, align(64))]
pub(crate) struct Scratch {
    /// The sum of a part's groups, left beside right, still one lane per voice.
    pub(super) bus: [[Lanes; 2]; BLOCK],
    /// The same, added up.
    frames: [[f32; 2]; BLOCK],
    /// The sides of one group, or one side of two.
    pub(super) wave: [Block; 2],
    /// These two are by group.
    pub(super) modulations: [Block; 2],
    pub(super) envelopes: [Levels; 2],
    pub(super) oscillator: Workspace,
}

impl Scratch {
    #[inline(always)]
    pub fn clear_bus(&mut self, samples: usize) {
        self.bus[..samples].fill(Default::default());
    }

    /// Adds up the voices on the bus.
    #[inline(always)]
    pub fn sum_bus<S: Simd>(&mut self, simd: S, samples: usize) -> &mut [[f32; 2]] {
        let chunks =
            self.frames.as_chunks_mut::<LANES>().0.iter_mut().zip(self.bus.as_chunks::<LANES>().0);
        for (frames, rows) in chunks.take(samples.div_ceil(LANES)) {
            *frames = frame_sums(simd, rows);
        }
        &mut self.frames[..samples]
    }
}
