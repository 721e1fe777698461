//! A claim's own page.

use elect_config::Overrides;
use elect_messages::{counted, markdown, shell_word};

use super::markup::{escaped, grid, image, joined, list, paper_link, section, titled_grid};
use super::{REPORT, findings, overview, reading};
use crate::conclusion::{Conclusion, JudgedCheck};
use crate::experiment::{Experiment, Part};

const CONTROLS: &str = "A control is a false or undecidable statement, which the same rules must \
    not accept.";

const PARTS: [(&str, Part); 3] = [
    ("Tables", Part::Claim),
    ("Tuned settings", Part::TunedSettings),
    ("Crossover sizes", Part::Crossovers),
];

pub(crate) fn text(conclusion: &Conclusion<'_>, overrides: Overrides) -> String {
    let Conclusion {
        experiment, checks, ..
    } = conclusion;
    let mut blocks = vec![
        format!("# {}", findings::title(conclusion)),
        way_back(experiment),
        reading::warning(overrides.quick),
        standing(conclusion),
        section("What is claimed", vec![markdown(&experiment.statement)]),
        section("Findings", vec![list(&findings::on_its_page(conclusion))]),
        section("Figures", figures(conclusion)),
        section("Checks", vec![verdicts(checks, false)]),
        section("Controls", vec![verdicts(checks, true)]),
        details(checks),
        section("Constants", vec![constants(conclusion)]),
    ];
    for (title, part) in PARTS {
        let mut tables: Vec<_> = conclusion.tables.iter().collect();
        tables.retain(|table| table.part == part);
        blocks.push(section(
            title,
            tables.into_iter().map(titled_grid).collect(),
        ));
    }
    blocks.push(section(findings::SLIPS, vec![slips(conclusion)]));
    let margins = reading::unknown_margins(&blocks);
    blocks.push(section(
        "Method",
        vec![
            markdown(&experiment.method),
            list(&reading::evidence(&conclusion.evidence)),
            format!("{}{margins}", reading::TERMS),
            format!(
                "There were {} at {}. To redo them:",
                counted(conclusion.trials, "trial"),
                counted(conclusion.points as u64, "point")
            ),
            // The indent makes it a block of code.
            format!("    {}", command(experiment, overrides)),
        ],
    ));
    joined(blocks)
}

fn way_back(experiment: &Experiment) -> String {
    let link = format!("[Back to the report](../../{REPORT})");
    match &experiment.paper {
        Some(paper) => format!("{link} · The paper: {}", paper_link(paper)),
        None => link,
    }
}

/// Whether the claim holds, and if not, for which checks.
fn standing(conclusion: &Conclusion<'_>) -> String {
    let mut shortfalls = Vec::new();
    for judged in &conclusion.checks {
        if !judged.is_confirmed() {
            shortfalls.push(markdown(&judged.shortfall()));
        }
    }
    let mut text = if shortfalls.is_empty() {
        "**The claim holds:** every check got the verdict that it expects.".into()
    } else {
        let verdict = findings::verdict(conclusion);
        format!("The claim {verdict}: {}.", shortfalls.join("; "))
    };
    if conclusion.experiment.only_illustrates {
        text += " That illustrates it, and does not prove it.";
    }
    if conclusion.is_beyond_the_paper() {
        text += &format!(" {}", reading::BEYOND);
    }
    text
}

fn figures(conclusion: &Conclusion<'_>) -> Vec<String> {
    let mut images = Vec::new();
    for (title, figure) in conclusion.figure_titles.iter().zip(conclusion.figures()) {
        images.push(image(conclusion, title, "", &figure.name));
    }
    images
}

fn constants(conclusion: &Conclusion<'_>) -> String {
    let rows = overview::constants(conclusion);
    if rows.is_empty() {
        return String::new();
    }
    grid(&overview::CONSTANTS_HEADER, &rows)
}

fn slips(conclusion: &Conclusion<'_>) -> String {
    let mut items = Vec::new();
    for (number, slip) in (1..).zip(&conclusion.slips) {
        let mut item = findings::sentence(slip, "slip", number);
        if slip.outcome.is_ok() && !slip.spec.why.is_empty() {
            item += &format!("\n\n  {}", markdown(&slip.spec.why));
        }
        items.push(item);
    }
    list(&items)
}

/// A row for each check that is a control, or for each that is none.
fn verdicts(checks: &[JudgedCheck<'_>], of_controls: bool) -> String {
    let mut rows = Vec::new();
    for judged in checks {
        let JudgedCheck { check, result, .. } = judged;
        if check.is_control() != of_controls {
            continue;
        }
        let mut verdict = format!("{}{}", result.verdict().name(), check.control_note());
        if !judged.is_confirmed() {
            verdict += " **✗**";
        }
        rows.push(vec![
            markdown(&check.name),
            markdown(&check.statement()),
            verdict,
        ]);
    }
    if rows.is_empty() {
        return String::new();
    }
    let table = grid(&["Check", "Tests", "Verdict"], &rows);
    if of_controls {
        return format!("{CONTROLS}\n\n{table}");
    }
    table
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
    format!(
        "<details><summary>What was measured on each series, and why its verdict follows\
         </summary>\n\n{table}\n\n</details>"
    )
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
