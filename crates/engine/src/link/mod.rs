//! The link between the audio thread and all the others.
//!
//! Values live in atomics that both sides write. Everything else travels to the engine as a whole
//! [`Snapshot`] through a triple buffer, which neither side waits on and which cannot fill up while
//! the host is not processing. The [`Remote`] keeps a reference to all that it has sent until the
//! engine has let go, so the audio thread never drops the last one.

mod compiled;
mod live;
mod recorder;
mod remote;
mod slots;
mod tape;
mod telemetry;
mod wiretap;
mod workshop;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed};

use arrayvec::ArrayVec;
use tactus_params::{ParamId, PartIndex, SoundValues, Values};

pub(crate) use compiled::{Compiled, Wire};
pub use recorder::RecordingError;
pub use remote::Remote;
pub(crate) use tape::{Entry, Head, Order};
pub use telemetry::{ChannelView, EffectsView, PartView, Peaks, Telemetry, VoiceView, Watch};
pub use wiretap::Wiretap;

use self::live::Live;
use crate::style::Style;
use crate::{MAX_ROUTES, RackRoute, Take, Tap, Tapped, Touch, Tuning};

/// The structured state of a project, ready to play.
#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    /// The sound last loaded into each part.
    pub sounds: [Arc<Compiled>; PartIndex::COUNT],
    pub programs: Vec<(SoundValues, Arc<Compiled>)>,
    pub controllers: BTreeMap<u8, ParamId>,
    pub rack_routes: ArrayVec<RackRoute, MAX_ROUTES>,
    pub tuning: Tuning,
    pub drum_style: Option<Arc<Style>>,
    pub takes: [Take; PartIndex::COUNT],
}

/// The engine's ends of the link, besides the values.
pub(crate) struct Ends {
    pub inbox: triple_buffer::Output<Snapshot>,
    pub touches: rtrb::Consumer<Touch>,
    pub reports: triple_buffer::Input<Telemetry>,
    pub tapped: rtrb::Producer<Tapped>,
}

/// The engine's own copy of the values.
#[derive(Debug)]
pub(crate) struct Store {
    values: Values,
    /// Goes up whenever they, or a snapshot, may have changed.
    pub revision: u64,
    live: Arc<Live>,
}

impl Store {
    pub fn values(&self) -> &Values {
        &self.values
    }

    /// Changes a value from the audio thread, where saved state and the editor will find it.
    pub fn write(&mut self, param: ParamId, value: f32) {
        self.values.set(param, value);
        self.revision += 1;
        self.live.store(param, self.values[param]);
    }

    /// Takes a value that another thread has stored.
    pub fn fetch(&mut self, param: ParamId) -> f32 {
        self.values.set(param, self.live.load(param));
        self.values[param]
    }

    /// Takes every value that another thread has changed, and reports each.
    pub fn fetch_changes(&mut self, mut changed: impl FnMut(ParamId, f32)) {
        self.live.drain_changes(|param, value| {
            self.values.set(param, value);
            self.revision += 1;
            changed(param, self.values[param]);
        });
    }

    pub fn is_watched(&self) -> bool {
        self.live.is_watched()
    }

    pub fn tap(&self) -> Option<Tap> {
        self.live.tap()
    }

    /// Whether the internal transport has been told to run.
    pub fn is_running(&self) -> bool {
        self.live.running.load(Acquire)
    }

    /// Whether a touch was dropped since this was last asked.
    pub fn take_lost_touch(&self) -> bool {
        self.live.lost_touch.load(Relaxed) && self.live.lost_touch.swap(false, Relaxed)
    }

    /// Records which sound a part is playing.
    pub fn announce(&self, part: PartIndex, sound: &Compiled) {
        self.live.set_playing(part, sound.serial);
    }
}
