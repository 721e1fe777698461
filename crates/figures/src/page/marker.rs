//! Small symbols of about equal visual weight, as elements for plotters.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use plotters::element::{Drawable, PointCollection};
use plotters::style::{Color, RGBColor, WHITE};
use plotters_backend::{BackendCoord, DrawingBackend, DrawingErrorKind};

use super::{Xy, rounded};

const ARROW_WIDTH: u32 = 6;
/// From the centre of a marker to the tip of its arrow, in radii.
pub const ARROW_LENGTH: f64 = 3.5;

/// A symbol, with all that may be added to it.
#[derive(Clone, Copy)]
pub struct Marker {
    pub shape: Shape,
    pub radius: f64,
    pub colour: RGBColor,
    pub is_hollow: bool,
    pub arrow: Option<Arrow>,
    pub is_underlined: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Arrow {
    Up,
    Down,
}

impl Arrow {
    /// Its direction along y.
    pub fn sign(self) -> f64 {
        match self {
            Self::Up => -1.0,
            Self::Down => 1.0,
        }
    }
}

impl Marker {
    pub fn filled(shape: Shape, radius: f64, colour: RGBColor) -> Self {
        Self {
            shape,
            radius,
            colour,
            is_hollow: false,
            arrow: None,
            is_underlined: false,
        }
    }

    pub fn hollow(shape: Shape, radius: f64, colour: RGBColor) -> Self {
        Self {
            is_hollow: true,
            ..Self::filled(shape, radius, colour)
        }
    }

    /// The element, at a `place` in any coordinates.
    pub fn at<C>(self, place: C) -> Placed<C> {
        Placed {
            marker: self,
            place,
        }
    }

    fn paint<B: DrawingBackend>(&self, backend: &mut B, (x, y): Xy) -> Painted<B> {
        let Self {
            shape,
            radius,
            colour,
            ..
        } = *self;
        if let Some(arrow) = self.arrow {
            let head = (x, y + arrow.sign() * (ARROW_LENGTH - 0.9) * radius);
            backend.draw_path(
                [(x, y), head].map(rounded),
                &colour.stroke_width(ARROW_WIDTH),
            )?;
            let point = if arrow == Arrow::Up {
                Shape::Triangle
            } else {
                Shape::Wedge
            };
            point.fill(backend, head, 0.65 * radius, colour)?;
        }
        if self.is_underlined {
            let reach = 1.6 * radius;
            let ends = [(x - reach, y + reach), (x + reach, y + reach)];
            backend.draw_path(ends.map(rounded), &colour.stroke_width(9))?;
        }
        if self.is_hollow {
            shape.fill(backend, (x, y), 1.1 * radius, colour)?;
            shape.fill(backend, (x, y), 0.68 * radius, WHITE)
        } else {
            shape.fill(backend, (x, y), radius, colour)
        }
    }
}

type Painted<B> = Result<(), DrawingErrorKind<<B as DrawingBackend>::ErrorType>>;

pub struct Placed<C> {
    marker: Marker,
    place: C,
}

impl<'a, C> PointCollection<'a, C> for &'a Placed<C> {
    type Point = &'a C;
    type IntoIter = std::iter::Once<&'a C>;

    fn point_iter(self) -> Self::IntoIter {
        std::iter::once(&self.place)
    }
}

impl<C, B: DrawingBackend> Drawable<B> for Placed<C> {
    fn draw<I: Iterator<Item = BackendCoord>>(
        &self,
        places: I,
        backend: &mut B,
        _: (u32, u32),
    ) -> Painted<B> {
        for (x, y) in places {
            self.marker.paint(backend, (x.into(), y.into()))?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub enum Shape {
    Circle,
    Square,
    Triangle,
    Diamond,
    Wedge,
    Plus,
    Cross,
    Star,
}

impl Shape {
    pub const ALL: [Self; 8] = [
        Self::Circle,
        Self::Square,
        Self::Triangle,
        Self::Diamond,
        Self::Wedge,
        Self::Plus,
        Self::Cross,
        Self::Star,
    ];

    fn fill<B: DrawingBackend>(
        self,
        backend: &mut B,
        centre: Xy,
        radius: f64,
        colour: RGBColor,
    ) -> Painted<B> {
        if matches!(self, Self::Circle) {
            return backend.draw_circle(rounded(centre), radius.round() as u32, &colour, true);
        }
        let corners = self.corners().into_iter();
        let placed = corners.map(|(x, y)| rounded((centre.0 + x * radius, centre.1 + y * radius)));
        backend.fill_polygon(placed, &colour)
    }

    fn corners(self) -> Vec<Xy> {
        match self {
            Self::Circle => Vec::new(),
            Self::Square => around(4, 0.125, &[1.25]),
            Self::Triangle => around(3, 0.0, &[1.35]),
            Self::Diamond => around(4, 0.0, &[1.3]),
            Self::Wedge => around(3, 0.5, &[1.35]),
            Self::Star => around(10, 0.0, &[1.45, 0.65]),
            Self::Plus => plus().collect(),
            Self::Cross => plus()
                .map(|(x, y)| ((x - y) * FRAC_1_SQRT_2, (x + y) * FRAC_1_SQRT_2))
                .collect(),
        }
    }
}

/// Evenly spaced corners, starting `turn` of a circle from the top and cycling through `radii`.
fn around(count: usize, turn: f64, radii: &[f64]) -> Vec<Xy> {
    let corner = |index: usize| {
        let (sin, cos) = (TAU * (turn + index as f64 / count as f64)).sin_cos();
        let radius = radii[index % radii.len()];
        (radius * sin, -radius * cos)
    };
    (0..count).map(corner).collect()
}

fn plus() -> impl Iterator<Item = Xy> {
    let arm = [(-0.4, -1.25), (0.4, -1.25), (0.4, -0.4)];
    std::iter::successors(Some(arm), |arm| Some(arm.map(|(x, y)| (-y, x))))
        .take(4)
        .flatten()
}
