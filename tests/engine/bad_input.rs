//! Nothing that a host or a controller can send gives a panic, an allocation or unbounded output.

use proptest::prelude::*;
use tactus_engine::{Address, Event, NoteExpression, Output, Route, Transport};
use tactus_files::factory;
use tactus_params::choice::{Choice, Source};
use tactus_params::{Channel, ParamId, PartIndex, SoundParam};
use tactus_tests::{Rig, seeded};

fn number() -> impl Strategy<Value = f32> {
    let extremes = vec![f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, f32::MIN, 1e-42, 0.0];
    prop_oneof![-2f32..2.0, -200f32..20_000.0, prop::sample::select(extremes)]
}

/// Raw bytes, and more often the messages that do something.
fn midi() -> impl Strategy<Value = [u8; 3]> {
    let controllers = vec![1, 6, 38, 64, 66, 70, 74, 87, 98, 100, 101, 102, 106, 120, 121, 123];
    let values = prop_oneof![0..8u8, 0..128u8];
    prop_oneof![
        any::<[u8; 3]>(),
        (0x80..0xf0u8, 0..128u8, 0..128u8).prop_map(<[u8; 3]>::from),
        (0x90..0xa0u8, 0..128u8, 0..128u8).prop_map(<[u8; 3]>::from),
        (
            prop_oneof![Just(0xb0), Just(0xbf), 0xb0..0xc0u8],
            prop::sample::select(controllers),
            values
        )
            .prop_map(<[u8; 3]>::from),
    ]
}

fn event() -> impl Strategy<Value = Event> {
    let channel = prop::option::of((0..16usize).prop_map(Channel::wrapping));
    let address = (prop::option::of(0..4), channel, prop::option::of(any::<u8>()))
        .prop_map(|(id, channel, key)| Address { id, channel, key });
    let from_host = (0..9, address, number()).prop_map(|(kind, address, value)| match kind {
        0 | 1 => Event::NoteOn(address, value),
        2 => Event::NoteOff(address, value),
        3 => Event::Choke(address),
        4 => Event::Expression(address, NoteExpression::Tuning(value)),
        5 => Event::Expression(address, NoteExpression::Pressure(value)),
        6 => Event::Expression(address, NoteExpression::Brightness(value)),
        7 => Event::Expression(address, NoteExpression::Volume(value)),
        _ => Event::Expression(address, NoteExpression::Pan(value)),
    });
    prop_oneof![3 => midi().prop_map(Event::Midi), 1 => from_host]
}

fn route() -> impl Strategy<Value = Route> {
    let source = || prop::sample::select(Source::ALL);
    let destination = prop::sample::select(SoundParam::all().collect::<Vec<_>>());
    (source(), prop::option::of(source()), destination, number(), number()).prop_map(
        |(source, via, destination, amount, curve)| Route {
            source,
            via,
            destination,
            amount,
            curve,
        },
    )
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_events_give_bounded_output_and_every_note_can_be_ended(
        mode in 0..3u8,
        events in prop::collection::vec((0..2400u32, event()), 0..600),
    ) {
        let mut project = factory::first_project();
        project.programs = vec![factory::find("Glass Bells").unwrap().to_project().scene.sound(PartIndex::ALL[0]); 64];
        let mut rig = Rig::with(&project);
        rig.set("master.limiter=off midi.thru=on midi.program_change=on");
        rig.engine.remote().set(tactus_tests::param("midi.mode"), mode.into());
        for (frame, event) in events {
            rig.send_in(f64::from(frame) / 48_000.0, event);
        }
        // 128 voices, each at +12 dB of note volume.
        prop_assert!(rig.play(0.06).peak() < 200.0);
        rig.send(Event::Panic).play(0.04);
        prop_assert!(rig.engine.is_silent());
    }

    #[test]
    fn any_values_and_routes_give_bounded_output(
        rate in prop::sample::select(vec![0.0, 1234.5, 8000.0, 44_100.0, 192_000.0, f64::NAN]),
        travels in prop::collection::vec(prop_oneof![Just(0f32), Just(1f32), 0f32..1.0], SoundParam::COUNT),
        routes in prop::collection::vec(route(), 0..=16),
        partials in prop::collection::vec(number(), 64),
        changes in prop::collection::vec((0..ParamId::COUNT, number()), 0..400),
        transport in (number(), number()),
    ) {
        let mut project = tactus_tests::project("");
        for (param, travel) in SoundParam::all().zip(travels) {
            let spec = param.spec();
            let value = if spec.is_continuous() { spec.value_at(travel) } else { spec.min + travel * (spec.max - spec.min) };
            project.scene.values.set(param.of(PartIndex::ALL[0]), value);
        }
        project.scene.designs[0].routes.extend(routes);
        project.scene.designs[0].partials[0].copy_from_slice(&partials);
        let mut rig = Rig::with(&project);
        rig.engine.prepare(rate as f32);
        rig.transport = Transport { tempo_bpm: Some(transport.0.into()), beats: Some(transport.1.into()), ..Transport::default() };

        rig.midi("90 00 7F, 91 3C 7F, 92 7F 7F, E2 7F 7F, E0 00 00, D1 7F");
        prop_assert!(rig.play(0.03).peak() <= 1.0);
        for batch in changes.chunks(100) {
            for &(index, value) in batch {
                rig.engine.remote().set(ParamId::from_index(index).unwrap(), value);
            }
            // The worst is every gain at +12 dB, on two resonant peaks, with the limiter off.
            prop_assert!(rig.midi("93 50 7F").play(0.01).peak() < 1e5);
        }
    }
}

#[test]
fn a_flood_of_notes_is_survived_and_each_is_reported_ended_once() {
    for settings in ["", "play=legato", "voices=64 osc1.amp.release=20s"] {
        let mut rig = Rig::new(settings);
        let notes = (0..6000).map(|id| Address {
            id: Some(id),
            ..Address::key(Channel::wrapping(id as usize), (id % 127) as u8)
        });
        for (n, address) in notes.enumerate() {
            rig.send_in((n / 1500) as f64 * 0.01, Event::NoteOn(address, 1.0));
        }
        assert!((0.1..=1.0).contains(&rig.play(0.05).peak()));
        rig.send(Event::Panic).play(0.02);

        let ended = rig.sent.iter().filter_map(|timed| match timed.event {
            Output::NoteEnded(address) => address.id,
            Output::Midi(_) => None,
        });
        let mut ended: Vec<_> = ended.collect();
        ended.sort();
        assert!(ended.into_iter().eq(0..6000), "{settings}");
        assert_eq!(rig.midi("90 3C 64").held(1), [60]);
    }
}
