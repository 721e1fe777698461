//! The lines that bound a plotting area and mark its special levels.

use super::range::{ABOVE_FLOOR, FLOOR, Range};
use crate::Scale;
use crate::draw::shape::{INK, RULE, Rect, Shape, WHITE, Xy};

pub fn lines(area: Rect, x: &Range, y: &Range) -> Vec<Shape> {
    let level = |share: f64| area.bottom - share * area.height();
    let mut shapes = Vec::new();
    // Residuals are read against zero.
    if *y.scale == Scale::Linear && (0.1..1.0).contains(&y.share_of(0.0)) {
        let zero = level(y.share_of(0.0));
        shapes.push(Shape::line(
            (area.left, zero),
            (area.right, zero),
            2.0,
            RULE,
        ));
    }
    let spine = vec![
        (area.left, area.top),
        (area.left, area.bottom),
        (area.right, area.bottom),
    ];
    shapes.push(Shape::path(spine, 2.0, &[], INK));
    let gap = FLOOR.midpoint(ABOVE_FLOOR);
    if y.has_floor {
        shapes.extend(scale_break(
            (area.left, level(gap)),
            (0.0, 4.0),
            (9.0, -4.0),
        ));
    }
    if x.has_floor {
        shapes.extend(scale_break(
            (area.left + gap * area.width(), area.bottom),
            (4.0, 0.0),
            (4.0, -9.0),
        ));
    }
    shapes
}

/// Two slashes across an axis, which show that its floor is not on the scale.
fn scale_break(at: Xy, along: Xy, slant: Xy) -> [Shape; 3] {
    let slash = |side: f64, width, colour| {
        let centre = (at.0 + side * along.0, at.1 + side * along.1);
        Shape::line((-slant.0, -slant.1), slant, width, colour).moved(centre)
    };
    [
        slash(0.0, 7.0, WHITE),
        slash(-1.0, 2.0, INK),
        slash(1.0, 2.0, INK),
    ]
}
