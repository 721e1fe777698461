//! Turns paths into filled shapes, since plotters' thick lines spike at sharp corners.

use super::shape::{Dash, Form, Shape, Xy};

/// The polygons and discs that cover a shape.
pub fn solids(shape: &Shape) -> Vec<Shape> {
    let Form::Path { width, dash } = shape.form else {
        return vec![shape.clone()];
    };
    let radius = width / 2.0;
    let solid = |form, points| Shape {
        form,
        points,
        colour: shape.colour,
    };
    let mut solids = Vec::new();
    for piece in dashes(&shape.points, dash) {
        for (index, pair) in piece.windows(2).enumerate() {
            let (from, to) = (pair[0], pair[1]);
            let length = distance(from, to);
            if index > 0 {
                solids.push(solid(Form::Disc { radius }, vec![from]));
            }
            if length > 0.0 {
                let (x, y) = (
                    (from.1 - to.1) * radius / length,
                    (to.0 - from.0) * radius / length,
                );
                let sides = [(from, 1.0), (to, 1.0), (to, -1.0), (from, -1.0)];
                let corners = sides.map(|(end, side)| (end.0 + side * x, end.1 + side * y));
                solids.push(solid(Form::Polygon, corners.to_vec()));
            }
        }
    }
    solids
}

fn distance(from: Xy, to: Xy) -> f64 {
    ((to.0 - from.0).powi(2) + (to.1 - from.1).powi(2)).sqrt()
}

/// The drawn pieces of a path.
fn dashes(points: &[Xy], dash: Dash) -> Vec<Vec<Xy>> {
    if dash.is_empty() || points.is_empty() {
        return vec![points.to_vec()];
    }
    let mut at = points[0];
    let mut pieces = vec![vec![at]];
    let mut remaining = dash[0];
    for &next in &points[1..] {
        loop {
            let length = distance(at, next);
            let share = if length > remaining {
                remaining / length
            } else {
                1.0
            };
            at = (
                at.0 + (next.0 - at.0) * share,
                at.1 + (next.1 - at.1) * share,
            );
            let index = pieces.len() - 1;
            pieces[index].push(at);
            if length <= remaining {
                remaining -= length;
                break;
            }
            remaining = dash[pieces.len() % dash.len()];
            pieces.push(vec![at]);
        }
    }
    pieces.into_iter().step_by(2).collect()
}
