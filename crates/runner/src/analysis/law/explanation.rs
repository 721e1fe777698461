//! A ruling in words.

use super::referee::{Referee, Ruling};
use crate::text::number;

/// `names` and `errors` are the candidates', with the law first.
pub(super) fn explain(ruling: Ruling, names: &[String], errors: &[f64]) -> String {
    let name = |candidate: usize| {
        if names[candidate] == "1" {
            "a constant"
        } else {
            &names[candidate]
        }
    };
    let misses = |candidate: usize| match errors[candidate] {
        error @ ..0.7 => format!("misses by {:.1}%", 100.0 * elect_maths::exp_m1(error)),
        error => format!("misses by a factor of {}", number(elect_maths::exp(error))),
    };
    let law = format!("in the upper half {} {}", name(0), misses(0));
    match ruling {
        Ruling::Wins | Ruling::IsFlat => {
            let rival = Referee::nearest_rival(errors);
            format!(
                "{law}; the nearest rival, {}, {}",
                name(rival),
                misses(rival)
            )
        }
        Ruling::LosesTo(rival) => format!("{law}, but {} {}", name(rival), misses(rival)),
        Ruling::Ties(rival) => format!(
            "{law} and {} {}, which decides nothing; widen the range",
            name(rival),
            misses(rival)
        ),
        Ruling::Inadequate => format!("{law}, though it is the best candidate"),
        Ruling::TooNarrow(rival) => {
            format!(
                "this range cannot separate {} from {}",
                name(0),
                name(rival)
            )
        }
    }
}
