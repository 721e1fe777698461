//! The failure of instances that share n devices, as a sum of positive terms.
//!
//! The crowds are independent Poisson counts, given that they and the devices
//! that stay out add up to n. So the instances' failures are convolved by the
//! size of the crowd, and each total is weighed by how much likelier it is
//! among n devices.

use elect_maths::exp;

use super::members::Member;
use super::memory::Table;
use super::phase::{Crowd, DEPTH_PER_ID, Phase};
use super::poisson::Weights;
use super::series::{MOST_WORK, PRECISION};
use super::wide::Wide;
use crate::interval::Interval;

/// The most products in one convolution: a tenth of a second.
const MOST_PRODUCTS: usize = 1 << 28;

/// With fewer IDs expected, an entry costs too little to be worth planning for
/// or skipping.
const COSTLY_IDS: f64 = 8.0;

/// For Poisson crowds, the chance of failing with each total crowd.
struct Failures {
    first: u64,
    chances: Vec<f64>,
    /// At least all that `chances` lacks.
    left_out: f64,
    /// The relative error of each chance.
    rounding: f64,
}

/// Bounds on the failure of some instances.
pub(super) struct Joint {
    /// Among n devices.
    pub failure: Interval,
    /// At least the failure with Poisson crowds.
    pub poisson_ceiling: f64,
}

/// The chance that all `members` fail among `n` devices. Each may leave out the
/// share `cutoff` of its failure or of its entry in `floors`. `None` if it
/// would take too much work.
pub(super) fn joint_failure(
    members: &[Member],
    floors: &[f64],
    n: u64,
    cutoff: f64,
) -> Option<Joint> {
    let mut windows = Vec::new();
    for (member, &floor) in members.iter().zip(floors) {
        windows.push(Window::new(member, n, cutoff, floor)?);
    }
    let mut total = Failures {
        first: 0,
        chances: vec![1.0],
        left_out: 0.0,
        rounding: 0.0,
    };
    // The small crowds come first, which keeps the total narrow for longest.
    for window in windows.iter().rev() {
        total = total.convolved(&window.failures())?;
        total.trim(cutoff);
    }

    let excess = Excess::new(members, n)?;
    let sum = excess.weigh(total.first, &total.chances);
    let steps = excess.mode.abs_diff(total.first) + total.chances.len() as u64;
    let rounding = total.rounding + excess.rounding + 3.0 * f64::EPSILON * steps as f64;
    // All that has underflowed on the way is less than the least normal float.
    let left_out = total.left_out + f64::MIN_POSITIVE;
    let failure = Interval::exactly(sum) + Interval::at_most(left_out * excess.most);
    Some(Joint {
        failure: (failure * Interval::around(1.0, rounding)).capped_at(1.0),
        poisson_ceiling: (total.sum() + left_out) * (1.0 + rounding),
    })
}

/// The crowds of one instance that matter.
struct Window {
    phase: Phase,
    /// Rising sizes, each with its Poisson chance.
    crowds: Vec<(u64, f64)>,
    /// At least the chance of failing with any other crowd that n allows.
    left_out: f64,
    rounding: f64,
}

impl Window {
    fn new(member: &Member, n: u64, cutoff: f64, floor: f64) -> Option<Self> {
        let phase = member.phase;
        // The failure is guessed from the expected IDs. A guess too high only
        // widens the bounds.
        let least_failure = exp(-DEPTH_PER_ID * phase.mean_ids(Crowd::Poisson(member.mean)));
        let weights = Weights::new(member.mean, cutoff * least_failure.max(floor))?;
        let mut candidates = Vec::new();
        let mut guess = 0.0;
        for (devices, weight) in weights.iter().take_while(|&(devices, _)| devices <= n) {
            let mean_ids = phase.mean_ids(Crowd::exactly(devices));
            guess += weight * exp(-DEPTH_PER_ID * mean_ids);
            candidates.push((devices, weight, mean_ids));
        }

        let least = cutoff * guess.max(floor) / 16.0;
        let mut window = Self {
            phase,
            crowds: Vec::new(),
            left_out: weights.outside,
            rounding: weights.rounding() + PRECISION,
        };
        let (mut rows_work, mut entries_work) = (0.0_f64, 0.0);
        for (devices, weight, mean_ids) in candidates {
            let mut at_most = weight;
            if mean_ids > COSTLY_IDS && at_most > least {
                at_most *= phase.few_ids_ceiling(devices as f64, 0.0);
            }
            if at_most <= least {
                window.left_out += at_most;
                continue;
            }
            window.crowds.push((devices, weight));
            if mean_ids > COSTLY_IDS {
                let plan = Table::plan(phase, devices)?;
                rows_work = rows_work.max(plan.rows_work());
                entries_work += plan.work_from_rows();
            }
        }
        (rows_work + entries_work <= MOST_WORK).then_some(window)
    }

    fn failures(&self) -> Failures {
        let first = self.crowds.first().map_or(0, |crowd| crowd.0);
        let last = self.crowds.last().map_or(0, |crowd| crowd.0);
        let mut failures = Failures {
            first,
            chances: vec![0.0; (last - first + 1) as usize],
            left_out: self.left_out,
            rounding: self.rounding,
        };
        let sizes = self.crowds.iter().map(|crowd| crowd.0);
        let entries = Table::of(self.phase).entries(sizes);
        for (&(devices, weight), no_id) in self.crowds.iter().zip(entries) {
            failures.chances[(devices - first) as usize] = weight * no_id.low;
            if no_id.high - no_id.low > PRECISION * no_id.low {
                failures.left_out += weight * (no_id.high - no_id.low);
            }
        }
        failures
    }
}

impl Failures {
    fn sum(&self) -> f64 {
        self.chances.iter().sum()
    }

    fn sum_rounding(&self) -> f64 {
        f64::EPSILON * (self.chances.len() + 4) as f64
    }

    fn convolved(&self, other: &Self) -> Option<Self> {
        if self.chances.len().saturating_mul(other.chances.len()) > MOST_PRODUCTS {
            return None;
        }
        let mut chances = vec![0.0; self.chances.len() + other.chances.len() - 1];
        for (offset, &factor) in self.chances.iter().enumerate() {
            for (total, &chance) in chances[offset..].iter_mut().zip(&other.chances) {
                *total += factor * chance;
            }
        }
        Some(Self {
            first: self.first + other.first,
            chances,
            left_out: self.left_out * (other.sum() + other.left_out) + self.sum() * other.left_out,
            rounding: self.rounding + other.rounding + self.sum_rounding(),
        })
    }

    /// Leaves out both ends, each up to the share `cutoff` of the whole.
    fn trim(&mut self, cutoff: f64) {
        let allowed = cutoff * self.sum() / 4.0;
        for is_front in [false, true] {
            let mut dropped = 0.0;
            while let [_, .., last] = self.chances[..]
                && dropped + last <= allowed
            {
                dropped += last;
                self.chances.pop();
                self.first += u64::from(is_front);
            }
            self.left_out += dropped;
            self.chances.reverse();
        }
    }
}

/// How much likelier each total crowd is among n devices than if it is Poisson.
struct Excess {
    n: u64,
    /// The devices expected to join no member.
    staying: f64,
    /// The total at which it is greatest.
    mode: u64,
    /// Its value there.
    most: f64,
    rounding: f64,
}

impl Excess {
    fn new(members: &[Member], n: u64) -> Option<Self> {
        // Nearly all may join, and floats would cancel.
        let mut staying = Wide::<4>::whole(1);
        let mut mean = Wide::<4>::ZERO;
        for member in members {
            staying = staying - Wide::real(member.joining);
            mean = mean + Wide::real(member.joining);
        }
        let mean = mean.times(n).to_f64();
        let weights = Weights::new(mean, 1e-30)?;
        let mut excess = Self {
            n,
            staying: staying.times(n).to_f64().max(0.0),
            mode: n.min(mean.ceil() as u64),
            most: 1.0,
            rounding: 2.0 * weights.rounding(),
        };
        // Both laws sum to 1, which gives the scale.
        let (totals, chances): (Vec<u64>, Vec<f64>) = weights.iter().unzip();
        excess.most = 1.0 / excess.weigh(totals[0], &chances);
        Some(excess)
    }

    /// The sum of `chances`, for the totals from `first` on, each times its
    /// excess.
    fn weigh(&self, first: u64, chances: &[f64]) -> f64 {
        let chance = |total: u64| match total.checked_sub(first) {
            Some(index) => chances.get(index as usize).copied().unwrap_or(0.0),
            None => 0.0,
        };
        let mut sum = chance(self.mode);
        let mut ratio = 1.0;
        for total in (first..self.mode).rev() {
            ratio *= self.staying / (self.n - total) as f64;
            sum += ratio * chance(total);
        }
        ratio = 1.0;
        for total in self.mode..self.n.min(first + chances.len() as u64) {
            ratio *= (self.n - total) as f64 / self.staying;
            sum += ratio * chance(total + 1);
        }
        sum * self.most
    }
}
