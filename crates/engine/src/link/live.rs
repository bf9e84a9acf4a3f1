//! The live value of every parameter, with one changed-bit each so that quiet ones cost nothing.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use atomic_float::AtomicF32;
use tactus_params::{ParamId, PartIndex, Values};

#[derive(Debug)]
pub(super) struct Live {
    values: [AtomicF32; ParamId::COUNT],
    /// Set by other threads and cleared by the audio thread.
    changed: [AtomicU64; ParamId::COUNT.div_ceil(64)],
    /// The serial number of each part's sound. A program change sets it from the audio thread.
    playing: [AtomicU64; PartIndex::COUNT],
}

impl Live {
    pub fn new(values: &Values) -> Self {
        let live = Self {
            values: std::array::from_fn(|_| AtomicF32::default()),
            changed: Default::default(),
            playing: Default::default(),
        };
        ParamId::all().for_each(|param| live.store(param, values[param]));
        live
    }

    pub fn load(&self, param: ParamId) -> f32 {
        self.values[param.index()].load(Relaxed)
    }

    /// Stores a value that the engine knows already, or will read with a snapshot.
    pub fn store(&self, param: ParamId, value: f32) {
        self.values[param.index()].store(value, Relaxed);
    }

    /// Stores a value and tells the engine.
    pub fn change(&self, param: ParamId, value: f32) {
        self.store(param, value);
        self.changed[param.index() / 64].fetch_or(1 << (param.index() % 64), Release);
    }

    pub fn drain_changes(&self, mut changed: impl FnMut(ParamId, f32)) {
        for (word, bits) in self.changed.iter().enumerate() {
            let mut bits = if bits.load(Relaxed) == 0 { 0 } else { bits.swap(0, Acquire) };
            while bits != 0 {
                if let Some(param) = ParamId::from_index(word * 64 + bits.trailing_zeros() as usize)
                {
                    changed(param, self.load(param));
                }
                bits &= bits - 1;
            }
        }
    }

    pub fn playing(&self, part: PartIndex) -> u64 {
        self.playing[part.index()].load(Acquire)
    }

    pub fn set_playing(&self, part: PartIndex, serial: u64) {
        self.playing[part.index()].store(serial, Release);
    }
}
