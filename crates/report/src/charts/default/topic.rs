//! What a default figure is about, and so what its panels show.

use elect_tables::trials::names;
use elect_verdicts::Observation;

const MEDIAN: &str = "rounds_q50";
const FAILURES: &str = "failure_rate";

/// The ways in which a trial fails on an impaired channel.
const KINDS_OF_FAILURE: [&str; 3] = [
    "no_leader_rate",
    "several_leaders_rate",
    "unheard_leader_rate",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Topic {
    EnergyAndTime,
    Outcomes,
    Millijoules,
}

impl Topic {
    /// Begins the names of its figures.
    pub fn name(self) -> &'static str {
        match self {
            Self::EnergyAndTime => "energy-and-time",
            Self::Outcomes => "outcomes",
            Self::Millijoules => "millijoules",
        }
    }

    /// Four panels fill the height of a page. Outcomes take one panel, so two
    /// of their rows stand side by side. On an impaired channel a row has too
    /// many panels for one line.
    pub fn rows_a_page(self, is_impaired: bool) -> usize {
        match (self, is_impaired) {
            (Self::Millijoules, _) | (Self::EnergyAndTime, false) => 4,
            (Self::Outcomes, false) => 8,
            (_, true) => 2,
        }
    }

    /// The column of each panel in a row, on a page of so many `rows`.
    ///
    /// On an impaired channel failures come first, since they can be cheap.
    pub fn metrics(
        self,
        points: &[&Observation],
        is_impaired: bool,
        rows: usize,
    ) -> Vec<&'static str> {
        match (self, is_impaired) {
            (Self::EnergyAndTime, false) => energy_and_time(points, rows),
            // Only the median is known in the same way with and without an
            // impairment.
            (Self::EnergyAndTime, true) => vec![FAILURES, names::energy_max, names::rounds, MEDIAN],
            (Self::Outcomes, false) => vec![FAILURES],
            (Self::Outcomes, true) => [&KINDS_OF_FAILURE[..], &["censored_rate"]].concat(),
            (Self::Millijoules, false) => vec![names::millijoules_max, names::millijoules_mean],
            (Self::Millijoules, true) => {
                vec![FAILURES, names::millijoules_max, names::millijoules_mean]
            }
        }
    }
}

/// An infinite mean time cannot be drawn. So the median stands beside the mean
/// if some are infinite, and in its place if all are.
fn energy_and_time(points: &[&Observation], rows: usize) -> Vec<&'static str> {
    let mut metrics = vec![names::energy_max];
    if !points.iter().all(has_infinite_mean) {
        metrics.push(names::rounds);
    }
    if points.iter().any(has_infinite_mean) {
        metrics.push(MEDIAN);
    }
    if metrics.len() == 3 && rows == 1 {
        // Two by two, the panels are wider, and there is room for a fourth.
        metrics.insert(1, names::energy_mean);
    }
    metrics
}

pub(super) fn has_infinite_mean(point: &&Observation) -> bool {
    point
        .computed_mean()
        .is_some_and(|mean| mean.low.is_infinite())
}
