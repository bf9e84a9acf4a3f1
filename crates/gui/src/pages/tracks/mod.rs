//! The Tracks page: the transport, the metronome, and each part's take.

mod roll;
mod strip;
mod view;

use egui::{Align, Rect};
use tactus_params::table::{Metronome, Record};
use tactus_params::{ParamId, PartIndex};

use self::roll::Roll;
use self::view::View;
use crate::canvas::Canvas;
use crate::files::Errand;
use crate::layout::Cut;
use crate::theme::{self, GAP, ROW};

const STRIP_WIDTH: f32 = 284.0;

#[derive(Default)]
pub struct TracksPage {
    view: View,
    rolls: [Roll; PartIndex::COUNT],
}

impl TracksPage {
    pub fn show(&mut self, c: &mut Canvas, mut rect: Rect) {
        let mut top = rect.cut_top(ROW + 2.0 * GAP);
        recording(c, c.panel(top.cut_left(STRIP_WIDTH + 2.0 * GAP)));
        files(c, c.panel(top.cut_right(236.0)));
        metronome(c, c.panel(top));

        let rolls =
            rect.with_min_x(rect.left() + STRIP_WIDTH + 2.0 * GAP).with_max_x(rect.right() - GAP);
        self.view.show(c, rolls, rect.cut_top(12.0).y_range());
        for ((part, roll), row) in
            PartIndex::ALL.into_iter().zip(&mut self.rolls).zip(rect.rows::<4>(GAP))
        {
            c.in_colour(theme::accent(part), |c| {
                let mut inside = c.panel(row);
                strip::show(c, inside.cut_left(STRIP_WIDTH), part);
                roll.show(c, inside, part, &self.view);
            });
        }
    }
}

fn recording(c: &mut Canvas, mut rect: Rect) {
    let is_recording = c.session.is_recording();
    let help =
        "Records the armed tracks, from any page, until you press it again or stop the transport.";
    if c.in_colour(theme::WARNING, |c| {
        c.button(rect.cut_left(84.0), "Record take", is_recording, help)
    }) {
        c.session.toggle_recording();
    }
    c.toggle(rect.cut_left(68.0), ParamId::record(Record::Overdub), "Overdub");
    c.field(rect.cut_right(34.0), ParamId::record(Record::CountIn));
    c.label(rect, Align::Max, "Count-in bars");
}

fn metronome(c: &mut Canvas, mut rect: Rect) {
    let id = ParamId::metronome;
    c.text(rect.cut_left(84.0), Align::Center, "Metronome", theme::strong(13.0), theme::TEXT);
    c.field(rect.cut_right(76.0), id(Metronome::Level));
    c.toggle(rect.cut_right(68.0), id(Metronome::Accent), "Accent");
    c.choice_menu(rect.cut_right(92.0), id(Metronome::Sound));
    c.segments(rect, id(Metronome::On));
}

fn files(c: &mut Canvas, rect: Rect) {
    let [left, right] = rect.columns(GAP);
    if let Some(job) = &c.session.export {
        let [above, below] = left.rows(0.0);
        let text = format!("Exporting {}%", job.percent());
        c.label(above, Align::Min, &text);
        c.announce(left, &text);
        c.gauge(below.middle(5.0), [0.0, f32::from(job.percent()) / 100.0], c.accent);
        if c.button(right, "Cancel export", false, "") {
            job.cancel();
        }
        return;
    }
    for (rect, label, errand, help) in [
        (
            left,
            "Import",
            Errand::Score,
            "Puts a MIDI or SKINI file in the tracks. You can also drop one here.",
        ),
        (right, "Export", Errand::Export, "Writes the mix, stems, MIDI or SKINI."),
    ] {
        if c.button(rect, label, false, help) {
            c.session.errand = Some(errand);
        }
    }
}
