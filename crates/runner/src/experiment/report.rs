//! `REPORT.md`. Every number in it comes from the summaries.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::{Check, Conclusion, Outcome, Studies, Table};
use crate::analysis::Verdict;
use crate::text::{counted, markdown, shell_word};

pub(crate) fn report(conclusions: &[Conclusion<'_>], studies: &Studies<'_>, trials: u64) -> String {
    let held = conclusions
        .iter()
        .filter(|conclusion| conclusion.holds)
        .count();
    let checks = || {
        conclusions
            .iter()
            .flat_map(|conclusion| &conclusion.experiment.checks)
    };
    let controls = checks()
        .filter(|check| check.expect != Verdict::Consistent)
        .count();
    let mut page = vec![
        "# Report".to_owned(),
        format!(
            "Claims that hold: {held} of {}, on {}. Checks: {}. Controls among them, which are false or undecidable \
             statements that the same rules must not accept: {controls}. `elect check --report` wrote this page.",
            conclusions.len(),
            counted(trials, "trial"),
            checks().count(),
        ),
        "Energy is `energy_max`, the most awake rounds of any device, and time is `rounds`; both are means over \
         trials. Logarithms are base 2, and ± gives a 95% interval. A law is fitted to the lower half of a range \
         and must predict the upper half better than its rivals. Simulation illustrates a lower bound; it does not \
         prove one."
            .into(),
    ];
    page.extend(
        studies
            .overrides
            .quick
            .then(|| "**This is a quick run with few trials. Do not cite it.**".into()),
    );
    page.extend(headlines(conclusions));
    let verdict = |conclusion: &Conclusion<'_>| {
        if conclusion.holds {
            "holds"
        } else {
            "**fails**"
        }
        .to_owned()
    };
    let entry = |(number, conclusion): (usize, &Conclusion<'_>)| {
        vec![
            format!(
                "[{number}. {}](#claim-{number})",
                markdown(&conclusion.experiment.title)
            ),
            verdict(conclusion),
        ]
    };
    page.extend([
        "## Claims".into(),
        grid(&["Claim", "Verdict"], (1..).zip(conclusions).map(entry)),
    ]);
    for (number, conclusion) in (1..).zip(conclusions) {
        page.extend(section(number, conclusion, studies));
    }
    page.extend(closing(conclusions));
    page.retain(|block| !block.is_empty());
    page.join("\n\n") + "\n"
}

fn grid(header: &[impl AsRef<str>], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let header: Vec<String> = header.iter().map(|name| markdown(name.as_ref())).collect();
    let rule = vec!["---".to_owned(); header.len()];
    let lines = [header, rule]
        .into_iter()
        .chain(rows)
        .map(|cells| format!("| {} |", cells.join(" | ")));
    lines.collect::<Vec<_>>().join("\n")
}

fn table(table: &Table) -> String {
    let rows = table
        .rows
        .iter()
        .map(|row| row.iter().map(|cell| markdown(cell)).collect());
    format!(
        "**{}**\n\n{}",
        markdown(&table.title),
        grid(&table.header, rows)
    )
}

fn judged<'a>(conclusion: &'a Conclusion<'_>) -> impl Iterator<Item = (&'a Check, &'a Outcome)> {
    conclusion
        .experiment
        .checks
        .iter()
        .zip(&conclusion.outcomes)
}

fn headlines(conclusions: &[Conclusion<'_>]) -> Vec<String> {
    const MOST_SERIES: usize = 3;
    let mut tables: BTreeMap<&str, Vec<Vec<String>>> = BTreeMap::new();
    for (number, conclusion) in (1..).zip(conclusions) {
        for headline in &conclusion.experiment.headlines {
            let cited = || {
                headline.checks.iter().map(|&index| {
                    (
                        &conclusion.experiment.checks[index],
                        &conclusion.outcomes[index],
                    )
                })
            };
            let measured = cited().flat_map(|(check, outcome)| {
                let middle = outcome.findings.len() / 2;
                let shown = if outcome.findings.len() > MOST_SERIES {
                    &outcome.findings[middle..=middle]
                } else {
                    &outcome.findings
                };
                shown.iter().map(move |(label, finding)| {
                    let label = if outcome.findings.len() > 1 {
                        format!(" ({label})")
                    } else {
                        String::new()
                    };
                    markdown(&format!("{}{label}: {}", check.name, finding.measured))
                })
            });
            let verdict = cited()
                .map(|(_, outcome)| outcome.verdict())
                .max()
                .unwrap_or(Verdict::Inconclusive);
            let ours = [
                measured.collect::<Vec<_>>().join("<br>"),
                format!("[{}](#claim-{number})", verdict.name()),
            ];
            tables.entry(&headline.table).or_default().push(
                headline
                    .cells
                    .iter()
                    .map(|cell| markdown(cell))
                    .chain(ours)
                    .collect(),
            );
        }
    }
    let header = [
        "Model",
        "Time",
        "Energy",
        "Reference",
        "Measured",
        "Verdict",
    ];
    tables
        .into_iter()
        .map(|(title, rows)| format!("## {}\n\n{}", markdown(title), grid(&header, rows)))
        .collect()
}

fn section(number: usize, conclusion: &Conclusion<'_>, studies: &Studies<'_>) -> Vec<String> {
    let experiment = conclusion.experiment;
    let mut blocks = vec![
        format!(
            "### <a id=\"claim-{number}\"></a>{number}. {}",
            markdown(&experiment.title)
        ),
        markdown(&experiment.statement),
    ];
    blocks.extend(
        conclusion
            .pictures
            .iter()
            .map(|(name, path)| format!("![{}]({})", markdown(name), link(path))),
    );
    let summary = |(check, outcome): (&Check, &Outcome)| {
        let role = check.role();
        let failure = if check.passes(outcome, studies.overrides.quick) {
            ""
        } else {
            " **✗**"
        };
        vec![
            markdown(&check.name),
            markdown(&check.statement()),
            format!("{}{role}{failure}", outcome.verdict().name()),
        ]
    };
    blocks.push(grid(
        &["Check", "Tests", "Verdict"],
        judged(conclusion).map(summary),
    ));
    let details = judged(conclusion).flat_map(|(check, outcome)| {
        outcome.findings.iter().map(|(label, finding)| {
            [
                &check.name,
                label,
                finding.verdict.name(),
                &finding.measured,
                &finding.reason,
            ]
            .map(markdown)
            .into()
        })
    });
    let details = grid(&["Check", "Series", "Verdict", "Measured", "Why"], details);
    blocks.push(format!(
        "<details><summary>Each series</summary>\n\n{details}\n\n</details>"
    ));
    blocks.extend(
        conclusion
            .tables
            .iter()
            .filter(|table| !table.is_crossover)
            .map(table),
    );
    let size = format!(
        "{} at {}.",
        counted(conclusion.trials, "trial"),
        counted(conclusion.points as u64, "point")
    );
    blocks.push(format!(
        "**Method.** {} {size} To redo it:",
        markdown(&experiment.method)
    ));
    let seed = studies
        .overrides
        .seed
        .map(|seed| format!(" --seed {seed}"))
        .unwrap_or_default();
    let quick = if studies.overrides.quick {
        " --quick"
    } else {
        ""
    };
    let path = shell_word(&experiment.path.to_string_lossy()).replace(char::is_control, "?");
    blocks.push(format!("    elect check {path}{seed}{quick}"));
    blocks
}

fn closing(conclusions: &[Conclusion<'_>]) -> Vec<String> {
    let claims = || {
        (1..)
            .zip(conclusions)
            .flat_map(|(number, conclusion)| judged(conclusion).map(move |pair| (number, pair)))
    };
    let mut constants = Vec::new();
    for (number, (check, outcome)) in claims().filter(|(_, (check, _))| check.has_constants()) {
        let confirmed = outcome
            .findings
            .iter()
            .filter(|(_, finding)| finding.verdict == Verdict::Consistent);
        constants.extend(confirmed.map(|(label, finding)| {
            let claim = format!("[{number}](#claim-{number})");
            std::iter::once(claim)
                .chain([&check.name, label, &finding.measured].map(|cell| markdown(cell)))
                .collect()
        }));
    }
    let crossovers: Vec<String> = conclusions
        .iter()
        .flat_map(|conclusion| &conclusion.tables)
        .filter(|table| table.is_crossover)
        .map(table)
        .collect();
    let slips: Vec<String> = conclusions
        .iter()
        .flat_map(|conclusion| &conclusion.experiment.slips)
        .map(|slip| format!("- {}", markdown(slip)))
        .collect();
    let parts = [
        (
            "Hidden constants",
            if constants.is_empty() {
                String::new()
            } else {
                grid(&["Claim", "Check", "Series", "Measured"], constants)
            },
        ),
        ("Crossover sizes", crossovers.join("\n\n")),
        ("Slips in the text", slips.join("\n")),
    ];
    let mut blocks: Vec<String> = parts
        .iter()
        .filter(|(_, body)| !body.is_empty())
        .map(|(title, body)| format!("### {title}\n\n{body}"))
        .collect();
    if !blocks.is_empty() {
        blocks.insert(0, "## What the paper does not tell".into());
    }
    blocks
}

fn link(path: &str) -> String {
    path.bytes().fold(String::new(), |mut link, byte| {
        let is_plain = byte.is_ascii_alphanumeric() || b"/-_.".contains(&byte);
        let _ = if is_plain {
            write!(link, "{}", char::from(byte))
        } else {
            write!(link, "%{byte:02X}")
        };
        link
    })
}
