//! Which keys tell the rows of a table apart, and which are held fixed.

use std::collections::HashSet;

use elect_messages::excerpt;
use elect_tables::Cell;
use elect_tables::numbers::CONSTANT_NAMES;
use elect_tables::point::{ALGORITHM, NAME};
use elect_verdicts::{Observation, by_algorithm, grouped};

use super::field::is_size;
use crate::columns;

/// Both engines draw the same distributions, so this key gets a column only if
/// the rows cannot be told apart without it.
const ENGINE: &str = "engine";

pub(super) struct Keys<'a> {
    /// No two rows agree in all of these.
    pub varying: Vec<&'a str>,
    pub fixed: Vec<Fixed<'a>>,
}

/// A value that a key has in all the rows of some algorithms.
pub(super) struct Fixed<'a> {
    pub key: &'a str,
    pub value: String,
    /// Empty if it is all of them.
    pub algorithms: Vec<&'a str>,
}

impl<'a> Keys<'a> {
    pub fn of(points: &[&'a Observation]) -> Self {
        let algorithms = by_algorithm(points);
        let (mut varying, mut fixed) = (Vec::new(), Vec::new());
        let mut all = columns::keys(points);
        if !points.iter().any(|point| point.is_silent()) {
            all.retain(|&key| key != "channel");
        }
        for key in all {
            match held_fixed(&algorithms, key) {
                Some(values) if values.len() <= 1 || is_left_to_defaults(points, key) => {
                    fixed.extend(values);
                }
                _ => varying.push(key),
            }
        }
        let mut keys = Self { varying, fixed };
        keys.leave_out_engine(points);
        // Long lists of IDs can differ only in the part that is cut off.
        if !tell_apart(&keys.varying, points) {
            keys.varying.push(NAME);
        }
        keys
    }

    fn leave_out_engine(&mut self, points: &[&Observation]) {
        let mut others = self.varying.clone();
        others.retain(|&key| key != ENGINE);
        if others != self.varying && tell_apart(&others, points) {
            self.varying = others;
            self.fixed.push(Fixed {
                key: ENGINE,
                value: "device or cohort".into(),
                algorithms: Vec::new(),
            });
        }
    }
}

/// The value of `key` at `point`, safe for a terminal.
pub(super) fn setting(point: &Observation, key: &str) -> Option<String> {
    match point.record().cell(key)? {
        // A seed of 1024 is not thought of as 2^10.
        Cell::Int(whole) => whole.map(|whole| whole.to_string()),
        // The end of a size or a radio counts as much as its start.
        Cell::Text(Some(_)) if !is_size(point, key) && !point.is_of_radio(key) => {
            Some(excerpt(&point.setting(key)?))
        }
        _ => Some(point.setting(key)?.replace(char::is_control, " ")),
    }
}

/// The values of `key`, unless it varies within one of the `algorithms`.
fn held_fixed<'a>(algorithms: &[Vec<&'a Observation>], key: &'a str) -> Option<Vec<Fixed<'a>>> {
    let mut values = Vec::new();
    for own in algorithms {
        let first = setting(own[0], key);
        let is_n = |point: &&Observation| point.text(key) == point.text("n");
        if key != "n" && !is_ever_given(own, key) && own.iter().all(is_n) {
            values.push(("n".to_owned(), own[0].algorithm()));
        } else if own.iter().all(|point| setting(point, key) == first) {
            values.extend(first.map(|value| (value, own[0].algorithm())));
        } else {
            return None;
        }
    }
    let mut fixed = Vec::new();
    for mut group in grouped(values, |(value, _)| value.clone()) {
        let value = group[0].0.clone();
        if group.len() == algorithms.len() {
            group.clear();
        }
        fixed.push(Fixed {
            key,
            value,
            algorithms: group.iter().map(|&(_, algorithm)| algorithm).collect(),
        });
    }
    Some(fixed)
}

/// Whether `key` differs only because the algorithms' defaults do. The model
/// matters too much to be left to a note.
fn is_left_to_defaults(points: &[&Observation], key: &str) -> bool {
    let always_counts = [ALGORITHM, "model"].contains(&key)
        || CONSTANT_NAMES.contains(&key)
        || points[0].is_of_radio(key);
    !always_counts && !is_ever_given(points, key)
}

/// A point's name has the keys that are not at their defaults.
fn is_ever_given(points: &[&Observation], key: &str) -> bool {
    let part = format!("/{key}=");
    points.iter().any(|point| point.name().contains(&part))
}

fn tell_apart(keys: &[&str], points: &[&Observation]) -> bool {
    let mut seen = HashSet::new();
    points.iter().all(|point| {
        let row: Vec<_> = keys.iter().map(|key| setting(point, key)).collect();
        seen.insert(row)
    })
}
