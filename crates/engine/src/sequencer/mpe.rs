//! The lower MPE zone at MIDI out: a member channel for each note, and its expression.

use tactus_params::Channel;

use crate::event::Outbox;
use crate::{Expression, Output};

/// What a configuration message sets on every member channel, in semitones.
const BEND_RANGE: f32 = 48.0;

/// Registered parameter 6 on channel 1, with fifteen members, and then no parameter.
const CONFIGURATION: [[u8; 3]; 5] =
    [[0xb0, 101, 0], [0xb0, 100, 6], [0xb0, 6, 15], [0xb0, 101, 127], [0xb0, 100, 127]];

#[derive(Debug, Default)]
pub(super) struct Zone {
    /// Whether the receiver has been told of the zone since the lanes started.
    pub is_announced: bool,
    last_member: usize,
}

impl Zone {
    /// Takes the members in turn, so that a tail keeps its channel for as long as it can.
    pub fn member(&mut self, is_free: impl Fn(Channel) -> bool, outbox: &mut Outbox) -> Channel {
        if !std::mem::replace(&mut self.is_announced, true) {
            CONFIGURATION.into_iter().for_each(|bytes| _ = outbox.push(Output::Midi(bytes)));
        }
        let nth = |n: usize| Channel::wrapping((self.last_member + n) % 15 + 1);
        let member = (0..15).map(nth).find(|&channel| is_free(channel)).unwrap_or(nth(0));
        self.last_member = member.index();
        member
    }
}

/// Sends what differs from the `old` expression, or all of it for a new note.
pub(super) fn express(
    channel: Channel,
    old: Option<&Expression>,
    new: &Expression,
    outbox: &mut Outbox,
) {
    let old = old.map(|old| messages(channel, old));
    for bytes in messages(channel, new) {
        if old.is_none_or(|old| !old.contains(&bytes)) {
            outbox.push(Output::Midi(bytes));
        }
    }
}

fn messages(channel: Channel, expression: &Expression) -> [[u8; 3]; 3] {
    let channel = channel.index() as u8;
    let byte = |amount: f32| (amount * 127.0).round() as u8;
    let bend = (expression.bend + expression.transpose) / BEND_RANGE;
    let bend = (8192.0 + 8191.0 * bend).round().clamp(0.0, 16_383.0) as u16;
    [
        [0xe0 | channel, (bend & 0x7f) as u8, (bend >> 7) as u8],
        [0xb0 | channel, 74, byte(expression.timbre)],
        [0xd0 | channel, byte(expression.pressure), 0],
    ]
}
