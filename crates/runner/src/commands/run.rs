//! `elect run`: runs or resumes a config. `check` and `merge` end in the same
//! way, through [`complete`].

use std::path::PathBuf;
use std::time::Instant;

use elect_config::{Catalogue, Shard};
use elect_messages::{Result, count, counted, duration, print_result, print_status, warn};
use elect_report::summary_table;
use elect_store::Folder;
use elect_tables::summary::TRIALS;
use elect_verdicts::{Observation, total};

use super::source::{Loaded, Source};
use crate::memory;
use crate::one_off;
use crate::pictures::{draw_default_figures, require_figures};
use crate::results::{observations, output_folder};
use crate::run::Run;

pub(super) const EXAMPLES: &str = "\
Examples:
  elect run algorithm=lavault,las-vegas-no-cd n=100,1e4 trials=500
  elect run algorithm=all model=No-CD 'n={from=16,to=1024,points=4,spacing=\"log\"}'
  elect run configs/example.toml
  elect run configs/example.toml trials=100 seed=2
  elect run big.toml --shard 2/8 --out shards/2";

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Where to write [default: results/<the config's stem>, or with
    /// KEY=VALUE, results/<a name>-<a hash>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Run only shard I of K, counted from 1
    #[arg(long, value_name = "I/K")]
    shard: Option<Shard>,
    /// Move the folder's rows to shelved/, and begin anew
    #[arg(long)]
    restart: bool,
}

/// Whether to draw a run's default figures.
#[derive(PartialEq)]
pub(super) enum Figures {
    Draw,
    Skip,
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<()> {
    let Loaded { config, file, text } = arguments.source.load(catalogue)?;
    let file = file.as_deref();
    let path = match (&arguments.out, file) {
        (Some(out), _) => out.clone(),
        (None, Some(file)) if text.is_none() => {
            one_off::folder_of_stored(file).unwrap_or_else(|| output_folder(file, None))
        }
        (None, _) => one_off::folder(&config, file, catalogue),
    };
    let text = text.or_else(|| one_off::stored_text(file?));
    memory::admit_run(
        &config,
        arguments.shard,
        (!arguments.restart).then_some(&path),
    )?;
    let folder = Folder::lock(&path)?;
    let run = Run {
        config: &config,
        catalogue,
        folder: &folder,
        shard: arguments.shard,
        borrowed: &[],
        restart: arguments.restart,
        text: text.as_deref(),
    };
    // With no file there is no order to keep, and the question is who wins.
    complete_and_print(&run, file.is_none())
}

/// Completes `run`, draws its figures and prints its summary, `ranked` by
/// energy or else in the config's order.
pub(super) fn complete_and_print(run: &Run<'_>, ranked: bool) -> Result<()> {
    let (points, missing) = complete(run, Figures::Draw)?;
    print_result(summary_table(run.catalogue, &points, ranked));
    require_figures(missing)
}

/// Completes `run` and says how it went. Gives its summary, and how many of its
/// figures could not be drawn.
pub(super) fn complete(run: &Run<'_>, figures: Figures) -> Result<(Vec<Observation>, usize)> {
    memory::on_fitting_threads(run.config, run.shard, || complete_here(run, figures))
}

fn complete_here(run: &Run<'_>, figures: Figures) -> Result<(Vec<Observation>, usize)> {
    let started = Instant::now();
    let simulated = run.complete()?;
    let points = observations(&run.folder.path, "")?;
    let mut missing = 0;
    if figures == Figures::Draw {
        missing = draw_default_figures(run.folder, run.catalogue, &points)
            .missing
            .len();
    }
    print_status(format!(
        "{}: {} at {}, {} simulated now, in {}",
        run.folder.path.display(),
        counted(total(&points, TRIALS), "trial"),
        counted(points.len() as u64, "point"),
        count(simulated),
        duration(started.elapsed().as_secs_f64()),
    ));
    let unsafe_trials = total(&points, "several_leaders");
    if unsafe_trials > 0 {
        warn(format!(
            "{} ended with more than one leader",
            counted(unsafe_trials, "trial")
        ));
    }
    let crashes = total(&points, "crashes");
    if let Some(first) = points.iter().find(|point| point.count("crashes") > 0) {
        warn(format!(
            "in {}, a device crashed: its code panicked or broke the model's rules on the impaired \
             channel, as at {}; `elect trace` of a trial with `crashed` above 0 says how",
            counted(crashes, "trial"),
            first.name()
        ));
    }
    Ok((points, missing))
}
