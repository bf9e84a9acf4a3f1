//! Filters.
//!
//! The resonant ones follow Zavalishin's topology-preserving transform ("The Art of VA Filter
//! Design"). Their state is that of the analogue integrators, so they stay stable however fast
//! the cutoff moves.

mod comb;
mod dc_blocker;
mod decimator;
mod diode;
mod formant;
mod ladder;
mod morph;
mod oversampler;
mod running;
pub(crate) mod section;
mod shifter;
mod svf;

use fearless_simd::{f32x8, prelude::*};

pub use comb::{Comb, Lines};
pub use dc_blocker::{DcBlocker, RunningDcBlocker};
pub use decimator::Decimator;
pub use diode::Diode;
pub use formant::Formant;
pub use ladder::{Ladder, RunningLadder};
pub use morph::Morph;
pub(crate) use oversampler::Oversampler;
pub use running::Running;
pub(crate) use shifter::{Quadrature, Shifter};
pub(crate) use svf::integrate;
pub use svf::{Response, RunningHighPass, RunningLowPass, Slope, Svf};

use crate::simd::math;

/// The gain of an integrator that puts the corner at `cutoff_hz`: tan(pi f / rate).
#[inline(always)]
fn integrator_gain<S: Simd>(cutoff_hz: f32x8<S>, sample_rate: f32) -> f32x8<S> {
    // The ceiling is the same at every usual rate, so that a sound is too.
    let cutoff_hz = math::limit(cutoff_hz, 5.0, (0.49 * sample_rate).min(21_600.0));
    math::tan(cutoff_hz * (std::f32::consts::PI / sample_rate))
}
