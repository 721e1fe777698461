//! A ruling in words.

use elect_maths::{exp, exp_m1};
use elect_messages::{counted, number};

use super::candidates::LAW;
use super::fits::Fits;
use super::ruling::Ruling;
use super::stretch::Decision;

/// About ln 2. A miss of over 100% reads better as a factor.
const AS_A_FACTOR_FROM: f64 = 0.7;

/// A line that is further off may be near 0, where a factor means nothing.
const LARGEST_FACTOR: f64 = 10.0;

pub(super) fn explain(decision: &Decision) -> String {
    let reason = reason(decision.ruling, &decision.fits);
    match decision.left_out {
        0 => reason,
        1 => format!("without the lowest point, {reason}"),
        left_out => format!("without the lowest {left_out} points, {reason}"),
    }
}

fn reason(ruling: Ruling, fits: &Fits) -> String {
    let name = |law: usize| in_words(&fits.candidates[law].name);
    let misses = |law: usize| format!("{} misses by {}", name(law), miss_in_words(fits, law));
    let (law, miss) = (name(LAW), miss_in_words(fits, LAW));
    let nearest = fits.rivals_by_nearness()[0];
    let rival = format!(
        "the nearest rival, {}, misses by {}",
        name(nearest),
        miss_in_words(fits, nearest)
    );
    match ruling {
        Ruling::Wins => format!("the data keep to {law}, with a scatter of {miss}; {rival}"),
        Ruling::IsFlat(trend) => format!("the data's trend is at most {}", percent(trend)),
        Ruling::GrowsAlone(trend) => {
            let trend = percent(trend);
            format!("{law} grows, but the data's trend is at most {trend}")
        }
        Ruling::LosesTo(rival) => format!("{}, while {}", misses(LAW), misses(rival)),
        Ruling::IsOutgrown(excess) => {
            let factor = number(exp(excess).floor());
            format!("the data outgrow {law} by a factor of {factor} or more")
        }
        Ruling::TooShort => {
            "this range has too little to tell growth from a stair, or from a curve's start".into()
        }
        Ruling::LooksLike(rival) => {
            format!("this range cannot separate {law} from {}", name(rival))
        }
        Ruling::Ties(rival) => format!(
            "{} and {}, which stairs, noise or the points at one end could explain",
            misses(LAW),
            misses(rival)
        ),
        Ruling::MayGrow => format!(
            "the data show neither steady growth nor that there is none: {}, and {rival}",
            misses(LAW)
        ),
        Ruling::Stalls => format!("the data do not keep rising with {law}"),
        Ruling::BendsUp => format!("{law} beats its rivals, but a higher power of it fits better"),
        Ruling::MayDrift(drift) => format!(
            "{law} beats its rivals, but misses by {miss}, and the data may drift from it by {}",
            amount(drift)
        ),
        Ruling::TeethWiden => {
            format!("{law} beats its rivals, but the data swing ever wider about it")
        }
        Ruling::NoneFits => format!("no law that was tried fits: {}, and {rival}", misses(LAW)),
    }
}

pub(super) fn in_words(law: &str) -> &str {
    if law == "1" { "a constant" } else { law }
}

fn miss_in_words(fits: &Fits, law: usize) -> String {
    match fits.miss_where_positive(law) {
        (miss, 0) => amount(miss),
        (miss, others) => format!(
            "{} (and is 0 or less at {})",
            amount(miss),
            counted(others as u64, "point")
        ),
    }
}

/// A ratio, from its logarithm.
fn amount(logarithm: f64) -> String {
    if logarithm < AS_A_FACTOR_FROM {
        percent(exp_m1(logarithm))
    } else if exp(logarithm) <= LARGEST_FACTOR {
        format!("a factor of {:.1}", exp(logarithm))
    } else {
        format!("a factor of over {LARGEST_FACTOR}")
    }
}

fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

#[cfg(test)]
mod tests {
    use elect_maths::{exp2, log2};

    use super::super::candidates::Candidate;
    use super::*;

    #[test]
    fn a_rival_that_falls_below_zero_at_one_point_can_be_the_nearest() {
        let g: Vec<f64> = (3..=48).map(f64::from).collect();
        let candidate = |name: &str, of: fn(f64) -> f64| Candidate {
            name: name.into(),
            values: g.iter().map(|&g| of(g)).collect(),
        };
        let laws = vec![
            candidate("g", |g| g),
            candidate("2^g", exp2),
            candidate("log g", log2),
        ];
        let measured = g.iter().map(|&g| 30.0 * g.max(5.0) - 60.0).collect();
        let fits = Fits::new(laws, measured, vec![0.0; g.len()]);
        assert!(fits.miss(2) > fits.miss(1));
        let reason = reason(Ruling::Wins, &fits);
        assert!(
            reason.contains("the nearest rival, log g, misses by "),
            "{reason}"
        );
        assert!(
            reason.ends_with("% (and is 0 or less at 1 point)"),
            "{reason}"
        );
    }
}
