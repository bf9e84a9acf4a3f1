//! The knob: an arc for its value, an outer arc for how far routes reach, and a dot for each voice.

use std::f32::consts::PI;

use egui::{Align, Color32, Pos2, Rect, Vec2, pos2, vec2};
use tactus_params::{ParamId, Place};

use super::Target;
use crate::canvas::Canvas;
use crate::theme;

/// All of a knob's travel takes a drag of this many points.
const DRAG_POINTS: f32 = 200.0;
const LARGEST: f32 = 84.0;
const TEXT_LINE: f32 = 12.5;

impl Canvas<'_> {
    pub fn knob(&mut self, rect: Rect, param: ParamId) {
        self.knob_as(rect, param, param.spec().label);
    }

    /// Knobs side by side, with the labels that the table gives them.
    pub fn knobs(&mut self, rect: Rect, params: &[ParamId]) {
        use crate::layout::Cut;
        for (n, &param) in params.iter().enumerate() {
            self.knob(rect.column(n, params.len(), 0.0), param);
        }
    }

    /// A knob under a shorter label than its own, or under none.
    pub fn knob_as(&mut self, rect: Rect, param: ParamId, label: &str) {
        let target = Target::from(param);
        let response = self.control(rect, target, vec2(1.0, -1.0) / DRAG_POINTS);
        let (spec, travel) = (param.spec(), self.travel(param));

        let label_height = if label.is_empty() { 0.0 } else { TEXT_LINE };
        let room = (rect.height() - TEXT_LINE - label_height).min(rect.width() - 6.0).min(LARGEST);
        let top = rect.center().y - (room + TEXT_LINE + label_height) / 2.0;
        let (radius, width) = (room / 2.0 - 3.0, (room / 14.0).clamp(2.5, 4.5));
        let centre = pos2(rect.center().x, top + label_height + room / 2.0 + 1.5);

        let origin = if spec.min == -spec.max { 0.5 } else { 0.0 };
        self.arc(centre, radius, [0.0, 1.0], width, theme::TRACK);
        self.arc(centre, radius, [origin, travel], width, self.ink());
        let cap =
            if response.hovered() || response.dragged() { theme::TRACK } else { theme::RAISED };
        self.painter().circle_filled(centre, radius - width - 0.5, cap);
        let pointer =
            [0.25, 1.0].map(|share| centre + direction(travel) * (radius - width - 1.0) * share);
        self.line(pointer, width * 0.65, self.text_colour());
        self.show_modulation(target, centre, radius + width * 0.5 + 1.5, travel);

        let line =
            |top: f32| Rect::from_x_y_ranges(rect.x_range().expand(3.0), top..=top + TEXT_LINE);
        self.label(line(top), Align::Center, label);
        let text = spec.text(self.value(param));
        self.text(
            line(top + label_height + room),
            Align::Center,
            &text,
            theme::SMALL,
            self.text_colour(),
        );
    }

    fn show_modulation(&self, target: Target, centre: Pos2, radius: f32, travel: f32) {
        let Some(destination) = self.destination(target) else { return };
        let mut reach = [travel; 2];
        for feed in self.feeds(target) {
            let amount = self.get(feed.amount);
            let other_end = if feed.is_bipolar { -amount } else { 0.0 };
            reach = [reach[0] + amount.min(other_end), reach[1] + amount.max(other_end)];
        }
        let colour = if self.dimmed { self.ink() } else { theme::MODULATION };
        self.arc(centre, radius, reach.map(|end| end.clamp(0.0, 1.0)), 1.4, colour);
        let view = &self.session.view;
        let in_voices = match destination.place() {
            Place::Sound(part, param) => Some(view.parts[part.index()].values(param).take(16)),
            _ => None,
        };
        let in_effects = view.effects.routed.iter().filter(|(param, _)| *param == destination);
        for value in in_voices.into_iter().flatten().chain(in_effects.map(|&(_, value)| value)) {
            let place = centre + direction(destination.spec().travel(value)) * radius;
            self.painter().circle_filled(place, 2.0, theme::TEXT);
        }
    }

    fn arc(&self, centre: Pos2, radius: f32, [from, to]: [f32; 2], width: f32, colour: Color32) {
        let segments = ((to - from).abs() * (radius + 16.0)).ceil();
        if (to - from).abs() > 0.002 {
            let point =
                |n: u16| centre + direction(from + (to - from) * f32::from(n) / segments) * radius;
            self.line((0..=segments as u16).map(point), width, colour);
        }
    }
}

/// From half past seven to half past four.
fn direction(travel: f32) -> Vec2 {
    Vec2::angled(PI * (0.75 + 1.5 * travel))
}
