//! Plays the notes of a take as MPE: a lower zone of fifteen members, with a bend range of 48.

use tactus_engine::{Event, Expression, Gesture, TakenNote};

use crate::{Cue, TempoMap};

const MEMBERS: usize = 15;
const BEND_RANGE: f32 = 48.0;

/// MPE+: seven more bits for the pressure or timbre that follows.
const NEXT_LOW_BITS: u8 = 87;

/// Registered parameter 6 on channel 1, and then no parameter.
const CONFIGURATION: [[u8; 2]; 5] =
    [[101, 0], [100, 6], [6, MEMBERS as u8], [101, 127], [100, 127]];

#[derive(Clone, Copy)]
struct Member {
    /// When its last note was let go.
    free_from: f64,
    /// The wheel, breath and pedal that it was last sent.
    controllers: [[u8; 2]; 3],
    /// Whether it has been sent any pressure. Sending none leaves a bow or a breath to velocity.
    is_pressed: bool,
}

/// `notes` come in order, each with its song position. A pedal is written as longer notes.
pub(super) fn perform<'a>(
    notes: impl Iterator<Item = (f64, &'a TakenNote)>,
    tempo: &TempoMap,
) -> Vec<Cue> {
    let mut members = [Member {
        free_from: f64::MIN,
        controllers: controllers(&Expression::default()),
        is_pressed: false,
    }; MEMBERS];
    let mut cues = Vec::new();
    for (start, note) in notes {
        // The channel that has been free longest lets a receiver's tails ring undisturbed.
        let index =
            (0..MEMBERS).min_by(|&a, &b| members[a].free_from.total_cmp(&members[b].free_from));
        let (channel, member) =
            index.map(|n| (n as u8 + 1, &mut members[n])).expect("there are members");
        member.free_from = start + note.beats();
        play(note, member, |beats, [status, first, second]| {
            let event = Event::Midi([status | channel, first, second]);
            cues.push(Cue { seconds: tempo.seconds_at(start + beats), event });
        });
    }
    if !cues.is_empty() {
        let announce = |[number, value]: [u8; 2]| Cue {
            seconds: 0.0,
            event: Event::Midi([0xb0, number, value]),
        };
        cues.splice(..0, CONFIGURATION.map(announce));
    }
    cues.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    cues
}

fn play(note: &TakenNote, member: &mut Member, mut send: impl FnMut(f64, [u8; 3])) {
    let key = note.key().round();
    let mut sent: Option<[u16; 3]> = None;
    for (beats, gesture) in note.gestures() {
        let expression = match gesture {
            Gesture::Move(expression) => expression,
            Gesture::Lift => continue,
            Gesture::Release(velocity) => return send(beats, [0x80, key as u8, byte(velocity)]),
            Gesture::Stop => return send(beats, [0x80, key as u8, 64]),
        };
        let semitones = note.key() - key + expression.bend + expression.transpose;
        let bend = (8192.0 + semitones / BEND_RANGE * 8191.0).round().clamp(0.0, 16_383.0) as u16;
        let values = [bend, wide(expression.timbre), wide(expression.pressure)];
        let is_first_pressure = expression.is_pressed && !member.is_pressed;
        member.is_pressed |= expression.is_pressed;
        for (n, value) in values.into_iter().enumerate().take(2 + usize::from(member.is_pressed)) {
            if sent.is_some_and(|sent| sent[n] == value) && !(n == 2 && is_first_pressure) {
                continue;
            }
            let (high, low) = ((value >> 7) as u8, (value & 0x7f) as u8);
            if n > 0 && low != 0 {
                send(beats, [0xb0, NEXT_LOW_BITS, low]);
            }
            send(beats, [[0xe0, low, high], [0xb0, 74, high], [0xd0, high, 0]][n]);
        }
        for (old, new @ [number, value]) in
            member.controllers.iter_mut().zip(controllers(&expression))
        {
            if std::mem::replace(old, new) != new {
                send(beats, [0xb0, number, value]);
            }
        }
        if sent.replace(values).is_none() {
            send(beats, [0x90, key as u8, byte(note.velocity()).max(1)]);
        }
    }
}

fn controllers(expression: &Expression) -> [[u8; 2]; 3] {
    [[1, byte(expression.mod_wheel)], [2, byte(expression.breath)], [11, byte(expression.pedal)]]
}

fn byte(share: f32) -> u8 {
    (share * 127.0).round() as u8
}

fn wide(share: f32) -> u16 {
    (share * 127.0 * 128.0).round() as u16
}
