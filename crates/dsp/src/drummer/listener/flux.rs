//! Spectral flux against a recent maximum, after Böck and Widmer's SuperFlux.
//!
//! A band counts only for how far it has risen above what it and its neighbours held a moment ago.
//! So vibrato, which moves sound between neighbours, and beats, which only bring it back, count for
//! nothing. Every floor follows the signal, so the gain does not matter.

use super::bands::{BANDS, Spectrum};

/// One way of looking for a rise. The figures were fitted to recorded and sampled guitars.
struct Gauge {
    /// The hops between the maximum and the present.
    lag: usize,
    /// How much of a neighbouring band's maximum counts as a band's own.
    spill: f32,
    /// A band is too faint to count fully below these shares of the loudest band and of its own mean.
    peak_floor: f32,
    mean_floor: f32,
    /// The weight of the highest band over that of the lowest.
    tilt: f32,
    /// The flux that is an onset in calm sound, and how much that rises with the recent flux.
    threshold: f32,
    adaptation: f32,
}

/// An attack is sudden. A new tone, as from a hammer-on or a soft finger, takes 20 ms to grow.
const GAUGES: [Gauge; 2] = [
    Gauge {
        lag: 3,
        spill: 0.5,
        peak_floor: 0.06,
        mean_floor: 0.18,
        tilt: 0.74,
        threshold: 0.55,
        adaptation: 4.4,
    },
    Gauge {
        lag: 8,
        spill: 0.7,
        peak_floor: 0.084,
        mean_floor: 0.03,
        tilt: 1.4,
        threshold: 0.85,
        adaptation: 2.7,
    },
];

const HISTORY: usize = GAUGES[1].lag;

/// A band must pass its maximum by this factor.
const MARGIN: f32 = 1.12;

/// The time constants of each band's maximum, of the loudest band, and of the means.
const MAXIMUM_SECONDS: f32 = 0.125;
const PEAK_SECONDS: f32 = 5.0;
const MEAN_SECONDS: f32 = 0.29;

/// The top bands hold little but hiss, and this share of their level is a floor for all.
const HISS_BANDS: usize = 8;
const HISS_FLOOR: f32 = 0.77;

/// -110 dBFS.
const LEAST_FLOOR: f32 = 3e-6;

/// What is there when listening begins has not risen from anything. It is taken for a note if it is
/// above -46 dBFS and this many times the hiss, and otherwise for the background.
const OPENING_SECONDS: f32 = 0.05;
const OPENING_PEAK: f32 = 0.005;
const OPENING_CONTRAST: f32 = 30.0;

#[derive(Clone, Debug)]
pub(super) struct Flux {
    /// The newest comes first.
    history: [Spectrum; HISTORY],
    /// For each gauge, with a band of silence at either end.
    maxima: [[f32; BANDS + 2]; 2],
    weights: [Spectrum; 2],
    mean_fluxes: [f32; 2],
    means: Spectrum,
    peak: f32,
    age_seconds: f32,
}

impl Default for Flux {
    fn default() -> Self {
        let weights = |gauge: Gauge| {
            std::array::from_fn(|band| gauge.tilt.powf(band as f32 / BANDS as f32 - 0.5))
        };
        Self {
            history: [[0.0; BANDS]; HISTORY],
            maxima: [[0.0; BANDS + 2]; 2],
            weights: GAUGES.map(weights),
            mean_fluxes: [0.0; 2],
            means: [0.0; BANDS],
            peak: 0.0,
            age_seconds: 0.0,
        }
    }
}

impl Flux {
    /// Takes the spectrum after a hop of `seconds`. Returns each gauge's flux over its threshold.
    pub fn measure(&mut self, spectrum: &Spectrum, seconds: f32) -> [f32; 2] {
        let is_opening = self.age_seconds < OPENING_SECONDS;
        let share = if is_opening { 1.0 } else { seconds / MEAN_SECONDS };
        self.peak =
            spectrum.iter().copied().fold(fallen(self.peak, seconds / PEAK_SECONDS), f32::max);
        for (mean, level) in self.means.iter_mut().zip(spectrum) {
            *mean = fallen(*mean, share) + level * share;
        }
        let hiss = self.means[BANDS - HISS_BANDS..].iter().sum::<f32>() / HISS_BANDS as f32;
        let strengths = [0, 1].map(|gauge| self.gauge(gauge, spectrum, hiss, seconds));
        self.history.rotate_right(1);
        self.history[0] = *spectrum;

        if !is_opening {
            return strengths;
        }
        self.age_seconds += seconds;
        let is_note = self.peak > OPENING_PEAK.max(OPENING_CONTRAST * hiss);
        [0.0, if is_note && self.age_seconds >= OPENING_SECONDS { f32::INFINITY } else { 0.0 }]
    }

    fn gauge(&mut self, index: usize, spectrum: &Spectrum, hiss: f32, seconds: f32) -> f32 {
        let (gauge, maxima) = (&GAUGES[index], &mut self.maxima[index]);
        for (maximum, &level) in maxima[1..].iter_mut().zip(&self.history[gauge.lag - 1]) {
            *maximum = fallen(*maximum, seconds / MAXIMUM_SECONDS).max(level);
        }
        let floor = self.peak * gauge.peak_floor + hiss * HISS_FLOOR + LEAST_FLOOR;
        let rise = |band: usize| {
            let held =
                MARGIN * maxima[band + 1].max(gauge.spill * maxima[band].max(maxima[band + 2]));
            let (level, floor) = (spectrum[band], floor + gauge.mean_floor * self.means[band]);
            // Half the logarithm of their ratio for a small rise, and never more than one.
            self.weights[index][band] * (level - held).max(0.0) / (level + held + floor)
        };
        let (flux, mean): (f32, _) = ((0..BANDS).map(rise).sum(), &mut self.mean_fluxes[index]);
        let strength = flux / (gauge.threshold + gauge.adaptation * *mean);
        let share = seconds / MEAN_SECONDS;
        *mean = fallen(*mean, share) + flux.min(gauge.threshold) * share;
        strength
    }
}

/// What is left of `level` once it has lost this `share`. It reaches zero, not the denormals.
fn fallen(level: f32, share: f32) -> f32 {
    (level * (1.0 - share) - 1e-20).max(0.0)
}
