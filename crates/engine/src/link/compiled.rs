//! A sound's [`Design`], worked into the form that voices read.

use std::sync::Arc;

use arrayvec::ArrayVec;
use tactus_dsp::oscillator::Wavetable;
use tactus_dsp::sampler::Tape;
use tactus_params::choice::{Choice, Source};
use tactus_params::{SoundParam, Spec, StripIndex};

use crate::{Design, MAX_ROUTES, Route};

/// A route, with its destination resolved.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wire {
    pub source: Source,
    pub via: Option<Source>,
    /// Its place among [`Compiled::destinations`].
    pub slot: usize,
    pub amount: f32,
    /// The k of [`tactus_dsp::simd::math::bend`].
    pub bend: f32,
}

#[derive(Debug)]
pub(crate) struct Compiled {
    /// Tells apart every sound that was ever sent to one engine.
    pub serial: u64,
    pub design: Design,
    pub partials: [Arc<Wavetable>; StripIndex::COUNT],
    pub imported: [Arc<Wavetable>; StripIndex::COUNT],
    pub tapes: [Option<Arc<Tape>>; StripIndex::COUNT],
    pub wires: ArrayVec<Wire, MAX_ROUTES>,
    /// Each parameter that a route moves, once.
    pub destinations: ArrayVec<(SoundParam, &'static Spec), MAX_ROUTES>,
    /// The routes that move the part's effects instead of its voices.
    pub effect_routes: ArrayVec<Route, MAX_ROUTES>,
    /// One more than the place of each among the destinations, or zero.
    slots: [u8; SoundParam::COUNT],
    /// One bit for each source that a route reads.
    sources: u64,
}

impl Route {
    /// The k with which (1 + k) x / (1 + k |x|) is this route's curve. Opposite curves are each
    /// other's inverse, and a full one starts or ends sixteen times as steep as a line.
    pub fn bend(&self) -> f32 {
        (4.0 * Spec::bipolar(0.0).clamp(self.curve)).exp2() - 1.0
    }
}

impl Compiled {
    pub fn new(
        serial: u64,
        design: &Design,
        partials: [Arc<Wavetable>; 3],
        imported: [Arc<Wavetable>; 3],
        tapes: [Option<Arc<Tape>>; 3],
    ) -> Self {
        let mut compiled = Self {
            serial,
            design: design.clone(),
            partials,
            imported,
            tapes,
            wires: ArrayVec::new(),
            destinations: ArrayVec::new(),
            effect_routes: ArrayVec::new(),
            slots: [0; SoundParam::COUNT],
            sources: 0,
        };
        design.routes.iter().for_each(|route| compiled.connect(route));
        compiled
    }

    fn connect(&mut self, route: &Route) {
        let (spec, amount) = (route.destination.spec(), Spec::bipolar(0.0).clamp(route.amount));
        if !spec.is_modulatable() || amount == 0.0 {
            return;
        }
        let Route { source, via, .. } = *route;
        self.sources |= 1 << source.index() | via.map_or(0, |via| 1 << via.index());
        if route.destination.is_effect() {
            return self.effect_routes.push(Route { amount, ..*route });
        }
        let slot = self.slot(route.destination).unwrap_or_else(|| {
            self.destinations.push((route.destination, spec));
            self.slots[route.destination.index()] = self.destinations.len() as u8;
            self.destinations.len() - 1
        });
        self.wires.push(Wire { source, via, slot, amount, bend: route.bend() });
    }

    /// The place of `param` among the destinations, if a route moves it.
    #[inline(always)]
    pub fn slot(&self, param: SoundParam) -> Option<usize> {
        usize::from(self.slots[param.index()]).checked_sub(1)
    }

    /// Whether a route moves any of `count` parameters from the `first` on.
    #[inline(always)]
    pub fn moves_any(&self, first: SoundParam, count: usize) -> bool {
        self.slots[first.index()..][..count] != [0; SoundParam::COUNT][..count]
    }

    #[inline(always)]
    pub fn reads(&self, source: Source) -> bool {
        self.sources & 1 << source.index() != 0
    }
}
