//! The handle through which a host, an editor or the command reads and changes a running engine.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tactus_dsp::oscillator::{Planner, Wavetable, library};
use tactus_params::{ParamId, PartIndex, Place, Spec, Values};

use super::wiretap::QUEUE_FRAMES;
use super::{Compiled, Ends, Live, Snapshot, Store, Telemetry, Watch, Wiretap};
use crate::event::bounded;
use crate::{Design, Info, PARTIALS, Project, RackRoute, Scene, Sound, Tap, Tapped, Touch};

/// Reads and changes a running engine from any thread.
///
/// [`Self::get`] and [`Self::set`] are wait-free. The rest lock and allocate, but the audio thread
/// never takes that lock.
#[derive(Clone)]
pub struct Remote {
    live: Arc<Live>,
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

/// Compiles sounds, and keeps each until nothing else refers to it.
#[derive(Default)]
struct Workshop {
    kept: Vec<Arc<Compiled>>,
    next_serial: u64,
}

impl Remote {
    /// Returns the remote, and the engine's ends of the link.
    pub(crate) fn connect(project: &Project) -> (Self, Store, Ends) {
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
        let remote = Self {
            live,
            desk: Arc::new(desk.into()),
            reports: Arc::new(report_reader.into()),
            tapped: Arc::new(tap_reader.into()),
        };
        (remote, store, Ends { inbox, touches, reports, tapped })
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
        self.live.running.store(running, Relaxed);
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
        let playing = PartIndex::ALL.map(|part| self.live.playing(part));
        let in_use = |s: &Arc<Compiled>| Arc::strong_count(s) > 1 || playing.contains(&s.serial);
        desk.workshop.kept.retain(in_use);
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

impl Workshop {
    fn snapshot(&mut self, sounds: [Arc<Compiled>; 4], project: &Project) -> Snapshot {
        let programs = project.programs.iter().map(|sound| {
            let known = self.kept.iter().find(|kept| kept.design == sound.design).cloned();
            (sound.values.clone(), known.unwrap_or_else(|| self.compile(&sound.design)))
        });
        let rack_routes = project.scene.rack_routes.iter();
        let rack_routes = rack_routes.filter(|route| route.destination.takes_rack_routes());
        let checked = |route: &RackRoute| RackRoute {
            amount: Spec::bipolar(0.0).clamp(route.amount),
            ..*route
        };
        Snapshot {
            sounds,
            rack_routes: rack_routes.map(checked).collect(),
            programs: programs.collect(),
            controllers: project.controllers.clone(),
            tuning: project.scene.tuning.clone(),
        }
    }

    fn compile(&mut self, design: &Design) -> Arc<Compiled> {
        let partials = design.partials.each_ref().map(|partials| self.table(partials));
        let compiled = Arc::new(Compiled::new(self.next_serial, design, partials));
        self.next_serial += 1;
        self.kept.push(compiled.clone());
        compiled
    }

    fn table(&self, partials: &[f32; PARTIALS]) -> Arc<Wavetable> {
        let mut built = self.kept.iter().flat_map(|s| s.design.partials.iter().zip(&s.partials));
        match built.find(|(known, _)| *known == partials) {
            Some((_, table)) => table.clone(),
            None => {
                let partials = partials.map(|level| bounded(level, -1.0, 1.0).unwrap_or(0.0));
                Arc::new(library::from_partials(&mut Planner::new(), &partials))
            }
        }
    }
}
