//! The morphing tables, each a formula of `t`, the position from 0 to 1.
//!
//! Within a table the harmonics keep their phases, so a crossfade between frames moves the
//! spectrum without a dip in level.

use std::f32::consts::{PI, TAU};

use super::{saw, sine, square, triangle};
use crate::oscillator::{Planner, Spectrum, Wavetable};

/// The morphing tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Morph {
    /// Sine, triangle, saw, square.
    Classic,
    /// A saw that opens from one harmonic to all of them.
    Bloom,
    /// A saw joined by one, two and three octaves above.
    Octaves,
    /// A hard-synced saw, swept over two and a half octaves.
    Sync,
    /// A sine through a wavefolder.
    Fold,
    /// The bark of an electric piano, from two-operator FM.
    Tine,
    /// A ringing peak that climbs four octaves.
    Resonant,
    /// A saw whose notches close up, as in a flanger.
    Comb,
    /// A string plucked ever nearer the bridge.
    Pluck,
    /// From a clarinet's odd harmonics to an oboe's nasal ones.
    Reed,
    /// Oo, oh, ah, eh, ee.
    Vowels,
    /// Drawbars, pulled out from a flute to full organ.
    Organ,
    /// Sparse high partials over a pure tone.
    Glass,
    /// A sine with ever fewer levels.
    Steps,
}

enum Recipe {
    /// The amplitude of harmonic `n` at position `t`.
    Harmonics(fn(t: f32, n: usize) -> f32),
    /// The wave at phase `x` (0 to 1) and position `t`.
    Drawn(fn(t: f32, x: f32) -> f32),
}

impl Morph {
    pub(super) const ALL: [Self; 14] = {
        use Morph::*;
        [
            Classic, Bloom, Octaves, Sync, Fold, Tine, Resonant, Comb, Pluck, Reed, Vowels, Organ,
            Glass, Steps,
        ]
    };

    /// The number of frames, and what is in them.
    fn recipe(self) -> (usize, Recipe) {
        use Recipe::{Drawn, Harmonics};
        match self {
            Self::Classic => (4, Harmonics(classic)),
            Self::Bloom => (12, Harmonics(bloom)),
            Self::Octaves => (4, Harmonics(octaves)),
            Self::Sync => (32, Drawn(sync)),
            Self::Fold => (24, Drawn(|t, x| ((0.5 + 11.0 * t) * (TAU * x).sin()).sin())),
            Self::Tine => (16, Drawn(tine)),
            Self::Resonant => (32, Harmonics(resonant)),
            Self::Comb => (16, Harmonics(comb)),
            Self::Pluck => (12, Harmonics(pluck)),
            Self::Reed => (8, Harmonics(reed)),
            Self::Vowels => (17, Harmonics(vowels)),
            Self::Organ => (6, Harmonics(organ)),
            Self::Glass => (12, Harmonics(glass)),
            Self::Steps => (8, Drawn(steps)),
        }
    }

    pub(super) fn build(self, planner: &mut Planner) -> Wavetable {
        /// Eight points per cycle of the top harmonic, so that edges fold back very little.
        const DRAWN_POINTS: usize = 8192;
        /// Every frame is as loud as a saw, unless that would make it peak above this.
        const PEAK: f32 = 2.0;

        let (count, recipe) = self.recipe();
        let frames: Vec<_> = (0..count)
            .map(|frame| {
                let t = frame as f32 / (count - 1) as f32;
                let spectrum = match recipe {
                    Recipe::Harmonics(amplitude) => Spectrum::from_sines(|n| amplitude(t, n)),
                    Recipe::Drawn(wave) => {
                        let phases = (0..DRAWN_POINTS).map(|n| n as f32 / DRAWN_POINTS as f32);
                        Spectrum::from_cycle(planner, phases.map(|x| wave(t, x)).collect())
                    }
                };
                let gain =
                    (3f32.sqrt() * spectrum.rms()).recip().min(PEAK / spectrum.peak(planner));
                spectrum.scaled(gain)
            })
            .collect();
        Wavetable::new(planner, &frames)
    }
}

/// The row at position `t` of a list, between its neighbours if need be.
fn along<const N: usize>(rows: &[[f32; N]], t: f32) -> [f32; N] {
    let place = t * (rows.len() - 1) as f32;
    let (from, to) = (rows[place.floor() as usize], rows[place.ceil() as usize]);
    std::array::from_fn(|i| from[i] + (to[i] - from[i]) * place.fract())
}

/// A resonance of height one at `centre`, 3 dB down at `width` either side.
fn peak(at: f32, centre: f32, width: f32) -> f32 {
    ((at - centre) / width).hypot(1.0).recip()
}

fn classic(t: f32, n: usize) -> f32 {
    // The triangle's own signs would cancel against the saw's on the way.
    along(&[[sine(n)], [triangle(n).abs()], [saw(n)], [square(n)]], t)[0]
}

fn bloom(t: f32, n: usize) -> f32 {
    saw(n) / (n as f32 / (9.0 * t).exp2()).powi(3).hypot(1.0)
}

fn octaves(t: f32, n: usize) -> f32 {
    let voices = (0..=(3.0 * t).round() as u32).filter(|octave| n.is_multiple_of(1 << octave));
    voices.map(|octave| 0.8f32.powi(octave as i32) / (n >> octave) as f32).sum()
}

fn sync(t: f32, x: f32) -> f32 {
    1.0 - 2.0 * (x * (2.5 * t).exp2()).fract()
}

fn tine(t: f32, x: f32) -> f32 {
    let angle = TAU * x;
    (angle + 3.5 * t * angle.sin() + 0.5 * t * t * (14.0 * angle).sin()).sin()
}

fn resonant(t: f32, n: usize) -> f32 {
    // A saw through a two-pole low-pass with a Q of 8.
    let x = n as f32 / (1.0 + 4.0 * t).exp2();
    saw(n) / (1.0 - x * x).hypot(x / 8.0)
}

fn comb(t: f32, n: usize) -> f32 {
    let first_notch = (5.0 - 3.7 * t).exp2();
    saw(n) * (0.5 * PI * n as f32 / first_notch).cos().abs()
}

fn pluck(t: f32, n: usize) -> f32 {
    // The force on the bridge of a string that was pulled aside at `place`.
    let (n, place) = (n as f32, 0.5 * (-4.0 * t).exp2());
    (PI * n * place).sin() / n * (-n / (8.0 + 60.0 * t)).exp()
}

fn reed(t: f32, n: usize) -> f32 {
    let evenness = if n.is_multiple_of(2) { 0.03 + 0.97 * t } else { 1.0 };
    let at = n as f32;
    let body = 1.0 + t * (4.0 * peak(at, 4.5, 1.0) + 3.0 * peak(at, 11.5, 1.5));
    saw(n) * evenness * body / (at / 14.0).powi(2).hypot(1.0)
}

fn vowels(t: f32, n: usize) -> f32 {
    // Round figures for the first three formants of a low voice, in hertz, sung at C3.
    const FORMANTS: [[f32; 3]; 5] = [
        [300.0, 850.0, 2250.0],
        [500.0, 880.0, 2400.0],
        [730.0, 1100.0, 2450.0],
        [530.0, 1850.0, 2500.0],
        [280.0, 2250.0, 3000.0],
    ];
    let hertz = 130.8 * n as f32;
    let [first, second, third] = along(&FORMANTS, t);
    let formant = |centre, width| peak(hertz, centre, width).powi(2);
    let tract = formant(first, 110.0) + 0.5 * formant(second, 130.0) + 0.25 * formant(third, 170.0);
    saw(n).signum() * (tract + 0.3 * sine(n))
}

fn organ(t: f32, n: usize) -> f32 {
    const HARMONICS: [usize; 9] = [1, 2, 3, 4, 5, 6, 8, 12, 16];
    const DRAWBARS: [[f32; 9]; 6] = [
        [8.0, 4.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
        [8.0, 8.0, 8.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
        [8.0, 8.0, 8.0, 7.0, 0.0, 0.0, 4.0, 0.0, 0.0],
        [8.0, 6.0, 8.0, 6.0, 5.0, 6.0, 5.0, 0.0, 0.0],
        [8.0, 8.0, 6.0, 8.0, 4.0, 7.0, 8.0, 5.0, 5.0],
        [8.0, 8.0, 8.0, 8.0, 8.0, 8.0, 8.0, 8.0, 8.0],
    ];
    let stop = HARMONICS.iter().position(|&harmonic| harmonic == n).map(|i| along(&DRAWBARS, t)[i]);
    // Each notch of a drawbar is 3 dB.
    stop.filter(|&stop| stop > 0.0).map_or(0.0, |stop| ((stop - 8.0) / 2.0).exp2())
}

fn glass(t: f32, n: usize) -> f32 {
    const PARTIALS: [usize; 9] = [3, 4, 7, 10, 15, 19, 26, 34, 43];
    let shine = |rank: usize| 0.7 * (-(rank as f32 - 9.0 * t + 1.0).powi(2) / 4.0).exp();
    sine(n) + PARTIALS.iter().position(|&partial| partial == n).map_or(0.0, shine)
}

fn steps(t: f32, x: f32) -> f32 {
    let levels = (2.5 * (1.0 - t) - 0.3).exp2();
    ((TAU * x).sin() * levels).round() / levels
}
