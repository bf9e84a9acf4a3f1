//! `tactus demo`: twelve bars in D minor for pad, bass, plucks and a sliding lead.
//!
//! It is played as a host would play it, with note expressions for every gesture.

use std::f64::consts::{PI, TAU};
use std::path::Path;

use anyhow::Result;
use tactus_engine::{Address, Engine, Event, NoteExpression, Project};
use tactus_files::render::{Render, Settings};
use tactus_files::wav::Depth;
use tactus_files::{Cue, Score, Staged, TempoMap, factory};
use tactus_params::choice::{Choice, MidiMode};
use tactus_params::table::{Master, Midi, Mix};
use tactus_params::{Channel, ParamId, PartIndex};

use crate::bounce::bounce;

const BPM: f64 = 88.0;

/// Each part's sound and level.
const BAND: [(&str, f32); 4] =
    [("Ribbon", 1.0), ("Slow Tide", 0.35), ("Round Floor", 0.8), ("Rain Drops", 0.2)];
const LEAD: usize = 0;
const PAD: usize = 1;
const BASS: usize = 2;
const PLUCKS: usize = 3;

/// One bar each: the bass key, and the chord above it.
const BARS: [(u8, [u8; 4]); 12] = {
    const D_MINOR: (u8, [u8; 4]) = (38, [53, 57, 60, 64]);
    const B_FLAT: (u8, [u8; 4]) = (34, [53, 57, 62, 65]);
    const F_MAJOR: (u8, [u8; 4]) = (41, [53, 57, 60, 67]);
    const C_MAJOR: (u8, [u8; 4]) = (36, [52, 55, 62, 67]);
    const G_MINOR: (u8, [u8; 4]) = (31, [53, 58, 62, 69]);
    const A_SUSPENDED: (u8, [u8; 4]) = (33, [52, 55, 62, 64]);
    [
        D_MINOR,
        B_FLAT,
        D_MINOR,
        B_FLAT,
        F_MAJOR,
        C_MAJOR,
        G_MINOR,
        B_FLAT,
        F_MAJOR,
        G_MINOR,
        A_SUSPENDED,
        D_MINOR,
    ]
};

/// The lead: first beat, length in beats, key, and the semitones that the finger then slides.
const MELODY: [(f64, f64, u8, f64); 19] = [
    (8.0, 2.8, 67, 2.0),
    (11.0, 0.9, 72, 0.0),
    (12.0, 3.4, 72, 2.0),
    (16.0, 1.4, 72, 0.0),
    (17.5, 0.45, 69, 0.0),
    (18.0, 1.9, 65, 2.0),
    (20.0, 3.2, 67, -3.0),
    (24.0, 1.4, 70, 0.0),
    (25.5, 0.45, 72, 0.0),
    (26.0, 1.9, 74, 3.0),
    (28.0, 2.9, 76, 1.0),
    (31.0, 0.9, 79, 0.0),
    (32.0, 3.4, 69, 12.0),
    (36.0, 1.4, 79, -2.0),
    (37.5, 0.45, 74, 0.0),
    (38.0, 1.9, 70, 4.0),
    (40.0, 1.9, 76, 0.0),
    (42.0, 1.9, 74, -1.0),
    (44.0, 4.5, 72, 2.0),
];

pub fn run(output: &Path) -> Result<()> {
    let (mut engine, score) = (Engine::new(&project()?), score());
    let mut render = Render::new(&mut engine, &score, None, Settings::default());
    let (files, summary) = bounce(&mut render, output, Depth::Float)?;
    files.into_iter().try_for_each(Staged::commit)?;
    eprintln!("{summary}");
    Ok(())
}

fn project() -> Result<Project> {
    let mut project = Project::default();
    let scene = &mut project.scene;
    for (part, (sound, level)) in PartIndex::ALL.into_iter().zip(BAND) {
        scene.set_sound(part, &factory::find(sound)?.to_project().scene.sound(part));
        scene.values.set(ParamId::mix(part, Mix::Level), level);
    }
    scene.values.set(ParamId::midi(Midi::Mode), MidiMode::Multi.value());
    scene.values.set(ParamId::master(Master::Gain), 1.9);
    Ok(project)
}

fn score() -> Score {
    let mut score = Score { tempo: TempoMap::steady(BPM), in_beats: true, ..Score::default() };
    for (bar, (root, chord)) in BARS.into_iter().enumerate() {
        let (start, last) = (4.0 * bar as f64, bar == BARS.len() - 1);
        // The piece builds to its ninth bar and falls away.
        let heat = (PI * (bar as f64 / 12.0).powf(1.7)).sin();
        for key in chord {
            play(&mut score, PAD, start, 3.9, key, 0.6, |t| {
                [0.0, (PI * t).sin() * (0.3 + 0.5 * heat), 0.4 + 0.3 * heat]
            });
        }
        let bass: &[_] = match bar {
            0 | 1 => &[],
            _ if last => &[(0.0, 4.0, 0)],
            _ => &[(0.0, 1.4, 0), (1.5, 0.9, 0), (2.5, 0.4, 12), (3.0, 0.9, 7)],
        };
        for &(beat, length, interval) in bass {
            play(&mut score, BASS, start + beat, length, root + interval, 0.8, |t| {
                [0.0, 0.4 * heat * t, 0.5]
            });
        }
        for step in 0..if last { 5 } else { 16 } {
            let key =
                chord[[0, 2, 1, 3, 2, 0, 3, 1][step % 8]] + if step % 6 == 3 { 24 } else { 12 };
            let velocity = if step % 3 == 0 { 0.85 } else { 0.5 };
            play(&mut score, PLUCKS, start + step as f64 / 4.0, 0.2, key, velocity, |_| {
                [0.0, 0.0, 0.35 + 0.4 * heat]
            });
        }
    }
    for (start, length, key, slide) in MELODY {
        play(&mut score, LEAD, start, length, key, 0.75, |t| {
            let slid = (4.0 * t - 0.6).clamp(0.0, 1.0);
            let vibrato = 0.25 * (2.0 * t - 1.0).max(0.0) * (TAU * 3.7 * length * t).sin();
            let bend = slide * slid * slid * (3.0 - 2.0 * slid) + vibrato;
            [bend, 0.8 * (PI * t.sqrt()).sin(), 0.45 + 0.25 * t]
        });
    }
    score.cues.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    score.seconds = score.cues.last().map_or(0.0, |cue| cue.seconds);
    score
}

/// Adds a note whose `gesture` gives bend, pressure and timbre from its start (0) to its end (1).
fn play(
    score: &mut Score,
    part: usize,
    start: f64,
    length: f64,
    key: u8,
    velocity: f32,
    gesture: impl Fn(f64) -> [f64; 3],
) {
    const STEPS_PER_BEAT: f64 = 160.0;
    let address = Address::key(Channel::ALL[part], key);
    let mut add = |t: f64, event| {
        score.cues.push(Cue { seconds: score.tempo.seconds_at(start + t * length), event });
    };
    add(0.0, Event::NoteOn(address, velocity));
    let steps = (length * STEPS_PER_BEAT) as u32;
    for t in (0..steps).map(|step| f64::from(step) / f64::from(steps)) {
        let kinds = [NoteExpression::Tuning, NoteExpression::Pressure, NoteExpression::Brightness];
        for (kind, value) in kinds.into_iter().zip(gesture(t)) {
            add(t, Event::Expression(address, kind(value as f32)));
        }
    }
    add(1.0, Event::NoteOff(address, 0.5));
}
