//! A metric's distribution at one point, as a staircase.

use elect_verdicts::{Bin, Formula, Magnitude, Observation};

use super::{Dot, exact_dot};

/// The side of each value on which the trials are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tail {
    Above,
    AtMost,
    /// Unlike the first two, these go on past the least censored value. They
    /// count censored trials as above every value, and their labels say so.
    AboveOrCensored,
    EndedAtMost,
}

impl Tail {
    pub(super) fn axis_label(self) -> &'static str {
        match self {
            Self::Above => "share of trials above",
            Self::AtMost => "share of trials at or below",
            Self::AboveOrCensored => "share above or censored",
            Self::EndedAtMost => "share ended at or below",
        }
    }

    /// Its height at a value that so many of all the `trials` do not exceed.
    fn share(self, at_most: f64, trials: f64) -> f64 {
        match self {
            Self::Above | Self::AboveOrCensored => (trials - at_most) / trials,
            Self::AtMost | Self::EndedAtMost => at_most / trials,
        }
    }
}

/// The [`corners`], and for a tail the end of its last step.
pub(super) fn staircase(
    point: &Observation,
    metric: &str,
    bins: &[Bin],
    x: &Formula,
    tail: Tail,
) -> Vec<Dot> {
    let mut dots = corners(point, metric, bins, x, tail);
    if matches!(tail, Tail::Above | Tail::AboveOrCensored)
        && let Some(greatest) = bins.last().filter(|bin| !bin.censored)
        && let Some(end) = evaluate_with(x, point, metric, greatest.high)
        && let Some(&last) = dots.last()
    {
        dots.push(exact_dot(end, last.y));
    }
    dots
}

/// The share at each value that some trial has. `bins` are those of `metric` at
/// `point`, and `x` is a formula in that metric.
pub(super) fn corners(
    point: &Observation,
    metric: &str,
    bins: &[Bin],
    x: &Formula,
    tail: Tail,
) -> Vec<Dot> {
    let trials: f64 = bins.iter().map(|bin| bin.count).sum();
    let stops = matches!(tail, Tail::Above | Tail::AtMost);
    // Past the first censored value, the true share is unknown.
    let censored = bins.iter().filter(|bin| bin.censored && stops);
    let known_to = censored.map(|bin| bin.low).fold(f64::INFINITY, f64::min);

    let mut corners = Vec::new();
    let mut at_most = 0.0;
    for bin in bins {
        if bin.low > known_to || (bin.censored && !stops) {
            continue;
        }
        if !bin.censored {
            at_most += bin.count;
        }
        let Some(position) = evaluate_with(x, point, metric, bin.high.min(known_to)) else {
            continue;
        };
        if corners.is_empty() {
            corners.push(exact_dot(position, tail.share(0.0, trials)));
        }
        // A share of 0 has no place on the log axis that a tail usually gets.
        let share = tail.share(at_most, trials);
        if share > 0.0 {
            corners.push(exact_dot(position, share));
        }
    }
    corners
}

/// `formula` at `point`, but with `value` in place of the mean of `metric`.
pub(super) fn evaluate_with(
    formula: &Formula,
    point: &Observation,
    metric: &str,
    value: f64,
) -> Option<f64> {
    formula.evaluate(&|column| {
        if column == metric {
            Some(Magnitude::Plain(value))
        } else {
            point.magnitude(column)
        }
    })
}
