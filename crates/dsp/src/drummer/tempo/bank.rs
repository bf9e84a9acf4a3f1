//! Rival hypotheses that hear the same onsets.

use arrayvec::ArrayVec;

use super::Following;
use super::hypothesis::Hypothesis;

/// Any pulse has exactly one tempo in the octave from 80 to 160 BPM. A search goes on to 190, since
/// fast eighths are hard to tell as sixteenths.
const SLOWEST_HZ: f64 = 80.0 / 60.0;
const TEMPOS_PER_OCTAVE: f64 = 32.0;
const TEMPOS: usize = 40;

/// A tempo within 2% of the octave is left alone, since a few onsets tell it no better than that.
const STRAY_OCTAVES: f64 = 0.028;

/// Where a first onset may lie, and the score that it starts with there.
const FIRST_PLACES: [(f64, f64); 2] = [(0.0, 0.0), (-0.5, -3.0)];

/// The share of each onset's score that the fit takes on.
const FIT_SHARE: f64 = 0.15;

#[derive(Clone, Debug)]
pub(super) struct Bank {
    hypotheses: ArrayVec<Hypothesis, { (TEMPOS + 1) * FIRST_PLACES.len() }>,
    leader: Hypothesis,
    /// When the last onset came.
    pub heard_seconds: f64,
    pub onsets: u32,
    /// The leader's recent score per onset. Below zero, chance explains the playing better.
    pub fit: f64,
}

impl Bank {
    /// Every tempo, from a first onset.
    pub fn searching(seconds: f64) -> Self {
        let hypotheses = (0..=TEMPOS).flat_map(|n| {
            let octaves = n as f64 / TEMPOS_PER_OCTAVE;
            // Where both ends of the octave fit, the slower is the likelier.
            let (rate_hz, taste) = (SLOWEST_HZ * octaves.exp2(), -2.0 * (octaves - 0.45).powi(2));
            FIRST_PLACES.map(|(beats, score)| Hypothesis::new(beats, rate_hz, 0.012, score + taste))
        });
        Self::of(hypotheses, seconds, 0.0)
    }

    /// Tempos close to one that has been counted in.
    pub fn cued(seconds: f64, beats: f64, rate_hz: f64, following: Following) -> Self {
        let hypotheses = (-4..=4).map(|n| {
            let change = 0.02 * f64::from(n);
            let score = -0.5 * (change / 0.035).powi(2);
            let rate_hz = rate_hz * (1.0 + change * following.share_of(change));
            Hypothesis::new(beats, rate_hz, 0.012, score)
        });
        Self::of(hypotheses, seconds, 0.5)
    }

    fn of(hypotheses: impl Iterator<Item = Hypothesis>, heard_seconds: f64, fit: f64) -> Self {
        let (hypotheses, leader) = (hypotheses.collect(), Hypothesis::new(0.0, 2.0, 0.0, 0.0));
        let mut bank = Self { hypotheses, leader, heard_seconds, onsets: 1, fit };
        bank.elect();
        bank
    }

    pub fn hear(&mut self, seconds: f64, accent: f64, following: Following) {
        let since = seconds - std::mem::replace(&mut self.heard_seconds, seconds);
        for hypothesis in &mut self.hypotheses {
            hypothesis.hear(since, accent, following);
        }
        self.fit += FIT_SHARE * (self.leader.hear(since, accent, following) - self.fit);
        self.onsets = self.onsets.saturating_add(1);
        self.elect();
    }

    pub fn leader(&self) -> &Hypothesis {
        &self.leader
    }

    /// The leader's position at a time.
    pub fn beats_at(&self, seconds: f64) -> f64 {
        self.leader.beats + self.leader.rate_hz * (seconds - self.heard_seconds)
    }

    /// The probability that the leader is right, against its rivals and against no beat at all.
    pub fn certainty(&self) -> f64 {
        let odds = |rival: &Hypothesis| (rival.score - self.leader.score).exp();
        let allies = self.hypotheses.iter().filter(|it| it.agrees_with(&self.leader));
        let no_beat = self.hypotheses.len() as f64 * (-self.leader.score).exp();
        allies.map(odds).sum::<f64>() / (self.hypotheses.iter().map(odds).sum::<f64>() + no_beat)
    }

    /// Drops the leader's rivals, so that no run of off-beats can turn the beat around.
    pub fn commit(&mut self) {
        self.hypotheses.retain(|it| it.beats == self.leader.beats);
    }

    /// Brings a leader that has strayed from the octave back into it.
    pub fn fold(&mut self) {
        let octaves = (self.leader.rate_hz / SLOWEST_HZ).log2();
        if !(-STRAY_OCTAVES..1.0 + STRAY_OCTAVES).contains(&octaves) {
            self.leader = self.leader.recounted((-octaves.floor()).exp2());
            self.hypotheses = [self.leader].into_iter().collect();
        }
    }

    fn elect(&mut self) {
        let best = self.hypotheses.iter().max_by(|a, b| a.score.total_cmp(&b.score));
        self.leader = best.copied().unwrap_or(self.leader);
    }
}
