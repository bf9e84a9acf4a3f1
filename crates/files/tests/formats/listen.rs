//! Plays a score on sine waves, and measures what comes out.

use tactus_engine::{Engine, Project, Tuning};
use tactus_files::Score;
use tactus_files::render::{Render, Settings};
use tactus_params::{ParamId, PartIndex};

const RATE: f64 = 48_000.0;

/// The left side of `score` in `multi` mode.
pub fn play(score: &Score, tuning: Tuning) -> Vec<f32> {
    let mut project = Project::default();
    project.scene.tuning = tuning;
    let waves = PartIndex::ALL.map(|part| (format!("part{}.osc1.wave", part.number()), "sine"));
    for (id, value) in waves.into_iter().chain([("midi.mode".into(), "multi")]) {
        let id = ParamId::find(&id).unwrap();
        project.scene.values.set(id, id.spec().parse(value).unwrap());
    }
    let mut engine = Engine::new(&project);
    let settings =
        Settings { sample_rate: RATE as u32, seconds: Some(score.seconds), ..Settings::default() };
    let (mut render, mut left) = (Render::new(&mut engine, score, None, settings), Vec::new());
    while let Some([block, _]) = render.next_block().unwrap() {
        left.extend(block);
    }
    left
}

/// The samples between two times.
pub fn between(sound: &[f32], from: f64, to: f64) -> &[f32] {
    &sound[(from * RATE) as usize..(to * RATE) as usize]
}

/// The frequency of one sine, from the times at which it rises through zero.
pub fn hz(sound: &[f32]) -> f64 {
    let rises = sound.windows(2).enumerate().filter(|(_, pair)| pair[0] < 0.0 && pair[1] >= 0.0);
    let times: Vec<_> = rises.map(|(n, x)| n as f64 + f64::from(x[0] / (x[0] - x[1]))).collect();
    RATE * (times.len() - 1) as f64 / (times[times.len() - 1] - times[0])
}

/// A frequency in semitones, where 69 is 440 Hz.
pub fn pitch(hz: f64) -> f64 {
    69.0 + 12.0 * (hz / 440.0).log2()
}

pub fn peak(sound: &[f32]) -> f32 {
    sound.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}
