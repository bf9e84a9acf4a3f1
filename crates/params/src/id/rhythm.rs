//! Addresses of the sequencer, its lanes, the kit and its pieces.

use super::{FIRST_RHYTHM, ParamId, Place, Row, stamp};
use crate::table::{Drum, Kit, Lane, Mix, Sequencer};
use crate::{DrumIndex, LaneIndex};

const FIRST_LANE: usize = FIRST_RHYTHM + Sequencer::COUNT;
const FIRST_KIT_MIX: usize = FIRST_LANE + LaneParam::COUNT;
const FIRST_KIT: usize = FIRST_KIT_MIX + Mix::COUNT;
const FIRST_DRUM: usize = FIRST_KIT + Kit::COUNT;
pub(super) const END: usize = FIRST_DRUM + DrumIndex::COUNT * Drum::COUNT;

/// The name of each piece, and where a right-handed drummer hears it.
const DRUMS: [(&str, f32); DrumIndex::COUNT] = [
    ("Kick", 0.0),
    ("Snare", 0.0),
    ("Side stick", 0.0),
    ("Clap", 0.0),
    ("Closed hat", -0.25),
    ("Pedal hat", -0.25),
    ("Open hat", -0.25),
    ("Low tom", 0.4),
    ("Mid tom", 0.1),
    ("High tom", -0.25),
    ("Crash", -0.3),
    ("Ride", 0.3),
    ("China", 0.4),
    ("Cowbell", 0.1),
];

impl DrumIndex {
    /// Its name for people.
    pub const fn name(self) -> &'static str {
        DRUMS[self.index()].0
    }

    /// Its name in parameter IDs and in the drummer's styles.
    pub fn id(self) -> String {
        self.name().to_lowercase().replace(' ', "_")
    }
}

/// A parameter within a pattern slot, such as `lane2.steps`, whichever slot holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LaneParam(u16);

impl LaneParam {
    /// How many parameters a slot has.
    pub const COUNT: usize = LaneIndex::COUNT * Lane::COUNT;

    /// Every parameter of a slot.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u16).map(Self)
    }

    /// Its position, for arrays.
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The same parameter in the playing slot.
    pub const fn playing(self) -> ParamId {
        ParamId(FIRST_LANE as u16 + self.0)
    }

    /// Its declaration.
    pub fn spec(self) -> &'static crate::Spec {
        self.playing().spec()
    }
}

impl ParamId {
    /// A parameter that the lanes share.
    pub const fn sequencer(param: Sequencer) -> Self {
        Self((FIRST_RHYTHM + param as usize) as u16)
    }

    /// A parameter of a lane in the playing slot.
    pub const fn lane(lane: LaneIndex, param: Lane) -> Self {
        Self((FIRST_LANE + lane.index() * Lane::COUNT + param as usize) as u16)
    }

    /// A parameter of the kit's place in the mix.
    pub const fn kit_mix(param: Mix) -> Self {
        Self((FIRST_KIT_MIX + param as usize) as u16)
    }

    /// A parameter of the kit as a whole.
    pub const fn kit(param: Kit) -> Self {
        Self((FIRST_KIT + param as usize) as u16)
    }

    /// A parameter of one piece of the kit.
    pub const fn drum(drum: DrumIndex, param: Drum) -> Self {
        Self((FIRST_DRUM + drum.index() * Drum::COUNT + param as usize) as u16)
    }

    /// What it is within a pattern slot, if slots hold it.
    pub fn in_slot(self) -> Option<LaneParam> {
        let is_lane = (FIRST_LANE..FIRST_KIT_MIX).contains(&self.index());
        is_lane.then(|| LaneParam(self.0 - FIRST_LANE as u16))
    }
}

pub(super) fn place(index: usize) -> Place {
    match index {
        ..FIRST_KIT_MIX => Place::Sequencer,
        FIRST_KIT_MIX..FIRST_KIT => Place::Mixer,
        _ => Place::Kit,
    }
}

pub(super) fn stamp_all(rows: &mut Vec<Row>) {
    stamp(rows, "sequencer", "Sequencer", Sequencer::SPECS);
    for n in LaneIndex::ALL.map(LaneIndex::number) {
        stamp(rows, &format!("lane{n}"), &format!("Lane {n}"), Lane::SPECS);
    }
    stamp(rows, "kit", "Kit", Mix::SPECS);
    stamp(rows, "kit", "Kit", Kit::SPECS);
    for (drum, (name, pan)) in DrumIndex::ALL.into_iter().zip(DRUMS) {
        let prefix = format!("kit.{}", drum.id());
        stamp(rows, &prefix, &format!("Kit/{name}"), Drum::SPECS);
        rows[ParamId::drum(drum, Drum::Pan).index()].spec.init = pan;
    }
}
