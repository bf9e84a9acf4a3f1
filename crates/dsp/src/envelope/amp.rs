//! An envelope that is read at every sample, and whose corners fall on their exact sample.
//!
//! It is drawn in straight pieces. A piece ends at the next point of the control grid or at the
//! end of the stage, whichever comes first in that voice.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, mask32x8, prelude::*};
use fearless_simd_macros::simd;

use super::{Envelope, IDLE, Shape};
use crate::ramp::{BLOCK, Block, Tick, counts};
use crate::simd::{LANES, Lanes};

/// An envelope's level at each sample of a stretch. While every voice is steady, one row stands for all.
#[derive(Clone, Copy, Debug, Zeroable)]
#[repr(C)]
pub struct Levels {
    rows: Block,
    mask: usize,
}

impl Levels {
    /// Gives those at any sample. Make it before a loop, so that it lives in registers.
    #[inline(always)]
    pub fn reader<S: Simd>(&self, simd: S) -> impl Fn(usize) -> f32x8<S> + Copy {
        let (rows, mask) = (&self.rows, self.mask & (BLOCK - 1));
        #[inline(always)]
        move |n| rows[n & mask].load(simd)
    }
}

/// The envelope of a strip's amplitude.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct AmpEnvelope {
    /// Stands at the end of the present piece.
    envelope: Envelope,
    shape: Shape,
    /// Samples left in the piece.
    ahead: Lanes,
    /// How much earlier samples differ from the end of the piece, per sample.
    back: Lanes,
}

impl AmpEnvelope {
    /// Starts one voice's attack from its present level.
    pub fn trigger(&mut self, lane: usize) {
        self.cut_piece(lane);
        self.envelope.trigger(lane);
    }

    /// Starts one voice's release from its present level.
    pub fn release(&mut self, lane: usize) {
        if self.envelope.is_held(lane) {
            self.cut_piece(lane);
            self.envelope.release(lane);
        }
    }

    /// Whether one voice has fallen silent.
    pub fn is_idle(&self, lane: usize) -> bool {
        self.envelope.is_idle(lane) && self.ahead.0[lane] == 0.0
    }

    /// The same for every voice.
    #[inline(always)]
    pub fn idle_lanes<S: Simd>(&self, simd: S) -> mask32x8<S> {
        self.envelope.stage.load(simd).simd_eq(IDLE) & self.ahead.load(simd).simd_eq(0.0)
    }

    /// Takes the settings for the coming tick.
    #[inline(always)]
    pub fn control(&mut self, shape: &Shape, tick: &Tick) {
        self.shape = *shape;
        if tick.is_jump() {
            // The sample rate may have changed, and pieces are measured in samples.
            (0..LANES).for_each(|lane| self.cut_piece(lane));
        }
    }

    /// Keeps time through a tick in which no samples will be asked for.
    #[inline(always)]
    pub fn skip<S: Simd>(&mut self, simd: S, tick: &Tick) {
        self.envelope.control(simd, &self.shape, tick);
    }

    /// Fills `levels`, starting with `left` samples of the period to go.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        levels: &mut [Lanes],
        left: usize,
        sample_rate: f32,
    ) {
        if self.stay(simd, levels.len(), left, sample_rate) {
            levels.fill(self.envelope.level);
        } else {
            self.draw(simd, levels, left, sample_rate);
        }
    }

    /// The same for the first `samples` of [`Levels`].
    #[inline(always)]
    pub fn fill<S: Simd>(
        &mut self,
        simd: S,
        levels: &mut Levels,
        samples: usize,
        left: usize,
        sample_rate: f32,
    ) {
        if self.stay(simd, samples, left, sample_rate) {
            (levels.rows[0], levels.mask) = (self.envelope.level, 0);
        } else {
            levels.mask = usize::MAX;
            self.draw(simd, &mut levels.rows[..samples], left, sample_rate);
        }
    }

    /// Lets these `samples` pass if no voice would move in them, and returns whether it did.
    #[inline(always)]
    fn stay<S: Simd>(&mut self, simd: S, samples: usize, left: usize, sample_rate: f32) -> bool {
        let room = f32x8::splat(simd, left as u32 as f32);
        let is_due = (1..=left).contains(&samples) && self.ahead.load(simd).simd_le(0.0).all_true();
        let stays = is_due && self.envelope.stay(&self.shape, room, sample_rate);
        if stays {
            (self.ahead, self.back) = ((room - samples as u32 as f32).into(), Lanes::default());
        }
        stays
    }

    #[simd]
    #[inline(never)]
    fn draw<S: Simd>(
        &mut self,
        simd: S,
        mut levels: &mut [Lanes],
        mut left: usize,
        sample_rate: f32,
    ) {
        let (mut ahead, mut back) = (self.ahead.load(simd), self.back.load(simd));
        while !levels.is_empty() {
            let due = ahead.simd_le(0.0);
            if due.any_true() {
                let start = self.envelope.level.load(simd);
                let room = f32x8::splat(simd, left.max(1) as f32);
                let Self { envelope, shape, .. } = self;
                let piece = if due.all_true() && envelope.run_within_stage(shape, room, sample_rate)
                {
                    room
                } else {
                    let room = due.select(room, f32x8::splat(simd, 0.0));
                    envelope.run_to_corner(shape, room, sample_rate)
                };
                ahead = due.select(piece, ahead);
                back = due.select((start - self.envelope.level.load(simd)) / ahead, back);
            }
            let count = if ahead.simd_ge(levels.len() as u32 as f32).all_true() {
                levels.len()
            } else {
                (ahead.reduce_min() as usize).clamp(1, levels.len())
            };
            let count = count.min(BLOCK);
            let end = self.envelope.level.load(simd);
            let (now, later) = levels.split_at_mut(count);
            ahead -= count as f32;
            for (level, &following) in now.iter_mut().zip(counts(count)) {
                level.store(back.mul_add(ahead + following, end));
            }
            (levels, left) = (later, left.saturating_sub(count));
        }
        self.ahead.store(ahead);
        self.back.store(back);
    }

    /// Ends one voice's piece where it now is.
    fn cut_piece(&mut self, lane: usize) {
        self.envelope.level.0[lane] += self.back.0[lane] * self.ahead.0[lane];
        self.ahead.0[lane] = 0.0;
    }
}
