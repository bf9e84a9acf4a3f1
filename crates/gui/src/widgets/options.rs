//! Controls for parameters that move in steps: toggles, rows of options, and menus.

use egui::{Align, Id, Rect, Response, Role, Sense, WidgetInfo};
use tactus_params::{ParamId, Range};

use super::{Group, Icon};
use crate::canvas::{Canvas, title};
use crate::layout::Cut;
use crate::theme;

impl Canvas<'_> {
    /// A button that is lit while its parameter is on. With no `label` it is a power switch.
    pub fn toggle(&mut self, rect: Rect, param: ParamId, label: &str) {
        let response = self.stepped(rect, param, Role::CheckBox);
        if response.clicked() {
            self.session.set(param, 1.0 - self.value(param));
        }
        let colour = self.face(&response, self.value(param) != 0.0);
        if label.is_empty() {
            self.icon(Icon::Power, rect.center(), colour);
        }
        self.text(rect, Align::Center, label, theme::BODY, colour);
        self.explain(&response, param.into());
    }

    /// Every option in a row.
    pub fn segments(&mut self, rect: Rect, param: ParamId) {
        let response = self.stepped(rect, param, Role::RadioGroup);
        let names = option_names(param);
        self.fill(rect, theme::RAISED);
        for (n, name) in names.iter().enumerate() {
            let cell = rect.column(n, names.len(), 0.0);
            let pointed = response.hover_pos().is_some_and(|pointer| cell.contains(pointer));
            if pointed && response.clicked_by(egui::PointerButton::Primary) {
                self.session.set(param, n as f32);
            }
            let (fill, text) = match (self.value(param) as usize == n, self.dimmed) {
                (true, false) => (self.accent, theme::WELL),
                (true, true) => (theme::TRACK, theme::TEXT),
                (false, _) => (if pointed { theme::HOVERED } else { theme::RAISED }, theme::SOFT),
            };
            self.fill(cell, fill);
            self.text(cell, Align::Center, name, theme::BODY, text);
        }
        self.explain(&response, param.into());
    }

    /// The chosen option, which opens a menu of them all.
    pub fn choice_menu(&mut self, rect: Rect, param: ParamId) {
        let response = self.stepped(rect, param, Role::ComboBox);
        let (names, chosen) = (option_names(param), self.value(param) as usize);
        self.menu_face(&response, &names[chosen]);
        if let Some(chosen) = self.popup(&response, Some(chosen), || vec![Group::new("", names)]) {
            self.session.set(param, chosen as f32);
        }
        self.explain(&response, param.into());
    }

    /// Takes the pointer, the wheel and the arrow keys.
    pub fn stepped(&mut self, rect: Rect, param: ParamId, role: Role) -> Response {
        let response = self.ui.interact(rect, Id::unique(("stepped", param)), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(role, true, param.name()));
        self.follow_wheel(&response, param.into());
        response
    }
}

fn option_names(param: ParamId) -> Vec<String> {
    match param.spec().range {
        Range::Choice { names, .. } => names.iter().copied().map(title).collect(),
        _ => vec!["Off".into(), "On".into()],
    }
}
