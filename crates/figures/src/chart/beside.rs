//! Writes the labels of series beside their last points.

use std::collections::HashSet;

use plotters::style::text_anchor::HPos;

use super::coordinate::Coordinate;
use super::path;
use super::series::{Curve, RADIUS};
use super::ticks::SIZE;
use crate::Result;
use crate::page::colours::{INK, RULE};
use crate::page::text::Text;
use crate::page::{Page, Rect, Xy, largest};

/// With more, the labels would hide the data.
const MOST_LABELS: usize = 40;
/// The sides of its point that a label tries, in order.
const SIDES: [Xy; 8] = [
    (1.0, 0.0),
    (-1.0, 0.0),
    (0.0, -1.0),
    (0.0, 1.0),
    (1.0, -1.0),
    (1.0, 1.0),
    (-1.0, -1.0),
    (-1.0, 1.0),
];
/// And how far from it. Beyond the first, a thin line joins the two.
const DISTANCES: [f64; 5] = [44.0, 100.0, 160.0, 240.0, 330.0];
/// The room around a marker, so that a label is nearest to its own.
const CLEARANCE: f64 = 3.6 * RADIUS;
/// A line is kept clear by squares of this side along it.
const LINE_STEP: f64 = 16.0;

/// The room to leave on the right of a panel of `width`, where lines end.
pub fn margin(curves: &[Curve], width: f64) -> f64 {
    let mut lines = labelled(curves);
    lines.retain(|curve| curve.points.len() > 1);
    let widest = largest(
        lines
            .iter()
            .map(|curve| Text::new(&curve.series.label, SIZE).width),
    );
    widest.min(0.35 * width)
}

fn labelled<'a, 'b>(curves: &'b [Curve<'a>]) -> Vec<&'b Curve<'a>> {
    let mut labelled: Vec<_> = curves.iter().collect();
    labelled
        .retain(|curve| !curve.series.style.is_guide() && !curve.series.label.trim().is_empty());
    if labelled.len() > MOST_LABELS {
        labelled.clear();
    }
    labelled
}

/// A plotting area, and what of it is taken.
pub struct Ground<'a> {
    x: &'a Coordinate<'a>,
    y: &'a Coordinate<'a>,
    plot: Rect,
    /// How far right a label may reach.
    right: f64,
    taken: Vec<Rect>,
}

impl<'a> Ground<'a> {
    pub fn new(x: &'a Coordinate, y: &'a Coordinate, plot: Rect, right: f64) -> Self {
        Self {
            x,
            y,
            plot,
            right,
            taken: Vec::new(),
        }
    }

    /// Gives the labels that found room.
    pub fn write_labels<'c>(
        mut self,
        page: &Page,
        curves: &[Curve<'c>],
    ) -> Result<HashSet<&'c str>> {
        for curve in curves {
            self.take_room_for(curve);
        }
        let mut wanted = Vec::new();
        for curve in labelled(curves) {
            let last = curve
                .points
                .iter()
                .rfind(|point| self.x.shows(point.x) && self.y.shows(point.y));
            if let Some(point) = last {
                let text = Text::wrapped(&curve.series.label, SIZE, 0.6 * self.plot.width());
                wanted.push((
                    curve.series.label.as_str(),
                    text,
                    self.place((point.x, point.y)),
                ));
            }
        }
        // Those with the fewest free places choose first.
        wanted.sort_by_cached_key(|(_, text, at)| self.free_places(text, *at, DISTANCES[0]).len());
        let mut written = HashSet::new();
        for (label, text, at) in wanted {
            if !written.contains(label) && self.write(page, &text, at)? {
                written.insert(label);
            }
        }
        Ok(written)
    }

    fn write(&mut self, page: &Page, text: &Text, at: Xy) -> Result<bool> {
        for distance in DISTANCES {
            let Some(&(room, (right, down))) = self.free_places(text, at, distance).first() else {
                continue;
            };
            page.write(text, room.centre(), HPos::Center, INK)?;
            self.taken.push(Rect::around(
                room.centre(),
                room.width() + 40.0,
                room.height(),
            ));
            if distance > DISTANCES[0] {
                let start = 1.5 * RADIUS / right.hypot(down);
                let [from, to] =
                    [start, distance - 8.0].map(|way| (at.0 + right * way, at.1 + down * way));
                page.line(from, to, 4, RULE)?;
                self.take_line(from, to);
            }
            return Ok(true);
        }
        Ok(false)
    }

    /// Where `text` fits at this `distance` from a point, and on which side.
    fn free_places(&self, text: &Text, (x, y): Xy, distance: f64) -> Vec<(Rect, Xy)> {
        let mut places = Vec::new();
        for (right, down) in SIDES {
            let centre = (
                x + right * (distance + text.width / 2.0),
                y + down * (distance + text.height / 2.0),
            );
            let room = Rect::around(centre, text.width, text.height);
            let is_inside = room.left > self.plot.left + 15.0
                && room.right < self.right
                && room.top > self.plot.top
                && room.bottom < self.plot.bottom;
            if is_inside && !self.taken.iter().any(|taken| overlap(taken, &room)) {
                places.push((room, (right, down)));
            }
        }
        places
    }

    fn take_room_for(&mut self, curve: &Curve) {
        if curve.look.stroke(curve.series.style).is_some() {
            for piece in path::clipped(&curve.corners(self.x), self.x, self.y) {
                for pair in piece.windows(2) {
                    self.take_line(self.place(pair[0]), self.place(pair[1]));
                }
            }
        }
        if curve.series.style.has_markers() {
            for point in &curve.points {
                let at = self.place((point.x, point.y));
                self.taken.push(Rect::around(at, CLEARANCE, CLEARANCE));
                if let Some((low, high)) = point.interval {
                    self.take_line(self.place((point.x, low)), self.place((point.x, high)));
                }
            }
        }
    }

    fn take_line(&mut self, from: Xy, to: Xy) {
        let (right, down) = (to.0 - from.0, to.1 - from.1);
        let steps = (right.hypot(down) / LINE_STEP).ceil().max(1.0);
        for step in 0..=steps as usize {
            let way = step as f64 / steps;
            let at = (from.0 + way * right, from.1 + way * down);
            self.taken.push(Rect::around(at, LINE_STEP, LINE_STEP));
        }
    }

    fn place(&self, (x, y): Xy) -> Xy {
        (
            self.plot.left + self.x.share(x).clamp(0.0, 1.0) * self.plot.width(),
            self.plot.bottom - self.y.share(y).clamp(0.0, 1.0) * self.plot.height(),
        )
    }
}

fn overlap(a: &Rect, b: &Rect) -> bool {
    a.right > b.left && b.right > a.left && a.bottom > b.top && b.bottom > a.top
}
