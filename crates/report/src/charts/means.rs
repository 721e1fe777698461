//! What a caption says of the means in a figure: which are computed, which are
//! infinite and so not drawn, and which have an error that no bar can show.

use elect_messages::counted;
use elect_verdicts::{
    Formula, Observation, Reading, SamplingError, Series, first_infinite, source_of_times,
};

/// A caption names this many series with infinite means, and counts the rest.
const MOST_SERIES_NAMED: usize = 6;

/// A curve may fall from a computed mean to a sampled one for no other reason.
const ONLY_IF_PERFECT: &str =
    "They are computed only on a perfect channel, and a sampled one can be far too low";

/// How the names of the columns begin that owe nothing to the trials.
const COMPUTED_COLUMNS: [&str; 5] = [
    "rounds_expected",
    "failure_probability",
    "worst_repetitions_low",
    "worst_repetitions_high",
    "lone_",
];

/// Whether `formula` reads nothing that was sampled at any of `points`.
pub(super) fn is_computed(points: &[&Observation], formula: &Formula) -> bool {
    let mut columns = formula.columns().iter();
    columns.all(|column| points.iter().all(|point| is_computed_at(point, column)))
}

fn is_computed_at(point: &Observation, column: &str) -> bool {
    COMPUTED_COLUMNS
        .iter()
        .any(|start| column.starts_with(start))
        || point.is_key(column)
        || Reading::shown(point, &Formula::column(column))
            .is_none_or(|reading| reading.is_computed() || reading.is_infinite())
}

/// The sentences on `formulas` at `series`. Each is a whole sentence, without
/// its full stop.
pub(super) fn remarks(series: &[Series<'_>], formulas: &[&Formula]) -> Vec<String> {
    let points: Vec<&Observation> = series.iter().flat_map(Series::points).collect();
    let mut remarks = Vec::new();
    if let Some(source) = source_of_times(&points, formulas) {
        remarks.push(format!("Mean times are {source}"));
        if source.contains("computed") && points.iter().any(|point| point.is_impaired()) {
            remarks.push(ONLY_IF_PERFECT.into());
        }
    }
    remarks.extend(on_sleep(&points, formulas).map(String::from));
    remarks.extend(on_infinite_means(series, formulas));
    // A bound has a marker of its own.
    let is_unmarked =
        |reading: Reading| reading.error == SamplingError::Unknown && !reading.is_partly_known();
    if has_reading(series, formulas, is_unmarked) {
        remarks.push(
            "A sampled mean whose trials show no spread has no bar, and an unknown error".into(),
        );
    }
    if has_reading(series, formulas, |reading| reading.is_unknown()) {
        remarks.push("A value that lower bounds leave open on both sides is not drawn".into());
    }
    remarks
}

/// The cost of sleep grows with the time, whose sampled mean can be far too low.
pub(crate) fn on_sleep(points: &[&Observation], formulas: &[&Formula]) -> Option<&'static str> {
    let pays_for_sleep = points
        .iter()
        .any(|point| point.rank("sleep_mw") > Some(0.0));
    (pays_for_sleep && reads_millijoules(formulas)).then_some(
        "Millijoules are sampled, and lack the sleep of long trials too rare to have been seen",
    )
}

pub(crate) fn reads_millijoules(formulas: &[&Formula]) -> bool {
    let mut columns = formulas.iter().flat_map(|formula| formula.columns());
    columns.any(|column| column.starts_with("millijoules_"))
}

fn has_reading(series: &[Series<'_>], formulas: &[&Formula], is_such: fn(Reading) -> bool) -> bool {
    let mut levels = series.iter().flat_map(|series| &series.levels);
    levels.any(|level| {
        let mut readings = formulas.iter().filter_map(|formula| level.shown(formula));
        readings.any(is_such)
    })
}

/// Names the series that have points at which one of `formulas` is infinite.
fn on_infinite_means(series: &[Series<'_>], formulas: &[&Formula]) -> Option<String> {
    let is_infinite = |point: &&Observation| {
        let mut formulas = formulas.iter();
        formulas.any(|formula| first_infinite([*point], formula).is_some())
    };
    let mut total = 0;
    let mut entries = Vec::new();
    for series in series {
        let infinite = series.points().filter(is_infinite).count();
        if infinite > 0 {
            total += infinite as u64;
            let all = series.points().count();
            entries.push(format!("{} ({infinite} of {all})", series.label));
        }
    }
    (total > 0).then(|| {
        format!(
            "The computed mean time is infinite, and not drawn, at {}: {}",
            counted(total, "point"),
            some_of(entries)
        )
    })
}

/// The first few `entries`, which are about one series each.
pub(super) fn some_of(mut entries: Vec<String>) -> String {
    if entries.len() > MOST_SERIES_NAMED {
        let more = entries.len() - MOST_SERIES_NAMED;
        entries.truncate(MOST_SERIES_NAMED);
        entries.push(format!("and {more} more series"));
    }
    entries.join("; ")
}
