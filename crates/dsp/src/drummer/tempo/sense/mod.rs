//! From sound to a belief about the beat and the bar, fifty times a second.
//!
//! [`features`] describe a frame of sound. A small [`network`] turns them into evidence for each
//! place in the bar and each tempo. The [`belief`] is a bar-pointer model (Whiteley, Cemgil and
//! Godsill; Krebs, Böck and Widmer) that adds up that evidence. The network was trained through the
//! model, by the scripts in `training`, so the belief's odds can be taken at their word.

mod belief;
mod features;
mod network;
#[cfg(test)]
mod tests;
mod tones;

pub(super) use self::belief::{Belief, Guess, Support};
pub(super) use self::tones::Tones;

use self::belief::{Evidence, ROWS};
use self::features::{Analyser, Features};
use self::network::Network;
use crate::drummer::history::sane;

pub(super) const FRAME_SECONDS: f64 = 0.02;

/// The belief is about the moment this long ago, which is when a frame shows an onset best.
pub(super) const LAG_SECONDS: f64 = 0.03;

/// Where half or double fits as well, a drummer takes the nearer to 120 BPM. In each frame a tempo
/// loses this share of its odds, times the square of its distance in octaves.
const EASIEST_FRAMES: f32 = 25.0;
const TASTE: f32 = 0.012;

/// Under 77 BPM it loses this much more, since a drummer would sooner double it, unless it
/// was counted in.
const PLODDING_OCTAVES: f32 = 0.64;
const PLODDING: f32 = 0.025;

/// After this many frames of nothing at all, there is nothing more to learn from them.
const DOZING_FRAMES: u32 = 1000;

/// How far the work on a frame has come. Each step has a hop to itself, since all three in one block
/// would be the dearest thing in it.
#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "the audio thread cannot box")]
enum Work {
    Done,
    Described(Features),
    Weighed(Evidence),
}

#[derive(Clone)]
pub(super) struct Sense {
    pub belief: Belief,
    pub tones: Tones,
    analyser: Analyser,
    network: Network,
    slownesses: [f32; ROWS],
    /// Since the last frame was due.
    waited_seconds: f64,
    silent_frames: u32,
    work: Work,
    /// How long ago the last frame was taken.
    pub age_seconds: f64,
}

impl Sense {
    pub fn new(sample_rate: f32) -> Self {
        let analyser = Analyser::new(sample_rate);
        Self {
            belief: Belief::new(),
            tones: Tones::new(analyser.history.rate()),
            analyser,
            network: Network::new(),
            slownesses: slownesses(),
            waited_seconds: 0.0,
            silent_frames: 0,
            work: Work::Done,
            age_seconds: 0.0,
        }
    }

    pub fn reset(&mut self) {
        self.belief.reset();
        self.tones.reset();
        self.analyser.reset();
        self.network.reset();
        (self.waited_seconds, self.silent_frames) = (0.0, 0);
        (self.work, self.age_seconds) = (Work::Done, 0.0);
    }

    pub fn push(&mut self, frames: impl Iterator<Item = f32>) {
        self.analyser.history.push(frames.map(sane), |sample| {
            let sample = sample + self.tones.next();
            self.silent_frames *= u32::from(sample == 0.0);
            sample
        });
    }

    /// Lets up to a frame's time pass. Returns whether the belief has moved on.
    pub fn advance(&mut self, seconds: f64, is_counted_in: bool) -> bool {
        self.waited_seconds += seconds;
        self.age_seconds += seconds;
        if self.waited_seconds < FRAME_SECONDS - 1e-9 {
            return self.work_on(is_counted_in);
        }
        self.waited_seconds -= FRAME_SECONDS;
        if self.silent_frames >= DOZING_FRAMES {
            return false;
        }
        self.silent_frames += 1;
        self.finish(is_counted_in);
        (self.work, self.age_seconds) = (Work::Described(self.analyser.features()), 0.0);
        // With steps this long, the next frame could be due before the last step.
        seconds > FRAME_SECONDS / 4.0 && self.finish(is_counted_in)
    }

    /// Does at once whatever is left to do of a frame. Returns whether there was any.
    pub fn finish(&mut self, is_counted_in: bool) -> bool {
        self.work_on(is_counted_in) || self.work_on(is_counted_in)
    }

    /// Takes the next step. Returns whether it was the last.
    fn work_on(&mut self, is_counted_in: bool) -> bool {
        match &self.work {
            Work::Done => false,
            Work::Described(features) => {
                let evidence = self.network.weigh(features);
                self.work = Work::Weighed(with_taste(evidence, &self.slownesses, is_counted_in));
                false
            }
            Work::Weighed(evidence) => {
                self.belief.update(evidence);
                self.work = Work::Done;
                true
            }
        }
    }
}

/// How far each tempo is below the easiest, in octaves.
fn slownesses() -> [f32; ROWS] {
    std::array::from_fn(|row| (belief::period(row) / EASIEST_FRAMES).log2())
}

fn with_taste(mut evidence: Evidence, slownesses: &[f32; ROWS], is_counted_in: bool) -> Evidence {
    for (metres, &octaves) in evidence.tempos.iter_mut().zip(slownesses) {
        let drag = if octaves > PLODDING_OCTAVES && !is_counted_in { PLODDING } else { 0.0 };
        *metres = metres.map(|odds| odds * (1.0 - TASTE * octaves * octaves - drag));
    }
    evidence
}
