//! Where a take's notes fall in the song, once its track has looped and quantised them.

use tactus_params::choice::Grid;
use tactus_params::table::Track;
use tactus_params::{ParamId, PartIndex, Values};

use super::{Take, TakenNote};
use crate::Scene;

/// How a track plays its take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Playback {
    /// Whether it is silent.
    pub is_muted: bool,
    /// Whether it repeats.
    pub loops: bool,
    /// What its notes start on.
    pub grid: Grid,
}

impl Playback {
    /// What the parameters of a part's track say.
    pub fn new(values: &Values, part: PartIndex) -> Self {
        let id = |param| ParamId::track(part, param);
        let (is_muted, loops) = (values.is_on(id(Track::Mute)), values.is_on(id(Track::Loop)));
        Self { is_muted, loops, grid: values.choice(id(Track::Quantise)) }
    }

    /// Where a note starts within its take.
    pub fn start(&self, note: &TakenNote) -> f64 {
        self.grid.per_beat().map_or(note.start(), |lines| (note.start() * lines).round() / lines)
    }

    /// A note and its song position. Notes are counted on from lap to lap, and back from zero: one
    /// that is quantised to the end of a loop also opens the song.
    pub(crate) fn nth<'a>(&self, take: &'a Take, n: i64) -> Option<(f64, &'a TakenNote)> {
        let count = take.notes().len() as i64;
        let lap = n.checked_div_euclid(count).filter(|&lap| lap == 0 || self.loops)?;
        let note = &take.notes()[n.rem_euclid(count) as usize];
        (!self.is_muted).then(|| (lap as f64 * take.beats() + self.start(note), &**note))
    }

    /// The count of the first note that starts at `beats` or later.
    pub(crate) fn seek(&self, take: &Take, beats: f64) -> i64 {
        let beats = beats.max(0.0);
        let before = |lap: i64| {
            let origin = lap as f64 * take.beats();
            take.notes().partition_point(|note| origin + self.start(note) < beats) as i64
        };
        if !self.loops || take.is_empty() {
            return before(0);
        }
        let last_lap = (beats / take.beats()) as i64 - 1;
        last_lap * take.notes().len() as i64 + before(last_lap) + before(last_lap + 1)
    }
}

impl Scene {
    /// Each note that a part's track plays, with its song position. A loop has no end.
    pub fn track(&self, part: PartIndex) -> impl Iterator<Item = (f64, &TakenNote)> {
        let (playback, take) = (Playback::new(&self.values, part), &self.takes[part.index()]);
        (playback.seek(take, 0.0)..).map_while(move |n| playback.nth(take, n))
    }

    /// The beats until every track that is heard has played through once.
    pub fn song_beats(&self) -> f64 {
        let length = |part: PartIndex| match Playback::new(&self.values, part) {
            Playback { is_muted: true, .. } => 0.0,
            Playback { loops: true, .. } => self.takes[part.index()].beats(),
            _ => {
                let ends = self.track(part).map(|(start, note)| start + note.beats());
                ends.fold(self.takes[part.index()].beats(), f64::max)
            }
        };
        PartIndex::ALL.into_iter().map(length).fold(0.0, f64::max)
    }
}
