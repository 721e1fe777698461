//! Which points make one series, and what to do about too many series.
//!
//! `--by` never merges. Points that differ in a key which is not on the axis
//! stay in separate series, whether `--by` names that key or not.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use elect_figures::{Colouring, Figure};
use elect_messages::{Error, Result, count, shell_word};
use elect_tables::point::ALGORITHM;
use elect_verdicts::{Observation, Series, by_algorithm};

use super::request::blame;
use crate::columns::{all_keys, key_name, keys, no_such_key};
use crate::selection::{by_rank, listing, values};
use crate::sources::Sources;

/// The columns that the `texts` of `--by` name.
pub(super) fn read_keys(texts: &[String], points: &[Observation]) -> Result<Vec<String>> {
    let all: Vec<&Observation> = points.iter().collect();
    let mut by = Vec::new();
    for text in texts {
        let key = key_name(points, text);
        if !all_keys(&all).contains(&key.as_str()) {
            return Err(blame("--by", text, &no_such_key(&all, text)));
        }
        if !by.contains(&key) {
            by.push(key);
        }
    }
    Ok(by)
}

/// Puts `points`, and so the legend, in the order of the keys `by`. Numbers
/// rise, and words keep the order of the config.
pub(super) fn sort(points: &mut [Observation], by: &[String]) {
    for key in by.iter().rev() {
        let mut places = HashMap::new();
        for point in points.iter() {
            let next = places.len();
            places.entry(point.text(key).to_owned()).or_insert(next);
        }
        points
            .sort_by(|a, b| by_rank(a, b, key).then(places[a.text(key)].cmp(&places[b.text(key)])));
    }
}

/// The keys that tell series apart, where the usual series `along` some columns
/// would not keep the values of the keys `by` apart. They are `by`, and every
/// key that separates the usual ones.
pub(super) fn separating_keys(
    sources: &Sources<'_>,
    along: &[String],
    by: &[String],
) -> Option<Vec<String>> {
    let points: Vec<&Observation> = sources.points.iter().collect();
    let usual = sources.series(along, None).build(&points);
    let varies_in_a_series = |key: &str| usual.iter().any(|series| varies_in(series, key));
    if !by.iter().any(|key| varies_in_a_series(key)) {
        return None;
    }
    let mut separating = by.to_vec();
    for key in keys(&points) {
        let is_named = along.iter().chain(by).any(|named| named == key);
        // A key may follow the axis in one series, and be swept in others.
        let firsts: Vec<&Observation> = usual
            .iter()
            .filter(|series| !varies_in(series, key))
            .map(|series| series.levels[0].first())
            .collect();
        if !is_named && (!varies_in_a_series(key) || values(&firsts, key).len() > 1) {
            separating.push(key.into());
        }
    }
    Some(separating)
}

/// The keys that tell series apart when the algorithms are set side by side.
/// What comes with an algorithm, such as its model, would only split a series
/// into its markers.
pub(super) fn keys_across_algorithms(points: &[&Observation]) -> Option<Vec<String>> {
    let mut separating = keys(points);
    separating.retain(|&key| key != ALGORITHM && is_chosen_freely(points, key));
    (!separating.is_empty()).then(|| separating.into_iter().map(String::from).collect())
}

/// Whether `points` differ in `key`, and neither the algorithm nor n settles it.
fn is_chosen_freely(points: &[&Observation], key: &str) -> bool {
    let mut having = points.to_vec();
    having.retain(|point| point.setting(key).is_some());
    let is_n = |point: &&Observation| key != "n" && point.text(key) == point.text("n");
    let varies_in_an_algorithm = by_algorithm(points)
        .iter()
        .any(|own| values(own, key).len() > 1 && !own.iter().all(is_n));
    let comes_with_the_algorithm = key == "model" || key == "engine" || having.iter().all(is_n);
    varies_in_an_algorithm || (!comes_with_the_algorithm && values(&having, key).len() > 1)
}

fn varies_in(series: &Series<'_>, key: &str) -> bool {
    let first = series.levels[0].first().record().cell(key);
    series
        .points()
        .any(|point| point.record().cell(key) != first)
}

/// Says so if some of `series` differ only in keys that are not among `by`.
pub(super) fn on_other_keys(series: &[Series<'_>], by: &[String]) -> Option<String> {
    let mut seen = HashSet::new();
    for series in series {
        let first = series.levels[0].first();
        seen.insert(by.iter().map(|key| first.setting(key)).collect::<Vec<_>>());
    }
    (!by.is_empty() && seen.len() < series.len()).then(|| {
        format!(
            "points with the same {} differ in other keys, and are not averaged, so there are {} \
             series; --where keeps fewer",
            by.join(" and "),
            count(series.len() as u64)
        )
    })
}

/// The entries of the legend of `figure`.
pub(super) fn legend_length(figure: &Figure) -> usize {
    let plots = figure.panels.iter().flat_map(|panel| &panel.series);
    let named = plots.filter(|plot| !plot.label.is_empty() || plot.colouring == Colouring::Own);
    named.map(|plot| &plot.label).collect::<HashSet<_>>().len()
}

/// Refuses `series` that are more than the `most` which can be told apart, and
/// says what to narrow.
pub(super) fn too_many(series: &[Series<'_>], most: usize) -> Error {
    let firsts: Vec<&Observation> = series.iter().map(|one| one.levels[0].first()).collect();
    let mut varied = keys(&firsts);
    varied.retain(|key| {
        is_chosen_freely(&firsts, key) && !series.iter().any(|series| varies_in(series, key))
    });
    varied.sort_by_key(|key| Reverse(values(&firsts, key).len()));

    let mut message = format!(
        "{} series are more than the {most} that this figure can tell apart; keep fewer with{}",
        count(series.len() as u64),
        narrowing(&firsts, &varied, most)
    );
    for key in varied {
        message += &format!("\n  {}", listing(&firsts, key));
    }
    Error::input(message)
}

/// Options that leave at `most` so many of `points`, by fixing some of `keys`.
fn narrowing(points: &[&Observation], keys: &[&str], most: usize) -> String {
    let mut left = points.to_vec();
    let mut options = String::new();
    for key in keys {
        if left.len() <= most {
            break;
        }
        let first = left[0];
        left.retain(|point| point.setting(key) == first.setting(key));
        let value = shell_word(&values(&[first], key)[0]);
        options += &format!(" --where {key}={value}");
    }
    if options.is_empty() {
        return " --where".into();
    }
    options + ", for one"
}
