//! `--kind line`: one quantity against another.

use elect_algorithms::catalogue::TABLE_SEED;
use elect_figures::{Labels, Scale};
use elect_messages::{Error, Result, counted};
use elect_tables::point::{ALGORITHM, LOG2_PREFIX};
use elect_tables::trials::names;
use elect_verdicts::{Formula, Observation, Reading, swept_parameters};

use super::grouping::{
    keys_across_algorithms, legend_length, on_other_keys, separating_keys, too_many,
};
use super::omissions::Drawn;
use super::request::{blame, read_formula};
use super::{CustomFigure, Order};
use crate::charts::{Content, PanelSpec, ScaleChoice, dots, draw_panels};
use crate::columns::{all_keys, keys};
use crate::selection::values;
use crate::sources::Sources;

/// As many series as colours, markers and dashes can tell apart.
const MOST_SERIES: usize = 30;

pub(super) fn draw(sources: &Sources<'_>, order: &Order<'_>) -> Result<CustomFigure> {
    let x = match &order.request.x.quantity {
        Some(text) => in_sizes(read_formula(sources, "--x", text)?),
        None => Formula::column(&most_varied_key(sources, &order.by)),
    };
    let y_text = order.request.y.quantity.as_deref();
    let y = read_formula(sources, "--y", y_text.unwrap_or(names::energy_max))?;

    let drawn = drawable(sources.points, &x, &y, order.x_axis.scale)?;
    let sources = Sources {
        points: &drawn.points,
        ..*sources
    };
    let points: Vec<&Observation> = drawn.points.iter().collect();
    let by = keys_kept_apart(&sources, &x, &order.by);
    let mut along = x.columns().to_vec();
    let separating = if along == [ALGORITHM] && !by.iter().any(|key| key == ALGORITHM) {
        keys_across_algorithms(&points)
    } else {
        separating_keys(&sources, &along, &by)
    };
    along.retain(|column| !separating.iter().flatten().any(|key| key == column));
    let series = sources.series(&along, separating.as_deref()).build(&points);

    let mut spec = PanelSpec::of_columns("", "");
    spec.x = x.clone();
    spec.content = Content::Quantity(y.clone());
    spec.by = separating.clone();
    spec.x_axis.scale = order.x_axis.scale;
    spec.y_axis.scale = order.y_axis.scale;
    let mut remarks = drawn.omissions.clone();
    remarks.extend(on_bounds_in_x(&points, &x));
    let mut figure = draw_panels(&sources, &[spec], &remarks.join(". "));

    if legend_length(&figure) > MOST_SERIES {
        return Err(too_many(&series, MOST_SERIES));
    }
    let panel = &mut figure.panels[0];
    if dots(&panel.series).next().is_none() {
        return Err(Error::input(format!(
            "no point has finite values of both {x} and {y}; where a mean time is infinite or \
             censored, draw a quantile such as rounds_q50"
        )));
    }
    // Scattered markers are hard to look up in a legend.
    let is_scattered = series.iter().all(|series| series.levels.len() == 1);
    if is_scattered && is_measured(&points, &x) && !matches!(panel.x.scale, Scale::Categories(_)) {
        panel.labels = Labels::Beside;
    }
    remarks.extend(on_other_keys(&series, &order.by));
    Ok(CustomFigure {
        name: format!("{y} by {x}"),
        figure,
        warnings: remarks,
    })
}

/// `x`, with the logarithm of a size in place of its `log2_` column, so that a
/// series runs along the size.
fn in_sizes(x: Formula) -> Formula {
    let column = x.as_column().and_then(|x| x.strip_prefix(LOG2_PREFIX));
    let logarithm = column.and_then(|size| format!("log {size}").parse().ok());
    logarithm.unwrap_or(x)
}

/// The most varied number that `by` does not name; or else such a word.
fn most_varied_key(sources: &Sources<'_>, by: &[String]) -> String {
    let points: Vec<&Observation> = sources.points.iter().collect();
    let mut candidates = swept_parameters(sources.catalogue, &points);
    // A key that some points lack would leave them out of the figure.
    candidates.sort_by_key(|key| points.iter().any(|point| point.rank(key).is_none()));
    for key in keys(&points) {
        if values(&points, key).len() > 1 {
            candidates.push(key.into());
        }
    }
    let free = candidates.into_iter().find(|key| !by.contains(key));
    free.unwrap_or(ALGORITHM.into())
}

/// Those of `points` that have a place on both axes.
fn drawable(
    points: &[Observation],
    x: &Formula,
    y: &Formula,
    x_scale: Option<ScaleChoice>,
) -> Result<Drawn> {
    let has_place = |point: &Observation| match x.as_column() {
        // A size may be too large for a float, and so for a linear axis.
        Some(size) if point.log2_size(size).is_some() => {
            x_scale != Some(ScaleChoice::Linear) || has_value(point, x)
        }
        Some(word) if point.record().text(word).is_some() => true,
        _ => has_value(point, x),
    };
    let mut drawn = Drawn::all(points);
    keep_placed(&mut drawn, x, has_place);
    if drawn.points.is_empty() {
        return Err(blame("--x", &x.to_string(), &why_no_value(points, x)));
    }
    keep_placed(&mut drawn, y, |point| has_value(point, y));
    if drawn.points.is_empty() {
        return Err(blame("--y", &y.to_string(), &why_no_value(points, y)));
    }
    Ok(drawn)
}

fn keep_placed(drawn: &mut Drawn, formula: &Formula, has_place: impl Fn(&Observation) -> bool) {
    for column in formula.columns() {
        drawn.keep(&format!("{column} has no value"), |point| {
            has_place(point) || point.magnitude(column).is_some()
        });
    }
    let why = format!("{formula} is undefined or too large for its axis");
    drawn.keep(&why, has_place);
}

/// An infinite mean time counts, since the panel's own caption tells of it.
fn has_value(point: &Observation, formula: &Formula) -> bool {
    Reading::shown(point, formula).is_some()
}

fn why_no_value(points: &[Observation], formula: &Formula) -> String {
    let mut columns = formula.columns().iter();
    let lacking = columns.find(|column| points.iter().all(|p| p.magnitude(column).is_none()));
    match lacking {
        Some(column) => {
            let points: Vec<&Observation> = points.iter().collect();
            format!(
                "no point here has a number for `{column}`; use a metric such as energy_max or \
                 rounds, or a key that is a number\n  keys: {}",
                keys(&points).join(", ")
            )
        }
        None => "at every point it is undefined or too large; draw another formula, such as \
                 its logarithm"
            .into(),
    }
}

/// Whether `x` reads something other than keys.
fn is_measured(points: &[&Observation], x: &Formula) -> bool {
    let keys = all_keys(points);
    let mut columns = x.columns().iter();
    columns.any(|column| !keys.contains(&column.as_str()))
}

/// The keys `by`, and those that would make a line zigzag. If x is N/n on a
/// grid of both, a line follows the more varied one and keeps the other fixed.
fn keys_kept_apart(sources: &Sources<'_>, x: &Formula, by: &[String]) -> Vec<String> {
    let points: Vec<&Observation> = sources.points.iter().collect();
    let mut swept = swept_parameters(sources.catalogue, &points);
    swept.retain(|key| x.reads(key) && !by.contains(key));
    let mut apart = by.to_vec();
    apart.extend(swept.into_iter().skip(1));
    if is_measured(&points, x) {
        apart.push(TABLE_SEED.name.into());
    }
    apart
}

/// A marker shows a bound only on y.
fn on_bounds_in_x(points: &[&Observation], x: &Formula) -> Option<String> {
    let readings = points.iter().filter_map(|point| Reading::shown(point, x));
    let bounds = readings.filter(Reading::is_partly_known).count() as u64;
    (bounds > 0).then(|| {
        let points = counted(bounds, "point");
        format!("At {points}, {x} rests on a lower bound, and is not the true value")
    })
}
