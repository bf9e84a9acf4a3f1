//! How much and how loudly the player is playing, measured against their own habit.

use super::{Impression, decibels};

const SLOT_SECONDS: f32 = 0.05;

/// Enough for the longest window, of eight seconds.
const SLOTS: usize = 160;

/// Levels run from 0 to 1 over this range, with the player's habit in the middle.
const RANGE_DB: f32 = 24.0;

/// The habit is the plain mean of the first playing, and then moves with the longer time constant.
/// Half a minute of loud playing so keeps three quarters of its lead.
const FIRST_SECONDS: f32 = 4.0;
const HABIT_SECONDS: f32 = 110.0;

/// The share of each onset that the usual force takes on.
const FORCE_SHARE: f32 = 0.1;

/// With no onset for longer than a slow beat, a falling level is a chord left to ring.
const RINGING_SECONDS: f32 = 1.1;

/// This far under the playing is silence. So is the smaller drop, once the level has stopped
/// falling: what is left then is hum and hiss.
const SILENT_DB: f32 = 42.0;
const HUSHED_DB: f32 = 18.0;

/// A drone is taken for silence in the end.
const LONGEST_NOTE_SECONDS: f32 = 15.0;

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    energy: f32,
    seconds: f32,
    onsets: f32,
}

#[derive(Clone, Debug)]
pub(super) struct Dynamics {
    pub impression: Impression,
    /// The level over the window, as of the last onsets.
    pub playing_db: f32,
    /// The newest comes first.
    slots: [Slot; SLOTS],
    filling: Slot,
    /// How many slots have passed since playing began after a rest.
    heard: usize,
    habit_db: f32,
    played_seconds: f32,
    usual_attack_db: Option<f32>,
    since_onset_seconds: f32,
    hushed_seconds: f32,
    /// For how much longer the player is taken to be about to play.
    expected_seconds: f32,
}

impl Default for Dynamics {
    fn default() -> Self {
        Self {
            impression: Impression::default(),
            playing_db: 0.0,
            slots: [Slot::default(); SLOTS],
            filling: Slot::default(),
            heard: 0,
            habit_db: 0.0,
            played_seconds: 0.0,
            usual_attack_db: None,
            since_onset_seconds: f32::INFINITY,
            hushed_seconds: 0.0,
            expected_seconds: 0.0,
        }
    }
}

impl Dynamics {
    /// Takes an onset whose attack has this power.
    pub fn onset(&mut self, power: f32) {
        let attack_db = decibels(power);
        let usual_db = self.usual_attack_db.get_or_insert(attack_db);
        self.impression.force = share(attack_db - *usual_db);
        *usual_db += FORCE_SHARE * (attack_db - *usual_db);
        self.filling.onsets += 1.0;
        self.since_onset_seconds = 0.0;
        self.expect(0.0);
    }

    /// Ends a silence, and lets no other begin for `seconds`.
    pub fn expect(&mut self, seconds: f32) {
        self.expected_seconds = seconds;
        if self.impression.silent_seconds > RINGING_SECONDS {
            self.heard = 0;
        }
        self.hushed_seconds = 0.0;
        (self.impression.silent_seconds, self.impression.is_decaying) = (0.0, false);
    }

    pub fn advance(&mut self, power: f32, seconds: f32, window_seconds: f32) {
        self.filling.energy += power * seconds;
        self.filling.seconds += seconds;
        self.since_onset_seconds += seconds;
        self.expected_seconds -= seconds;
        if self.filling.seconds >= SLOT_SECONDS {
            self.slots.rotate_right(1);
            self.slots[0] = std::mem::take(&mut self.filling);
            self.heard = SLOTS.min(self.heard + 1);
            self.measure(window_seconds);
            if self.expected_seconds <= 0.0 {
                self.watch_fall();
            }
        }
    }

    fn measure(&mut self, window_seconds: f32) {
        let slot_seconds = self.slots[0].seconds;
        let count = ((window_seconds / slot_seconds).round() as usize).clamp(1, SLOTS);
        let onsets: f32 = self.slots[..count].iter().map(|slot| slot.onsets).sum();
        self.impression.density_hz = onsets / (count as f32 * slot_seconds);
        self.impression.level_db = self.mean_db(0..count.min(self.heard));

        if self.since_onset_seconds < RINGING_SECONDS && self.impression.silent_seconds == 0.0 {
            self.playing_db = self.impression.level_db;
            self.played_seconds += slot_seconds;
            let is_first = self.played_seconds < FIRST_SECONDS;
            let memory_seconds = if is_first { self.played_seconds } else { HABIT_SECONDS };
            self.habit_db += (self.playing_db - self.habit_db) * slot_seconds / memory_seconds;
        }
        // Before any playing, as after a tapped count, the level is taken to be the usual one.
        let has_habit = self.played_seconds > 0.0;
        let lead_db = if has_habit { self.impression.level_db - self.habit_db } else { 0.0 };
        self.impression.level = share(lead_db);
    }

    fn watch_fall(&mut self) {
        let (seconds, drop_db) = (self.slots[0].seconds, self.playing_db - self.mean_db(0..1));
        let fall_db = self.mean_db(8..16) - self.mean_db(0..8);
        self.hushed_seconds = if drop_db > HUSHED_DB { self.hushed_seconds + seconds } else { 0.0 };
        let is_noise = self.hushed_seconds > 16.0 * seconds && fall_db < 0.3;

        let heard = &mut self.impression;
        if heard.silent_seconds > 0.0 {
            heard.silent_seconds += seconds;
        } else if is_noise {
            heard.silent_seconds = 16.0 * seconds;
        } else if drop_db > SILENT_DB || self.since_onset_seconds > LONGEST_NOTE_SECONDS {
            heard.silent_seconds = seconds;
        }
        // Beating strings swell a little, so it takes a clear rise to end a decay.
        let least_fall_db = if heard.is_decaying { -3.0 } else { 0.2 };
        heard.is_decaying = self.since_onset_seconds > RINGING_SECONDS
            && fall_db > least_fall_db
            && heard.silent_seconds == 0.0;
    }

    fn mean_db(&self, ages: std::ops::Range<usize>) -> f32 {
        let count = ages.len() as f32;
        let energy: f32 = self.slots[ages].iter().map(|slot| slot.energy).sum();
        decibels(energy / (count * self.slots[0].seconds))
    }
}

fn share(lead_db: f32) -> f32 {
    (0.5 + lead_db / RANGE_DB).clamp(0.0, 1.0)
}
