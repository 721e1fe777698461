//! An axis as a coordinate for plotters, which has none for towers.
//!
//! A *value* is what a point gives. Its *position* is the value after the
//! scale's transform, and its *share* is how far along the axis it lies.

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use super::span;
use crate::page::text::Text;
use crate::{Axis, Scale};

/// The share at which zeros are drawn on a log axis, and the share at which the
/// scale above them starts.
pub const FLOOR: f64 = 0.05;
pub const ABOVE_FLOOR: f64 = 0.15;

/// A share is kept within this of the axis, so that sums of shares are finite.
const FARTHEST: f64 = 1e9;

#[derive(Clone)]
pub struct Coordinate<'a> {
    pub axis: &'a Axis,
    /// The positions of the ends.
    pub low: f64,
    pub high: f64,
    /// Whether all the values are whole numbers.
    pub whole: bool,
    /// The least of the values that have no position, if there are any.
    pub floor: Option<f64>,
    /// Values and their labels. They are set once the axis has a length.
    pub ticks: Vec<(f64, Text)>,
}

impl<'a> Coordinate<'a> {
    /// The coordinate that shows `values`, as far as the axis's limits allow.
    pub fn covering(axis: &'a Axis, values: &[f64], from_zero: bool) -> Self {
        let scale = &axis.scale;
        let [min, max] = match scale {
            Scale::Categories(_) => [None, None],
            _ => [axis.min, axis.max].map(|limit| position(scale, limit?)),
        };
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        let mut floor = None;
        for &value in values {
            if let Some(position) = position(scale, value) {
                let position = position
                    .max(min.unwrap_or(position))
                    .min(max.unwrap_or(f64::MAX));
                (low, high) = (low.min(position), high.max(position));
            } else if min.is_none() {
                floor = Some(value.min(floor.unwrap_or(0.0)));
            }
        }
        if low > high {
            low = min.or(max).unwrap_or(0.0);
            high = low;
        }
        let whole = values.iter().all(|value| value.fract() == 0.0);
        let free = span::around(
            scale,
            min.unwrap_or(low),
            max.unwrap_or(high),
            whole,
            from_zero,
        );
        let limited = (min.unwrap_or(free.0), max.unwrap_or(free.1));
        // Limits that leave no axis between them are not kept.
        let (low, high) = if span::is_constant(limited.0, limited.1) {
            free
        } else {
            limited
        };
        Self {
            axis,
            low,
            high,
            whole,
            floor,
            ticks: Vec::new(),
        }
    }

    /// Outside 0 to 1 for a value beyond the axis's limits.
    pub fn share(&self, value: f64) -> f64 {
        let Some(position) = position(&self.axis.scale, value) else {
            return if self.floor.is_some() {
                FLOOR
            } else {
                -FARTHEST
            };
        };
        // Halving keeps the differences finite.
        let share = (position / 2.0 - self.low / 2.0) / (self.high / 2.0 - self.low / 2.0);
        (self.start() + (1.0 - self.start()) * share).clamp(-FARTHEST, FARTHEST)
    }

    /// The inverse of [`Self::share`].
    pub fn value(&self, share: f64) -> f64 {
        if self.floor.is_some() && share < FLOOR.midpoint(ABOVE_FLOOR) {
            return 0.0;
        }
        let share = (share - self.start()) / (1.0 - self.start());
        value(
            &self.axis.scale,
            (1.0 - share) * self.low + share * self.high,
        )
    }

    pub fn shows(&self, value: f64) -> bool {
        // A value at a limit must not be lost to rounding.
        (-1e-9..=1.0 + 1e-9).contains(&self.share(value))
    }

    pub fn is_on_floor(&self, value: f64) -> bool {
        self.floor.is_some() && position(&self.axis.scale, value).is_none()
    }

    fn start(&self) -> f64 {
        if self.floor.is_some() {
            ABOVE_FLOOR
        } else {
            0.0
        }
    }
}

/// None for a value that a logarithm cannot take, and for one that is not
/// finite.
pub fn position(scale: &Scale, value: f64) -> Option<f64> {
    let position = match scale {
        Scale::Log => value.log10(),
        Scale::Tower => value.log2(),
        _ => value,
    };
    position.is_finite().then_some(position)
}

pub fn value(scale: &Scale, position: f64) -> f64 {
    match scale {
        Scale::Log => 10f64.powf(position).min(f64::MAX),
        Scale::Tower => position.exp2().min(f64::MAX),
        _ => position,
    }
}

impl Ranged for Coordinate<'_> {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        let share = self.share(*value).clamp(0.0, 1.0);
        start + (share * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        // There are no minor grid lines.
        if hint.weight().allow_light_points() {
            return Vec::new();
        }
        self.ticks.iter().map(|&(value, _)| value).collect()
    }

    fn range(&self) -> std::ops::Range<f64> {
        self.value(0.0)..self.value(1.0)
    }
}

impl ValueFormatter<f64> for Coordinate<'_> {
    fn format_ext(&self, value: &f64) -> String {
        let tick = self.ticks.iter().find(|tick| tick.0 == *value);
        tick.map(|(_, text)| text.markup.clone())
            .unwrap_or_default()
    }
}
