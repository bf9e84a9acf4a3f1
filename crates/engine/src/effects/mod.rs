//! Every effect: the rack's units, and each part's own four.

mod knobs;
mod layout;
mod settings;
mod tail;
mod unit;

use arrayvec::ArrayVec;
use tactus_dsp::ramp::{PERIOD, Tick};
use tactus_dsp::smooth::KNOB_SECONDS;
use tactus_params::choice::{Bus, Choice, SideChain};
use tactus_params::table::{Compressor, Insert};
use tactus_params::{EffectId, EffectKind, ParamId, PartIndex, UnitIndex, Values};

pub use self::layout::Layout;
pub use self::settings::{EffectValues, RackEffect};
pub(crate) use self::tail::tail_seconds;

use self::unit::{Time, Unit};
use crate::clock::Clock;
use crate::link::Impulse;
use crate::signal::Signal;
use crate::{EffectsView, MAX_ROUTES, SimdLevel};

const PER_PART: usize = EffectKind::IN_PART.len();
const UNITS: usize = UnitIndex::COUNT + PartIndex::COUNT * PER_PART;

/// The rack's routes, and each part's.
pub(crate) const MAX_OFFSETS: usize = (1 + PartIndex::COUNT) * MAX_ROUTES;

/// How far one route has moved its knob just now.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Offset {
    pub param: ParamId,
    pub travel: f32,
}

/// A unit that is on or still fading, at its place in the signal.
#[derive(Clone, Copy)]
struct Stop {
    unit: usize,
    bus: Bus,
    key: SideChain,
}

pub(crate) struct Effects {
    /// The rack's, and then each part's.
    units: Vec<Unit>,
    /// What is in force. It trails the parameters while the units that move are fading out.
    layout: Layout,
    own_stops: ArrayVec<Stop, UNITS>,
    rack_stops: ArrayVec<Stop, UNITS>,
    /// A bit for each bus that has any of those.
    used_buses: u16,
    /// A bit for each side chain that a compressor listens to.
    heard_keys: u16,
    /// What last entered each bus at each frame of the period. A compressor that listens to a later
    /// bus than its own so hears the period before.
    keys: [[[f32; PERIOD]; 2]; SideChain::ALL.len()],
    offsets: ArrayVec<Offset, MAX_OFFSETS>,
    /// The revision of the values, once every unit is in its place and on or off as they say.
    planned: Option<u64>,
    is_fresh: bool,
    knob_share: f32,
}

impl Effects {
    pub fn new(values: &Values, sample_rate: f32, simd: SimdLevel) -> Self {
        let own = PartIndex::ALL.into_iter().flat_map(EffectId::in_part);
        let ids = UnitIndex::ALL.map(UnitIndex::effect).into_iter().chain(own);
        Self {
            units: ids.map(|id| Unit::new(id, sample_rate, simd)).collect(),
            layout: Layout::new(values),
            own_stops: ArrayVec::new(),
            rack_stops: ArrayVec::new(),
            used_buses: 0,
            heard_keys: 0,
            keys: Default::default(),
            offsets: ArrayVec::new(),
            planned: None,
            is_fresh: true,
            knob_share: Tick::new(PERIOD, sample_rate).lag(KNOB_SECONDS),
        }
    }

    pub fn reset(&mut self) {
        self.units.iter_mut().for_each(Unit::reset);
        (self.keys, self.planned, self.is_fresh) = (Default::default(), None, true);
    }

    /// Ends every tail, by way of bypass.
    pub fn silence(&mut self) {
        self.units.iter_mut().for_each(|unit| unit.is_leaving = true);
        self.planned = None;
    }

    /// For each bus, whether a unit on it, or in the part that plays into it, holds a sound.
    pub fn awake(&self) -> [bool; Bus::COUNT] {
        let mut awake = [false; Bus::COUNT];
        self.stops().for_each(|stop| awake[stop.bus.index()] |= self.units[stop.unit].is_awake());
        awake
    }

    /// Whether every unit is off.
    pub fn is_empty(&self) -> bool {
        self.own_stops.is_empty() && self.rack_stops.is_empty()
    }

    /// Begins a period. `revision` changes whenever `values`, `impulses` or the routes do.
    pub fn tick(
        &mut self,
        values: &Values,
        impulses: &[Option<Impulse>],
        revision: u64,
        clock: &Clock,
        route: impl FnOnce(&mut ArrayVec<Offset, MAX_OFFSETS>),
    ) {
        let is_stale = self.planned != Some(revision);
        if is_stale {
            for (unit, impulse) in self.units.iter_mut().zip(impulses) {
                unit.offer(impulse.as_ref().map(|it| &it.kernel));
            }
            self.planned = self.plan(values).then_some(revision);
        } else if self.is_empty() {
            return;
        }
        // Each route has an offset, and they come and go only with a revision.
        let mut before = ArrayVec::new();
        if is_stale || !self.offsets.is_empty() {
            before.clone_from(&self.offsets);
            self.offsets.clear();
            route(&mut self.offsets);
        }
        let have_moved = self.offsets != before;
        let time = Time { beats: clock.beats_in(0), beats_per_second: clock.steady_bpm() / 60.0 };
        let tick = |unit: &mut Unit| {
            let moves_it =
                |(now, last): (&Offset, _)| now != last && unit.id.find(now.param).is_some();
            if is_stale || have_moved && self.offsets.iter().zip(&before).any(moves_it) {
                unit.knobs.aim(values, &self.offsets);
            }
            unit.tick(time, self.knob_share);
        };
        if std::mem::take(&mut self.is_fresh) {
            // A slot's first settings arrive without a fade, so even those that are off get theirs.
            self.units.iter_mut().for_each(tick);
        } else {
            let stops = self.own_stops.iter().chain(&self.rack_stops);
            stops.for_each(|stop| tick(&mut self.units[stop.unit]));
        }
    }

    /// Lists the stops, and returns whether that list is final.
    fn plan(&mut self, values: &Values) -> bool {
        let wanted = Layout::new(values);
        if wanted != self.layout {
            let heard = std::array::from_fn(|n| !self.units[n].is_bypassed);
            let movers = self.layout.movers(&wanted, heard);
            self.units.iter_mut().zip(movers).for_each(|(unit, moves)| unit.is_leaving |= moves);
        }
        let is_clear = self.units.iter().all(|unit| unit.is_bypassed || !unit.is_leaving);
        if is_clear {
            self.units.iter_mut().for_each(|unit| unit.is_leaving = false);
            self.layout = wanted;
        }

        let is_on = |unit: &Unit| values.is_on(unit.id.param(Insert::On));
        let stop = |(n, bus): (usize, Bus)| {
            let unit = &self.units[n];
            let key = match unit.id.kind() {
                EffectKind::Compressor => values.choice(unit.id.param(Compressor::SideChain)),
                _ => SideChain::Off,
            };
            (is_on(unit) || !unit.is_bypassed).then_some(Stop { unit: n, bus, key })
        };
        let own = (0..UNITS - UnitIndex::COUNT)
            .map(|n| (UnitIndex::COUNT + n, Bus::part(PartIndex::wrapping(n / PER_PART))));
        let rack = self.layout.order().map(|unit| (unit.index(), self.layout.bus(unit)));
        self.own_stops = own.filter_map(stop).collect();
        self.rack_stops = rack.into_iter().filter_map(stop).collect();
        self.used_buses =
            self.rack_stops.iter().fold(0, |buses, stop| buses | (1 << stop.bus.index()));
        self.heard_keys =
            self.rack_stops.iter().fold(0, |keys, stop| keys | (1 << stop.key.index()));
        is_clear && self.stops().all(|stop| is_on(&self.units[stop.unit]))
    }

    /// Runs the parts' own effects on their buses.
    pub fn finish_parts(&mut self, buses: &mut [Signal; Bus::COUNT]) {
        for stop in &self.own_stops {
            self.units[stop.unit].treat(&mut buses[stop.bus.index()], None);
        }
    }

    /// Keeps a signal for any compressor that listens to it.
    #[inline]
    pub fn offer(&mut self, key: SideChain, signal: &Signal) {
        if self.heard_keys & (1 << key.index()) != 0 {
            signal.copy_to(self.keys[key.index()].each_mut().map(|side| &mut side[signal.span()]));
        }
    }

    /// Runs the rack's units on one bus.
    #[inline(always)]
    pub fn treat(&mut self, bus: Bus, signal: &mut Signal) {
        if self.used_buses & (1 << bus.index()) != 0 {
            self.run_stops(bus, signal);
        }
    }

    fn run_stops(&mut self, bus: Bus, signal: &mut Signal) {
        for stop in self.rack_stops.iter().filter(|stop| stop.bus == bus) {
            let key = || self.keys[stop.key.index()].each_ref().map(|side| &side[signal.span()]);
            let key = (stop.key != SideChain::Off).then(key);
            self.units[stop.unit].treat(signal, key);
        }
    }

    pub fn report(&self, view: &mut EffectsView) {
        view.reductions_db = std::array::from_fn(|n| self.units[n].reduction_db());
        view.routed.clear();
        for unit in self.units.iter().filter(|unit| unit.is_awake()) {
            let now = |it: &Offset| {
                Some((it.param, unit.knobs.values()[unit.id.find(it.param)?.index()]))
            };
            view.routed.extend(self.offsets.iter().filter_map(now));
        }
    }

    fn stops(&self) -> impl Iterator<Item = &Stop> {
        self.own_stops.iter().chain(&self.rack_stops)
    }
}
