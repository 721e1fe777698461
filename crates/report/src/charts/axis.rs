//! Chooses the scale of an axis, and places measurements on it.

use std::collections::HashMap;

use elect_config::Catalogue;
use elect_figures::{Axis, Bound, Scale};
use elect_maths::exp2;
use elect_verdicts::{Formula, Level, Observation, Series};

use super::notation::{axis_label, superscripted};
use super::{Dot, decimal};

/// Values below a thirtieth of the greatest are within about a marker of zero
/// on a linear axis.
const SQUASHED_BELOW: f64 = 30.0;

/// Sizes get a log log axis only if they pass 2^128. Up to there, the exponents
/// are short enough to read as they are.
const TOWER_FROM_BITS: f64 = 128.0;

/// And only if the exponents vary by more than this factor, so that such an
/// axis has three doublings to mark.
const TOWER_FROM_RATIO: f64 = 8.0;

/// Sizes above 2^20 have too many digits for the ticks of a plain axis.
const PLAIN_UP_TO_BITS: f64 = 20.0;

/// Smaller sizes get a log axis once they span this many doublings, so that
/// there are ticks to read them by.
const LEAST_DOUBLINGS: f64 = 2.0;

/// A scale as an experiment asks for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ScaleChoice {
    Linear,
    Log,
    /// For sizes. Anything else gets `Log`.
    LogLog,
}

/// What an experiment says about an axis. The default says nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct AxisSpec {
    /// Empty for the usual one.
    pub label: String,
    pub scale: Option<ScaleChoice>,
}

impl AxisSpec {
    /// `axis`, with this label if there is one.
    pub(super) fn relabel(&self, mut axis: Axis) -> Axis {
        if !self.label.is_empty() {
            axis.label = superscripted(&self.label);
        }
        axis
    }
}

/// Unless one is `asked` for: logarithmic where a linear axis would squash a
/// quarter of the `values` against zero.
pub(super) fn numeric_scale(
    asked: Option<ScaleChoice>,
    values: impl Iterator<Item = f64>,
) -> Scale {
    match asked {
        Some(ScaleChoice::Linear) => Scale::Linear,
        Some(ScaleChoice::Log | ScaleChoice::LogLog) => Scale::Log,
        None if would_be_squashed(values) => Scale::Log,
        None => Scale::Linear,
    }
}

fn would_be_squashed(values: impl Iterator<Item = f64>) -> bool {
    // A log axis has a floor of its own for zeros.
    let mut values: Vec<f64> = values.filter(|&value| value != 0.0).collect();
    values.sort_by(f64::total_cmp);
    let (Some(&least), Some(&greatest)) = (values.first(), values.last()) else {
        return false;
    };
    let lower_quartile = values[values.len() / 4];
    least > 0.0 && greatest >= SQUASHED_BELOW * lower_quartile
}

/// The scale for sizes with these ascending `exponents`, unless a numeric one
/// suits them.
fn size_scale(asked: Option<ScaleChoice>, exponents: &[f64]) -> Option<Scale> {
    let (&least, &most) = (exponents.first()?, exponents.last()?);
    let is_narrow = most <= PLAIN_UP_TO_BITS && most - least < LEAST_DOUBLINGS;
    match asked {
        Some(ScaleChoice::Linear) => None,
        Some(ScaleChoice::LogLog) => Some(Scale::Tower),
        None if is_narrow => None,
        _ if decimal::are_decimal(exponents) => Some(Scale::Log),
        None if most > TOWER_FROM_BITS && most > TOWER_FROM_RATIO * least => Some(Scale::Tower),
        _ => Some(Scale::PowerOfTwo),
    }
}

/// The logarithms of the sizes in a `column`, distinct and ascending.
fn exponents(column: &str, points: &[&Observation]) -> Vec<f64> {
    let sizes = points.iter().filter_map(|point| point.log2_size(column));
    let mut exponents: Vec<f64> = sizes.collect();
    exponents.sort_by(f64::total_cmp);
    exponents.dedup();
    exponents
}

/// A horizontal axis, which knows where each level of a series lies on it.
pub(super) struct XAxis<'a> {
    quantity: &'a Formula,
    pub axis: Axis,
    /// For a column of words, the position of each.
    categories: HashMap<String, usize>,
}

impl<'a> XAxis<'a> {
    pub fn new(
        catalogue: &Catalogue,
        quantity: &'a Formula,
        asked: Option<ScaleChoice>,
        points: &[&Observation],
    ) -> Self {
        let values = points
            .iter()
            .filter_map(|point| point.finite_value(quantity));
        let label = axis_label(catalogue, quantity);
        let mut new = Self {
            quantity,
            axis: Axis::new(label, numeric_scale(asked, values)),
            categories: HashMap::new(),
        };
        if let Some(column) = quantity.as_column() {
            let exponents = exponents(column, points);
            if exponents.is_empty() {
                new.set_categories(column, points);
            } else if let Some(scale) = size_scale(asked, &exponents) {
                if scale == Scale::Log {
                    new.axis.ticks = decimal::ticks(&exponents);
                }
                new.axis.scale = scale;
            }
        }
        new
    }

    /// If `column` has words, sets them out in the order of `points`.
    fn set_categories(&mut self, column: &str, points: &[&Observation]) {
        let mut names = Vec::new();
        for point in points {
            if let Some(name) = point.record().text(column)
                && !self.categories.contains_key(name)
            {
                self.categories.insert(name.into(), names.len());
                names.push(name.into());
            }
        }
        if !names.is_empty() {
            self.axis.scale = Scale::Categories(names);
        }
    }

    /// Where the size 2^`exponent` lies, in the units of the dots, the ticks
    /// and the limits. Any other number lies at its own value.
    pub fn position_of_size(&self, exponent: f64) -> f64 {
        match self.axis.scale {
            Scale::PowerOfTwo | Scale::Tower => exponent,
            _ => exp2(exponent),
        }
    }

    /// A dot with its 95% interval for each level at which `y` has a finite
    /// value. The caption must tell of the infinite ones.
    pub fn dots(&self, series: &Series<'_>, y: &Formula) -> Vec<Dot> {
        series
            .levels
            .iter()
            .filter_map(|level| self.dot(level, y))
            .collect()
    }

    fn dot(&self, level: &Level<'_>, y: &Formula) -> Option<Dot> {
        let reading = level.shown(y).filter(|reading| !reading.is_infinite())?;
        if reading.is_unknown() {
            return None;
        }
        let width = reading.high - reading.low;
        let has_bar = width > 0.0 && width.is_finite() && !reading.is_computed();
        Some(Dot {
            x: self.position(level)?,
            y: reading.value,
            interval: has_bar.then_some((reading.low, reading.high)),
            bound: if reading.is_lower_bound() {
                Bound::AtLeast
            } else if reading.is_upper_bound() {
                Bound::AtMost
            } else {
                Bound::Exact
            },
        })
    }

    /// Where `level` lies, if it has a finite value.
    pub fn position(&self, level: &Level<'_>) -> Option<f64> {
        match &self.axis.scale {
            Scale::Linear | Scale::Log => {
                let reading = level.reading(self.quantity, 0.0)?;
                (!reading.is_infinite()).then_some(reading.value)
            }
            Scale::PowerOfTwo | Scale::Tower => {
                let exponent = level.first().log2_size(self.quantity.as_column()?)?;
                Some(self.position_of_size(exponent))
            }
            Scale::Categories(_) => {
                let own = level.first().text(self.quantity.as_column()?);
                Some(*self.categories.get(own)? as f64)
            }
        }
    }
}
