//! Sends the editor the samples that it analyses.

use tactus_params::choice::Bus;

use crate::signal::Signal;

/// A place in the signal that the editor can listen to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tap {
    /// The audio input after its gain and gate, monitored or not.
    Input,
    /// A bus after its units, and before its fader.
    Bus(Bus),
    /// What leaves by the main output.
    Output,
}

/// One frame for the editor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tapped {
    /// Left and right at the [`Tap`].
    pub sides: [f32; 2],
    /// The mean of the audio input's sides, for the tuner.
    pub input: f32,
}

/// It only copies. With no room in the queue, frames are dropped.
#[derive(Debug, Default)]
pub(crate) struct Probe {
    pub tap: Option<Tap>,
    heard: Signal,
}

impl Probe {
    #[inline(always)]
    pub fn offer(&mut self, tap: Tap, signal: &Signal) {
        if self.tap == Some(tap) {
            self.heard.clone_from(signal);
        }
    }

    pub fn send(&mut self, input: &Signal, queue: &mut rtrb::Producer<Tapped>) {
        if self.tap.is_none() {
            return;
        }
        let at = |signal: &Signal, n: usize| {
            signal.sides().map_or([0.0; 2], |it| it.map(|side| side[n]))
        };
        let frames = (0..input.span().len()).map(|n| {
            let [left, right] = at(input, n);
            Tapped { sides: at(&self.heard, n), input: 0.5 * (left + right) }
        });
        if let Ok(room) = queue.write_chunk_uninit(frames.len()) {
            room.fill_from_iter(frames);
        }
    }
}
