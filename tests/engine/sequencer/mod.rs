//! The lanes, heard mostly at MIDI out. Unless a test says otherwise a step is a sixteenth at
//! 120 BPM, which is 6,000 frames.

mod arpeggio;
mod gates;
mod loops;
mod patterns;
mod slots;
mod sound;
mod time;

use tactus_engine::{Output, Transport};
use tactus_tests::Rig;

const STEP: usize = 6000;
const STEP_SECONDS: f64 = 0.125;

/// Lane 1 with a pulse on every step, to MIDI out alone, under a host that is stopped.
fn stopped(settings: &str) -> Rig {
    let mut rig = Rig::sine(&format!("lane1.on=on lane1.pulses=64 lane1.target=midi {settings}"));
    rig.transport.tempo_bpm = Some(120.0);
    rig
}

/// The same with the host playing from beat zero.
fn playing(settings: &str) -> Rig {
    let mut rig = stopped(settings);
    rig.transport = Transport { beats: Some(0.0), ..rig.transport };
    rig
}

/// Everything at MIDI out, with its frame.
fn messages(rig: &Rig) -> Vec<(usize, [u8; 3])> {
    let message = |timed: &tactus_engine::Timed<Output>| match timed.event {
        Output::Midi(bytes) => Some((timed.frame, bytes)),
        Output::NoteEnded(_) => None,
    };
    rig.sent.iter().filter_map(message).collect()
}

/// Each note-on and note-off as its frame, status and key.
fn notes(rig: &Rig) -> Vec<(usize, u8, u8)> {
    let notes = messages(rig).into_iter().filter(|(_, bytes)| bytes[0] < 0xa0);
    notes.map(|(frame, [status, key, _])| (frame, status, key)).collect()
}

fn note_ons(rig: &Rig) -> impl Iterator<Item = (usize, [u8; 3])> {
    messages(rig).into_iter().filter(|(_, bytes)| bytes[0] & 0xf0 == 0x90)
}

fn onsets(rig: &Rig) -> Vec<usize> {
    note_ons(rig).map(|(frame, _)| frame).collect()
}

fn keys(rig: &Rig) -> Vec<u8> {
    note_ons(rig).map(|(_, bytes)| bytes[1]).collect()
}

/// Plays on for `steps`.
fn run(mut rig: Rig, steps: usize) -> Rig {
    rig.play(steps as f64 * STEP_SECONDS);
    rig
}

/// The first `steps` of what has been played, as `x..x..x.`.
fn picture(rig: &Rig, steps: usize) -> String {
    let onsets = onsets(rig);
    assert!(onsets.iter().all(|frame| frame % STEP == 0), "off the grid: {onsets:?}");
    (0..steps).map(|n| if onsets.contains(&(n * STEP)) { 'x' } else { '.' }).collect()
}
