//! Draws the areas, lines, interval bars and markers of a panel's series.

use std::collections::{HashMap, HashSet};

use plotters::prelude::{
    Cartesian2d, ChartContext, Color, DashedLineSeries, EmptyElement, LineSeries, PathElement,
    Polygon,
};

use super::coordinate::Coordinate;
use super::look::Look;
use super::path;
use crate::page::marker::{ARROW_LENGTH, Arrow, Marker};
use crate::page::{Backend, Xy};
use crate::{Bound, Colouring, Panel, Point, Result, Scale, Series, Style};

pub const RADIUS: f64 = 22.0;
const BAR_WIDTH: u32 = 6;
/// A shorter interval would not show from under its marker.
const SHORTEST_BAR: i32 = 18;

pub type Chart<'a, 'b> = ChartContext<'a, Backend<'a>, Cartesian2d<Coordinate<'b>, Coordinate<'b>>>;

/// A series, ready to be drawn.
pub struct Curve<'a> {
    pub series: &'a Series,
    pub look: Look,
    /// Those that have a place on the panel's scales, in order of x.
    pub points: Vec<Point>,
    pub radius: f64,
}

/// Why a point does not get a plain marker.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Oddity {
    AtLeast,
    AtMost,
    AboveAxis,
    BelowAxis,
    OnFloor,
}

impl Oddity {
    pub fn meaning(self) -> &'static str {
        match self {
            Self::AtLeast => "at least this value",
            Self::AtMost => "at most this value",
            Self::AboveAxis => "above the axis",
            Self::BelowAxis => "below the axis",
            Self::OnFloor => "off the log scale, drawn at its floor",
        }
    }

    pub fn marker(self, plain: Marker) -> Marker {
        Marker {
            is_hollow: !matches!(self, Self::AboveAxis | Self::BelowAxis),
            is_underlined: self == Self::OnFloor,
            arrow: match self {
                Self::AtLeast | Self::AboveAxis => Some(Arrow::Up),
                Self::AtMost | Self::BelowAxis => Some(Arrow::Down),
                Self::OnFloor => None,
            },
            ..plain
        }
    }
}

/// The series of `panel`, which have these `looks`.
pub fn curves<'a>(panel: &'a Panel, looks: &[Look]) -> Vec<Curve<'a>> {
    let mut curves = Vec::new();
    for (series, &look) in panel.series.iter().zip(looks) {
        let mut points = series.points.clone();
        points.retain(|point| {
            has_place(&panel.x.scale, point.x) && has_place(&panel.y.scale, point.y)
        });
        points.sort_by(|a, b| a.x.total_cmp(&b.x));
        // Markers shrink as they crowd, within a series or across many.
        let radius = match points.len().max(panel.series.len()) {
            0..30 => RADIUS,
            30..100 => 16.0,
            _ => 10.0,
        };
        curves.push(Curve {
            series,
            look,
            points,
            radius,
        });
    }
    if matches!(panel.x.scale, Scale::Categories(_)) {
        stand_side_by_side(&mut curves);
    }
    curves
}

fn has_place(scale: &Scale, value: f64) -> bool {
    match scale {
        Scale::Categories(names) => {
            !names.is_empty() && (-0.5..=names.len() as f64 - 0.5).contains(&value)
        }
        _ => value.is_finite(),
    }
}

/// Spreads out the markers that share a category.
fn stand_side_by_side(curves: &mut [Curve]) {
    let mut by_category: HashMap<u64, Vec<&mut Point>> = HashMap::new();
    for curve in curves {
        if curve.series.style.has_markers() {
            for point in &mut curve.points {
                by_category
                    .entry(point.x.to_bits())
                    .or_default()
                    .push(point);
            }
        }
    }
    for points in by_category.into_values() {
        let count = points.len() as f64;
        let step = (0.7 / count).min(0.14);
        for (rank, point) in points.into_iter().enumerate() {
            point.x += (rank as f64 - (count - 1.0) / 2.0) * step;
        }
    }
}

/// Markers lie over their lines, and references over both, so that dense data
/// cannot hide a fit.
pub fn draw(chart: &mut Chart, curves: &[Curve], x: &Coordinate, y: &Coordinate) -> Result {
    for curve in curves {
        curve.draw_area(chart, x, y)?;
    }
    let (guides, data): (Vec<_>, Vec<_>) = curves
        .iter()
        .partition(|curve| curve.series.style.is_guide());
    for curve in &data {
        curve.draw_line(chart, x, y)?;
        curve.draw_bars(chart, x)?;
    }
    for curve in &data {
        curve.draw_markers(chart, x, y)?;
    }
    for curve in &guides {
        curve.draw_line(chart, x, y)?;
        curve.draw_markers(chart, x, y)?;
    }
    Ok(())
}

impl Curve<'_> {
    /// None also for a point that gets no marker at all.
    pub fn oddity(&self, point: Point, x: &Coordinate, y: &Coordinate) -> Option<Oddity> {
        if !x.shows(point.x) || matches!(self.series.style, Style::Band | Style::Histogram) {
            return None;
        }
        if !y.shows(point.y) {
            // A line that is cut shows by itself that it goes on.
            let side = if y.share(point.y) > 1.0 {
                Oddity::AboveAxis
            } else {
                Oddity::BelowAxis
            };
            return self.is_marked().then_some(side);
        }
        match point.bound {
            Bound::AtLeast => Some(Oddity::AtLeast),
            Bound::AtMost => Some(Oddity::AtMost),
            Bound::Exact => {
                (x.is_on_floor(point.x) || y.is_on_floor(point.y)).then_some(Oddity::OnFloor)
            }
        }
    }

    /// A lone point has no line, so it gets a marker in any style.
    fn is_marked(&self) -> bool {
        self.series.style.has_markers()
            || (self.points.len() == 1 && self.series.style != Style::Band)
    }

    /// The corners of its line, or of the top of its area.
    pub fn corners(&self, x: &Coordinate) -> Vec<Xy> {
        let mut corners: Vec<Xy> = self.points.iter().map(|point| (point.x, point.y)).collect();
        if matches!(self.series.style, Style::Steps | Style::Histogram) {
            corners = path::steps(&corners);
        }
        if let (Style::Histogram, Some(&first), Some(&last)) =
            (self.series.style, corners.first(), corners.last())
        {
            corners.insert(0, (first.0, 0.0));
            corners.push((last.0, 0.0));
        }
        path::simplified(&corners, x)
    }

    fn draw_area(&self, chart: &mut Chart, x: &Coordinate, y: &Coordinate) -> Result {
        let Some(tint) = self.look.tint(self.series.style) else {
            return Ok(());
        };
        let outline = if self.series.style == Style::Band {
            let (mut lows, mut highs) = (Vec::new(), Vec::new());
            for point in &self.points {
                if let Some((low, high)) = point
                    .interval
                    .filter(|ends| ends.0.is_finite() && ends.1.is_finite())
                {
                    lows.push((point.x, low));
                    highs.push((point.x, high));
                }
            }
            let mut outline = path::simplified(&lows, x);
            outline.extend(path::simplified(&highs, x).into_iter().rev());
            outline
        } else {
            self.corners(x)
        };
        chart.draw_series([Polygon::new(path::with_crossings(&outline, x, y), tint)])?;
        Ok(())
    }

    fn draw_line(&self, chart: &mut Chart, x: &Coordinate, y: &Coordinate) -> Result {
        let Some(stroke) = self.look.stroke(self.series.style) else {
            return Ok(());
        };
        let style = stroke.colour.stroke_width(stroke.width);
        for piece in path::clipped(&self.corners(x), x, y) {
            match stroke.dashes {
                None => chart.draw_series(LineSeries::new(piece, style))?,
                Some((dash, gap)) => {
                    chart.draw_series(DashedLineSeries::new(piece, dash, gap, style))?
                }
            };
        }
        Ok(())
    }

    fn draw_bars(&self, chart: &mut Chart, x: &Coordinate) -> Result {
        let cap = if self.radius < RADIUS { 0 } else { 18 };
        let mut taken = HashSet::new();
        let mut bars = Vec::new();
        for point in &self.points {
            let Some((low, high)) = point
                .interval
                .filter(|_| self.is_marked() && x.shows(point.x))
            else {
                continue;
            };
            let [foot, head] = [low, high].map(|end| chart.backend_coord(&(point.x, end)));
            let top = head.1 - foot.1;
            if -top > SHORTEST_BAR && taken.insert((self.cell(foot), self.cell(head))) {
                let mut corners = vec![
                    (-cap, 0),
                    (cap, 0),
                    (0, 0),
                    (0, top),
                    (-cap, top),
                    (cap, top),
                ];
                corners.dedup();
                let bar = PathElement::new(corners, self.look.colour.stroke_width(BAR_WIDTH));
                bars.push(EmptyElement::at((point.x, low)) + bar);
            }
        }
        chart.draw_series(bars)?;
        Ok(())
    }

    fn draw_markers(&self, chart: &mut Chart, x: &Coordinate, y: &Coordinate) -> Result {
        let plain = Marker::filled(self.look.shape, self.radius, self.look.colour);
        let has_owner = self.series.style == Style::Reference
            && matches!(self.series.colouring, Colouring::Like(_));
        let mut taken = HashSet::new();
        let mut markers = Vec::new();
        for (index, &point) in self.points.iter().enumerate() {
            let oddity = self.oddity(point, x, y);
            let is_shown = x.shows(point.x) && y.shows(point.y);
            let is_end = index == 0 || index == self.points.len() - 1;
            let marker = match oddity {
                Some(oddity) => oddity.marker(plain),
                None if is_shown && has_owner && is_end => {
                    Marker::hollow(plain.shape, 0.8 * RADIUS, plain.colour)
                }
                None if is_shown && self.is_marked() => plain,
                None => continue,
            };
            // Beyond the axis, the arrow ends at the edge.
            let inset = match marker.arrow {
                Some(arrow) if !is_shown => -arrow.sign() * ARROW_LENGTH * self.radius,
                _ => 0.0,
            };
            let place = (point.x, point.y);
            if taken.insert((self.cell(chart.backend_coord(&place)), oddity)) {
                markers.push(EmptyElement::at(place) + marker.at((0, inset as i32)));
            }
        }
        chart.draw_series(markers)?;
        Ok(())
    }

    /// Marks in one cell would cover one another, and only add bulk.
    fn cell(&self, (x, y): (i32, i32)) -> (i32, i32) {
        let side = if self.radius < RADIUS {
            (1.4 * self.radius) as i32
        } else {
            3
        };
        (x / side, y / side)
    }
}
