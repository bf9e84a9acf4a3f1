//! What the lanes share: the pattern slots, re-sync and key start.

use egui::{Align, PointerButton, Rect, Role};
use tactus_params::table::{Lane, Sequencer};
use tactus_params::{LaneIndex, ParamId, SlotIndex};

use crate::canvas::Canvas;
use crate::layout::Cut;
use crate::theme;
use crate::widgets::Group;

pub fn show(c: &mut Canvas, mut rect: Rect) {
    c.toggle(rect.cut_right(68.0), ParamId::sequencer(Sequencer::KeyStart), "Key start");
    resync(c, rect.cut_right(64.0));
    copy_menu(c, rect.cut_right(76.0));

    let (param, scene) = (ParamId::sequencer(Sequencer::Slot), &c.session.project.scene);
    let (playing, chosen) = (scene.playing_slot(), scene.chosen_slot());
    let in_use = SlotIndex::ALL.map(|slot| {
        let lanes = scene.slot(slot);
        let switch = |lane| ParamId::lane(lane, Lane::On).in_slot();
        LaneIndex::ALL.into_iter().filter_map(switch).any(|on| lanes.is_on(on))
    });
    let response = c.stepped(rect, param, Role::RadioGroup);
    for slot in SlotIndex::ALL {
        let cell = rect.column(slot.index(), SlotIndex::COUNT, 2.0);
        let pointed = response.hover_pos().is_some_and(|pointer| cell.contains(pointer));
        if pointed && response.clicked_by(PointerButton::Primary) {
            c.session.set(param, slot.number() as f32);
        }
        let (fill, text) = match (slot == playing, pointed, in_use[slot.index()]) {
            (true, ..) => (c.accent, theme::WELL),
            (_, true, _) => (theme::HOVERED, theme::TEXT),
            (_, _, true) => (theme::RAISED, theme::TEXT),
            _ => (theme::WELL, theme::SOFT),
        };
        c.fill(cell, fill);
        if slot == chosen {
            c.outline(cell, c.accent);
        }
        c.text(cell, Align::Center, &slot.number().to_string(), theme::BODY, text);
    }
    c.explain(&response, param.into());
}

/// A toggle to the host, since any change triggers it, but a plain button here.
fn resync(c: &mut Canvas, rect: Rect) {
    let param = ParamId::sequencer(Sequencer::Resync);
    let response = c.stepped(rect, param, Role::Button);
    if response.clicked() {
        c.session.set(param, 1.0 - c.value(param));
    }
    let colour = c.face(&response, response.is_pointer_button_down_on());
    c.text(rect, Align::Center, "Re-sync", theme::BODY, colour);
    c.explain(&response, param.into());
}

fn copy_menu(c: &mut Canvas, rect: Rect) {
    let slots =
        || vec![Group::new("", SlotIndex::ALL.map(|slot| format!("Slot {}", slot.number())))];
    if let Some(picked) = c.menu(rect, "Copy to", "Copy to", None, slots) {
        c.session.edit(|project| {
            let lanes = project.scene.slot(project.scene.playing_slot());
            project.scene.set_slot(SlotIndex::ALL[picked], &lanes);
        });
    }
}
