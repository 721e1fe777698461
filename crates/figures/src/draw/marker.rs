//! Small symbols of about equal visual weight.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use super::shape::{Colour, Form, Shape, WHITE, Xy};

#[derive(Clone, Copy)]
pub enum Marker {
    Circle,
    Square,
    Triangle,
    Diamond,
    Wedge,
    Plus,
    Cross,
    Star,
}

impl Marker {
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

    pub fn filled(self, centre: Xy, radius: f64, colour: Colour) -> Shape {
        let form = if matches!(self, Self::Circle) {
            Form::Disc { radius }
        } else {
            Form::Polygon
        };
        let points = self
            .corners()
            .into_iter()
            .map(|(x, y)| (x * radius, y * radius))
            .collect();
        Shape {
            form,
            points,
            colour,
        }
        .moved(centre)
    }

    pub fn hollow(self, centre: Xy, radius: f64, colour: Colour) -> Vec<Shape> {
        vec![
            self.filled(centre, radius * 1.1, colour),
            self.filled(centre, radius * 0.68, WHITE),
        ]
    }

    fn corners(self) -> Vec<Xy> {
        match self {
            Self::Circle => vec![(0.0, 0.0)],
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
