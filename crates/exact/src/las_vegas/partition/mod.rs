//! The chance that a partition of `few-devices` elects nobody.
//!
//! Each of n devices draws one of d parts. A device that is alone in its part
//! hears itself, and `pairing` makes a leader of one of any lone devices. So a
//! partition fails just if no part has exactly one device.
//!
//! With μ lone devices expected, that chance is about e^-μ, or less. Bounds
//! settle it where μ is tiny or huge, and [`alternating`] sums it in between.

mod alternating;
#[cfg(test)]
mod tests;

use std::f64::consts::TAU;

use elect_algorithms::Size;
use elect_maths::{exp, exp2, ln, ln_1p};

use crate::interval::Interval;

/// With fewer lone devices expected, a float cannot tell the failure from 1.
const JAMMED: f64 = f64::EPSILON / 4.0;

/// A failure below 2 to this power is only bounded. That is past the tail's
/// depth, its fourth power is past a float's range, and it keeps the sum under
/// a thousand terms.
const LEAST_LOG2: f64 = -272.0;

/// The sum is refined until its ends are within this share of each other.
const TOLERANCE: f64 = 1e-13;

/// The digits of a first try, on top of those that e^-μ begins with. They are
/// enough unless the devices are far fewer than the parts.
const FIRST_BITS: u64 = 64;

/// The chance that none of `parts` ≥ 2 has exactly one of `n` ≥ 2 devices.
///
/// Its ends are within 10^-10 of each other, relatively, unless the high end is
/// at most `negligible` or 2^-272.
pub(super) fn failure(parts: u128, n: &Size, negligible: f64) -> Interval {
    // There are at most 2^120 parts, so 2^128 devices leave μ below 2^-240.
    let Some(devices) = n.to_u128() else {
        return Interval::at_most(JAMMED).complement();
    };
    let load = devices as f64 / parts as f64;
    let lone = devices as f64 * exp((devices - 1) as f64 * ln_1p(-1.0 / parts as f64));
    if lone < JAMMED / 2.0 {
        // Markov's inequality, with a factor of 2 for rounding.
        return Interval::at_most(JAMMED).complement();
    }
    let negligible = negligible.max(exp2(LEAST_LOG2));
    let bound = upper_bound(parts as f64, devices as f64);
    if bound <= negligible {
        return Interval::at_most(bound);
    }
    // A size above 2^53 may stand for a power that it holds only to a float's
    // digits. ln P moves by about μ · load times the share by which n does.
    let rounding_of_n = if devices >> f64::MANTISSA_DIGITS == 0 {
        Interval::ONE
    } else {
        Interval::around(1.0, 4.0 * f64::EPSILON * lone * (1.0 + load))
    };
    let mut bits = FIRST_BITS + (1.5 * lone) as u64;
    // This ends by 700 bits, where the error is far below `negligible`.
    loop {
        let sum = alternating::no_lone_device(parts, devices, lone, bits);
        let failure = (sum * rounding_of_n).capped_at(1.0);
        if failure.high <= negligible || sum.value_within(TOLERANCE).is_some() {
            return failure;
        }
        bits += bits / 2;
    }
}

/// Whether a partition with this failure is all but sure to elect nobody.
pub(super) fn is_jammed(failure: Interval) -> bool {
    failure.low >= Interval::at_most(JAMMED).complement().low
}

/// If the number of devices were Poisson with mean n, the parts would be
/// independent. It is just n with a chance above 1/(e^(1/12) √(2πn)).
fn upper_bound(parts: f64, devices: f64) -> f64 {
    let load = devices / parts;
    let ln_independent = parts * ln_1p(-load * exp(-load));
    // The factor of 2 covers e^(1/12) and rounding.
    let bound = 2.0 * exp(ln_independent + ln(TAU * devices) / 2.0);
    bound.max(f64::MIN_POSITIVE)
}
