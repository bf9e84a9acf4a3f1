//! The routes to a control, whether they are the selected part's or the rack's.

use tactus_engine::{MAX_ROUTES, RackRoute, Route};
use tactus_params::choice::Source;
use tactus_params::{ParamId, Place};

use super::{Target, source_name};
use crate::canvas::Canvas;

/// Enough to be heard at once on any knob.
const FIRST_AMOUNT: f32 = 0.25;

/// One route to a control.
pub struct Feed {
    pub amount: Target,
    pub source: String,
    /// Whether it turns the knob both ways.
    pub is_bipolar: bool,
}

impl Canvas<'_> {
    /// The parameter that `target` is, if routes can move it.
    pub(super) fn destination(&self, target: Target) -> Option<ParamId> {
        let Target::Param(param) = target else { return None };
        let in_sound = matches!(param.place(), Place::Sound(part, _) if part == self.part);
        (param.takes_rack_routes() || in_sound && param.spec().is_modulatable()).then_some(param)
    }

    pub fn feeds(&self, target: Target) -> Vec<Feed> {
        let Target::Param(param) = target else { return Vec::new() };
        let own = self.session.design().routes.iter().enumerate();
        let own =
            own.filter(|(_, route)| self.id(route.destination) == param).map(|(n, route)| Feed {
                amount: Target::RouteAmount(n),
                source: source_name(route.source),
                is_bipolar: route.source.is_bipolar() || route.via.is_some_and(Source::is_bipolar),
            });
        let rack = self.session.project.scene.rack_routes.iter().enumerate();
        let rack = rack.filter(|(_, route)| route.destination == param).map(|(n, route)| Feed {
            amount: Target::RackAmount(n),
            source: match route.source {
                Source::Input => source_name(route.source),
                source => format!("Part {} {}", route.part.number(), source_name(source)),
            },
            is_bipolar: route.source.is_bipolar(),
        });
        own.chain(rack).collect()
    }

    pub fn add_route(&mut self, source: Source, destination: ParamId) {
        let (part, amount, mut is_full) = (self.part, FIRST_AMOUNT, false);
        self.session.edit(|project| {
            is_full = match destination.place() {
                Place::Sound(part, destination) => {
                    let route = Route { source, via: None, destination, amount, curve: 0.0 };
                    project.scene.designs[part.index()].routes.try_push(route).is_err()
                }
                _ => {
                    let route = RackRoute { part, source, destination, amount };
                    project.scene.rack_routes.try_push(route).is_err()
                }
            };
        });
        if is_full {
            self.session.warn(format!("All {MAX_ROUTES} routes are in use. Remove one first."));
        }
    }

    /// Removes the route that this amount belongs to.
    pub fn remove_route(&mut self, amount: Target) {
        match amount {
            Target::RouteAmount(n) => {
                self.session.edit_design(|design| _ = design.routes.pop_at(n))
            }
            Target::RackAmount(n) => self.session.edit(|it| _ = it.scene.rack_routes.pop_at(n)),
            Target::Param(_) | Target::RouteCurve(_) => {}
        }
    }
}
