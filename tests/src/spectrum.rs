//! Spectra through a window whose own leakage is far below anything that is measured.

use std::f64::consts::PI;

use realfft::RealFftPlanner;

/// The Kaiser window's beta: side lobes near -165 dB.
const BETA: f64 = 21.0;

/// Half the width of its main lobe, in bins, rounded up.
const LOBE_BINS: f64 = 7.0;

/// A Kaiser window whose centre is one.
pub(crate) fn window(length: usize) -> impl Iterator<Item = f64> {
    let bessel =
        |x: f64| (1..40).rev().fold(1.0, |sum, k| 1.0 + sum * (x / f64::from(2 * k)).powi(2));
    let centre = bessel(BETA);
    (0..length).map(move |n| {
        let place = 2.0 * n as f64 / (length - 1) as f64 - 1.0;
        bessel(BETA * (1.0 - place * place).sqrt()) / centre
    })
}

const _: () = assert!(BETA / PI < LOBE_BINS);

/// The amplitude that a sine would need to fill each bin.
#[derive(Clone, Debug)]
pub struct Spectrum {
    amplitudes: Vec<f64>,
    bin_hz: f64,
}

impl Spectrum {
    pub(crate) fn new(samples: &[f32], rate: f64) -> Self {
        let weights: Vec<_> = window(samples.len()).collect();
        let scale = 2.0 / weights.iter().sum::<f64>();
        let mut input: Vec<_> =
            samples.iter().zip(weights).map(|(&x, w)| f64::from(x) * w).collect();
        let fft = RealFftPlanner::new().plan_fft_forward(input.len());
        let mut bins = fft.make_output_vec();
        fft.process(&mut input, &mut bins).unwrap();
        let amplitudes = bins.iter().map(|bin| bin.norm() * scale).collect();
        Self { amplitudes, bin_hz: rate / samples.len() as f64 }
    }

    /// The frequency and amplitude of each bin up to 20 kHz.
    pub fn bins(&self) -> impl Iterator<Item = (f64, f64)> {
        let bins =
            self.amplitudes.iter().enumerate().map(|(n, &size)| (n as f64 * self.bin_hz, size));
        bins.take_while(|&(hertz, _)| hertz <= 20_000.0)
    }

    /// The frequency of the strongest bin.
    pub fn strongest_hz(&self) -> f64 {
        self.bins().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0
    }

    /// The frequency and amplitude of the strongest bin in a band, or next to one that is too narrow.
    pub fn peak_in(&self, band: std::ops::Range<f64>) -> (f64, f64) {
        let band = band.start - 0.5 * self.bin_hz..band.end + 0.5 * self.bin_hz;
        self.bins().filter(|bin| band.contains(&bin.0)).max_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
    }

    /// The mean frequency, weighted by amplitude: how bright it sounds.
    pub fn centroid_hz(&self) -> f64 {
        self.bins().map(|(hertz, size)| hertz * size).sum::<f64>()
            / self.bins().map(|(_, size)| size).sum::<f64>()
    }

    /// The amplitude of the worst thing below 20 kHz that is no harmonic of `fundamental_hz`.
    pub fn worst_stray(&self, fundamental_hz: f64) -> f64 {
        self.worst_stray_between(fundamental_hz, fundamental_hz)
    }

    /// The same for a fundamental that moves between two frequencies.
    pub fn worst_stray_between(&self, low_hz: f64, high_hz: f64) -> f64 {
        let margin = LOBE_BINS * self.bin_hz;
        let stray = |hertz: f64| ((hertz - margin) / high_hz).ceil() * low_hz > hertz + margin;
        let strays = self.bins().filter(|&(hertz, _)| stray(hertz)).map(|(_, size)| size);
        strays.reduce(f64::max).expect("the harmonics leave no bin between them")
    }
}
