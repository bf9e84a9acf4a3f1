//! Text that is being typed in place of a name, some steps or a rule.

use egui::{Align, Key, Rect};

use crate::canvas::Canvas;

#[derive(Default)]
pub struct Draft {
    /// The name of the field, and its text so far.
    open: Option<(String, String)>,
}

impl Draft {
    pub fn begin(&mut self, field: &str, text: String) {
        self.open = Some((field.into(), text));
    }

    pub fn is_in(&self, field: &str) -> bool {
        self.open.as_ref().is_some_and(|open| open.0 == field)
    }

    /// Shows the open field. Enter gives its text to `accept`, and keeps the field open if that
    /// refuses it. Esc, or a click elsewhere, cancels.
    pub fn show(
        &mut self,
        c: &mut Canvas,
        rect: Rect,
        accept: impl FnOnce(&str) -> Result<(), String>,
    ) {
        let Some((field, text)) = &mut self.open else { return };
        let response = c.text_field(rect, field, text, Align::Min);
        let [enter, escape] =
            [Key::Enter, Key::Escape].map(|key| c.ui.input(|it| it.key_pressed(key)));
        let clicked_away =
            c.ui.input(|input| input.pointer.any_pressed()) && !response.contains_pointer();
        match (enter && response.lost_focus()).then(|| accept(text)) {
            Some(Ok(())) => (self.open, c.session.notice) = (None, None),
            Some(Err(cause)) => c.session.warn(format!("{field}: {cause}")),
            None if escape || clicked_away => self.open = None,
            None if !response.has_focus() => response.request_focus(),
            None => {}
        }
    }
}
