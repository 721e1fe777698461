//! What a table shows of a paired run: the differences, and what they are of.

use elect_tables::summary::paired::{DIFFERENCES, PAIRED_TRIALS, PAIRED_WITH, is_difference};
use elect_verdicts::Observation;

use super::field::Field;

/// The columns that end a table whose columns the user did not choose.
pub(super) fn usual_columns(points: &[&Observation]) -> Vec<&'static str> {
    let compared = compared(points);
    if compared.is_empty() {
        return Vec::new();
    }
    let any = |holds: &dyn Fn(&Observation) -> bool| compared.iter().any(|point| holds(point));
    let [energy, rounds, millijoules, failures] = DIFFERENCES;
    let mut columns = vec![energy, rounds];
    if any(&|point| point.count("millijoules_max_count") > 0) {
        columns.push(millijoules);
    }
    let is_not_zero = |point: &Observation, column| point.record().real(column) != Some(0.0);
    if any(&|point| is_not_zero(point, "failure_rate") || is_not_zero(point, failures)) {
        columns.push(failures);
    }
    if any(&|point| point.count(PAIRED_TRIALS) != point.trials()) {
        columns.push(PAIRED_TRIALS);
    }
    if one_baseline(&compared).is_none() {
        columns.push(PAIRED_WITH);
    }
    columns
}

/// Says what is subtracted from what, and why a difference is missing.
pub(super) fn notes(points: &[&Observation], fields: &[Field]) -> Vec<String> {
    let compared = compared(points);
    let mut shown: Vec<&String> = Vec::new();
    for field in fields {
        shown.extend(field.formula.columns());
    }
    shown.retain(|column| is_difference(column));
    if shown.is_empty() || compared.is_empty() {
        return Vec::new();
    }
    let name = one_baseline(&compared).unwrap_or(format!("which {PAIRED_WITH} names"));
    let mut notes = vec![format!(
        "A difference is the row's value minus its baseline's, averaged over pairs of trials with \
         the same coins. The baseline is the config's first point at the same n, {name}."
    )];
    let lacks_one = |point: &&Observation| {
        let mut cells = shown.iter().map(|column| point.record().real(column));
        cells.any(|cell| cell.is_none())
    };
    if compared.iter().any(lacks_one) {
        notes.push(
            "A difference is missing where either point has a censored trial, a mean time not \
             known to be finite, IDs that were only searched for, or no such value."
                .into(),
        );
    }
    notes
}

/// The points that have a baseline.
fn compared<'a>(points: &[&'a Observation]) -> Vec<&'a Observation> {
    let mut compared = points.to_vec();
    compared.retain(|point| !point.text(PAIRED_WITH).is_empty());
    compared
}

/// The name of the baseline of all the `compared` points, without any parts
/// that change with n. `None` if they have baselines that differ in more.
fn one_baseline(compared: &[&Observation]) -> Option<String> {
    let mut names: Vec<String> = Vec::new();
    for point in compared {
        names.push(point.text(PAIRED_WITH).replace(char::is_control, " "));
    }
    if names.iter().any(|name| *name != names[0]) {
        names = names.iter().map(|name| at_any_n(name)).collect();
    }
    names.dedup();
    (names.len() == 1).then(|| names.remove(0))
}

/// The engine ends a name, and `auto` picks it by n.
fn at_any_n(name: &str) -> String {
    let mut parts: Vec<&str> = name.split('/').collect();
    parts.pop();
    parts.retain(|part| !part.starts_with("n="));
    parts.join("/")
}
