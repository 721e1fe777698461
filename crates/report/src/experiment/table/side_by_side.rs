//! A table with a column for each series, and a row for each size.

use elect_verdicts::rules::lead::{Entry, Standing};
use elect_verdicts::{Formula, Level, Series};

use super::{FilledTable, Part};
use crate::comparison::{Field, Selection};

pub(super) fn table(selection: &Selection, field: &Field<'_>, names_least: bool) -> FilledTable {
    let (axis, metric) = (selection.axis(), &selection.metric);
    let columns: Vec<&Series<'_>> = field.ours.iter().collect();
    let mut header = axis.0.to_vec();
    header.extend(columns.iter().map(|series| series.label.clone()));
    if names_least {
        header.push("least".into());
    }
    let mut rows = Vec::new();
    for levels in axis.align(&columns) {
        let Some(first) = levels.iter().flatten().next() else {
            continue;
        };
        let mut row = axis.settings(first.first());
        let mut entries = Vec::new();
        for (series, level) in columns.iter().zip(&levels) {
            row.push(cell(*level, metric));
            if let Some(entry) = level.and_then(|level| Entry::shown(level, metric)) {
                entries.push((series.label.as_str(), entry));
            }
        }
        if names_least {
            row.push(least(&entries));
        }
        rows.push(row);
    }
    FilledTable {
        title: String::new(),
        header,
        rows,
        notes: Vec::new(),
        part: Part::Claim,
    }
}

fn cell(level: Option<&Level<'_>>, metric: &Formula) -> String {
    match level.and_then(|level| level.shown(metric)) {
        Some(reading) if reading.is_computed() => reading.text() + " (computed)",
        Some(reading) => reading.text(),
        None => String::new(),
    }
}

/// The label of the least of `entries`, with all that may be as small.
fn least(entries: &[(&str, Entry)]) -> String {
    let mut rising: Vec<&(&str, Entry)> = entries.iter().collect();
    rising.retain(|(_, entry)| !entry.reading.is_infinite());
    rising.sort_by(|a, b| a.1.reading.value.total_cmp(&b.1.reading.value));
    let Some(((label, best), others)) = rising.split_first() else {
        return String::new();
    };
    let (mut labels, mut is_unclear) = (vec![*label], false);
    for (other, entry) in others {
        let standing = best.standing(entry);
        if standing != Standing::Less {
            labels.push(other);
            is_unclear |= standing == Standing::Unclear;
        }
    }
    if !is_unclear {
        labels.join("; ")
    } else if best.is_partly_known() {
        format!("not known: {label} is only a bound")
    } else {
        format!("cannot be told apart: {}", labels.join("; "))
    }
}
