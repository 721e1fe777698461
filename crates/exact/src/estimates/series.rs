//! P(no ID) = Σ (−1)^j S_j, with each term in as many digits as will cancel.

use std::f64::consts::LOG2_E;

use elect_maths::{exp, log2};

use super::phase::{Crowd, DEPTH_PER_ID, Phase};
use super::wide::{MOST_LIMBS, Wide};
use crate::interval::Interval;

/// A sum is precise if its ends differ by at most this share. A failure may be
/// raised to the power of 100,000 repetitions, so it needs nearly all of a
/// float's digits.
pub(super) const PRECISION: f64 = 16.0 * f64::EPSILON;

/// The most work for one instance, in products of limbs: a few seconds. It lets
/// `paper` reach 2^-256.
pub(super) const MOST_WORK: f64 = 5e9;

/// Work that takes a fraction of a second.
pub(super) const CHEAP_WORK: f64 = 5e8;

/// The widths on offer, in limbs of 64 bits. Each is compiled separately.
const WIDTHS: [usize; 7] = [2, 3, 4, 6, 8, 11, MOST_LIMBS];

/// A sum far below its guess is done again with more digits, at most so often.
const RETRIES: u32 = 3;

/// Where the terms S_j come from.
pub(super) trait Moments {
    fn moment<const N: usize>(&self, j: usize) -> Wide<N>;
}

/// What a series is expected to need. A wrong guess costs time or precision,
/// and never soundness.
pub(super) struct Plan {
    mean_ids: f64,
    listens: f64,
    /// The size that the sum is expected to have, or the floor.
    guess: f64,
    terms: u64,
    /// The bits that the largest term needs.
    bits: f64,
    /// S_j is 0 beyond this.
    last_term: u64,
    floor: f64,
}

impl Plan {
    /// For a result that need not be relatively precise below `floor`. `None`
    /// if no width would do.
    pub fn new(phase: Phase, crowd: Crowd, floor: f64) -> Option<Self> {
        let mean_ids = phase.mean_ids(crowd);
        let guess = exp(-DEPTH_PER_ID * mean_ids).max(floor);
        // S_j is at most about (mean IDs)^j / j!.
        let bits = mean_ids * LOG2_E - log2(f64::EPSILON * guess);
        if bits > 64.0 * MOST_LIMBS as f64 {
            return None;
        }
        let last_term = match crowd {
            Crowd::Binomial { devices, .. } => devices.min(phase.slots()),
            Crowd::Poisson(_) => phase.slots(),
        };
        let (mut terms, mut term) = (0, 1.0);
        while term > f64::EPSILON * guess && terms < last_term {
            terms += 1;
            term *= mean_ids / terms as f64;
        }
        Some(Self {
            mean_ids,
            listens: f64::from(phase.listens()).min(terms as f64),
            guess,
            terms,
            bits,
            last_term,
            floor,
        })
    }

    /// The work of finding each term from nothing.
    pub fn direct_work(&self) -> f64 {
        3.0 * self.listens * self.work_from_rows()
    }

    /// The work of making a row for each term.
    pub fn rows_work(&self) -> f64 {
        let diagonals = (self.listens - 1.0).max(0.0).sqrt() * self.terms as f64 / 2.0;
        self.direct_work() + diagonals * self.work_from_rows()
    }

    /// The work of finding each term from its row.
    pub fn work_from_rows(&self) -> f64 {
        // The late terms cost most, and need only half of the digits.
        let limbs = 1.0 + self.bits / 128.0;
        let one_step = limbs * (limbs + 8.0) / 2.0 + 4.0;
        (self.terms * self.terms) as f64 / 2.0 * one_step
    }

    /// P(no ID), to within [`PRECISION`] of itself or of the floor.
    pub fn sum(&self, moments: &impl Moments) -> Interval {
        let mut guess = self.guess;
        let mut sum = self.sum_near(guess, moments);
        for _ in 0..RETRIES {
            if sum.high - sum.low <= PRECISION * sum.low.max(self.floor) || guess <= self.floor {
                break;
            }
            guess = (guess.min(sum.high) * f64::EPSILON).max(self.floor);
            sum = self.sum_near(guess, moments);
        }
        sum
    }

    /// The sum, with the digits that it needs if it is at least `guess`.
    fn sum_near(&self, guess: f64, moments: &impl Moments) -> Interval {
        // Twice the plan is ample, and bounds the work if it is not.
        let most_terms = self.last_term.min(2 * self.terms + 32);
        let allowed = f64::EPSILON * guess / most_terms as f64;
        let mut sum = Wide::whole(1);
        let (mut size, mut lost_bits) = (1.0, 0.0);
        // By Bonferroni's inequalities, the terms left out sum to less than the
        // last one kept.
        let mut left_out = 0.0;
        for j in 1..=most_terms {
            // The last term tells how large this one is, and how many bits
            // rounding will take. The margin makes a second try rare.
            let expected = (size * self.mean_ids / j as f64).max(allowed);
            let bits = log2(expected / allowed) + lost_bits + 4.0;
            let (term, limbs) = term(moments, j as usize, bits, allowed);
            size = term.to_f64().abs();
            lost_bits = 64.0 * limbs as f64 + log2(term.radius() / size.max(expected));
            sum = if j % 2 == 1 { sum - term } else { sum + term };
            left_out = size * (1.0 + 4.0 * f64::EPSILON) + term.radius();
            if j == self.last_term {
                left_out = 0.0;
            }
            let enough = f64::EPSILON * sum.to_f64().abs().max(self.floor);
            if left_out <= enough.max(2.0 * sum.radius()) {
                break;
            }
        }
        sum.probability(left_out)
    }
}

/// S_j to within `allowed`, trying widths from `bits` up, and the width used.
fn term(moments: &impl Moments, j: usize, bits: f64, allowed: f64) -> (Wide<MOST_LIMBS>, usize) {
    for limbs in WIDTHS.into_iter().filter(|&n| 64.0 * n as f64 >= bits) {
        let term = match limbs {
            2 => moments.moment::<2>(j).widest(),
            3 => moments.moment::<3>(j).widest(),
            4 => moments.moment::<4>(j).widest(),
            6 => moments.moment::<6>(j).widest(),
            8 => moments.moment::<8>(j).widest(),
            11 => moments.moment::<11>(j).widest(),
            _ => break,
        };
        if term.radius() <= allowed {
            return (term, limbs);
        }
    }
    (moments.moment(j), MOST_LIMBS)
}
