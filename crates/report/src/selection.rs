//! `--where KEY=VALUE`: the points of a stored run that a command is about.
//!
//! How a value is read follows from the summary's own cells, so this also
//! serves the keys of an algorithm that this program does not have.

use std::cmp::Ordering;
use std::collections::HashSet;

use elect_algorithms::catalogue::same_name;
use elect_algorithms::{Size, parse_real};
use elect_messages::{Error, Result, count, excerpt, nearest_name};
use elect_tables::Cell;
use elect_tables::point::LOG2_PREFIX;
use elect_verdicts::Observation;

use crate::columns::{column_name, has_column, no_such_key};

/// Stands for a null: a key that is left out, or that an algorithm lacks.
const NONE: &str = "none";

/// Stands between the ends of a range.
const TO: &str = "..";

/// A few lines of a terminal.
const VALUES_LISTED: usize = 40;

/// Those of `points` that meet all the `conditions`, in their order.
///
/// A condition is `KEY=VALUE,VALUE…`, and a value may be a range, `LOW..HIGH`.
/// It is an error if no point is left, or if a listed value is at no point.
pub fn select(points: &[Observation], conditions: &[String]) -> Result<Vec<Observation>> {
    let all: Vec<&Observation> = points.iter().collect();
    let mut left = all.clone();
    for (index, text) in conditions.iter().enumerate() {
        let blame = |why: String| Error::input(format!("--where {}: {why}", excerpt(text)));
        let condition = Condition::parse(text, &all).map_err(blame)?;
        if !left.iter().any(|point| condition.admits(point)) {
            let earlier = excerpt(&conditions[..index].join(" and "));
            return Err(blame(format!(
                "no point meets this as well as {earlier}; for either of two values write \
                 KEY=A,B\n  there, {}",
                listing(&left, &condition.key)
            )));
        }
        left.retain(|point| condition.admits(point));
    }
    Ok(left.into_iter().cloned().collect())
}

/// A point meets this if its value of `key` is any of the `allowed`.
struct Condition {
    key: String,
    allowed: Vec<Allowed>,
}

/// The ends of a range are included, and either may be missing.
enum Allowed {
    Word(String),
    Numbers(Option<f64>, Option<f64>),
    /// Not floats, which would take 2^60 + 1 for 2^60.
    Sizes(Option<Size>, Option<Size>),
}

impl Condition {
    fn parse(text: &str, points: &[&Observation]) -> Result<Self, String> {
        let Some((name, list)) = text.split_once('=') else {
            return Err(SYNTAX.into());
        };
        if name.ends_with(['<', '>', '!']) {
            return Err(SYNTAX.into());
        }
        let key = column_name(name);
        if !has_column(points, &key) {
            return Err(no_such_key(points, name.trim()));
        }
        // A list of IDs is one value, with commas of its own.
        let is_one_value = points.iter().any(|point| point.text(&key) == list);
        let items = if is_one_value {
            vec![list]
        } else {
            list.split(',').map(str::trim).collect()
        };
        let mut allowed = Vec::new();
        for item in items {
            let value = Allowed::parse(item, &key, points).map_err(|why| {
                format!("\"{}\" {why}\n  {}", excerpt(item), listing(points, &key))
            })?;
            if !points.iter().any(|point| value.admits(point, &key)) {
                return Err(at_no_point(&value, item, &key, points));
            }
            allowed.push(value);
        }
        Ok(Self { key, allowed })
    }

    fn admits(&self, point: &Observation) -> bool {
        let mut allowed = self.allowed.iter();
        allowed.any(|value| value.admits(point, &self.key))
    }
}

const SYNTAX: &str = "write KEY=VALUE, as in n=1000, n=100,1e4 or n=100..2^20";

impl Allowed {
    /// The error completes a sentence that begins with the text.
    fn parse(text: &str, key: &str, points: &[&Observation]) -> Result<Self, String> {
        let (low, high) = text.split_once(TO).unwrap_or((text, text));
        let cell = points.iter().find_map(|point| point.cell(key));
        if text.is_empty() || same_name(text, NONE) {
            Ok(Self::Word(text.into()))
        } else if has_column(points, &format!("{LOG2_PREFIX}{key}")) {
            Ok(Self::Sizes(end(low, str::parse)?, end(high, str::parse)?))
        } else if matches!(cell, Some(Cell::Int(_) | Cell::Real(_))) {
            Ok(Self::Numbers(end(low, parse_real)?, end(high, parse_real)?))
        } else {
            Ok(Self::Word(text.into()))
        }
    }

    fn admits(&self, point: &Observation, key: &str) -> bool {
        match self {
            Self::Word(word) => same_name(word, &written(point, key)),
            Self::Numbers(low, high) => {
                is_between(point.cell(key).and_then(Cell::as_real), low, high)
            }
            Self::Sizes(low, high) => is_between(point.text(key).parse().ok(), low, high),
        }
    }
}

fn end<T, E: ToString>(text: &str, parse: fn(&str) -> Result<T, E>) -> Result<Option<T>, String> {
    if text.trim().is_empty() {
        return Ok(None);
    }
    parse(text).map(Some).map_err(|why| why.to_string())
}

fn is_between<T: PartialOrd>(value: Option<T>, low: &Option<T>, high: &Option<T>) -> bool {
    let Some(value) = value else {
        return false;
    };
    low.as_ref().is_none_or(|low| *low <= value) && high.as_ref().is_none_or(|high| value <= *high)
}

/// The value of `key` at `point`, as a condition would give it.
pub(crate) fn written(point: &Observation, key: &str) -> String {
    let flag = point.record().flag(key).map(|flag| flag.to_string());
    flag.or(point.setting(key)).unwrap_or(NONE.into())
}

/// The distinct values of `key`, as a condition would give them. Numbers rise,
/// and words keep the order of `points`.
pub(crate) fn values(points: &[&Observation], key: &str) -> Vec<String> {
    let mut sorted = points.to_vec();
    sorted.sort_by(|a, b| by_rank(a, b, key));
    let mut seen = HashSet::new();
    let all = sorted.iter().map(|point| written(point, key));
    all.filter(|value| seen.insert(value.clone())).collect()
}

/// Orders points by the number under `key`. Those without one come last.
pub(crate) fn by_rank(a: &Observation, b: &Observation, key: &str) -> Ordering {
    let [a, b] = [a, b].map(|point| point.rank(key).unwrap_or(f64::INFINITY));
    a.total_cmp(&b)
}

/// The values of `key`, for a message.
pub(crate) fn listing(points: &[&Observation], key: &str) -> String {
    let mut values: Vec<String> = values(points, key).iter().map(|v| excerpt(v)).collect();
    if values.len() > VALUES_LISTED {
        let gap = format!("… ({} in all)", count(values.len() as u64));
        values.splice(VALUES_LISTED - 1..values.len() - 1, [gap]);
    }
    format!("{key} is one of: {}", values.join(", "))
}

fn at_no_point(value: &Allowed, text: &str, key: &str, points: &[&Observation]) -> String {
    let mut message = format!("no point has {key}={}", excerpt(text));
    let values = values(points, key);
    let known: Vec<&str> = values.iter().map(String::as_str).collect();
    if let (Allowed::Word(_), Some(nearest)) = (value, nearest_name(text, &known)) {
        message += &format!("; did you mean `{}`?", excerpt(nearest));
    }
    format!("{message}\n  {}", listing(points, key))
}
