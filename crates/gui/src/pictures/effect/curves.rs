//! The compressor's and the drive's curves, and the modulation's sweep.

use std::collections::VecDeque;
use std::f32::consts::TAU;

use egui::{Align, Rect};
use tactus_dsp::effect::{Compressor, CompressorSettings, Drive, Modulation};
use tactus_params::{EffectId, table};

use super::settings;
use crate::canvas::{Canvas, plot};
use crate::layout::Cut;
use crate::pictures::spectrum::level_grid;
use crate::theme;

const CURVE_FLOOR_DB: f32 = -60.0;
const MOST_REDUCTION_DB: f32 = 24.0;

/// Takes a square for a curve of output against input, and draws the line of no change.
fn square(c: &Canvas, rect: &mut Rect) -> Rect {
    let square = rect.cut_left(rect.height());
    rect.cut_left(8.0);
    c.outline(square, theme::GRID);
    c.line([square.left_bottom(), square.right_top()], 1.0, theme::TRACK);
    square
}

fn caption(c: &Canvas, mut rect: Rect, text: &str) {
    c.label(rect.cut_bottom(12.0), Align::Max, text);
}

pub fn compressor(c: &mut Canvas, mut rect: Rect, effect: EffectId, trace: &VecDeque<f32>) {
    let square = square(c, &mut rect);
    let settings = CompressorSettings { makeup_db: 0.0, ..settings::<Compressor>(c, effect) };
    let [threshold, ratio] =
        [table::Compressor::Threshold, table::Compressor::Ratio].map(|it| effect.param(it));
    c.pad(square, Some((threshold, square.width())), Some((ratio, -square.height())));
    level_grid(c, square, [CURVE_FLOOR_DB, 0.0], &[-12.0, -24.0, -36.0, -48.0]);
    let height = |x: f32| {
        1.0 - Compressor::output_db(&settings, (1.0 - x) * CURVE_FLOOR_DB) / CURVE_FLOOR_DB
    };
    c.curve(plot(square, 80, height), square.bottom());
    c.dot(square.lerp_inside([c.travel(threshold), 1.0 - height(c.travel(threshold))]), 4.0);

    level_grid(c, rect, [-MOST_REDUCTION_DB, 0.0], &[-6.0, -12.0, -18.0]);
    let last = trace.len() - 1;
    c.curve(
        plot(rect, last, |x| 1.0 - trace[(x * last as f32).round() as usize] / MOST_REDUCTION_DB),
        rect.top(),
    );
    let text = format!("Gain reduction {:.1} dB", trace[last]);
    caption(c, rect, &text);
    c.announce(rect, &text);
}

pub fn drive(c: &mut Canvas, mut rect: Rect, effect: EffectId) {
    c.pad(rect, None, Some((effect.param(table::Drive::Amount), rect.height())));
    let (square, settings) = (square(c, &mut rect), settings::<Drive>(c, effect));
    let height = |input| 0.5 + 0.48 * Drive::transfer(&settings, input);
    c.curve(plot(square, 240, |x| height(2.0 * x - 1.0)), square.center().y);

    let sine = |x: f32| 0.5 * (2.0 * TAU * x).sin();
    c.line(plot(rect, 160, |x| 0.5 + 0.48 * sine(x)), 1.0, theme::TRACK);
    c.curve(plot(rect, 600, |x| height(sine(x))), rect.center().y);
    caption(c, rect, "A sine at -6 dB");
}

pub fn sweep(c: &mut Canvas, rect: Rect, effect: EffectId) {
    const SECONDS: f32 = 4.0;
    let [rate, depth] =
        [table::Modulation::Rate, table::Modulation::Depth].map(|it| effect.param(it));
    c.pad(rect, Some((rate, rect.width())), Some((depth, rect.height() / 2.0)));
    let settings = settings::<Modulation>(c, effect);
    let cycles = (settings.rate_hz * SECONDS).min(40.0);
    let side = |lead: f32| {
        plot(rect, 600, |x| 0.5 + 0.46 * settings.depth * (TAU * (x * cycles + lead)).sin())
    };
    c.line(side(0.5 * settings.spread), 1.2, c.ink().gamma_multiply(0.5));
    c.curve(side(0.0), rect.center().y);
    caption(c, rect, &format!("The sweep of each side over {:.0} s", cycles / settings.rate_hz));
}
