use std::path::PathBuf;

use super::run::finish;
use crate::analysis::Observation;
use crate::catalogue::Catalogue;
use crate::config::Overrides;
use crate::error::{Error, Result};
use crate::experiment::{Conclusion, Experiment, Studies, report, stem};
use crate::run::Sweep;
use crate::store::{Folder, Manifest};
use crate::text::{excerpt, say, table};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// TOML files, one for each claim
    #[arg(required = true, value_name = "EXPERIMENT")]
    experiments: Vec<PathBuf>,
    /// The folder of all results [default: results, or results/quick, or results/seed-S]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Also write REPORT.md
    #[arg(long)]
    report: bool,
    /// Run a fortieth of the trials, and let a check pass if it is merely inconclusive
    #[arg(long)]
    quick: bool,
    /// Use this seed in place of each config's
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Run nothing: judge and draw from the summaries as they are
    #[arg(long, conflicts_with = "restart")]
    stored: bool,
    /// Move stored rows to shelved/, and begin anew
    #[arg(long)]
    restart: bool,
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<bool> {
    let overrides = Overrides {
        seed: arguments.seed,
        quick: arguments.quick,
    };
    let mut studies = Studies {
        catalogue,
        overrides,
        all: Vec::new(),
    };
    let mut experiments: Vec<Experiment> = Vec::new();
    for path in &arguments.experiments {
        if let Some(other) = experiments
            .iter()
            .find(|other| stem(&other.path) == stem(path))
        {
            return Err(Error::in_file(
                path,
                format!(
                    "{} has the same name; rename or drop one",
                    other.path.display()
                ),
            ));
        }
        experiments.push(Experiment::load(path, &mut studies)?);
    }
    let results =
        arguments
            .out
            .clone()
            .unwrap_or_else(|| match (arguments.quick, arguments.seed) {
                (false, None) => "results".into(),
                (true, None) => "results/quick".into(),
                (quick, Some(seed)) => {
                    format!("results/seed-{seed}{}", if quick { "-quick" } else { "" }).into()
                }
            });

    let mut trials = 0;
    for study in &studies.all {
        let path = results.join(&study.name);
        let points = if arguments.stored {
            if Manifest::require(&path)?.config != Manifest::new(&study.config, None).config {
                return Err(Error::in_file(
                    &path,
                    "its config has changed since it was run; leave out --stored",
                ));
            }
            Observation::load(&path, "")?
        } else {
            let folder = Folder::lock(&path)?;
            let sweep = Sweep {
                config: &study.config,
                catalogue,
                folder: &folder,
                shard: None,
                borrowed: &[],
            };
            finish(&sweep, arguments.restart, !arguments.quick)?
        };
        trials += points
            .iter()
            .map(|point| point.count("trials"))
            .sum::<u64>();
    }
    let conclude = |experiment| {
        Experiment::conclude(experiment, &studies, &results)
            .inspect(|conclusion| print(conclusion, arguments.quick))
    };
    let conclusions: Vec<Conclusion<'_>> =
        experiments.iter().map(conclude).collect::<Result<_>>()?;
    if arguments.report {
        Folder::lock(&results)?.write(
            "REPORT.md",
            report(&conclusions, &studies, trials).as_bytes(),
        )?;
        say(results.join("REPORT.md").display());
    }
    let held = conclusions
        .iter()
        .filter(|conclusion| conclusion.holds)
        .count();
    say(format!("Claims that hold: {held} of {}", conclusions.len()));
    Ok(held == conclusions.len())
}

fn print(conclusion: &Conclusion<'_>, quick: bool) {
    let experiment = conclusion.experiment;
    say(format!(
        "{}: {}",
        if conclusion.holds { "HOLDS" } else { "FAILS" },
        excerpt(&experiment.title)
    ));
    for (check, outcome) in experiment.checks.iter().zip(&conclusion.outcomes) {
        let role = check.role();
        let mark = if check.passes(outcome, quick) {
            "ok"
        } else {
            "FAILED"
        };
        say(format!(
            "  [{mark}] {}: {}{role}",
            excerpt(&check.name),
            check.statement()
        ));
        outcome
            .lines()
            .iter()
            .for_each(|line| say(format!("      {line}")));
    }
    for filled in &conclusion.tables {
        let header: Vec<&str> = filled.header.iter().map(String::as_str).collect();
        say(format!(
            "\n{}\n{}",
            excerpt(&filled.title),
            table(&header, &filled.rows)
        ));
    }
    say("");
}
