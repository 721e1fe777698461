//! A ruling in words.

use elect_maths::{exp, exp_m1};
use elect_messages::number;

use super::candidates::LAW;
use super::ruling::{Ruling, Scores};

/// About ln 2. A miss of over 100% reads better as a factor.
const AS_A_FACTOR_FROM: f64 = 0.7;

pub(super) fn explain(ruling: Ruling, scores: &Scores<'_>) -> String {
    let law = name(scores, LAW);
    let opening = format!("in the upper half {law} {}", misses(scores, LAW));
    match ruling {
        Ruling::Wins | Ruling::IsFlat => {
            let rival = scores.nearest_rival();
            let (name, misses) = (name(scores, rival), misses(scores, rival));
            format!("{opening}; the nearest rival, {name}, {misses}")
        }
        Ruling::LosesTo(rival) => {
            let (name, misses) = (name(scores, rival), misses(scores, rival));
            format!("{opening}, but {name} {misses}")
        }
        Ruling::Ties(rival) => {
            let (name, misses) = (name(scores, rival), misses(scores, rival));
            format!("{opening} and {name} {misses}, which decides nothing; widen the range")
        }
        Ruling::Inadequate => format!("{opening}, though it is the best candidate"),
        Ruling::TooNarrow(rival) => {
            let name = name(scores, rival);
            format!("this range cannot separate {law} from {name}")
        }
    }
}

fn name<'a>(scores: &Scores<'a>, candidate: usize) -> &'a str {
    match scores.candidates.all[candidate].name.as_str() {
        "1" => "a constant",
        name => name,
    }
}

fn misses(scores: &Scores<'_>, candidate: usize) -> String {
    let error = scores.errors[candidate];
    if error < AS_A_FACTOR_FROM {
        format!("misses by {:.1}%", 100.0 * exp_m1(error))
    } else {
        format!("misses by a factor of {}", number(exp(error)))
    }
}
