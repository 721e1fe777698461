//! Judges whether the trials fit what was computed.
//!
//! At each point, `times` sets the sampled times against the computed tail. A
//! subroutine of fixed length has no tail, so its failures are counted instead.
//! Every test is an exact `binomial` one.
//!
//! One small p-value contradicts the claim, and so does one impossible time. To
//! be consistent, every point must have been in a test that could have failed.

mod binomial;
#[cfg(test)]
mod tests;
mod times;

use elect_messages::{counted, number};
use elect_tables::summary::FAILURE_PROBABILITY;
use elect_tables::trials::names;

use super::significance::{FALSE_ALARM_RATE, LEAST_TRIALS};
use crate::data::{Bin, Distributions, Observation};
use crate::finding::{Finding, Verdict};
use binomial::{Binomial, Span};
use times::Times;

/// `failure_probability` is right to within this share of itself.
const FAILURE_ERROR: f64 = 1e-6;

/// No run has more trials at a point. The work of a test grows with their root,
/// so a damaged count must not reach it.
const MOST_TRIALS: u64 = 1 << 40;

/// Judges `points` against their computed tails and failure probabilities, with
/// every conditional chance of failing multiplied by `failure_times`.
pub fn judge(
    points: &[&Observation],
    distributions: &Distributions,
    failure_times: f64,
) -> Finding {
    if points.is_empty() {
        return Finding::inconclusive("no point is selected");
    }
    let mut compared = Vec::new();
    for point in points {
        let comparison = Comparison::at(point, distributions, failure_times);
        if let Some(time) = comparison.impossible_time {
            return Finding {
                verdict: Verdict::Contradicted,
                measured: "least p = 0".into(),
                reason: format!(
                    "a trial at {} took {time} rounds, which the computation rules out",
                    point.name()
                ),
            };
        }
        compared.push(comparison);
    }

    // Bonferroni's correction.
    let tests: Vec<&Test<'_>> = compared.iter().flat_map(|point| &point.tests).collect();
    let threshold = FALSE_ALARM_RATE / tests.len() as f64;
    let least = tests.iter().min_by(|a, b| a.p_value.total_cmp(&b.p_value));
    let gaps: Vec<String> = compared
        .iter()
        .filter_map(|point| point.gap(threshold))
        .collect();

    let mut clauses = Vec::new();
    let verdict = if least.is_some_and(|test| test.p_value < threshold) {
        Verdict::Contradicted
    } else if let Some(first) = gaps.first() {
        let untested = counted(gaps.len() as u64, "point");
        clauses.push(format!("{untested} not tested: {first}"));
        Verdict::Inconclusive
    } else {
        Verdict::Consistent
    };
    let mut measured = String::new();
    if let Some(least) = least {
        measured = format!("least p = {}", number(least.p_value));
        clauses.push(format!(
            "{} at {}; the least p is for {} at {}",
            counted(tests.len() as u64, "test"),
            counted(points.len() as u64, "point"),
            least.subject(),
            least.point
        ));
    }
    Finding {
        verdict,
        measured,
        reason: clauses.join("; "),
    }
}

struct Test<'a> {
    point: &'a str,
    /// The step of the tail, or `None` for the count of failures.
    rounds: Option<f64>,
    p_value: f64,
    least_possible_p_value: f64,
}

impl Test<'_> {
    fn subject(&self) -> String {
        match self.rounds {
            Some(rounds) => format!("the trials past round {}", number(rounds)),
            None => "the failures".into(),
        }
    }
}

/// The sample and the computation at one point.
struct Comparison<'a> {
    name: &'a str,
    tests: Vec<Test<'a>>,
    impossible_time: Option<f64>,
    coverage: Coverage,
}

/// How much of a point's sample the computation speaks of.
enum Coverage {
    /// None, for this reason.
    Nothing(&'static str),
    /// So many trials, which were seen to end.
    Trials(f64),
    /// It names one time for nearly every trial, and every trial took it.
    TheOneTime,
}

impl<'a> Comparison<'a> {
    fn at(point: &'a Observation, distributions: &Distributions, failure_times: f64) -> Self {
        let mut comparison = Self {
            name: point.name(),
            tests: Vec::new(),
            impossible_time: None,
            coverage: Coverage::Nothing("no tail or failure probability is computed"),
        };
        let bins = distributions.of(point, names::rounds);
        let steps = distributions.tail(point);
        let binned: f64 = bins.iter().map(|bin| bin.count).sum();
        if point.is_silent() {
            comparison.coverage = Coverage::Nothing("the channel is silent");
        } else if point.trials() > MOST_TRIALS || binned != point.trials() as f64 {
            comparison.coverage = Coverage::Nothing("the stored times are not those of the trials");
        } else if point.has_fixed_length() {
            comparison.compare_failures(point, bins, failure_times);
        } else if !steps.is_empty() {
            let times = Times {
                algorithm: point.algorithm(),
                bins,
                steps,
            };
            comparison.compare_times(&times, failure_times);
        }
        comparison
    }

    fn compare_times(&mut self, times: &Times<'_>, failure_times: f64) {
        self.impossible_time = times.impossible_time();
        for (rounds, binomial) in times.tests(failure_times) {
            self.add(Some(rounds), &binomial);
        }
        self.coverage = if times.all_take_the_likely_time() {
            Coverage::TheOneTime
        } else {
            Coverage::Trials(times.trials_covered())
        };
    }

    fn compare_failures(&mut self, point: &Observation, bins: &[Bin], failure_times: f64) {
        if let Some(length) = point.computed_mean() {
            let ended = bins.iter().filter(|bin| !bin.censored);
            let mut times = ended.flat_map(|bin| [bin.low, bin.high]);
            self.impossible_time = times.find(|time| !(length.low..=length.high).contains(time));
        }
        let Some(chance) = point.record().real(FAILURE_PROBABILITY) else {
            return;
        };
        let (failed, censored) = (point.count("failed") as f64, point.count("censored") as f64);
        let elected = (point.trials() as f64 - failed - censored).max(0.0);
        // A censored trial might have gone either way.
        let or_censored = |least: f64| Span {
            least,
            most: least + censored,
        };
        let binomial = Binomial {
            failures: or_censored(failed),
            successes: or_censored(elected),
            chance: Span::chance((chance * failure_times).min(1.0), FAILURE_ERROR),
        };
        self.add(None, &binomial);
        self.coverage = Coverage::Trials(failed + elected);
    }

    fn add(&mut self, rounds: Option<f64>, binomial: &Binomial) {
        self.tests.push(Test {
            point: self.name,
            rounds,
            p_value: binomial.p_value(),
            least_possible_p_value: binomial.least_possible_p_value(),
        });
    }

    /// Why this point cannot vouch for the claim, if it cannot. A test fails
    /// below `threshold`.
    fn gap(&self, threshold: f64) -> Option<String> {
        let mut tests = self.tests.iter();
        let could_fail = tests.any(|test| test.least_possible_p_value < threshold);
        let why = match self.coverage {
            Coverage::TheOneTime => return None,
            Coverage::Trials(trials) if trials >= LEAST_TRIALS as f64 && could_fail => return None,
            Coverage::Trials(_) => "too few trials ended within what is computed",
            Coverage::Nothing(why) => why,
        };
        Some(format!("{why} at {}", self.name))
    }
}
