//! Works out how far the routes have moved the effects' knobs.

use arrayvec::ArrayVec;
use tactus_params::PartIndex;

use crate::effects::{MAX_OFFSETS, Offset};
use crate::part::Part;
use crate::{RackRoute, picture};

pub(super) fn gather(
    parts: &[Part],
    rack: &[RackRoute],
    offsets: &mut ArrayVec<Offset, MAX_OFFSETS>,
) {
    for (index, part) in PartIndex::ALL.into_iter().zip(parts) {
        offsets.extend(part.effect_routes().iter().map(|route| {
            let level = picture::route_curve(route, part.level(route.source));
            let travel = route.amount * level * route.via.map_or(1.0, |via| part.level(via));
            Offset { param: route.destination.of(index), travel }
        }));
    }
    offsets.extend(rack.iter().map(|route| Offset {
        param: route.destination,
        travel: route.amount * parts[route.part.index()].level(route.source),
    }));
}
