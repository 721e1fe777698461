//! The columns of a stored summary, as a command line names them.

use elect_config::Catalogue;
use elect_messages::{excerpt, nearest_name};
use elect_tables::point::NAME;
use elect_tables::trials::{METRICS, is_metric};
use elect_verdicts::{Formula, Observation, column_of, replace_names};

use crate::experiment::Scope;

/// The name of the column that `text` stands for, if there is such a column.
pub(crate) fn column_name(text: &str) -> String {
    column_of(text.trim()).replace('-', "_")
}

/// `text`, with each size in place of its `_value` column. A series can run
/// only along the size itself, which also has a value past a float's range.
pub(crate) fn with_sizes(points: &[Observation], text: &str) -> String {
    replace_names(text, |name| points.first()?.size_behind(name))
}

/// The key that `text` names, if there is such a key.
pub(crate) fn key_name(points: &[Observation], text: &str) -> String {
    with_sizes(points, &column_name(text))
}

/// Whether the summary has `column`, be it null in every row.
pub(crate) fn has_column(points: &[&Observation], column: &str) -> bool {
    points.iter().any(|point| point.cell(column).is_some())
}

/// The column or the formula in `text`.
pub(crate) fn formula_in(
    catalogue: &Catalogue,
    points: &[&Observation],
    text: &str,
) -> Result<Formula, String> {
    let is_known = |column: &str| is_metric(column) || has_column(points, column);
    // As a formula, `energy-max` would be a difference. A user's own key may
    // have any spelling.
    for column in [column_name(text), text.trim().into()] {
        if is_known(&column) {
            return Ok(Formula::column(&column));
        }
    }
    let scope = Scope {
        catalogue,
        // Without points it lets any name pass, for the fuller message below.
        points: &[],
        configs: &[],
        quick: false,
    };
    let formula = scope
        .read_formula(text)
        .map_err(|why| format!("this {why}"))?;
    match formula.columns().iter().find(|column| !is_known(column)) {
        Some(unknown) => Err(no_such_column(points, unknown)),
        None => Ok(formula),
    }
}

/// The keys that some of `points` have a value for.
pub(crate) fn keys<'a>(points: &[&'a Observation]) -> Vec<&'a str> {
    let all = points.iter().take(1).flat_map(|point| point.parameters());
    all.filter(|key| has_value(points, key)).collect()
}

/// The same, with both `constants` and `radio` and the keys within them.
pub(crate) fn all_keys<'a>(points: &[&'a Observation]) -> Vec<&'a str> {
    let Some(first) = points.first() else {
        return Vec::new();
    };
    let columns = first.record().names();
    columns
        .filter(|column| first.is_key(column) && has_value(points, column))
        .collect()
}

/// An impairment that is 0 throughout is not worth naming.
fn has_value(points: &[&Observation], column: &str) -> bool {
    let is_set =
        |point: &&Observation| point.setting(column).is_some() && !point.is_free_of(column);
    points.iter().any(is_set)
}

/// Says that `given` is none of the keys of `points`, and lists them.
pub(crate) fn no_such_key(points: &[&Observation], given: &str) -> String {
    let keys = all_keys(points);
    format!(
        "no point has a key `{}`; {}\n  keys: {}",
        excerpt(given),
        advice(given, &keys),
        keys.join(", ")
    )
}

/// Says that `given` is none of the columns, and lists those that have a value
/// at some of `points`.
pub(crate) fn no_such_column(points: &[&Observation], given: &str) -> String {
    let keys = all_keys(points);
    let mut metrics: Vec<&str> = METRICS.iter().map(|metric| metric.name).collect();
    metrics.retain(|metric| points.iter().any(|point| point.magnitude(metric).is_some()));

    let mut all = metrics.clone();
    let mut suffixes = Vec::new();
    let mut others = Vec::new();
    let columns = points.iter().take(1).flat_map(|row| row.record().names());
    for column in columns.filter(|&column| column != NAME && has_value(points, column)) {
        all.push(column);
        match statistic_in(points, column) {
            Some(suffix) if !suffixes.contains(&suffix) => suffixes.push(suffix),
            None if !keys.contains(&column) => others.push(column),
            _ => {}
        }
    }
    format!(
        "the summary has no column `{}`; {}\n  keys: {}\n  metrics: {}\n  after a metric: {}\n  \
         other columns: {}",
        excerpt(given),
        advice(given, &all),
        keys.join(", "),
        metrics.join(", "),
        suffixes.join(", "),
        others.join(", ")
    )
}

/// The end of `column`, such as `_q50`, if every metric has a column that ends
/// so.
fn statistic_in<'a>(points: &[&Observation], column: &'a str) -> Option<&'a str> {
    let suffix = METRICS
        .iter()
        .find_map(|metric| column.strip_prefix(metric.name))?;
    let is_common = has_column(&points[..1], &format!("{}{suffix}", METRICS[0].name));
    (is_common && !is_metric(column)).then_some(suffix)
}

/// A name that was cut short, such as `eps`, is a near miss too.
fn advice(given: &str, known: &[&str]) -> String {
    let completed = known.iter().find(|name| name.starts_with(given));
    match completed.copied().or(nearest_name(given, known)) {
        Some(nearest) if !given.is_empty() => format!("did you mean `{nearest}`?"),
        _ => "use one of these".into(),
    }
}
