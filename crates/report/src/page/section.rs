//! One claim's section of the report.

use elect_config::Overrides;
use elect_messages::{counted, markdown, shell_word};

use super::markup::{claim_anchor, escaped, grid, image, titled_grid};
use crate::conclusion::{Conclusion, JudgedCheck};
use crate::experiment::{Experiment, Part};

pub(super) fn blocks(
    number: usize,
    conclusion: &Conclusion<'_>,
    overrides: Overrides,
) -> Vec<String> {
    let experiment = conclusion.experiment;
    let title = markdown(&experiment.title);
    let mut blocks = vec![
        format!("### {}{number}. {title}", claim_anchor(number)),
        markdown(&experiment.statement),
    ];
    for (title, figure) in conclusion.figure_titles.iter().zip(conclusion.figures()) {
        blocks.push(image(title, experiment, &figure.name));
    }
    blocks.push(verdicts(&conclusion.checks));
    blocks.push(details(&conclusion.checks));
    for table in &conclusion.tables {
        if table.part == Part::Claim {
            blocks.push(titled_grid(table));
        }
    }
    blocks.push(format!(
        "**Method.** {} {} at {}. To redo it:",
        markdown(&experiment.method),
        counted(conclusion.trials, "trial"),
        counted(conclusion.points as u64, "point")
    ));
    // The indent makes it a block of code.
    blocks.push(format!("    {}", command(experiment, overrides)));
    blocks
}

/// A row for each check.
fn verdicts(checks: &[JudgedCheck<'_>]) -> String {
    let mut rows = Vec::new();
    for JudgedCheck {
        check,
        result,
        passes,
        ..
    } in checks
    {
        let mut verdict = format!("{}{}", result.verdict().name(), check.control_note());
        if !passes {
            verdict += " **✗**";
        }
        rows.push(vec![
            markdown(&check.name),
            markdown(&check.statement()),
            verdict,
        ]);
    }
    grid(&["Check", "Tests", "Verdict"], &rows)
}

/// A row for each series of each check, folded away.
fn details(checks: &[JudgedCheck<'_>]) -> String {
    let mut rows = Vec::new();
    for judged in checks {
        for series in &judged.result.series {
            let mut row = vec![markdown(&judged.check.name)];
            row.extend(escaped(&series.texts()));
            rows.push(row);
        }
    }
    let table = grid(&["Check", "Series", "Verdict", "Measured", "Why"], &rows);
    format!("<details><summary>Each series</summary>\n\n{table}\n\n</details>")
}

/// The command that runs `experiment` again in the same way.
fn command(experiment: &Experiment, overrides: Overrides) -> String {
    // A line break in the path would end the block of code.
    let path = shell_word(&experiment.path.to_string_lossy()).replace(char::is_control, "?");
    let mut command = format!("elect check {path}");
    if let Some(seed) = overrides.seed {
        command += &format!(" --seed {seed}");
    }
    if overrides.quick {
        command += " --quick";
    }
    command
}
