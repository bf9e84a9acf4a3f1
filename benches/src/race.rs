//! Times a scene on each instruction set that the processor has, in turns with its peer.

use anyhow::Result;
use tactus_engine::SimdLevel;
use tactus_tests::simd_levels;

use crate::peer::Peer;
use crate::{RUNS, verdict};

/// What a scene should cost.
#[derive(Clone, Copy)]
pub enum Target {
    /// At most this share of the peer's time.
    ShareOfPeer(f64),
    /// Under this share of one core.
    ShareOfCore(f64),
    None,
}

/// CPU seconds per second of sound.
pub struct Race {
    /// By instruction set, the best first.
    ours: Vec<f64>,
    theirs: Option<f64>,
}

impl Race {
    /// They take turns, so that whatever else the machine is doing falls on all. Of several
    /// builds of a peer, the quickest counts.
    pub fn run(
        peers: impl IntoIterator<Item = Peer>,
        mut cost: impl FnMut(SimdLevel) -> Result<f64>,
    ) -> Result<Self> {
        let mut peers: Vec<_> = peers.into_iter().collect();
        let levels = simd_levels();
        let (mut ours, mut theirs) = (vec![f64::INFINITY; levels.len()], f64::INFINITY);
        for _ in 0..RUNS {
            // The one that is set against the peer runs right beside it.
            for (least, &(_, level)) in ours.iter_mut().zip(&levels).rev() {
                *least = least.min(cost(level)?);
            }
            for peer in &mut peers {
                theirs = theirs.min(peer.cost()?);
            }
        }
        Ok(Self { ours, theirs: (!peers.is_empty()).then_some(theirs) })
    }

    pub fn share_of_peer(&self) -> Option<f64> {
        self.theirs.map(|theirs| self.ours[0] / theirs)
    }

    /// Prints the heads of the columns.
    pub fn print_heads() {
        let levels: String = simd_levels().iter().map(|(name, _)| format!(" {name:>8}")).collect();
        println!("{:<16}{levels} {:>8} {:>7}  target", "% of a core", "peer", "ratio");
    }

    /// Prints one row, and returns whether the target is met.
    pub fn report(&self, name: &str, target: Target) -> bool {
        let (wanted, met) = match target {
            Target::ShareOfPeer(most) => {
                (format!("at most {most}"), self.share_of_peer().is_some_and(|it| it <= most))
            }
            Target::ShareOfCore(most) => (format!("under {}%", 100.0 * most), self.ours[0] < most),
            Target::None => (String::new(), true),
        };
        let cell = |it: Option<f64>| it.map_or(String::new(), |it| format!("{it:.3}"));
        let costs = self.ours.iter().copied().map(Some).chain([self.theirs]);
        let costs: String =
            costs.map(|it| format!(" {:>8}", cell(it.map(|it| 100.0 * it)))).collect();
        println!("{name:<16}{costs} {:>7}  {wanted}{}", cell(self.share_of_peer()), verdict(met));
        met
    }
}
