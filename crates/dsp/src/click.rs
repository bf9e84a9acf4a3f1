//! A metronome's click: two struck modes, each a phasor that turns and shrinks once per sample.

use std::f32::consts::TAU;

use realfft::num_complex::Complex32;

/// It sleeps below -120 dBFS.
const SILENT: f32 = 1e-6;

/// One way of ringing.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    /// Its frequency.
    pub hertz: f32,
    /// The time in which it falls by 60 dB.
    pub decay_seconds: f32,
    /// Where it starts.
    pub amplitude: f32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Phasor {
    now: Complex32,
    step: Complex32,
}

/// The default is silence. A stroke takes the place of the last.
#[derive(Clone, Debug, Default)]
pub struct Click {
    ringing: Option<[Phasor; 2]>,
    /// A stroke, and the frames until it falls.
    coming: Option<([Phasor; 2], usize)>,
}

impl Click {
    /// Strikes `frames` from now.
    pub fn strike(&mut self, modes: [Mode; 2], frames: usize, sample_rate: f32) {
        let phasor = |mode: Mode| Phasor {
            now: mode.amplitude.into(),
            step: Complex32::from_polar(
                1e-3f32.powf((mode.decay_seconds * sample_rate).recip()),
                TAU * (mode.hertz / sample_rate).min(0.45),
            ),
        };
        self.coming = Some((modes.map(phasor), frames));
    }

    /// Whether it has anything to play.
    pub fn is_awake(&self) -> bool {
        self.ringing.is_some() || self.coming.is_some()
    }

    /// Adds itself to both sides.
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in left.iter_mut().zip(right) {
            self.coming = self.coming.and_then(|(stroke, frames)| {
                self.ringing = if frames == 0 { Some(stroke) } else { self.ringing };
                Some((stroke, frames.checked_sub(1)?))
            });
            for phasor in self.ringing.iter_mut().flatten() {
                phasor.now *= phasor.step;
                *left += phasor.now.im;
                *right += phasor.now.im;
            }
            self.ringing.take_if(|modes| modes.iter().all(|mode| mode.now.l1_norm() < SILENT));
        }
    }
}
