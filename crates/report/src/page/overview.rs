//! The overview: the totals, the headline tables, and the constants of all
//! claims. What is beyond the paper stays out of the totals.

use std::collections::BTreeMap;

use elect_messages::{counted, markdown};
use elect_verdicts::Verdict;

use super::findings::MOST_SERIES;
use super::markup::{escaped, grid, joined, section};
use super::{Claim, REPORT, numbered, reading};
use crate::conclusion::{Conclusion, JudgedCheck};
use crate::experiment::Headline;

const HEADLINE_HEADER: [&str; 6] = [
    "Model",
    "Time",
    "Energy",
    "Reference",
    "Measured",
    "Verdict",
];

pub(super) const CONSTANTS_HEADER: [&str; 3] = ["Check", "Series", "Measured"];

pub(crate) fn text(conclusions: &[Conclusion<'_>], quick: bool, trials: u64) -> String {
    let claims = numbered(conclusions);
    let mut tables = headline_tables(&claims);
    tables.push(section("Hidden constants", vec![all_constants(&claims)]));
    let mut blocks = vec![
        "# Overview".into(),
        format!("[Back to the report]({REPORT})"),
        reading::warning(quick),
        totals(conclusions, trials),
        format!("{}{}", reading::TERMS, reading::unknown_margins(&tables)),
    ];
    blocks.extend(tables);
    joined(blocks)
}

fn totals(conclusions: &[Conclusion<'_>], trials: u64) -> String {
    let (mut claims, mut held, mut checks, mut controls) = (0, 0, 0, 0);
    for conclusion in conclusions {
        if conclusion.is_beyond_the_paper() {
            continue;
        }
        claims += 1;
        held += usize::from(conclusion.is_confirmed());
        for judged in &conclusion.checks {
            checks += 1;
            controls += usize::from(judged.check.is_control());
        }
    }
    if claims == 0 {
        return String::new();
    }
    format!(
        "Claims that hold: {held} of {claims}. Checks: {checks}. Controls among them, which are \
         false or undecidable statements that the same rules must not accept: {controls}. All the \
         configs together have {}.",
        counted(trials, "trial"),
    )
}

fn headline_tables(claims: &[Claim<'_>]) -> Vec<String> {
    let mut rows_by_title: BTreeMap<&str, Vec<Vec<String>>> = BTreeMap::new();
    for &claim in claims {
        for headline in &claim.conclusion.experiment.headlines {
            let rows = rows_by_title.entry(&headline.table).or_default();
            rows.push(headline_row(claim, headline));
        }
    }
    let mut blocks = Vec::new();
    for (title, rows) in rows_by_title {
        blocks.push(section(title, vec![grid(&HEADLINE_HEADER, &rows)]));
    }
    blocks
}

fn headline_row(claim: Claim<'_>, headline: &Headline) -> Vec<String> {
    let mut measured = Vec::new();
    let mut verdicts = Vec::new();
    for &index in &headline.checks {
        let judged = &claim.conclusion.checks[index];
        measured.extend(measurements(judged));
        verdicts.push(judged.result.verdict());
    }
    let verdict = verdicts.into_iter().max().unwrap_or(Verdict::Inconclusive);
    let mut row = escaped(&headline.cells);
    row.push(escaped(&measured).join("<br>"));
    row.push(link(claim, verdict.name()));
    row
}

/// Here no heading keeps what is beyond the paper apart, so its links say so.
fn link(claim: Claim<'_>, text: &str) -> String {
    if claim.conclusion.is_beyond_the_paper() {
        return claim.link(&format!("{text}, beyond the paper"));
    }
    claim.link(text)
}

/// What a check measured, in a few lines of plain text. Of many series, the
/// middle one stands for all.
fn measurements(judged: &JudgedCheck<'_>) -> Vec<String> {
    let name = &judged.check.name;
    let shown = match judged.result.series.as_slice() {
        [only] => return vec![format!("{name}: {}", only.finding.measured)],
        many if many.len() > MOST_SERIES => std::slice::from_ref(&many[many.len() / 2]),
        few => few,
    };
    shown
        .iter()
        .map(|series| format!("{name} ({}): {}", series.label, series.finding.measured))
        .collect()
}

fn all_constants(claims: &[Claim<'_>]) -> String {
    let mut rows = Vec::new();
    for &claim in claims {
        for mut row in constants(claim.conclusion) {
            row.insert(0, link(claim, &claim.number.to_string()));
            rows.push(row);
        }
    }
    if rows.is_empty() {
        return String::new();
    }
    grid(&[&["Claim"], &CONSTANTS_HEADER[..]].concat(), &rows)
}

/// A row for every law and O(·) that a series is consistent with.
pub(super) fn constants(conclusion: &Conclusion<'_>) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for judged in &conclusion.checks {
        for series in &judged.result.series {
            if judged.check.has_constants() && series.finding.verdict == Verdict::Consistent {
                rows.push(vec![
                    markdown(&judged.check.name),
                    markdown(&series.label),
                    markdown(&series.finding.measured),
                ]);
            }
        }
    }
    rows
}
