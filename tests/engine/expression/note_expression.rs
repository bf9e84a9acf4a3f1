//! The note events of CLAP and VST3.

use tactus_engine::NoteExpression::{Brightness, Pan, Pressure, Tuning, Volume};
use tactus_engine::{Address, Event, Output};
use tactus_params::Channel;
use tactus_tests::{Rig, assert_near, peak};

use super::assert_pitch;

fn note(id: i32, channel: usize, key: u8) -> Address {
    Address { id: Some(id), ..Address::key(Channel::ALL[channel], key) }
}

fn by_id(id: i32) -> Address {
    Address { id: Some(id), ..Address::default() }
}

fn ended(rig: &Rig) -> Vec<(usize, i32)> {
    let id = |timed: &tactus_engine::Timed<Output>| match timed.event {
        Output::NoteEnded(address) => Some((timed.frame, address.id?)),
        Output::Midi(_) => None,
    };
    rig.sent.iter().filter_map(id).collect()
}

#[test]
fn a_note_is_addressed_by_id_or_by_channel_and_key_with_wildcards() {
    let any = Address::default();
    for (address, expected) in [
        (by_id(2), [0.0, 1.0, 0.0]),
        (by_id(9), [0.0, 0.0, 0.0]),
        (Address::key(Channel::ALL[1], 60), [0.0, 0.0, 1.0]),
        (Address { key: Some(60), ..any }, [1.0, 0.0, 1.0]),
        (Address { channel: Some(Channel::ALL[0]), ..any }, [1.0, 1.0, 0.0]),
        (any, [1.0, 1.0, 1.0]),
    ] {
        let mut rig = Rig::sine("");
        for address in [note(1, 0, 60), note(2, 0, 64), note(3, 1, 60)] {
            rig.send(Event::NoteOn(address, 1.0)).play(0.001);
        }
        let expressions = rig.send(Event::Expression(address, Pressure(1.0))).expressions();
        assert_eq!(
            expressions.iter().map(|e| e.pressure).collect::<Vec<_>>(),
            expected,
            "{address:?}"
        );
        let held = rig.send(Event::NoteOff(address, 0.5)).held(1).len();
        assert_eq!(held as f32, 3.0 - expected.iter().sum::<f32>(), "{address:?}");
    }
}

#[test]
fn values_replace_each_other_and_reach_the_tail() {
    let mut rig = Rig::sine("osc1.amp.release=20s");
    rig.send(Event::NoteOn(note(1, 0, 60), 1.0)).send(Event::Expression(by_id(1), Tuning(7.0)));
    assert_pitch!(rig.pitch(), 67.0);
    rig.send(Event::NoteOff(by_id(1), 0.0)).play(0.01);
    assert_pitch!(rig.send(Event::Expression(by_id(1), Tuning(-0.5))).pitch(), 59.5);
}

#[test]
fn values_on_the_notes_own_sample_apply_from_its_first_whichever_comes_first() {
    let filter = "osc1.filter=lp12 osc1.amp.attack=0s";
    let fixed = format!("{filter} transpose=3 gain=50% voice_pan=-50% osc1.cutoff=4kHz");
    let expected = Rig::new(&fixed).send_in(0.001, Event::NoteOn(note(1, 0, 60), 1.0)).play(0.01);
    let values = [Tuning(3.0), Pressure(1.0), Brightness(1.0), Volume(0.5), Pan(-0.5)];
    for position in [0, 5] {
        let mut events: Vec<_> = values.map(|value| Event::Expression(by_id(1), value)).into();
        events.insert(position, Event::NoteOn(note(1, 0, 60), 1.0));
        let mut rig = Rig::new(&format!("{filter} pressure_level=100% timbre_cutoff=25%"));
        events.into_iter().for_each(|event| _ = rig.send_in(0.001, event));
        assert!(rig.play(0.01).difference_db(&expected) < -80.0);
    }
}

#[test]
fn notes_with_their_own_ids_overlap_on_one_key() {
    let mut rig = Rig::sine("");
    rig.send(Event::NoteOn(note(1, 0, 60), 1.0))
        .send_in(0.01, Event::NoteOn(note(2, 0, 60), 1.0))
        .play(0.02);
    assert_eq!(rig.held(1), [60, 60]);
    rig.send(Event::Expression(note(1, 0, 60), Tuning(2.0)))
        .send(Event::NoteOff(note(2, 0, 60), 0.0));
    assert_pitch!(rig.pitch(), 62.0);
}

#[test]
fn a_choke_stops_at_once() {
    let mut rig = Rig::sine("osc1.amp.release=20s");
    rig.send(Event::NoteOn(note(1, 0, 60), 1.0)).play(0.1);
    let audio = rig.send(Event::Choke(by_id(1))).play(0.01);
    assert_eq!(peak(&audio.left[3 * 48..]), 0.0);
    assert_eq!(ended(&rig), [(4800, 1)]);
}

#[test]
fn the_host_is_told_when_a_voice_ends_or_is_stolen() {
    let mut rig = Rig::sine("voices=1 osc1.amp.release=100ms");
    rig.send(Event::NoteOn(note(1, 0, 60), 1.0)).send_in(0.1, Event::NoteOn(note(2, 0, 62), 1.0));
    rig.send_in(0.15, Event::NoteOff(by_id(1), 0.0))
        .send_in(0.2, Event::NoteOff(by_id(2), 0.0))
        .play(0.5);
    let [stolen, (frame, 2)] = ended(&rig)[..] else { panic!("{:?}", ended(&rig)) };
    assert_eq!(stolen, (4800, 1));
    assert_near!(frame as f64, 14_400 + 16, 16.0);
}

#[test]
fn a_key_waiting_behind_a_single_voice_has_not_ended() {
    let mut rig = Rig::sine("play=legato");
    rig.send(Event::NoteOn(note(1, 0, 60), 1.0)).send_in(0.01, Event::NoteOn(note(2, 0, 62), 1.0));
    rig.send_in(0.02, Event::NoteOff(by_id(2), 0.0)).play(0.1);
    assert_eq!(ended(&rig), [(960, 2)]);
}
