//! What kind of evidence the checks of an experiment rest on.

use std::collections::BTreeSet;

use elect_tables::trials::names;
use elect_verdicts::{Formula, Observation, source_of_times};

use crate::comparison::is_reconstruction;
use crate::experiment::Experiment;
use crate::sources::Sources;

/// How the names of the summary's computed columns begin.
const COMPUTED: [&str; 7] = [
    "rounds_expected",
    "failure_probability",
    "worst_repetitions_low",
    "worst_repetitions_high",
    "union_bound_",
    "lone_",
    "hitting_fraction",
];

/// One way to come by a number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Sampled,
    Computed,
    ChosenIds,
    Illustrated,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sampled => "sampled",
            Self::Computed => "computed",
            Self::ChosenIds => "chosen IDs",
            Self::Illustrated => "illustrated",
        }
    }

    /// For a reader, after its name.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Sampled => "measured on simulated trials.",
            Self::Computed => {
                "worked out without trials. So is each mean time where that can be done, since \
                 a sample can miss most of it."
            }
            Self::ChosenIds => {
                "run on given or searched sets of IDs. A search gives only a lower estimate of the \
                 worst set, unless it tries them all."
            }
            Self::Illustrated => "shown on some algorithms, which proves nothing about others.",
        }
    }
}

/// What a reader should know before trusting a verdict.
#[derive(Default)]
pub(crate) struct Evidence {
    pub kinds: BTreeSet<Kind>,
    /// The algorithms that were run, and were written from a summary.
    pub reconstructions: BTreeSet<String>,
}

impl Evidence {
    pub fn of(experiment: &Experiment, sources: &Sources<'_>) -> Self {
        let mut evidence = Self::default();
        if experiment.only_illustrates {
            evidence.kinds.insert(Kind::Illustrated);
        }
        for check in &experiment.checks {
            for point in check.points(sources) {
                for column in check.metric().columns() {
                    evidence.kinds.extend(kind_of(column, point));
                }
                if check.tests_the_computation() {
                    evidence.kinds.insert(Kind::Computed);
                }
            }
        }
        for point in sources.points {
            if is_reconstruction(point, sources.catalogue) {
                evidence.reconstructions.insert(point.algorithm().into());
            }
        }
        evidence
    }

    pub fn add(&mut self, other: &Self) {
        self.kinds.extend(&other.kinds);
        self.reconstructions
            .extend(other.reconstructions.iter().cloned());
    }
}

/// `None` for a setting.
fn kind_of(column: &str, point: &Observation) -> Option<Kind> {
    if point.is_key(column) {
        return None;
    }
    let is_computed_time = column == names::rounds
        && source_of_times(&[point], &[&Formula::column(column)])
            .is_some_and(|source| source.starts_with(Kind::Computed.name()));
    if is_computed_time || COMPUTED.iter().any(|start| column.starts_with(start)) {
        Some(Kind::Computed)
    } else if matches!(point.text("ids"), "" | "random") {
        Some(Kind::Sampled)
    } else {
        Some(Kind::ChosenIds)
    }
}
