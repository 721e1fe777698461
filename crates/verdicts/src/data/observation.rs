//! One point's row of a summary: its parameters, and what was measured there.

use std::ops::{Range, RangeInclusive};

use elect_config::RADIO_KEYS;
use elect_maths::{exp2, log2};
use elect_tables::numbers::{CONSTANT_NAMES, VALUE_SUFFIX};
use elect_tables::point::{CONSTANTS, LOG2_PREFIX, NAME, RADIO};
use elect_tables::summary::TRIALS;
use elect_tables::trials::names;
use elect_tables::{Cell, Record};

use super::impairments::UNIMPAIRED;
use super::swept_constants::Apart;
use crate::formula::{Formula, Magnitude};

/// These powers of two, and their inverses, are written as `2^k`. Up to 256 the
/// digits are as short, and the top end fits a `u128`.
const EXPONENTS_SHOWN: RangeInclusive<f64> = 9.0..=120.0;

/// Outside this range, a number's decimal form is mostly zeros.
const SHOWN_IN_DECIMAL: Range<f64> = 1e-4..1e19;

/// The one key that is a boolean. It counts as a setting only where it is true.
pub(super) const PAIRED: &str = "paired";

/// One point's row of a summary.
#[derive(Clone, Debug)]
pub struct Observation {
    config: String,
    record: Record,
    pub(super) apart: Apart,
}

impl Observation {
    /// The row `record`, from the results of the config named `config`.
    pub fn new(config: &str, record: Record) -> Self {
        Self {
            config: config.into(),
            record,
            apart: Apart::default(),
        }
    }

    /// A copy with the cell that `change` gives for each column, if any.
    pub(super) fn with_cells(&self, change: impl Fn(&str, &Cell) -> Option<Cell>) -> Self {
        let mut copy = Self::new(&self.config, Record::default());
        copy.apart = self.apart;
        for (column, cell) in self.record.iter() {
            if let Some(changed) = change(column, cell) {
                copy.record.push(column, changed);
            }
        }
        copy
    }

    /// The name of the config that it came from.
    pub fn config(&self) -> &str {
        &self.config
    }

    /// The row itself.
    pub fn record(&self) -> &Record {
        &self.record
    }

    /// The cell in a column. An impairment has one in any summary.
    pub fn cell(&self, column: &str) -> Option<&Cell> {
        match self.record.cell(column) {
            None if self.is_impairment(column) => Some(&UNIMPAIRED),
            cell => cell,
        }
    }

    /// The text in a column; empty if there is none.
    pub fn text(&self, column: &str) -> &str {
        self.record.text(column).unwrap_or("")
    }

    /// The whole number in a column; 0 if there is none.
    pub fn count(&self, column: &str) -> u64 {
        self.record.real(column).unwrap_or(0.0) as u64
    }

    /// The point's name.
    pub fn name(&self) -> &str {
        self.text(NAME)
    }

    /// The name of its algorithm.
    pub fn algorithm(&self) -> &str {
        self.text("algorithm")
    }

    /// The number of its trials.
    pub fn trials(&self) -> u64 {
        self.count(TRIALS)
    }

    /// Whether it ran on a silent channel, where every trial is cut off.
    pub fn is_silent(&self) -> bool {
        self.text("channel") == "silent"
    }

    /// Whether its worst set of IDs was searched for, and not enumerated.
    pub(crate) fn is_searched(&self) -> bool {
        self.record.flag(names::ids_exhaustive) == Some(false)
    }

    /// A statistic of a metric, such as its `mean` or `sd`, unless it is null.
    pub(crate) fn statistic(&self, metric: &str, statistic: &str) -> Option<f64> {
        self.record.real(&format!("{metric}_{statistic}"))
    }

    /// The columns that a config sets.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        self.parameters_with(self.apart)
    }

    pub(super) fn parameters_with(&self, apart: Apart) -> impl Iterator<Item = &str> {
        let mut parameters = Vec::new();
        for name in self.record.names().take_while(|&name| name != TRIALS) {
            if name == CONSTANTS && apart.constants {
                parameters.extend(CONSTANT_NAMES);
            } else if name == RADIO && apart.radio {
                parameters.extend(RADIO_KEYS);
            } else if name != NAME && !name.starts_with(LOG2_PREFIX) {
                parameters.push(name);
            }
        }
        parameters.into_iter()
    }

    /// Whether a config sets `column`, be it within `constants` or `radio`.
    pub fn is_key(&self, column: &str) -> bool {
        CONSTANT_NAMES.contains(&column)
            || RADIO_KEYS.contains(&column)
            || self
                .parameters_with(Apart::default())
                .any(|key| key == column)
    }

    /// The size that `column` only repeats as a float: `n` for `n_value`.
    pub fn size_behind(&self, column: &str) -> Option<&str> {
        let size = column.strip_suffix(VALUE_SUFFIX)?;
        if self.is_key(column) || self.record.cell(column).is_none() {
            return None;
        }
        self.parameters().find(|&key| key == size)
    }

    /// A parameter's value, as a config writes it.
    pub fn setting(&self, column: &str) -> Option<String> {
        let cell = self.cell(column).filter(|cell| !is_null(cell))?;
        let exponent = match self.log2_size(column) {
            Some(exponent) => exponent,
            None => cell.as_real().map_or(0.0, log2),
        };
        if is_shown_as_power(cell, exponent) {
            return Some(format!("2^{exponent}"));
        }
        match cell {
            Cell::Text(text) => text.clone(),
            Cell::Int(whole) => whole.map(|whole| whole.to_string()),
            Cell::Real(real) => real.map(|real| real_setting(real, exponent)),
            Cell::Flag(Some(true)) if column == PAIRED => Some("true".into()),
            Cell::Flag(_) => None,
        }
    }

    /// log₂ of a column that holds a size.
    pub fn log2_size(&self, column: &str) -> Option<f64> {
        self.record.real(&format!("{LOG2_PREFIX}{column}"))
    }

    /// A number that orders the points by a column.
    pub fn rank(&self, column: &str) -> Option<f64> {
        let cell = self.cell(column);
        if cell.is_some_and(is_null) {
            return None;
        }
        self.log2_size(column).or_else(|| cell?.as_real())
    }

    /// The value of a name in a formula. A metric stands for its mean: the
    /// computed one, or else the sample's with any censored trials counted as
    /// far as they got.
    pub fn magnitude(&self, column: &str) -> Option<Magnitude> {
        if let Some(exponent) = self.log2_size(column) {
            return Some(Magnitude::of_size(exponent));
        }
        if let Some(computed) = self.computed_for(column) {
            return Some(Magnitude::Plain(computed.value));
        }
        self.cell(column)
            .and_then(Cell::as_real)
            .or_else(|| self.statistic(column, "mean_at_least"))
            .map(Magnitude::Plain)
    }

    /// The value of `formula` here. `None` if a column is null. The value may
    /// be infinite or not a number.
    pub(crate) fn evaluate(&self, formula: &Formula) -> Option<f64> {
        formula.evaluate(&|column| self.magnitude(column))
    }

    /// The value of `formula` here, if it is a finite number.
    pub fn finite_value(&self, formula: &Formula) -> Option<f64> {
        self.evaluate(formula).filter(|value| value.is_finite())
    }
}

/// The sum of a count over `points`. The counts come from files, so the sum
/// saturates, and never wraps round to a plausible number.
pub fn total<'a>(points: impl IntoIterator<Item = &'a Observation>, column: &str) -> u64 {
    let mut sum: u64 = 0;
    for point in points {
        sum = sum.saturating_add(point.count(column));
    }
    sum
}

/// Most keys are null at any one point. Seeing that first saves a search of the
/// whole row for a logarithm.
fn is_null(cell: &Cell) -> bool {
    matches!(cell, Cell::Text(None) | Cell::Int(None) | Cell::Real(None))
}

/// `exponent` is the cell's logarithm. That is also whole for 2^60 + 1, so the
/// cell itself must be looked at.
fn is_shown_as_power(cell: &Cell, exponent: f64) -> bool {
    if exponent.fract() != 0.0 || !EXPONENTS_SHOWN.contains(&exponent.abs()) {
        return false;
    }
    match cell {
        Cell::Text(text) => *text == Some((1_u128 << exponent.abs() as u32).to_string()),
        Cell::Int(whole) => whole.is_some_and(|whole| whole.count_ones() == 1),
        _ => cell.as_real() == Some(exp2(exponent)),
    }
}

fn real_setting(value: f64, exponent: f64) -> String {
    if value == 0.0 || SHOWN_IN_DECIMAL.contains(&value.abs()) {
        value.to_string()
    } else if exp2(exponent.round()) == value {
        format!("2^{exponent}")
    } else {
        format!("{value:e}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::point;

    #[test]
    fn a_setting_reads_as_in_a_config() {
        for (value, text) in [
            (256.0, "256"),
            (512.0, "2^9"),
            (0.25, "0.25"),
            (exp2(-200.0), "2^-200"),
            (3e-7, "3e-7"),
        ] {
            assert_eq!(point("", &[("x", value)]).setting("x").unwrap(), text);
        }
    }

    #[test]
    fn a_total_does_not_wrap() {
        let huge = point("", &[("trials", exp2(63.0))]);
        assert_eq!(total([&huge, &huge, &point("", &[])], TRIALS), u64::MAX);
    }
}
