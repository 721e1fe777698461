//! Many instances at the energy of a few: §3.1, `lem:basic_alg_multi`.
//!
//! A list of [`Pairs`] asks for the instances. Those that calibrate alike make
//! a [`Batch`], and the batches are cut into [`Group`]s. [`Instances`] runs the
//! groups in turn.

mod batch;
mod group;

use elect_channel::{Coins, Id, Model, Radio, Round};
use elect_maths::exp2;

use super::s3_0_estimate::calibration::settled_from;
use super::s3_0_estimate::{Instance, Unreachable};
use crate::declaration::Constants;
pub use batch::{Batch, halving_sum};
pub use group::Group;
use group::grouped;

/// The pairs (ñ, c) with ñ = 2^j for each j in `first..=last`. There can be
/// 2^100 of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pairs {
    /// The least j, at least 1.
    pub first: u128,
    /// The greatest j.
    pub last: u128,
    /// c: each instance fails with probability at most 2^-c if its estimate is
    /// right.
    pub confidence: u32,
}

/// One instance of `lem:basic_alg2` for each of a list of pairs, in fixed time.
#[derive(Clone, Debug, PartialEq)]
pub struct Instances {
    groups: Vec<Group>,
    count: u128,
    rounds: Round,
}

impl Instances {
    /// Calibrates and groups the instances. The groups run one after another.
    ///
    /// # Panics
    /// If a `last` is `u128::MAX`, or there are 2^128 instances or more.
    pub fn new(constants: Constants, pairs: &[Pairs]) -> Result<Self, Unreachable> {
        let count = count_instances(pairs);
        let mut groups = grouped(calibrated_batches(constants, pairs)?);
        let mut rounds = Round::ZERO;
        for group in &mut groups {
            for batch in &mut group.batches {
                batch.start = rounds;
                rounds += batch.rounds();
            }
        }
        Ok(Self {
            groups,
            count,
            rounds,
        })
    }

    /// The groups, in the order in which they run.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// k, the number of instances.
    pub fn count(&self) -> u128 {
        self.count
    }

    /// The fixed length.
    pub fn rounds(&self) -> Round {
        self.rounds
    }

    /// Roughly the mean energy of a device.
    pub(crate) fn rough_energy(&self) -> f64 {
        let mut energy = 0.0;
        for group in &self.groups {
            for batch in &group.batches {
                energy += batch.joining() * batch.instance.rough_energy();
            }
        }
        energy
    }

    /// One device's part. Gives the least position in the list at which it
    /// became the leader.
    pub fn run<M: Model>(
        &self,
        radio: &Radio<M>,
        start: Round,
        coins: &mut Coins,
    ) -> impl Future<Output = Option<Id>> {
        async move {
            let mut won: Option<Id> = None;
            for group in &self.groups {
                let Some((batch, index)) = group.draw(coins) else {
                    continue;
                };
                let start = start + batch.start_of(index);
                let role = batch
                    .instance
                    .run(radio, start, coins, |repetition| {
                        batch.label(radio, index, repetition)
                    })
                    .await;
                let position = batch.position + index;
                if role.leads() && won.is_none_or(|least| position < least) {
                    won = Some(position);
                }
            }
            won
        }
    }
}

/// k. Once this has returned, no exponent or position can overflow.
fn count_instances(list: &[Pairs]) -> u128 {
    let mut count: u128 = 0;
    for pairs in list {
        let end = pairs.last.checked_add(1).expect("log ñ is too large");
        count = count
            .checked_add(end.saturating_sub(pairs.first))
            .expect("too many instances to number");
    }
    count
}

/// Small estimates are calibrated one by one, and all the large ones at once.
fn calibrated_batches(constants: Constants, list: &[Pairs]) -> Result<Vec<Batch>, Unreachable> {
    let mut batches = Vec::new();
    let mut position = 0;
    for pairs in list {
        let bits = f64::from(pairs.confidence);
        let settled = settled_from(constants, bits);
        let mut exponent = pairs.first;
        while exponent <= pairs.last {
            let estimate = exp2(exponent as f64);
            let count = if estimate >= settled {
                pairs.last - exponent + 1
            } else {
                1
            };
            let instance = Instance::calibrated(constants, estimate, bits)?;
            batches.push(Batch::new(instance, exponent, count, position));
            exponent += count;
            position += count;
        }
    }
    Ok(batches)
}
