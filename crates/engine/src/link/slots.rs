//! The live pattern slots.
//!
//! Every slot has its own atomics, and a lane parameter leads to those of the playing one. So a
//! switch is a single store, and no thread can see half of one.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use atomic_float::AtomicF32;
use tactus_params::{LaneParam, LaneValues, SlotIndex};

use super::{Live, Store};
use crate::Scene;

#[derive(Debug)]
pub(super) struct LiveSlots {
    playing: AtomicUsize,
    values: [[AtomicF32; LaneParam::COUNT]; SlotIndex::COUNT],
}

impl LiveSlots {
    pub fn new(scene: &Scene) -> Self {
        let values = SlotIndex::ALL.map(|slot| {
            let cells = std::array::from_fn(|_| AtomicF32::default());
            let lanes = scene.slot(slot);
            LaneParam::all().for_each(|param| cells[param.index()].store(lanes[param], Relaxed));
            cells
        });
        Self { playing: scene.playing_slot().index().into(), values }
    }

    /// Where a parameter of the playing slot is kept.
    pub fn cell(&self, param: LaneParam) -> &AtomicF32 {
        &self.values[self.playing().index()][param.index()]
    }

    /// Gives `scene` every slot as it is now.
    pub fn read(&self, scene: &mut Scene) {
        scene.play_slot(self.playing());
        for (slot, cells) in SlotIndex::ALL.into_iter().zip(&self.values) {
            scene.set_slot(slot, &LaneValues::from_fn(|param| cells[param.index()].load(Relaxed)));
        }
    }

    fn playing(&self) -> SlotIndex {
        SlotIndex::wrapping(self.playing.load(Acquire))
    }
}

impl Live {
    /// Stores what differs between the slots of two scenes, and tells the engine.
    pub fn change_slots(&self, old: &Scene, new: &Scene) {
        for (slot, cells) in SlotIndex::ALL.into_iter().zip(&self.slots.values) {
            let (old, new) = (old.slot(slot), new.slot(slot));
            for param in LaneParam::all().filter(|&param| old[param] != new[param]) {
                cells[param.index()].store(new[param], Relaxed);
                self.mark(param.playing());
            }
        }
        if new.playing_slot() != old.playing_slot() {
            self.slots.playing.store(new.playing_slot().index(), Release);
            LaneParam::all().for_each(|param| self.mark(param.playing()));
        }
    }
}

impl Store {
    pub fn playing_slot(&self) -> SlotIndex {
        self.live.slots.playing()
    }

    /// Makes the lane parameters those of `slot`.
    pub fn play_slot(&mut self, slot: SlotIndex) {
        self.live.slots.playing.store(slot.index(), Release);
        self.live.revise();
        LaneParam::all().for_each(|param| _ = self.fetch(param.playing()));
    }
}
