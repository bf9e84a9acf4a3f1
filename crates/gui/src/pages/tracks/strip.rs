//! One track's controls.

use egui::{Align, Rect, vec2};
use tactus_engine::{Layout, Take};
use tactus_params::choice::{Bus, Choice};
use tactus_params::table::{Insert, Mix, Placement, Track};
use tactus_params::{EffectKind, ParamId, PartIndex, UnitIndex};

use crate::canvas::Canvas;
use crate::layout::Cut;
use crate::session::SELECTED_PART;
use crate::theme::{self, ROW};
use crate::widgets::Icon;

pub fn show(c: &mut Canvas, mut rect: Rect, part: PartIndex) {
    let (id, number) = (|param| ParamId::track(part, param), part.number());
    let take = c.session.project.scene.takes[part.index()].clone();
    let mut top = rect.cut_top(ROW);
    let name = format!("Clear track {number}");
    if c.in_use(!take.is_empty(), |c| c.icon_button(top.cut_right(ROW), Icon::Cross, &name, false))
    {
        c.session.edit(|project| project.scene.takes[part.index()] = Take::default());
    }
    c.text(top.cut_left(16.0), Align::Center, &number.to_string(), theme::strong(15.0), c.accent);
    let sound = c.session.project.scene.designs[part.index()].info.name.clone();
    let response = c.clickable(top, &format!("Sound of track {number}"), false);
    let colour = c.face(&response, false);
    c.text(top.shrink2(vec2(8.0, 0.0)), Align::Min, &sound, theme::strong(12.5), colour);
    c.tooltip(&response, "", "Chooses this part's sound.");
    if response.clicked() {
        c.session.set(SELECTED_PART, number as f32);
        c.session.wants_browser = true;
    }

    let [level, send] = [Mix::Level, Mix::Send].map(|param| ParamId::mix(part, param));
    let [left, right] = rect.cut_right(112.0).middle(72.0).columns(0.0);
    let was_sent = c.value(send) > 0.0;
    c.knob(left, level);
    c.knob_as(right, send, "Reverb");
    if !was_sent && c.value(send) > 0.0 {
        provide_reverb(c);
    }

    let [arm, mute, repeat] = rect.cut_top(ROW).columns(4.0);
    let was_armed = c.value(id(Track::Arm)) != 0.0;
    c.in_colour(theme::WARNING, |c| c.toggle(arm, id(Track::Arm), "Arm"));
    if !was_armed && c.value(id(Track::Arm)) != 0.0 {
        arm_alone(c, part);
    }
    c.toggle(mute, id(Track::Mute), "Mute");
    c.toggle(repeat, id(Track::Loop), "Loop");
    let mut row = rect.cut_top(ROW);
    c.label(row.cut_left(48.0), Align::Max, "Quantise");
    c.choice_menu(row, id(Track::Quantise));
    if !take.is_empty() {
        let (notes, kilobytes) = (take.notes().len(), take.bytes().div_ceil(1000));
        let summary = format!("{notes} notes, {} beats, {kilobytes} kB", take.beats());
        c.label(rect.translate(vec2(4.0, 0.0)), Align::Min, &summary);
    }
}

/// Arming a track plays its part, and disarms the others unless Shift is held.
fn arm_alone(c: &mut Canvas, part: PartIndex) {
    c.session.set(SELECTED_PART, part.number() as f32);
    if !c.ui.input(|input| input.modifiers.shift) {
        let others = PartIndex::ALL.into_iter().filter(|&other| other != part);
        others.for_each(|other| c.session.set(ParamId::track(other, Track::Arm), 0.0));
    }
}

/// A send to an empty bus would only be louder, so a spare reverb is put there.
fn provide_reverb(c: &mut Canvas) {
    let is_on = |unit: &UnitIndex| c.value(unit.effect().param(Insert::On)) != 0.0;
    if Layout::new(&c.session.project.scene.values).on(Bus::Send).any(|unit| is_on(&unit)) {
        return;
    }
    let is_spare = |unit: &UnitIndex| unit.effect().kind() == EffectKind::Reverb && !is_on(unit);
    if let Some(unit) = UnitIndex::ALL.into_iter().rfind(is_spare) {
        c.session.set(unit.placement(Placement::Bus), Bus::Send.value());
        c.session.set(unit.effect().param(Insert::Mix), 1.0);
        c.session.set(unit.effect().param(Insert::On), 1.0);
        c.session.inform(format!("{} is now on the send bus", unit.effect().name()));
    }
}
