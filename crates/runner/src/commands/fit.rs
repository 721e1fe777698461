use std::path::PathBuf;

use crate::analysis::{Distributions, Formula, Observation};
use crate::catalogue::Catalogue;
use crate::charts::Sources;
use crate::error::{Error, Result};
use crate::experiment::{Check, Scope};
use crate::store::{Folder, Ledger, Manifest, file_stem};
use crate::text::{excerpt, say, tell};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A folder that `elect run` wrote
    dir: PathBuf,
    /// What to judge: energy_max, energy_mean, energy_leader, rounds, iterations, or a formula
    #[arg(long, value_name = "COLUMN", default_value = "energy_max")]
    metric: String,
    /// 1, log log log n, log log n, log n, log(N/n), n log(N/n), or another formula
    #[arg(long)]
    law: String,
    /// The parameters that vary within a series [default: the most varied one in the law]
    #[arg(long, value_name = "KEY", value_delimiter = ',')]
    along: Vec<String>,
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<bool> {
    Manifest::read(&arguments.dir)?;
    let points = Observation::load(&arguments.dir, "")?;
    let scope = Scope {
        catalogue,
        points: &points,
        quick: false,
    };
    let blame = |flag: &str, text: &str, why: String| {
        Error::input(format!("{flag}: \"{}\" {why}", excerpt(text)))
    };
    let formula = |flag, text: &str| {
        let formula = scope
            .read_formula(text)
            .map_err(|why| blame(flag, text, why))?;
        let is_null =
            |column: &&String| points.iter().all(|point| point.magnitude(column).is_none());
        match formula.columns.iter().find(is_null) {
            Some(column) => Err(blame(
                flag,
                text,
                format!("needs a number for `{column}`, and no point here has one"),
            )),
            None => Ok(formula),
        }
    };
    let (metric, law) = (
        formula("--metric", &arguments.metric)?,
        formula("--law", &arguments.law)?,
    );
    let along = arguments.along.iter().map(|text| {
        scope
            .read_parameter(text)
            .map_err(|why| blame("--along", text, why))
    });
    let along: Vec<String> = along.collect::<Result<_>>()?;

    let sources = Sources {
        catalogue,
        points: &points,
        distributions: &Distributions::default(),
    };
    let check = Check::of_law(metric.clone(), law.clone(), along.clone());
    let outcome = check.judge(&sources);
    say(check.statement());
    outcome
        .lines()
        .iter()
        .for_each(|line| say(format!("  {line}")));
    if metric.as_column() == Some("energy_max")
        && outcome
            .findings
            .iter()
            .any(|(_, finding)| !finding.measured.is_empty())
    {
        say("beside it, not judged: energy_mean");
        let beside = Check::of_law(Formula::column("energy_mean"), law, along).judge(&sources);
        for (label, finding) in beside
            .findings
            .iter()
            .filter(|(_, finding)| !finding.measured.is_empty())
        {
            say(format!("  {label}: {}", finding.measured));
        }
    }
    if let Some(figure) = &outcome.figure {
        let name = format!(
            "figures/fit-{}-{}",
            file_stem(&check.name),
            &Ledger::checksum(check.name.as_bytes())[..4]
        );
        match Folder::lock(&arguments.dir)
            .and_then(|folder| folder.write_picture(&name, figure.render()))
        {
            Ok(path) => tell(format!("figure: {}", path.display())),
            Err(error) => tell(format!("warning: no figure: {error}")),
        }
    }
    Ok(check.passes(&outcome, false))
}
