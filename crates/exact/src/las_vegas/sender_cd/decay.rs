//! How fast the instances' failure is sure to fall with their confidence c, for
//! a large n.
//!
//! A small c is computed. For all the others at once, there is a bound that
//! falls exponentially with the N slots of an instance.
//!
//! # The bound
//!
//! Let m = uN devices join, each with ℓ listens. A slot with one call and one
//! listen is assigned. Were the calls and listens Poisson, each slot would be
//! so independently, with the chance q(u) = ℓu² e^(−(1+ℓ)u). Three factors undo
//! that: s(m) and s(mℓ) for the exact counts, where s(k) = k!/(k/e)^k, and (1 −
//! 1/N)^(−mℓ) since nobody listens in its own slot.
//!
//! A Poisson crowd of mean rN is m with the chance e^(−N·D(u))/s(m), where D(u)
//! = u ln(u/r) − u + r. So each m adds at most s(mℓ) (1 − 1/N)^(−mℓ) e^(−N·I),
//! where I is the least value of D(u) − ln(1 − q(u)). All crowds above e·rN add
//! at most e^(−Nr), and I ≤ r.

use std::f64::consts::{E, LN_2};

use elect_algorithms::{Constants, Size};
use elect_maths::{exp, exp2, ln, ln_1p, log2};

use super::line::{FIRST_EXTRAPOLATED, Line, lone_instance};
use crate::estimates::instances_failure;

/// The bound takes the estimates this far on either side of ⌈log n⌉. The others
/// add little.
pub(super) const NEIGHBOURS: u128 = 2;

/// I is bounded on this many ranges of u, which loses a few percent of it.
const RANGES: u32 = 64;

/// The share of I that is relied on. The rest covers all rounding.
const MARGIN: f64 = 0.99;

/// The bound takes over as soon as it gives this many bits for each of c, which
/// makes the mean finite for every ε.
const ENOUGH: f64 = 1.0;

/// It takes over from this c on whatever it gives, to limit the work.
const MOST_COMPUTED: u32 = 60;

/// A ρ such that an iteration fails with probability at most 2^(−ρc), if the
/// estimates near n have any even confidence c ≥ `least`.
///
/// Their capacity must be far below n, which must be 2^66 or more.
pub(super) fn bits_per_confidence(line: &Line, n: &Size, least: u32) -> f64 {
    let bound = Bound::new(line.constants, n);
    let slots_per_bit = line.least_per_bit * line.constants.slots_per_device() as f64;
    let mut rate = f64::INFINITY;
    let mut confidence = least;
    loop {
        let c = f64::from(confidence);
        // The bits for each slot rise with the slots, so this also holds for
        // every greater c.
        let from_here = bound.bits(slots_per_bit * c) / c;
        if confidence >= MOST_COMPUTED || (confidence >= FIRST_EXTRAPOLATED && from_here >= ENOUGH)
        {
            return rate.min(from_here);
        }
        let Some(right_one) = lone_instance(line.constants, n.ceil_log2(), confidence) else {
            return 0.0;
        };
        let failure = instances_failure(&right_one, n, exp2(-ENOUGH * c));
        rate = rate.min(MARGIN * -log2(failure.high) / c);
        confidence += 2;
    }
}

/// The bound for the instances of the estimates near one n.
struct Bound {
    listens: f64,
    /// r and I of each.
    instances: Vec<(f64, f64)>,
}

impl Bound {
    fn new(constants: Constants, n: &Size) -> Self {
        let listens = f64::from(constants.listens());
        let mut instances = Vec::new();
        for exponent in n.ceil_log2() - NEIGHBOURS..=n.ceil_log2() + NEIGHBOURS {
            let crowd = constants.sampling() * exp2(n.log2() - exponent as f64);
            let load = crowd / constants.slots_per_device() as f64;
            instances.push((load, MARGIN * exponent_per_slot(load, listens)));
        }
        Self { listens, instances }
    }

    /// They all fail with probability at most 2 to minus this, if each has at
    /// least `slots`.
    fn bits(&self, slots: f64) -> f64 {
        let mut bits = 0.0;
        for &(load, exponent) in &self.instances {
            let most_load = E * load;
            let most_crowd = most_load * slots;
            // s(k) ≤ e√(k + 1), and N ≥ 2 makes −ln(1 − 1/N) at most 1.4/N.
            let ln_factors = 1.0
                + ln_1p(most_crowd * self.listens) / 2.0
                + 1.4 * most_load * self.listens
                + ln(most_crowd + 2.0);
            bits += (slots * exponent - ln_factors).max(0.0) / LN_2;
        }
        // The crowds are multinomial. No outcome is likelier than for
        // independent Poisson crowds by more than 1/(1 − joining) < 2.
        (bits - 1.0).max(0.0)
    }
}

/// A lower bound on I.
fn exponent_per_slot(load: f64, listens: f64) -> f64 {
    let assigned = |u: f64| listens * u * u * exp(-(1.0 + listens) * u);
    let width = E * load / f64::from(RANGES);
    let mut least = load;
    for range in 0..RANGES {
        let (from, to) = (f64::from(range) * width, f64::from(range + 1) * width);
        // D is least nearest to r. q has one peak, so it is least at an end.
        let u = load.clamp(from, to);
        let divergence = u * ln(u / load) - u + load;
        least = least.min(divergence - ln_1p(-assigned(from).min(assigned(to))));
    }
    least
}

#[cfg(test)]
mod tests {
    use elect_algorithms::{Instances, Pairs, PhaseTwo};

    use super::*;

    #[test]
    fn the_bound_lies_above_the_computed_failure_and_yet_is_enough() {
        let own = Constants::new(4, 2, 0.5, PhaseTwo::Tournament).unwrap();
        let mut closest: f64 = 0.0;
        for (constants, confidence) in [(Constants::LEAN, 22), (Constants::PAPER, 8), (own, 14)] {
            let line = Line::new(constants).unwrap();
            for log_n in [100.0, 1000.03, 5e9 + 0.5] {
                let n = Size::from_log2(log_n).unwrap();
                let pairs = Pairs {
                    first: n.ceil_log2() - NEIGHBOURS,
                    last: n.ceil_log2() + NEIGHBOURS,
                    confidence,
                };
                let instances = Instances::new(constants, &[pairs]).unwrap();
                let failure = instances_failure(&instances, &n, 0.0);
                let bits = -log2(failure.value_within(1e-6).unwrap());
                let slots = instances.groups()[0].batches[0].instance.basic().slots();
                let bound = Bound::new(constants, &n).bits(slots as f64);
                assert!(bound < bits, "{bound} {bits}");
                closest = closest.max(bound / bits);
                let rate = bits_per_confidence(&line, &n, confidence);
                assert!(MARGIN * ENOUGH <= rate && rate * f64::from(confidence) < bits);
            }
        }
        // Otherwise a bound of twice the bits would pass too.
        assert!(closest > 0.5, "{closest}");
    }
}
