//! Makes part of a picture something to drag.

use egui::{CursorIcon, Id, Pos2, Rect, Response, Sense, vec2};
use tactus_params::ParamId;

use super::Target;
use crate::canvas::Canvas;
use crate::theme;

/// A parameter, and how many points of drag to the right or upwards make all of its travel.
pub type Axis = Option<(ParamId, f32)>;

impl Canvas<'_> {
    /// The knobs beside a picture reach the same parameters, so the keyboard passes a pad by.
    pub fn pad(&mut self, rect: Rect, x: Axis, y: Axis) -> Response {
        let id = Id::unique(("pad", x.map(|axis| axis.0), y.map(|axis| axis.0)));
        let response = self.ui.interact(rect, id, Sense::CLICK | Sense::DRAG);
        let mut help = Vec::new();
        for (n, (axis, way, words)) in
            [(x, vec2(1.0, 0.0), "Sideways"), (y, vec2(0.0, -1.0), "Up and down")]
                .into_iter()
                .enumerate()
        {
            let Some((param, points)) = axis else { continue };
            self.follow_drag(&response, n, Target::Param(param), way / points);
            if response.double_clicked() {
                self.session.set(param, param.spec().init);
            }
            if response.hovered() {
                help.push(format!("{words}: {}", param.spec().label.to_lowercase()));
            }
        }
        self.tooltip(&response, "", &help.join("\n"));
        response.on_hover_cursor(match (x, y) {
            (Some(_), None) => CursorIcon::ResizeHorizontal,
            (None, Some(_)) => CursorIcon::ResizeVertical,
            _ => CursorIcon::Move,
        })
    }

    /// A dot to drag. Returns whether it is being pressed.
    pub fn handle(&mut self, centre: Pos2, radius: f32, x: Axis, y: Axis) -> bool {
        let response = self.pad(Rect::from_center_size(centre, vec2(13.0, 13.0)), x, y);
        self.dot(
            centre,
            if response.hovered() || response.dragged() { radius + 1.5 } else { radius },
        );
        response.is_pointer_button_down_on()
    }

    pub fn dot(&self, centre: Pos2, radius: f32) {
        self.painter().circle(centre, radius, theme::WELL, (1.5, self.ink()));
    }
}
