//! Plays a tape from a start, forwards or backwards, and round a loop.
//!
//! A jump is a crossfade from the head that was playing to a new one. A loop jumps by exactly its
//! length, and fades over whatever lies outside it, so its period does not depend on the fade.

use std::f32::consts::TAU;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, prelude::*};
use fearless_simd_macros::simd;

use super::tape::{LEADER, LEVELS, Tape};
use crate::blend::{Blend, Pair};
use crate::ramp::{PERIOD, Ramp, Tick, counts};
use crate::simd::{IntLanes, LANES, Lanes, math};
use crate::spline::{Place, Spline};

/// A level gives way over this share of the step to the next, so the root still plays the first.
const HANDOVER: f32 = 0.24;

/// The crossfade when a sounding voice is played again.
const RESTART_SECONDS: f32 = 0.006;

/// The settings of eight voices. Places are shares of the recording, from its start.
#[derive(Clone, Copy, Debug)]
pub struct SamplerControls<S: Simd> {
    /// A multiple of the recording's own speed.
    pub speed: f32x8<S>,
    /// The pitch at its own speed, by which phase modulation is scaled.
    pub root_hz: f32,
    /// How much of it is skipped.
    pub start: f32x8<S>,
    /// Whether it plays from its end.
    pub is_reversed: bool,
    /// The two ends of the loop, if it has one.
    pub repeat: Option<[f32x8<S>; 2]>,
    /// The crossfade at the loop's seam, at the recording's own speed.
    pub fade_seconds: f32x8<S>,
}

/// A count of frames in each voice. A long recording needs all 64 bits.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Position([IntLanes; 2]);

impl Position {
    fn get(&self, lane: usize) -> f64 {
        bytemuck::cast([self.0[0].0[lane], self.0[1].0[lane]])
    }

    fn set(&mut self, lane: usize, frames: f64) {
        [self.0[0].0[lane], self.0[1].0[lane]] = bytemuck::cast(frames);
    }
}

/// One head on one level. Its place is a parabola, so a bend has no steps.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Tap {
    offset: IntLanes,
    /// The place past the offset at the end of the tick, the points per sample then, and half of
    /// what that grows by in a sample.
    end: Lanes,
    step: Lanes,
    growth: Lanes,
    points_per_radian: Lanes,
    weight: Ramp,
}

/// One player of recordings per voice.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Sampler {
    /// The new head and the old, in the direction of play.
    heads: [Position; 2],
    /// How much is still heard of the old, and the frames in which all of it goes.
    fading: Lanes,
    fade_frames: Lanes,
    /// Frames per sample. Zero before the first tick.
    step: Lanes,
    restarts: Lanes,
    /// The share of the recording that it has reached.
    place: Lanes,
    level: Blend,
    /// By head and level.
    taps: [[Tap; 2]; 2],
}

impl Sampler {
    /// Plays one voice again from its start.
    pub fn trigger(&mut self, lane: usize) {
        self.restarts.0[lane] = 1.0;
    }

    /// How far through the recording one voice is, from 0 to 1.
    pub fn place(&self, lane: usize) -> f32 {
        self.place.0[lane]
    }

    /// Takes the settings for the coming tick.
    #[simd]
    pub fn control<S: Simd>(
        &mut self,
        simd: S,
        tape: &Tape,
        controls: &SamplerControls<S>,
        tick: &Tick,
    ) {
        let [speed, fits] = tape.fit(controls.speed, tick.sample_rate);
        let fits = fits.max(-1.0);
        let wanted = fits.ceil() + (fits - fits.ceil()).mul_add(HANDOVER.recip(), 1.0).max(0.0);
        let levels = self.level.control(math::limit(wanted, 0.0, (LEVELS - 1) as f32), tick);
        let level_weights = Pair::weights(levels.shares);
        let steps = speed * (tape.rate / tick.sample_rate);
        let direction = if controls.is_reversed { -1.0 } else { 1.0 };

        let mut head_weights = [[Lanes::default(); 2]; 2];
        for lane in 0..LANES {
            let last_step = std::mem::replace(&mut self.step.0[lane], steps[lane]);
            let growth = if last_step > 0.0 && !tick.is_jump() {
                (steps[lane] - last_step) / tick.samples
            } else {
                0.0
            };
            let distance = f64::from(tick.samples * (steps[lane] - 0.5 * growth * tick.samples));
            self.jump(lane, last_step == 0.0, distance, tape, controls, tick);

            let before = self.fading.0[lane];
            let after = (before - distance as f32 / self.fade_frames.0[lane].max(1e-6)).max(0.0);
            self.fading.0[lane] = after;
            for (n, (head, taps)) in self.heads.iter_mut().zip(&mut self.taps).enumerate() {
                let margin = (LEADER / 2) as f64;
                let frame = (head.get(lane) + distance).clamp(-margin, tape.frames + margin);
                head.set(lane, frame);
                for (weight, fading) in head_weights[n].iter_mut().zip([before, after]) {
                    let share = if n == 0 { 1.0 - fading } else { fading };
                    let share = share * share * (3.0 - 2.0 * share);
                    // Half way between equal gain and equal power, as the two may or may not be alike.
                    let weight_now = share + 0.4 * share * (1.0 - share);
                    weight.0[lane] = if frame < tape.frames + margin { weight_now } else { 0.0 };
                }
                let frame = if controls.is_reversed { tape.frames - 1.0 - frame } else { frame };
                if n == 0 {
                    self.place.0[lane] = (frame / tape.frames) as f32;
                }
                for (tap, level) in taps.iter_mut().zip(levels.places) {
                    let level = tape.level(level[lane]);
                    let point = (frame + LEADER as f64) * level.points_per_frame;
                    let scale = direction * level.points_per_frame as f32;
                    (tap.offset.0[lane], tap.end.0[lane]) =
                        (level.start + point as u32, point.fract() as f32);
                    (tap.step.0[lane], tap.growth.0[lane]) =
                        (scale * steps[lane], 0.5 * scale * growth);
                    tap.points_per_radian.0[lane] = scale * tape.rate / (TAU * controls.root_hz);
                }
            }
        }
        for (taps, [start, end]) in self.taps.iter_mut().zip(head_weights) {
            for (tap, weights) in taps.iter_mut().zip(level_weights) {
                tap.weight.span(start.load(simd) * weights[0], end.load(simd) * weights[1], tick);
            }
        }
    }

    /// Starts a new head in one voice, if one is due before it moves on by `distance`.
    #[inline(always)]
    fn jump<S: Simd>(
        &mut self,
        lane: usize,
        is_new: bool,
        distance: f64,
        tape: &Tape,
        controls: &SamplerControls<S>,
        tick: &Tick,
    ) {
        let (head, step) = (self.heads[0].get(lane), self.step.0[lane]);
        let (to, fade_frames) = if std::mem::take(&mut self.restarts.0[lane]) > 0.0 || is_new {
            let start = f64::from(controls.start[lane]) * tape.frames - f64::from(step);
            (start, step * RESTART_SECONDS * tick.sample_rate)
        } else if let Some(ends) = controls.repeat
            && self.fading.0[lane] == 0.0
        {
            let ends = ends.map(|end| {
                f64::from(if controls.is_reversed { 1.0 - end[lane] } else { end[lane] })
            });
            let [start, end] =
                [ends[0].min(ends[1]), ends[0].max(ends[1])].map(|it| (it * tape.frames).round());
            let fade = f64::from(controls.fade_seconds[lane] * tape.rate).min(0.5 * (end - start));
            // The fade lies before the seam as far as there is room, and the rest after it. With no
            // room there either, the loop is the shorter for it.
            let span = fade + (2.0 * distance).ceil();
            let before = span.min(start);
            let end = end.min(tape.frames - (span - before));
            let (late, length) = (head - (end - before), (end - start).max(1.0));
            if late < 0.0 {
                return;
            }
            (head - length * ((late / length).floor() + 1.0), fade as f32)
        } else {
            return;
        };
        self.heads[0].set(lane, to);
        self.heads[1].set(lane, head);
        (self.fading.0[lane], self.fade_frames.0[lane]) = (f32::from(!is_new), fade_frames);
    }

    /// Fills one or two `channels`, starting with `left` samples of the period to go.
    /// `modulation` is added to the phase of the root, in radians.
    #[simd]
    pub fn process<S: Simd, const CHANNELS: usize>(
        &self,
        simd: S,
        tape: &Tape,
        modulation: Option<&[Lanes]>,
        mut channels: [&mut [Lanes]; CHANNELS],
        left: usize,
    ) {
        channels.iter_mut().for_each(|side| side.fill(Lanes::default()));
        let samples = channels.iter().map(|channel| channel.len()).min().unwrap_or(0);
        let mut places = [Place::zeroed(); PERIOD];
        let reads = tape.channels.max(CHANNELS as u32);
        for tap in self.taps.as_flattened() {
            let weight =
                tap.weight.load(simd).scaled(f32x8::splat(simd, CHANNELS as f32 / reads as f32));
            if weight.is_zero() {
                continue;
            }
            // A tape's channels have their points in the same places.
            for start in (0..samples).step_by(PERIOD) {
                let (places, left) = (&mut places[..PERIOD.min(samples - start)], left - start);
                for (n, (place, &left)) in (start..).zip(places.chunks_mut(1).zip(counts(left))) {
                    let mut points = tap.end.load(simd)
                        - (tap.step.load(simd) - tap.growth.load(simd) * left) * left;
                    if let Some(radians) = modulation.and_then(|it| it.get(n)) {
                        points =
                            radians.load(simd).mul_add(tap.points_per_radian.load(simd), points);
                    }
                    Place::around_middle(points, place);
                }
                for read in 0..reads {
                    let offsets = tap.offset.load(simd) + read % tape.channels * tape.stride;
                    let Some(spline) = Spline::new(&tape.points, &offsets.into()) else { continue };
                    let sums = &mut channels[read as usize % CHANNELS][start..][..places.len()];
                    spline.add(simd, places, &weight, sums, left);
                }
            }
        }
    }
}
