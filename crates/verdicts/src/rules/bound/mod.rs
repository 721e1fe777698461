//! Judges an explicit upper or lower bound, at every point.
//!
//! Each point gets a verdict from its own interval, and the worst stands.

#[cfg(test)]
mod tests;

use elect_messages::{count, counted, number};
use elect_tables::summary::TRIALS;

use crate::data::{Observation, Reading, SamplingError, Z_STRICT, share_coins, total};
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
        let limit = Reading::at(point, bound, Z_STRICT);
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
    // Of several that are equally bad, `max_by` gives the last.
    let worst = comparisons.iter().rev().max_by(|a, b| {
        let by_excess = a.relative_excess().total_cmp(&b.relative_excess());
        a.verdict().cmp(&b.verdict()).then(by_excess)
    });
    let Some(worst) = worst else {
        return Finding::inconclusive("no point is selected");
    };
    let verdict = worst.verdict();
    let reason = match verdict {
        Verdict::Consistent => how_it_holds(worst, &comparisons, points),
        Verdict::Inconclusive => worst.why_undecided(),
        Verdict::Contradicted => where_it_is_broken(worst, &comparisons),
    };
    Finding {
        verdict,
        measured: worst.measured(),
        reason,
    }
}

/// A point is named as the closest only if no other is as close.
fn how_it_holds(closest: &Comparison, all: &[Comparison], points: &[&Observation]) -> String {
    let name = closest.name;
    if all.len() == 1 {
        return format!("it holds at 1 point, {name}");
    }
    let holds = format!("it holds at {}", counted(all.len() as u64, "point"));
    let ties = all.iter().filter(|other| other.ties_with(closest)).count();
    let is_equality = closest.relative_excess().abs() <= ROUNDING;
    if ties == 1 {
        format!("{holds}; the closest is {name}")
    } else if ties < all.len() {
        let how = if is_equality {
            "meet it exactly"
        } else {
            "are closest"
        };
        format!(
            "{holds}; {} of them {how}, such as {name}",
            count(ties as u64)
        )
    } else if is_equality && share_coins(points) {
        // A total would pass for so many independent trials.
        format!("{holds}, which may share coins, and each meets it exactly")
    } else if is_equality {
        let trials = counted(total(points.iter().copied(), TRIALS), "trial");
        format!("{holds} with {trials} in all, and each point meets it exactly")
    } else {
        format!("{holds}, and none is closer than another")
    }
}

fn where_it_is_broken(worst: &Comparison, all: &[Comparison]) -> String {
    let name = worst.name;
    if worst.reading.is_infinite() {
        return format!("it is infinite at {name}");
    }
    let is_broken = |point: &&Comparison| point.verdict() == Verdict::Contradicted;
    match all.iter().filter(is_broken).count() as u64 - 1 {
        0 => format!("it is broken at {name}"),
        others => format!(
            "it is broken at {name}, and at {}",
            counted(others, "other point")
        ),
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
    /// The side that is claimed to be less, and then the other.
    fn sides(&self) -> (Reading, Reading) {
        match self.direction {
            Direction::AtMost => (self.reading, self.limit),
            Direction::AtLeast => (self.limit, self.reading),
        }
    }

    /// How far the metric lies on the wrong side, as a share of a bound that is
    /// not 0.
    fn relative_excess(&self) -> f64 {
        let (less, more) = self.sides();
        if more.is_infinite() {
            return f64::NEG_INFINITY;
        }
        let excess = less.value - more.value;
        if self.limit.value == 0.0 || self.limit.is_infinite() {
            return excess;
        }
        excess / self.limit.value.abs()
    }

    fn ties_with(&self, other: &Self) -> bool {
        let (own, others) = (self.relative_excess(), other.relative_excess());
        own == others || (own - others).abs() <= ROUNDING
    }

    fn verdict(&self) -> Verdict {
        let (claimed_less, claimed_more) = self.sides();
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
        self.verdict_on_finite(claimed_less, claimed_more)
    }

    fn verdict_on_finite(&self, less: Reading, more: Reading) -> Verdict {
        let scale = self.limit.value.abs();
        if less.low - more.high > ROUNDING * scale {
            return if less.may_be_less() || more.may_be_more() {
                Verdict::Inconclusive
            } else {
                Verdict::Contradicted
            };
        }
        // Computed bounds are sure, so they must lie wholly on the right side.
        let is_sure = |side: Reading| side.is_computed() || side.is_partly_known();
        let less_at = if is_sure(less) { less.high } else { less.low };
        let more_at = if is_sure(more) { more.low } else { more.high };
        if less.may_be_more()
            || more.may_be_less()
            || less_at - more_at > ROUNDING * scale
            || less.high - more.low > TOO_WIDE * scale
        {
            return Verdict::Inconclusive;
        }
        Verdict::Consistent
    }

    fn why_undecided(&self) -> String {
        let name = self.name;
        if self.reading.is_computed() && self.limit.error == SamplingError::Absent {
            return format!("the computed bounds do not decide it at {name}");
        }
        let reason = format!("too few trials, or only a lower bound, at {name}");
        match self
            .reading
            .why_it_is_open()
            .or(self.limit.why_it_is_open())
        {
            Some(why) => format!("{reason}; {why}"),
            None => reason,
        }
    }

    fn measured(&self) -> String {
        format!(
            "{} against {}",
            with_interval(self.reading),
            with_interval(self.limit)
        )
    }
}

fn with_interval(reading: Reading) -> String {
    if reading.is_infinite() || (reading.is_partly_known() && !reading.is_computed()) {
        return reading.text();
    }
    let (value, low, high) = (
        amount(reading.value),
        amount(reading.low),
        amount(reading.high),
    );
    if reading.low < reading.high && !(reading.is_computed() && low == high) {
        format!("{value} ({low} to {high})")
    } else {
        value
    }
}

fn amount(value: f64) -> String {
    if value == f64::INFINITY {
        "infinite".into()
    } else {
        number(value)
    }
}
