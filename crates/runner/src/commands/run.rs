use std::path::{Path, PathBuf};
use std::time::Instant;

use crate::analysis::{Formula, Observation, Reading};
use crate::catalogue::Catalogue;
use crate::charts::draw_default_figures;
use crate::config::{Config, Overrides};
use crate::error::Result;
use crate::experiment::stem;
use crate::run::{Shard, Sweep};
use crate::store::Folder;
use crate::summary::Z_95;
use crate::text::{count, counted, duration, number, plus_minus, say, table, tell};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A TOML file with one or more [[sweep]] tables
    config: PathBuf,
    /// Where to write [default: results/<the config's stem>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Run only shard I of K, counted from 1
    #[arg(long, value_name = "I/K")]
    shard: Option<Shard>,
    /// Move the folder's rows to shelved/, and begin anew
    #[arg(long)]
    restart: bool,
}

pub(super) fn output_folder(config: &Path, out: Option<&Path>) -> PathBuf {
    out.map_or_else(
        || Path::new("results").join(stem(config)),
        Path::to_path_buf,
    )
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<()> {
    let config = Config::load(&arguments.config, catalogue, Overrides::default())?;
    let folder = Folder::lock(&output_folder(&arguments.config, arguments.out.as_deref()))?;
    let sweep = Sweep {
        config: &config,
        catalogue,
        folder: &folder,
        shard: arguments.shard,
        borrowed: &[],
    };
    print_summary(&finish(&sweep, arguments.restart, true)?);
    Ok(())
}

/// Completes a sweep, draws it if asked, and says how it went.
pub(super) fn finish(sweep: &Sweep<'_>, restart: bool, draws: bool) -> Result<Vec<Observation>> {
    let started = Instant::now();
    let simulated = sweep.complete(restart)?;
    let points = Observation::load(&sweep.folder.path, "")?;
    if draws {
        draw_default_figures(sweep.folder, sweep.catalogue, &points)?;
    }
    let total = |column: &str| points.iter().map(|point| point.count(column)).sum::<u64>();
    tell(format!(
        "{}: {} at {}, {} simulated now, in {}",
        sweep.folder.path.display(),
        counted(total("trials"), "trial"),
        counted(points.len() as u64, "point"),
        count(simulated),
        duration(started.elapsed().as_secs_f64()),
    ));
    if total("several_leaders") > 0 {
        tell(format!(
            "warning: {} ended with more than one leader",
            counted(total("several_leaders"), "trial")
        ));
    }
    Ok(points)
}

pub(super) fn print_summary(points: &[Observation]) {
    let row = |point: &Observation| {
        let mean = |metric: &str| match Reading::at(point, &Formula::column(metric), Z_95) {
            Some(reading) if reading.is_lower_bound() => format!("≥ {}", number(reading.value)),
            Some(reading) => plus_minus(reading.value, reading.high - reading.value),
            None => String::new(),
        };
        let counts = ["trials", "failed", "censored"].map(|column| count(point.count(column)));
        [point.text("point").into()]
            .into_iter()
            .chain(counts)
            .chain(["energy_max", "rounds"].map(mean))
            .collect()
    };
    let header = [
        "point",
        "trials",
        "failed",
        "censored",
        "mean energy_max",
        "mean rounds",
    ];
    say(table(&header, &points.iter().map(row).collect::<Vec<_>>()));
}
