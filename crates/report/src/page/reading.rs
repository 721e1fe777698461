//! What a reader must be told in order to read any page. All of it is true of
//! any experiment.

use elect_messages::markdown;

use crate::evidence::Evidence;
use crate::summary::UNKNOWN_MARGIN;

pub(super) const TERMS: &str = "Unless stated otherwise, energy is the most rounds that any \
    device is awake (`energy_max`), time is in rounds, and both are means. Logarithms are base 2, \
    and ± gives a 95% interval.";

pub(super) const BEYOND: &str =
    "The paper promises none of this, and nothing here counts for or against it.";

/// Empty unless the run is `quick`.
pub(super) fn warning(quick: bool) -> String {
    if !quick {
        return String::new();
    }
    "**This is a quick run with few trials. Do not cite it.**".into()
}

/// To follow [`TERMS`], if any of `blocks` needs it.
pub(super) fn unknown_margins(blocks: &[String]) -> String {
    if !blocks.iter().any(|block| block.contains("± ?")) {
        return String::new();
    }
    format!(" {UNKNOWN_MARGIN}")
}

/// An item for each kind of `evidence`, and one for its reconstructions.
pub(super) fn evidence(evidence: &Evidence) -> Vec<String> {
    let mut items = Vec::new();
    for kind in &evidence.kinds {
        items.push(format!("**{}:** {}", kind.name(), kind.meaning()));
    }
    if !evidence.reconstructions.is_empty() {
        let names = Vec::from_iter(evidence.reconstructions.iter().map(String::as_str));
        items.push(format!(
            "**reconstructions** among the algorithms run, whose constants are not their authors': {}.",
            markdown(&names.join(", "))
        ));
    }
    items
}
