//! The pattern slots. The scene's own values are those of the slot that is playing.

use tactus_params::table::Sequencer;
use tactus_params::{LaneParam, LaneValues, ParamId, SlotIndex};

use super::Scene;

/// Which slot is playing, and the lanes of the others.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Slots {
    playing: SlotIndex,
    /// The playing slot's entry stays at `init`, so that equal scenes compare equal.
    waiting: Box<[LaneValues; SlotIndex::COUNT]>,
}

impl Scene {
    /// The slot that the lane parameters address.
    pub fn playing_slot(&self) -> SlotIndex {
        self.slots.playing
    }

    /// The slot that `sequencer.slot` asks for. It differs from the playing one until the next bar.
    pub fn chosen_slot(&self) -> SlotIndex {
        SlotIndex::wrapping(self.values[ParamId::sequencer(Sequencer::Slot)] as usize - 1)
    }

    /// The lanes of any slot.
    pub fn slot(&self, slot: SlotIndex) -> LaneValues {
        if slot == self.slots.playing {
            LaneValues::from_fn(|param| self.values[param.playing()])
        } else {
            self.slots.waiting[slot.index()].clone()
        }
    }

    /// Replaces the lanes of any slot.
    pub fn set_slot(&mut self, slot: SlotIndex, lanes: &LaneValues) {
        if slot == self.slots.playing {
            LaneParam::all().for_each(|param| self.values.set(param.playing(), lanes[param]));
        } else {
            self.slots.waiting[slot.index()].clone_from(lanes);
        }
    }

    /// Puts the playing slot away and brings `slot` out, with no wait for a bar.
    pub fn play_slot(&mut self, slot: SlotIndex) {
        let old = self.slots.playing;
        self.slots.waiting[old.index()] = self.slot(old);
        let lanes = std::mem::take(&mut self.slots.waiting[slot.index()]);
        self.slots.playing = slot;
        self.set_slot(slot, &lanes);
    }
}
