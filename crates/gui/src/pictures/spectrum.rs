//! A spectrum, and the grids that go behind it.

use egui::{Align, Rect, pos2, vec2};

use crate::canvas::{Canvas, plot};
use crate::theme;

pub const FLOOR_DB: f32 = -100.0;

/// The frequency at a share of the way from 20 Hz to 20 kHz.
pub fn hertz_at(x: f32) -> f32 {
    20.0 * 1000f32.powf(x)
}

/// Where a frequency lies, from 0 to 1.
pub fn place_of(hertz: f32) -> f32 {
    ((hertz / 20.0).log10() / 3.0).clamp(0.0, 1.0)
}

pub fn frequency_grid(c: &Canvas, rect: Rect) {
    for (hertz, name) in [(100.0, "100"), (1000.0, "1k"), (10_000.0, "10k")] {
        let x = rect.left() + place_of(hertz) * rect.width();
        c.line([pos2(x, rect.top()), pos2(x, rect.bottom())], 1.0, theme::GRID);
        c.label(
            Rect::from_min_size(pos2(x - 27.0, rect.top()), vec2(24.0, 12.0)),
            Align::Max,
            name,
        );
    }
}

/// A labelled line for each of `levels`, where `rect` runs from `bottom` to `top`.
pub fn level_grid(c: &Canvas, rect: Rect, [bottom, top]: [f32; 2], levels: &[f32]) {
    for level in levels {
        let y = rect.bottom() - (level - bottom) / (top - bottom) * rect.height();
        c.line([pos2(rect.left(), y), pos2(rect.right(), y)], 1.0, theme::GRID);
        let label = Rect::from_min_size(pos2(rect.left() + 2.0, y - 13.0), vec2(30.0, 12.0));
        c.label(label, Align::Min, &level.to_string());
    }
}

/// Columns from 20 Hz to 20 kHz. Silence draws nothing.
pub fn show(c: &Canvas, rect: Rect, levels_db: &[f32]) {
    let last = levels_db.len() - 1;
    if levels_db.iter().any(|&level| level > FLOOR_DB) {
        let height = |x: f32| 1.0 - levels_db[(x * last as f32).round() as usize] / FLOOR_DB;
        c.curve(plot(rect, last, height), rect.bottom());
    }
}
