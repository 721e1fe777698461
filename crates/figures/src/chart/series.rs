//! Draws the lines, interval bars and markers of a panel.

use std::collections::HashSet;

use super::look::{Look, Looks, has_markers};
use super::range::{self, Range};
use crate::draw::marker::Marker;
use crate::draw::shape::{Rect, Shape, Xy, snap};
use crate::{Bound, Panel, Point, Scale, Style};

pub const RADIUS: f64 = 7.5;
const BAR_WIDTH: f64 = 2.0;

/// A plotting area and its axes.
pub struct Plot<'a> {
    pub panel: &'a Panel,
    pub area: Rect,
    pub x: &'a Range<'a>,
    pub y: &'a Range<'a>,
}

impl Plot<'_> {
    /// Markers lie over their lines, and references over both, so that dense data cannot hide a fit.
    pub fn shapes(&self, looks: &Looks) -> Vec<Shape> {
        let (mut lines, mut markers, mut references) = (Vec::new(), Vec::new(), Vec::new());
        for (index, series) in self.panel.series.iter().enumerate() {
            let look = looks.of(self.panel, index);
            let mut points: Vec<_> = range::drawable(self.panel, series).collect();
            points.sort_by(|a, b| a.x.total_cmp(&b.x));
            let shift = self.dodge(index);
            let place = |point: &Point| {
                (
                    self.area.left + self.x.share_of(point.x) * self.area.width() + shift,
                    self.level(point.y),
                )
            };
            let places: Vec<_> = points.iter().map(place).collect();
            let layer = if series.style == Style::Reference {
                &mut references
            } else {
                &mut lines
            };
            layer.extend(line(&places, series.style, look));

            let radius = match points.len() {
                0..30 => RADIUS,
                30..100 => 5.5,
                _ => 3.5,
            };
            let is_marked = has_markers(series.style) || points.len() == 1;
            // Marks that would cover one another only add bulk.
            let cell = |at| snap(at, if radius < RADIUS { 0.7 / radius } else { 1.0 });
            let (mut barred, mut marked) = (HashSet::new(), HashSet::new());
            for (&point, &at) in points.iter().zip(&places) {
                if let Some([low, high]) = self.interval(point, at).filter(|_| is_marked)
                    && barred.insert((cell(low), cell(high)))
                {
                    lines.push(bar(low, high, radius, look));
                }
                let on_floor = range::is_on_floor(self.panel, point);
                if (is_marked || on_floor || point.bound != Bound::Exact)
                    && marked.insert((cell(at), point.bound as u8))
                {
                    markers.extend(marker(at, radius, look, point.bound, on_floor));
                }
            }
        }
        lines.extend(markers.into_iter().chain(references));
        lines
    }

    fn level(&self, value: f64) -> f64 {
        self.area.bottom - self.y.share_of(value) * self.area.height()
    }

    /// The ends of an interval, if it is long enough to show from under a marker.
    fn interval(&self, point: Point, (x, _): Xy) -> Option<[Xy; 2]> {
        let (low, high) = point.interval?;
        let (low, high) = (self.level(low), self.level(high));
        ((low - high).abs() > 6.0).then_some([(x, low), (x, high)])
    }

    /// Series that share a category stand side by side.
    fn dodge(&self, index: usize) -> f64 {
        let Scale::Categories(names) = &self.panel.x.scale else {
            return 0.0;
        };
        let series = &self.panel.series;
        let meets = |peer: usize| {
            let is_shared = |point: &Point| series[index].points.iter().any(|own| own.x == point.x);
            has_markers(series[peer].style) && series[peer].points.iter().any(is_shared)
        };
        let peers: Vec<_> = (0..series.len()).filter(|&peer| meets(peer)).collect();
        let Some(rank) = peers.iter().position(|&peer| peer == index) else {
            return 0.0;
        };
        let slot = self.area.width() / names.len().max(1) as f64;
        let step = (0.6 * slot / peers.len() as f64).min(2.5 * RADIUS);
        (rank as f64 - (peers.len() - 1) as f64 / 2.0) * step
    }
}

pub fn line(places: &[Xy], style: Style, look: Look) -> Option<Shape> {
    let first = *places.first().filter(|_| places.len() > 1)?;
    let (points, width) = match style {
        Style::Markers | Style::Band => return None,
        Style::Measured => (places.to_vec(), 2.5),
        Style::Reference => (places.to_vec(), 3.0),
        Style::Steps | Style::Histogram => {
            let corners = places
                .windows(2)
                .flat_map(|pair| [(pair[1].0, pair[0].1), pair[1]]);
            (std::iter::once(first).chain(corners).collect(), 3.5)
        }
    };
    Some(Shape::path(
        simplified(&points),
        width,
        look.dash,
        look.colour,
    ))
}

/// Keeps the ends and the extremes within each sliver of the x axis, which looks the same.
fn simplified(points: &[Xy]) -> Vec<Xy> {
    let mut kept = Vec::new();
    for sliver in points.chunk_by(|a, b| (a.0 / 2.0).floor() == (b.0 / 2.0).floor()) {
        let by_height = |&a: &usize, &b: &usize| sliver[a].1.total_cmp(&sliver[b].1);
        let (all, last) = (0..sliver.len(), sliver.len() - 1);
        let mut indices = [
            Some(0),
            all.clone().min_by(by_height),
            all.max_by(by_height),
            Some(last),
        ];
        indices.sort();
        kept.extend(indices.into_iter().flatten().map(|index| sliver[index]));
    }
    kept.dedup();
    kept
}

fn bar(low: Xy, high: Xy, radius: f64, look: Look) -> Shape {
    let cap = |(x, y): Xy| [(x - 0.8 * radius, y), (x + 0.8 * radius, y)];
    let points = if radius < RADIUS {
        vec![low, high]
    } else {
        [&cap(low)[..], &[low, high], &cap(high)].concat()
    };
    Shape::path(points, BAR_WIDTH, &[], look.colour)
}

pub fn marker(at: Xy, radius: f64, look: Look, bound: Bound, on_floor: bool) -> Vec<Shape> {
    let Look { colour, marker, .. } = look;
    if bound == Bound::Exact && !on_floor {
        return vec![marker.filled(at, radius, colour)];
    }
    let offset = |right: f64, down: f64| (at.0 + right * radius, at.1 + down * radius);
    let arrow = |direction: f64, head: Marker| {
        let tip = offset(0.0, 2.6 * direction);
        vec![
            Shape::line(at, tip, BAR_WIDTH, colour),
            head.filled(tip, 0.65 * radius, colour),
        ]
    };
    let mut shapes = match bound {
        Bound::Exact => Vec::new(),
        Bound::AtLeast => arrow(-1.0, Marker::Triangle),
        Bound::AtMost => arrow(1.0, Marker::Wedge),
    };
    if on_floor {
        shapes.push(Shape::line(
            offset(-1.6, 1.6),
            offset(1.6, 1.6),
            3.0,
            colour,
        ));
    }
    shapes.extend(marker.hollow(at, radius, colour));
    shapes
}
