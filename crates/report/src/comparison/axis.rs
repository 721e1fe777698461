//! The parameters along which series are compared, and the order of their
//! levels.

use std::cmp::Ordering;

use elect_maths::{exp2, log2};
use elect_verdicts::{Level, Observation, Series};

/// Up to this logarithm, a float tells a size from the next whole number.
const LOG2_OF_COUNTABLE: f64 = 40.0;

/// An exponent is written as a power of two and an offset up to this, if that
/// is shorter. The edges of a stair lie so.
const LARGEST_OFFSET: f64 = 99.0;

/// The parameters that vary within a series. There is at least one.
#[derive(Clone, Copy)]
pub(crate) struct Axis<'a>(pub &'a [String]);

/// A point's value of one parameter. Huge sizes can share a rank, and words
/// have none, so the setting breaks ties.
#[derive(PartialEq, PartialOrd)]
struct Coordinate {
    rank: Option<f64>,
    setting: Option<String>,
}

impl Axis<'_> {
    fn coordinates(self, level: &Level<'_>) -> Vec<Coordinate> {
        let point = level.first();
        let mut coordinates = Vec::new();
        for key in self.0 {
            coordinates.push(Coordinate {
                rank: point.rank(key),
                setting: point.setting(key),
            });
        }
        coordinates
    }

    /// A row for each place that any of `series` has, rising. It holds the
    /// level of each series there.
    pub fn align<'s, 'a>(self, series: &[&'s Series<'a>]) -> Vec<Vec<Option<&'s Level<'a>>>> {
        let mut placed = Vec::new();
        for (column, series) in series.iter().enumerate() {
            for level in &series.levels {
                placed.push((self.coordinates(level), column, level));
            }
        }
        placed.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(Ordering::Equal));
        let mut rows = Vec::new();
        for at_one_place in placed.chunk_by(|a, b| a.0 == b.0) {
            let mut row = vec![None; series.len()];
            for &(_, column, level) in at_one_place {
                row[column] = Some(level);
            }
            rows.push(row);
        }
        rows
    }

    /// The levels of `series`, rising.
    pub fn sorted<'s, 'a>(self, series: &'s Series<'a>) -> Vec<&'s Level<'a>> {
        let rows = self.align(&[series]);
        rows.into_iter().filter_map(|row| row[0]).collect()
    }

    /// The levels of both series at the places that they share, rising.
    pub fn shared<'s, 'a>(
        self,
        ours: &'s Series<'a>,
        theirs: &'s Series<'a>,
    ) -> Vec<(&'s Level<'a>, &'s Level<'a>)> {
        let mut pairs = Vec::new();
        for row in self.align(&[ours, theirs]) {
            pairs.extend(row[0].zip(row[1]));
        }
        pairs
    }

    /// The value of each parameter at `point`.
    pub fn settings(self, point: &Observation) -> Vec<String> {
        let keys = self.0.iter();
        keys.map(|key| point.setting(key).unwrap_or_default())
            .collect()
    }

    /// The place of `point`, for a sentence.
    pub fn place(self, point: &Observation) -> String {
        match &self.settings(point)[..] {
            [only] => shortened(only),
            several => format!("({})", several.join(", ")),
        }
    }

    /// Whether a place that was not sampled may lie between two that follow
    /// each other.
    pub fn has_room_between(self, before: &Observation, after: &Observation) -> bool {
        let key = &self.0[0];
        match (before.log2_size(key), after.log2_size(key)) {
            (Some(low), Some(high)) => {
                high > LOG2_OF_COUNTABLE || (exp2(high) - exp2(low)).round() > 1.0
            }
            _ => before.rank(key) != after.rank(key),
        }
    }
}

/// `2^(2^47+8)` for `2^140737488355336`. A config may write either.
fn shortened(size: &str) -> String {
    let digits = size.strip_prefix("2^").unwrap_or_default();
    let Ok(exponent @ 1..) = digits.parse::<u64>() else {
        return size.into();
    };
    let power = log2(exponent as f64).round();
    let offset = exponent as f64 - exp2(power);
    let text = format!("2^(2^{power}{offset:+})");
    if offset.abs() <= LARGEST_OFFSET && text.len() <= size.len() {
        text
    } else {
        size.into()
    }
}
