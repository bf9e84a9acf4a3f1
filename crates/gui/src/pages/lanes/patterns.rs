//! The lanes as pictures: concentric rings, separate rings or straight lines. A drag rotates one.

use std::f32::consts::TAU;

use egui::{
    Align, CursorIcon, Id, Pos2, Rect, Response, Role, Sense, Stroke, Vec2, WidgetInfo, vec2,
};
use tactus_engine::Rhythm;
use tactus_params::table::Lane;
use tactus_params::{LaneIndex, ParamId};

use crate::canvas::Canvas;
use crate::layout::Cut;
use crate::theme;

/// How far from a lane's path a press still takes hold of it.
const REACH: f32 = 24.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum View {
    #[default]
    Concentric,
    Separate,
    Lines,
}

/// The path that a lane's steps lie on. A phase is a share of the way along it.
#[derive(Clone, Copy, Debug)]
enum Path {
    /// Clockwise from the top.
    Ring {
        centre: Pos2,
        radius: f32,
    },
    Line(Rect),
}

impl Path {
    fn of(lane: LaneIndex, view: View, rect: Rect) -> Self {
        let n = lane.index();
        match view {
            View::Concentric => {
                let outermost = rect.size().min_elem() / 2.0 - 14.0;
                Self::Ring { centre: rect.center(), radius: outermost * (1.0 - 0.11 * n as f32) }
            }
            View::Separate => {
                let cell = rect.shrink(4.0).row(n / 3, 3, 0.0).column(n % 3, 3, 0.0);
                Self::Ring { centre: cell.center(), radius: cell.size().min_elem() / 2.0 - 13.0 }
            }
            View::Lines => {
                let row = rect.shrink(12.0).row(n, LaneIndex::COUNT, 0.0);
                Self::Line(row.with_min_x(row.left() + 28.0))
            }
        }
    }

    fn point(self, phase: f32) -> Pos2 {
        match self {
            Self::Ring { centre, radius } => centre + radius * Vec2::angled(TAU * (phase - 0.25)),
            Self::Line(rect) => rect.lerp_inside([phase, 0.5]),
        }
    }

    fn phase_at(self, point: Pos2) -> f32 {
        match self {
            Self::Ring { centre, .. } => (point - centre).angle() / TAU + 0.25,
            Self::Line(rect) => (point.x - rect.left()) / rect.width(),
        }
    }

    fn distance_to(self, point: Pos2) -> f32 {
        self.point(self.phase_at(point)).distance(point)
    }

    fn length(self) -> f32 {
        match self {
            Self::Ring { radius, .. } => TAU * radius,
            Self::Line(rect) => rect.width(),
        }
    }
}

/// A lane in the hand, with the phase and the rotation at which it was taken.
#[derive(Clone, Copy, Debug)]
struct Grip {
    lane: LaneIndex,
    phase: f32,
    rotation: f32,
}

#[derive(Default)]
pub struct Patterns {
    view: View,
    grip: Option<Grip>,
}

impl Patterns {
    pub fn show(&mut self, c: &mut Canvas, mut top: Rect, rect: Rect, selected: &mut LaneIndex) {
        let names = ["Concentric", "Separate", "Lines"];
        if let Some(picked) = c.tabs(top.cut_right(240.0), &names, self.view as usize) {
            self.view = [View::Concentric, View::Separate, View::Lines][picked];
        }
        c.fill(rect, theme::WELL);
        let paths = LaneIndex::ALL.map(|lane| Path::of(lane, self.view, rect));
        let response = c.ui.interact(rect, Id::unique("patterns"), Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Lane patterns"));
        self.rotate(c, &response, &paths);
        *selected = self.grip.map_or(*selected, |grip| grip.lane);

        for (lane, path) in LaneIndex::ALL.into_iter().zip(paths) {
            let is_on = c.value(ParamId::lane(lane, Lane::On)) != 0.0;
            let is_alone = lane == *selected || self.view != View::Concentric;
            c.in_colour(theme::lane(lane), |c| {
                c.in_use(is_on, |c| draw(c, lane, path, lane == *selected, is_alone));
            });
        }
    }

    fn rotate(&mut self, c: &mut Canvas, response: &Response, paths: &[Path; LaneIndex::COUNT]) {
        let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else {
            return;
        };
        let distance = |lane: &LaneIndex| paths[lane.index()].distance_to(pointer);
        let near = LaneIndex::ALL.into_iter().filter(|lane| distance(lane) < REACH);
        let nearest = near.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        if nearest.is_some() {
            c.ui.ctx().set_cursor_icon(CursorIcon::Grab);
        }
        if response.drag_started() {
            self.grip = nearest.map(|lane| Grip {
                lane,
                phase: paths[lane.index()].phase_at(pointer),
                rotation: c.value(ParamId::lane(lane, Lane::Rotation)),
            });
        }
        self.grip = self.grip.filter(|_| response.dragged());
        if let Some(Grip { lane, phase, rotation }) = self.grip {
            let (param, steps) =
                (ParamId::lane(lane, Lane::Rotation), c.value(ParamId::lane(lane, Lane::Steps)));
            let turned = ((paths[lane.index()].phase_at(pointer) - phase) * steps).round();
            let value =
                if turned == 0.0 { rotation } else { (rotation + turned).rem_euclid(steps) };
            c.session.set(param, value);
        }
    }
}

/// A lane that `is_alone` in its place also gets its name and the polygon of its pulses.
fn draw(c: &Canvas, lane: LaneIndex, path: Path, is_selected: bool, is_alone: bool) {
    let Rhythm { pattern, accents, .. } = Rhythm::new(&c.session.project.scene.values, lane);
    let (steps, view) = (pattern.steps(), c.session.view.lanes[lane.index()]);
    let place = |step: usize| path.point(step as f32 / steps as f32);
    let colour = match (is_selected, c.dimmed) {
        (true, _) => c.accent.gamma_multiply(0.65),
        (false, false) => c.accent.gamma_multiply(0.22),
        (false, true) => theme::GRID,
    };
    let name = |centre: Pos2| {
        let cell = Rect::from_center_size(centre, vec2(30.0, 20.0));
        c.text(cell, Align::Center, &lane.number().to_string(), theme::strong(15.0), c.accent);
    };
    match path {
        Path::Ring { centre, radius } => {
            c.painter().circle_stroke(centre, radius, Stroke::new(1.5, colour));
            if is_alone {
                let corners =
                    (0..steps).filter(|&step| pattern.is_pulse(step)).map(place).collect();
                let (fill, edge) = (c.ink().gamma_multiply(0.07), c.ink().gamma_multiply(0.4));
                c.painter().add(egui::Shape::convex_polygon(corners, fill, Stroke::new(1.0, edge)));
                name(centre);
            }
        }
        Path::Line(rect) => {
            c.line([rect.left_center(), rect.right_center()], 1.5, colour);
            name(rect.left_center() - vec2(26.0, 0.0));
        }
    }

    let size = (0.42 * path.length() / steps as f32).min(6.0) * if c.dimmed { 0.6 } else { 1.0 };
    // Accents of another length fall on different steps each time round.
    let accents_stay = steps.is_multiple_of(accents.steps());
    for step in 0..steps {
        let (radius, colour) = match (pattern.is_pulse(step), c.dimmed) {
            (true, _) if accents_stay && accents.is_pulse(step) => (1.35 * size, c.ink()),
            (true, _) => (size, c.ink()),
            (false, true) => (0.5 * size, theme::RAISED),
            (false, false) => (0.5 * size, theme::REST),
        };
        c.painter().circle_filled(place(step), radius, colour);
    }
    if let Some(step) = view.step.map(usize::from).filter(|&step| step < steps) {
        if view.is_sounding {
            c.painter().circle_filled(place(step), size + 7.0, c.accent.gamma_multiply(0.35));
        }
        let radius = if pattern.is_pulse(step) { size + 1.0 } else { 0.5 * size + 1.0 };
        c.painter().circle_filled(place(step), radius, theme::TEXT);
    }
}
