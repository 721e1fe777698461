//! Whether one series is below another wherever both were measured.

use elect_messages::counted;
use elect_tables::summary::FAILURE_PROBABILITY;
use elect_tables::trials::is_metric;

use crate::data::{Level, Observation, Reading, SamplingError, Z_STRICT};
use crate::finding::{Finding, Verdict};
use crate::formula::Formula;

/// How one value stands to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// Its interval lies wholly below the other's.
    Less,
    /// Its interval lies wholly above the other's.
    More,
    /// Neither has any error, and they are the same.
    Equal,
    /// The intervals meet, or the smaller value is only a lower bound.
    Unclear,
}

/// A reading that is to be set beside another.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// The value and its interval.
    pub reading: Reading,
    /// It is a sampled mean of runs that may go on for ever, and spend as they
    /// go. A sample that has none of those says little of the true mean.
    misses_endless_runs: bool,
}

impl Entry {
    /// For a table, with a 95% interval. Trials that all agree give none, so
    /// they get a verdict's allowance for trials too rare to have been seen.
    pub fn shown(level: &Level<'_>, metric: &Formula) -> Option<Self> {
        let reading = level.shown(metric)?;
        if reading.error == SamplingError::Unknown {
            return Self::judged(level, metric);
        }
        Some(Self::new(reading, level, metric))
    }

    fn judged(level: &Level<'_>, metric: &Formula) -> Option<Self> {
        Some(Self::new(level.reading(metric, Z_STRICT)?, level, metric))
    }

    fn new(reading: Reading, level: &Level<'_>, metric: &Formula) -> Self {
        let reads_a_mean = metric.columns().iter().any(|column| is_metric(column));
        Self {
            reading,
            misses_endless_runs: reads_a_mean
                && !reading.is_infinite()
                && level.points().iter().any(|point| may_never_halt(point)),
        }
    }

    /// Whether the reading is only a bound on the true value.
    pub fn is_partly_known(&self) -> bool {
        self.misses_endless_runs || self.reading.is_partly_known()
    }

    /// How it stands to `other`.
    pub fn standing(&self, other: &Self) -> Standing {
        if self.is_surely_below(other) {
            Standing::Less
        } else if other.is_surely_below(self) {
            Standing::More
        } else if self.is_exact() && other.is_exact() && self.reading.value == other.reading.value {
            Standing::Equal
        } else {
            Standing::Unclear
        }
    }

    fn may_be_more(&self) -> bool {
        self.misses_endless_runs || self.reading.may_be_more()
    }

    fn is_surely_below(&self, other: &Self) -> bool {
        !self.may_be_more() && !other.reading.may_be_less() && self.reading.high < other.reading.low
    }

    fn is_exact(&self) -> bool {
        let Reading {
            low, high, error, ..
        } = self.reading;
        error == SamplingError::Absent
            && low == high
            && !self.may_be_more()
            && !self.reading.may_be_less()
    }
}

/// Whether the mean time is infinite, and a run not known to end.
pub fn may_never_halt(point: &Observation) -> bool {
    let mean = point.computed_mean();
    mean.is_some_and(|mean| mean.low.is_infinite())
        && point.record().real(FAILURE_PROBABILITY) != Some(0.0)
}

/// Judges that `metric` is less at the first level of each of `pairs` than at
/// the second.
pub fn judge(pairs: &[(&Level<'_>, &Level<'_>)], metric: &Formula) -> Finding {
    let mut compared = Vec::new();
    for (ours, theirs) in pairs {
        let name = ours.first().name();
        let (Some(ours), Some(theirs)) =
            (Entry::judged(ours, metric), Entry::judged(theirs, metric))
        else {
            return Finding::inconclusive(format!("{metric} has no value to compare at {name}"));
        };
        compared.push(Compared { name, ours, theirs });
    }
    let Some(worst) = compared.iter().reduce(Compared::worse) else {
        return Finding::inconclusive("the two have no size in common; run both at the same ones");
    };
    let (verdict, name) = (worst.verdict(), worst.name);
    let reason = match verdict {
        Verdict::Consistent => {
            let sizes = counted(pairs.len() as u64, "shared size");
            format!("it is less at the {sizes}; closest at {name}")
        }
        Verdict::Inconclusive => format!("the two cannot be told apart at {name}"),
        Verdict::Contradicted => format!("it is not less at {name}"),
    };
    Finding {
        verdict,
        measured: format!(
            "{} against {}",
            worst.ours.reading.text(),
            worst.theirs.reading.text()
        ),
        reason,
    }
}

/// Both readings at the point with this `name`.
struct Compared<'a> {
    name: &'a str,
    ours: Entry,
    theirs: Entry,
}

impl Compared<'_> {
    fn verdict(&self) -> Verdict {
        match self.ours.standing(&self.theirs) {
            Standing::Less => Verdict::Consistent,
            Standing::Unclear => Verdict::Inconclusive,
            Standing::More | Standing::Equal => Verdict::Contradicted,
        }
    }

    /// The one that speaks more against the claim.
    fn worse<'c>(&'c self, other: &'c Self) -> &'c Self {
        if other.badness() > self.badness() {
            other
        } else {
            self
        }
    }

    fn badness(&self) -> (Verdict, f64) {
        let ratio = self.ours.reading.value / self.theirs.reading.value;
        (self.verdict(), ratio)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Time, formula};

    fn verdict(times: &[(Time, Time)]) -> Verdict {
        let mut points = Vec::new();
        for (ours, theirs) in times {
            points.push([ours.at(4.0), theirs.at(4.0)]);
        }
        let mut levels = Vec::new();
        for [ours, theirs] in &points {
            levels.push((Level::new(ours), Level::new(theirs)));
        }
        let pairs: Vec<_> = levels.iter().map(|(ours, theirs)| (ours, theirs)).collect();
        judge(&pairs, &formula("rounds")).verdict
    }

    #[test]
    fn one_reversal_contradicts_and_one_near_tie_leaves_it_open() {
        let [low, near, high] = [100.0, 102.0, 150.0].map(|mean| Time::sampled(mean, 10.0));
        let unbounded = low.between(110.0, f64::INFINITY);
        let infinite = low.computed(f64::INFINITY);
        for (second, expected) in [
            ((low, infinite), Verdict::Consistent),
            ((low, near), Verdict::Inconclusive),
            ((near, low), Verdict::Inconclusive),
            ((unbounded, high), Verdict::Inconclusive),
            ((high, low), Verdict::Contradicted),
        ] {
            assert_eq!(verdict(&[(low, high), second]), expected);
        }
        assert_eq!(verdict(&[]), Verdict::Inconclusive);
    }
}
