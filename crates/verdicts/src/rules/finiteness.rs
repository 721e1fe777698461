//! Judges whether a mean time is finite, or infinite, at every point.
//!
//! Every sample has a finite mean, so only the computation can tell.

use elect_messages::counted;

use crate::data::{Observation, Reading, is_mean_time};
use crate::finding::{Finding, Verdict};
use crate::formula::Formula;

/// What a mean is, or is claimed to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finiteness {
    /// Below some number.
    Finite,
    /// Above every number.
    Infinite,
}

impl Finiteness {
    /// The word for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Finite => "finite",
            Self::Infinite => "infinite",
        }
    }
}

/// Judges whether `metric` is as `claimed` at each of `points`.
pub fn judge(points: &[&Observation], metric: &Formula, claimed: Finiteness) -> Finding {
    if points.is_empty() {
        return Finding::inconclusive("no point is selected");
    }
    let mut unknown = None;
    for point in points {
        match finiteness(point, metric) {
            Some(found) if found != claimed => {
                let reading = Reading::shown(point, metric);
                return Finding {
                    verdict: Verdict::Contradicted,
                    measured: reading.as_ref().map(Reading::text).unwrap_or_default(),
                    reason: format!("it is {} at {}", found.name(), point.name()),
                };
            }
            Some(_) => {}
            None => unknown = unknown.or(Some(point.name())),
        }
    }
    if let Some(name) = unknown {
        return Finding::inconclusive(format!(
            "no sample can show whether a mean is finite, and that is not computed at {name}"
        ));
    }
    Finding {
        verdict: Verdict::Consistent,
        measured: claimed.name().into(),
        reason: format!("it holds at {}", counted(points.len() as u64, "point")),
    }
}

fn finiteness(point: &Observation, metric: &Formula) -> Option<Finiteness> {
    if Reading::at(point, metric, 0.0)?.is_infinite() {
        return Some(Finiteness::Infinite);
    }
    let reads_time = metric.columns().iter().any(|column| is_mean_time(column));
    let has_high_bound = point
        .computed_mean()
        .is_some_and(|mean| mean.high.is_finite());
    (reads_time && (has_high_bound || point.has_fixed_length())).then_some(Finiteness::Finite)
}

#[cfg(test)]
mod tests {
    use super::Finiteness::{Finite, Infinite};
    use super::*;
    use crate::Verdict::{Consistent, Contradicted, Inconclusive};
    use crate::testing::{Time, formula};

    #[test]
    fn only_the_computation_decides() {
        let sample = Time::sampled(100.0, 10.0);
        for (time, finite, infinite) in [
            (sample.computed(1e30), Consistent, Contradicted),
            (sample.between(50.0, 1e30), Consistent, Contradicted),
            (sample.computed(f64::INFINITY), Contradicted, Consistent),
            (
                sample.between(1e9, f64::INFINITY),
                Inconclusive,
                Inconclusive,
            ),
            (sample, Inconclusive, Inconclusive),
        ] {
            let (point, rounds) = (time.at(4.0), formula("rounds"));
            assert_eq!(judge(&[&point], &rounds, Finite).verdict, finite);
            assert_eq!(judge(&[&point], &rounds, Infinite).verdict, infinite);
            let of_sample = judge(&[&point], &formula("rounds_mean"), Finite);
            assert_eq!(of_sample.verdict, Inconclusive);
        }
    }
}
