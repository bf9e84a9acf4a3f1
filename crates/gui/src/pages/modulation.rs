//! The Modulation page: the LFOs, the modulation envelope and the routes.

use egui::{Align, Rect, vec2};
use tactus_engine::picture::route_curve;
use tactus_engine::{MAX_ROUTES, Route};
use tactus_params::choice::{Choice, Source};
use tactus_params::table::{Lfo, Strip};
use tactus_params::{EnvelopeSlot, LfoIndex, SoundParam, StripIndex};

use crate::canvas::{Canvas, plot};
use crate::layout::Cut;
use crate::pictures::{envelope, lfo};
use crate::theme::{self, GAP, ROW};
use crate::widgets::{Group, Icon, Target, source_name};

pub fn show(c: &mut Canvas, mut rect: Rect) {
    let sources = rect.cut_bottom(ROW);
    let routes = rect.cut_bottom(324.0);
    let [lfos @ .., last] = rect.columns::<4>(GAP);
    LfoIndex::ALL.into_iter().zip(lfos).for_each(|(index, rect)| lfo_panel(c, rect, index));
    let (_, mut inside) = c.titled(last, "Mod envelope");
    let knobs = inside.cut_bottom(122.0);
    envelope::show(c, inside, EnvelopeSlot::Mod, "");
    envelope::knobs(c, knobs, EnvelopeSlot::Mod, 2);
    route_list(c, routes);
    c.source_bar(sources);
}

fn lfo_panel(c: &mut Canvas, rect: Rect, index: LfoIndex) {
    let (mut top, mut inside) = c.titled(rect, &format!("LFO {}", index.number()));
    let part = c.part;
    let id = |param| SoundParam::lfo(index, param).of(part);
    c.segments(top.cut_right(112.0), id(Lfo::Mode));
    c.choice_menu(top, id(Lfo::Shape));

    let [rate, timing, phase, fade] = inside.cut_bottom(62.0).columns(0.0);
    lfo::show(c, inside, index);
    let synced = c.value(id(Lfo::Sync)) != 0.0;
    c.in_use(!synced, |c| c.knob(rate, id(Lfo::Rate)));
    let [sync, note] = timing.middle(2.0 * ROW + 4.0).rows(4.0);
    c.toggle(sync, id(Lfo::Sync), "Sync");
    c.in_use(synced, |c| c.choice_menu(note, id(Lfo::Note)));
    c.knob(phase, id(Lfo::Phase));
    c.knob(fade, id(Lfo::Fade));
}

/// Source, via, curve, amount, destination and the button that removes it.
fn cells(mut row: Rect) -> [Rect; 6] {
    let remove = row.cut_right(ROW);
    [row.cut_left(92.0), row.cut_left(92.0), row.cut_left(44.0), row.cut_left(104.0), row, remove]
}

fn route_list(c: &mut Canvas, rect: Rect) {
    let (top, inside) = c.titled(rect, "Routes");
    let count = c.session.design().routes.len();
    c.label(top, Align::Min, &format!("{count} of {MAX_ROUTES}. Drag a source from the bar below onto any knob, here or on another page."));
    for (half, mut list) in inside.columns::<2>(24.0).into_iter().enumerate() {
        let headings = cells(list.cut_top(8.0).translate(vec2(8.0, 0.0)));
        for (cell, heading) in
            headings.into_iter().zip(["Source", "Scaled by", "Curve", "Amount", "Destination"])
        {
            c.label(cell, Align::Min, heading);
        }
        for (n, row) in list.rows::<{ MAX_ROUTES / 2 }>(5.0).into_iter().enumerate() {
            let n = half * MAX_ROUTES / 2 + n;
            match c.session.design().routes.get(n).copied() {
                Some(route) => route_row(c, row, n, route),
                None if n != count => c.outline(row, theme::RAISED),
                None if c.button(row, "Add a route", false, "") => {
                    c.add_route(
                        Source::Lfo1,
                        c.id(SoundParam::strip(StripIndex::ALL[0], Strip::Cutoff)),
                    );
                }
                None => {}
            }
        }
    }
}

fn route_row(c: &mut Canvas, row: Rect, n: usize, route: Route) {
    let [source, via, curve, amount, destination, remove] = cells(row);
    let name = |what| format!("Route {} {what}", n + 1);
    let sources = || Source::ALL.iter().copied().map(source_name);
    let mut changed = route;

    let list = || vec![Group::new("", sources())];
    if let Some(picked) = c.menu(
        source,
        &name("source"),
        &source_name(route.source),
        Some(route.source.index()),
        list,
    ) {
        changed.source = Source::ALL[picked];
    }
    let list = || vec![Group::new("", ["Nothing".into()].into_iter().chain(sources()))];
    let (text, chosen) =
        route.via.map_or(("Nothing".into(), 0), |via| (source_name(via), via.index() + 1));
    if let Some(picked) =
        c.in_use(route.via.is_some(), |c| c.menu(via, &name("via"), &text, Some(chosen), list))
    {
        changed.via = picked.checked_sub(1).map(|index| Source::ALL[index]);
    }

    c.in_colour(theme::MODULATION, |c| {
        c.fill(curve, theme::WELL);
        c.control(curve, Target::RouteCurve(n), vec2(-1.0, -1.0) / 150.0);
        let inside = curve.shrink2(vec2(6.0, 4.0));
        c.curve(plot(inside, 24, |level| route_curve(&route, level)), inside.bottom());
        c.field(amount, Target::RouteAmount(n));
    });

    let chosen = destinations().position(|param| param == route.destination);
    if let Some(picked) = c.menu(
        destination,
        &name("destination"),
        route.destination.name(),
        chosen,
        destination_groups,
    ) {
        changed.destination = destinations().nth(picked).unwrap_or(route.destination);
    }
    if c.icon_button(remove, Icon::Cross, &format!("Remove route {}", n + 1), false) {
        c.remove_route(Target::RouteAmount(n));
    } else if changed != route {
        c.session.edit_design(|design| {
            design.routes.get_mut(n).into_iter().for_each(|route| *route = changed)
        });
    }
}

fn destinations() -> impl Iterator<Item = SoundParam> {
    SoundParam::all().filter(|param| param.spec().is_modulatable())
}

fn destination_groups() -> Vec<Group> {
    let module = |param: &SoundParam| param.name().trim_end_matches(param.spec().label).trim();
    let all: Vec<_> = destinations().collect();
    let group = |params: &[SoundParam]| {
        let heading = Some(module(&params[0])).filter(|name| !name.is_empty()).unwrap_or("Voice");
        Group::new(heading, params.iter().map(|param| param.spec().label.to_owned()))
    };
    all.chunk_by(|a, b| module(a) == module(b)).map(group).collect()
}
