//! The eight lanes, a row each.

use egui::{Align, Rect};
use tactus_params::table::Lane;
use tactus_params::{LaneIndex, ParamId, Range};

use crate::canvas::Canvas;
use crate::layout::Cut;
use crate::theme::{self, ROW};

/// Each column, and its share of the width.
const COLUMNS: [(Lane, f32); 9] = [
    (Lane::Steps, 0.1),
    (Lane::Pulses, 0.1),
    (Lane::Rotation, 0.1),
    (Lane::Note, 0.1),
    (Lane::Velocity, 0.1),
    (Lane::Gate, 0.11),
    (Lane::Rate, 0.115),
    (Lane::Feel, 0.145),
    (Lane::Target, 0.13),
];

pub fn show(c: &mut Canvas, rect: Rect, selected: &mut LaneIndex) {
    let mut inside = c.panel(rect);
    for (param, cell) in cells(inside.cut_top(10.0)) {
        c.label(cell, Align::Center, ParamId::lane(*selected, param).spec().label);
    }
    for (lane, rect) in LaneIndex::ALL.into_iter().zip(inside.rows::<{ LaneIndex::COUNT }>(4.0)) {
        let is_pressed = c.ui.input(|input| input.pointer.any_pressed());
        if is_pressed && c.ui.rect_contains_pointer(rect) {
            *selected = lane;
        }
        if c.in_colour(theme::lane(lane), |c| row(c, rect, lane, lane == *selected)) {
            *selected = lane;
        }
    }
}

/// Returns whether its number was clicked.
fn row(c: &mut Canvas, rect: Rect, lane: LaneIndex, is_selected: bool) -> bool {
    let [number, power] = rect.with_max_x(rect.left() + 2.0 * ROW + 4.0).columns(4.0);
    let response = c.clickable(number, &format!("Lane {}", lane.number()), is_selected);
    c.face(&response, false);
    if is_selected {
        c.outline(number, c.accent);
    }
    c.text(number, Align::Center, &lane.number().to_string(), theme::strong(12.0), c.accent);

    let on = ParamId::lane(lane, Lane::On);
    c.toggle(power, on, "");
    c.in_use(c.value(on) != 0.0, |c| {
        for (param, cell) in cells(rect) {
            let param = ParamId::lane(lane, param);
            match param.spec().range {
                Range::Choice { .. } => c.choice_menu(cell, param),
                _ => c.field(cell, param),
            }
        }
    });
    response.clicked()
}

fn cells(mut row: Rect) -> [(Lane, Rect); COLUMNS.len()] {
    row.cut_left(2.0 * ROW + 4.0);
    let (mut left, width) = (row.left(), row.width() + 4.0);
    COLUMNS.map(|(param, share)| {
        let cell = Rect::from_x_y_ranges(left..=left + share * width - 4.0, row.y_range());
        left += share * width;
        (param, cell)
    })
}
