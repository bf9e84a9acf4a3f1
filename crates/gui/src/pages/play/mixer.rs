//! The mixer: four parts and the master bus.

use egui::{Align, Rect};
use tactus_params::table::{Master, Mix};
use tactus_params::{ParamId, PartIndex};

use crate::canvas::Canvas;
use crate::layout::Cut;
use crate::theme::{self, ROW};

pub fn show(c: &mut Canvas, rect: Rect) {
    let (_, inside) = c.titled(rect, "Mixer");
    let [parts @ .., master] = inside.columns::<5>(6.0);
    for (part, mut rect) in PartIndex::ALL.into_iter().zip(parts) {
        let id = |param| ParamId::mix(part, param);
        let name = c.session.project.scene.designs[part.index()].info.name.clone();
        let name = if name.is_empty() { format!("Part {}", part.number()) } else { name };
        c.in_colour(theme::accent(part), |c| {
            c.text(rect.cut_top(12.0), Align::Center, &name, theme::SMALL, c.accent);
            let mute = rect.cut_bottom(ROW);
            c.in_use(c.value(id(Mix::Mute)) == 0.0, |c| {
                c.knobs(rect.cut_top(56.0), &[id(Mix::Pan), id(Mix::Send)]);
                c.fader(rect, id(Mix::Level), &[c.session.view.peaks.parts[part.index()]]);
            });
            c.toggle(mute, id(Mix::Mute), "Mute");
        });
    }
    c.in_colour(theme::TEXT, |c| {
        let mut rect = master;
        c.text(rect.cut_top(12.0), Align::Center, "Master", theme::SMALL, theme::TEXT);
        let limiter = rect.cut_bottom(ROW);
        c.knobs(rect.cut_top(56.0), &[Master::Pan, Master::Return].map(ParamId::master));
        let peaks = c.session.view.peaks.main;
        c.fader(rect, ParamId::master(Master::Gain), &peaks);
        c.in_colour(theme::SOFT, |c| {
            c.toggle(limiter, ParamId::master(Master::Limiter), "Limiter")
        });
    });
}
