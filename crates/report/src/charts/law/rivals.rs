//! Chooses the rivals that are drawn: the nearest that bends each way from the
//! law, so that the law is seen between them.

use elect_verdicts::rules::law::Prediction;

/// Values that differ by less than this share are equal, but for rounding.
const ROUNDING: f64 = 1e-9;

/// A curve may jump by this share unseen. Sizes on the two sides of a stair can
/// differ in a rival's value, but by mere rounding in the law's.
const UNSEEN: f64 = 1e-4;

/// Those of `rivals` to draw, for levels at these `places`, which must be in
/// order. The nearest rival comes first in both lists.
pub(super) fn worth_drawing<'a>(rivals: &'a [Prediction], places: &[f64]) -> Vec<&'a Prediction> {
    let mut chosen: Vec<&Prediction> = Vec::new();
    for rival in rivals {
        let bends_alike = |other: &&Prediction| {
            is_convex(&other.values, places) == is_convex(&rival.values, places)
        };
        if is_a_curve(&rival.values, places) && !chosen.iter().any(bends_alike) {
            chosen.push(rival);
        }
    }
    chosen
}

/// Whether `values` are a function of the place, and never turn back. Against
/// log(N/n), those of log N are no such thing if n varies too.
pub(super) fn is_a_curve(values: &[f64], places: &[f64]) -> bool {
    let (mut rises, mut falls) = (false, false);
    for (pair, at) in values.windows(2).zip(places.windows(2)) {
        if (pair[1] - pair[0]).abs() <= UNSEEN * pair[0].abs() {
            continue;
        }
        if are_equal(at[0], at[1]) {
            return false;
        }
        rises |= pair[1] > pair[0];
        falls |= pair[1] < pair[0];
    }
    !(rises && falls)
}

pub(super) fn are_equal(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING * a.abs().max(b.abs())
}

/// Whether `values` make their change late, as a faster law does. A constant
/// does not, since it has none to make.
fn is_convex(values: &[f64], places: &[f64]) -> bool {
    let last = values.len() - 1;
    if are_equal(values[0], values[last]) {
        return false;
    }
    let mut lag = 0.0;
    for (value, place) in values.iter().zip(places) {
        lag += (place - places[0]) / (places[last] - places[0]);
        lag -= (value - values[0]) / (values[last] - values[0]);
    }
    lag > 0.0
}

#[cfg(test)]
mod tests {
    use super::is_a_curve;

    #[test]
    fn a_curve_has_one_value_at_each_place_but_for_rounding() {
        let places = [1.0, 5.0, 5.0 + 1e-9, 6.0];
        assert!(is_a_curve(&[2.0, 32.0, 32.0 + 1e-6, 64.0], &places));
        assert!(!is_a_curve(&[2.0, 32.0, 33.0, 64.0], &places));
        assert!(!is_a_curve(&[2.0, 32.0, 32.0, 16.0], &places));
    }
}
