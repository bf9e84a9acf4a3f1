//! The live value of every parameter, with one changed-bit each so that quiet ones cost nothing.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU32, AtomicU64, AtomicUsize};

use atomic_float::AtomicF32;
use tactus_params::choice::{Bus, Choice};
use tactus_params::{ParamId, PartIndex};

use super::request::RecordRequest;
use super::slots::LiveSlots;
use crate::{Scene, Tap};

#[derive(Debug)]
pub(super) struct Live {
    values: [AtomicF32; ParamId::COUNT],
    pub slots: LiveSlots,
    /// Set by other threads and cleared by the audio thread.
    changed: [AtomicU64; ParamId::COUNT.div_ceil(64)],
    /// The serial number of each part's sound. A program change sets it from the audio thread.
    playing: [AtomicU64; PartIndex::COUNT],
    /// Goes up with every change to the project.
    revision: AtomicU64,
    loads: AtomicU64,
    request: AtomicU32,
    /// The bits of the position that the internal transport starts from.
    start: AtomicU64,
    pub relocates: AtomicBool,
    watchers: AtomicI32,
    tap: AtomicUsize,
    pub running: AtomicBool,
    pub lost_touch: AtomicBool,
}

impl Live {
    pub fn new(scene: &Scene) -> Self {
        let live = Self {
            values: std::array::from_fn(|_| AtomicF32::default()),
            slots: LiveSlots::new(scene),
            changed: Default::default(),
            playing: Default::default(),
            revision: Default::default(),
            loads: Default::default(),
            request: Default::default(),
            start: Default::default(),
            relocates: Default::default(),
            watchers: Default::default(),
            tap: Default::default(),
            running: Default::default(),
            lost_touch: Default::default(),
        };
        ParamId::all().for_each(|param| live.store(param, scene.values[param]));
        live
    }

    pub fn load(&self, param: ParamId) -> f32 {
        self.cell(param).load(Relaxed)
    }

    /// Stores a value that the engine knows already, or will read with a snapshot.
    pub fn store(&self, param: ParamId, value: f32) {
        self.cell(param).store(value, Relaxed);
        self.revise();
    }

    /// Stores a value and tells the engine.
    pub fn change(&self, param: ParamId, value: f32) {
        self.store(param, value);
        self.mark(param);
    }

    /// Tells the engine to read a value again.
    pub fn mark(&self, param: ParamId) {
        self.changed[param.index() / 64].fetch_or(1 << (param.index() % 64), Release);
    }

    pub fn drain_changes(&self, mut changed: impl FnMut(ParamId, f32)) {
        if self.changed.iter().fold(0, |any, bits| any | bits.load(Relaxed)) == 0 {
            return;
        }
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
        self.revise();
    }

    pub fn revision(&self) -> u64 {
        self.revision.load(Acquire)
    }

    pub fn revise(&self) {
        self.revision.fetch_add(1, Release);
    }

    pub fn loads(&self) -> u64 {
        self.loads.load(Acquire)
    }

    pub fn count_load(&self) {
        self.loads.fetch_add(1, Release);
        self.revise();
    }

    pub fn request(&self) -> RecordRequest {
        RecordRequest::from_bits(self.request.load(Acquire))
    }

    pub fn request_recording(&self, request: RecordRequest) {
        self.request.store(request.to_bits(), Release);
        self.revise();
    }

    pub fn start_beats(&self) -> f64 {
        f64::from_bits(self.start.load(Relaxed))
    }

    pub fn locate(&self, beats: f64) {
        self.start.store(beats.to_bits(), Relaxed);
        self.relocates.store(true, Release);
    }

    pub fn add_watchers(&self, count: i32) {
        self.watchers.fetch_add(count, Relaxed);
    }

    pub fn set_tap(&self, tap: Option<Tap>) {
        let code = match tap {
            None => 0,
            Some(Tap::Input) => 1,
            Some(Tap::Output) => 2,
            Some(Tap::Bus(bus)) => 3 + bus.index(),
        };
        self.tap.store(code, Relaxed);
    }

    pub fn tap(&self) -> Option<Tap> {
        match self.tap.load(Relaxed) {
            0 => None,
            1 => Some(Tap::Input),
            2 => Some(Tap::Output),
            code => Bus::ALL.get(code - 3).copied().map(Tap::Bus),
        }
    }

    pub fn is_watched(&self) -> bool {
        self.watchers.load(Relaxed) > 0
    }

    fn cell(&self, param: ParamId) -> &AtomicF32 {
        param.in_slot().map_or(&self.values[param.index()], |param| self.slots.cell(param))
    }
}
