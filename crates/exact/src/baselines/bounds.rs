//! Functions of intervals. Each is monotone and correctly rounded, so it is
//! taken at the two ends, which are then moved outward.

use elect_maths::{exp, exp_m1, ln_1p};

use crate::interval::Interval;

/// A chance that is above 0, but below every float.
pub(super) const UNDERFLOW: Interval = Interval::at_most(0.0_f64.next_up());
/// 1 less such a chance.
pub(super) const ALL_BUT_SURE: Interval = Interval {
    low: 1.0_f64.next_down(),
    high: 1.0,
};

/// e^x, where x is `power`, give or take `error`. The error must also cover the
/// rounding of `power` ± `error`.
pub(super) fn exp_within(power: f64, error: f64) -> Interval {
    Interval::outward(exp(power - error), exp(power + error))
}

/// −ln(1 − `chance`). The hazards of independent tries add up.
pub(super) fn hazard_of(chance: Interval) -> Interval {
    if chance == Interval::ZERO {
        return chance;
    }
    Interval::outward(-ln_1p(-chance.low), -ln_1p(-chance.high))
}

/// e^−`hazard`: the chance that all the tries fail.
pub(super) fn survival(hazard: Interval) -> Interval {
    if hazard == Interval::ZERO {
        return Interval::ONE;
    }
    Interval::outward(exp(-hazard.high), exp(-hazard.low)).capped_at(1.0)
}

/// 1 − e^−`hazard`, with all its digits where it is tiny.
pub(super) fn success(hazard: Interval) -> Interval {
    Interval::outward(-exp_m1(-hazard.low), -exp_m1(-hazard.high)).capped_at(1.0)
}

/// `value`, give or take `error`, and at least 0.
pub(super) fn within(value: f64, error: f64) -> Interval {
    Interval::outward(value - error, value + error)
}
