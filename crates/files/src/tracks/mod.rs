//! Scores into the tracks, and the tracks into scores.

mod mpe;

use std::fmt;

use tactus_engine::{Scene, TakeFull, transcribe};
use tactus_params::choice::{Choice, MidiMode};
use tactus_params::table::{Clock, Midi};
use tactus_params::{ParamId, PartIndex, Values};

use crate::{Cue, Score, TempoMap};

const TEMPO: ParamId = ParamId::clock(Clock::Tempo);

/// What an import did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Imported {
    /// The notes that each track was given. One that was given none keeps its take.
    pub notes: [usize; PartIndex::COUNT],
    /// The notes for the kit, which has no track.
    pub strokes: usize,
}

impl Imported {
    /// Whether no track was given anything.
    pub fn is_empty(&self) -> bool {
        self.notes == [0; PartIndex::COUNT]
    }
}

impl fmt::Display for Imported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let given = (1..).zip(self.notes).filter(|&(_, notes)| notes > 0);
        let given: Vec<_> =
            given.map(|(track, notes)| format!("{notes} to track {track}")).collect();
        write!(f, "Imported notes: {}", given.join(", "))?;
        match self.strokes {
            0 => Ok(()),
            strokes => write!(f, "; left out {strokes} for the kit, which has no track"),
        }
    }
}

/// Gives each part's notes to its track, and the scene the score's first tempo, if it has one. An
/// ordinary score's channels go round the parts, and an MPE one goes to the playing part. Every
/// note keeps its time, so after a change of tempo the notes no longer line up with the bars.
pub fn import(score: &Score, scene: &mut Scene) -> Result<Imported, TakeFull> {
    let bpm =
        if score.in_beats { score.tempo.changes()[0].bpm } else { scene.values[TEMPO].into() };
    // A file holds its tempo as whole microseconds, which a round number seldom is.
    let tempo = TEMPO.spec().clamp(((bpm * 1000.0).round() / 1000.0) as f32);
    let exact = if (f64::from(tempo) - bpm).abs() < 0.001 { bpm } else { tempo.into() };

    let mut setup = Values::default();
    setup.set(ParamId::midi(Midi::Mode), crate::midi::dialect(score).mode().value());
    setup.set(ParamId::midi(Midi::Part), scene.values[ParamId::midi(Midi::Part)]);
    let (mut changed, steady) = (scene.clone(), TempoMap::steady(exact));
    let mut imported = Imported::default();
    fill(&mut changed, &setup, &score.cues, &steady, score.seconds, &mut imported)?;
    fill_zones(&mut changed, score, &steady, &mut imported)?;
    changed.values.set(TEMPO, tempo);
    *scene = changed;
    Ok(imported)
}

/// Gives the tracks just the score's [zones](Score::zones), which no one MIDI stream could play.
pub fn import_zones(score: &Score, scene: &mut Scene) -> Result<(), TakeFull> {
    fill_zones(scene, score, &score.tempo, &mut Imported::default())
}

fn fill_zones(
    scene: &mut Scene,
    score: &Score,
    tempo: &TempoMap,
    imported: &mut Imported,
) -> Result<(), TakeFull> {
    for (part, cues) in PartIndex::ALL.into_iter().zip(&score.zones).filter(|it| !it.1.is_empty()) {
        let mut setup = Values::default();
        setup.set(ParamId::midi(Midi::Mode), MidiMode::Mpe.value());
        setup.set(ParamId::midi(Midi::Part), part.number() as f32);
        fill(scene, &setup, cues, tempo, score.seconds, imported)?;
    }
    Ok(())
}

fn fill(
    scene: &mut Scene,
    setup: &Values,
    cues: &[Cue],
    tempo: &TempoMap,
    seconds: f64,
    imported: &mut Imported,
) -> Result<(), TakeFull> {
    let events = cues.iter().map(|cue| (tempo.beats_at(cue.seconds), cue.event));
    let transcript = transcribe(setup, events, tempo.beats_at(seconds))?;
    imported.strokes += transcript.strokes;
    for (part, take) in transcript.takes.into_iter().enumerate().filter(|it| !it.1.is_empty()) {
        imported.notes[part] = take.notes().len();
        scene.takes[part] = take;
    }
    Ok(())
}

/// The tracks as they play at `bpm`, each as an MPE zone of its own.
pub fn export(scene: &Scene, bpm: f64) -> Score {
    let (tempo, end) = (TempoMap::steady(bpm), scene.song_beats());
    let zones = PartIndex::ALL
        .map(|part| mpe::perform(scene.track(part).take_while(|&(start, _)| start < end), &tempo));
    Score { zones, seconds: tempo.seconds_at(end), tempo, in_beats: true, ..Score::default() }
}
