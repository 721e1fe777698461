//! The sets of IDs on which a law of a deterministic protocol is judged.
//!
//! Its laws are about the worst set. The methods that look for it differ in
//! strength, and each is strongest at other sizes. So a curve of the best that
//! any found would bend where the lead passes, and a law is judged on one.

use elect_algorithms::catalogue::{ID_SPACE, IDS};
use elect_messages::counted;
use elect_tables::trials::names;

use super::LEAST_LEVELS;
use crate::data::{Level, Series};
use crate::finding::{Finding, Verdict};
use crate::formula::Formula;

/// Each column, and the one that has the same quantity for the set of the
/// bucket search.
const ON_THE_SEARCHED_SET: [(&str, &str); 5] = [
    (names::energy_max, names::search_energy),
    (names::rounds, names::search_rounds),
    (names::worst_rounds, names::search_rounds),
    (names::iterations, names::search_repetitions),
    (names::worst_repetitions, names::search_repetitions),
];

/// The levels of a series that one method covers, and what is judged there.
pub(super) struct OneMethod<'a> {
    pub series: Series<'a>,
    pub metric: Formula,
    /// The method in words. `None` if the IDs are not the worst, or no one
    /// method covers enough levels.
    pub name: Option<String>,
}

/// Takes the exact worst sets if they cover enough of `series`, and otherwise
/// those of the bucket search.
pub(super) fn one_method<'a>(series: Series<'a>, metric: &Formula) -> OneMethod<'a> {
    let searched_metric = metric.renaming(&ON_THE_SEARCHED_SET);
    let mut exact = series.clone();
    exact
        .levels
        .retain(|level| !reads_the_search(metric) && is_exhaustive(level));
    let mut searched = series.clone();
    searched
        .levels
        .retain(|level| has_searched_value(level, &searched_metric));

    let all = series.levels.len();
    let (exact_levels, searched_levels) = (exact.levels.len(), searched.levels.len());
    let exact_suffice = exact_levels == all
        || (exact_levels >= LEAST_LEVELS && 2 * exact_levels >= searched_levels);
    if exact_levels > 0 && exact_suffice {
        return OneMethod {
            series: exact,
            metric: metric.clone(),
            name: Some(described("the worst of all sets", all - exact_levels)),
        };
    }
    if searched_levels > 0 {
        let name = "the sets of the bucket search, which are lower estimates of the worst";
        return OneMethod {
            series: searched,
            metric: searched_metric,
            name: Some(described(name, all - searched_levels)),
        };
    }
    OneMethod {
        series,
        metric: metric.clone(),
        name: None,
    }
}

fn described(method: &str, left_out: usize) -> String {
    if left_out == 0 {
        return method.into();
    }
    format!(
        "{method}, leaving out {} past its limit",
        counted(left_out as u64, "size")
    )
}

fn is_exhaustive(level: &Level<'_>) -> bool {
    let mut points = level.points().iter();
    points.all(|point| point.record().flag(names::ids_exhaustive) == Some(true))
}

fn reads_the_search(metric: &Formula) -> bool {
    ON_THE_SEARCHED_SET
        .iter()
        .any(|(_, column)| metric.reads(column))
}

fn has_searched_value(level: &Level<'_>, metric: &Formula) -> bool {
    let mut points = level.points().iter();
    reads_the_search(metric) && points.all(|point| point.finite_value(metric).is_some())
}

/// Random sets cannot speak against a law in N/n, which is about the worst
/// set. If `series` has them, this says so in `finding`.
pub fn allow_for_random_ids(finding: &mut Finding, law: &Formula, series: &Series<'_>) {
    let is_random = series
        .points()
        .any(|point| point.text(IDS.name) == "random");
    let is_of_worst_ids = law.reads(ID_SPACE.name) && law.reads("n");
    if is_random && is_of_worst_ids && finding.verdict != Verdict::Consistent {
        finding.verdict = Verdict::Inconclusive;
        finding.reason = format!(
            "{law} is a law about the worst IDs, and these are random ones, which can hide it; \
             set ids = \"worst\" and trials = 1, with id_space up to \"2^22\""
        );
    }
}
