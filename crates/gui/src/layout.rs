//! Layout by cutting: take a strip off a rectangle, and go on with what is left.

use egui::{Rect, vec2};

use crate::theme::GAP;

pub trait Cut {
    /// Each of these takes a strip of this size off one side, and a gap after it.
    fn cut_top(&mut self, height: f32) -> Rect;
    fn cut_bottom(&mut self, height: f32) -> Rect;
    fn cut_left(&mut self, width: f32) -> Rect;
    fn cut_right(&mut self, width: f32) -> Rect;

    /// The `index`th of `count` equal columns.
    fn column(self, index: usize, count: usize, gap: f32) -> Rect;
    fn row(self, index: usize, count: usize, gap: f32) -> Rect;
    fn columns<const N: usize>(self, gap: f32) -> [Rect; N];
    fn rows<const N: usize>(self, gap: f32) -> [Rect; N];

    /// A strip of this height through the middle.
    fn middle(self, height: f32) -> Rect;
}

impl Cut for Rect {
    fn cut_top(&mut self, height: f32) -> Rect {
        let strip = self.with_max_y(self.top() + height);
        self.min.y += height + GAP;
        strip
    }

    fn cut_bottom(&mut self, height: f32) -> Rect {
        let strip = self.with_min_y(self.bottom() - height);
        self.max.y -= height + GAP;
        strip
    }

    fn cut_left(&mut self, width: f32) -> Rect {
        let strip = self.with_max_x(self.left() + width);
        self.min.x += width + GAP;
        strip
    }

    fn cut_right(&mut self, width: f32) -> Rect {
        let strip = self.with_min_x(self.right() - width);
        self.max.x -= width + GAP;
        strip
    }

    fn column(self, index: usize, count: usize, gap: f32) -> Rect {
        let pitch = (self.width() + gap) / count as f32;
        Rect::from_min_size(
            self.min + vec2(pitch * index as f32, 0.0),
            vec2(pitch - gap, self.height()),
        )
    }

    fn row(self, index: usize, count: usize, gap: f32) -> Rect {
        let pitch = (self.height() + gap) / count as f32;
        Rect::from_min_size(
            self.min + vec2(0.0, pitch * index as f32),
            vec2(self.width(), pitch - gap),
        )
    }

    fn columns<const N: usize>(self, gap: f32) -> [Rect; N] {
        std::array::from_fn(|index| self.column(index, N, gap))
    }

    fn rows<const N: usize>(self, gap: f32) -> [Rect; N] {
        std::array::from_fn(|index| self.row(index, N, gap))
    }

    fn middle(self, height: f32) -> Rect {
        Rect::from_center_size(self.center(), vec2(self.width(), height))
    }
}
