//! Icons, drawn as lines so that they are sharp at any scale.

use std::f32::consts::{PI, TAU};

use egui::{Color32, Pos2, Shape, Stroke, Vec2, vec2};

use crate::canvas::Canvas;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Icon {
    Left,
    Right,
    Down,
    Undo,
    Redo,
    Play,
    Stop,
    Record,
    Folder,
    Cross,
    Power,
    Star { filled: bool },
}

impl Canvas<'_> {
    pub fn icon(&self, icon: Icon, centre: Pos2, colour: Color32) {
        let place = |points: &[[f32; 2]]| -> Vec<_> {
            points.iter().map(|&point| centre + Vec2::from(point)).collect()
        };
        let stroke = |points: &[[f32; 2]]| self.line(place(points), 1.5, colour);
        let solid = |points: Vec<Pos2>| {
            _ = self.painter().add(Shape::convex_polygon(points, colour, Stroke::NONE))
        };
        let turn = |from: f32, sweep: f32| {
            (0..=14u8).map(move |n| Vec2::angled(from + sweep * f32::from(n) / 14.0))
        };
        match icon {
            Icon::Left => stroke(&[[2.0, -4.5], [-2.5, 0.0], [2.0, 4.5]]),
            Icon::Right => stroke(&[[-2.0, -4.5], [2.5, 0.0], [-2.0, 4.5]]),
            Icon::Down => stroke(&[[-3.0, -1.5], [0.0, 1.5], [3.0, -1.5]]),
            Icon::Play => solid(place(&[[-3.5, -5.0], [5.0, 0.0], [-3.5, 5.0]])),
            Icon::Stop => solid(place(&[[-4.0, -4.0], [4.0, -4.0], [4.0, 4.0], [-4.0, 4.0]])),
            Icon::Record => _ = self.painter().circle_filled(centre, 4.8, colour),
            Icon::Folder => {
                stroke(&[
                    [-5.0, 4.0],
                    [-5.0, -4.0],
                    [-1.0, -4.0],
                    [0.5, -2.0],
                    [5.0, -2.0],
                    [5.0, 4.0],
                    [-5.0, 4.0],
                ]);
            }
            Icon::Cross => {
                stroke(&[[-3.5, -3.5], [3.5, 3.5]]);
                stroke(&[[3.5, -3.5], [-3.5, 3.5]]);
            }
            Icon::Undo | Icon::Redo => {
                let flip = if icon == Icon::Undo { 1.0 } else { -1.0 };
                let bow = turn(-PI / 2.0, PI).map(|way| vec2(1.5, 1.5) + way * 3.5);
                let path = [vec2(-5.0, -2.0)].into_iter().chain(bow).chain([vec2(-2.0, 5.0)]);
                self.line(path.map(|point| centre + point * vec2(flip, 1.0)), 1.5, colour);
                stroke(&[[-2.0 * flip, -5.0], [-5.0 * flip, -2.0], [-2.0 * flip, 1.0]]);
            }
            Icon::Power => {
                self.line(
                    turn(-0.3 * PI, 1.6 * PI).map(|way| centre + vec2(0.0, 0.5) + way * 4.8),
                    1.5,
                    colour,
                );
                stroke(&[[0.0, -5.5], [0.0, 0.0]]);
            }
            Icon::Star { filled } => {
                let point = |n: u8| {
                    centre
                        + Vec2::angled(TAU * f32::from(n) / 10.0 - PI / 2.0)
                            * [6.0, 2.7][usize::from(n % 2)]
                };
                if filled {
                    (0..5).for_each(|n| {
                        solid(vec![centre, point(2 * n + 9), point(2 * n), point(2 * n + 1)])
                    });
                }
                self.painter().add(Shape::closed_line(
                    (0..10).map(point).collect(),
                    Stroke::new(1.1, colour),
                ));
            }
        }
    }
}
