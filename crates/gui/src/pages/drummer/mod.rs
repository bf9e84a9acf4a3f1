//! The Drummer page: what it hears, its controls, and the patterns and rules of its style.

mod controls;
mod draft;
mod hearing;
mod patterns;
mod rules;

use egui::Rect;
use tactus_engine::style::Style;

use self::draft::Draft;
use crate::canvas::Canvas;
use crate::layout::Cut;
use crate::theme;

#[derive(Default)]
pub struct DrummerPage {
    draft: Draft,
    /// The strength that a drag across a grid is painting.
    brush: u8,
}

impl DrummerPage {
    pub fn show(&mut self, c: &mut Canvas, mut rect: Rect) {
        c.in_colour(theme::KIT, |c| {
            let view = c.session.view.drummer.clone();
            let before: Style = c.session.project.scene.style().clone();
            let mut style = before.clone();
            hearing::show(c, rect.cut_top(132.0), view.as_ref());
            controls::show(c, rect.cut_top(84.0));
            let view = view.unwrap_or_default();
            patterns::show(
                c,
                rect.cut_left(540.0),
                &mut style,
                &view,
                &mut self.draft,
                &mut self.brush,
            );
            rules::show(c, rect, &mut style, &view, &mut self.draft);
            if style != before {
                c.session.edit(|project| project.scene.set_style(style));
            }
        });
    }
}
