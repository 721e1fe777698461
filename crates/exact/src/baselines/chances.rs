//! What a round sounds like when each of n devices transmits with probability
//! p = 2^-exponent. Only λ = np need fit a float.

use std::collections::HashMap;
use std::f64::consts::LN_2;

use elect_algorithms::Size;
use elect_maths::{exp_m1, exp2, ln, ln_1p};

use super::bounds::{ALL_BUT_SURE, UNDERFLOW, exp_within, hazard_of};
use crate::interval::Interval;

/// With λ above 2 to this power, silence and a lone sender both have a chance
/// below λe^(−λ/2), which no float holds.
pub(super) const LOG2_JAMMED: f64 = 11.0;
/// With λ below 2 to this power, no float holds the chance of any sender.
const LOG2_DESERTED: f64 = -1100.0;
/// A larger n is held as its logarithm, which then has no error.
const LOG2_LARGEST_WHOLE: f64 = 4096.0;
/// Below this λ, 1 − silence − lone would lose digits, so collisions are
/// summed.
const FEW_SENDERS: f64 = 1.0 / 16.0;
/// Each term of that sum is below 1/40 of the last, so those past this many
/// senders are below its rounding.
const MOST_SENDERS: u32 = 14;
/// A smaller exponent has too few digits to give 1 − p.
const LEAST_EXPONENT: f64 = 1e-300;

/// The number of devices, which is at least 2.
#[derive(Clone, Copy, Debug)]
pub(super) struct Devices {
    /// log n.
    pub log2: f64,
    /// 1/n, or 0 where that underflows.
    pub inverse: f64,
}

/// The chances of each number of senders.
#[derive(Clone, Copy, Debug)]
pub(super) struct Chances {
    pub silence: Interval,
    pub lone: Interval,
    /// Exactly two.
    pub pair: Interval,
    /// Two or more.
    pub collision: Interval,
    /// −ln(1 − lone).
    pub hazard: Interval,
}

impl Devices {
    /// `None` if they are too few for an election.
    pub fn new(n: &Size) -> Option<Self> {
        (n.log2() >= 1.0).then(|| Self {
            log2: n.log2(),
            inverse: 1.0 / n.to_f64(),
        })
    }

    /// A bound on the relative error of λ at `exponent`, and of a product of it
    /// with a dozen rounded factors. It allows two last places each to log n
    /// and to log λ.
    pub fn error(self, exponent: f64) -> f64 {
        let is_rounded = self.log2 <= LOG2_LARGEST_WHOLE;
        let rounded_log2 = if is_rounded { self.log2 } else { 0.0 };
        2.0 * f64::EPSILON * (rounded_log2 + (self.log2 - exponent).abs() + 16.0)
    }

    /// The least whole exponent from 1 on that is not jammed.
    pub fn first_live(self) -> u64 {
        (self.log2 - LOG2_JAMMED).ceil().max(1.0) as u64
    }

    /// The chances where a float cannot tell them from 0 or 1.
    fn extreme_chances(self, exponent: f64) -> Option<Chances> {
        let log2_senders = self.log2 - exponent;
        let (silence, lone, collision) = if exponent == 0.0 {
            (Interval::ZERO, Interval::ZERO, Interval::ONE)
        } else if exponent == f64::INFINITY {
            (Interval::ONE, Interval::ZERO, Interval::ZERO)
        } else if log2_senders > LOG2_JAMMED {
            (UNDERFLOW, UNDERFLOW, ALL_BUT_SURE)
        } else if log2_senders < LOG2_DESERTED {
            (ALL_BUT_SURE, UNDERFLOW, UNDERFLOW)
        } else if exponent < LEAST_EXPONENT {
            // Both are below n(1 − p)^(n − 1), which is largest at n = 2.
            let tiny = Interval::at_most(2.0 * LEAST_EXPONENT);
            (tiny, tiny, ALL_BUT_SURE)
        } else {
            return None;
        };
        let is_surely_two = self.log2 == 1.0;
        Some(Chances {
            silence,
            lone,
            pair: match collision {
                _ if is_surely_two => collision,
                _ if log2_senders > LOG2_JAMMED => UNDERFLOW,
                _ => Interval::at_most(collision.high),
            },
            collision,
            hazard: Interval::at_most(2.0 * lone.high),
        })
    }

    /// The chances at an `exponent` from 0 to infinity.
    pub fn chances(self, exponent: f64) -> Chances {
        if let Some(chances) = self.extreme_chances(exponent) {
            return chances;
        }
        let log2_senders = self.log2 - exponent;
        let (senders, ln_senders) = (exp2(log2_senders), log2_senders * LN_2);
        let probability = exp2(-exponent);
        let crowding = if exponent < 1.0 {
            -ln(-exp_m1(-exponent * LN_2)) / probability
        } else {
            crowding(probability)
        };
        // −n·ln(1 − p). A logarithm below has the error of this, and of ln λ at
        // most twice.
        let noise = senders * crowding;
        let error = self.error(exponent) * (noise + 2.0);
        let others = 1.0 - self.inverse;
        let silence = exp_within(-noise, error).capped_at(1.0);
        let lone = exp_within(ln_senders - noise * others, error).capped_at(0.5);
        let ln_pairs = 2.0 * ln_senders + ln(others / 2.0);
        let pair = exp_within(ln_pairs - noise * (1.0 - 2.0 * self.inverse), error);
        let collision = if senders < FEW_SENDERS {
            let ratio = self.collisions_per_pair(senders / (1.0 - probability));
            pair * Interval::around(ratio, error)
        } else {
            (silence + lone).capped_at(1.0).complement()
        };
        Chances {
            silence,
            lone,
            pair,
            collision,
            hazard: hazard_of(lone),
        }
    }

    /// P(2 or more send)/P(2 send), where `odds` is np/(1 − p).
    fn collisions_per_pair(self, odds: f64) -> f64 {
        let (mut sum, mut term) = (1.0, 1.0);
        for senders in 2..MOST_SENDERS {
            let senders = f64::from(senders);
            term *= odds * (1.0 - senders * self.inverse).max(0.0) / (senders + 1.0);
            sum += term;
        }
        sum
    }
}

/// −ln(1 − p)/p, so that (1 − p)^n = e^(−λ·this).
pub(super) fn crowding(probability: f64) -> f64 {
    if probability < f64::EPSILON {
        1.0
    } else {
        -ln_1p(-probability) / probability
    }
}

/// [`Chances`] for one n, each computed once.
pub(super) struct ChanceTable {
    pub devices: Devices,
    known: HashMap<u64, Chances>,
}

impl ChanceTable {
    pub fn new(devices: Devices) -> Self {
        let known = HashMap::new();
        Self { devices, known }
    }

    /// The exponents that it holds.
    pub fn len(&self) -> usize {
        self.known.len()
    }

    /// One exponent for all that are jammed, and one for all that are deserted.
    /// It has the same bounds on silence, a lone sender and a collision.
    pub fn representative(&self, exponent: f64) -> f64 {
        if exponent == 0.0 || exponent == f64::INFINITY {
            return exponent;
        }
        let log2_senders = self.devices.log2 - exponent;
        if log2_senders > LOG2_JAMMED {
            f64::MIN_POSITIVE
        } else if log2_senders < LOG2_DESERTED {
            f64::MAX
        } else {
            exponent
        }
    }

    pub fn get(&mut self, exponent: f64) -> Chances {
        let (devices, exponent) = (self.devices, self.representative(exponent));
        let entry = self.known.entry(exponent.to_bits());
        *entry.or_insert_with(|| devices.chances(exponent))
    }
}
