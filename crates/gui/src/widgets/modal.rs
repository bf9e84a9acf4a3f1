//! A panel over everything else.

use egui::{Color32, Frame, Id, Modal, Rect, Sense, Vec2};

use crate::canvas::Canvas;
use crate::theme;

impl Canvas<'_> {
    /// Returns what `contents` does, or `None` if Esc or a click outside has dismissed it.
    pub fn modal<R>(
        &mut self,
        name: &str,
        size: Vec2,
        contents: impl FnOnce(&mut Canvas, Rect) -> R,
    ) -> Option<R> {
        let modal = Modal::new(Id::unique(name))
            .frame(Frame::NONE)
            .backdrop_color(Color32::from_black_alpha(170));
        let shown = modal.show(self.ui.ctx(), |ui| {
            let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
            let c = &mut Canvas::new(ui, self.session);
            c.panel(rect);
            c.outline(rect, theme::TRACK);
            contents(c, rect.shrink(20.0))
        });
        (!shown.should_close()).then_some(shown.inner)
    }
}
