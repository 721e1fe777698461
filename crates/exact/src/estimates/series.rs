//! P(no ID) = Σ (−1)^j S_j, in as many digits as the terms cancel.

use std::f64::consts::LOG2_E;

use elect_maths::ln;

use super::moments::moment;
use super::phase::{Crowd, Phase};
use super::wide::{MOST_LIMBS, Wide};
use crate::interval::Interval;

/// The sum ends at a term this small beside it. A failure may be raised to the
/// power of 100,000 repetitions, so it needs nearly all of a float's digits.
const LAST_TERM: f64 = f64::EPSILON;

/// A sum whose ends differ by more than this share is done again, wider.
pub(super) const PRECISION: f64 = 16.0 * f64::EPSILON;

/// The widths on offer, in limbs of 64 bits. Each is compiled separately.
const WIDTHS: [usize; 7] = [2, 3, 4, 6, 8, 11, MOST_LIMBS];

/// The 52 bits of the result, and 24 for rounding on the way.
const SPARE_BITS: f64 = 76.0;

/// The most work for one crowd, in products of limbs: a few seconds. It lets
/// `paper` reach 2^-256.
const MOST_WORK: f64 = 5e9;

/// Where the terms S_j come from.
pub(super) trait Moments {
    /// The sum at this width, by [`alternating_sum`].
    fn sum<const N: usize>(&mut self, plan: &Plan) -> Interval;
}

/// What a series is expected to need. A wrong guess costs time or width, and
/// never soundness.
pub(super) struct Plan {
    pub terms: usize,
    pub limbs: usize,
    /// S_j is 0 beyond this.
    last_term: u64,
    floor: f64,
}

impl Plan {
    /// For a result that need not be relatively precise below `floor`. `None`
    /// if no width would do.
    pub fn new(phase: Phase, crowd: Crowd, floor: f64) -> Option<Self> {
        let mean_ids = phase.mean_ids(crowd);
        // P(no ID) is about e^-depth, and the terms' sizes sum to at most about
        // e^(mean IDs).
        let depth = (1.2 * mean_ids).min(-ln(floor));
        let bits = (mean_ids + depth) * LOG2_E + SPARE_BITS;
        let limbs = WIDTHS.into_iter().find(|&n| 64.0 * n as f64 >= bits)?;
        let last_term = match crowd {
            Crowd::Binomial { devices, .. } => devices.min(phase.slots()),
            Crowd::Poisson(_) => phase.slots(),
        };
        let (mut terms, mut term) = (0, 1.0);
        let least = LAST_TERM * elect_maths::exp(-depth);
        while term > least && terms < last_term {
            terms += 1;
            term *= mean_ids / terms as f64;
        }
        Some(Self {
            terms: terms as usize,
            limbs,
            last_term,
            floor,
        })
    }

    /// The work of one product and one sum.
    pub fn step_work(&self) -> f64 {
        (self.limbs * (self.limbs + 8) / 2 + 8) as f64
    }

    /// The sum at the planned width, or at one of the next two if it must be.
    pub fn run(&self, moments: &mut impl Moments) -> Interval {
        let mut sum = Interval::at_most(1.0);
        for limbs in WIDTHS.into_iter().filter(|&n| n >= self.limbs).take(3) {
            sum = match limbs {
                2 => moments.sum::<2>(self),
                3 => moments.sum::<3>(self),
                4 => moments.sum::<4>(self),
                6 => moments.sum::<6>(self),
                8 => moments.sum::<8>(self),
                11 => moments.sum::<11>(self),
                _ => moments.sum::<MOST_LIMBS>(self),
            };
            if sum.high - sum.low <= PRECISION * sum.low.max(self.floor) {
                break;
            }
        }
        sum
    }
}

/// Σ (−1)^j S_j. `moment` is asked for j = 1, 2, … in turn.
pub(super) fn alternating_sum<const N: usize>(
    plan: &Plan,
    mut moment: impl FnMut(usize) -> Wide<N>,
) -> Interval {
    let mut sum = Wide::whole(1);
    // By Bonferroni's inequalities, the terms left out sum to less than the
    // last one kept.
    let mut left_out = 0.0;
    // Twice the plan is ample, and bounds the work if it is not.
    for j in 1..=plan.last_term.min(2 * plan.terms as u64 + 32) {
        let term = moment(j as usize);
        sum = if j % 2 == 1 { sum - term } else { sum + term };
        left_out = term.to_f64().abs() * (1.0 + 4.0 * f64::EPSILON) + term.radius();
        if j == plan.last_term {
            left_out = 0.0;
        }
        let enough = LAST_TERM * sum.to_f64().abs().max(plan.floor);
        if left_out <= enough.max(2.0 * sum.radius()) {
            break;
        }
    }
    sum.probability(left_out)
}

struct OneCrowd(Phase, Crowd);

impl Moments for OneCrowd {
    fn sum<const N: usize>(&mut self, plan: &Plan) -> Interval {
        alternating_sum(plan, |j| moment::<N>(self.0, self.1, j))
    }
}

/// P(no ID), to within [`PRECISION`] of itself or of `floor`. It is from 0 to 1
/// if that would take too much work.
pub(super) fn no_id(phase: Phase, crowd: Crowd, floor: f64) -> Interval {
    let Some(plan) = Plan::new(phase, crowd, floor) else {
        return Interval::at_most(1.0);
    };
    let terms = plan.terms as f64;
    let steps = 2.0 * terms * terms * terms.min(phase.listens().into());
    if steps * plan.step_work() > MOST_WORK {
        return Interval::at_most(1.0);
    }
    plan.run(&mut OneCrowd(phase, crowd))
}
