//! The rest of the selected lane: its rhythm by name, groove, accents, arpeggio and MIDI out.

use egui::{Align, Rect};
use tactus_dsp::euclid::{NAMED, Named};
use tactus_params::choice::NoteSource;
use tactus_params::table::Lane;
use tactus_params::{LaneIndex, ParamId};

use crate::canvas::Canvas;
use crate::layout::Cut;
use crate::theme::{self, ROW};
use crate::widgets::Group;

pub fn show(c: &mut Canvas, rect: Rect, lane: LaneIndex) {
    let id = |param| ParamId::lane(lane, param);
    let (mut top, mut inside) = c.titled(rect, &format!("Lane {}", lane.number()));
    c.toggle(top.cut_right(48.0), id(Lane::Mpe), "MPE");
    c.in_use(c.value(id(Lane::Mpe)) == 0.0, |c| c.field(top.cut_right(44.0), id(Lane::Channel)));
    c.label(top.cut_right(52.0), Align::Max, "Channel");
    c.segments(top.cut_right(272.0), id(Lane::Direction));
    rhythm_menu(c, top, lane);

    arpeggio(c, inside.cut_bottom(2.0 * ROW + 8.0 + 18.0), lane);
    let groove = heading(c, inside.cut_left(inside.width() * 3.0 / 7.0), "Groove");
    c.knobs(groove, &[Lane::Swing, Lane::Probability, Lane::Ratchets].map(id));
    let [pulses, steps, rotation, amount] = heading(c, inside, "Accents").columns(0.0);
    c.knob_as(pulses, id(Lane::AccentPulses), "Pulses");
    c.in_use(c.value(id(Lane::AccentPulses)) > 0.0, |c| {
        c.knob_as(steps, id(Lane::AccentSteps), "Steps");
        c.knob_as(rotation, id(Lane::AccentRotation), "Rotation");
        c.knob_as(amount, id(Lane::Accent), "Velocity");
    });
}

/// Writes a heading with a rule after it, and returns the room below.
fn heading(c: &Canvas, mut rect: Rect, text: &str) -> Rect {
    let line = rect.cut_top(10.0).shrink2([4.0, 0.0].into());
    let width = c.text(line, Align::Min, text, theme::strong(10.5), theme::SOFT);
    let rule = line.with_min_x(line.left() + width + 8.0);
    c.line([rule.left_center(), rule.right_center()], 1.0, theme::RAISED);
    rect
}

fn rhythm_menu(c: &mut Canvas, rect: Rect, lane: LaneIndex) {
    let params = [Lane::Steps, Lane::Pulses, Lane::Rotation].map(|p| ParamId::lane(lane, p));
    let [steps, pulses, _] = params.map(|param| c.value(param) as usize);
    let chosen = NAMED.iter().position(|named| (named.steps, named.pulses) == (steps, pulses));
    let item = |Named { name, steps, pulses }| format!("{name} ({pulses} in {steps})");
    let text = chosen.map_or("Named rhythms", |n| NAMED[n].name);
    let items = || vec![Group::new("", NAMED.map(item))];
    if let Some(picked) = c.menu(rect, "Named rhythms", text, chosen, items) {
        let values = [NAMED[picked].steps as f32, NAMED[picked].pulses as f32, 0.0];
        c.session.edit(|project| {
            params
                .into_iter()
                .zip(values)
                .for_each(|(id, value)| project.scene.values.set(id, value));
        });
    }
}

fn arpeggio(c: &mut Canvas, rect: Rect, lane: LaneIndex) {
    let id = |param| ParamId::lane(lane, param);
    let source: NoteSource = c.choice(id(Lane::Notes));
    let [mut top, mut bottom] = heading(c, rect, "Arpeggio").rows(8.0);
    c.segments(top.cut_left(208.0), id(Lane::Notes));
    c.in_use(source != NoteSource::Keys, |c| {
        c.toggle(top.cut_right(80.0), id(Lane::Transpose), "Transpose");
    });
    c.field(top.cut_right(44.0), id(Lane::Octaves));
    c.label(top.cut_right(46.0), Align::Max, "Octaves");
    c.choice_menu(top.cut_right(96.0), id(Lane::Order));
    c.in_use(source == NoteSource::Scale, |c| c.choice_menu(top, id(Lane::Scale)));

    c.in_use(source == NoteSource::List, |c| {
        c.label(bottom.cut_left(62.0), Align::Max, "List length");
        c.field(bottom.cut_left(44.0), id(Lane::ListLength));
        let length = c.value(id(Lane::ListLength)) as usize;
        for (n, &param) in Lane::LIST.iter().enumerate() {
            c.in_use(n < length, |c| c.field(bottom.column(n, Lane::LIST.len(), 4.0), id(param)));
        }
    });
}
