//! Which stretch of the song the tracks show, and its ruler.

use egui::{Align, Id, Rangef, Rect, Sense};
use tactus_params::table::Track;
use tactus_params::{ParamId, PartIndex};

use crate::canvas::Canvas;

const BAR_BEATS: f64 = 4.0;

/// The least and the most that is shown at once, and the least that is fitted to a song.
const SPANS: [f64; 2] = [2.0, 512.0];
const USUAL_SPAN: f64 = 16.0;

#[derive(Default)]
pub struct View {
    pub first: f64,
    pub span: f64,
    /// Whether the user has zoomed. Until then it fits the song.
    is_zoomed: bool,
    across: Option<Rangef>,
}

impl View {
    /// The wheel over `area` zooms, a drag scrolls, and a double click fits the song again.
    pub fn show(&mut self, c: &mut Canvas, area: Rect, ruler: Rangef) {
        let response = c.ui.interact(area, Id::unique("tracks view"), Sense::CLICK | Sense::DRAG);
        let wheel = c.ui.input(|input| input.smooth_scroll_delta.y);
        if let Some(pointer) = response.hover_pos().filter(|_| wheel != 0.0) {
            let span = (self.span * (-f64::from(wheel) / 200.0).exp()).clamp(SPANS[0], SPANS[1]);
            self.first += (self.span - span) * f64::from((pointer.x - area.left()) / area.width());
            (self.span, self.is_zoomed) = (span, true);
        }
        self.first -= self.span * f64::from(response.drag_delta().x / area.width());
        self.is_zoomed &= !response.double_clicked();

        let takes = &c.session.project.scene.takes;
        let length = takes.iter().map(|take| take.beats()).fold(USUAL_SPAN, f64::max);
        if !self.is_zoomed {
            self.span = ((length / USUAL_SPAN).ceil() * USUAL_SPAN).min(SPANS[1]);
        }
        // Past the end there is nothing to follow, and an empty page would look like lost work.
        let loops = |part| c.value(ParamId::track(part, Track::Loop)) != 0.0;
        let goes_on = c.session.is_recording() || PartIndex::ALL.into_iter().any(loops);
        let now = c.session.view.tracks_beats.filter(|&now| goes_on || now < length);
        self.first = match now.map(|beats| beats.max(0.0)) {
            Some(now) if (self.first..self.first + self.span).contains(&now) => self.first,
            Some(now) => (now / self.span).floor() * self.span,
            None => self.first.min(length - self.span),
        }
        .max(0.0);

        self.across = Some(area.x_range());
        for beats in self.bars() {
            let cell = Rect::from_x_y_ranges(self.x(beats) + 3.0..=self.x(beats) + 48.0, ruler);
            c.label(cell, Align::Min, &(beats / BAR_BEATS + 1.0).to_string());
        }
    }

    /// Where a song position is on the screen.
    pub fn x(&self, beats: f64) -> f32 {
        let across = self.across.unwrap_or(Rangef::point(0.0));
        across.min + across.span() * ((beats - self.first) / self.span) as f32
    }

    /// The bar lines, or as many of them as there is room to number.
    pub fn bars(&self) -> impl Iterator<Item = f64> {
        self.lines(BAR_BEATS * (self.span / BAR_BEATS / 16.0).log2().ceil().exp2().max(1.0))
    }

    /// The beats, if there is room for them.
    pub fn beats(&self) -> impl Iterator<Item = f64> {
        self.lines(1.0).filter(|_| self.span <= 64.0)
    }

    fn lines(&self, step: f64) -> impl Iterator<Item = f64> {
        let [first, end] = [self.first, self.first + self.span].map(|it| (it / step).ceil() as i64);
        (first..end).map(move |n| n as f64 * step)
    }
}
