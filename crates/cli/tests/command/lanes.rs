//! Rendering the lanes.

use midly::{MidiMessage, Smf, TrackEventKind};

use crate::Folder;

const TRESILLO: &str = "--set lane1.on=on --set lane1.steps=8 --set lane1.pulses=3";

/// Each note-on and note-off as its sixteenth, whether it is on, and its key.
fn exported(folder: &Folder, args: &str) -> Vec<(u32, bool, u8)> {
    folder.run(&format!("render {args} --midi-out out.mid"));
    let (bytes, mut tick) = (folder.read("out.mid"), 0);
    let note = |event: &midly::TrackEvent| {
        tick += event.delta.as_int();
        let TrackEventKind::Midi { message, .. } = event.kind else { return None };
        let (MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. }) = message else {
            return None;
        };
        assert_eq!(tick % 2400, 0);
        Some((tick / 2400, matches!(message, MidiMessage::NoteOn { .. }), key.as_int()))
    };
    Smf::parse(&bytes).unwrap().tracks[0].iter().filter_map(note).collect()
}

#[test]
fn the_lanes_are_exported_and_the_last_gate_ends_with_the_render() {
    let args = format!("{TRESILLO} --set lane1.note=F#2 --set lane1.gate=200% --seconds 0.875");
    let expected = [0, 2, 3, 5, 6, 7].into_iter().zip([true, false].repeat(3));
    let expected: Vec<_> = expected.map(|(step, is_on)| (step, is_on, 42)).collect();
    assert_eq!(exported(&Folder::new(), &args), expected);
}

#[test]
fn the_lanes_stop_with_the_score_and_the_kit_rings_out() {
    let (folder, kit) = (Folder::new(), "--set lane1.target=kit --set lane1.note=49");
    let notes =
        exported(&folder, &format!("note.mid -o out.wav {TRESILLO} {kit} --set lane1.gate=100%"));
    assert_eq!(notes, [(0, true, 49), (1, false, 49), (3, true, 49), (4, false, 49)]);
    assert!((2.0..20.0).contains(&folder.audio("out.wav").seconds()));
}

#[test]
fn slots_are_written_one_at_a_time_and_saved_together() {
    let folder = Folder::new();
    folder.run(&format!("render {TRESILLO} --set lane1.gate=100% --save one.json"));
    let second =
        format!("{TRESILLO} --set lane1.note=72 --set lane1.gate=100% --set sequencer.slot=2");
    folder.run(&format!("render --preset one.json {second} --save two.json"));
    for (slot, key) in [(1, 60), (2, 72)] {
        let args = format!("--preset two.json --set sequencer.slot={slot} --seconds 0.25");
        assert_eq!(exported(&folder, &args), [(0, true, key), (1, false, key)]);
    }
}
