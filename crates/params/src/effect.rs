//! Addresses the effects: twelve units in the rack, and four at the end of each part's sound.

use std::ops::Range;

use crate::id::{FIRST_RACK, FIRST_SOUND_EFFECT, Row, stamp};
use crate::table::{
    Band, Compressor, Delay, Drive, Equaliser, Insert, Modulation, Placement, Reverb,
};
use crate::{BandIndex, ParamId, PartIndex, SoundParam, Spec, UnitIndex};

/// What an effect does. They are in the order of a usual chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs)]
pub enum EffectKind {
    Equaliser,
    Compressor,
    Drive,
    Modulation,
    Delay,
    Reverb,
}

impl EffectKind {
    /// The rack has two of each.
    pub const ALL: [Self; 6] = {
        use EffectKind::*;
        [Equaliser, Compressor, Drive, Modulation, Delay, Reverb]
    };

    /// Each part has one of these.
    pub const IN_PART: [Self; 4] = [Self::Drive, Self::Modulation, Self::Delay, Self::Reverb];

    /// Its short name for people.
    pub const fn name(self) -> &'static str {
        ["EQ", "Comp", "Drive", "Mod", "Delay", "Reverb"][self as usize]
    }

    const fn specs(self) -> &'static [Spec] {
        match self {
            Self::Equaliser => Equaliser::SPECS,
            Self::Compressor => Compressor::SPECS,
            Self::Drive => Drive::SPECS,
            Self::Modulation => Modulation::SPECS,
            Self::Delay => Delay::SPECS,
            Self::Reverb => Reverb::SPECS,
        }
    }

    /// How many parameters an effect of this kind has.
    pub const fn size(self) -> usize {
        let bands = if matches!(self, Self::Equaliser) { BandIndex::COUNT } else { 0 };
        Insert::COUNT + self.specs().len() + bands * Band::COUNT
    }

    /// How many parameters the kinds in this stretch of [`Self::ALL`] have together.
    const fn sizes(Range { mut start, end }: Range<usize>) -> usize {
        let mut size = 0;
        while start < end {
            size += Self::ALL[start].size();
            start += 1;
        }
        size
    }
}

const KINDS: usize = EffectKind::ALL.len();
const FIRST_IN_PART: usize = EffectKind::IN_PART[0] as usize;
const HALF_RACK: usize = KINDS * Placement::COUNT + EffectKind::sizes(0..KINDS);
pub(crate) const RACK_SIZE: usize = 2 * HALF_RACK;
pub(crate) const SOUND_EFFECTS_SIZE: usize = EffectKind::sizes(FIRST_IN_PART..KINDS);

/// A parameter within one effect, wherever that sits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EffectParam(usize);

impl EffectParam {
    /// How many the largest effect has.
    pub const MOST: usize = EffectKind::Equaliser.size();

    /// Its position, for arrays.
    pub const fn index(self) -> usize {
        self.0
    }
}

macro_rules! lay_out {
    ($($module:ident from $first:expr),+) => {
        $(impl From<$module> for EffectParam {
            fn from(param: $module) -> Self {
                Self($first + param as usize)
            }
        })+
    };
}

lay_out! {
    Insert from 0, Equaliser from Insert::COUNT, Compressor from Insert::COUNT,
    Drive from Insert::COUNT, Modulation from Insert::COUNT, Delay from Insert::COUNT,
    Reverb from Insert::COUNT
}

impl From<(BandIndex, Band)> for EffectParam {
    fn from((band, param): (BandIndex, Band)) -> Self {
        Self(Insert::COUNT + Equaliser::COUNT + band.index() * Band::COUNT + param as usize)
    }
}

/// One effect, in the rack or in a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EffectId {
    first: ParamId,
    kind: EffectKind,
}

impl EffectId {
    /// A part's own effects, in the order in which they treat it.
    pub fn in_part(part: PartIndex) -> [Self; 4] {
        EffectKind::IN_PART.map(|kind| {
            let first = FIRST_SOUND_EFFECT + EffectKind::sizes(FIRST_IN_PART..kind as usize);
            Self { first: SoundParam(first as u16).of(part), kind }
        })
    }

    /// What it does.
    pub const fn kind(self) -> EffectKind {
        self.kind
    }

    /// Its name for people: "Delay 2", or "Part 1 Delay".
    pub fn name(self) -> &'static str {
        self.first.name().trim_end_matches(self.first.spec().label).trim_end()
    }

    /// One of its parameters, which must be of its own kind or an [`Insert`].
    pub fn param(self, param: impl Into<EffectParam>) -> ParamId {
        ParamId(self.first.0 + param.into().index() as u16)
    }

    /// Its parameters, but for its [`Placement`].
    pub fn params(self) -> impl Iterator<Item = ParamId> {
        (0..self.kind.size()).map(move |index| self.param(EffectParam(index)))
    }

    /// Which of those `param` is, if any.
    pub fn find(self, param: ParamId) -> Option<EffectParam> {
        let index = param.index().wrapping_sub(self.first.index());
        (index < self.kind.size()).then_some(EffectParam(index))
    }
}

impl UnitIndex {
    /// The effect that this unit of the rack is.
    pub const fn effect(self) -> EffectId {
        let first = ParamId(self.placement(Placement::Bus).0 + Placement::COUNT as u16);
        EffectId { first, kind: EffectKind::ALL[self.index() % KINDS] }
    }

    /// One of the parameters that say where it sits.
    pub const fn placement(self, param: Placement) -> ParamId {
        let (half, kind) = (self.index() / KINDS, self.index() % KINDS);
        let before = half * HALF_RACK + kind * Placement::COUNT + EffectKind::sizes(0..kind);
        ParamId((FIRST_RACK + before + param as usize) as u16)
    }
}

pub(crate) fn stamp_rack(rows: &mut Vec<Row>) {
    for unit in UnitIndex::ALL {
        let (name, n) = (unit.effect().kind.name(), 1 + unit.index() / KINDS);
        let (prefix, group) = (format!("{}{n}", name.to_lowercase()), format!("{name} {n}"));
        stamp(rows, &prefix, &group, Placement::SPECS);
        rows[unit.placement(Placement::Position).index()].spec.init = unit.number() as f32;
        stamp_effect(rows, &prefix, &group, unit.effect());
    }
}

pub(crate) fn stamp_part_effects(rows: &mut Vec<Row>, part: PartIndex) {
    for effect in EffectId::in_part(part) {
        let (name, n) = (effect.kind.name(), part.number());
        let prefix = format!("part{n}.{}", name.to_lowercase());
        stamp_effect(rows, &prefix, &format!("Part {n}/{name}"), effect);
    }
}

fn stamp_effect(rows: &mut Vec<Row>, prefix: &str, group: &str, effect: EffectId) {
    stamp(rows, prefix, group, Insert::SPECS);
    stamp(rows, prefix, group, effect.kind.specs());
    let mut init = |param: ParamId, value| rows[param.index()].spec.init = value;
    match effect.kind {
        EffectKind::Modulation => init(effect.param(Insert::Mix), 0.5),
        EffectKind::Delay | EffectKind::Reverb => init(effect.param(Insert::Mix), 0.25),
        EffectKind::Compressor | EffectKind::Drive => {}
        EffectKind::Equaliser => {
            let starts = [(125.0, 3.0), (700.0, 3.0), (4e3, 3.0), (60.0, 0.71), (12e3, 0.71)];
            for (band, (hertz, q)) in BandIndex::ALL.into_iter().zip(starts) {
                let n = band.number();
                stamp(
                    rows,
                    &format!("{prefix}.band{n}"),
                    &format!("{group}/Band {n}"),
                    Band::SPECS,
                );
                rows[effect.param((band, Band::Frequency)).index()].spec.init = hertz;
                rows[effect.param((band, Band::Q)).index()].spec.init = q;
            }
        }
    }
}
