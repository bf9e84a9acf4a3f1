//! The project's two lists: learned controllers, and sounds for program changes.

use egui::{Align, Rect, ScrollArea, Sense, UiBuilder, vec2};
use tactus_engine::MAX_PROGRAMS;
use tactus_params::ParamId;
use tactus_params::table::Midi;

use crate::canvas::Canvas;
use crate::layout::Cut;
use crate::theme::{self, ROW};
use crate::widgets::Icon;

pub fn learned(c: &mut Canvas, rect: Rect) {
    let (_, inside) = c.titled(rect, "Learned controllers");
    let controllers = c.session.project.controllers.clone();
    let rows: Vec<_> = controllers
        .iter()
        .map(|(number, param)| (format!("CC {number}"), param.name().to_owned()))
        .collect();
    let removed = list(
        c,
        inside,
        &rows,
        "None yet. Right-click any knob, choose MIDI learn, and move a controller.",
    );
    if let Some(number) = removed.and_then(|row| controllers.keys().nth(row)) {
        c.session.edit(|project| _ = project.controllers.remove(number));
    }
}

pub fn programs(c: &mut Canvas, rect: Rect) {
    let (mut top, inside) = c.titled(rect, "Programs");
    let add = top.cut_right(104.0);
    c.toggle(top.cut_right(28.0), ParamId::midi(Midi::ProgramChange), "");
    let has_room = c.session.project.programs.len() < MAX_PROGRAMS;
    if c.in_use(has_room, |c| {
        c.button(
            add,
            "Add this sound",
            false,
            "Puts a copy of the selected part's sound at the end of the list.",
        )
    }) && has_room
    {
        let part = c.part;
        c.session.edit(|project| project.programs.push(project.scene.sound(part)));
    }
    let programs = (1..).zip(&c.session.project.programs);
    let rows: Vec<_> = programs
        .map(|(n, sound)| (format!("Program {n}"), sound.design.info.name.clone()))
        .collect();
    if let Some(row) = list(
        c,
        inside,
        &rows,
        "Add sounds here and switch this on, and program changes will pick among them.",
    ) {
        c.session.edit(|project| _ = project.programs.drain(row..=row));
    }
}

/// Returns the row whose cross was clicked.
fn list(c: &mut Canvas, rect: Rect, rows: &[(String, String)], when_empty: &str) -> Option<usize> {
    c.fill(rect, theme::WELL);
    if rows.is_empty() {
        c.paragraph(rect.shrink(12.0), when_empty);
    }
    let mut removed = None;
    let mut ui = c.ui.new_child(UiBuilder::new().max_rect(rect.shrink(6.0)).id_salt(when_empty));
    ScrollArea::vertical().auto_shrink(false).show_rows(&mut ui, ROW, rows.len(), |ui, shown| {
        for n in shown {
            let (mut row, _) =
                ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::hover());
            let (c, (key, name)) = (Canvas::new(ui, c.session), &rows[n]);
            if c.icon_button(row.cut_right(ROW), Icon::Cross, &format!("Remove {key}"), false) {
                removed = Some(n);
            }
            c.text(
                row.cut_left(80.0).translate(vec2(6.0, 0.0)),
                Align::Min,
                key,
                theme::BODY,
                theme::SOFT,
            );
            c.text(row, Align::Min, name, theme::BODY, theme::TEXT);
        }
    });
    removed
}
