//! The span of an axis, and where values fall on it.

use crate::{Panel, Point, Scale, Series};

/// The share of the data's span that is left free at each end.
const PADDING: f64 = 0.055;
/// A vertical axis starts at zero only if the data then fill this share of it.
const LEAST_FILL: f64 = 0.15;
/// The share of an axis at which zeros are drawn, and at which the scale above them starts.
pub const FLOOR: f64 = 0.05;
pub const ABOVE_FLOOR: f64 = 0.15;

/// The ends are coordinates: values after the scale's transform.
pub struct Range<'a> {
    pub scale: &'a Scale,
    pub low: f64,
    pub high: f64,
    pub whole: bool,
    pub has_floor: bool,
}

impl<'a> Range<'a> {
    pub fn horizontal(panel: &'a Panel) -> Self {
        let values: Vec<_> = panel_points(panel).map(|point| point.x).collect();
        Self::covering(&panel.x.scale, &values, false)
    }

    pub fn vertical(panel: &'a Panel) -> Self {
        let ends = |point: Point| point.interval.into_iter().flat_map(<[f64; 2]>::from);
        let mut values: Vec<_> = panel_points(panel).map(|point| point.y).collect();
        // An interval that reaches zero on a log axis just runs to the bottom.
        let on_scale = |&end: &f64| end.is_finite() && !is_floored(&panel.y.scale, end);
        values.extend(panel_points(panel).flat_map(ends).filter(on_scale));
        Self::covering(&panel.y.scale, &values, true)
    }

    fn covering(scale: &'a Scale, values: &[f64], from_zero: bool) -> Self {
        let coordinates = values.iter().filter_map(|&value| coordinate(scale, value));
        let low = coordinates.clone().reduce(f64::min).unwrap_or(0.0);
        let high = coordinates.reduce(f64::max).unwrap_or(0.0);
        let whole = values.iter().all(|value| value.fract() == 0.0);
        let (low, high) = match scale {
            Scale::Categories(names) => (-0.5, names.len().max(1) as f64 - 0.5),
            Scale::Linear => padded(linear_ends(low, high, whole, from_zero)),
            Scale::Log if high - low < 1e-8 => (low - 0.35, high + 0.35),
            Scale::Log => padded((low, high)),
            Scale::PowerOfTwo | Scale::Tower => padded(two_integers(low, high)),
        };
        let has_floor = values.iter().any(|&value| is_floored(scale, value));
        Self {
            scale,
            low,
            high,
            whole,
            has_floor,
        }
    }

    /// How far along the axis a coordinate lies, from 0 to 1.
    pub fn share_at(&self, coordinate: f64) -> f64 {
        // Halving keeps the differences finite.
        let share = (coordinate / 2.0 - self.low / 2.0) / (self.high / 2.0 - self.low / 2.0);
        let start = if self.has_floor { ABOVE_FLOOR } else { 0.0 };
        start + (1.0 - start) * share.clamp(0.0, 1.0)
    }

    pub fn share_of(&self, value: f64) -> f64 {
        let floor = if self.has_floor { FLOOR } else { 0.0 };
        coordinate(self.scale, value).map_or(floor, |coordinate| self.share_at(coordinate))
    }
}

/// The points of a series that have a place on the panel's axes.
pub fn drawable<'a>(panel: &'a Panel, series: &'a Series) -> impl Iterator<Item = Point> + 'a {
    let has_place = |scale: &Scale, value: f64| match scale {
        Scale::Categories(names) => {
            !names.is_empty() && (-0.5..=names.len() as f64 - 0.5).contains(&value)
        }
        _ => value.is_finite(),
    };
    let points = series.points.iter().copied();
    points.filter(move |point| {
        has_place(&panel.x.scale, point.x) && has_place(&panel.y.scale, point.y)
    })
}

pub fn panel_points(panel: &Panel) -> impl Iterator<Item = Point> {
    panel
        .series
        .iter()
        .flat_map(|series| drawable(panel, series))
}

pub fn is_on_floor(panel: &Panel, point: Point) -> bool {
    is_floored(&panel.x.scale, point.x) || is_floored(&panel.y.scale, point.y)
}

fn is_floored(scale: &Scale, value: f64) -> bool {
    matches!(scale, Scale::Log | Scale::Tower) && value <= 0.0
}

fn coordinate(scale: &Scale, value: f64) -> Option<f64> {
    match scale {
        _ if is_floored(scale, value) => None,
        Scale::Log => Some(value.log10()),
        Scale::Tower => Some(value.log2()),
        _ => Some(value),
    }
}

/// Whether the ends are too close for ticks to tell apart.
fn is_constant(low: f64, high: f64) -> bool {
    high - low <= (1e-9 * low.abs().max(high.abs())).max(1e-300)
}

fn linear_ends(low: f64, high: f64, whole: bool, from_zero: bool) -> (f64, f64) {
    let constant = is_constant(low, high);
    if constant && high.abs() < 1e-290 {
        (if from_zero { 0.0 } else { -1.0 }, 1.0)
    } else if from_zero && low >= 0.0 && (constant || high - low >= LEAST_FILL * high) {
        (0.0, high)
    } else if constant {
        let reach = (high.abs() * 0.2).max(if whole { 1.0 } else { 0.0 });
        (low - reach, high + reach)
    } else {
        (low, high)
    }
}

/// Widens a span until it holds two whole exponents to put ticks on.
fn two_integers(low: f64, high: f64) -> (f64, f64) {
    if is_constant(low, high) {
        let reach = (high.abs() * 1e-3).max(1.0);
        (low - reach, high + reach)
    } else if high.floor() - low.ceil() < 1.0 {
        (low.floor(), high.ceil())
    } else {
        (low, high)
    }
}

fn padded((low, high): (f64, f64)) -> (f64, f64) {
    let padding = high.min(f64::MAX) * PADDING - low.max(f64::MIN) * PADDING;
    (
        (low - padding).max(f64::MIN),
        (high + padding).min(f64::MAX),
    )
}
