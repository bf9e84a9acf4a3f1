//! Addresses of the drummer and its listener.

use super::{ParamId, Row, stamp, tracks};
use crate::table::{Drummer, Listener};

const FIRST_LISTENER: usize = tracks::END + Drummer::COUNT;
pub(super) const END: usize = FIRST_LISTENER + Listener::COUNT;

impl ParamId {
    /// A parameter of the drummer.
    pub const fn drummer(param: Drummer) -> Self {
        Self((tracks::END + param as usize) as u16)
    }

    /// A parameter of the drummer's listener.
    pub const fn listener(param: Listener) -> Self {
        Self((FIRST_LISTENER + param as usize) as u16)
    }
}

pub(super) fn stamp_all(rows: &mut Vec<Row>) {
    stamp(rows, "drummer", "Drummer", Drummer::SPECS);
    stamp(rows, "listener", "Listener", Listener::SPECS);
}
