//! The top of the report: the totals, the headline figures and tables, and the
//! list of claims.

use std::collections::BTreeMap;

use elect_messages::{counted, markdown};
use elect_verdicts::Verdict;

use super::markup::{claim_link, escaped, grid, image};
use crate::conclusion::{Conclusion, JudgedCheck};
use crate::experiment::Headline;
use crate::summary::UNKNOWN_MARGIN;

const HOW_TO_READ: &str = "Energy is `energy_max`, the most awake rounds of any device, as a mean \
    over trials. Time is `rounds`. Its mean is computed wherever it can be, since a sample can miss \
    most of it; each result says whether it is computed or sampled. Logarithms are base 2. A law must \
    fit better than its rivals, by more than stairs and noise can explain. \
    Simulation illustrates a lower bound; it does not prove one. ± gives a 95% interval, and";

const HEADLINE_HEADER: [&str; 6] = [
    "Model",
    "Time",
    "Energy",
    "Reference",
    "Measured",
    "Verdict",
];

/// More series than this would swamp a headline's cell, so the middle one
/// stands for them. The claim's own section has them all.
const MOST_SERIES: usize = 3;

pub(super) fn blocks(conclusions: &[&Conclusion<'_>], quick: bool, trials: u64) -> Vec<String> {
    let mut blocks = vec![
        "# Report".into(),
        totals(conclusions, trials),
        format!("{HOW_TO_READ} {UNKNOWN_MARGIN}"),
    ];
    if quick {
        blocks.push("**This is a quick run with few trials. Do not cite it.**".into());
    }
    blocks.extend(headline_figures(conclusions));
    blocks.extend(headline_tables(conclusions));
    blocks.push("## Claims".into());
    blocks.push(list_of_claims(conclusions));
    blocks
}

fn totals(conclusions: &[&Conclusion<'_>], trials: u64) -> String {
    let (mut held, mut checks, mut controls) = (0, 0, 0);
    for conclusion in conclusions {
        held += usize::from(conclusion.holds());
        for judged in &conclusion.checks {
            checks += 1;
            controls += usize::from(judged.check.is_control());
        }
    }
    format!(
        "Claims that hold: {held} of {}, on {}. Checks: {checks}. Controls among them, which are \
         false or undecidable statements that the same rules must not accept: {controls}. \
         `elect check --report` wrote this page.",
        conclusions.len(),
        counted(trials, "trial"),
    )
}

fn headline_figures(conclusions: &[&Conclusion<'_>]) -> Vec<String> {
    let mut blocks = Vec::new();
    for (number, conclusion) in (1..).zip(conclusions) {
        for judged in &conclusion.checks {
            if judged.check.headline_figure().is_none() {
                continue;
            }
            blocks.push(headline_line(number, conclusion, judged));
            if let Some(name) = &judged.headline_file {
                blocks.push(image(&judged.check.name, conclusion.experiment, name));
            }
        }
    }
    if !blocks.is_empty() {
        blocks.insert(0, "## The main laws".into());
    }
    blocks
}

/// Made from the verdicts, so that it says no more than they do.
fn headline_line(number: usize, conclusion: &Conclusion<'_>, judged: &JudgedCheck<'_>) -> String {
    let mut verdict = format!("**{}**", judged.result.verdict().name());
    let all = judged.result.series.len();
    if all > 1 {
        let series = judged.result.series.iter();
        let alike = series.filter(|series| series.finding.verdict == judged.result.verdict());
        verdict += &format!(" on {} of {all} series", alike.count());
    }
    format!(
        "{} {}. Its check “{}” tests {}: {verdict}.",
        claim_link(number, &format!("Claim {number}")),
        claim_verdict(conclusion),
        markdown(&judged.check.name),
        markdown(&judged.check.statement()),
    )
}

fn claim_verdict(conclusion: &Conclusion<'_>) -> &'static str {
    if conclusion.holds() {
        "holds"
    } else {
        "**fails**"
    }
}

fn headline_tables(conclusions: &[&Conclusion<'_>]) -> Vec<String> {
    let mut rows_by_title: BTreeMap<&str, Vec<Vec<String>>> = BTreeMap::new();
    for (number, conclusion) in (1..).zip(conclusions) {
        for headline in &conclusion.experiment.headlines {
            let rows = rows_by_title.entry(&headline.table).or_default();
            rows.push(headline_row(number, conclusion, headline));
        }
    }
    let mut blocks = Vec::new();
    for (title, rows) in rows_by_title {
        blocks.push(format!("## {}", markdown(title)));
        blocks.push(grid(&HEADLINE_HEADER, &rows));
    }
    blocks
}

fn headline_row(number: usize, conclusion: &Conclusion<'_>, headline: &Headline) -> Vec<String> {
    let mut measured = Vec::new();
    let mut verdicts = Vec::new();
    for &index in &headline.checks {
        let judged = &conclusion.checks[index];
        measured.extend(measurements(judged));
        verdicts.push(judged.result.verdict());
    }
    let verdict = verdicts.into_iter().max().unwrap_or(Verdict::Inconclusive);
    let mut row = escaped(&headline.cells);
    row.push(escaped(&measured).join("<br>"));
    row.push(claim_link(number, verdict.name()));
    row
}

/// What a check measured, in a few lines of plain text.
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

fn list_of_claims(conclusions: &[&Conclusion<'_>]) -> String {
    let mut rows = Vec::new();
    for (number, conclusion) in (1..).zip(conclusions) {
        let title = format!("{number}. {}", markdown(&conclusion.experiment.title));
        let verdict = claim_verdict(conclusion);
        rows.push(vec![claim_link(number, &title), verdict.into()]);
    }
    grid(&["Claim", "Verdict"], &rows)
}
