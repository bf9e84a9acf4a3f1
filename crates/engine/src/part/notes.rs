//! Which note gets which voice: polyphony and stealing, and the key stack of mono and legato.

use tactus_dsp::random;
use tactus_params::SoundParam;
use tactus_params::choice::{Play, Priority};
use tactus_params::table::Voice;

use super::{Part, Stage};
use crate::note::NoteEvent;
use crate::{Expression, Note, NoteId};

const STEAL_SECONDS: f32 = 0.007;

/// As sudden as a stop can be without a click.
const STOP_SECONDS: f32 = 0.002;

/// Where a voice is in its life. Voices are stolen from the last of these first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum VoiceState {
    /// Its key is down.
    Held,
    /// Only a pedal holds it.
    Pedalled,
    /// It is in its release.
    Released,
    /// It was stolen or stopped, and is gone within 10 ms.
    Fading,
}

/// A voice and the note that it plays.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sounding {
    /// The note.
    pub note: Note,
    /// Where the voice is in its life.
    pub state: VoiceState,
    /// The release velocity of a note that was let go in this sample, while it is not yet known
    /// whether its voice goes on to another key.
    leaving: Option<f32>,
}

impl Sounding {
    fn plays(&self, id: NoteId) -> bool {
        self.note.id == id && self.state != VoiceState::Fading
    }
}

impl Part {
    pub fn play(&mut self, event: NoteEvent, stage: &mut Stage) {
        if !matches!(event, NoteEvent::Move(..)) {
            self.catch_up(stage);
        }
        match event {
            NoteEvent::Start(note) if !stage.tuning.sounds(note.key) => stage.end(note.id),
            NoteEvent::Start(note) => self.start(note, stage),
            NoteEvent::Move(id, expression) => self.express(id, expression),
            NoteEvent::Lift(id) => {
                if let Some(voice) = self.key_up(id, stage) {
                    self.voices[voice].state = VoiceState::Pedalled;
                }
            }
            NoteEvent::Release(id, velocity) => {
                if let Some(voice) = self.key_up(id, stage) {
                    self.voices[voice].leaving = Some(velocity);
                }
                if !self.seeks_key || self.keys.is_empty() {
                    self.release_leaving();
                }
            }
            NoteEvent::Stop(id) => {
                if let Some(voice) = self.key_up(id, stage) {
                    self.fade_out(voice, STOP_SECONDS, stage);
                }
            }
        }
    }

    /// Falls back to another key only now, so that a chord that ends at once ends on its own note.
    pub fn finish_sample(&mut self, stage: &mut Stage) {
        if std::mem::take(&mut self.seeks_key) {
            self.follow_keys(stage);
            self.release_leaving();
        }
    }

    pub(super) fn remove_finished(&mut self, stage: &mut Stage) {
        let mut finished = self.layer.finished(stage.simd);
        // From the last, which is the one that moves to fill a gap.
        while let Some(voice) = finished.checked_ilog2() {
            finished ^= 1 << voice;
            self.fade_out(voice as usize, STOP_SECONDS, stage);
            self.remove(voice as usize);
        }
    }

    pub(super) fn newest_voice(&self) -> Option<usize> {
        self.live_voices().max_by_key(|&voice| self.voices[voice].note.id)
    }

    fn start(&mut self, note: Note, stage: &mut Stage) {
        self.take_changes(stage);
        if self.keys.is_full() {
            let oldest = self.keys[0].id;
            self.key_up(oldest, stage);
        }
        self.keys.push(note);
        if self.play_mode() == Play::Poly {
            let polyphony = self.changes.goal()[SoundParam::voice(Voice::Voices)] as usize;
            self.steal_down_to(polyphony - 1, None, stage);
            self.add_voice(note, stage);
        } else {
            self.follow_keys(stage);
        }
    }

    /// While a note has a voice, only that is told.
    pub fn express(&mut self, id: NoteId, expression: Expression) {
        // A controller reports its fingers in turn.
        let next = Some(self.last_moved + 1)
            .filter(|&it| self.voices.get(it).is_some_and(|it| it.plays(id)));
        if let Some(voice) = next.or_else(|| self.voice_of(id)) {
            self.last_moved = voice;
            self.voices[voice].note.expression = expression;
            let (group, lane) = self.layer.voice(voice);
            group.express(lane, &self.voices[voice].note);
        } else if let Some(key) = self.keys.iter_mut().find(|key| key.id == id) {
            key.expression = expression;
        }
    }

    /// Takes a key off the stack, and returns its voice. A note with no voice ends here.
    fn key_up(&mut self, id: NoteId, stage: &mut Stage) -> Option<usize> {
        let was_down = self.forget_key(id);
        let voice = self.voice_of(id);
        match voice {
            Some(_) => self.seeks_key |= was_down && self.play_mode() != Play::Poly,
            None if was_down => stage.end(id),
            None => {}
        }
        voice
    }

    /// Puts the single voice on the key that has priority.
    fn follow_keys(&mut self, stage: &mut Stage) {
        let by_key = |a: &&Note, b: &&Note| a.key.total_cmp(&b.key);
        let wanted = match self.changes.goal().choice(SoundParam::voice(Voice::Priority)) {
            Priority::Last => self.keys.last(),
            Priority::Highest => self.keys.iter().max_by(by_key),
            Priority::Lowest => self.keys.iter().rev().min_by(by_key),
        };
        let Some(&note) = wanted else { return };
        let Some(voice) = self.voice_of(note.id).or_else(|| self.newest_voice()) else {
            return self.add_voice(note, stage);
        };
        // Any others are left over from playing polyphonically.
        self.steal_down_to(1, Some(voice), stage);

        let old = self.voices[voice];
        if old.note.id != note.id {
            let (overlaps, legato) =
                (old.state < VoiceState::Released, self.play_mode() == Play::Legato);
            let retrigger = (!(legato && overlaps)).then(|| self.next_seed());
            self.layer.hand_over(voice, &note, overlaps || !legato, retrigger);
            self.voices[voice] = Sounding { note, state: VoiceState::Held, leaving: None };
            self.last_key = Some(note.key);
            match self.keys.iter_mut().find(|key| key.id == old.note.id) {
                Some(key) => *key = old.note,
                None => stage.end(old.note.id),
            }
        }
    }

    fn add_voice(&mut self, note: Note, stage: &mut Stage) {
        if self.voices.is_full() {
            let fading = |voice: &Sounding| voice.state == VoiceState::Fading;
            self.remove(self.voices.iter().position(fading).unwrap_or(0));
        }
        let from = self.last_key.replace(note.key).filter(|_| self.play_mode() != Play::Legato);
        let seed = self.next_seed();
        self.layer.push(&note, from.map_or(0.0, |key| key - note.key), seed, &self.timing, stage);
        self.voices.push(Sounding { note, state: VoiceState::Held, leaving: None });
    }

    /// Takes tails first, then what the pedal holds, then keys; the oldest of each first.
    fn steal_down_to(&mut self, count: usize, spared: Option<usize>, stage: &mut Stage) {
        for _ in count..self.live_voices().count() {
            let victim =
                self.live_voices().filter(|&voice| Some(voice) != spared).max_by_key(|&voice| {
                    (self.voices[voice].state, std::cmp::Reverse(self.voices[voice].note.id))
                });
            if let Some(victim) = victim {
                self.fade_out(victim, STEAL_SECONDS, stage);
            }
        }
    }

    fn release_leaving(&mut self) {
        for (voice, sounding) in self.voices.iter_mut().enumerate() {
            if let Some(velocity) = sounding.leaving.take() {
                sounding.state = sounding.state.max(VoiceState::Released);
                let (group, lane) = self.layer.voice(voice);
                group.release(lane, velocity);
            }
        }
    }

    /// Ends a voice's note now, and its sound within `seconds`.
    fn fade_out(&mut self, voice: usize, seconds: f32, stage: &mut Stage) {
        let Sounding { note, state, .. } = self.voices[voice];
        if state != VoiceState::Fading {
            self.voices[voice].state = VoiceState::Fading;
            self.forget_key(note.id);
            stage.end(note.id);
            let (group, lane) = self.layer.voice(voice);
            group.fade.fade_out(lane, seconds);
        }
    }

    fn remove(&mut self, voice: usize) {
        self.voices.swap_remove(voice);
        self.layer.swap_remove(voice);
    }

    /// Returns whether the key was down.
    fn forget_key(&mut self, id: NoteId) -> bool {
        let place = self.keys.iter().position(|key| key.id == id);
        place.map(|place| self.keys.remove(place)).is_some()
    }

    fn live_voices(&self) -> impl Iterator<Item = usize> {
        (0..self.voices.len()).filter(|&voice| self.voices[voice].state != VoiceState::Fading)
    }

    fn voice_of(&self, id: NoteId) -> Option<usize> {
        self.voices.iter().position(|it| it.plays(id))
    }

    fn play_mode(&self) -> Play {
        self.changes.goal().choice(SoundParam::voice(Voice::Play))
    }

    fn next_seed(&mut self) -> u32 {
        self.notes_played = self.notes_played.wrapping_add(1);
        random::word(self.timing.seed, self.notes_played)
    }
}
