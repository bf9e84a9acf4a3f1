//! The worker that turns what is on the [tape](super::tape) into takes.

use std::sync::{MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use tactus_params::table::{Midi, Record, Track};
use tactus_params::{ParamId, PartIndex};

use super::Remote;
use super::tape::{Entry, Order, Reel};
use crate::take::{Stamp, Writer};
use crate::{Bar, Take, TakeFull};

const POLL: Duration = Duration::from_millis(10);

/// The take so far is put in the project this often, to be drawn, looped and autosaved.
const REFRESH: Duration = Duration::from_millis(100);

/// Quantising moves a note by no more than this. Any younger could be played back at once.
const FRESH_BEATS: f64 = 0.5;

/// Why a recording stopped by itself. The take has everything up to that moment.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RecordingError {
    /// A take has reached its limit, or the system has no more to give.
    #[error("Recording stopped: {0}. All that was played until then is kept.")]
    Full(#[from] TakeFull),
    /// The worker did not keep up.
    #[error("Recording stopped: the computer fell behind. All that was played until then is kept.")]
    Overrun,
    /// There is no worker.
    #[error("Recording could not start: {0}")]
    NoThread(String),
}

pub(super) struct Recorder {
    reel: Reel,
    order: Order,
    pass: Option<Pass>,
    worker: Option<JoinHandle<()>>,
    problem: Option<RecordingError>,
}

/// A recording in progress.
struct Pass {
    writers: [Option<Writer>; PartIndex::COUNT],
    now: Stamp,
    bar_beats: f64,
}

impl Recorder {
    pub fn new(reel: Reel) -> Self {
        Self { reel, order: Order::default(), pass: None, worker: None, problem: None }
    }

    /// Writes down what has arrived, and returns whether the recording goes on.
    fn drain(&mut self) -> bool {
        let Some(pass) = &mut self.pass else { return false };
        // Read first, so that all that came before an overrun is in the queue.
        let has_overrun = self.reel.has_overrun(self.order);
        for (at, entry) in self.reel.drain(self.order) {
            pass.now = at;
            let written = match entry {
                Entry::Note(part, event) => {
                    pass.writers[part.index()].iter_mut().try_for_each(|it| it.write(at, event))
                }
                Entry::Bar(beats) => {
                    pass.bar_beats = beats;
                    Ok(())
                }
                Entry::End => return false,
            };
            if let Err(full) = written {
                self.problem = Some(full.into());
                return false;
            }
        }
        self.problem = has_overrun.then_some(RecordingError::Overrun);
        !has_overrun
    }
}

impl Remote {
    /// Records the armed tracks, or else the playing part's, until the transport stops. It
    /// waits for a transport to run, and gives the internal one a count-in.
    pub fn record(&self) {
        self.stop_recording();
        let project = self.project();
        let (values, takes) = (&project.scene.values, &project.scene.takes);
        let is_on = |part, param| values.is_on(ParamId::track(part, param));
        let playing = PartIndex::wrapping(values[ParamId::midi(Midi::Part)] as usize - 1);
        let none_armed = !PartIndex::ALL.into_iter().any(|part| is_on(part, Track::Arm));
        let armed = |part| is_on(part, Track::Arm) || none_armed && part == playing;
        let overdubs = values.is_on(ParamId::record(Record::Overdub));
        let replaced =
            |part: PartIndex| armed(part) && (!overdubs || takes[part.index()].is_empty());
        let writer = |part: PartIndex| {
            let base = if replaced(part) { Take::default() } else { takes[part.index()].clone() };
            armed(part).then(|| Writer::new(base, is_on(part, Track::Loop), Take::LIMIT_MIB << 20))
        };
        let bits = |has: &dyn Fn(PartIndex) -> bool| {
            PartIndex::ALL.into_iter().map(|part| u8::from(has(part)) << part.index()).sum()
        };

        let (recorder, remote) = (&mut *self.recorder(), self.clone());
        match thread::Builder::new().name("tactus-recorder".into()).spawn(move || remote.work()) {
            Ok(worker) => recorder.worker = Some(worker),
            Err(cause) => {
                return recorder.problem = Some(RecordingError::NoThread(cause.to_string()));
            }
        }
        let (writers, now, bar_beats) =
            (PartIndex::ALL.map(writer), Stamp::default(), Bar::default().beats);
        recorder.pass = Some(Pass { writers, now, bar_beats });
        let serial = recorder.order.serial.wrapping_add(1);
        recorder.order = Order { serial, armed: bits(&armed), replaced: bits(&replaced) };
        recorder.reel.ask(recorder.order);
        self.live.revise();
    }

    /// Ends the recording, and leaves the transport running. A track on which nothing was played
    /// keeps its old take.
    pub fn stop_recording(&self) {
        let worker = {
            let recorder = &mut *self.recorder();
            recorder.drain();
            self.finish(recorder);
            recorder.worker.take()
        };
        // A host may unload the plugin next, and no thread may be left in it.
        worker.into_iter().for_each(|worker| _ = worker.join());
    }

    /// Whether a part's track is being recorded.
    pub fn is_recording(&self, part: PartIndex) -> bool {
        self.recorder().pass.as_ref().is_some_and(|pass| pass.writers[part.index()].is_some())
    }

    /// Why the last recording stopped early, if it did and this has not been asked since.
    pub fn take_recording_error(&self) -> Option<RecordingError> {
        self.recorder().problem.take()
    }

    /// Does now what the worker does every few milliseconds, for a host that runs faster than time.
    pub fn catch_up_recording(&self) {
        self.step(true);
    }

    fn work(&self) {
        let mut due = Instant::now();
        loop {
            let start = Instant::now();
            if !self.step(start >= due) {
                return;
            }
            if start >= due {
                // A very long take is refreshed less often, so that this never takes much of a core.
                due = start + REFRESH.max(10 * start.elapsed());
            }
            thread::sleep(POLL);
        }
    }

    /// Returns whether the recording goes on.
    fn step(&self, refreshes: bool) -> bool {
        let recorder = &mut *self.recorder();
        let goes_on = recorder.drain();
        match &recorder.pass {
            Some(pass) if goes_on && refreshes => self.publish(pass, FRESH_BEATS),
            Some(_) if !goes_on => self.finish(recorder),
            _ => {}
        }
        goes_on
    }

    fn finish(&self, recorder: &mut Recorder) {
        if let Some(pass) = recorder.pass.take() {
            self.publish(&pass, 0.0);
            recorder.reel.ask(Order { serial: recorder.order.serial, ..Order::default() });
            self.live.revise();
        }
    }

    fn publish(&self, pass: &Pass, fresh_beats: f64) {
        let take = |writer: &Option<Writer>| {
            Some(writer.as_ref().filter(|it| !it.is_empty())?.take(
                pass.now,
                pass.bar_beats,
                fresh_beats,
            ))
        };
        let takes = pass.writers.each_ref().map(take);
        if takes.iter().any(Option::is_some) {
            self.edit(|project| {
                let pairs = project.scene.takes.iter_mut().zip(takes);
                pairs.for_each(|(old, new)| new.into_iter().for_each(|new| *old = new));
            });
        }
    }

    fn recorder(&self) -> MutexGuard<'_, Recorder> {
        self.recorder.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::note::NoteEvent;
    use crate::{Expression, Note, NoteId, Project};

    #[test]
    fn a_worker_that_falls_behind_says_so_and_keeps_what_it_has() {
        let (remote, _, _, mut head) = Remote::connect(&Project::default());
        remote.record();
        let (stalled, order, id) = (remote.recorder(), head.order(), NoteId::default());
        let mut push = |n: u32, event| {
            let at = Stamp { position: n.into(), travelled: n.into() };
            head.push(order, at, Entry::Note(PartIndex::default(), event))
        };
        let expression = Expression::default();
        assert!(push(0, NoteEvent::Start(Note { id, key: 60.0, velocity: 1.0, expression })));
        let moves = (1..).take_while(|&n| push(n, NoteEvent::Move(id, expression))).count();
        drop(stalled);
        remote.stop_recording();
        assert_eq!(remote.take_recording_error(), Some(RecordingError::Overrun));
        assert_eq!(remote.project().scene.takes[0].notes()[0].beats(), moves as f64);
    }
}
