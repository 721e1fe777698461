//! Chooses the ends of an axis.

use crate::Scale;

/// The share of the data's span that is left free at each end.
const PADDING: f64 = 0.055;
/// A vertical axis starts at zero only if the data then fill this share of it.
const LEAST_FILL: f64 = 0.15;

/// The ends of an axis for data from `low` to `high`. All four are positions:
/// values after the scale's transform.
pub fn around(scale: &Scale, low: f64, high: f64, whole: bool, from_zero: bool) -> (f64, f64) {
    match scale {
        Scale::Categories(names) => (-0.5, names.len().max(1) as f64 - 0.5),
        Scale::Linear => padded(linear_ends(low, high, whole, from_zero)),
        Scale::Log if high - low < 1e-8 => (low - 0.35, high + 0.35),
        Scale::Log => padded((low, high)),
        Scale::PowerOfTwo | Scale::Tower => padded(two_integers(low, high)),
    }
}

/// Whether the ends are too close for ticks to tell apart.
pub fn is_constant(low: f64, high: f64) -> bool {
    high - low <= (1e-9 * low.abs().max(high.abs())).max(1e-300)
}

fn linear_ends(low: f64, high: f64, whole: bool, from_zero: bool) -> (f64, f64) {
    let constant = is_constant(low, high);
    if constant && high.abs() < 1e-290 {
        (if from_zero { 0.0 } else { -1.0 }, 1.0)
    } else if from_zero && low >= 0.0 && (constant || high - low >= LEAST_FILL * high) {
        (0.0, high)
    } else if constant {
        let reach = (high.abs() * 0.2).max(if whole { 1.0 } else { 0.0 });
        (low - reach, high + reach)
    } else {
        (low, high)
    }
}

/// Widens a span until it holds two whole exponents to put ticks on.
fn two_integers(low: f64, high: f64) -> (f64, f64) {
    if is_constant(low, high) {
        let reach = (high.abs() * 1e-3).max(1.0);
        (low - reach, high + reach)
    } else if high.floor() - low.ceil() < 1.0 {
        (low.floor(), high.ceil())
    } else {
        (low, high)
    }
}

fn padded((low, high): (f64, f64)) -> (f64, f64) {
    let padding = high.min(f64::MAX) * PADDING - low.max(f64::MIN) * PADDING;
    (
        (low - padding).max(f64::MIN),
        (high + padding).min(f64::MAX),
    )
}
