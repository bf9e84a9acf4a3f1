//! What reaches the engine: changes from other threads at the start of a block, and events in it.

use tactus_params::table::{Master, Midi};
use tactus_params::{ParamId, PartIndex, Place, Scope, SoundParam, SoundValues};

use super::Engine;
use crate::midi::ProgramChange;
use crate::{Event, Touch, Transport};

impl Engine {
    pub(super) fn take_input(&mut self, transport: &Transport, has_input: bool) {
        self.take_snapshot();
        self.take_values(has_input);
        self.take_touches();
        self.mixer.probe.tap = self.store.tap();
        self.take_transport(transport);
    }

    #[inline(always)]
    pub(super) fn take_event(&mut self, event: Event) {
        match event {
            // These come by the thousand, and concern the decoder alone.
            Event::Expression(address, expression) if !self.is_passing_midi() => {
                self.undelivered = true;
                self.decoder.express(address, expression);
            }
            event => self.handle(event),
        }
    }

    fn handle(&mut self, event: Event) {
        match event {
            Event::Midi([0xb0..=0xbf, number, value]) => self.drummer.set_controller(number, value),
            Event::ReleaseAll => self.stop_drummer(),
            _ => {}
        }
        if let Some((controller, value)) = self.decoder.learnable(event) {
            self.last_controller = (self.last_controller.0.wrapping_add(1), controller);
            if let Some(&param) = self.link.inbox.output_buffer().controllers.get(&controller) {
                return self.turn(param, value);
            }
        }
        self.undelivered = true;
        if self.is_passing_midi() {
            self.thru.pass(event, &mut self.outbox);
        }
        let change = self.decoder.handle(event, &mut self.store, &mut self.outbox);
        if let Some(ProgramChange { part, program }) = change
            && let Some((values, sound)) = self.link.inbox.output_buffer().programs.get(program)
        {
            SoundParam::all().for_each(|param| self.store.write(param.of(part), values[param]));
            self.store.announce(part, sound);
            self.parts[part.index()].load(values.clone(), sound.clone());
        }
    }

    pub(super) fn update_mix(&mut self, has_input: bool) {
        self.retune();
        self.mixer.control(self.store.values());
        self.mixer.settle(self.awake(), has_input && !self.fresh);
    }

    pub(super) fn retune(&mut self) {
        let semitones = 12.0 * (self.store.values()[ParamId::master(Master::Tune)] / 440.0).log2();
        self.parts.iter_mut().for_each(|part| part.set_tune(semitones));
    }

    /// Puts a parameter where a learned controller is.
    fn turn(&mut self, param: ParamId, position: u8) {
        let spec = param.spec();
        // 64 is the exact middle, so that a pan can be centred.
        let share =
            f32::from(position) / 128.0 + f32::from(position.saturating_sub(64)) / (128.0 * 63.0);
        let stepped = spec.min + share * (spec.max - spec.min);
        if spec.scope != Scope::Setup {
            self.store
                .write(param, if spec.is_continuous() { spec.value_at(share) } else { stepped });
        }
        match param.place() {
            Place::Sound(part, sound) => {
                self.parts[part.index()].set(sound, self.store.values()[param])
            }
            Place::Mixer => self.mix_is_stale = true,
            Place::Sequencer => self.lanes_are_stale = true,
            Place::Kit => self.drums.control(self.store.values()),
            Place::Rack | Place::Tracks | Place::Drummer | Place::Midi => {}
        }
    }

    fn take_snapshot(&mut self) {
        if !self.link.inbox.update() {
            return;
        }
        self.store.revision += 1;
        for (part, sound) in PartIndex::ALL.into_iter().zip(&self.link.inbox.output_buffer().sounds)
        {
            if std::mem::replace(&mut self.loaded[part.index()], sound.serial) != sound.serial {
                let values = SoundValues::from_fn(|param| self.store.fetch(param.of(part)));
                self.store.announce(part, sound);
                self.parts[part.index()].load(values, sound.clone());
            }
        }
    }

    fn take_values(&mut self, has_input: bool) {
        let (mut mixer, mut midi, mut kit) = (false, false, false);
        self.store.fetch_changes(|param, value| match param.place() {
            Place::Sound(part, param) => self.parts[part.index()].set(param, value),
            Place::Mixer => mixer = true,
            Place::Rack | Place::Tracks | Place::Drummer => {}
            Place::Midi => midi = true,
            Place::Sequencer => self.lanes_are_stale = true,
            Place::Kit => kit = true,
        });
        if kit {
            self.drums.control(self.store.values());
        }
        if mixer {
            self.update_mix(has_input);
        }
        if midi {
            self.decoder.reconfigure(self.store.values());
            self.undelivered = true;
        }
        if self.fresh || (midi && !self.is_passing_midi()) {
            self.thru.release_all(&mut self.outbox);
        }
    }

    fn take_touches(&mut self) {
        let waiting = std::iter::from_fn(|| self.link.touches.pop().ok());
        for touch in waiting.chain(self.store.take_lost_touch().then_some(Touch::LiftAll)) {
            self.decoder.touch(touch);
            self.undelivered = true;
            if touch == Touch::Panic {
                self.thru.release_all(&mut self.outbox);
            }
        }
    }

    fn is_passing_midi(&self) -> bool {
        self.store.values().is_on(ParamId::midi(Midi::Thru))
    }
}
