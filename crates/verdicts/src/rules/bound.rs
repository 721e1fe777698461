//! Judges an explicit upper or lower bound, at every point.
//!
//! Each point gets a verdict from its own interval, and the worst stands.

use elect_messages::{counted, number};

use crate::data::{Observation, Reading, Z_STRICT};
use crate::finding::{Finding, Verdict};
use crate::formula::Formula;

/// An interval that reaches this far past a bound, as a share of it, is too
/// wide to vouch for it. It cannot be 0, since the interval of a bound that is
/// met exactly always reaches past it.
const TOO_WIDE: f64 = 0.5;

/// An excess below this share of the bound is the rounding of floats.
const ROUNDING: f64 = 1e-9;

/// The side of the bound on which the metric is claimed to lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// metric ≤ bound.
    AtMost,
    /// metric ≥ bound.
    AtLeast,
}

/// Judges `metric` against `bound` at each of `points`.
pub fn judge(
    points: &[&Observation],
    metric: &Formula,
    direction: Direction,
    bound: &Formula,
) -> Finding {
    let mut comparisons = Vec::new();
    for point in points {
        let name = point.name();
        let reading = Reading::at(point, metric, Z_STRICT);
        let limit = Reading::at(point, bound, 0.0);
        let (Some(reading), Some(limit)) = (reading, limit) else {
            return Finding::inconclusive(format!("{metric} or {bound} has no value at {name}"));
        };
        // Counts such as `failed` are 0 there, which would meet any bound.
        if point.trials() == 0 {
            return Finding::inconclusive(format!("there is no trial at {name}"));
        }
        comparisons.push(Comparison {
            name,
            reading,
            direction,
            limit,
        });
    }
    let worst = comparisons.iter().max_by(|a, b| {
        let by_excess = a.relative_excess().total_cmp(&b.relative_excess());
        a.verdict().cmp(&b.verdict()).then(by_excess)
    });
    match worst {
        Some(worst) => worst.finding(points.len()),
        None => Finding::inconclusive("no point is selected"),
    }
}

/// The metric and the bound at one point.
struct Comparison<'a> {
    name: &'a str,
    reading: Reading,
    direction: Direction,
    limit: Reading,
}

impl Comparison<'_> {
    /// How far `value` lies on the wrong side of the bound.
    fn excess(&self, value: f64) -> f64 {
        match self.direction {
            Direction::AtMost => value - self.limit.value,
            Direction::AtLeast => self.limit.value - value,
        }
    }

    fn relative_excess(&self) -> f64 {
        self.excess(self.reading.value) / self.limit.value.abs().max(f64::MIN_POSITIVE)
    }

    fn verdict(&self) -> Verdict {
        let (claimed_less, claimed_more) = match self.direction {
            Direction::AtMost => (self.reading, self.limit),
            Direction::AtLeast => (self.limit, self.reading),
        };
        let at_low_end = self.excess(self.reading.low);
        let at_high_end = self.excess(self.reading.high);
        let scale = self.limit.value.abs();

        // A side that is only a lower bound may in truth be any amount more.
        let is_broken = at_low_end.min(at_high_end) > ROUNDING * scale;
        if is_broken && claimed_more.is_lower_bound() {
            return Verdict::Inconclusive;
        }
        if is_broken {
            return Verdict::Contradicted;
        }
        if claimed_less.is_lower_bound() || at_low_end.max(at_high_end) > TOO_WIDE * scale {
            return Verdict::Inconclusive;
        }
        Verdict::Consistent
    }

    /// The finding on so many `points`, of which this is the worst.
    fn finding(&self, points: usize) -> Finding {
        let Self { name, reading, .. } = self;
        let mut measured = number(reading.value);
        if reading.low < reading.high {
            measured += &format!(" ({} to {})", number(reading.low), number(reading.high));
        }
        measured += &format!(" against {}", number(self.limit.value));
        let verdict = self.verdict();
        let reason = match verdict {
            Verdict::Consistent => {
                let points = counted(points as u64, "point");
                format!("it holds at {points}; the closest is {name}")
            }
            Verdict::Inconclusive => format!("too few trials, or only a lower bound, at {name}"),
            Verdict::Contradicted => format!("it is broken at {name}"),
        };
        Finding {
            verdict,
            measured,
            reason,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Direction::{AtLeast, AtMost};
    use super::*;
    use crate::Verdict::{Consistent, Contradicted, Inconclusive};
    use crate::testing::{formula, point};

    fn verdict(point: &Observation, metric: &str, direction: Direction, bound: &str) -> Verdict {
        judge(&[point], &formula(metric), direction, &formula(bound)).verdict
    }

    fn mean_of_100(trials: f64) -> Observation {
        let columns = [
            ("rounds_mean", 100.0),
            ("rounds_mean_at_least", 100.0),
            ("rounds_sd", 10.0),
            ("rounds_count", trials),
        ];
        point("p", &columns)
    }

    #[test]
    fn the_interval_decides() {
        let many = mean_of_100(1000.0);
        assert_eq!(verdict(&many, "rounds", AtMost, "100"), Consistent);
        assert_eq!(verdict(&many, "rounds", AtMost, "97"), Contradicted);
        assert_eq!(verdict(&many, "rounds", AtLeast, "97"), Consistent);
        assert_eq!(verdict(&many, "rounds", AtLeast, "103"), Contradicted);
        let few = mean_of_100(10.0);
        assert_eq!(verdict(&few, "rounds", AtMost, "97"), Inconclusive);
    }

    #[test]
    fn one_broken_point_among_many_is_named() {
        let (good, bad) = (point("good", &[("y", 1.0)]), point("bad", &[("y", 3.0)]));
        let finding = judge(&[&good, &bad, &good], &formula("y"), AtMost, &formula("2"));
        assert_eq!(finding.verdict, Contradicted);
        assert_eq!(finding.reason, "it is broken at bad");
    }

    #[test]
    fn a_censored_mean_may_be_any_amount_more_on_either_side() {
        let censored = point("p", &[("rounds_mean_at_least", 100.0), ("y", 200.0)]);
        for (less, more, expected) in [
            ("rounds", "y", Inconclusive),
            ("y", "rounds", Inconclusive),
            ("rounds", "y / 4", Contradicted),
            ("y / 4", "rounds", Consistent),
        ] {
            assert_eq!(verdict(&censored, less, AtMost, more), expected);
            assert_eq!(verdict(&censored, more, AtLeast, less), expected);
        }
    }

    #[test]
    fn nothing_measured_meets_no_bound() {
        let no_trials = point("p", &[("trials", 0.0), ("failed", 0.0)]);
        assert_eq!(verdict(&no_trials, "failed", AtMost, "0"), Inconclusive);
        let odd = point("p", &[("y", f64::NAN)]);
        for (metric, bound) in [("y", "1"), ("1", "y"), ("absent", "1"), ("1", "1 / 0")] {
            assert_eq!(verdict(&odd, metric, AtMost, bound), Inconclusive);
        }
        let no_points = judge(&[], &formula("y"), AtMost, &formula("1"));
        assert_eq!(no_points.verdict, Inconclusive);
    }
}
