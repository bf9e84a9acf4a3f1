//! The knobs of the drummer and of its listener.

use egui::{Align, Rect};
use tactus_params::ParamId;
use tactus_params::table::{Drummer, Listener};

use crate::canvas::Canvas;
use crate::layout::Cut;
use crate::theme::{self, GAP, ROW};

pub fn show(c: &mut Canvas, mut rect: Rect) {
    let tempo = section(c, rect.cut_left(216.0), "Tempo");
    c.in_use(c.value(ParamId::drummer(Drummer::Follow)) != 0.0, |c| {
        c.knobs(tempo, &[Drummer::Sensitivity, Drummer::Bias].map(ParamId::drummer));
    });
    let feel = section(c, rect.cut_left(316.0), "Feel");
    c.knobs(feel, &[Drummer::Swing, Drummer::Humanise, Drummer::Dynamics].map(ParamId::drummer));

    let mut listener = section(c, rect, "Listener");
    let [source, detector] = listener.cut_left(168.0).middle(2.0 * ROW + GAP).rows(GAP);
    c.segments(source, ParamId::listener(Listener::Source));
    c.segments(detector, ParamId::listener(Listener::Detector));
    use Listener::*;
    c.knobs(listener, &[Onset, Release, Window, CoolDown, GridBias].map(ParamId::listener));
}

/// A panel with its title at the left. Returns the room beside that.
fn section(c: &Canvas, rect: Rect, title: &str) -> Rect {
    let mut inside = c.panel(rect);
    c.text(
        inside.cut_left(60.0).shrink2([4.0, 0.0].into()),
        Align::Min,
        title,
        theme::strong(13.0),
        theme::TEXT,
    );
    inside
}
