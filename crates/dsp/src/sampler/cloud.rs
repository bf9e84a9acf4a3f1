//! Granular synthesis, after Roads and Truax: a stream of short, overlapping pieces of a tape.
//!
//! A grain keeps the place, level and side that it was born with, and follows the voice's pitch.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{f32x8, i32x8, prelude::*};
use fearless_simd_macros::simd;

use super::LiveTape;
use super::tape::{LEADER, LEVELS_PER_OCTAVE, OVERLAP, Tape};
use crate::ramp::{BLOCK, PERIOD, Tick, count_rows};
use crate::random;
use crate::simd::{IntLanes, LANES, Lanes, Rows, in_pairs};
use crate::spline::{Place, Spline};

/// The 32 grains that may overlap, and room for those that wait to begin.
const GRAINS: usize = 34;

/// The mean square of the window, (4 x (1 - x))^2.
const WINDOW_POWER: f32 = 0.406;

/// The settings of eight voices.
#[derive(Clone, Copy, Debug)]
pub struct CloudControls<S: Simd> {
    /// A multiple of the recording's own speed.
    pub speed: f32x8<S>,
    /// From 0 to 1: from the start of a recording to its end, or from now back into a live one.
    pub position: f32x8<S>,
    /// The length of a grain.
    pub size_seconds: f32x8<S>,
    /// How many grains sound at once, up to 32. Under one they leave gaps.
    pub density: f32x8<S>,
    /// How far either way a grain may start from the position.
    pub spray_seconds: f32x8<S>,
    /// How far either way a grain may be from the pitch.
    pub scatter_semitones: f32x8<S>,
    /// The stereo width, from 0 to 1.
    pub spread: f32x8<S>,
}

/// One grain in each voice, as of the end of the tick. One with no pace is over.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
struct Grain {
    offset: IntLanes,
    between: Lanes,
    /// The offset at which it goes back by the length of its level.
    end: IntLanes,
    length: IntLanes,
    /// Points per sample, and the same at a speed of one.
    step: Lanes,
    unit_step: Lanes,
    /// The share of its life that is left, and what a sample takes of it.
    life: Lanes,
    pace: Lanes,
    gains: [Lanes; 2],
}

/// One cloud per voice.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Cloud {
    grains: [Grain; GRAINS],
    /// How many grains are due, and how many have been.
    due: Lanes,
    born: IntLanes,
    /// Zero in a lane that has no note.
    seed: IntLanes,
    /// Where the newest grain began, as a position.
    place: Lanes,
}

impl Cloud {
    /// Starts one voice. Its cloud is at once as thick as if it had always been there.
    pub fn start(&mut self, lane: usize, seed: u32) {
        self.seed.0[lane] = seed | 1;
    }

    /// The position at which one voice's newest grain began.
    pub fn place(&self, lane: usize) -> f32 {
        self.place.0[lane]
    }

    /// Takes the settings for the coming tick.
    #[simd]
    pub fn control<S: Simd>(
        &mut self,
        simd: S,
        tape: &Tape,
        controls: &CloudControls<S>,
        tick: &Tick,
    ) {
        let [speed, level] = tape.fit(controls.speed, tick.sample_rate);
        let zero = f32x8::splat(simd, 0.0);
        for grain in &mut self.grains {
            let lives = grain.life.load(simd).simd_gt(0.0);
            let step = (grain.unit_step.load(simd) * speed).min(OVERLAP as f32 / PERIOD as f32);
            let (step, pace) =
                (lives.select(step, zero), lives.select(grain.pace.load(simd), zero));
            let points = step.mul_add(tick.samples, grain.between.load(simd));
            let offset = grain.offset.load(simd) + points.to_int::<i32x8<S>>().cast_unsigned();
            let is_past = offset.simd_ge(grain.end.load(simd));
            grain.offset.store(is_past.select(offset - grain.length.load(simd), offset));
            grain.between.store(points - points.floor());
            grain.life.store(grain.life.load(simd) - pace * tick.samples);
            grain.step.store(step);
            grain.pace.store(pace);
        }

        let due = self.due.load(simd) + controls.density / controls.size_seconds * tick.seconds;
        self.due.store(self.born.load(simd).simd_eq(0).select(controls.density.max(1.0), due));
        for lane in 0..LANES {
            while self.seed.0[lane] != 0 && self.due.0[lane] >= 1.0 {
                self.due.0[lane] -= 1.0;
                self.add_grain(lane, tape, controls, [speed[lane], level[lane]], tick);
            }
        }
    }

    fn add_grain<S: Simd>(
        &mut self,
        lane: usize,
        tape: &Tape,
        controls: &CloudControls<S>,
        [speed, level]: [f32; 2],
        tick: &Tick,
    ) {
        let seed = random::word(self.seed.0[lane], self.born.0[lane]);
        self.born.0[lane] = self.born.0[lane].wrapping_add(1);
        let [lateness, spray, scatter, side] = [0, 1, 2, 3].map(|n| random::uniform(seed, n));
        let Some(grain) = self.grains.iter_mut().find(|it| it.pace.0[lane] == 0.0) else { return };

        // Grains that overlap come unevenly, or their own rate would be heard as a pitch.
        let density = controls.density[lane];
        let age = (self.due.0[lane] - lateness.abs() * (density - 1.0).clamp(0.0, 1.0)) / density;
        let octaves = scatter * controls.scatter_semitones[lane] / 12.0;
        let (detune, level) = (octaves.exp2(), tape.level(level + octaves * LEVELS_PER_OCTAVE));
        let frames_per_second = f64::from(speed * detune * tape.rate);
        let (position, mut seconds) =
            (f64::from(controls.position[lane]), f64::from(controls.size_seconds[lane]));
        let spray = f64::from(spray * controls.spray_seconds[lane] * tape.rate);
        let within = |room: f64| room - (room - (position * room + spray).abs()).abs().min(room);
        let (first, place) = match tape.head {
            None => {
                let first = within((tape.frames - seconds * frames_per_second).max(0.0));
                (LEADER as f64 + first, first / tape.frames)
            }
            // It starts far enough back never to reach the head, even if it is bent up a little.
            Some(head) => {
                let (rate, reach) =
                    (f64::from(tape.rate), f64::from(LiveTape::SECONDS * tape.rate));
                seconds = seconds.min(1.5 * rate / frames_per_second);
                let back = within(reach);
                (head - back - 1.3 * seconds * frames_per_second - BLOCK as f64, back / reach)
            }
        };
        self.place.0[lane] = place as f32;

        let point = (first + f64::from(age) * seconds * frames_per_second) * level.points_per_frame;
        let point = (point - OVERLAP as f64).rem_euclid(level.length.into()) + OVERLAP as f64;
        let start = level.start + if side > 0.0 { (tape.channels - 1) * tape.stride } else { 0 };
        (grain.offset.0[lane], grain.between.0[lane]) =
            (start + point as u32, point.fract() as f32);
        (grain.end.0[lane], grain.length.0[lane]) =
            (start + level.length + OVERLAP as u32, level.length);
        grain.unit_step.0[lane] =
            detune * level.points_per_frame as f32 * tape.rate / tick.sample_rate;
        grain.step.0[lane] = grain.unit_step.0[lane] * speed;
        (grain.life.0[lane], grain.pace.0[lane]) =
            (1.0 - age, (seconds as f32 * tick.sample_rate).recip());
        let (power, pan) =
            ((density * WINDOW_POWER).max(1.0).recip(), side * controls.spread[lane]);
        for (gain, share) in grain.gains.iter_mut().zip([1.0 - pan, 1.0 + pan]) {
            gain.0[lane] = 16.0 * (power * share).sqrt();
        }
    }

    /// Fills one or two `channels`, starting with `left` samples of the period to go.
    #[simd]
    pub fn process<S: Simd, const CHANNELS: usize>(
        &self,
        simd: S,
        tape: &Tape,
        mut channels: [&mut [Lanes]; CHANNELS],
        left: usize,
    ) {
        channels.iter_mut().for_each(|side| side.fill(Lanes::default()));
        let samples = channels.iter().map(|channel| channel.len()).min().unwrap_or(0);
        let run = &mut Run::zeroed();
        for grain in &self.grains {
            if grain.pace.load(simd).simd_eq(0.0).all_true() {
                continue;
            }
            let Some(spline) = Spline::new(&tape.points, &grain.offset) else { continue };
            for start in (0..samples).step_by(PERIOD) {
                let end = samples.min(start + PERIOD);
                in_pairs!(simd, start..end, grain.add(spline, run, &mut channels, left));
            }
        }
    }
}

/// Up to a period of one grain.
#[derive(Zeroable)]
#[repr(align(64))]
struct Run {
    places: [Place; PERIOD],
    window: [Lanes; PERIOD],
}

impl Grain {
    /// Adds to these `samples` of one or two `channels`, which start with `left` of the period to go.
    #[inline(always)]
    fn add<S: Simd, V: Rows<S>>(
        &self,
        simd: S,
        spline: Spline,
        Run { places, window }: &mut Run,
        channels: &mut [&mut [Lanes]],
        left: usize,
        samples: Range<usize>,
    ) {
        let (life, pace) = (V::repeat(simd, &self.life), V::repeat(simd, &self.pace));
        let (between, back) = (V::repeat(simd, &self.between), -V::repeat(simd, &self.step));
        // In one loop, finding the places and reading them would be one long chain of waits.
        let rows = places.chunks_exact_mut(V::COUNT).zip(window.chunks_exact_mut(V::COUNT));
        for ((places, window), left) in
            rows.zip(count_rows(left)[samples.clone()].chunks_exact(V::COUNT))
        {
            let left = V::load(simd, left);
            let life = pace.mul_add(left, life);
            let root = (life - life * life).max(0.0);
            Place::around_middle(back.mul_add(left, between), places);
            (root * root).store(window);
        }
        let gains = [V::repeat(simd, &self.gains[0]), V::repeat(simd, &self.gains[1])];
        let turns = window.chunks_exact(V::COUNT).zip(samples.clone().step_by(V::COUNT));
        spline.read_run(
            simd,
            &places[..samples.len()],
            turns,
            #[inline(always)]
            |(window, n), wave: V| {
                let sample = wave * V::load(simd, window);
                for (side, gain) in channels.iter_mut().zip(gains) {
                    let sums = &mut side[n..n + V::COUNT];
                    sample.mul_add(gain, V::load(simd, sums)).store(sums);
                }
            },
        );
    }
}
