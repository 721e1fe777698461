//! A `below` check: each of some series is less than each of some others.

use elect_verdicts::Finding;
use elect_verdicts::rules::lead;

use super::check_result::{CheckResult, with_source};
use crate::comparison::Selection;
use crate::sources::Sources;

/// A finding for each pair, and for each algorithm that tuning leaves out.
pub(super) fn judge(selection: &Selection, sources: &Sources<'_>) -> CheckResult {
    let field = selection.field(sources);
    let mut result = CheckResult::default();
    for series in &field.ours {
        for rival in field.rivals_of(series) {
            let pairs = selection.axis().shared(series, rival);
            let finding = lead::judge(&pairs, &selection.metric);
            let points: Vec<_> = series.points().chain(rival.points()).collect();
            result.add(
                &format!("{} against {}", series.label, rival.label),
                with_source(finding, &points, &[&selection.metric]),
            );
        }
    }
    for reason in field.tuned.iter().flat_map(|tuned| &tuned.left_out) {
        result.add("", Finding::inconclusive(reason));
    }
    if result.series.is_empty() {
        return CheckResult::whole(Finding::inconclusive("`below` selects no other series"));
    }
    result
}
