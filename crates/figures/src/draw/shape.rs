//! Geometry and colour, in scene units with y pointing down.

use plotters::style::RGBColor;

pub type Xy = (f64, f64);
pub type Colour = RGBColor;
/// Lengths that are in turn drawn and skipped; empty for a solid line.
pub type Dash = &'static [f64];

pub const INK: Colour = RGBColor(26, 26, 26);
pub const MUTED: Colour = RGBColor(85, 85, 85);
pub const RULE: Colour = RGBColor(160, 160, 160);
pub const GRID: Colour = RGBColor(228, 228, 228);
pub const WHITE: Colour = RGBColor(255, 255, 255);

// The Okabe-Ito palette, without its yellow, which is too faint on paper.
pub const BLUE: Colour = RGBColor(0, 114, 178);
pub const VERMILION: Colour = RGBColor(213, 94, 0);
pub const GREEN: Colour = RGBColor(0, 158, 115);
pub const PURPLE: Colour = RGBColor(204, 121, 167);
pub const ORANGE: Colour = RGBColor(230, 159, 0);
pub const SKY: Colour = RGBColor(86, 180, 233);
pub const BLACK: Colour = RGBColor(0, 0, 0);

#[derive(Clone, Copy)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn width(&self) -> f64 {
        self.right - self.left
    }

    pub fn height(&self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(&self) -> Xy {
        (
            self.left.midpoint(self.right),
            self.top.midpoint(self.bottom),
        )
    }

    pub fn filled(self, colour: Colour) -> Shape {
        let Self {
            left,
            top,
            right,
            bottom,
        } = self;
        let points = vec![(left, top), (right, top), (right, bottom), (left, bottom)];
        Shape {
            form: Form::Polygon,
            points,
            colour,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Form {
    Path {
        width: f64,
        dash: Dash,
    },
    Polygon,
    /// Centred on the shape's only point.
    Disc {
        radius: f64,
    },
}

#[derive(Clone)]
pub struct Shape {
    pub form: Form,
    pub points: Vec<Xy>,
    pub colour: Colour,
}

impl Shape {
    pub fn path(points: Vec<Xy>, width: f64, dash: Dash, colour: Colour) -> Self {
        Self {
            form: Form::Path { width, dash },
            points,
            colour,
        }
    }

    pub fn line(from: Xy, to: Xy, width: f64, colour: Colour) -> Self {
        Self::path(vec![from, to], width, &[], colour)
    }

    pub fn moved(mut self, (right, down): Xy) -> Self {
        for point in &mut self.points {
            *point = (point.0 + right, point.1 + down);
        }
        self
    }
}

/// The nearest point on a backend's integer grid.
pub fn snap((x, y): Xy, zoom: f64) -> (i32, i32) {
    ((x * zoom).round() as i32, (y * zoom).round() as i32)
}
