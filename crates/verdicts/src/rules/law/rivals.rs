//! The rivals that a law gets unless its check names others: the laws that lie
//! on either side of it.

use elect_algorithms::catalogue::ID_SPACE;

use crate::data::Observation;
use crate::formula::Formula;

/// For a law in N and one more parameter: the costs that the deterministic
/// algorithms have, and their neighbours.
const IN_ID_SPACE_AND_N: &[&str] = &[
    "log log(N/n)",
    "log(N/n)",
    "(log(N/n))^2",
    "log N",
    "n",
    "n log(N/n)",
    "n^2 log(N/n)",
    "N",
];

/// For a size, which stands in for `#`. Sizes range so widely that only their
/// logarithms are plausible costs.
const IN_A_SIZE: &[&str] = &["log log log #", "log log #", "log #", "(log #)^2"];

/// For any other parameter, which stands in for `#`.
const IN_A_NUMBER: &[&str] = &["log #", "#", "#^2"];

/// The rivals of `law`, on series of `points` that vary `along` these keys.
pub fn usual_rivals(law: &Formula, along: &[String], points: &[&Observation]) -> Vec<Formula> {
    let axis = along.first().map_or("n", String::as_str);
    let patterns = if law.reads(ID_SPACE.name) && law.columns().len() == 2 {
        IN_ID_SPACE_AND_N
    } else if points.iter().any(|point| point.log2_size(axis).is_some()) {
        IN_A_SIZE
    } else {
        IN_A_NUMBER
    };
    let symbol = if axis == ID_SPACE.name { "N" } else { axis };
    patterns
        .iter()
        .map(|pattern| Formula::known(&pattern.replace('#', symbol)))
        .collect()
}
