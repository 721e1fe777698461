//! Deals series out to rows of panels, so that each can be told from the others
//! in its row: by a short legend, or by a colour scale.
//!
//! A row that is too full is split by one key, and so on until none is. What
//! the series of a row have in common moves from their labels to its title.

use elect_config::Catalogue;
use elect_tables::point::ALGORITHM;
use elect_verdicts::{LABEL_SEPARATOR, Observation, Series, SeriesBuilder, grouped};

use super::conditions;

/// Past this, values of one key are read more easily from a colour scale.
const MOST_UNSHADED: usize = 8;

/// Colours, markers and dashes together keep this many curves apart.
const MOST_IN_A_LEGEND: usize = 12;

/// Small groups share a row while each series has a colour of its own.
const MOST_PACKED: usize = 7;

/// Series that share their panels.
pub(super) struct Row<'a> {
    /// Empty if it is the only row.
    pub title: String,
    /// Their labels are whole.
    pub series: Vec<Series<'a>>,
    /// What the legend calls each series.
    pub labels: Vec<String>,
    /// The key on the colour scale, and then any that vary with it.
    pub shaded: Vec<String>,
    /// Whether its labels or its title give the [`conditions`].
    pub has_conditions: bool,
}

/// The rows that show all of `points` against `axis`.
pub(super) fn of<'a>(
    catalogue: &Catalogue,
    axis: &str,
    points: &[&'a Observation],
) -> Vec<Row<'a>> {
    let has_conditions = conditions::differ(catalogue, points);
    let mut along = vec![axis.to_owned()];
    if has_conditions && axis == ALGORITHM {
        // The conditions need a label for each algorithm.
        along.clear();
    }
    let builder = SeriesBuilder {
        catalogue,
        along: &along,
        by: None,
    };
    let keys = builder.separating_keys(points);
    let mut groups = Vec::new();
    let by_model = grouped(builder.build(points), |one| setting(one, "model"));
    for part in by_constants(by_model.concat()) {
        groups.extend(split(part, &keys));
    }
    let is_alone = groups.len() == 1;
    let mut rows = Vec::new();
    for series in groups {
        let mut parts = Vec::new();
        for one in &series {
            parts.push(parts_of(catalogue, one, has_conditions));
        }
        let shaded = shaded_keys(&series, &keys);
        let (title, mut labels) = title_and_labels(&parts, is_alone);
        if !shaded.is_empty() {
            labels.fill(String::new());
        }
        rows.push(Row {
            title,
            series,
            labels,
            shaded,
            has_conditions,
        });
    }
    rows
}

/// The `lean` and `paper` constants differ too much to share an axis.
fn by_constants(series: Vec<Series<'_>>) -> Vec<Vec<Series<'_>>> {
    let is_preset = |point: &Observation| matches!(point.text("constants"), "lean" | "paper");
    if series.iter().flat_map(Series::points).all(is_preset) {
        grouped(series, |one| setting(one, "constants"))
    } else {
        vec![series]
    }
}

/// `series` in groups that each fit a row. They differ in nothing but `keys`.
fn split<'a>(series: Vec<Series<'a>>, keys: &[&str]) -> Vec<Vec<Series<'a>>> {
    if series.len() <= MOST_IN_A_LEGEND || !shaded_keys(&series, keys).is_empty() {
        return vec![series];
    }
    let varying = varying_keys(&series, keys);
    let foremost = ["model", ALGORITHM].into_iter().find(|key| {
        let mut varying = varying.iter();
        varying.any(|(other, _)| other == key)
    });
    let least_varied = varying.iter().min_by_key(|(_, values)| values);
    let Some(key) = foremost.or(least_varied.map(|&(key, _)| key)) else {
        return series.chunks(MOST_PACKED).map(<[_]>::to_vec).collect();
    };
    let mut rows: Vec<Vec<Series<'a>>> = Vec::new();
    for group in grouped(series, |one| setting(one, key)) {
        match rows.last_mut() {
            Some(last) if last.len() + group.len() <= MOST_PACKED => last.extend(group),
            _ => rows.extend(split(group, keys)),
        }
    }
    rows
}

/// The keys in which `series` differ, if the series are many and any one of
/// those keys is a number that tells them all apart. Otherwise none.
fn shaded_keys(series: &[Series<'_>], keys: &[&str]) -> Vec<String> {
    if series.len() <= MOST_UNSHADED {
        return Vec::new();
    }
    let mut shaded = Vec::new();
    for (key, values) in varying_keys(series, keys) {
        if values < series.len() || !series.iter().all(|one| has_one_number(one, key)) {
            return Vec::new();
        }
        shaded.push(key.into());
    }
    shaded
}

fn has_one_number(series: &Series<'_>, key: &str) -> bool {
    let first = series.levels[0].first().rank(key);
    first.is_some() && series.points().all(|point| point.rank(key) == first)
}

/// Those of `keys` in which `series` differ, each with its number of values.
fn varying_keys<'k>(series: &[Series<'_>], keys: &[&'k str]) -> Vec<(&'k str, usize)> {
    let mut varying = Vec::new();
    for &key in keys {
        let values = grouped(series, |one| setting(one, key)).len();
        if values > 1 {
            varying.push((key, values));
        }
    }
    varying
}

fn setting(series: &Series<'_>, key: &str) -> Option<String> {
    series.levels[0].first().setting(key)
}

/// The parts of the label of `series`, with the conditions of its algorithm if
/// it `has_conditions`.
fn parts_of(catalogue: &Catalogue, series: &Series<'_>, has_conditions: bool) -> Vec<String> {
    let points: Vec<&Observation> = series.points().collect();
    let mut parts = Vec::new();
    for part in series.label.split(LABEL_SEPARATOR) {
        if has_conditions && part == points[0].algorithm() {
            parts.push(format!("{part} ({})", conditions::of(catalogue, &points)));
        } else if !has_conditions || part != points[0].text("model") {
            parts.push(part.into());
        }
    }
    parts
}

/// The parts that all labels have, and what is left of each.
fn title_and_labels(labels: &[Vec<String>], is_alone: bool) -> (String, Vec<String>) {
    let mut common = labels[0].clone();
    common.retain(|part| !is_alone && labels.iter().all(|label| label.contains(part)));
    let mut rests = Vec::new();
    for label in labels {
        let mut rest = label.clone();
        rest.retain(|part| !common.contains(part));
        // With no label, a curve would be looked up in another row's legend.
        rests.push(if rest.is_empty() { label } else { &rest }.join(", "));
    }
    for part in &mut common {
        if matches!(part.as_str(), "lean" | "paper") {
            *part += " constants";
        }
    }
    (common.join(", "), rests)
}
