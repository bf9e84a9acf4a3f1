//! Straight controls and meters.

use egui::{Align, Color32, Rect, pos2, vec2};
use tactus_params::ParamId;

use super::Target;
use crate::canvas::Canvas;
use crate::layout::Cut;
use crate::theme;

const METER_FLOOR_DB: f32 = -60.0;

impl Canvas<'_> {
    /// A value as text, over a thin bar.
    pub fn field(&mut self, rect: Rect, target: impl Into<Target>) {
        let target = target.into();
        self.fill(rect, theme::WELL);
        let response = self.control(rect, target, vec2(1.0, -1.0) / 200.0);
        let (spec, value) = (target.spec(), self.get(target));
        let track =
            Rect::from_min_max(rect.left_bottom() + vec2(5.0, -4.0), rect.max - vec2(5.0, 2.0));
        let origin = if spec.min == -spec.max { 0.5 } else { 0.0 };
        let [from, to] =
            [origin, spec.travel(value)].map(|travel| track.left() + travel * track.width());
        self.painter().rect_filled(
            track,
            1,
            if response.hovered() { theme::TRACK } else { theme::GRID },
        );
        self.painter().rect_filled(
            Rect::from_x_y_ranges(from.min(to)..=from.max(to), track.y_range()),
            1,
            self.ink(),
        );
        self.text(
            rect.translate(vec2(0.0, -1.5)),
            Align::Center,
            &spec.text(value),
            theme::BODY,
            self.text_colour(),
        );
    }

    /// An upright fader with its value below, beside meters of these linear `peaks`.
    pub fn fader(&mut self, mut rect: Rect, param: ParamId, peaks: &[f32]) {
        let response =
            self.control(rect, param.into(), vec2(0.0, -1.0 / (rect.height() - 30.0).max(60.0)));
        let text = param.spec().text(self.value(param));
        self.text(rect.cut_bottom(13.0), Align::Center, &text, theme::SMALL, self.text_colour());

        let (run, x) = (rect.y_range().shrink(4.0), rect.center().x - 7.0);
        let height_at = |travel: f32| run.max - travel * run.span();
        let y = height_at(self.travel(param));
        self.painter().rect_filled(Rect::from_x_y_ranges(x - 2.0..=x + 2.0, run), 2, theme::WELL);
        self.painter().rect_filled(
            Rect::from_x_y_ranges(x - 1.5..=x + 1.5, y..=run.max),
            2,
            self.ink(),
        );
        let unity = height_at(param.spec().travel(1.0));
        self.line([pos2(x - 15.0, unity), pos2(x - 6.0, unity)], 1.0, theme::SOFT);
        let cap = if response.hovered() || response.dragged() {
            Color32::WHITE
        } else {
            self.text_colour()
        };
        self.painter().rect_filled(Rect::from_center_size(pos2(x, y), vec2(20.0, 8.0)), 3, cap);
        for (n, &peak) in (0u8..).zip(peaks) {
            let left = x + 15.0 + 5.0 * f32::from(n);
            self.meter(Rect::from_x_y_ranges(left..=left + 4.0, run), peak);
        }
    }

    /// A peak meter along the longer side of `rect`.
    pub fn meter(&self, rect: Rect, peak: f32) {
        let share = (1.0 - 20.0 * peak.log10() / METER_FLOOR_DB).clamp(0.0, 1.0);
        self.gauge(rect, [0.0, share], if peak >= 0.999 { theme::WARNING } else { self.accent });
    }

    /// A bar between two shares of the longer side of `rect`.
    pub fn gauge(&self, rect: Rect, [from, to]: [f32; 2], colour: Color32) {
        let (from, to) = (from.min(to), from.max(to));
        let corners = if rect.width() > rect.height() {
            [[from, 0.0], [to, 1.0]]
        } else {
            [[0.0, 1.0 - to], [1.0, 1.0 - from]]
        };
        self.painter().rect_filled(rect, 2, theme::WELL);
        if to > from {
            self.painter().rect_filled(
                Rect::from_min_max(rect.lerp_inside(corners[0]), rect.lerp_inside(corners[1])),
                2,
                colour,
            );
        }
    }
}
