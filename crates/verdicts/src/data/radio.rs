//! A point's radio, and the keys within it, such as `sleep_mw`.
//!
//! As a rule `radio` is one parameter. Where a user sweeps several, its keys
//! are parameters in its place, as those within `constants` are.

use std::cmp::Reverse;
use std::collections::HashSet;

use elect_config::RADIO_KEYS;
use elect_tables::Cell;
use elect_tables::point::{NAME, RADIO};

use super::labels::shortened;
use super::observation::Observation;
use super::series::grouped;

/// What a label calls each of [`RADIO_KEYS`], and its unit.
const WORDS: [(&str, &str); 4] = [
    ("transmit power", "mW"),
    ("listen power", "mW"),
    ("sleep power", "mW"),
    ("round length", "ms"),
];

impl Observation {
    /// Whether it has a radio, and so millijoules.
    pub fn has_radio(&self) -> bool {
        self.record().text(RADIO).is_some() && !self.is_taken(RADIO)
    }

    /// The name that it would have with no radio.
    pub(super) fn name_without_radio(&self) -> String {
        if !self.has_radio() {
            return self.name().into();
        }
        let part = format!("/{RADIO}={}", self.text(RADIO));
        self.name().replace(&part, "")
    }

    /// Whether `column` is `radio` or a key within it. A user's own key may
    /// have taken its name.
    pub fn is_of_radio(&self, column: &str) -> bool {
        (column == RADIO || RADIO_KEYS.contains(&column)) && !self.is_taken(column)
    }

    /// The words and the unit of `column`, if it is a key within `radio`.
    pub(super) fn words_within_radio(&self, column: &str) -> Option<(&'static str, &'static str)> {
        let place = RADIO_KEYS.iter().position(|&key| key == column)?;
        self.is_of_radio(column).then_some(WORDS[place])
    }

    /// Its radio by its numbers, after the chip's name if it has one.
    pub fn radio_in_words(&self) -> Option<String> {
        if !self.has_radio() {
            return None;
        }
        let name = self.text(RADIO);
        if !RADIO_KEYS.iter().all(|key| self.is_of_radio(key)) {
            return Some(format!("{name} radio"));
        }
        let [transmit, listen, sleep, round] =
            RADIO_KEYS.map(|key| shortened(self.setting(key).unwrap_or_default()));
        let chip = if is_a_chip(name) {
            format!("the {name}")
        } else {
            "a".into()
        };
        Some(format!(
            "{chip} radio ({transmit} mW to transmit, {listen} mW to listen, {sleep} mW asleep, \
             rounds of {round} ms)"
        ))
    }
}

/// A radio of the user's own is named by its numbers, with signs between them.
pub(super) fn is_a_chip(name: &str) -> bool {
    name.chars().all(char::is_alphanumeric)
}

/// Whether `points` have several radios, whose keys all have columns.
pub(super) fn are_swept(points: &[&Observation]) -> bool {
    let having = points.iter().filter(|point| point.has_radio());
    let radios: HashSet<&str> = having.map(|point| point.text(RADIO)).collect();
    radios.len() > 1 && RADIO_KEYS.iter().all(|key| points[0].is_of_radio(key))
}

/// `points` as they would be with no radio. Those that differ in nothing else
/// have the same trials, so only the one with the most is kept.
pub fn without_radios(points: &[Observation]) -> Vec<Observation> {
    if !points.iter().any(Observation::has_radio) {
        return points.to_vec();
    }
    let mut kept = Vec::new();
    for mut alike in grouped(points.iter().map(without_radio), settings) {
        alike.sort_by_key(|point| Reverse(point.trials()));
        kept.push(alike.swap_remove(0));
    }
    kept
}

fn without_radio(point: &Observation) -> Observation {
    // The name tells whether the point also ran on the other engine.
    point.with_cells(|column, cell| {
        Some(match column {
            NAME => Cell::Text(Some(point.name_without_radio())),
            _ if point.is_of_radio(column) => Cell::Text(None),
            _ => cell.clone(),
        })
    })
}

fn settings(point: &Observation) -> Vec<Option<String>> {
    point.parameters().map(|key| point.setting(key)).collect()
}
