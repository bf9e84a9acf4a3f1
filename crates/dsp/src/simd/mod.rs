//! Eight voices side by side: the stored rows, and the arithmetic that `fearless_simd` lacks.

pub mod math;
mod memo;
mod rows;
mod transpose;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{Level, dispatch, f32x4, f32x8, f32x16, prelude::*, u32x8};

pub use memo::Memo;
pub(crate) use memo::Watch;
pub use rows::Rows;
pub(crate) use rows::{in_pairs, paired};
pub(crate) use transpose::{transpose, transpose_rows};

/// How many voices share a vector.
pub const LANES: usize = 8;

/// Samples in a line of the processor's cache.
pub(crate) const CACHE_LINE: usize = 16;

macro_rules! row {
    ($(#[$doc:meta])* $name:ident, $element:ty, $vector:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
        #[repr(C, align(32))]
        pub struct $name(pub [$element; LANES]);

        impl $name {
            /// The same value in every lane.
            #[inline(always)]
            pub const fn splat(value: $element) -> Self {
                Self([value; LANES])
            }

            /// The row as a vector.
            #[inline(always)]
            pub fn load<S: Simd>(&self, simd: S) -> $vector<S> {
                $vector::load_array_ref(simd, &self.0)
            }

            /// Overwrites the row.
            #[inline(always)]
            pub fn store<S: Simd>(&mut self, vector: $vector<S>) {
                vector.store_array(&mut self.0);
            }
        }

        impl<S: Simd> From<$vector<S>> for $name {
            #[inline(always)]
            fn from(vector: $vector<S>) -> Self {
                Self(vector.to_array())
            }
        }
    };
}

row!(
    /// One number per voice.
    Lanes, f32, f32x8
);
row!(
    /// One unsigned integer per voice.
    IntLanes, u32, u32x8
);

/// The sum of each of eight rows. A transpose makes that far quicker than one by one.
#[inline(always)]
pub fn row_sums<S: Simd>(simd: S, rows: &[Lanes; LANES]) -> [f32; LANES] {
    let mut halves = [f32x4::splat(simd, 0.0); LANES];
    for (half, row) in halves.iter_mut().zip(rows) {
        *half = f32x4::from_slice(simd, &row.0[..4]) + f32x4::from_slice(simd, &row.0[4..]);
    }
    let [a, b, c, d] = transpose(simd, halves);
    ((a + b) + (c + d)).to_array()
}

/// The same for eight frames of a left and a right row.
#[inline(always)]
pub fn frame_sums<S: Simd>(simd: S, frames: &[[Lanes; 2]; LANES]) -> [[f32; 2]; LANES] {
    let mut sums = [f32x16::splat(simd, 0.0); LANES];
    for (sum, sides) in sums.iter_mut().zip(frames) {
        *sum = f32x16::load(simd, sides);
    }
    // Each round adds neighbours, and so packs two vectors into one.
    for count in [4, 2, 1] {
        for n in 0..count {
            let (even, odd) = sums[2 * n].deinterleave(sums[2 * n + 1]);
            sums[n] = even + odd;
        }
    }
    bytemuck::cast(sums[0].to_array())
}

/// Whether it is an x86 without AVX2. That has registers for only eight vectors, and has to take one apart to
/// shift each lane by its own count.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables, reason = "only x86 has two ways"))]
pub(crate) fn is_sse<S: Simd>(simd: S) -> bool {
    #[cfg(target_arch = "x86_64")]
    if simd.level().as_avx2().is_none() {
        return true;
    }
    false
}

/// Whether two rows fit a register, of which there are 32.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables, reason = "only x86 has it"))]
pub(crate) fn is_avx512<S: Simd>(simd: S) -> bool {
    #[cfg(target_arch = "x86_64")]
    if simd.level().as_avx512().is_some() {
        return true;
    }
    false
}

/// Asks for the cache line that holds a `sample`, which will soon be read. Only x86 is asked.
#[inline(always)]
#[cfg_attr(
    not(target_arch = "x86_64"),
    expect(unused_variables, reason = "only x86 has a safe way")
)]
pub(crate) fn prefetch<S: Simd>(simd: S, sample: &f32) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse2) = simd.level().as_sse2() {
        prefetch_line(sse2, sample);
    }
}

/// The same for all of these `samples`.
#[inline(always)]
pub fn prefetch_all(samples: &[f32]) {
    dispatch!(Level::baseline(), simd => samples.iter().step_by(CACHE_LINE).for_each(|it| prefetch(simd, it)));
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn prefetch_line(sse2: Sse2, sample: &f32) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(sample).cast());
    }
);

/// Copies everything about one voice from a processor to another of the same kind.
pub fn copy_lane<T: Pod>(from: &T, from_lane: usize, to: &mut T, to_lane: usize) {
    const { assert!(align_of::<T>() == align_of::<IntLanes>()) };
    let from: &[IntLanes] = bytemuck::cast_slice(std::slice::from_ref(from));
    let to: &mut [IntLanes] = bytemuck::cast_slice_mut(std::slice::from_mut(to));
    for (to, from) in to.iter_mut().zip(from) {
        to.0[to_lane % LANES] = from.0[from_lane % LANES];
    }
}
