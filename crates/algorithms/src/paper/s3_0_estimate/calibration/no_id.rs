//! The probability that phase I assigns no ID, by inclusion–exclusion over the
//! assigned slots.
//!
//! docs/calibration.md derives the formula. Its generating functions are
//! polynomials here: lists of coefficients, cut off after degree k.

use elect_maths::{exp, exp_m1, ln_1p, powi};

use super::polynomial::{add, multiply, unit};

/// Where more IDs than this are expected, the alternating sum would cancel away
/// all its digits.
pub(super) const MAX_MEAN_IDS: f64 = 14.0;
/// The rounding error allowed for, relative to the sum of the terms' sizes.
pub(super) const ROUNDING: f64 = 1e-13;
/// With at most [`MAX_MEAN_IDS`] expected, the terms fall about as 14^k/k!, and
/// are negligible long before this.
pub(super) const MAX_TERMS: usize = 200;

/// One phase I that each of `devices` joins with probability `joining`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PhaseOne {
    pub slots: f64,
    pub listens: u32,
    pub devices: f64,
    pub joining: f64,
}

impl PhaseOne {
    /// An upper bound on P(no ID), within rounding of it if at most
    /// [`MAX_MEAN_IDS`] are expected.
    ///
    /// With X IDs assigned, it is E[(1 − θ)^X], where θ = 1 unless X is
    /// expected to be larger.
    pub fn no_id(self) -> f64 {
        let thinning = (MAX_MEAN_IDS / self.binomial_moment(1)).min(1.0);
        let mut sum = 1.0;
        let mut sizes = 1.0;
        let mut term = 0.0;
        for k in 1..=MAX_TERMS {
            term = self.binomial_moment(k) * powi(-thinning, k as i32);
            sum += term;
            sizes += term.abs();
            if term.abs() < ROUNDING {
                break;
            }
        }
        // By Bonferroni's inequalities, the terms left out sum to less than the
        // last one kept.
        (sum + term.abs() + ROUNDING * sizes).min(1.0)
    }

    /// E[X choose k]: the expected number of k-sets of slots that are all
    /// assigned.
    pub(super) fn binomial_moment(self, k: usize) -> f64 {
        if k as f64 > self.slots.min(self.devices) {
            return 0.0;
        }
        let callers = self.callers(k);
        let others = self.others(k);
        // The coefficient of degree k in their product: each slot has exactly
        // one listener.
        let mut covered = 0.0;
        for degree in 0..=k {
            covered += callers[degree] * others[k - degree];
        }
        // The k slots are distinct, and so are their callers.
        let mut distinct = 1.0;
        for i in 0..k {
            distinct *= (1.0 - i as f64 / self.slots) * (1.0 - i as f64 / self.devices);
        }
        covered * distinct
    }

    /// The polynomial for how the k callers listen on each other's slots, none
    /// on its own.
    fn callers(self, k: usize) -> Vec<f64> {
        let hits = self.hits(k - 1);
        // −z h′(z), which takes out the cases in which a caller would be its
        // own listener.
        let mut own_slot = hits.clone();
        for (degree, coefficient) in own_slot.iter_mut().enumerate() {
            *coefficient *= -(degree as f64);
        }
        let mut sum = unit(k);
        let mut correction = unit(k);
        for j in 1..=k {
            multiply(&mut sum, &hits, 1.0);
            multiply(&mut correction, &own_slot, 1.0 / j as f64);
            add(&mut sum, &correction, 1.0);
        }
        sum
    }

    /// The polynomial for how all other devices listen on the k slots, none
    /// calling in one.
    fn others(self, k: usize) -> Vec<f64> {
        let others = self.devices - k as f64;
        let calls_in_set = k as f64 / self.slots;
        let ln_joiner_stays_clear = ln_1p(-calls_in_set) + self.ln_misses(k);
        let ln_stays_clear = ln_1p(self.joining * exp_m1(ln_joiner_stays_clear));
        let mut some_hits = self.hits(k);
        some_hits[0] = 0.0;

        // The binomial theorem, over the number m of devices that listen on
        // some of the slots.
        let mut sum = vec![0.0; k + 1];
        let mut involved = unit(k);
        for m in 0..=k {
            let m = m as f64;
            if m > others {
                break;
            }
            let rest_stay_clear = if m < others {
                exp((others - m) * ln_stays_clear)
            } else {
                1.0
            };
            add(&mut sum, &involved, rest_stay_clear);
            let one_more = (others - m) / (m + 1.0) * self.joining * (1.0 - calls_in_set);
            multiply(&mut involved, &some_hits, one_more);
        }
        sum
    }

    /// Entry a is the chance that a device listens on a given a of `targets`
    /// slots and on no other of them, over a!, and times (expected crowd)^a to
    /// keep the polynomial within range.
    fn hits(self, targets: usize) -> Vec<f64> {
        let one_slot = 1.0 / (self.slots - 1.0);
        let mut polynomial = unit(targets.min(self.listens as usize));
        let no_new_hit: Vec<f64> = (0..polynomial.len())
            .map(|a| 1.0 - (targets - a) as f64 * one_slot)
            .collect();
        for listen in 1..=self.listens as usize {
            let mut one_fewer = 0.0;
            for (entry, stays) in polynomial.iter_mut().zip(&no_new_hit).take(listen + 1) {
                let arrives = one_fewer * one_slot * self.devices * self.joining;
                one_fewer = *entry;
                *entry = *entry * stays + arrives;
            }
        }
        // This entry is raised to high powers, so it must not carry the loop's
        // rounding.
        polynomial[0] = exp(self.ln_misses(targets));
        polynomial
    }

    /// ln P(a device listens on none of `targets` slots).
    fn ln_misses(self, targets: usize) -> f64 {
        f64::from(self.listens) * ln_1p(-(targets as f64 / (self.slots - 1.0)).min(1.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_the_exact_table() {
        for (slots, listens, devices, mean_ids, no_id) in [
            (200.0, 30, 2.0, 0.279132045, 0.740444513),
            (400.0, 30, 3.0, 0.401541747, 0.649615187),
            (800.0, 30, 5.0, 0.655572703, 0.494844247),
            (1600.0, 30, 9.0, 1.168006808, 0.285724356),
            (3200.0, 30, 17.0, 2.195005304, 0.095029563),
            (200.0, 30, 20.0, 3.190951707, 0.030750005),
            (2.0, 1, 2.0, 1.0, 0.5),
            (4.0, 1, 3.0, 0.75, 0.430555556),
            (8.0, 1, 5.0, 1.0546875, 0.313945524),
            (16.0, 1, 9.0, 1.767131567, 0.143014299),
            (8.0, 2, 6.0, 1.189417914, 0.274618478),
        ] {
            let phase = PhaseOne {
                slots,
                listens,
                devices,
                joining: 1.0,
            };
            assert!(
                (phase.binomial_moment(1) - mean_ids).abs() < 1e-9,
                "{phase:?}"
            );
            assert!((phase.no_id() - no_id).abs() < 1e-9, "{phase:?}");
        }
    }

    #[test]
    fn sampling_is_the_binomial_mixture_of_fixed_crowds() {
        use statrs::distribution::{Binomial, Discrete};
        let phase = PhaseOne {
            slots: 24.0,
            listens: 3,
            devices: 40.0,
            joining: 0.2,
        };
        let crowd = Binomial::new(0.2, 40).unwrap();
        let mut mixture = 0.0;
        for joined in 0..=40 {
            let fixed = PhaseOne {
                devices: joined as f64,
                joining: 1.0,
                ..phase
            };
            mixture += crowd.pmf(joined) * fixed.no_id();
        }
        assert!((phase.no_id() - mixture).abs() < 1e-10);
    }
}
