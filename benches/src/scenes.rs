//! The scenes: one core, 48 kHz, blocks of 128.

use std::f64::consts::TAU;

use anyhow::{Result, ensure};
use cpu_time::ThreadTime;
use tactus_engine::NoteExpression::{Brightness, Pressure, Tuning};
use tactus_engine::{Address, Buffers, Engine, Event, Project, Timed, Transport};
use tactus_params::Channel;
use tactus_tests::{Audio, db, hertz};

pub const SECONDS: usize = 10;
pub const RATE: usize = 48_000;
pub const BLOCK: usize = 128;

/// Every note's bend, pressure and timbre move this often: 5 ms.
const GESTURE_FRAMES: usize = 240;

/// The depth of the vibrato, in semitones.
const BEND: f64 = 0.3;

pub enum Target {
    /// At most this share of the CPU time of one note of Vital.
    ShareOfVital {
        unison: u8,
        share: f64,
    },
    TimesRealTime(f64),
    None,
}

pub struct Scene {
    pub name: &'static str,
    notes: usize,
    unison: u8,
    pub target: Target,
}

pub const SCENES: [Scene; 6] = [
    Scene {
        name: "one",
        notes: 1,
        unison: 1,
        target: Target::ShareOfVital { unison: 1, share: 0.125 },
    },
    Scene {
        name: "chord",
        notes: 16,
        unison: 1,
        target: Target::ShareOfVital { unison: 1, share: 1.0 / 6.0 },
    },
    Scene {
        name: "supersaw",
        notes: 16,
        unison: 8,
        target: Target::ShareOfVital { unison: 8, share: 0.8 },
    },
    Scene { name: "tutti", notes: 32, unison: 1, target: Target::None },
    Scene { name: "cluster", notes: 64, unison: 1, target: Target::None },
    Scene { name: "silence", notes: 0, unison: 1, target: Target::TimesRealTime(2000.0) },
];

/// Plays `events`. Returns the CPU seconds per second of sound, and the sound.
pub fn render(project: &Project, mut events: &[Timed<Event>]) -> (f64, Audio) {
    let mut engine = Engine::new(project);
    // Filled now, so that the clock does not count the system finding the memory.
    let (mut left, mut right) = (vec![1.0; SECONDS * RATE], vec![1.0; SECONDS * RATE]);
    let start = ThreadTime::now();
    for (n, (left, right)) in left.chunks_mut(BLOCK).zip(right.chunks_mut(BLOCK)).enumerate() {
        engine.process(
            Buffers::stereo(left, right),
            &Transport::default(),
            &mut due(&mut events, n),
        );
    }
    (start.elapsed().as_secs_f64() / SECONDS as f64, Audio { left, right, rate: RATE as f64 })
}

/// Takes the events of a block off the front of those that are `waiting`.
pub fn due<'a>(
    waiting: &mut &'a [Timed<Event>],
    block: usize,
) -> impl Iterator<Item = Timed<Event>> + use<'a> {
    let count = waiting.iter().take_while(|timed| timed.frame < (block + 1) * BLOCK).count();
    let due = waiting.split_off(..count).unwrap_or_default();
    due.iter().map(|timed| Timed { frame: timed.frame % BLOCK, ..*timed })
}

/// Holds `notes`, each a channel and a key, and moves them. Each finger reports at its own moment, as
/// on a real controller.
pub fn performance(notes: &[(Channel, u8)]) -> Vec<Timed<Event>> {
    let mut events = Vec::new();
    for (finger, &(channel, key)) in notes.iter().enumerate() {
        let address = Address { id: Some(finger as i32), ..Address::key(channel, key) };
        events.push(Timed { frame: 0, event: Event::NoteOn(address, 0.8) });
        for frame in (finger * GESTURE_FRAMES / notes.len()..SECONDS * RATE).step_by(GESTURE_FRAMES)
        {
            let wave =
                |hertz: f64| (TAU * hertz * frame as f64 / RATE as f64 + finger as f64).sin();
            let gesture = [
                Tuning((BEND * wave(5.0)) as f32),
                Pressure((0.5 + 0.4 * wave(1.3)) as f32),
                Brightness((0.5 + 0.4 * wave(0.7)) as f32),
            ];
            events.extend(
                gesture.map(|value| Timed { frame, event: Event::Expression(address, value) }),
            );
        }
    }
    events.sort_by_key(|timed| timed.frame);
    events
}

impl Scene {
    /// Renders the scene once, checks its sound, and returns the CPU seconds per second of it.
    pub fn cost(&self) -> Result<f64> {
        let (cost, audio) = render(&tactus_tests::project(&self.settings()), &self.events());
        self.check(&audio)?;
        Ok(cost)
    }

    /// Three saws, each through a 12 dB low-pass whose envelope is moving throughout.
    fn settings(&self) -> String {
        let strip = |(n, fine)| {
            format!(
                "osc{n}.on=on osc{n}.fine={fine} osc{n}.unison={} osc{n}.filter=lp12 osc{n}.cutoff=600Hz \
                 osc{n}.resonance=20% osc{n}.filter_env=25% osc{n}.filter.decay=12s ",
                self.unison
            )
        };
        let strips: String = [(1, 0), (2, -9), (3, 7)].map(strip).concat();
        strips + "voices=64 pressure_level=30% timbre_cutoff=20% master.gain=-18dB"
    }

    fn keys(&self) -> impl Iterator<Item = u8> {
        let spacing = if self.notes > 16 { 1 } else { 3 };
        (36..).step_by(spacing).take(self.notes)
    }

    fn events(&self) -> Vec<Timed<Event>> {
        performance(&self.keys().map(|key| (Channel::default(), key)).collect::<Vec<_>>())
    }

    /// Every note is there to the end, the filters close, and only unison is wide.
    fn check(&self, audio: &Audio) -> Result<()> {
        if self.notes == 0 {
            ensure!(audio.peak() == 0.0, "{}: is not silent", self.name);
            return Ok(());
        }
        let (early, late) = (audio.slice(0.0..2.0).spectrum(), audio.slice(6.0..10.0).spectrum());
        for key in self.keys().map(f64::from) {
            let band = hertz(key - 0.5)..hertz(key + 0.5);
            let power: f64 =
                late.bins().filter(|bin| band.contains(&bin.0)).map(|bin| bin.1 * bin.1).sum();
            // A fundamental is near -40 dB, less what the filter takes from it.
            let least = -60.0 - db((hertz(key) / 600.0).powi(2).max(1.0));
            ensure!(db(power.sqrt()) > least, "{}: key {key} is missing", self.name);
        }
        ensure!(
            late.centroid_hz() < 0.8 * early.centroid_hz(),
            "{}: the filters do not close",
            self.name
        );
        ensure!(
            (audio.left != audio.right) == (self.unison > 1),
            "{}: has the wrong width",
            self.name
        );
        ensure!(audio.peak() < 1.0, "{}: is clipping", self.name);
        Ok(())
    }
}
