//! The one decoder: MIDI, MPE 1.1 and the note expressions of CLAP and VST3 go in, notes come out.
//!
//! Messages change the decoder's own state as they arrive, and notes are worked out from that state
//! only when the sample is over. So the order of messages within a sample does not matter: a note
//! that ends keeps the values it had, and a note that starts gets the new ones.

mod channel;
mod controllers;
mod exclusive;
mod member;
mod notes;
mod numbers;
mod rhythm;
mod system;
mod thru;
mod touch;
mod zones;

use arrayvec::ArrayVec;
use tactus_dsp::smooth::Smoothed;
use tactus_params::choice::TimbreMode;
use tactus_params::table::Midi;
use tactus_params::{Channel, ParamId, PartIndex, Values};

pub use self::member::MpeMember;
pub(crate) use self::member::ZoneOut;
pub(crate) use self::notes::CAPACITY as MAX_NOTES;
pub(crate) use self::thru::Thru;
pub use self::touch::Touch;
pub use self::zones::{Role as ChannelRole, Zone, channel_roles};

use self::channel::ChannelState;
use self::notes::NoteTable;
use self::system::SystemState;
use self::zones::{GENERAL_MIDI_DRUMS, Layout, Role};
use crate::drums::Stroke;
use crate::event::{Outbox, bounded};
use crate::link::Store;
use crate::note::{NoteEvent, NoteId};
use crate::{Address, ChannelView, Event, Expression, NoteExpression, Output};

/// The release velocity of a note-off that has none: MIDI's 64.
pub(crate) const PLAIN_RELEASE: f32 = 64.0 / 127.0;

/// A request for a part to take a sound from the project's list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ProgramChange {
    pub part: PartIndex,
    pub program: usize,
}

/// Something that the player did, before any part has heard it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Played {
    pub part: PartIndex,
    pub event: NoteEvent,
    /// The expression that a move leaves. For a start, that of a note that is left alone.
    pub before: Expression,
}

pub(crate) struct Decoder {
    layout: Layout,
    channels: [ChannelState; Channel::COUNT],
    system: SystemState,
    notes: NoteTable,
    /// This sample's note expressions. They wait for notes that start later in the sample.
    expressions: ArrayVec<(Address, NoteExpression), 512>,
    /// This sample's strokes on the kit.
    strokes: ArrayVec<Stroke, 64>,
    kit_is_choked: bool,
    panicked: bool,
    /// One bit for each channel whose notes may have moved.
    moved: u16,
    /// The editor's bow, and where it has got to.
    bow: Smoothed,
    bow_pressure: f32,
}

impl Decoder {
    pub fn new(values: &Values) -> Self {
        Self {
            layout: Layout::new(values),
            channels: Default::default(),
            system: SystemState::default(),
            notes: NoteTable::new(),
            expressions: ArrayVec::new(),
            strokes: ArrayVec::new(),
            kit_is_choked: false,
            panicked: false,
            moved: 0,
            bow: Smoothed::default(),
            bow_pressure: 0.0,
        }
    }

    pub fn reset(&mut self) {
        (self.channels, self.system, self.layout.drums) =
            (Default::default(), Default::default(), GENERAL_MIDI_DRUMS);
        self.notes.clear();
        self.expressions.clear();
        self.strokes.clear();
        (self.kit_is_choked, self.panicked) = (false, false);
        (self.moved, self.bow, self.bow_pressure) = (0, Smoothed::default(), 0.0);
    }

    /// Follows a change of set-up. A channel whose role changes loses its notes and its controls.
    pub fn reconfigure(&mut self, values: &Values) {
        let mut layout = Layout::new(values);
        layout.drums = self.layout.drums;
        for channel in Channel::ALL {
            if layout.role(channel) != self.layout.role(channel) || layout.mode != self.layout.mode
            {
                self.notes.stop(|note| note.channel == channel);
                self.channels[channel.index()].reset_all();
            }
        }
        self.layout = layout;
        self.moved = u16::MAX;
    }

    /// Takes one event of the present sample.
    pub fn handle(
        &mut self,
        event: Event,
        store: &mut Store,
        outbox: &mut Outbox,
    ) -> Option<ProgramChange> {
        let unit = |velocity| bounded(velocity, 0.0, 1.0).unwrap_or(0.0);
        match event {
            Event::Midi(bytes) => return self.message(bytes, store, outbox),
            Event::NoteOn(address, velocity) => {
                self.note_on(address, unit(velocity), store.values(), outbox);
            }
            Event::NoteOff(address, velocity) => self.note_off(address, unit(velocity)),
            Event::Choke(address) => self.notes.stop(|note| note.answers_to(address)),
            Event::Expression(address, expression) => self.express(address, expression),
            Event::ReleaseAll => {
                self.channels.iter_mut().for_each(ChannelState::lift_pedals);
                self.notes.latch(false, |_| true);
                self.note_off(Address::default(), PLAIN_RELEASE);
            }
            Event::Panic => self.panic(),
            Event::System(event) => self.obey(event, store),
        }
        None
    }

    /// Whether this sample has done no more than move notes.
    pub fn has_only_moves(&self) -> bool {
        !(self.notes.has_steps() || self.panicked || self.kit_is_choked) && self.strokes.is_empty()
    }

    /// Ends the sample, and hands over what happened to each note.
    pub fn flush(&mut self, values: &Values, mut play: impl FnMut(Played)) {
        for run in self.expressions.chunk_by(|a, b| a.0 == b.0) {
            self.notes.express(run[0].0, run.iter().map(|it| it.1));
        }
        self.expressions.clear();
        let timbre_mode: TimbreMode = values.choice(ParamId::midi(Midi::Timbre));
        let gesture = |channel: Channel| {
            self.channels[channel.index()].gesture(self.layout.bend_range(channel, values))
        };
        let (moved, is_stk) = (std::mem::take(&mut self.moved), self.system.has_stk_controls);
        self.notes.flush(moved, &mut play, |note| {
            let mut own = gesture(note.channel);
            own.transpose += self.system.detune(note.channel, note.key);
            match self.layout.role(note.channel) {
                // Once the key is up, the member channel belongs to the next finger.
                Role::Member(zone) => {
                    let own = note.follows_channel().then_some(own);
                    note.update(
                        own,
                        Some(gesture(zone.manager())),
                        timbre_mode,
                        self.bow_pressure,
                        is_stk,
                    );
                }
                Role::Manager(_) | Role::Ordinary => {
                    note.update(Some(own), None, timbre_mode, self.bow_pressure, is_stk)
                }
            }
        });
    }

    /// Tells the host that a part has finished with a note.
    pub fn ended(&mut self, id: NoteId, outbox: &mut Outbox) {
        if let Some(address) = self.notes.ended(id) {
            outbox.push(Output::NoteEnded(address));
        }
    }

    pub fn report(&self, channels: &mut [ChannelView; Channel::COUNT]) {
        for (view, state) in channels.iter_mut().zip(&self.channels) {
            let controllers = state.controllers;
            let (bend, pressure, timbre) =
                (controllers.bend, controllers.pressure.unwrap_or(0.0), controllers.timbre);
            *view = ChannelView { key: None, bend, pressure, timbre };
        }
        self.notes.keys_down().for_each(|(channel, key)| channels[channel.index()].key = Some(key));
    }

    fn panic(&mut self) {
        self.choke_kit();
        self.panicked = true;
        self.notes.stop(|_| true);
        self.channels.iter_mut().for_each(ChannelState::reset_controllers);
    }

    fn message(
        &mut self,
        [status, first, second]: [u8; 3],
        store: &mut Store,
        outbox: &mut Outbox,
    ) -> Option<ProgramChange> {
        if !is_channel_message([status, first, second]) {
            return None;
        }
        let channel = Channel::wrapping(status.into());
        let (address, amount) = (Address::key(channel, first), f32::from(second) / 127.0);
        let is_member = matches!(self.layout.role(channel), Role::Member(_));
        let state = &mut self.channels[channel.index()];
        match status & 0xf0 {
            0x80 => self.note_off(address, amount),
            0x90 if second == 0 => self.note_off(address, PLAIN_RELEASE),
            0x90 => self.note_on(address, amount, store.values(), outbox),
            0xa0 if !is_member => self.express(address, NoteExpression::Pressure(amount)),
            0xb0 => self.control_change(channel, first, second, store),
            0xc0 if !is_member && store.values().is_on(ParamId::midi(Midi::ProgramChange)) => {
                let part = self.layout.part(channel, store.values())?;
                return Some(ProgramChange { part, program: first.into() });
            }
            0xd0 => state.set_pressure(first),
            0xe0 => state.set_bend(first, second),
            _ => {}
        }
        self.moved |= self.layout.reach(channel);
        None
    }

    fn note_on(&mut self, address: Address, velocity: f32, values: &Values, outbox: &mut Outbox) {
        let channel = address.channel.unwrap_or_default();
        let started = match (address.key, self.layout.part(channel, values)) {
            (Some(key @ ..128), Some(part)) => {
                self.notes.start(address.id, channel, key, velocity, part)
            }
            (Some(key), None) => {
                let mix = self.channels[channel.index()].gesture(0.0);
                let volume = mix.volume * mix.pedal * mix.pedal;
                self.strike(Stroke { key, velocity, volume, pan: mix.pan });
                false
            }
            _ => false,
        };
        if !started {
            outbox.push(Output::NoteEnded(address));
        }
    }

    fn note_off(&mut self, address: Address, velocity: f32) {
        self.notes.key_up(address, velocity);
        self.release_unheld();
    }

    /// Lets go of every note that neither its key nor a pedal holds.
    fn release_unheld(&mut self) {
        let (layout, channels) = (&self.layout, &self.channels);
        self.notes
            .release_unheld(|channel| channels[layout.pedal_channel(channel).index()].sustain);
    }

    /// Takes a note expression of the present sample.
    #[inline(always)]
    pub fn express(&mut self, address: Address, expression: NoteExpression) {
        if self.expressions.is_full() {
            self.express_oldest();
        }
        self.expressions.push((address, expression));
    }

    #[cold]
    fn express_oldest(&mut self) {
        let (address, expression) = self.expressions.remove(0);
        self.notes.express(address, [expression].into_iter());
    }
}

/// Whether these bytes are a well-formed message for a channel.
fn is_channel_message([status, first, second]: [u8; 3]) -> bool {
    match status & 0xf0 {
        0xc0 | 0xd0 => first < 0x80,
        0x80..=0xe0 => first < 0x80 && second < 0x80,
        _ => false,
    }
}
