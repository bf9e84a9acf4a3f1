//! A long store of samples that begins on a line of the processor's cache, so that a period is whole lines.

use std::ops::{Deref, DerefMut};

use crate::simd::CACHE_LINE;

/// It finds its own start. The allocator would align it only by writing all of it, and the system lends
/// zeroed memory as it is used.
#[derive(Clone, Debug)]
pub struct Samples {
    padded: Vec<f32>,
    start: usize,
}

impl Samples {
    pub fn silent(length: usize) -> Self {
        let mut padded = vec![0.0; length + CACHE_LINE];
        let start = padded.as_ptr().align_offset(CACHE_LINE * size_of::<f32>()).min(CACHE_LINE);
        padded.truncate(start + length);
        Self { padded, start }
    }
}

impl Deref for Samples {
    type Target = [f32];

    #[inline(always)]
    fn deref(&self) -> &[f32] {
        &self.padded[self.start..]
    }
}

impl DerefMut for Samples {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut self.padded[self.start..]
    }
}
