//! Code for a vector of one row or of two.
//!
//! AVX-512 takes two rows in each instruction. Other processors take them one after the other, which
//! still fills the wait of a filter on its own last sample.

use fearless_simd::{f32x8, f32x16, i32x8, i32x16, prelude::*};

use super::{IntLanes, LANES, Lanes, is_avx512};

/// One or two rows: the sides of a stereo signal, two groups of voices, or two samples on end.
pub trait Rows<S: Simd>: SimdFloat<S, Element = f32> {
    /// How many.
    const COUNT: usize = Self::LEN / LANES;

    /// Puts each row in its place.
    fn join(row: impl Fn(usize) -> f32x8<S>) -> Self;

    /// The same `row` in every place.
    #[inline(always)]
    fn repeat(simd: S, row: &Lanes) -> Self {
        Self::join(|_| row.load(simd))
    }

    /// One of them. A single row is every one.
    fn row(self, n: usize) -> f32x8<S>;

    /// Its whole part, as a signed integer.
    fn to_whole(self) -> Self::Bits;

    /// The reverse of that.
    fn from_whole(whole: Self::Bits) -> Self;

    /// A 32-bit phase as a fraction from 0 up to, but never reaching, 1.
    #[inline(always)]
    fn from_phase(phase: Self::Bits) -> Self {
        Self::from_whole(phase >> 8) * (1.0 / 16_777_216.0)
    }

    /// Up to 128 cycles of either sign as a 32-bit phase, to 24 bits.
    #[inline(always)]
    fn to_phase(self) -> Self::Bits {
        (self * 16_777_216.0).to_whole() << 8
    }

    /// The first of these `rows`.
    #[inline(always)]
    fn load(simd: S, rows: &[Lanes]) -> Self {
        Self::from_slice(simd, bytemuck::cast_slice(&rows[..Self::COUNT]))
    }

    /// Overwrites the first of these `rows`.
    #[inline(always)]
    fn store(self, rows: &mut [Lanes]) {
        self.store_slice(bytemuck::cast_slice_mut(&mut rows[..Self::COUNT]));
    }

    /// The first of these rows of `words`.
    #[inline(always)]
    fn load_bits(simd: S, words: &[IntLanes]) -> Self::Bits {
        Self::load(simd, bytemuck::cast_slice(words)).to_bits()
    }

    /// Overwrites the first of these rows of `words`.
    #[inline(always)]
    fn store_bits(bits: Self::Bits, words: &mut [IntLanes]) {
        Self::from_bits(bits).store(bytemuck::cast_slice_mut(words));
    }

    /// One `field` of a processor, which is given the side. Two rows are the first side of two `groups`,
    /// or both sides of one.
    #[inline(always)]
    fn gather<T, const GROUPS: usize>(
        simd: S,
        groups: &[&mut T; GROUPS],
        field: impl Fn(&T, usize) -> &Lanes,
    ) -> Self {
        Self::join(
            #[inline(always)]
            |n| field(groups[n % GROUPS], n / GROUPS).load(simd),
        )
    }

    /// Puts back what was [gathered](Self::gather).
    #[inline(always)]
    fn scatter<T, const GROUPS: usize>(
        self,
        groups: &mut [&mut T; GROUPS],
        field: impl Fn(&mut T, usize) -> &mut Lanes,
    ) {
        for n in 0..Self::COUNT {
            field(groups[n % GROUPS], n / GROUPS).store(self.row(n));
        }
    }
}

macro_rules! conversions {
    ($signed:ident) => {
        #[inline(always)]
        fn to_whole(self) -> Self::Bits {
            self.to_int::<$signed<S>>().cast_unsigned()
        }

        #[inline(always)]
        fn from_whole(whole: Self::Bits) -> Self {
            whole.cast_signed().to_float()
        }
    };
}

impl<S: Simd> Rows<S> for f32x8<S> {
    conversions!(i32x8);

    #[inline(always)]
    fn join(row: impl Fn(usize) -> f32x8<S>) -> Self {
        row(0)
    }

    #[inline(always)]
    fn row(self, _: usize) -> f32x8<S> {
        self
    }
}

impl<S: Simd> Rows<S> for f32x16<S> {
    conversions!(i32x16);

    #[inline(always)]
    fn join(row: impl Fn(usize) -> f32x8<S>) -> Self {
        row(0).combine(row(1))
    }

    #[inline(always)]
    fn row(self, n: usize) -> f32x8<S> {
        let (first, second) = self.split();
        if n == 0 { first } else { second }
    }
}

/// How many of these `samples` are best taken two at a time, where none waits for the one before.
#[inline(always)]
pub(crate) fn paired<S: Simd>(simd: S, samples: usize) -> usize {
    if is_avx512(simd) { samples / 2 * 2 } else { 0 }
}

/// Calls a method whose first two type parameters are `S` and the [`Rows`], and whose last argument is a range
/// of samples: for those that are [`paired`], and then for the rest.
macro_rules! in_pairs {
    ($simd:ident, $samples:expr, $this:ident.$method:ident($($argument:expr),*)) => {{
        let std::ops::Range { start, end } = $samples;
        let middle = start + $crate::simd::paired($simd, end - start);
        $this.$method::<S, fearless_simd::f32x16<S>>($simd, $($argument,)* start..middle);
        $this.$method::<S, fearless_simd::f32x8<S>>($simd, $($argument,)* middle..end);
    }};
}
pub(crate) use in_pairs;
