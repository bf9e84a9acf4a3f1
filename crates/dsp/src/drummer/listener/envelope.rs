//! The power of the last tenth of a second, hop by hop. It serves the simple onset detector and
//! the release detector, which both compare a later stretch with an earlier one.

const HOPS: usize = 32;

/// About 22 ms, which holds a cycle of a bass's lowest note.
const HALF: usize = 8;

/// Below -90 dBFS nothing is an onset.
const QUIETEST_POWER: f32 = 1e-9;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Envelope {
    /// The newest comes first.
    powers: [f32; HOPS],
}

impl Envelope {
    pub fn push(&mut self, power: f32) {
        self.powers.rotate_right(1);
        self.powers[0] = power;
    }

    pub fn power(&self) -> f32 {
        self.mean(0)
    }

    /// The power of the loudest of the last three hops, which is all there is of a new onset.
    pub fn attack(&self) -> f32 {
        self.powers[..3].iter().copied().fold(0.0, f32::max)
    }

    /// The power about 70 ms ago.
    pub fn earlier(&self) -> f32 {
        self.mean(HOPS - HALF)
    }

    /// The amplitude in the later half of a 44 ms window, over that in the earlier half.
    pub fn ratio(&self) -> f32 {
        (self.mean(0) / (self.mean(HALF) + QUIETEST_POWER)).sqrt()
    }

    fn mean(&self, age: usize) -> f32 {
        self.powers[age..age + HALF].iter().sum::<f32>() / HALF as f32
    }
}
