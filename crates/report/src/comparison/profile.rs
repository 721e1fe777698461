//! What a series assumes and promises: its model, what it knows of n, and
//! whether it always elects.

use elect_algorithms::catalogue::{Algorithm, Fallback, Key};
use elect_channel::{Model, NoCd, StrongCd};
use elect_config::Catalogue;
use elect_tables::summary::FAILURE_PROBABILITY;
use elect_verdicts::{Observation, Series, total};

/// An algorithm whose source has this word was written from a summary.
const RECONSTRUCTION: &str = "reconstruction";

/// What to know of a series before its numbers are set beside another's.
pub(crate) struct Profile {
    model: String,
    knowledge: Knowledge,
    elects: Elects,
    has_infinite_mean: bool,
    is_reconstruction: bool,
}

/// What the devices are told of n.
#[derive(PartialEq)]
enum Knowledge {
    Nothing,
    Size,
    /// An estimate or a bound that is not n itself, with this symbol.
    Hint(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
enum Elects {
    Always,
    NotAlways,
    NotKnown,
}

impl Profile {
    pub const HEADER: [&str; 4] = ["model", "told n", "always elects", "reconstruction"];

    pub fn of(series: &Series<'_>, catalogue: &Catalogue) -> Self {
        let points: Vec<&Observation> = series.points().collect();
        let algorithm = algorithm_of(points[0], catalogue);
        let mut models: Vec<&str> = points.iter().map(|point| point.text("model")).collect();
        models.sort_unstable();
        models.dedup();
        Self {
            model: models.join(" or "),
            knowledge: knowledge(algorithm.map_or(&[], |own| own.keys), series),
            elects: elects(&points),
            has_infinite_mean: points.iter().any(|point| has_infinite_mean(point)),
            is_reconstruction: is_reconstruction(points[0], catalogue),
        }
    }

    /// One for each of [`Self::HEADER`].
    pub fn cells(&self) -> [String; 4] {
        let told = match self.knowledge {
            Knowledge::Nothing => "no".into(),
            Knowledge::Size => "yes".into(),
            Knowledge::Hint(symbol) => format!("given {symbol}"),
        };
        let mut elects = String::from(match self.elects {
            Elects::Always => "yes",
            Elects::NotAlways => "no",
            Elects::NotKnown => "not known",
        });
        if self.has_infinite_mean {
            elects += "; infinite mean time";
        }
        let mark = if self.is_reconstruction { "ours" } else { "" };
        [self.model.clone(), told, elects, mark.into()]
    }

    /// How this rival differs from `ours` in what it assumes or promises.
    pub fn unlike(&self, ours: &Self) -> String {
        let mut remarks = Vec::new();
        if self.model != ours.model {
            remarks.push(if runs_in(&ours.model, &self.model) {
                "stronger model"
            } else if runs_in(&self.model, &ours.model) {
                "weaker model"
            } else {
                "other model"
            });
        }
        if self.knowledge != ours.knowledge {
            remarks.push(match self.knowledge {
                Knowledge::Nothing => "not told n",
                Knowledge::Size => "told n",
                Knowledge::Hint(_) => "given a hint of n",
            });
        }
        if self.elects != ours.elects {
            remarks.push(match self.elects {
                Elects::Always => "always elects",
                Elects::NotAlways => "may not elect",
                Elects::NotKnown => "not known to elect",
            });
        }
        remarks.join(", ")
    }
}

/// Whether an algorithm for the model `own` also runs in a different one.
/// Sender-CD and Receiver-CD each have feedback that the other lacks.
fn runs_in(own: &str, other: &str) -> bool {
    own == NoCd::NAME || other == StrongCd::NAME
}

/// Whether the algorithm of `point` was written from a summary.
pub(crate) fn is_reconstruction(point: &Observation, catalogue: &Catalogue) -> bool {
    algorithm_of(point, catalogue).is_some_and(|own| own.source.contains(RECONSTRUCTION))
}

pub(super) fn algorithm_of<'c>(
    point: &Observation,
    catalogue: &'c Catalogue,
) -> Option<&'c Algorithm> {
    let mut algorithms = catalogue.algorithms().iter();
    algorithms.find(|algorithm| algorithm.name == point.algorithm())
}

/// Whether `key` falls back on n, and is n all along `series`.
pub(super) fn tells_n(key: &Key, series: &Series<'_>) -> bool {
    let mut points = series.points();
    key.fallback == Fallback::DeviceCount
        && points.all(|point| point.text(key.name) == point.text("n"))
}

fn knowledge(keys: &[Key], series: &Series<'_>) -> Knowledge {
    if keys.iter().any(|key| tells_n(key, series)) {
        return Knowledge::Size;
    }
    let hint = keys
        .iter()
        .find(|key| key.fallback == Fallback::DeviceCount);
    hint.map_or(Knowledge::Nothing, |key| Knowledge::Hint(key.symbol))
}

/// Trials can show that an algorithm fails, but only the computation that it
/// never does.
fn elects(points: &[&Observation]) -> Elects {
    if total(points.iter().copied(), "failed") > 0 {
        return Elects::NotAlways;
    }
    let mut elects = Elects::Always;
    for point in points {
        match point.record().real(FAILURE_PROBABILITY) {
            Some(0.0) => {}
            Some(_) => return Elects::NotAlways,
            None => elects = Elects::NotKnown,
        }
    }
    elects
}

fn has_infinite_mean(point: &Observation) -> bool {
    let mean = point.computed_mean();
    mean.is_some_and(|mean| mean.low.is_infinite())
}
