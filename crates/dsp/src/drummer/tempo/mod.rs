//! Finds the player's beat from their onsets, and keeps it.
//!
//! One [bank](bank) of hypotheses leads. Whenever there is none, or it has stopped fitting, a second
//! searches. The position that comes out never jumps to follow the leader: it catches up by going
//! a little faster or slower, as a drummer would.

mod bank;
mod count;
mod hypothesis;

use self::bank::Bank;
use self::count::Count;

/// A search wins with this many onsets and this certainty. With twice as many, half is enough.
const FEWEST_ONSETS: u32 = 5;
const CERTAINTY: f64 = 0.85;

/// A search that has found nothing in this many onsets, or meets this long a rest, starts again.
const MOST_ONSETS: u32 = 24;
const LONGEST_GAP_SECONDS: f64 = 3.0;

/// The beat goes on through a rest of this length.
const COAST_BEATS: f64 = 18.0;

/// After this long a rest the player may well begin something else, so a search begins too.
const LONG_REST_BEATS: f64 = 6.0;

/// Below this fit, the player may have gone into another tempo.
const DOUBTFUL_FIT: f64 = 0.1;

/// Tempos within 5% of each other, or of half or double, are the same.
const SAME_OCTAVES: f64 = 0.07;

/// The time constant of catching up, and the most that it may change the speed.
const CATCH_UP_SECONDS: f64 = 0.1;
const MOST_HURRY: f64 = 0.25;

/// How readily the tempo follows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Following {
    /// From 0, which keeps the first tempo, to 1.
    pub sensitivity: f32,
    /// From -1, which only slows down, to 1, which only speeds up.
    pub bias: f32,
    /// Whether it waits for a bar of even strokes, instead of searching whatever is played.
    pub needs_count_in: bool,
}

impl Default for Following {
    fn default() -> Self {
        Self { sensitivity: 0.5, bias: 0.0, needs_count_in: false }
    }
}

impl Following {
    /// A factor on how much the player is expected to wander.
    fn restlessness(self) -> f64 {
        (4.0 * f64::from(self.sensitivity) - 2.0).exp2()
    }

    /// How much is followed of a change of tempo with this sign.
    fn share_of(self, change: f64) -> f64 {
        let leaning = 1.0 + f64::from(self.bias) * change.signum();
        leaning.min(1.0) * (10.0 * f64::from(self.sensitivity)).min(1.0)
    }
}

/// The beat that is being followed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pulse {
    /// The position. The player's first beat is zero.
    pub beats: f64,
    /// The player's tempo.
    pub bpm: f64,
    /// The factor by which the position outruns that tempo, while it catches up.
    pub pace: f64,
    /// Goes up whenever the position has jumped, because a beat was found anew.
    pub take: u32,
}

/// Follows a player's tempo and phase.
#[derive(Clone, Debug, Default)]
pub struct Follower {
    seconds: f64,
    lead: Option<Bank>,
    search: Option<Bank>,
    pulse: Option<Pulse>,
    /// Whether the search that is under way began after a long rest.
    has_rested: bool,
    takes: u32,
    strums: Count,
    taps: Count,
}

impl Follower {
    /// Forgets the beat.
    pub fn reset(&mut self) {
        *self = Self { takes: self.takes, ..Self::default() };
    }

    /// The beat, once there is one.
    pub fn pulse(&self) -> Option<Pulse> {
        self.pulse
    }

    /// From 0 to 1: how well the playing fits the beat, or how near the search is to one.
    pub fn confidence(&self) -> f32 {
        match (&self.lead, &self.search) {
            (Some(lead), _) => (0.4 + 0.6 * lead.fit).clamp(0.0, 1.0) as f32,
            (None, Some(search)) => 0.4 * search.certainty() as f32,
            (None, None) => 0.0,
        }
    }

    /// Lets time pass.
    pub fn advance(&mut self, seconds: f64) {
        self.seconds += seconds;
        let (Some(lead), Some(pulse)) = (&self.lead, &mut self.pulse) else { return };
        pulse.beats += pulse.pace * pulse.bpm / 60.0 * seconds;
        let rate_hz = lead.leader().rate_hz;
        let behind_seconds = (lead.beats_at(self.seconds) - pulse.beats) / rate_hz;
        pulse.pace = 1.0 + (behind_seconds / CATCH_UP_SECONDS).clamp(-MOST_HURRY, MOST_HURRY);
        pulse.bpm = 60.0 * rate_hz;
        if (self.seconds - lead.heard_seconds) * rate_hz > COAST_BEATS {
            (self.lead, self.pulse) = (None, None);
        }
    }

    /// Starts at a known tempo, at the position `beats`.
    pub fn cue(&mut self, beats: f64, bpm: f64, following: Following) {
        self.adopt(Bank::cued(self.seconds, beats, bpm / 60.0, following));
    }

    /// Takes a tap. A bar of them sets the tempo, and the first is the downbeat. Returns whether
    /// there have been enough.
    pub fn tap(&mut self, bar_beats: u8, following: Following) -> bool {
        self.taps.tap(self.seconds);
        self.cue_from(self.taps, bar_beats, following)
    }

    /// Takes an onset that came `late_seconds` ago. `force` is from 0 to 1, and usually a half.
    pub fn hear(&mut self, late_seconds: f64, force: f32, bar_beats: u8, following: Following) {
        let seconds = self.seconds - late_seconds;
        let accent = (f64::from(force) - 0.5).clamp(-0.25, 0.25);
        if let Some(lead) = &mut self.lead {
            let rest_beats = (seconds - lead.heard_seconds) * lead.leader().rate_hz;
            lead.hear(seconds.max(lead.heard_seconds), accent, following);
            if rest_beats > LONG_REST_BEATS {
                (lead.fit, self.has_rested) = (lead.fit.min(-DOUBTFUL_FIT), true);
            }
            if lead.onsets > MOST_ONSETS {
                lead.commit();
            }
            // A new search could find any tempo, which a one-sided bias forbids.
            let may_leap = following.share_of(1.0).min(following.share_of(-1.0)) > 0.0;
            if lead.fit > DOUBTFUL_FIT || !may_leap {
                (self.search, self.has_rested) = (None, false);
                return;
            }
        }
        if !following.needs_count_in {
            self.seek(seconds, accent);
        } else if self.lead.is_none() {
            self.strums.tap(seconds);
            self.cue_from(self.strums, bar_beats, following);
        }
    }

    fn seek(&mut self, seconds: f64, accent: f64) {
        let is_live = |search: &Bank| {
            search.onsets < MOST_ONSETS && seconds - search.heard_seconds < LONGEST_GAP_SECONDS
        };
        let Some(mut search) = self.search.take().filter(is_live) else {
            self.search = Some(Bank::searching(seconds));
            return;
        };
        search.hear(seconds, accent, Following::default());
        let is_long = search.onsets >= 2 * FEWEST_ONSETS && self.lead.is_none();
        let wanted = if is_long { 0.5 } else { CERTAINTY };
        // The same tempo in another phase is syncopation, unless the player has started afresh.
        let is_same = |lead: &Bank| {
            let octaves = (lead.leader().rate_hz / search.leader().rate_hz).log2();
            (octaves - octaves.round()).abs() < SAME_OCTAVES
        };
        let is_news = self.has_rested || !self.lead.as_ref().is_some_and(is_same);
        if search.onsets >= FEWEST_ONSETS && search.certainty() > wanted && is_news {
            search.commit();
            search.fold();
            search.fit = search.fit.max(0.5);
            self.adopt(search);
        } else {
            self.search = Some(search);
        }
    }

    fn cue_from(&mut self, count: Count, bar_beats: u8, following: Following) -> bool {
        let is_enough = count.taps >= u32::from(bar_beats).max(2);
        if is_enough {
            self.cue(f64::from(count.taps - 1), 60.0 * count.rate_hz(), following);
        }
        is_enough
    }

    fn adopt(&mut self, bank: Bank) {
        self.takes = self.takes.wrapping_add(1);
        let (beats, bpm) = (bank.beats_at(self.seconds), 60.0 * bank.leader().rate_hz);
        self.pulse = Some(Pulse { beats, bpm, pace: 1.0, take: self.takes });
        (self.lead, self.search, self.has_rested) = (Some(bank), None, false);
    }
}
