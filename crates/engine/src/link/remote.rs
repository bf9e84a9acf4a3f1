//! The handle through which a host, an editor or the command reads and changes a running engine.

use std::sync::atomic::Ordering::{Relaxed, Release};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tactus_params::{ParamId, PartIndex, Place, Values};

use super::recorder::Recorder;
use super::wiretap::QUEUE_FRAMES;
use super::workshop::Workshop;
use super::{Ends, Head, Live, Snapshot, Store, Telemetry, Watch, Wiretap, tape};
use crate::{Info, Project, Scene, Sound, Tap, Tapped, Touch};

/// Reads and changes a running engine from any thread.
///
/// [`Self::get`] and [`Self::set`] are wait-free. The rest lock and allocate, but the audio thread
/// never takes that lock.
#[derive(Clone)]
pub struct Remote {
    pub(super) live: Arc<Live>,
    pub(super) recorder: Arc<Mutex<Recorder>>,
    desk: Arc<Mutex<Desk>>,
    reports: Arc<Mutex<triple_buffer::Output<Telemetry>>>,
    tapped: Arc<Mutex<rtrb::Consumer<Tapped>>>,
}

struct Desk {
    info: Info,
    /// The last snapshot that was sent.
    sent: Snapshot,
    mailbox: triple_buffer::Input<Snapshot>,
    touches: rtrb::Producer<Touch>,
    workshop: Workshop,
}

impl Remote {
    /// Returns the remote, and the engine's ends of the link.
    pub(crate) fn connect(project: &Project) -> (Self, Store, Ends, Head) {
        let scene = &project.scene;
        let mut workshop = Workshop::default();
        let sounds = scene.designs.each_ref().map(|design| workshop.compile(design));
        let sent = workshop.snapshot(sounds, project);
        let (mailbox, inbox) = triple_buffer::triple_buffer(&sent);

        let live = Arc::new(Live::new(scene));
        let store = Store { values: scene.values.clone(), revision: 0, live: live.clone() };
        PartIndex::ALL.into_iter().zip(&sent.sounds).for_each(|(part, s)| store.announce(part, s));
        let (touch_sender, touches) = rtrb::RingBuffer::new(1024);
        let (reports, report_reader) = triple_buffer::triple_buffer(&Telemetry::default());
        let desk =
            Desk { info: scene.info.clone(), sent, mailbox, touches: touch_sender, workshop };
        let (tapped, tap_reader) = rtrb::RingBuffer::new(QUEUE_FRAMES);
        let (head, reel) = tape::connect();
        let remote = Self {
            live,
            recorder: Arc::new(Recorder::new(reel).into()),
            desk: Arc::new(desk.into()),
            reports: Arc::new(report_reader.into()),
            tapped: Arc::new(tap_reader.into()),
        };
        (remote, store, Ends { inbox, touches, reports, tapped }, head)
    }

    /// A number that changes whenever the project does.
    pub fn revision(&self) -> u64 {
        self.live.revision()
    }

    /// Has the engine report what it is doing, until the result is dropped.
    pub fn watch(&self) -> Watch {
        Watch::new(self.live.clone(), self.reports.clone())
    }

    /// Has the engine copy out the samples at `tap`, until the result is dropped.
    pub fn wiretap(&self, tap: Tap) -> Wiretap {
        Wiretap::new(self.live.clone(), self.tapped.clone(), tap)
    }

    /// Plays, from the start of the next block. If the host has stopped processing and too many
    /// touches are waiting, every finger lifts when it starts again.
    pub fn touch(&self, touch: Touch) {
        if self.desk().touches.push(touch).is_err() {
            self.live.lost_touch.store(true, Relaxed);
        }
    }

    /// Whether the internal transport runs.
    pub fn is_running(&self) -> bool {
        self.live.running.load(Relaxed)
    }

    /// Starts the internal transport from beat zero, or stops it. A host that is playing overrules it.
    pub fn set_running(&self, running: bool) {
        self.live.running.store(running, Release);
    }

    /// The live value of a parameter.
    pub fn get(&self, param: ParamId) -> f32 {
        self.live.load(param)
    }

    /// Sets a parameter to the allowed value nearest `value`, from the start of the next block.
    pub fn set(&self, param: ParamId, value: f32) {
        self.live.change(param, param.spec().clamp(value));
    }

    /// Everything as it is now, with whatever MIDI has changed.
    pub fn project(&self) -> Project {
        self.read(&self.desk())
    }

    /// Replaces everything. Notes carry on, and cross over to any part's new sound.
    pub fn load(&self, project: &Project) {
        self.edit(|current| current.clone_from(project));
    }

    /// Changes the project. What `change` leaves alone is not touched, so a knob that moves in
    /// the meantime keeps its move.
    pub fn edit(&self, change: impl FnOnce(&mut Project)) {
        let desk = &mut *self.desk();
        let before = self.read(desk);
        let mut after = before.clone();
        change(&mut after);

        let (old, new) = (&before.scene, &after.scene);
        self.live.change_slots(old, new);
        for param in ParamId::all().filter(|&param| new.values[param] != old.values[param]) {
            match param.place() {
                Place::Sound(..) => self.live.store(param, new.values[param]),
                _ if param.in_slot().is_some() => {}
                _ => self.live.change(param, new.values[param]),
            }
        }
        let mut sounds = desk.sent.sounds.clone();
        for part in PartIndex::ALL.into_iter().filter(|&part| new.sound(part) != old.sound(part)) {
            sounds[part.index()] = desk.workshop.compile(&new.designs[part.index()]);
            self.live.set_playing(part, sounds[part.index()].serial);
        }

        desk.info = new.info.clone();
        desk.sent = desk.workshop.snapshot(sounds, &after);
        desk.mailbox.write(desk.sent.clone());
        self.live.revise();
        desk.workshop.tidy(&PartIndex::ALL.map(|part| self.live.playing(part)));
    }

    fn read(&self, desk: &Desk) -> Project {
        let design = |part: PartIndex| {
            let serial = self.live.playing(part);
            let playing = desk.workshop.kept.iter().find(|sound| sound.serial == serial);
            playing.unwrap_or(&desk.sent.sounds[part.index()]).design.clone()
        };
        let mut scene = Scene {
            info: desk.info.clone(),
            designs: PartIndex::ALL.map(design),
            values: Values::from_fn(|param| self.live.load(param)),
            rack_routes: desk.sent.rack_routes.clone(),
            tuning: desk.sent.tuning.clone(),
            drum_style: desk.sent.drum_style.clone(),
            takes: desk.sent.takes.clone(),
            slots: Default::default(),
        };
        self.live.slots.read(&mut scene);
        let programs = desk.sent.programs.iter().map(|(values, compiled)| Sound {
            values: values.clone(),
            design: compiled.design.clone(),
        });
        Project { scene, programs: programs.collect(), controllers: desk.sent.controllers.clone() }
    }

    fn desk(&self) -> MutexGuard<'_, Desk> {
        self.desk.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
