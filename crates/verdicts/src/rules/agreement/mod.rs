//! Judges whether points that should have one distribution do.
//!
//! `pairs` says which points are compared. For each pair, `histograms` compares
//! the distributions of four metrics and `means` the mean of a fifth. Each
//! comparison gives `Evidence`, which says whether there was a test at all.
//!
//! One small p-value contradicts the claim. To be consistent takes more than
//! the lack of one: every point must have been in a test that could have
//! failed.

mod evidence;
mod fisher;
mod histograms;
mod means;
mod pairs;
#[cfg(test)]
mod tests;

use elect_messages::{counted, number};
use elect_tables::trials::names;

use super::significance::{FALSE_ALARM_RATE, LEAST_TRIALS};
use crate::data::{Distributions, Observation, Series, share_coins};
use crate::finding::{Finding, Verdict};
use evidence::Evidence;
use pairs::{Pair, Pairing};

/// The metrics whose whole distributions are compared.
const BY_DISTRIBUTION: [&str; 4] = [
    names::iterations,
    names::rounds,
    names::energy_max,
    names::energy_leader,
];

/// The cohort engine has the mean of this one right, but not its spread.
const BY_MEAN: &str = names::energy_mean;

/// A reason names what was not tested on this many pairs, and counts the rest,
/// so that it still fits a cell of the report.
const MOST_PAIRS_NAMED: usize = 6;

/// Compares the first level of each series with each of its others. The series
/// vary along the parameter `across`.
pub fn judge(series: &[Series<'_>], across: &str, distributions: &Distributions) -> Finding {
    let Pairing { pairs, unpaired } = Pairing::of(series, across);
    if pairs.is_empty() {
        return Finding::inconclusive("there is no pair of points to compare");
    }
    let compared: Vec<Compared<'_>> = pairs
        .into_iter()
        .map(|pair| Compared::new(pair, distributions))
        .collect();
    let tests: Vec<Test<'_>> = compared.iter().flat_map(Compared::tests).collect();
    let least = tests.iter().min_by(|a, b| a.p_value.total_cmp(&b.p_value));

    // Bonferroni's correction. A comparison that was too thin to count as a
    // test may still have had its chance to raise a false alarm.
    let untested: usize = compared.iter().map(|pair| pair.untested().len()).sum();
    let chances = (tests.len() + untested) as f64;
    let differs = least.is_some_and(|test| test.p_value * chances < FALSE_ALARM_RATE);

    let mut measured = String::new();
    let mut clauses = Vec::new();
    let verdict = if differs {
        Verdict::Contradicted
    } else if let Some(gap) = first_gap(&compared, &unpaired) {
        clauses.push(gap);
        Verdict::Inconclusive
    } else {
        Verdict::Consistent
    };
    if let Some(least) = least {
        measured = format!("least p = {}", number(least.p_value));
        clauses.push(format!(
            "{} on {}; the least p is for {} at {}",
            counted(tests.len() as u64, "test"),
            counted(compared.len() as u64, "pair"),
            least.metric,
            least.point
        ));
    }
    if untested > 0 {
        clauses.push(format!("not tested: {}", list_untested(&compared)));
    }
    Finding {
        verdict,
        measured,
        reason: clauses.join("; "),
    }
}

/// A comparison that had a p-value.
struct Test<'a> {
    p_value: f64,
    metric: &'static str,
    point: &'a str,
}

/// A pair, and the evidence on each of its metrics.
struct Compared<'a> {
    pair: Pair<'a>,
    evidence: Vec<(&'static str, Evidence)>,
}

impl<'a> Compared<'a> {
    fn new(pair: Pair<'a>, distributions: &Distributions) -> Self {
        let mut evidence = Vec::new();
        // Every test is of two independent samples.
        if share_coins(&pair) {
            return Self { pair, evidence };
        }
        for metric in BY_DISTRIBUTION {
            evidence.push((metric, histograms::compare_at(pair, metric, distributions)));
        }
        evidence.push((BY_MEAN, means::compare_at(pair, BY_MEAN)));
        Self { pair, evidence }
    }

    /// A pair goes by its second point, since the first may be in many.
    fn name(&self) -> &'a str {
        self.pair[1].name()
    }

    fn tests(&self) -> Vec<Test<'a>> {
        let mut tests = Vec::new();
        for &(metric, evidence) in &self.evidence {
            if let Evidence::Tested { p_value } = evidence {
                tests.push(Test {
                    p_value,
                    metric,
                    point: self.name(),
                });
            }
        }
        tests
    }

    fn untested(&self) -> Vec<&'static str> {
        let mut metrics = Vec::new();
        for &(metric, evidence) in &self.evidence {
            if evidence == Evidence::NotTested {
                metrics.push(metric);
            }
        }
        metrics
    }

    /// Why this pair cannot vouch for the claim, if it cannot.
    fn gap(&self) -> Option<String> {
        if share_coins(&self.pair) {
            return Some(format!(
                "{} may share its coins with {}, and the tests need independent trials; compare \
                 points that are not `paired`, and that differ in more than `radio`",
                self.name(),
                self.pair[0].name()
            ));
        }
        for point in self.pair {
            if point.trials() < LEAST_TRIALS {
                return Some(format!("each point needs {LEAST_TRIALS} trials"));
            }
            // On a silent channel the energy up to the cut-off is final.
            if point.count("censored") == point.trials() && !point.is_silent() {
                return Some(format!("every trial was censored at {}", point.name()));
            }
        }
        let tests = self.tests();
        if tests.is_empty() {
            return Some(format!("nothing could be tested at {}", self.name()));
        }
        // One mean cannot stand in for distributions that went untested.
        let has_only_the_mean = tests.iter().all(|test| test.metric == BY_MEAN);
        if has_only_the_mean && !self.untested().is_empty() {
            return Some(format!("only a mean could be tested at {}", self.name()));
        }
        None
    }
}

/// The first reason why finding no difference does not show agreement.
fn first_gap(compared: &[Compared<'_>], unpaired: &[&Observation]) -> Option<String> {
    if let Some(point) = unpaired.first() {
        return Some(format!(
            "there is no point to compare with {}",
            point.name()
        ));
    }
    compared.iter().find_map(Compared::gap)
}

fn list_untested(compared: &[Compared<'_>]) -> String {
    let mut entries = Vec::new();
    for pair in compared {
        let metrics = pair.untested();
        if !metrics.is_empty() {
            entries.push(format!("{} at {}", metrics.join(" and "), pair.name()));
        }
    }
    if entries.len() > MOST_PAIRS_NAMED {
        let more = (entries.len() - MOST_PAIRS_NAMED) as u64;
        entries.truncate(MOST_PAIRS_NAMED);
        entries.push(format!(
            "and some metrics on {}",
            counted(more, "more pair")
        ));
    }
    entries.join(", ")
}
