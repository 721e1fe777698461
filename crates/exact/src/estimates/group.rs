//! The chance that no instance of one group elects.

use elect_maths::powf;

use super::members::{Count, Member, Members};
use super::memory::no_id;
use super::multinomial::joint_failure;
use super::phase::Crowd;
use super::poisson::{drawn_from, most_excess, reach};
use crate::interval::Interval;

/// An absolute error of this share of the floor is of no concern.
const TINY: f64 = 1e-13;

/// Crowds count as Poisson if that changes the result by at most this share.
const POISSON_ERROR: f64 = 2e-11;

/// A group with cheap ceilings on its failure.
pub(super) struct Bounded {
    members: Members,
    n: Count,
    /// For each active member, with a Poisson crowd unless all devices join.
    ceilings: Vec<f64>,
    /// What their product must be multiplied by among n devices.
    excess: f64,
}

impl Bounded {
    /// The ceilings need not go below `floor`.
    pub fn new(members: Members, n: Count, floor: f64) -> Self {
        let mut excess = most_excess(n.real, members.joining());
        let mut ceilings = Vec::new();
        let mut product = 1.0;
        for member in &members.active {
            let ceiling = if member.joining == 1.0 {
                excess = 1.0;
                let once = member.phase.few_ids_ceiling(n.real, 0.0);
                Interval::exactly(once).pow(member.repetitions).high
            } else if product * excess > floor {
                member.phase.poisson_ceiling(member.mean, floor / excess)
            } else {
                1.0
            };
            product *= ceiling;
            ceilings.push(ceiling.min(1.0));
        }
        Self {
            members,
            n,
            ceilings,
            // The means' own error moves no ceiling by nearly so much.
            excess: excess * (1.0 + 1e-6),
        }
    }

    /// At least the failure.
    pub fn ceiling(&self) -> f64 {
        (product(&self.ceilings) * self.excess).min(1.0)
    }

    /// The failure, and whether a lower `cutoff` would narrow it. It need not
    /// be relatively precise below `floor`.
    pub fn failure(&self, floor: f64, cutoff: f64) -> (Interval, bool) {
        let Members {
            active,
            others_success,
            others_joining,
        } = &self.members;
        // That the active members fail and another elects. Poisson crowds are
        // independent, so it is a small share of the failure.
        let excess = most_excess(self.n.real, self.members.joining() + others_joining);
        let less_others = |failure: Interval, poisson_ceiling: f64| {
            let lost = others_success * (2.0 * excess * poisson_ceiling).min(1.0);
            let lost = lost + f64::MIN_POSITIVE;
            Interval::outward(failure.low - lost, failure.high).capped_at(self.ceiling())
        };

        let mean = self.members.mean();
        let reach = reach(mean, TINY * floor);
        let is_poisson = 2.0 * reach * reach <= POISSON_ERROR * self.n.real;
        match (&active[..], self.n.whole) {
            ([], _) => return (less_others(Interval::ONE, 1.0), false),
            ([member], Some(n)) if *others_success == 0.0 => {
                return (less_others(alone(member, n, floor), 1.0), false);
            }
            (_, Some(n)) if !is_poisson => {
                let floors: Vec<f64> = (0..active.len())
                    .map(|index| floor_of(index, &self.ceilings, floor / self.excess))
                    .collect();
                if let Some(joint) = joint_failure(active, &floors, n, cutoff) {
                    return (less_others(joint.failure, joint.poisson_ceiling), true);
                }
            }
            _ => {}
        }
        let poisson = self.poisson_failure(floor / self.excess);
        let failure = drawn_from(self.n.real, mean, self.n.error, poisson, TINY * floor);
        (less_others(failure, poisson.high), false)
    }

    fn poisson_failure(&self, floor: f64) -> Interval {
        let active = &self.members.active;
        let cost = |index: usize| {
            let Member { phase, mean, .. } = active[index];
            phase.mean_ids(Crowd::Poisson(mean))
        };
        product_down_to(floor, self.ceilings.clone(), cost, |index, floor| {
            let Member { phase, mean, .. } = active[index];
            no_id(phase, Crowd::Poisson(mean), floor)
        })
    }

    /// The most IDs that an instance expects, which is what decides the work.
    pub fn cost(&self) -> f64 {
        let mut most: f64 = 0.0;
        for member in &self.members.active {
            most = most.max(member.phase.mean_ids(Crowd::Poisson(member.mean)));
        }
        most
    }
}

/// The failure of an instance that has `devices` to itself.
fn alone(member: &Member, devices: u64, floor: f64) -> Interval {
    let joining = member.joining;
    let floor = powf(floor, 1.0 / member.repetitions as f64);
    no_id(member.phase, Crowd::Binomial { devices, joining }, floor).pow(member.repetitions)
}

/// A product of probabilities with these `ceilings`, unless it is below
/// `floor`.
///
/// `factor` gives each, to a floor of its own. The cheapest come first, since
/// each lowers the digits that the rest need, or makes them needless.
pub(super) fn product_down_to(
    floor: f64,
    mut ceilings: Vec<f64>,
    cost: impl Fn(usize) -> f64,
    mut factor: impl FnMut(usize, f64) -> Interval,
) -> Interval {
    let mut order: Vec<(f64, usize)> = (0..ceilings.len()).map(|i| (cost(i), i)).collect();
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut result = Interval::ONE;
    for (_, index) in order {
        let ceiling = product(&ceilings);
        if ceiling <= floor {
            return Interval::at_most(ceiling);
        }
        let value = factor(index, floor_of(index, &ceilings, floor)).capped_at(ceilings[index]);
        ceilings[index] = value.high;
        result = result * value;
    }
    result.capped_at(1.0)
}

/// The value of one factor below which the product is below `floor`.
fn floor_of(index: usize, ceilings: &[f64], floor: f64) -> f64 {
    (floor / product(ceilings) * ceilings[index]).clamp(floor.min(1.0), 1.0)
}

/// At least the product of `ceilings`.
fn product(ceilings: &[f64]) -> f64 {
    let mut product = 1.0;
    for ceiling in ceilings {
        product *= ceiling;
    }
    // Each factor has rounded it once.
    product * (1.0 + f64::EPSILON * ceilings.len() as f64) + f64::MIN_POSITIVE
}
