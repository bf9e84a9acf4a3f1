//! Warps: other ways through the cycle of any table.
//!
//! Each is a map of the phase whose corners are rounded. Where it does not join up, the end of one
//! cycle crossfades into the start of the next. Nothing is then sharper than 40 microseconds, so
//! oversampling is enough to keep it clean.

use std::f32::consts::TAU;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};

use crate::denormal::flush;
use crate::ramp::{Ramp, Ramps, Tick};
use crate::simd::{Lanes, Rows, math};

const EDGE_SECONDS: f32 = 40e-6;

/// A change of amount moves the phase, so a sudden one would chirp.
const LAG_SECONDS: f32 = 0.005;

/// How far each of the bend's two passes changes the speed, at most.
const DEEPEST_BEND: f32 = 0.7;

/// What is done to a table. An amount of zero leaves its spectrum as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Warp {
    /// It runs up to eight times as fast, and starts again in each period.
    Sync,
    /// It hurries through its first half, and lingers in its second.
    Bend,
    /// It turns back ever earlier, until it goes there and back in one period.
    Mirror,
    /// Its first half narrows to a tenth of the period.
    Width,
    /// Its spectrum moves up to two and a half octaves, and its pitch stays: Lent's overlap-add.
    Formant,
    /// Its partials move up to three times as far apart, and the first stays.
    Stretch,
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Warper {
    /// The amount after its lag, and in the form that the map uses.
    amount: Lanes,
    depth: Ramp,
    /// What makes up for the gaps between a formant's pulses.
    gain: Ramp,
    /// The length of an edge, in cycles.
    edge: Lanes,
}

impl Warper {
    /// Returns the multiple of `cycle_hz` that the table's level should be chosen for.
    #[inline(always)]
    pub fn control<S: Simd>(
        &mut self,
        warp: Warp,
        amount: f32x8<S>,
        cycle_hz: f32x8<S>,
        tick: &Tick,
    ) -> f32x8<S> {
        let share = if tick.is_jump() { 1.0 } else { (tick.seconds / LAG_SECONDS).min(1.0) };
        let amount = flush(math::control_lerp(
            self.amount.load(amount.simd),
            amount,
            f32x8::splat(amount.simd, share),
        ));
        self.amount.store(amount);
        let (depth, steepest) = match warp {
            Warp::Sync => (math::exp2(amount * 3.0), math::exp2(amount * 3.0)),
            Warp::Formant => (math::exp2(amount * 2.5), math::exp2(amount * 2.5)),
            Warp::Bend => {
                let speed = amount.mul_add(DEEPEST_BEND, 1.0);
                (amount * (DEEPEST_BEND / TAU), speed * speed)
            }
            Warp::Mirror => (amount, amount + 1.0),
            Warp::Width => (amount.mul_add(-0.4, 0.5), 1.0 / amount.mul_add(-0.8, 1.0)),
            Warp::Stretch => return f32x8::splat(amount.simd, 1.0),
        };
        self.depth.aim(depth, tick);
        if warp == Warp::Formant {
            self.gain.aim(depth.sqrt().sqrt(), tick);
        }
        self.edge.store(math::limit(cycle_hz * EDGE_SECONDS, 1e-5, 0.5));
        // The fastest stretch uses the room that oversampling gives, so that the slowest is not dull.
        steepest / (tick.sample_rate / 60_000.0).clamp(1.0, 3.0)
    }

    /// A bit for each lane that hears more at `phase` than the first of its [places](Self::places), in full.
    #[inline(always)]
    pub fn blends<S: Simd, V: Rows<S>>(&self, warp: Warp, phase: V::Bits) -> u64 {
        match warp {
            Warp::Bend | Warp::Stretch => 0,
            Warp::Formant => u64::MAX,
            Warp::Sync | Warp::Mirror | Warp::Width => {
                let edge = V::repeat(phase.token(), &self.edge);
                math::centred::<S, V>(phase).abs().simd_lt(edge * 0.5).to_bitmask()
            }
        }
    }

    /// Where one pass of a bend takes `phase`. It has two.
    #[inline(always)]
    pub fn bend<S: Simd, V: Rows<S>>(&self, phase: V::Bits, left: V) -> V::Bits {
        let (x, depth) =
            (V::from_phase(phase), Ramps::join(left.token(), |_| &self.depth).at(left));
        let sine = math::centred_sine(x * 0.5);
        (sine * sine).mul_add(depth + depth, x).to_phase()
    }

    /// The two places that are heard at `phase`, and the weight of each.
    #[inline(always)]
    pub fn places<S: Simd, V: Rows<S>>(
        &self,
        warp: Warp,
        phase: V::Bits,
        left: V,
    ) -> ([V::Bits; 2], [V; 2]) {
        let (simd, x) = (left.token(), V::from_phase(phase));
        let (depth, edge) =
            (Ramps::join(simd, |_| &self.depth).at(left), V::repeat(simd, &self.edge));
        let one = V::splat(simd, 1.0);
        let (cycles, weights) = match warp {
            Warp::Stretch => ([x; 2], [one, one * 0.0]),
            Warp::Bend => return ([self.bend(self.bend(phase, left), left); 2], [one, one * 0.0]),
            Warp::Formant => {
                let (cycles, gain) =
                    ([x * depth, (x - 1.0) * depth], Ramps::join(simd, |_| &self.gain).at(left));
                (cycles, [rise(one - cycles[0]) * gain, rise(cycles[1] + 1.0) * gain])
            }
            Warp::Sync | Warp::Mirror | Warp::Width => {
                let beyond = x.simd_lt(0.5).select(x + 1.0, x - 1.0);
                let share = rise(one * 0.5 - x.min(one - x) / edge);
                (
                    [mapped(warp, x, depth, edge), mapped(warp, beyond, depth, edge)],
                    [one - share, share],
                )
            }
        };
        ([cycles[0].to_phase(), cycles[1].to_phase()], weights)
    }
}

/// The place in the table at `x` periods, which may lie a little outside the first.
#[inline(always)]
fn mapped<S: Simd, V: Rows<S>>(warp: Warp, x: V, depth: V, edge: V) -> V {
    match warp {
        Warp::Mirror => {
            let turn = edge + 1.0 - depth * (edge + 0.5);
            (depth + 1.0) * (turn - rounded_abs(x - turn, edge))
        }
        Warp::Width => {
            // The mean of the two slopes, and how far each is from it, as a share.
            let (slope, skew) =
                (V::splat(x.token(), 0.25) / (depth * (-depth + 1.0)), depth.mul_sub(2.0, 1.0));
            rounded_abs(x - depth, edge).mul_add(skew, x - depth).mul_add(slope, 0.5)
        }
        _ => x * depth,
    }
}

/// The size of `x`, with its corner rounded over `width`.
#[inline(always)]
fn rounded_abs<S: Simd, V: Rows<S>>(x: V, width: V) -> V {
    let near = x * (V::splat(x.token(), 2.0) / width);
    let near = near * near;
    near.simd_lt(1.0).select(near.mul_add(-near + 6.0, 3.0) * width * (1.0 / 16.0), x.abs())
}

/// From 0 to 1 as `x` does, with no step in slope or curvature. It and its mirror image sum to one.
#[inline(always)]
fn rise<S: Simd, V: Rows<S>>(x: V) -> V {
    let x = x.max(0.0).min(1.0);
    x * x * x * x.mul_add(x.mul_add(6.0, -15.0), 10.0)
}
