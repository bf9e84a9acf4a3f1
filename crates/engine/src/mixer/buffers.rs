//! The audio that a host hands over.

use tactus_dsp::simd::prefetch_all;
use tactus_params::PartIndex;

/// So much of each buffer is fetched while a block begins. More would crowd the cache.
const PREFETCHED_FRAMES: usize = 256;

/// How many separate outputs there are: the four parts, then the kit.
pub const OWN_OUTPUTS: usize = PartIndex::COUNT + 1;

/// The audio of one block, left then right. The block is as long as the shortest of them.
#[derive(Debug)]
pub struct Buffers<'a> {
    /// The audio input, if there is one.
    pub input: Option<[&'a [f32]; 2]>,
    /// What a compressor hears when its side chain is external.
    pub side_chain: Option<[&'a [f32]; 2]>,
    /// The master bus. It is overwritten.
    pub main: [&'a mut [f32]; 2],
    /// The separate outputs, also overwritten. A part without one stays on the master bus.
    pub own: [Option<[&'a mut [f32]; 2]>; OWN_OUTPUTS],
}

impl<'a> Buffers<'a> {
    /// The main output alone.
    pub fn stereo(left: &'a mut [f32], right: &'a mut [f32]) -> Self {
        Self { input: None, side_chain: None, main: [left, right], own: Default::default() }
    }

    /// Returns the length of the block. It silences the separate outputs, and any of the main one past that.
    pub(crate) fn begin(&mut self) -> usize {
        let heard = self.input.iter().chain(&self.side_chain).flatten();
        let shortest = heard.clone().map(|side| side.len()).min().unwrap_or(usize::MAX);
        let mut frames = self.main.iter().map(|side| side.len()).fold(shortest, usize::min);
        for side in self.own.iter_mut().flatten().flatten() {
            side.fill(0.0);
            frames = frames.min(side.len());
        }
        for side in self.main.iter_mut().filter(|side| side.len() > frames) {
            side[frames..].fill(0.0);
        }
        // A host's buffers are often in another core's cache, or in none.
        for side in heard.copied().chain(self.main.iter().map(|side| &**side)) {
            prefetch_all(&side[..frames.min(PREFETCHED_FRAMES)]);
        }
        frames
    }
}
