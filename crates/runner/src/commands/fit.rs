//! `elect fit`: judges each series of one run against one law.

use std::path::{Path, PathBuf};

use elect_config::Catalogue;
use elect_figures::Figure;
use elect_messages::{Result, file_stem, print_result, print_status, warn};
use elect_store::{FIGURES, Folder, checksum};

use crate::results::{self, write_picture};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A folder that `elect run` wrote
    dir: PathBuf,
    /// What to judge: energy_max, energy_mean, energy_leader, rounds,
    /// iterations, or a formula
    #[arg(long, value_name = "COLUMN", default_value = "energy_max")]
    metric: String,
    /// 1, log log log n, log log n, log n, log(N/n), n log(N/n), or another
    /// formula, with or without O(…) or Θ(…)
    #[arg(long)]
    law: String,
    /// The parameters that vary within a series [default: the most varied one
    /// in the law]
    #[arg(long, value_name = "KEY", value_delimiter = ',')]
    along: Vec<String>,
    /// Print a JSON list with an object for each series
    #[arg(long)]
    json: bool,
}

/// Gives whether every series is consistent with the law.
pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<bool> {
    let Arguments {
        dir,
        metric,
        law,
        along,
        json,
    } = arguments;
    let points = results::open(dir, catalogue)?;
    let fit = elect_report::fit(catalogue, &points, metric, law, along)?;
    if *json {
        print_result(
            serde_json::to_string_pretty(&fit.records).expect("texts and numbers are JSON"),
        );
    } else {
        print_result(&fit.text);
    }
    if let Some(figure) = &fit.figure {
        // A folder that cannot be written to must not cost the verdict.
        match draw(dir, &fit.name, figure) {
            Ok(path) => print_status(format!("figure: {}", path.display())),
            Err(error) => warn(format!("no figure: {error}")),
        }
    }
    Ok(fit.holds)
}

fn draw(dir: &Path, name: &str, figure: &Figure) -> Result<PathBuf> {
    // Laws that differ only in their symbols have the same stem.
    let tag = &checksum(name.as_bytes())[..4];
    let name = format!("{FIGURES}/fit-{}-{tag}", file_stem(name));
    write_picture(&Folder::lock(dir)?, &name, figure.render())
}
