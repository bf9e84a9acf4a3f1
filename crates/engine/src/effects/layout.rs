//! Where the units of the rack sit, and which of them must step out for that to change.

use tactus_params::choice::Bus;
use tactus_params::table::Placement;
use tactus_params::{UnitIndex, Values};

/// The bus of each unit of the rack, and their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    buses: [Bus; UnitIndex::COUNT],
    order: [UnitIndex; UnitIndex::COUNT],
}

impl Layout {
    /// What `values` ask for. Units with the same position keep the order of [`UnitIndex::ALL`].
    pub fn new(values: &Values) -> Self {
        let mut order = UnitIndex::ALL;
        order.sort_unstable_by_key(|&unit| {
            (values[unit.placement(Placement::Position)] as u8, unit)
        });
        Self {
            buses: UnitIndex::ALL.map(|unit| values.choice(unit.placement(Placement::Bus))),
            order,
        }
    }

    /// Every unit, in order.
    pub fn order(&self) -> [UnitIndex; UnitIndex::COUNT] {
        self.order
    }

    /// The bus that a unit is on.
    pub fn bus(&self, unit: UnitIndex) -> Bus {
        self.buses[unit.index()]
    }

    /// The units on a bus, in order.
    pub fn on(&self, bus: Bus) -> impl Iterator<Item = UnitIndex> {
        self.order.into_iter().filter(move |&unit| self.bus(unit) == bus)
    }

    /// The units that must be out of the signal for this to become `next` without a click. Of the
    /// others that are `heard`, none passes another, so they keep their tails.
    pub(super) fn movers(
        &self,
        next: &Self,
        heard: [bool; UnitIndex::COUNT],
    ) -> [bool; UnitIndex::COUNT] {
        let mut movers = UnitIndex::ALL.map(|unit| self.bus(unit) != next.bus(unit));
        let [before, after] = [self, next].map(Self::turns);
        loop {
            let stays = |n: usize| heard[n] && !movers[n];
            let pass = |a: usize, b: usize| {
                let together = stays(a) && stays(b) && self.buses[a] == self.buses[b];
                together && (before[a] < before[b]) != (after[a] < after[b])
            };
            let passes = |a| (0..UnitIndex::COUNT).filter(|&b| pass(a, b)).count();
            // Between equals, the kind with the shorter tail steps out.
            let shortness = |n: usize| std::cmp::Reverse(UnitIndex::ALL[n].effect().kind() as u8);
            match (0..UnitIndex::COUNT).max_by_key(|&n| (passes(n), shortness(n))) {
                Some(worst) if passes(worst) > 0 => movers[worst] = true,
                _ => return movers,
            }
        }
    }

    fn turns(&self) -> [usize; UnitIndex::COUNT] {
        let mut turns = [0; UnitIndex::COUNT];
        self.order.iter().enumerate().for_each(|(turn, unit)| turns[unit.index()] = turn);
        turns
    }
}
