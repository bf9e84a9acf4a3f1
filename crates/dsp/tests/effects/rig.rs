//! Test signals, and a way to play them through a unit as the engine would.

use std::f64::consts::TAU;

use realfft::RealFftPlanner;
use tactus_dsp::effect::{Effect, Slot, SlotSettings};
use tactus_dsp::ramp::PERIOD;
use tactus_dsp::random::uniform;
use tactus_tests::{Audio, db};

pub const RATES: [f64; 4] = [44_100.0, 48_000.0, 96_000.0, 192_000.0];

/// A slot that is on, with this mix.
pub fn mixed(mix: f32) -> SlotSettings {
    SlotSettings { on: true, mix, ..SlotSettings::default() }
}

pub fn gain(db: f64) -> f64 {
    10f64.powf(db / 20.0)
}

/// The same function of time on both sides, for a whole number of periods.
pub fn signal(rate: f64, seconds: f64, wave: impl Fn(f64) -> f64) -> Audio {
    let frames = ((seconds * rate) as usize).next_multiple_of(PERIOD);
    let left: Vec<_> = (0..frames).map(|n| wave(n as f64 / rate) as f32).collect();
    Audio { right: left.clone(), left, rate }
}

pub fn silence(rate: f64, seconds: f64) -> Audio {
    signal(rate, seconds, |_| 0.0)
}

pub fn sine(rate: f64, seconds: f64, hz: f64, level_db: f64) -> Audio {
    let amplitude = gain(level_db);
    signal(rate, seconds, |t| amplitude * (TAU * hz * t).sin())
}

pub fn impulse(rate: f64, seconds: f64, size: f64) -> Audio {
    signal(rate, seconds, |t| if t == 0.0 { size } else { 0.0 })
}

/// White noise, different on each side.
pub fn noise(rate: f64, seconds: f64, peak: f32) -> Audio {
    let frames = silence(rate, seconds).left.len() as u32;
    let [left, right] = [1, 2].map(|seed| (0..frames).map(|n| peak * uniform(seed, n)).collect());
    Audio { left, right, rate }
}

pub fn swapped(audio: &Audio) -> Audio {
    Audio { left: audio.right.clone(), right: audio.left.clone(), rate: audio.rate }
}

/// Plays `input` through a slot, whose settings are a function of time.
pub fn drive<E: Effect>(
    slot: &mut Slot<E>,
    input: &Audio,
    mut settings: impl FnMut(f64) -> (SlotSettings, E::Settings),
) -> Audio {
    let mut audio = input.clone();
    let periods = audio.left.chunks_mut(PERIOD).zip(audio.right.chunks_mut(PERIOD));
    for (n, (left, right)) in periods.enumerate() {
        let (outer, inner) = settings((n * PERIOD) as f64 / input.rate);
        slot.control(&outer, &inner);
        slot.process(left, right);
    }
    audio
}

/// The same through a new slot.
pub fn automate<E: Effect>(
    input: &Audio,
    settings: impl FnMut(f64) -> (SlotSettings, E::Settings),
) -> Audio {
    drive(&mut Slot::<E>::new(input.rate as f32), input, settings)
}

/// The wet signal for fixed settings.
pub fn wet<E: Effect>(settings: E::Settings, input: &Audio) -> Audio {
    automate::<E>(input, |_| (mixed(1.0), settings))
}

/// The gain at `hz` of a filter with this impulse response on the left.
pub fn response_db(response: &Audio, hz: f64) -> f64 {
    let (mut re, mut im) = (0.0, 0.0);
    for (n, &sample) in response.left.iter().enumerate().filter(|(_, x)| **x != 0.0) {
        let (sin, cos) = (TAU * hz * n as f64 / response.rate).sin_cos();
        (re, im) = (re + f64::from(sample) * cos, im + f64::from(sample) * sin);
    }
    db(re.hypot(im))
}

/// `count` frequencies in equal ratios, with both ends.
pub fn log_spaced(low: f64, high: f64, count: u32) -> impl Iterator<Item = f64> {
    (0..count).map(move |n| low * (high / low).powf(f64::from(n) / f64::from(count - 1)))
}

/// About an octave around `hz`, through a bell with no phase shift.
pub fn octave(samples: &[f32], rate: f64, hz: f64) -> Vec<f32> {
    let length = (samples.len() + rate as usize / 10).next_power_of_two();
    let mut planner = RealFftPlanner::<f32>::new();
    let mut padded = samples.to_vec();
    padded.resize(length, 0.0);
    let mut bins = vec![Default::default(); length / 2 + 1];
    planner.plan_fft_forward(length).process(&mut padded, &mut bins).unwrap();
    for (n, bin) in bins.iter_mut().enumerate() {
        let octaves = (n as f64 * rate / length as f64 / hz).log2();
        *bin *= ((-(octaves / 0.5).powi(4)).exp() / length as f64) as f32;
    }
    planner.plan_fft_inverse(length).process(&mut bins, &mut padded).unwrap();
    padded.truncate(samples.len());
    padded
}
