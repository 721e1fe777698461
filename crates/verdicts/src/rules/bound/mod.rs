//! Judges an explicit upper or lower bound, at every point.
//!
//! Each point gets a verdict from its own interval, and the worst stands.

#[cfg(test)]
mod tests;

use elect_messages::{counted, number};

use crate::data::{Observation, Reading, SamplingError, Z_STRICT};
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
        if self.limit.is_infinite() {
            return self.excess(0.0);
        }
        self.excess(self.reading.value) / self.limit.value.abs().max(f64::MIN_POSITIVE)
    }

    fn verdict(&self) -> Verdict {
        let (claimed_less, claimed_more) = match self.direction {
            Direction::AtMost => (self.reading, self.limit),
            Direction::AtLeast => (self.limit, self.reading),
        };
        if claimed_more.is_infinite() {
            return Verdict::Consistent;
        }
        if claimed_less.is_infinite() {
            // A finite number is a bound, but a finite sample shows no finite mean.
            let is_surely_finite = claimed_more.high.is_finite()
                && !claimed_more.may_be_more()
                && claimed_more.error == SamplingError::Absent;
            return if is_surely_finite {
                Verdict::Contradicted
            } else {
                Verdict::Inconclusive
            };
        }
        let at_low_end = self.excess(self.reading.low);
        let at_high_end = self.excess(self.reading.high);
        let scale = self.limit.value.abs();

        // A side that is only a lower bound may in truth be any amount more.
        let is_broken = at_low_end.min(at_high_end) > ROUNDING * scale;
        let (less_is_open, more_is_open) = match self.direction {
            Direction::AtMost => (self.reading.may_be_more(), self.limit_may_be_more()),
            Direction::AtLeast => (self.limit_may_be_more(), self.reading.may_be_more()),
        };
        if is_broken && more_is_open {
            return Verdict::Inconclusive;
        }
        if is_broken {
            return Verdict::Contradicted;
        }
        // Computed bounds are sure, so they must lie wholly on the right side.
        let allowed = if self.reading.is_computed() {
            ROUNDING
        } else {
            TOO_WIDE
        };
        if less_is_open || at_low_end.max(at_high_end) > allowed * scale {
            return Verdict::Inconclusive;
        }
        Verdict::Consistent
    }

    /// Only the bound's value is compared, and not its interval.
    fn limit_may_be_more(&self) -> bool {
        self.limit.may_be_more() || self.limit.is_lower_bound()
    }

    fn why_undecided(&self) -> String {
        let name = self.name;
        if self.reading.is_computed() {
            return format!("the computed bounds do not decide it at {name}");
        }
        let reason = format!("too few trials, or only a lower bound, at {name}");
        match self.reading.why_it_may_be_more() {
            Some(why) => format!("{reason}; {why}"),
            None => reason,
        }
    }

    /// The finding on so many `points`, of which this is the worst.
    fn finding(&self, points: usize) -> Finding {
        let Self { name, reading, .. } = self;
        let mut measured = amount(reading.value);
        let (low, high) = (amount(reading.low), amount(reading.high));
        if reading.low < reading.high && !(reading.is_computed() && low == high) {
            measured += &format!(" ({low} to {high})");
        }
        measured += &format!(" against {}", amount(self.limit.value));
        let verdict = self.verdict();
        let reason = match verdict {
            Verdict::Consistent => {
                let points = counted(points as u64, "point");
                format!("it holds at {points}; the closest is {name}")
            }
            Verdict::Inconclusive => self.why_undecided(),
            Verdict::Contradicted if reading.is_infinite() => format!("it is infinite at {name}"),
            Verdict::Contradicted => format!("it is broken at {name}"),
        };
        Finding {
            verdict,
            measured,
            reason,
        }
    }
}

fn amount(value: f64) -> String {
    if value == f64::INFINITY {
        "infinite".into()
    } else {
        number(value)
    }
}
