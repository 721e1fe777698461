//! Many instances at the energy of a few: §3.1, `lem:basic_alg_multi`.

use elect_channel::{Coins, Id, Model, Radio, Round};
use rand::RngExt;

use crate::calibration::settled_from;
use crate::{Constants, Instance, Unreachable};

/// The pairs (ñ, c) with ñ = 2^j for each j in `first..=last`. There can be 2^100 of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pairs {
    /// The least j, at least 1.
    pub first: u128,
    /// The greatest j.
    pub last: u128,
    /// c: each instance fails with probability at most 2^-c if its estimate is right.
    pub confidence: u32,
}

/// Instances that differ only in their estimate, which doubles from each to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    /// log ñ of the first instance.
    pub exponent: u128,
    /// How many instances there are.
    pub count: u128,
    /// The first one's position in the list of pairs: the ID that its leader takes.
    pub position: Id,
    /// What each instance does.
    pub instance: Instance,
    start: Round,
    joining: f64,
}

impl Run {
    /// `count` instances from the estimate 2^`exponent` up, not yet placed in time.
    fn new(instance: Instance, exponent: u128, count: u128, position: Id) -> Self {
        let joining = instance.crowd() * elect_maths::exp2(-(exponent as f64)) * halving_sum(count);
        Self {
            exponent,
            count,
            position,
            instance,
            start: Round::ZERO,
            joining,
        }
    }

    /// The probability that a device joins one of these instances.
    pub fn joining(&self) -> f64 {
        self.joining
    }

    /// The first `count` instances and the rest. Either may be empty.
    pub fn split(&self, count: u128) -> (Self, Self) {
        let part = |skip: u128, count| Self {
            start: self.start + self.instance.rounds() * skip,
            ..Self::new(
                self.instance,
                self.exponent + skip,
                count,
                self.position + skip,
            )
        };
        (part(0, count), part(count, self.count - count))
    }

    /// Which instance a joining device picks. Each is half as likely as the one before.
    fn pick(&self, coins: &mut Coins) -> u128 {
        let mut index = 0;
        while self.count > 1 && coins.random() {
            index += 1;
        }
        // Wrapping round keeps the ratios.
        index % self.count
    }
}

/// 1 + 1/2 + 1/4 + …, to `count` terms.
pub fn halving_sum(count: u128) -> f64 {
    2.0 - elect_maths::exp2(1.0 - count as f64)
}

/// Instances whose joining probabilities sum to at most 1. A device joins at most one of them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Group {
    /// The instances, by rising estimate.
    pub runs: Vec<Run>,
}

impl Group {
    /// The probability that a device joins one of the group's instances.
    pub fn joining(&self) -> f64 {
        self.runs.iter().map(Run::joining).sum()
    }

    fn draw(&self, coins: &mut Coins) -> Option<(&Run, u128)> {
        let mut draw: f64 = coins.random();
        let run = self.runs.iter().find(|run| {
            draw -= run.joining;
            draw < 0.0
        })?;
        Some((run, run.pick(coins)))
    }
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
    pub fn new(constants: Constants, pairs: &[Pairs]) -> Result<Self, Unreachable> {
        let runs = calibrated_runs(constants, pairs)?;
        let count = runs.iter().map(|run| run.count).sum();
        let mut groups = grouped(runs);
        let mut rounds = Round::ZERO;
        for run in groups.iter_mut().flat_map(|group| &mut group.runs) {
            run.start = rounds;
            rounds += run.instance.rounds() * run.count;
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

    pub(crate) fn rough_energy(&self) -> f64 {
        let runs = self.groups.iter().flat_map(|group| &group.runs);
        runs.map(|run| run.joining * run.instance.rough_energy())
            .sum()
    }

    /// One device's part. Gives the least position in the list at which it became the leader.
    pub async fn run<M: Model>(
        &self,
        radio: &Radio<M>,
        start: Round,
        coins: &mut Coins,
    ) -> Option<Id> {
        let mut won: Option<Id> = None;
        for group in &self.groups {
            let Some((run, index)) = group.draw(coins) else {
                continue;
            };
            let label = |repetition| match run.instance.repetitions() {
                Some(2..) => radio.label_part(format_args!(
                    "ñ = 2^{}, repetition {repetition}",
                    run.exponent
                )),
                _ => radio.label_part(format_args!("ñ = 2^{}", run.exponent + index)),
            };
            let start = start + run.start + run.instance.rounds() * index;
            if run.instance.run(radio, start, coins, label).await.leads() {
                won = won.into_iter().chain([run.position + index]).min();
            }
        }
        won
    }
}

fn calibrated_runs(constants: Constants, pairs: &[Pairs]) -> Result<Vec<Run>, Unreachable> {
    let (mut runs, mut position) = (Vec::new(), 0);
    for pairs in pairs {
        let bits = f64::from(pairs.confidence);
        let settled = settled_from(constants, bits);
        let mut exponent = pairs.first;
        while exponent <= pairs.last {
            let estimate = elect_maths::exp2(exponent as f64);
            let count = if estimate >= settled {
                pairs.last - exponent + 1
            } else {
                1
            };
            runs.push(Run::new(
                Instance::calibrated(constants, estimate, bits)?,
                exponent,
                count,
                position,
            ));
            exponent += count;
            position += count;
        }
    }
    Ok(runs)
}

/// Every group but the last gets a total probability between 1/2 and 1, as §3.1 asks.
fn grouped(runs: Vec<Run>) -> Vec<Group> {
    let (mut groups, mut open) = (Vec::new(), Group::default());
    for mut run in runs {
        while run.count > 0 {
            let (first, room) = (run.split(1).0, 1.0 - open.joining());
            let stands_alone = first.joining >= 0.5;
            if !stands_alone && first.joining > room {
                groups.push(std::mem::take(&mut open));
                continue;
            }
            let taken;
            (taken, run) = run.split(if stands_alone || run.joining > room {
                1
            } else {
                run.count
            });
            if stands_alone {
                groups.push(Group { runs: vec![taken] })
            } else {
                open.runs.push(taken)
            }
        }
    }
    groups.extend(Some(open).filter(|group| !group.runs.is_empty()));
    groups
}
