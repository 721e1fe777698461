//! Finds a point under the name with which the first release stored it.
//!
//! That release took powers from the system's maths library. So a value such as
//! `2^2^5.26`, or one within a `log` range, could come out a little differently
//! there, and the point's name with it. The logarithm of a size could differ in
//! its last bit too.
//!
//! Where a folder holds such rows, their spelling wins: the point takes their
//! name, values and logarithms, so that its new rows are of the very same
//! point. A value that the config writes out in full is never respelled, nor
//! is a round number on which a range lands. Rows that narrowly missed one are
//! of another point.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use elect_algorithms::catalogue::{Key, Value};
use elect_algorithms::{Size, parse_real};
use elect_channel::Round;
use elect_maths::{exp2, log2};

use crate::config::Config;
use crate::point::Point;
use crate::request::Request;
use crate::revisions::History;

/// Two roundings of one value have logarithms within this share of each other.
/// A `loglog` range loses the most, about 10^-14.
const ROUNDING: f64 = 1e-13;

/// From 2 to this power, a whole number may also have been rounded the other
/// way. Below it, neighbouring sizes are points of their own far more often.
const LOG2_OFF_BY_ONE_FROM: f64 = 24.0;

/// A point as its stored rows have it.
#[derive(Clone, Debug)]
pub struct StoredPoint {
    /// Its name.
    pub name: String,
    /// The logarithm of each of its sizes, by key.
    pub logarithms: HashMap<String, f64>,
    /// Whether the first release named it. Later names need no tolerance.
    pub is_of_first_revision: bool,
}

impl Config {
    /// Gives each point the spelling that it has among `stored`, if it has one.
    pub fn adopt_spellings(&mut self, stored: &[StoredPoint]) {
        let by_name: HashMap<&str, &StoredPoint> =
            stored.iter().map(|point| (&*point.name, point)).collect();
        let wanted: HashSet<&str> = self.points.iter().map(|point| &*point.name).collect();
        let mut unclaimed: Vec<(Name, &StoredPoint)> = stored
            .iter()
            .filter(|point| point.is_of_first_revision && !wanted.contains(&*point.name))
            .map(|point| (Name::parse(&point.name), point))
            .collect();
        for point in &mut self.points {
            let found = match by_name.get(&*point.name) {
                Some(&same) => Some(same),
                None => claim_near_name(point, &mut unclaimed),
            };
            if let Some(respelled) = found.and_then(|stored| respelled(point, stored)) {
                *point = respelled;
            }
        }
    }
}

fn claim_near_name<'a>(
    point: &Point,
    unclaimed: &mut Vec<(Name, &'a StoredPoint)>,
) -> Option<&'a StoredPoint> {
    let rounded_keys = &point.request.rounded_keys;
    if rounded_keys.is_empty() || unclaimed.is_empty() {
        return None;
    }
    let name = Name::parse(&point.name);
    let position = unclaimed
        .iter()
        .position(|(other, _)| name.is_near(other, rounded_keys))?;
    Some(unclaimed.remove(position).1)
}

/// `None` if `point` is spelled so already, or cannot be.
fn respelled(point: &Point, stored: &StoredPoint) -> Option<Point> {
    let old = &point.request;
    if point.name == stored.name && has_logarithms(old, stored) {
        return None;
    }
    let name = Name::parse(&stored.name);
    let n = with_logarithm(
        name.text("n")
            .and_then(|text| text.parse().ok())
            .unwrap_or(old.n.clone()),
        "n",
        stored,
    );
    let settings = old
        .algorithm
        .settings(&n, |key| stored_value(key, old, &name, stored))
        .ok()?;
    let max_rounds = match name.text("max_rounds") {
        Some(text) => Some(Round::new(text.parse::<Size>().ok()?.to_u128()?)),
        None => None,
    };
    let setup = Arc::new((old.algorithm.build)(&settings).ok()?);
    let request = Request {
        n,
        settings,
        max_rounds,
        ..old.clone()
    };
    let mut respelled = Point::new(request, setup, History(&[])).ok()?;
    respelled.history = point.history.clone();
    respelled.revision = point.revision;
    (respelled.name == stored.name).then_some(respelled)
}

fn has_logarithms(request: &Request, stored: &StoredPoint) -> bool {
    stored
        .logarithms
        .iter()
        .all(|(key, &logarithm)| match request.settings.get(key) {
            Some(Value::Size(size)) => size.log2() == logarithm,
            _ => key != "n" || request.n.log2() == logarithm,
        })
}

/// `None` leaves the key at its default, which may follow n.
fn stored_value(key: &Key, request: &Request, name: &Name, stored: &StoredPoint) -> Option<Value> {
    let text = name.text(key.name)?;
    let value = if request.rounded_keys.contains(&key.name) {
        key.kind.parse(text).ok()?
    } else {
        request.settings.get(key.name)?.clone()
    };
    Some(match value {
        Value::Size(size) => Value::Size(with_logarithm(size, key.name, stored)),
        other => other,
    })
}

fn with_logarithm(size: Size, key: &str, stored: &StoredPoint) -> Size {
    match stored.logarithms.get(key) {
        Some(&logarithm) if is_same_but_for_rounding(size.log2(), logarithm) => {
            size.with_stored_log2(logarithm)
        }
        _ => size,
    }
}

fn is_same_but_for_rounding(log2_a: f64, log2_b: f64) -> bool {
    let mut allowed = ROUNDING * log2_a.abs().max(1.0);
    if log2_a >= LOG2_OFF_BY_ONE_FROM {
        // The logarithms of x and x + 1 differ by about 1.44 / x.
        allowed += 1.5 * exp2(-log2_a);
    }
    (log2_a - log2_b).abs() <= allowed
}

/// A point's name, taken apart.
struct Name(Vec<NamePart>);

struct NamePart {
    /// Empty for the algorithm.
    key: String,
    text: String,
    /// Of the value, if it is a number.
    log2: Option<f64>,
}

impl Name {
    fn parse(name: &str) -> Self {
        let mut parts = Vec::new();
        for part in name.split('/') {
            let (key, text) = part.split_once('=').unwrap_or(("", part));
            let log2 = match text.parse::<Size>() {
                Ok(size) => Some(size.log2()),
                Err(_) => parse_real(text).ok().map(log2),
            };
            parts.push(NamePart {
                key: key.into(),
                text: text.into(),
                log2,
            });
        }
        Self(parts)
    }

    fn text(&self, key: &str) -> Option<&str> {
        let part = self.0.iter().find(|part| part.key == key)?;
        Some(&part.text)
    }

    /// Whether the two differ only in how `rounded_keys` were rounded.
    fn is_near(&self, other: &Self, rounded_keys: &[&str]) -> bool {
        self.0.len() == other.0.len()
            && self
                .0
                .iter()
                .zip(&other.0)
                .all(|(ours, theirs)| ours.is_near(theirs, rounded_keys))
    }
}

impl NamePart {
    fn is_near(&self, other: &Self, rounded_keys: &[&str]) -> bool {
        if self.key != other.key {
            return false;
        }
        match (self.log2, other.log2) {
            _ if self.text == other.text => true,
            (Some(a), Some(b)) => {
                is_same_but_for_rounding(a, b) && rounded_keys.contains(&&*self.key)
            }
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Catalogue, Document, History, Overrides};

    /// The value of n in the names of a sweep of `aloha`, in a folder that has
    /// `stored_n`.
    fn adopted(n: &str, stored_n: &str) -> Vec<String> {
        let text = format!("[[sweep]]\nalgorithm = 'aloha'\nn = {n}");
        let document = Document {
            path: "c.toml".into(),
            text,
        };
        let catalogue = Catalogue::new(&[], &[], History::RELEASED).unwrap();
        let mut config = Config::parse(&document, &catalogue, Overrides::default()).unwrap();
        config.adopt_spellings(&[StoredPoint {
            name: format!("aloha/n={stored_n}/engine=cohort"),
            logarithms: HashMap::new(),
            is_of_first_revision: true,
        }]);
        config
            .points
            .iter()
            .map(|point| Name::parse(&point.name).text("n").unwrap().into())
            .collect()
    }

    #[test]
    fn a_rounded_size_takes_the_stored_spelling() {
        assert_eq!(adopted("'2^2^5.26'", "342976446409"), ["342976446409"]);
        let range = "{ from = '2^60', to = '2^2^40', points = 3, spacing = 'loglog' }";
        assert_eq!(
            adopted(range, "2^8122234.7704655705"),
            ["2^60", "2^8122234.7704655705", "2^2^40"]
        );
    }

    #[test]
    fn another_size_is_another_point() {
        assert_eq!(adopted("342976446408", "342976446409"), ["342976446408"]);
        assert_eq!(adopted("'2^60'", "2^60+1"), ["2^60"]);
        assert_eq!(adopted("'2^2^48'", "2^281474976710650"), ["2^2^48"]);
        assert_eq!(adopted("'2^2^5.26'", "342976446418"), ["342976446408"]);
        assert_eq!(adopted("'2^9.5'", "725"), ["724"]);
    }

    #[test]
    fn a_round_number_does_not_take_the_name_of_a_near_miss() {
        let range = "{ from = 1e14, to = 1e16, points = 3, spacing = 'log' }";
        assert_eq!(
            adopted(range, "999999999999999"),
            ["10^14", "10^15", "10^16"]
        );
    }

    #[test]
    fn two_points_never_take_one_name() {
        assert_eq!(
            adopted("['2^2^5.26', 342976446409]", "342976446409"),
            ["342976446408", "342976446409"]
        );
    }
}
