//! Brings an oversampled stereo signal back down, with no look-ahead.
//!
//! Each halving is an elliptic half-band filter built as two parallel chains of all-passes
//! (Valenzuela and Constantinides, 1983). The phase is not linear: the delay is about two output
//! samples, rising towards the top of the band.

use std::f64::consts::PI;

/// Lowers the sample rate by a factor of 1, 2 or 4. From 44.1 kHz up, what would fold below
/// 20 kHz is at least 100 dB down.
#[derive(Clone, Copy, Debug)]
pub struct Decimator {
    from_four: HalfBand<3>,
    from_two: HalfBand<5>,
}

impl Default for Decimator {
    fn default() -> Self {
        Self {
            // The first halving has only to protect what the second lets through.
            from_four: HalfBand::new(24_100.0 / 176_400.0),
            from_two: HalfBand::new(20_000.0 / 88_200.0),
        }
    }
}

impl Decimator {
    /// Forgets the signal.
    pub fn reset(&mut self) {
        self.from_four.reset();
        self.from_two.reset();
    }

    /// Decimates stereo `frames` in place, and returns those that remain.
    pub fn process<'a>(&mut self, factor: usize, frames: &'a mut [[f32; 2]]) -> &'a [[f32; 2]] {
        match factor {
            4 => self.from_two.process(self.from_four.process(frames)),
            2 => self.from_two.process(frames),
            _ => frames,
        }
    }
}

/// Both chains of both channels side by side: older left, older right, newer left, newer right.
type Quad = [f32; 4];

#[derive(Clone, Copy, Debug)]
struct HalfBand<const SECTIONS: usize> {
    coefficients: [Quad; SECTIONS],
    state: [Quad; SECTIONS],
}

impl<const SECTIONS: usize> HalfBand<SECTIONS> {
    /// A filter that is flat up to `edge`, a fraction of the input rate below one quarter.
    fn new(edge: f64) -> Self {
        let coefficient = |index| all_pass_coefficient(index, 2 * SECTIONS, edge) as f32;
        let coefficients = std::array::from_fn(|section| {
            let (newer, older) = (coefficient(2 * section), coefficient(2 * section + 1));
            [older, older, newer, newer]
        });
        Self { coefficients, state: [[0.0; 4]; SECTIONS] }
    }

    fn reset(&mut self) {
        self.state = [[0.0; 4]; SECTIONS];
    }

    fn process<'a>(&mut self, frames: &'a mut [[f32; 2]]) -> &'a mut [[f32; 2]] {
        let count = frames.len() / 2;
        let mut state = self.state;
        for n in 0..count {
            let ([a, b], [c, d]) = (frames[2 * n], frames[2 * n + 1]);
            // An offset far below hearing keeps the chains from decaying into denormals. It is
            // opposite in the two chains, so it cancels in their sum.
            let mut x = [a + 1e-20, b + 1e-20, c - 1e-20, d - 1e-20];
            for (state, coefficient) in state.iter_mut().zip(&self.coefficients) {
                let before = *state;
                *state = std::array::from_fn(|i| x[i] - before[i] * coefficient[i]);
                x = std::array::from_fn(|i| state[i] * coefficient[i] + before[i]);
            }
            frames[n] = [0.5 * (x[0] + x[2]), 0.5 * (x[1] + x[3])];
        }
        self.state = state;
        &mut frames[..count]
    }
}

/// The `index`th of `count` all-pass coefficients, from the theta series of the elliptic sine.
pub(super) fn all_pass_coefficient(index: usize, count: usize, edge: f64) -> f64 {
    let selectivity = (PI * edge).tan().powi(2);
    let root = (1.0 - selectivity * selectivity).powf(0.25);
    let e = 0.5 * (1.0 - root) / (1.0 + root);
    let nome = e + 2.0 * e.powi(5) + 15.0 * e.powi(9) + 150.0 * e.powi(13);

    let angle = (index + 1) as f64 * PI / (2 * count + 1) as f64;
    let term = |m: i32, power: i32| (-1f64).powi(m) * nome.powi(power);
    let odd: f64 =
        (0..8).map(|m| term(m, m * (m + 1)) * (f64::from(2 * m + 1) * angle).sin()).sum();
    let even: f64 = (1..8).map(|m| term(m, m * m) * (f64::from(2 * m) * angle).cos()).sum();
    let w = (nome.powf(0.25) * odd / (0.5 + even)).powi(2);

    let x = ((1.0 - w * selectivity) * (1.0 - w / selectivity)).sqrt() / (1.0 + w);
    (1.0 - x) / (1.0 + x)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The gain in decibels for a tone, on its way down to 44.1 kHz.
    fn gain_db(factor: usize, hertz: f64) -> f64 {
        let step = 2.0 * PI * hertz / (44_100.0 * factor as f64);
        let mut frames: Vec<[f32; 2]> = (0..4096 * factor)
            .map(|n| (n as f64 * step).sin_cos())
            .map(|(sin, cos)| [sin as f32, cos as f32])
            .collect();
        let &[sin, cos] = Decimator::default().process(factor, &mut frames).last().unwrap();
        20.0 * f64::from(sin.hypot(cos)).log10()
    }

    #[test]
    fn the_audible_band_is_flat_and_what_would_fold_into_it_is_100_db_down() {
        for factor in [2, 4] {
            for hertz in (100..22_050 * factor).step_by(100).map(|hertz| hertz as f64) {
                let folded = (hertz - 44_100.0 * (hertz / 44_100.0).round()).abs();
                let gain = gain_db(factor, hertz);
                if hertz <= 20_000.0 {
                    assert!(gain.abs() < 0.001, "{factor}x, {hertz} Hz: {gain} dB");
                } else if folded <= 20_000.0 {
                    assert!(gain < -100.0, "{factor}x, {hertz} Hz: {gain} dB");
                }
            }
        }
    }
}
