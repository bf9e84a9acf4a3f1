//! Measurements of a whole stroke. They use no window, which would hide the attack.

use std::ops::Range;

use realfft::RealFftPlanner;
use tactus_tests::Audio;

/// The mean of a measurement over several strokes.
pub fn mean(strokes: &[Audio], measure: impl Fn(&Audio) -> f64) -> f64 {
    strokes.iter().map(measure).sum::<f64>() / strokes.len() as f64
}

/// When all but a hundredth of the energy has gone (Schroeder's backward integral at -20 dB).
pub fn decay_ms(audio: &Audio) -> f64 {
    let energies = audio.left.iter().zip(&audio.right).map(|(l, r)| f64::from(l * l + r * r));
    let mut left = 0.99 * energies.clone().sum::<f64>();
    let frames = energies.take_while(|energy| {
        left -= energy;
        left > 0.0
    });
    1000.0 * frames.count() as f64 / audio.rate
}

/// The energy of both sides at each frequency up to 20 kHz.
fn energies(audio: &Audio) -> Vec<(f64, f64)> {
    let length = audio.left.len().next_power_of_two();
    let fft = RealFftPlanner::new().plan_fft_forward(length);
    let [left, right] = [&audio.left, &audio.right].map(|side| {
        let (mut padded, mut bins) = (side.clone(), fft.make_output_vec());
        padded.resize(length, 0.0);
        fft.process(&mut padded, &mut bins).unwrap();
        bins
    });
    let (bin_hz, scale) = (audio.rate / length as f64, 1.0 / (audio.rate * length as f64));
    let bin =
        |n: usize| (n as f64 * bin_hz, scale * f64::from(left[n].norm_sqr() + right[n].norm_sqr()));
    (0..left.len()).map(bin).take_while(|&(hz, _)| hz < 20_000.0).collect()
}

/// The energy in a band, on a scale that is the same at every rate.
pub fn band_db(audio: &Audio, band_hz: Range<f64>) -> f64 {
    let inside = energies(audio).into_iter().filter(|(hz, _)| band_hz.contains(hz));
    10.0 * inside.map(|(_, energy)| energy).sum::<f64>().log10()
}

/// The share of the energy that lies in a band.
pub fn share_db(audio: &Audio, band_hz: Range<f64>) -> f64 {
    band_db(audio, band_hz) - band_db(audio, 0.0..20_000.0)
}

/// The mean frequency, weighted by energy.
pub fn centroid_hz(audio: &Audio) -> f64 {
    let add = |(moment, total), (hz, energy)| (moment + hz * energy, total + energy);
    let (moment, total) = energies(audio).into_iter().fold((0.0, 0.0), add);
    moment / total
}
