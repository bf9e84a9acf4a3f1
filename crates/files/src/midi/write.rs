//! Writes format 0, with a tempo map that keeps every time true.

use midly::live::LiveEvent;
use midly::num::{u24, u28};
use midly::{Format, Header, MetaMessage, Smf, Timing, TrackEvent, TrackEventKind};
use tactus_engine::Event;

use crate::{Score, TempoMap};

/// At 120 BPM a tick is 52 microseconds.
const TICKS_PER_BEAT: u16 = 9600;

/// The bytes of a MIDI file that holds the MIDI messages of `score`.
pub fn encode(score: &Score) -> Vec<u8> {
    // A file stores whole ticks and microseconds. Times are worked out from the tempo as it is
    // stored, so the rounding does not add up.
    let mut stored = TempoMap::default();
    let tick_at =
        |map: &TempoMap, seconds| (map.beats_at(seconds) * f64::from(TICKS_PER_BEAT)).round();
    let mut timed = Vec::new();
    for change in score.tempo.changes().iter().filter(|change| change.seconds <= score.seconds) {
        let microseconds = ((6e7 / change.bpm).round() as u32).clamp(1, u24::max_value().as_int());
        let tick = tick_at(&stored, change.seconds);
        stored.push(tick / f64::from(TICKS_PER_BEAT), 6e7 / f64::from(microseconds));
        timed.push((tick as u64, TrackEventKind::Meta(MetaMessage::Tempo(microseconds.into()))));
    }
    for cue in &score.cues {
        if let Event::Midi(bytes) = cue.event
            && let Ok(LiveEvent::Midi { channel, message }) = LiveEvent::parse(&bytes)
        {
            let tick = tick_at(&stored, cue.seconds) as u64;
            timed.push((tick, TrackEventKind::Midi { channel, message }));
        }
    }
    timed.sort_by_key(|&(tick, _)| tick);
    let end = timed.last().map_or(0, |&(tick, _)| tick).max(tick_at(&stored, score.seconds) as u64);
    timed.push((end, TrackEventKind::Meta(MetaMessage::EndOfTrack)));

    let (mut track, mut now) = (Vec::new(), 0);
    let longest = u28::max_value();
    for (tick, kind) in timed {
        while tick - now > longest.as_int().into() {
            let rest = TrackEventKind::Meta(MetaMessage::Text(b""));
            track.push(TrackEvent { delta: longest, kind: rest });
            now += u64::from(longest.as_int());
        }
        track.push(TrackEvent { delta: ((tick - now) as u32).into(), kind });
        now = tick;
    }

    let header = Header::new(Format::SingleTrack, Timing::Metrical(TICKS_PER_BEAT.into()));
    let mut bytes = Vec::new();
    Smf { header, tracks: vec![track] }.write(&mut bytes).expect("one track fits in a file");
    bytes
}
