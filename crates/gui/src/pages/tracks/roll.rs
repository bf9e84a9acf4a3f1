//! A take as ribbons: each follows its note's bend, swells with pressure and brightens with timbre.

use std::collections::HashMap;
use std::sync::Arc;

use egui::{Align, Color32, Mesh, Rangef, Rect, pos2};
use tactus_engine::{Expression, Gesture, Playback, Take, TakenNote};
use tactus_params::PartIndex;

use super::View;
use crate::canvas::Canvas;
use crate::theme;

/// An outline has a point at most this often.
const OUTLINE_BEATS: f64 = 1.0 / 48.0;

/// A note that is narrower on the screen shows only how it began.
const LEAST_CURVE: f32 = 6.0;

/// Beats from the note's start, and its expression there.
type Outline = Vec<(f64, Expression)>;

/// The outlines of the notes in view, by address. Holding a note keeps that address its own.
#[derive(Default)]
pub struct Roll {
    outlines: HashMap<usize, (Arc<TakenNote>, Outline)>,
}

impl Roll {
    pub fn show(&mut self, c: &mut Canvas, rect: Rect, part: PartIndex, view: &View) {
        c.fill(rect, theme::WELL);
        let upright = |x: f32| [pos2(x, rect.top()), pos2(x, rect.bottom())];
        view.beats().for_each(|beats| c.line(upright(view.x(beats)), 1.0, theme::GRID));
        view.bars().for_each(|beats| c.line(upright(view.x(beats)), 1.0, theme::RAISED));

        let scene = &c.session.project.scene;
        let (take, playback) =
            (scene.takes[part.index()].clone(), Playback::new(&scene.values, part));
        let is_recording = c.session.remote.is_recording(part);
        let now = c.session.view.tracks_beats;
        let hint = match now {
            Some(beats) if is_recording && beats < 0.0 => {
                format!("Counting in: {}", (-beats).ceil())
            }
            _ if is_recording || !take.is_empty() => String::new(),
            _ => "Arm it, press Record and play".into(),
        };
        c.text(rect, Align::Center, &hint, theme::BODY, theme::SOFT);
        c.announce(rect, &format!("Track {} has {} notes", part.number(), take.notes().len()));

        let ink = c.in_use(!playback.is_muted, |c| c.ink());
        c.painter().with_clip_rect(rect).add(self.ribbons(
            &take,
            playback,
            view,
            rect.y_range(),
            ink,
        ));
        if let Some(x) = now.map(|beats| view.x(beats)).filter(|&x| rect.x_range().contains(x)) {
            c.line(upright(x), 1.5, if is_recording { theme::WARNING } else { theme::TEXT });
        }
        if is_recording {
            c.outline(rect, theme::WARNING);
        }
    }

    fn ribbons(
        &mut self,
        take: &Take,
        playback: Playback,
        view: &View,
        height: Rangef,
        ink: Color32,
    ) -> Mesh {
        let keys = take.notes().iter().map(|note| note.key());
        let (low, high) = keys.fold((127.0, 0.0), |(low, high), key| (key.min(low), key.max(high)));
        let per_key = height.span() / (high - low + 6.0).max(18.0);
        let y = |pitch: f32| height.center() - (pitch - low.midpoint(high)) * per_key;

        let (mut mesh, mut known) = (Mesh::default(), std::mem::take(&mut self.outlines));
        let end = view.first + view.span;
        let lap_at = |beats: f64| {
            if playback.loops && !take.is_empty() { (beats / take.beats()) as u64 } else { 0 }
        };
        for lap in lap_at(view.first).saturating_sub(1)..=lap_at(end) {
            for note in take.notes() {
                let start = lap as f64 * take.beats() + playback.start(note);
                if start > end || start + note.beats() < view.first {
                    continue;
                }
                let (left, right) =
                    (view.x(start), view.x(start + note.beats()).max(view.x(start) + 1.5));
                let first = mesh.vertices.len() as u32;
                let mut add = |x: f32, expression: &Expression| {
                    let middle = y(note.key() + expression.bend + expression.transpose);
                    let half = 0.8 + 0.8 * note.velocity() + 3.4 * expression.pressure;
                    let colour =
                        theme::WELL.lerp_to_gamma(ink, 0.55 + 0.9 * expression.timbre.min(0.5));
                    let colour =
                        colour.lerp_to_gamma(theme::TEXT, (expression.timbre - 0.5).max(0.0));
                    let colour = colour.gamma_multiply(if lap == 0 { 0.9 } else { 0.4 });
                    for edge in [-half, half] {
                        mesh.colored_vertex(pos2(x, middle + edge), colour);
                    }
                };
                let (mut last, mut last_x) = (Expression::default(), f32::MIN);
                if right - left < LEAST_CURVE {
                    last = moves(note).next().map_or(last, |(_, first)| first);
                    add(left, &last);
                } else {
                    let address = Arc::as_ptr(note).addr();
                    let fresh =
                        || known.remove(&address).unwrap_or_else(|| (note.clone(), outline(note)));
                    for (beats, expression) in &self.outlines.entry(address).or_insert_with(fresh).1
                    {
                        let x = view.x(start + beats);
                        if x - last_x >= 1.5 {
                            // A value holds until the next, so a long wait is no slope.
                            (x - last_x > 6.0 && *beats > 0.0).then(|| add(x - 1.5, &last));
                            add(x, expression);
                            last_x = x;
                        }
                        last = *expression;
                    }
                }
                add(right, &last);
                (first..mesh.vertices.len() as u32 - 2)
                    .for_each(|n| mesh.add_triangle(n, n + 1, n + 2));
            }
        }
        mesh
    }
}

/// How the note moved until it was let go.
fn moves(note: &TakenNote) -> impl Iterator<Item = (f64, Expression)> {
    let held = note.gestures().take_while(|&(beats, _)| beats <= note.beats());
    held.filter_map(|(beats, it)| if let Gesture::Move(to) = it { Some((beats, to)) } else { None })
}

fn outline(note: &TakenNote) -> Outline {
    let mut outline = Outline::new();
    for (beats, expression) in moves(note) {
        match outline.last_mut() {
            Some(last) if beats - last.0 < OUTLINE_BEATS => last.1 = expression,
            _ => outline.push((beats, expression)),
        }
    }
    outline
}
