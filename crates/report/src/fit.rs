//! `elect fit`: one check of a law, given on the command line.

use elect_config::Catalogue;
use elect_figures::Figure;
use elect_messages::{Error, Result, excerpt};
use elect_tables::trials::names;
use elect_verdicts::{Distributions, Formula, Observation};

use crate::experiment::{Check, Scope};
use crate::sources::Sources;

/// A run, judged against a law.
pub struct Fit {
    /// "METRIC against LAW". It is the user's text, and not safe in a path.
    pub name: String,
    /// The verdicts, for a terminal. It has no final newline.
    pub text: String,
    /// Whether every series is consistent with the law.
    pub holds: bool,
    /// `None` if there was no series to draw.
    pub figure: Option<Figure>,
}

/// Judges whether `metric` = a + b·`law` at `points`. The last three arguments
/// are the texts of the options with their names, which an error blames.
pub fn fit(
    catalogue: &Catalogue,
    points: &[Observation],
    metric: &str,
    law: &str,
    along: &[String],
) -> Result<Fit> {
    let scope = Scope {
        catalogue,
        points,
        configs: &[],
        quick: false,
    };
    let metric = read_formula(&scope, "--metric", metric)?;
    let law = read_formula(&scope, "--law", law)?;
    let mut keys = Vec::new();
    for text in along {
        let key = scope.read_parameter(text);
        keys.push(key.map_err(|why| blame("--along", text, &why))?);
    }

    let sources = Sources {
        catalogue,
        points,
        distributions: &Distributions::default(),
    };
    let check = Check::of_law(&metric, &law, &keys);
    let result = check.judge(&sources);
    let mut lines = vec![check.statement()];
    for line in result.lines() {
        lines.push(format!("  {line}"));
    }
    if metric.as_column() == Some(names::energy_max) && result.has_measurements() {
        lines.extend(average_energy_lines(&sources, &law, &keys));
    }
    Ok(Fit {
        text: lines.join("\n"),
        holds: check.passes(&result, false),
        name: check.name,
        figure: result.figure,
    })
}

fn blame(option: &str, text: &str, why: &str) -> Error {
    Error::input(format!("{option}: \"{}\" {why}", excerpt(text)))
}

fn read_formula(scope: &Scope<'_>, option: &str, text: &str) -> Result<Formula> {
    let formula = scope
        .read_formula(text)
        .map_err(|why| blame(option, text, &why))?;
    for column in formula.columns() {
        if scope
            .points
            .iter()
            .all(|point| point.magnitude(column).is_none())
        {
            let why = format!("needs a number for `{column}`, and no point here has one");
            return Err(blame(option, text, &why));
        }
    }
    Ok(formula)
}

/// The same law's constants for the average device, to set beside those for
/// the busiest.
fn average_energy_lines(sources: &Sources<'_>, law: &Formula, along: &[String]) -> Vec<String> {
    let check = Check::of_law(&Formula::column(names::energy_mean), law, along);
    let mut lines = Vec::new();
    for series in check.judge(sources).series {
        if !series.finding.measured.is_empty() {
            lines.push(format!("  {}: {}", series.label, series.finding.measured));
        }
    }
    if !lines.is_empty() {
        lines.insert(0, "beside it, not judged: energy_mean".into());
    }
    lines
}
