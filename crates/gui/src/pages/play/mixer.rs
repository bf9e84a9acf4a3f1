//! The mixer: four parts, the kit and the master bus.

use egui::{Align, Rect};
use tactus_params::table::{Master, Mix};
use tactus_params::{ParamId, PartIndex};

use crate::canvas::Canvas;
use crate::layout::Cut;
use crate::theme::{self, ROW};

pub fn show(c: &mut Canvas, rect: Rect) {
    let (_, inside) = c.titled(rect, "Mixer");
    let [parts @ .., kit, master] = inside.columns::<6>(6.0);
    let peaks = c.session.view.peaks;
    for (part, rect) in PartIndex::ALL.into_iter().zip(parts) {
        let name = c.session.project.scene.designs[part.index()].info.name.clone();
        let name = if name.is_empty() { format!("Part {}", part.number()) } else { name };
        c.in_colour(theme::accent(part), |c| {
            strip(c, rect, &name, peaks.strips[part.index()], |param| ParamId::mix(part, param));
        });
    }
    let kit_peak = peaks.strips[PartIndex::COUNT];
    c.in_colour(theme::KIT, |c| strip(c, kit, "Kit", kit_peak, ParamId::kit_mix));
    c.in_colour(theme::TEXT, |c| {
        let mut rect = master;
        c.text(rect.cut_top(12.0), Align::Center, "Master", theme::SMALL, theme::TEXT);
        let limiter = rect.cut_bottom(ROW);
        c.knobs(rect.cut_top(56.0), &[Master::Pan, Master::Return].map(ParamId::master));
        c.fader(rect, ParamId::master(Master::Gain), &peaks.main);
        c.in_colour(theme::SOFT, |c| {
            c.toggle(limiter, ParamId::master(Master::Limiter), "Limiter")
        });
    });
}

fn strip(c: &mut Canvas, mut rect: Rect, name: &str, peak: f32, id: impl Fn(Mix) -> ParamId) {
    c.text(rect.cut_top(12.0), Align::Center, name, theme::SMALL, c.accent);
    let mute = rect.cut_bottom(ROW);
    c.in_use(c.value(id(Mix::Mute)) == 0.0, |c| {
        c.knobs(rect.cut_top(56.0), &[id(Mix::Pan), id(Mix::Send)]);
        c.fader(rect, id(Mix::Level), &[peak]);
    });
    c.toggle(mute, id(Mix::Mute), "Mute");
}
