//! Judges the claim that a metric lies between two ends at a given share of the
//! points, as it does in a bracket that holds with some probability.

use std::collections::HashSet;

use elect_algorithms::catalogue::TABLE_SEED;
use elect_maths::statistics::wilson;
use elect_messages::{count, counted};

use crate::data::{Observation, Reading, Z_STRICT, share_coins, shared_coins};
use crate::finding::{Finding, Verdict};
use crate::formula::Formula;

/// With fewer independent points, even a share of 0 could not contradict a
/// claim of 60%.
const LEAST_INDEPENDENT: usize = 16;

/// The claim that `low` ≤ metric ≤ `high` at `share` of the points, or more.
#[derive(Clone, Debug)]
pub struct Coverage {
    /// The low end, which is included.
    pub low: Formula,
    /// The high end, likewise.
    pub high: Formula,
    /// Strictly between 0 and 1.
    pub share: f64,
}

#[derive(Default)]
struct Places {
    below: u64,
    inside: u64,
    above: u64,
}

impl Coverage {
    /// Judges the claim at `points`.
    pub fn judge(&self, points: &[&Observation], metric: &Formula) -> Finding {
        let places = match self.places(points, metric) {
            Ok(places) => places,
            Err(reason) => return Finding::inconclusive(reason),
        };
        let share = places.inside as f64 / points.len() as f64;
        let independent = independent_points(points);
        let (_, at_most) = wilson(share, independent as f64, Z_STRICT);
        let mut reason = format!(
            "{} below and {} above, among {}",
            count(places.below),
            count(places.above),
            counted(independent as u64, "independent sample")
        );
        let verdict = if at_most < self.share {
            Verdict::Contradicted
        } else if share >= self.share && independent >= LEAST_INDEPENDENT {
            Verdict::Consistent
        } else {
            reason += "; that is too few to decide, so add points or tables";
            if share_coins(points) {
                reason += " that are not `paired`, and that differ in more than `radio`";
            }
            Verdict::Inconclusive
        };
        let measured = format!(
            "{} of {} inside ({:.1}%)",
            count(places.inside),
            count(points.len() as u64),
            100.0 * share
        );
        Finding {
            verdict,
            measured,
            reason,
        }
    }

    fn places(&self, points: &[&Observation], metric: &Formula) -> Result<Places, String> {
        let mut places = Places::default();
        for point in points {
            let value = exact_value(point, metric)?;
            if value < exact_value(point, &self.low)? {
                places.below += 1;
            } else if value > exact_value(point, &self.high)? {
                places.above += 1;
            } else {
                places.inside += 1;
            }
        }
        Ok(places)
    }
}

fn exact_value(point: &Observation, formula: &Formula) -> Result<f64, String> {
    let Some(reading) = Reading::at(point, formula, 0.0) else {
        return Err(format!("{formula} has no value at {}", point.name()));
    };
    match reading.why_only_a_lower_bound() {
        Some(why) => Err(why.into()),
        None => Ok(reading.value),
    }
}

/// Points with one table share its rows, and others may share coins. All that
/// are so linked count as one.
fn independent_points(points: &[&Observation]) -> usize {
    let shared = shared_coins(points.iter().copied());
    let mut linked: Vec<HashSet<String>> = Vec::new();
    let mut others = 0;
    for point in points {
        let mut sources = HashSet::from_iter(point.setting(TABLE_SEED.name));
        sources.extend(shared.get(&point.coins()).cloned());
        if sources.is_empty() {
            others += 1;
            continue;
        }
        let own = sources.clone();
        for group in linked.extract_if(.., |group| !group.is_disjoint(&own)) {
            sources.extend(group);
        }
        linked.push(sources);
    }
    linked.len() + others
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::point;

    /// On 100 points with so many `tables`, of which so many are `inside`.
    fn finding(inside: u32, tables: u32) -> Finding {
        let mut points = Vec::new();
        for index in 0..100 {
            // Those inside lie on the two ends.
            let value = if index < inside {
                1 + index % 2
            } else {
                3 * (index % 2)
            };
            let seed = f64::from(index % tables);
            points.push(point("", &[("x", value.into()), ("table_seed", seed)]));
        }
        let claim = Coverage {
            low: Formula::known("1"),
            high: Formula::known("2"),
            share: 0.9,
        };
        claim.judge(&Vec::from_iter(&points), &Formula::column("x"))
    }

    #[test]
    fn only_a_share_that_is_reached_is_consistent() {
        assert_eq!(finding(90, 100).verdict, Verdict::Consistent);
        assert_eq!(finding(89, 100).verdict, Verdict::Inconclusive);
        let far_short = finding(70, 100);
        assert_eq!(far_short.verdict, Verdict::Contradicted);
        assert_eq!(far_short.measured, "70 of 100 inside (70.0%)");
        assert!(far_short.reason.starts_with("15 below and 15 above"));
    }

    #[test]
    fn points_that_share_a_table_are_one_sample() {
        assert_eq!(finding(100, 2).verdict, Verdict::Inconclusive);
        assert_eq!(finding(70, 2).verdict, Verdict::Inconclusive);
    }
}
