//! `elect check`: runs the configs of some experiments, and judges their
//! claims.

use std::path::{Path, PathBuf};

use elect_config::{Catalogue, Config, Overrides, Resolved};
use elect_messages::{Error, Result, print_result, warn};
use elect_report::{Conclusion, Experiment, OVERVIEW, REPORT, Suite};
use elect_store::{Folder, Manifest, read_summary};
use elect_tables::point::stored_point;
use elect_tables::summary::TRIALS;
use elect_verdicts::{Observation, total};
use rayon::prelude::*;

use super::run::{Figures, complete};
use super::source::print_notes;
use crate::judging::conclude;
use crate::pictures::{draw_all, require_figures};
use crate::reading::Reading;
use crate::results;
use crate::run::Run;
use crate::{memory, pages};

/// For a figure of an experiment that cannot be drawn.
const FIX: &str = "narrow it with `where` in the experiment, or split it into several";

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// TOML files, one for each claim
    #[arg(required = true, value_name = "EXPERIMENT")]
    experiments: Vec<PathBuf>,
    /// The folder of all results [default: results, or results/quick, or
    /// results/seed-S]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Also write REPORT.md, and the pages that it links
    #[arg(long)]
    report: bool,
    /// Run a fortieth of the trials, and let a check pass if it is merely
    /// inconclusive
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

/// Gives whether every claim holds.
pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<bool> {
    let overrides = Overrides {
        seed: arguments.seed,
        quick: arguments.quick,
    };
    let suite = Suite::load(&arguments.experiments, catalogue, overrides)?;
    let results = results_folder(arguments);
    if !arguments.stored {
        for named in suite.configs() {
            let path = results.join(&named.name);
            memory::admit_run(&named.config, None, (!arguments.restart).then_some(&path))?;
        }
    }

    let mut trials = 0;
    let mut missing_figures = 0;
    for named in suite.configs() {
        print_notes(&named.config, Some(Path::new(&named.name)));
        let path = results.join(&named.name);
        let points = if arguments.stored {
            stored_results(&named.config, &path, catalogue)?
        } else {
            let run = Run {
                config: &named.config,
                catalogue,
                folder: &Folder::lock(&path)?,
                shard: None,
                borrowed: &[],
                restart: arguments.restart,
                text: None,
            };
            let figures = if arguments.quick {
                Figures::Skip
            } else {
                Figures::Draw
            };
            let (points, missing) = complete(&run, figures)?;
            missing_figures += missing;
            points
        };
        trials += total(&points, TRIALS);
    }

    let mut conclusions = Vec::new();
    let mut unwritten = None;
    let experiments = suite.experiments().par_iter().with_max_len(1);
    let judged: Vec<_> = experiments
        .map(|experiment| conclude(&suite, experiment, &results))
        .collect();
    for (experiment, conclusion) in suite.experiments().iter().zip(judged) {
        let mut conclusion = conclusion?;
        print_result(conclusion.text());
        conclusion.undrawn = draw(experiment, &conclusion, &results);
        missing_figures += conclusion.undrawn.len();
        let (name, page) = (pages::name_of(experiment), suite.page(&conclusion));
        let written = if arguments.report {
            pages::write(&results, &name, &page)
        } else {
            pages::refresh(&results, &name, &page)
        };
        if let Err(error) = written {
            warn(error);
            conclusion.has_page = false;
            unwritten = Some(name);
        }
        conclusions.push(conclusion);
    }
    if arguments.report {
        pages::write(&results, OVERVIEW, &suite.overview(&conclusions, trials))?;
        pages::write(&results, REPORT, &suite.report(&conclusions, trials))?;
        pages::remove_others(&results, suite.experiments()).unwrap_or_else(warn);
        print_result(results.join(REPORT).display());
    }
    print_counts(&conclusions);
    if !conclusions.iter().all(Conclusion::holds) {
        // That matters more than a missing figure or page.
        return Ok(false);
    }
    if let Some(name) = unwritten {
        let message = format!("{name} could not be written; see the warnings above");
        return Err(Error::Unfinished(message));
    }
    require_figures(missing_figures)?;
    Ok(true)
}

fn print_counts(conclusions: &[Conclusion<'_>]) {
    for (is_beyond, what) in [(true, "Findings beyond the paper"), (false, "Claims")] {
        let mut own: Vec<&Conclusion<'_>> = conclusions.iter().collect();
        own.retain(|conclusion| conclusion.is_beyond_the_paper() == is_beyond);
        let held = own.iter().filter(|conclusion| conclusion.holds()).count();
        if !own.is_empty() {
            print_result(format!("{what} that hold: {held} of {}", own.len()));
        }
    }
}

/// Each seed, and a quick run, has a folder of its own.
fn results_folder(arguments: &Arguments) -> PathBuf {
    if let Some(out) = &arguments.out {
        return out.clone();
    }
    match (arguments.seed, arguments.quick) {
        (None, false) => "results".into(),
        (None, true) => "results/quick".into(),
        (Some(seed), false) => format!("results/seed-{seed}").into(),
        (Some(seed), true) => format!("results/seed-{seed}-quick").into(),
    }
}

/// The summary in `folder`, if it is that of `config`.
fn stored_results(
    config: &Config,
    folder: &Path,
    catalogue: &Catalogue,
) -> Result<Vec<Observation>> {
    let reading = Reading::begin(folder);
    let manifest = Manifest::require(folder)?;
    if !is_run_of(config, &manifest, folder, catalogue) {
        return Err(Error::in_file(
            folder,
            "its config has changed since it was run; leave out --stored",
        ));
    }
    results::open(&reading, catalogue)
}

fn is_run_of(config: &Config, manifest: &Manifest, folder: &Path, catalogue: &Catalogue) -> bool {
    if manifest
        .config
        .is_same_as(&Resolved::new(config), catalogue)
    {
        return true;
    }
    // The first release may have spelled a point otherwise.
    let summary = read_summary(folder).unwrap_or_default();
    let mut config = config.clone();
    config.adopt_spellings(&summary.iter().filter_map(stored_point).collect::<Vec<_>>());
    manifest
        .config
        .is_same_as(&Resolved::new(&config), catalogue)
}

/// Draws the figures of an experiment, and names those that it could not.
fn draw(experiment: &Experiment, conclusion: &Conclusion<'_>, results: &Path) -> Vec<String> {
    let figures = conclusion.figures();
    match Folder::lock(&results.join(experiment.folder())) {
        Ok(folder) => draw_all(&folder, "", figures, FIX, |_| true).missing,
        Err(error) => {
            warn(format!("cannot draw the figures in {error}"));
            figures.iter().map(|named| named.name.clone()).collect()
        }
    }
}
