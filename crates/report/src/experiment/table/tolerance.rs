//! The table of `limit`: how far along a key each series stays within it, at
//! each n.

use elect_messages::number;
use elect_verdicts::{Formula, Level, Observation, Series, grouped};

use super::{FilledTable, Part};
use crate::comparison::{Axis, Field, Selection};
use crate::sources::Sources;

pub(super) fn table(
    selection: &Selection,
    field: &Field<'_>,
    sources: &Sources<'_>,
    limit: f64,
) -> FilledTable {
    let key = &selection.axis().0[0];
    let mut points: Vec<&Observation> = field.points.clone();
    points.sort_by(|a, b| {
        a.rank("n")
            .unwrap_or(0.0)
            .total_cmp(&b.rank("n").unwrap_or(0.0))
    });
    let mut sizes = Vec::new();
    for at_one_size in grouped(points, |point| point.text("n")) {
        sizes.push(at_one_size[0]);
    }
    let along = ["n".to_owned(), key.clone()];
    let mut rows = Vec::new();
    for series in sources.series(&along, None).build(&field.points) {
        let levels = Axis(&along).sorted(&series);
        let mut row = vec![series.label.clone()];
        for size in &sizes {
            let mut own = levels.clone();
            own.retain(|level| level.first().text("n") == size.text("n"));
            row.push(bracket(&steps(&own, key, &selection.metric, limit)));
        }
        rows.push(row);
    }
    let mut header = vec!["series".to_owned()];
    for size in sizes {
        header.push(format!("n = {}", size.setting("n").unwrap_or_default()));
    }
    let note = format!(
        "A cell says at which {key} the {} first passes {}. It is below that at the first value \
         named, and above it at the second, each by its 95% interval. Only the values that were \
         run are considered.",
        selection.metric,
        number(limit)
    );
    FilledTable {
        title: String::new(),
        header,
        rows,
        notes: vec![note],
        part: Part::Claim,
    }
}

/// Between which two values of the key `series` first passes `limit`, for a
/// sentence; or else why that is not known.
pub(crate) fn between(
    selection: &Selection,
    series: &Series<'_>,
    limit: f64,
) -> Result<String, String> {
    let (axis, metric) = (selection.axis(), &selection.metric);
    let steps = steps(&axis.sorted(series), &axis.0[0], metric, limit);
    match ends(&steps) {
        (Some(_), Some(_)) => Ok(bracket(&steps)),
        _ => Err(format!(
            "{metric} is not surely below {} at one value and above it at a later one",
            number(limit)
        )),
    }
}

/// A value of the key, and whether the metric is above the limit there. `None`
/// if that cannot be told.
type Step = (String, Option<bool>);

fn steps(levels: &[&Level<'_>], key: &str, metric: &Formula, limit: f64) -> Vec<Step> {
    let mut steps = Vec::new();
    for level in levels {
        let is_above = match level.shown(metric) {
            Some(reading) if reading.low > limit && !reading.may_be_less() => Some(true),
            Some(reading) if reading.high < limit && !reading.may_be_more() => Some(false),
            _ => None,
        };
        steps.push((level.first().setting(key).unwrap_or_default(), is_above));
    }
    steps
}

/// The first step that is above the limit, and before it the last that is below.
/// `steps` are by rising value.
fn ends(steps: &[Step]) -> (Option<&Step>, Option<&Step>) {
    let first_above = steps.iter().position(|step| step.1 == Some(true));
    let before = &steps[..first_above.unwrap_or(steps.len())];
    let last_below = before.iter().rfind(|step| step.1 == Some(false));
    (last_below, first_above.map(|at| &steps[at]))
}

fn bracket(steps: &[Step]) -> String {
    match ends(steps) {
        (Some((below, _)), Some((above, _))) => format!("{below} to {above}"),
        (Some((below, _)), None) => format!("over {below}"),
        (None, Some((above, _))) => format!("{above} or less"),
        (None, None) if steps.is_empty() => String::new(),
        (None, None) => "unclear".into(),
    }
}

#[cfg(test)]
mod tests {
    use super::bracket;

    #[test]
    fn a_bracket_claims_only_what_the_intervals_show() {
        let (below, above) = (Some(false), Some(true));
        for (sides, text) in [
            (vec![below, below, None, above, below], "2 to 4"),
            (vec![below, None], "over 1"),
            (vec![None, above], "2 or less"),
            (vec![None], "unclear"),
        ] {
            let values = (1..).map(|value: u32| value.to_string());
            assert_eq!(bracket(&Vec::from_iter(values.zip(sides))), text);
        }
    }
}
