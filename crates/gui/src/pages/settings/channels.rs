//! A live view of the sixteen MIDI channels.

use egui::{Align, Rect, vec2};
use tactus_engine::{ChannelRole, channel_roles};
use tactus_params::table::ChannelSetup;
use tactus_params::{Channel, ParamId};

use crate::canvas::Canvas;
use crate::keyboard::key_name;
use crate::layout::Cut;
use crate::theme::{self, ROW};

pub fn show(c: &mut Canvas, rect: Rect) {
    let (top, inside) = c.titled(rect, "Channels");
    c.label(top, Align::Min, "Each shows its bend, pressure and timbre, in the colour of its part. Below is its bend range outside MPE.");
    let roles = channel_roles(&c.session.project.scene.values);
    for ((channel, (role, part)), mut cell) in
        Channel::ALL.into_iter().zip(roles).zip(inside.columns::<16>(6.0))
    {
        let view = c.session.view.channels[channel.index()];
        c.in_colour(part.map_or(theme::SOFT, theme::accent), |c| {
            let range = cell.cut_bottom(ROW);
            c.fill(cell, if view.key.is_some() { theme::HOVERED } else { theme::RAISED });
            let mut inside = cell.shrink(6.0);
            let top = inside.cut_top(12.0);
            c.text(top, Align::Min, &channel.number().to_string(), theme::strong(12.0), c.accent);
            c.text(
                top,
                Align::Max,
                &view.key.map(key_name).unwrap_or_default(),
                theme::BODY,
                theme::TEXT,
            );
            let job = match (role, part) {
                (ChannelRole::Manager(_), _) => "Manager".to_owned(),
                (ChannelRole::Member(_), _) => "Member".to_owned(),
                (ChannelRole::Ordinary, Some(part)) => format!("Part {}", part.number()),
                (ChannelRole::Ordinary, None) => "Drums".to_owned(),
            };
            c.label(inside.cut_bottom(10.0), Align::Center, &job);

            // A finger seldom bends more than a twentieth of its range, so the scale favours the middle.
            let bend = 0.5 + 0.5 * view.bend.abs().sqrt().min(1.0).copysign(view.bend);
            let bars = [[0.5, bend], [0.0, view.pressure], [0.0, view.timbre.unwrap_or(0.0)]];
            for (bar, shares) in
                inside.shrink2(vec2(6.0, 0.0)).columns::<3>(6.0).into_iter().zip(bars)
            {
                c.gauge(bar, shares, c.accent);
            }
            c.in_use(role == ChannelRole::Ordinary, |c| {
                c.field(range, ParamId::channel(channel, ChannelSetup::Bend))
            });
        });
    }
}
