//! The sentences under a table: what is held fixed, and how to read its cells.

use std::collections::HashSet;

use elect_messages::{count, excerpt};
use elect_tables::summary::FAILURE_PROBABILITY;
use elect_tables::trials::names;
use elect_verdicts::{Formula, Observation, grouped, listed, source_of_times, total};

use super::field::Field;
use super::grid::{Column, NULL, counts, has_field};
use super::keys::Fixed;
use crate::charts::{on_sleep, reads_millijoules};
use crate::summary::{UNKNOWN_MARGIN, remark_on_misses};

/// The keys and counts that have no column, and the `conditions` of all rows.
pub(super) fn on_what_is_fixed(
    points: &[&Observation],
    fields: &[Field],
    fixed: Vec<Fixed<'_>>,
    conditions: &str,
) -> Vec<String> {
    let mut everywhere = Vec::new();
    let mut others = String::new();
    for group in grouped(fixed, |fixed| fixed.algorithms.clone()) {
        let settings = group
            .iter()
            .map(|one| format!("{} = {}", excerpt(one.key), one.value));
        let settings: Vec<String> = settings.collect();
        if group[0].algorithms.is_empty() {
            everywhere = settings;
        } else {
            let algorithms = listed(&group[0].algorithms).replace(char::is_control, " ");
            others += &format!(" For {algorithms}: {}.", settings.join(", "));
        }
    }
    for &column in counts(points) {
        if !has_field(fields, column) {
            everywhere.push(range_of(points, column));
        }
    }
    let mut parts = vec![everywhere.join(", "), conditions.to_owned()];
    parts.retain(|part| !part.is_empty());
    if !parts.is_empty() {
        others.insert_str(0, &format!("In every row: {}.", parts.join("; ")));
    }
    let note = others.trim_start().to_owned();
    if note.is_empty() {
        Vec::new()
    } else {
        vec![note]
    }
}

fn range_of(points: &[&Observation], column: &str) -> String {
    let counts = points.iter().map(|point| point.count(column));
    let [least, most] = [counts.clone().min(), counts.max()].map(Option::unwrap_or_default);
    if least == most {
        format!("{column} = {}", count(least))
    } else {
        format!("{column} = {} to {}", count(least), count(most))
    }
}

/// How to read the rows of impaired points, if there are any.
pub(super) fn on_impairments(points: &[&Observation], fields: &[Field]) -> Option<String> {
    if !points.iter().any(|point| point.is_impaired()) {
        return None;
    }
    let mut note = String::new();
    if has_field(fields, "failure_rate") {
        note += "failure_rate counts the trials that failed or were censored. ";
    }
    let kinds = ["no_leader", "several_leaders", "unheard_leader"];
    if total(points.iter().copied(), "censored") > 0
        && kinds.iter().any(|kind| has_field(fields, kind))
    {
        note += "A censored trial also counts with the leaders that it had by then. ";
    }
    note += "Means include the trials that did not elect. With loss, jamming or stagger, nothing \
             is computed and no algorithm's guarantees apply.";
    Some(note)
}

/// Where the times and the chances come from.
pub(super) fn on_values(points: &[&Observation], fields: &[Field]) -> Vec<String> {
    let formulas: Vec<&Formula> = fields.iter().map(|field| &field.formula).collect();
    let mut notes = Vec::new();
    if let Some(source) = source_of_times(points, &formulas) {
        let mut note = format!("Mean times are {source}.");
        let is_cut_off = |point: &&Observation| {
            point.computed_mean().is_some() && point.setting("max_rounds").is_some()
        };
        if points.iter().any(is_cut_off) {
            note += " A computed one is for runs that no max_rounds cuts off.";
        }
        if source.contains("sampled") {
            note += " A sample that lacks the rare long trials gives too low a mean.";
        }
        notes.push(note);
    }
    if has_field(fields, FAILURE_PROBABILITY) {
        notes.push("P(failure) is the computed chance of electing nobody or never halting.".into());
    }
    notes.extend(on_radio(points, &formulas));
    notes.extend(on_sleep(points, &formulas).map(|remark| format!("{remark}.")));
    let mut columns = formulas.iter().flat_map(|formula| formula.columns());
    let has_sampled_time = columns.any(|column| column.starts_with("rounds_mean"));
    if has_sampled_time {
        notes.push("rounds_mean is the sample's, and can be far too low.".into());
    }
    if has_sampled_time || formulas.iter().any(|formula| formula.reads(names::rounds)) {
        notes.extend(remark_on_misses(points));
    }
    notes
}

/// What the millijoules rest on, if there is one radio. Several have columns.
fn on_radio(points: &[&Observation], formulas: &[&Formula]) -> Option<String> {
    let radios: HashSet<String> = points
        .iter()
        .filter_map(|point| point.radio_in_words())
        .collect();
    if radios.len() > 1 || !reads_millijoules(formulas) {
        return None;
    }
    let radio = radios.into_iter().next()?.replace(char::is_control, " ");
    Some(format!("The millijoules are those of {radio}."))
}

/// Explains each sign that some cell has.
pub(super) fn on_signs(columns: &[Column]) -> Option<String> {
    let numbers = columns.iter().filter(|column| column.is_number);
    let cells: Vec<&String> = numbers.flat_map(|column| &column.cells).collect();
    let has = |is_such: fn(&str) -> bool| cells.iter().any(|cell| is_such(cell));
    let mut sentences = Vec::new();
    if has(|cell| cell.contains('±') && !cell.ends_with('?')) {
        sentences.push("± covers a 95% interval.");
    }
    if has(|cell| cell.ends_with("± ?")) {
        sentences.push(UNKNOWN_MARGIN);
    }
    if has(|cell| cell.starts_with(['≥', '≤']) || cell == "unknown") {
        sentences.push(
            "A value is only a bound, or unknown, where trials were censored, the worst IDs were \
             only searched for, or no more could be computed.",
        );
    }
    if has(|cell| cell == NULL) {
        sentences.push("A dash marks a value that does not apply or is not known.");
    }
    (!sentences.is_empty()).then(|| sentences.join(" "))
}
