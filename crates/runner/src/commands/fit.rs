//! `elect fit`: judges each series of one run against one law.

use std::path::{Path, PathBuf};

use elect_config::Catalogue;
use elect_figures::Picture;
use elect_messages::{Result, file_stem, print_result, print_status, warn};
use elect_store::checksum;

use crate::figure_file::FigureFile;
use crate::pictures::rendered;
use crate::reading::Reading;
use crate::results;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A folder that `elect run` wrote
    dir: PathBuf,
    /// What to judge: energy_max, energy_mean, energy_leader, rounds,
    /// iterations, millijoules_max, another column, or a formula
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
    /// A .png, .svg or .pdf file for the figure [default: a PNG and an SVG in
    /// DIR/figures]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

/// Gives whether every series is consistent with the law.
pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<bool> {
    let Arguments {
        dir,
        metric,
        law,
        along,
        json,
        out,
    } = arguments;
    let file = out.as_deref().map(FigureFile::at).transpose()?;
    let reading = Reading::of_summary(dir, catalogue)?;
    let points = results::open(&reading, catalogue)?;
    let fit = elect_report::fit(catalogue, &points, metric, law, along)?;
    if *json {
        print_result(
            serde_json::to_string_pretty(&fit.records).expect("texts and numbers are JSON"),
        );
    } else {
        print_result(&fit.text);
    }
    let picture = fit.figure.map(|figure| rendered(figure.render()));
    match (picture, file) {
        (Some(picture), Some(file)) => announce(&file.write(&picture?)?),
        // A folder that cannot be written to must not cost the verdict.
        (Some(picture), None) => match draw(&reading, &fit.name, picture) {
            Ok(path) => announce(&path),
            Err(error) => warn(format!("no figure: {error}")),
        },
        (None, Some(_)) => print_status("no figure: there is no series to draw"),
        (None, None) => {}
    }
    Ok(fit.holds)
}

fn announce(figure: &Path) {
    print_status(format!("figure: {}", figure.display()));
}

fn draw(reading: &Reading<'_>, name: &str, picture: Result<Picture>) -> Result<PathBuf> {
    // Laws that differ only in their symbols have the same stem.
    let tag = &checksum(name.as_bytes())[..4];
    let name = format!("fit-{}-{tag}", file_stem(name));
    Ok(reading.draw(&[(name, picture?)])?.remove(0))
}
