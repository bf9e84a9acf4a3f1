//! The audio input: its level, gate and tuner.

use egui::{Align, Rect, pos2, vec2};
use tactus_dsp::analysis::Pitch;
use tactus_params::ParamId;
use tactus_params::table::{Input, Master};

use crate::canvas::Canvas;
use crate::layout::Cut;
use crate::theme::{self, ROW};

const NAMES: [&str; 12] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
const IN_TUNE_CENTS: f32 = 2.0;

pub fn show(c: &mut Canvas, rect: Rect, pitch: Option<Pitch>) {
    let id = ParamId::input;
    let (mut top, mut inside) = c.titled(rect, "Input");
    c.toggle(top.cut_right(68.0), id(Input::Monitor), "Monitor");
    c.choice_menu(top.cut_right(84.0), id(Input::Channel));
    c.meter(inside.cut_top(6.0), c.session.view.peaks.input);

    let [gain, send, threshold, release] = inside.cut_top(58.0).columns(0.0);
    c.knob(gain, id(Input::Gain));
    c.in_use(c.value(id(Input::Monitor)) != 0.0, |c| c.knob(send, id(Input::Send)));
    let gated = c.value(id(Input::Gate)) != 0.0;
    c.in_use(gated, |c| {
        c.knob(threshold, id(Input::GateThreshold));
        c.knob(release, id(Input::GateRelease));
    });
    let state = match (gated, c.session.view.effects.is_gated) {
        (false, _) => "Gate",
        (true, false) => "Gate open",
        (true, true) => "Gate shut",
    };
    c.toggle(inside.cut_top(ROW), id(Input::Gate), state);
    tuner(c, inside, pitch);
}

fn tuner(c: &Canvas, rect: Rect, pitch: Option<Pitch>) {
    c.fill(rect, theme::WELL);
    let mut inside = rect.shrink(8.0);
    let scale = inside.cut_bottom(14.0);
    let x = |cents: f32| scale.center().x + cents / 100.0 * scale.width();
    for cents in (-5..=5i8).map(|step| 10.0 * f32::from(step)) {
        let (reach, colour) = if cents == 0.0 { (7.0, theme::SOFT) } else { (3.0, theme::TRACK) };
        c.line([-reach, reach].map(|y| pos2(x(cents), scale.center().y + y)), 1.0, colour);
    }
    let Some(pitch) = pitch else { return c.label(inside, Align::Center, "Tuner: play one note") };
    let (key, cents) = pitch.key_and_cents(c.value(ParamId::master(Master::Tune)));
    let colour = if cents.abs() <= IN_TUNE_CENTS { theme::ACCENTS[0] } else { theme::WARNING };
    let name = format!("{}{}", NAMES[usize::from(key % 12)], i32::from(key / 12) - 1);
    c.text(inside, Align::Center, &name, theme::strong(20.0), colour);
    c.label(inside, Align::Min, &format!("{:.1} Hz", pitch.hz));
    c.label(inside, Align::Max, &format!("{cents:+.1} ct"));
    let needle = Rect::from_center_size(pos2(x(cents), scale.center().y), vec2(4.0, 16.0));
    c.fill(needle, colour);
    c.announce(rect, &format!("Tuner {name} {:+} ct", cents.round() + 0.0));
}
