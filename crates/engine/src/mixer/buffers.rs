//! The audio that a host hands over.

use tactus_params::PartIndex;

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

    /// Silences the outputs, and returns the length of the block.
    pub(crate) fn clear(&mut self) -> usize {
        let mut frames =
            self.input.iter().chain(&self.side_chain).flatten().map(|side| side.len()).min();
        for side in self.own.iter_mut().flatten().flatten().chain(&mut self.main) {
            side.fill(0.0);
            frames = Some(frames.map_or(side.len(), |frames| frames.min(side.len())));
        }
        frames.unwrap_or(0)
    }
}
