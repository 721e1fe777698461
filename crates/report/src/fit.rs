//! `elect fit`: one check of a law, given on the command line.

use elect_config::Catalogue;
use elect_figures::Figure;
use elect_messages::{Error, Result, count, counted, excerpt};
use elect_tables::trials::names;
use elect_verdicts::{
    Asymptotic, Distributions, Formula, Observation, Verdict, with_swept_constants,
    without_asymptotic,
};

use crate::charts::on_failures;
use crate::experiment::{Check, Scope, SeriesFinding};
use crate::fit_record::FitRecord;
use crate::sources::Sources;

/// A run, judged against a law.
pub struct Fit {
    /// "METRIC against LAW". It is the user's text, and not safe in a path.
    pub name: String,
    /// The verdicts, for a terminal. It has no final newline.
    pub text: String,
    /// The same, for a program.
    pub records: Vec<FitRecord>,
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
    let (sign, _) = without_asymptotic(law);
    let metric = with_values(points, "--metric", metric, scope.read_formula(metric))?;
    let law = with_values(points, "--law", law, scope.read_law(law))?;
    let mut keys = Vec::new();
    for text in along {
        let key = scope.read_parameter(text);
        keys.push(key.map_err(|why| blame("--along", text, &why))?);
    }

    let sources = Sources {
        catalogue,
        points: &with_swept_constants(points, &keys),
        distributions: &Distributions::default(),
    };
    let check = Check::of_law(&metric, &law, &keys);
    let mut result = check.judge(&sources);
    for SeriesFinding { finding, .. } in &mut result.series {
        if sign == Some(Asymptotic::AtMost) && finding.verdict == Verdict::Contradicted {
            finding.reason += &format!(
                "; slower growth counts against the law too, though it is within O({law})"
            );
        }
    }
    let mut lines = vec![check.statement()];
    for line in result.lines() {
        lines.push(format!("  {line}"));
    }
    if metric.as_column() == Some(names::energy_max) && result.has_measurements() {
        lines.extend(average_energy_lines(&sources, &law, &keys));
    }
    let varied = if keys.is_empty() {
        law.columns()
    } else {
        &keys
    };
    lines.extend(on_zeros(points, varied));
    lines.extend(on_impairments(points));
    Ok(Fit {
        text: lines.join("\n"),
        records: result
            .series
            .iter()
            .map(|series| FitRecord::new(series, &law))
            .collect(),
        holds: check.passes(&result, false),
        name: check.name,
        figure: result.figure,
    })
}

/// Unlike a size, a key of the channel or the radio can be 0.
fn on_zeros(points: &[Observation], keys: &[String]) -> Option<String> {
    let is_zero = |point: &Observation, key: &str| {
        (point.is_impairment(key) || point.is_of_radio(key)) && point.rank(key) == Some(0.0)
    };
    let key = keys
        .iter()
        .find(|key| points.iter().any(|point| is_zero(point, key)))?;
    Some(format!(
        "A series along {key} leaves out {key} = 0, since rival laws take its logarithm."
    ))
}

/// A verdict on impaired points must not pass for one on the algorithm's own
/// guarantees.
fn on_impairments(points: &[Observation]) -> Option<String> {
    let mut impaired: Vec<&Observation> = points.iter().collect();
    impaired.retain(|point| point.is_impaired());
    if impaired.is_empty() {
        return None;
    }
    let mut line = format!(
        "The channel is impaired at {} of {}, where no algorithm's guarantees apply.",
        count(impaired.len() as u64),
        counted(points.len() as u64, "point")
    );
    if let Some(failures) = on_failures(&impaired) {
        line += &format!(" {failures}.");
    }
    Some(line)
}

fn blame(option: &str, text: &str, why: &str) -> Error {
    Error::input(format!("{option}: \"{}\" {why}", excerpt(text)))
}

/// The formula that was `read` from the `text` of an option, if some point has
/// a number for each of its columns.
fn with_values(
    points: &[Observation],
    option: &str,
    text: &str,
    read: Result<Formula, String>,
) -> Result<Formula> {
    let formula = read.map_err(|why| blame(option, text, &why))?;
    for column in formula.columns() {
        if points.iter().all(|point| point.magnitude(column).is_none()) {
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
        if let Some(constants) = series.constants {
            lines.push(format!("  {}: {}", series.label, constants.line_text()));
        }
    }
    if !lines.is_empty() {
        lines.insert(0, "beside it, not judged: energy_mean".into());
    }
    lines
}
