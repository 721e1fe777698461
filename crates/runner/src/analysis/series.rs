//! Sorts points into series, and names the series by what sets them apart.

use std::collections::{HashMap, HashSet};

use elect_algorithms::catalogue::{Fallback, TABLE_SEED};

use super::Observation;
use crate::catalogue::Catalogue;

/// Points that differ only along the axis.
#[derive(Clone)]
pub(crate) struct Series<'a> {
    pub label: String,
    /// One entry for each place on the axis, with all the points that repeat it.
    pub places: Vec<Vec<&'a Observation>>,
}

pub(crate) struct Grouping<'a> {
    pub catalogue: &'a Catalogue,
    /// The parameters that vary within a series.
    pub along: &'a [String],
    /// The parameters that tell series apart, if not all the others.
    pub by: Option<&'a [String]>,
}

impl Grouping<'_> {
    /// The series among `points`. Labels tell them apart from all of `context`.
    pub fn series<'a>(
        &self,
        points: &[&'a Observation],
        context: &[&Observation],
    ) -> Vec<Series<'a>> {
        let separating = self.separating(context);
        let mut labelled: HashMap<&str, Vec<&str>> = HashMap::new();
        let (mut series, mut positions) = (Vec::<Series<'a>>::new(), HashMap::new());
        for &point in points {
            let algorithm = point.text("algorithm");
            let keys = &separating[algorithm];
            let shown = labelled
                .entry(algorithm)
                .or_insert_with(|| shown_keys(keys, algorithm, context));
            let identity: Vec<_> = keys.iter().map(|key| point.setting(key)).collect();
            let position = *positions.entry(identity).or_insert(series.len());
            if position == series.len() {
                series.push(Series {
                    label: self.label(point, shown),
                    places: Vec::new(),
                });
            }
            let places = &mut series[position].places;
            let is_here = |place: &&mut Vec<&Observation>| {
                self.along
                    .iter()
                    .all(|key| place[0].record.cell(key) == point.record.cell(key))
            };
            match places.iter_mut().find(is_here) {
                Some(place) => place.push(point),
                None => places.push(vec![point]),
            }
        }
        series
    }

    /// By algorithm, the parameters whose values make a series.
    fn separating<'a>(&'a self, context: &[&'a Observation]) -> HashMap<&'a str, Vec<&'a str>> {
        let algorithms: HashSet<&str> = context
            .iter()
            .map(|point| point.text("algorithm"))
            .collect();
        let keys = |algorithm: &'a str| {
            let own: Vec<&Observation> = context
                .iter()
                .copied()
                .filter(|point| point.text("algorithm") == algorithm)
                .collect();
            let keys = match self.by {
                Some(by) => by.iter().map(String::as_str).collect(),
                None => own[0]
                    .parameters()
                    .filter(|key| self.separates(key, &own))
                    .collect(),
            };
            (algorithm, keys)
        };
        algorithms.into_iter().map(keys).collect()
    }

    fn separates(&self, key: &str, points: &[&Observation]) -> bool {
        if self.along.iter().any(|along| along == key)
            || (key == TABLE_SEED.name && !self.along.is_empty())
        {
            return false;
        }
        if key == "engine" {
            // `auto` changes engine part of the way along a series.
            let mut seen = HashMap::new();
            return points.iter().any(|point| {
                let (rest, engine) = point.text("point").rsplit_once('/').unwrap_or_default();
                seen.insert(rest, engine)
                    .is_some_and(|other| other != engine)
            });
        }
        !follows_n(self.catalogue, key, points)
    }

    fn label(&self, point: &Observation, keys: &[&str]) -> String {
        let parts: Vec<String> = keys
            .iter()
            .filter_map(|key| describe(self.catalogue, point, key))
            .collect();
        if parts.is_empty() {
            point.text("algorithm").into()
        } else {
            parts.join(", ")
        }
    }

    /// The parameters that all of `points` share, where they have them.
    pub fn shared(&self, points: &[&Observation]) -> Vec<String> {
        let shared = |key: &str| {
            let point = points.iter().find(|point| point.setting(key).is_some())?;
            let is_news = !matches!(
                (key, point.text(key)),
                ("model" | "engine", _) | ("channel", "normal")
            );
            let is_partial =
                key == "max_rounds" && points.iter().any(|point| point.rank(key).is_none());
            (is_news && !is_partial && distinct(points, key) == 1)
                .then(|| describe(self.catalogue, point, key))?
        };
        points
            .first()
            .into_iter()
            .flat_map(|first| first.parameters())
            .filter_map(shared)
            .collect()
    }

    /// The numeric parameters that some series varies, the most varied first.
    pub fn swept(catalogue: &Catalogue, points: &[&Observation]) -> Vec<String> {
        let keys = points
            .first()
            .into_iter()
            .flat_map(|first| first.parameters());
        let longest_series = |key: &str| {
            let having: Vec<&Observation> = points
                .iter()
                .copied()
                .filter(|point| point.rank(key).is_some())
                .collect();
            let series = Grouping {
                catalogue,
                along: &[key.into()],
                by: None,
            }
            .series(&having, &having);
            series
                .iter()
                .map(|series| series.places.len())
                .max()
                .unwrap_or(0)
        };
        let mut swept: Vec<(usize, &str)> = keys
            .map(|key| (longest_series(key), key))
            .filter(|(length, _)| *length > 1)
            .collect();
        swept.sort_by_key(|&(length, key)| (key == TABLE_SEED.name, std::cmp::Reverse(length)));
        swept.into_iter().map(|(_, key)| key.into()).collect()
    }
}

fn follows_n(catalogue: &Catalogue, key: &str, points: &[&Observation]) -> bool {
    catalogue
        .key(key)
        .is_some_and(|key| key.fallback == Fallback::DeviceCount)
        && points
            .iter()
            .all(|point| point.text(key) == point.text("n"))
}

fn distinct(points: &[&Observation], key: &str) -> usize {
    points
        .iter()
        .filter_map(|point| point.setting(key))
        .collect::<HashSet<_>>()
        .len()
}

fn shown_keys<'a>(keys: &[&'a str], algorithm: &str, context: &[&Observation]) -> Vec<&'a str> {
    let own: Vec<&Observation> = context
        .iter()
        .copied()
        .filter(|point| point.text("algorithm") == algorithm)
        .collect();
    let differs = |key: &&str| {
        distinct(
            if ["model", "engine"].contains(key) {
                &own
            } else {
                context
            },
            key,
        ) > 1
    };
    keys.iter().copied().filter(differs).collect()
}

fn describe(catalogue: &Catalogue, point: &Observation, key: &str) -> Option<String> {
    const DECIMALS: usize = 4;
    let value = crate::text::excerpt(&point.setting(key)?);
    let value = match value.rsplit_once('.') {
        Some((whole, decimals))
            if decimals.len() > 2 * DECIMALS
                && decimals.bytes().all(|byte| byte.is_ascii_digit()) =>
        {
            let zeros = if whole == "0" {
                decimals.len() - decimals.trim_start_matches('0').len()
            } else {
                0
            };
            format!(
                "{whole}.{}…",
                &decimals[..decimals.len().min(zeros + DECIMALS)]
            )
        }
        _ => value,
    };
    Some(match key {
        "algorithm" | "constants" | "model" => value,
        "engine" | "channel" => format!("{value} {key}"),
        "ids" if value.starts_with(char::is_alphabetic) => format!("{value} IDs"),
        _ => format!(
            "{} = {value}",
            catalogue.key(key).map_or(key, |key| key.symbol)
        ),
    })
}

/// Marks exponents for a figure: `2^2^20` becomes `2^{2^{20}}`.
pub(crate) fn superscripted(text: &str) -> String {
    let Some((base, rest)) = text.split_once('^') else {
        return text.into();
    };
    let in_number = |c: char| c.is_ascii_digit() || c == '^' || c == '…';
    let is_end = |&(at, c): &(usize, char)| {
        !(in_number(c)
            || (at == 0 && c == '-')
            || (c == '.' && rest[at + 1..].starts_with(in_number)))
    };
    let (exponent, tail) = match rest
        .strip_prefix('(')
        .and_then(|inner| inner.split_once(')'))
    {
        Some(bracketed) => bracketed,
        None => rest.split_at(
            rest.char_indices()
                .find(is_end)
                .map_or(rest.len(), |(at, _)| at),
        ),
    };
    match exponent {
        "" => format!("{base}^{}", superscripted(tail)),
        _ => format!(
            "{base}^{{{}}}{}",
            superscripted(exponent).replace('-', "−"),
            superscripted(tail)
        ),
    }
}
