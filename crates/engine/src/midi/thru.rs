//! Copies input to MIDI out, and sees that no key is left down there.

use tactus_params::Channel;

use super::is_channel_message;
use crate::event::Outbox;
use crate::{Address, Event, Output};

#[derive(Debug, Default)]
pub(crate) struct Thru {
    /// For each channel, one bit per key that is down at the other end.
    down: [u128; Channel::COUNT],
    /// Likewise for the sustain pedal, one bit per channel.
    sustained: u16,
}

impl Thru {
    pub fn pass(&mut self, event: Event, outbox: &mut Outbox) {
        let byte = |velocity: f32| ((velocity * 127.0).round() as u8).min(127);
        match event {
            Event::Midi(bytes) if is_channel_message(bytes) => self.send(bytes, outbox),
            Event::NoteOn(Address { channel, key: Some(key @ ..128), .. }, velocity) => {
                let status = 0x90 | channel.unwrap_or_default().index() as u8;
                self.send([status, key, byte(velocity).max(1)], outbox);
            }
            Event::NoteOff(address, velocity) => self.lift(address, byte(velocity), outbox),
            Event::Choke(address) => self.lift(address, 64, outbox),
            Event::ReleaseAll | Event::Panic => self.release_all(outbox),
            _ => {}
        }
    }

    pub fn release_all(&mut self, outbox: &mut Outbox) {
        self.lift(Address::default(), 64, outbox);
        for channel in 0..16 {
            if self.sustained & 1 << channel != 0 {
                self.send([0xb0 | channel, 64, 0], outbox);
            }
        }
    }

    fn lift(&mut self, address: Address, velocity: u8, outbox: &mut Outbox) {
        for channel in Channel::ALL.into_iter().filter(|&c| address.channel.is_none_or(|a| a == c))
        {
            let mut keys = self.down[channel.index()];
            while keys != 0 {
                let key = keys.trailing_zeros() as u8;
                keys &= keys - 1;
                if address.key.is_none_or(|wanted| wanted == key) {
                    self.send([0x80 | channel.index() as u8, key, velocity], outbox);
                }
            }
        }
    }

    fn send(&mut self, bytes @ [status, first, second]: [u8; 3], outbox: &mut Outbox) {
        if !outbox.push(Output::Midi(bytes)) {
            return;
        }
        let channel = usize::from(status & 0x0f);
        match (status & 0xf0, first, second) {
            (0x90, key, 1..) => self.down[channel] |= 1 << key,
            (0x80 | 0x90, key, _) => self.down[channel] &= !(1 << key),
            (0xb0, 64, 64..) => self.sustained |= 1 << channel,
            (0xb0, 64, _) => self.sustained &= !(1 << channel),
            _ => {}
        }
    }
}
