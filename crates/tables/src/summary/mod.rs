//! The columns of `summary.parquet`, after those that name the point.
//!
//! A [`Tally`] gathers a point's rows in bounded memory, and [`record`] turns
//! it into the point's row. That has the `COUNTS`, then the `RATE_COLUMNS` of
//! each rate, the `STATISTICS` of each metric, and last what is `COMPUTED`
//! without any trial.

mod histogram;
pub(crate) mod lone;
pub mod paired;
mod tally;

use elect_config::{Catalogue, Point};
use elect_exact::Computed;
use elect_maths::statistics::{Z_95, wilson};

use crate::column::Getter::{Int, Real};
use crate::column::{Column, Content, push_columns};
use crate::numbers;
use crate::point::identity;
use crate::record::{Cell, Record};
use crate::trials::{METRICS, Row, SAME_IN_EVERY_TRIAL};
pub(crate) use histogram::Bin;
use tally::Observed;
pub use tally::Tally;

/// The first column after those that name the point.
pub const TRIALS: &str = "trials";

pub(crate) const COUNTS: &[Column<Tally>] = &[
    Column {
        name: TRIALS,
        meaning: "The trials that were run.",
        value: Int(|tally| Some(tally.trials)),
    },
    Column {
        name: "elected",
        meaning: "Those that elected.",
        value: Int(|tally| Some(tally.trials - tally.not_elected())),
    },
    Column {
        name: "failed",
        meaning: "Those that ended otherwise.",
        value: Int(|tally| Some(tally.failed)),
    },
    Column {
        name: "censored",
        meaning: "Those that were cut off.",
        value: Int(|tally| Some(tally.censored)),
    },
    Column {
        name: "several_leaders",
        meaning: "Those that ended with more than one leader.",
        value: Int(|tally| Some(tally.several_leaders)),
    },
    Column {
        name: "no_leader",
        meaning: "Those that had no leader when they ended or were cut off.",
        value: Int(|tally| Some(tally.no_leader)),
    },
    Column {
        name: "unheard_leader",
        meaning: "Those of a full election that had one leader, but did not end with all the others hearing it.",
        value: Int(|tally| Some(tally.unheard_leader)),
    },
    Column {
        name: "crashes",
        meaning: "Those in which some device `crashed`.",
        value: Int(|tally| Some(tally.crashes)),
    },
];

/// Each of these counts becomes a share of the trials, in the [`RATE_COLUMNS`].
pub(crate) const RATES: &[Rate] = &[
    Rate {
        name: "failure_rate",
        count: Tally::not_elected,
    },
    Rate {
        name: "censored_rate",
        count: |tally| tally.censored,
    },
    Rate {
        name: "no_leader_rate",
        count: |tally| tally.no_leader,
    },
    Rate {
        name: "several_leaders_rate",
        count: |tally| tally.several_leaders,
    },
    Rate {
        name: "not_one_leader_rate",
        count: |tally| tally.no_leader + tally.several_leaders,
    },
    Rate {
        name: "unheard_leader_rate",
        count: |tally| tally.unheard_leader,
    },
];

/// Each name follows that of a rate.
pub(crate) const RATE_COLUMNS: &[Column<Share>] = &[
    Column {
        name: "",
        meaning: "The share of the trials.",
        value: Real(|share| Some(share.value)),
    },
    Column {
        name: "_ci_low",
        meaning: "The low end of Wilson's 95% interval.",
        value: Real(|share| Some(share.low)),
    },
    Column {
        name: "_ci_high",
        meaning: "Its high end.",
        value: Real(|share| Some(share.high)),
    },
];

/// Each name follows that of a metric. A statistic is null unless it would be
/// the same however the censored trials had gone on.
pub(crate) const STATISTICS: &[Column<Observed>] = &[
    Column {
        name: "_count",
        meaning: "Trials in which it is not null.",
        value: Int(|seen| Some(seen.count())),
    },
    Column {
        name: "_mean",
        meaning: "The mean. **Null if any trial was censored**, as are the next three.",
        value: Real(|seen| Some(seen.uncensored()?.mean)),
    },
    Column {
        name: "_ci_low",
        meaning: "The low end of Student's 95% interval for the mean.",
        value: Real(|seen| Some(seen.interval()?.0)),
    },
    Column {
        name: "_ci_high",
        meaning: "Its high end.",
        value: Real(|seen| Some(seen.interval()?.1)),
    },
    Column {
        name: "_sd",
        meaning: "The standard deviation.",
        value: Real(|seen| seen.uncensored()?.deviation()),
    },
    Column {
        name: "_mean_at_least",
        meaning: "The mean with censored trials counted as far as they got: a lower bound.",
        value: Real(|seen| seen.all.mean()),
    },
    Column {
        name: "_mean_if_ended",
        meaning: "The mean over the trials that were not censored.",
        value: Real(|seen| seen.ended.mean()),
    },
    Column {
        name: "_min",
        meaning: "The least value. Null where censoring leaves it unknown, as are the rest.",
        value: Real(Observed::least),
    },
    Column {
        name: "_q10",
        meaning: "The least value with 10% of trials at or below it.",
        value: Real(|seen| seen.percentile(10)),
    },
    Column {
        name: "_q50",
        meaning: "The same for 50%: the median.",
        value: Real(|seen| seen.percentile(50)),
    },
    Column {
        name: "_q90",
        meaning: "The same for 90%.",
        value: Real(|seen| seen.percentile(90)),
    },
    Column {
        name: "_q99",
        meaning: "The same for 99%.",
        value: Real(|seen| seen.percentile(99)),
    },
    Column {
        name: "_max",
        meaning: "The greatest value.",
        value: Real(|seen| seen.percentile(100)),
    },
];

pub(crate) const OF_THE_ENGINE: &[Column<Point>] = &[Column {
    name: "neglected_probability",
    meaning: "A bound on the chance, in one trial, of all that the [cohort engine](cohort.md) leaves out. 0 on the device engine.",
    value: Real(|point| Some(point.neglected)),
}];

/// The true mean of `rounds`, and the two bounds on it.
pub const ROUNDS_EXPECTED: &str = "rounds_expected";
/// The low one.
pub const ROUNDS_EXPECTED_LOW: &str = "rounds_expected_low";
/// The high one.
pub const ROUNDS_EXPECTED_HIGH: &str = "rounds_expected_high";
/// The true value of `failure_rate`, were no trial cut off.
pub const FAILURE_PROBABILITY: &str = "failure_probability";

pub(crate) const COMPUTED: &[Column<Computed>] = &[
    Column {
        name: ROUNDS_EXPECTED,
        meaning: "The true mean time, to within 10^-6 of itself. Infinite where it is; null where it cannot be computed so closely.",
        value: Real(Computed::rounds_expected),
    },
    Column {
        name: ROUNDS_EXPECTED_LOW,
        meaning: "It is sure to be at least this. The bounds may be known where it is null.",
        value: Real(|computed| Some(computed.mean?.low)),
    },
    Column {
        name: ROUNDS_EXPECTED_HIGH,
        meaning: "It is sure to be at most this.",
        value: Real(|computed| Some(computed.mean?.high)),
    },
    Column {
        name: FAILURE_PROBABILITY,
        meaning: "The chance of electing nobody, or of never halting, to within 10^-6 of itself; or null.",
        value: Real(Computed::failure_probability),
    },
    Column {
        name: "failure_probability_high",
        meaning: "It is sure to be at most this, which may be known where it is too small to compute.",
        value: Real(|computed| Some(computed.failure?.high)),
    },
    Column {
        name: "worst_repetitions_low",
        meaning: "For `derandomized`, whatever its `ids`, `table_seed` and `repetitions`: on at least 95% of random tables, some set of n IDs needs this many repetitions or more. Null where no useful [bound](deterministic.md) is proved.",
        value: Int(|computed| computed.worst_repetitions.low),
    },
    Column {
        name: "worst_repetitions_high",
        meaning: "On at least 95% of them, no set of n IDs needs more than this many. So both ends hold on at least 90%.",
        value: Int(|computed| computed.worst_repetitions.high),
    },
];

pub(crate) struct Rate {
    name: &'static str,
    count: fn(&Tally) -> u64,
}

/// A share of the trials, with its interval.
pub(crate) struct Share {
    value: f64,
    low: f64,
    high: f64,
}

impl Share {
    fn new(count: u64, trials: u64) -> Self {
        let value = count as f64 / trials as f64;
        let (low, high) = wilson(value, trials as f64, Z_95);
        Self { value, low, high }
    }
}

/// Whether `column` is a share of the trials.
pub fn is_rate(column: &str) -> bool {
    RATES.iter().any(|rate| rate.name == column)
}

/// The row of `point` before any work: it has every column, but no result.
pub fn blank_record(point: &Point, catalogue: &Catalogue) -> Record {
    record(point, catalogue, &Tally::default(), &Computed::default())
}

/// The row of `point`.
pub fn record(point: &Point, catalogue: &Catalogue, tally: &Tally, computed: &Computed) -> Record {
    let mut record = identity(point, catalogue);
    push_measured(&mut record, tally);
    push_columns(&mut record, "", OF_THE_ENGINE, point);
    push_columns(&mut record, "", COMPUTED, computed);
    push_columns(&mut record, "", lone::COLUMNS, computed);
    tally.differences.push_to(&mut record);
    // An algorithm may compute columns of its own, for a perfect channel.
    let is_perfect = point.request.impairments.is_perfect();
    for &(name, value) in point.setup.measures() {
        record.push(name, Cell::Real(is_perfect.then_some(value)));
    }
    record.extend(numbers::missing_from(&record));
    record
}

fn push_measured(record: &mut Record, tally: &Tally) {
    push_columns(record, "", COUNTS, tally);
    for rate in RATES {
        let share = Share::new((rate.count)(tally), tally.trials);
        push_columns(record, rate.name, RATE_COLUMNS, &share);
    }
    for (metric, samples) in METRICS.iter().zip(&tally.samples) {
        push_columns(record, metric.name, STATISTICS, &Observed::new(samples));
    }
    for (name, content) in Row::to_columns(tally.first.as_slice()) {
        if let (true, Content::Same(cell)) = (SAME_IN_EVERY_TRIAL.contains(&name), content) {
            record.push(name, cell);
        }
    }
}

/// The names of the columns that every point has.
pub(crate) fn column_names() -> Vec<String> {
    let mut blank = Record::default();
    push_measured(&mut blank, &Tally::default());
    push_columns(&mut blank, "", COMPUTED, &Computed::default());
    push_columns(&mut blank, "", lone::COLUMNS, &Computed::default());
    let of_the_engine = OF_THE_ENGINE.iter().map(|column| column.name);
    blank
        .names()
        .chain(of_the_engine)
        .map(String::from)
        .collect()
}
