//! The end of the report: what the experiments found that the paper does not
//! say.

use elect_messages::markdown;
use elect_verdicts::Verdict;

use super::markup::{claim_link, grid, titled_grid};
use crate::conclusion::Conclusion;
use crate::experiment::Part;

/// A part with nothing in it is left out, and so is the heading if all are.
pub(super) fn blocks(conclusions: &[&Conclusion<'_>]) -> Vec<String> {
    let mut blocks = Vec::new();
    for (title, body) in [
        ("Hidden constants", constants(conclusions)),
        ("Tuned settings", tables(conclusions, Part::TunedSettings)),
        ("Crossover sizes", tables(conclusions, Part::Crossovers)),
        ("Slips in the text", slips(conclusions)),
    ] {
        if !body.is_empty() {
            blocks.push(format!("### {title}\n\n{body}"));
        }
    }
    if !blocks.is_empty() {
        blocks.insert(0, "## What the paper does not tell".into());
    }
    blocks
}

/// The constants of every law and O(·) that a series is consistent with.
fn constants(conclusions: &[&Conclusion<'_>]) -> String {
    let mut rows = Vec::new();
    for (number, conclusion) in (1..).zip(conclusions) {
        for judged in &conclusion.checks {
            for series in &judged.result.series {
                if judged.check.has_constants() && series.finding.verdict == Verdict::Consistent {
                    rows.push(vec![
                        claim_link(number, &number.to_string()),
                        markdown(&judged.check.name),
                        markdown(&series.label),
                        markdown(&series.finding.measured),
                    ]);
                }
            }
        }
    }
    if rows.is_empty() {
        return String::new();
    }
    grid(&["Claim", "Check", "Series", "Measured"], &rows)
}

fn tables(conclusions: &[&Conclusion<'_>], part: Part) -> String {
    let tables: Vec<String> = conclusions
        .iter()
        .flat_map(|conclusion| &conclusion.tables)
        .filter(|table| table.part == part)
        .map(titled_grid)
        .collect();
    tables.join("\n\n")
}

fn slips(conclusions: &[&Conclusion<'_>]) -> String {
    let items: Vec<String> = conclusions
        .iter()
        .flat_map(|conclusion| &conclusion.experiment.slips)
        .map(|slip| format!("- {}", markdown(slip)))
        .collect();
    items.join("\n")
}
