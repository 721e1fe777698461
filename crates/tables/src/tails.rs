//! The columns of `tails.parquet`: the computed P(T > t) at each point.

use std::sync::Arc;

use elect_config::Point;
use elect_exact::{Computed, TailStep};

use crate::column::Getter::{Flag, Real, Text};
use crate::column::{Column, Values};

/// The column with t.
pub const ROUNDS: &str = "rounds";
/// The column with log P(T > t).
pub const LOG2_ABOVE: &str = "log2_above";

pub(crate) const COLUMNS: &[Column<StoredStep>] = &[
    Column {
        name: crate::point::NAME,
        meaning: "The point's name.",
        value: Text(|row| Some((*row.point).into())),
    },
    Column {
        name: ROUNDS,
        meaning: "A length that the election can have. Exact below 2^53.",
        value: Real(|row| Some(row.step.rounds.get() as f64)),
    },
    Column {
        name: LOG2_ABOVE,
        meaning: "The logarithm of the chance that it is longer, to four decimal places.",
        value: Real(|row| Some(row.step.log2_above)),
    },
    Column {
        name: "is_upper_bound",
        meaning: "True only in a last row that falls below 2^-256 by more than can be computed. Its `log2_above` is an upper bound.",
        value: Flag(|row| Some(row.step.is_upper_bound)),
    },
];

/// One row of the table.
pub struct StoredStep {
    point: Arc<str>,
    step: TailStep,
}

/// The rows of `point`, by rising time.
pub fn steps(point: &Point, computed: &Computed) -> Vec<StoredStep> {
    let name: Arc<str> = point.name.as_str().into();
    let steps = computed.tail.steps().iter();
    steps
        .map(|&step| StoredStep {
            point: name.clone(),
            step,
        })
        .collect()
}

/// `rows` as columns, by name and in order.
pub fn to_columns(rows: &[StoredStep]) -> Vec<(&'static str, Values<'_>)> {
    COLUMNS
        .iter()
        .map(|column| (column.name, column.values(rows)))
        .collect()
}
