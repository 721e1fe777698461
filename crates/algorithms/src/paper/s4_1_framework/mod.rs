//! The framework of §4.1: iterations of instances, a final election and an
//! announcement.
//!
//! §4.2 and §5.2 each give a [`Specification`] for every iteration. A
//! [`Schedule`] calibrates those and lays them out in time, as [`Iteration`]s.
//! [`table`] shows the schedule to the user.

mod table;

use std::sync::Arc;

use elect_channel::{Coins, Protocol, Radio, Role, Round};
use elect_numbers::Size;

use super::s3_0_estimate::Unreachable;
use super::s3_1_instances::{Instances, Pairs};
use super::s5_1_few_devices::FewDevices;
use crate::contest::Contest;
use crate::declaration::{Constants, Setup};
use crate::ending::announce;

/// A schedule is cut off after this many iterations, or else where round
/// numbers end. With a tiny ε the deadlines hardly grow, and the schedule would
/// otherwise fill the memory.
const MAX_ITERATIONS: usize = 1 << 14;

/// What the paper specifies for one iteration.
#[derive(Clone, Debug, PartialEq)]
pub struct Specification {
    /// d_i.
    pub deadline: u128,
    /// The pairs (ñ, c), by rising ñ.
    pub pairs: Vec<Pairs>,
    /// The subroutine that §5.2 adds after the announcement.
    pub few_devices: Option<FewDevices>,
}

/// One iteration, calibrated and placed in time. `C` is the election of its
/// second part.
#[derive(Clone, Debug)]
pub struct Iteration<C> {
    /// i, from 1.
    pub number: u64,
    /// What the paper specifies.
    pub specification: Specification,
    /// The first part.
    pub instances: Instances,
    /// The second part.
    pub final_election: C,
    /// The round of the third part.
    pub announcement: Round,
    /// The first round.
    pub start: Round,
    /// The round after the last.
    pub end: Round,
}

impl<C: Contest> Iteration<C> {
    /// The three parts. Gives the device's role if they elect a leader.
    pub fn run(
        &self,
        radio: &Radio<C::Model>,
        coins: &mut Coins,
    ) -> impl Future<Output = Option<Role>> {
        async move {
            radio.begin_iteration(self.number);
            radio.label_stage(format_args!("iteration {}", self.number));
            let won = self.instances.run(radio, self.start, coins).await;
            radio.label_part("final election");
            let role = match won {
                // Few devices get here, so the box keeps its large state out of all
                // the others.
                Some(id) => {
                    let start = self.start + self.instances.rounds();
                    Box::pin(self.final_election.compete(radio, start, id)).await
                }
                None => Role::Follower,
            };
            announce(radio, self.announcement, role).await
        }
    }

    /// Roughly what a device spends if nobody is elected.
    fn rough_energy(&self) -> f64 {
        // The announcement.
        let mut fixed = 1;
        if self.specification.few_devices.is_some() {
            fixed += FewDevices::SILENT_ENERGY;
        }
        self.instances.rough_energy() + fixed as f64
    }
}

/// The iterations of a Las Vegas election. It does not depend on n, and both
/// engines read it.
#[derive(Clone, Debug)]
pub struct Schedule<C> {
    constants: Constants,
    pace: f64,
    skips_repeats: bool,
    iterations: Vec<Iteration<C>>,
}

impl<C: Contest> Schedule<C> {
    /// Lays out as many of `specifications` as fit the limits.
    pub fn new(
        constants: Constants,
        pace: f64,
        specifications: impl Iterator<Item = Specification>,
    ) -> Result<Self, Unreachable> {
        let mut iterations = Vec::new();
        let mut start = Round::ZERO;
        for (number, specification) in (1..).zip(specifications).take(MAX_ITERATIONS) {
            let instances = Instances::new(constants, &specification.pairs)?;
            let final_election = C::over(instances.count());
            let announcement = start + instances.rounds() + final_election.rounds();
            let mut end = announcement + 1;
            if let Some(few_devices) = specification.few_devices {
                end += few_devices.rounds();
            }
            if end == Round::HORIZON {
                break;
            }
            iterations.push(Iteration {
                number,
                specification,
                instances,
                final_election,
                announcement,
                start,
                end,
            });
            start = end;
        }
        Ok(Self {
            constants,
            pace,
            skips_repeats: false,
            iterations,
        })
    }

    /// Records that it has each of the deadlines only once.
    pub(super) fn with_repeats_skipped(mut self) -> Self {
        self.skips_repeats = true;
        self
    }

    /// Whether an iteration with the deadline of the one before is left out,
    /// also past the schedule's end. The others are numbered without gaps.
    #[doc(hidden)]
    pub fn skips_repeats(&self) -> bool {
        self.skips_repeats
    }

    /// The constants of its instances.
    pub fn constants(&self) -> Constants {
        self.constants
    }

    /// The key that sets the deadlines, also past the schedule's end: `growth`
    /// in §4.2, and ε in §5.2.
    pub fn pace(&self) -> f64 {
        self.pace
    }

    /// The iterations, in order.
    pub fn iterations(&self) -> &[Iteration<C>] {
        &self.iterations
    }

    /// Where the schedule is cut off.
    pub fn end(&self) -> Round {
        self.iterations.last().map_or(Round::ZERO, |last| last.end)
    }

    /// i*: the first iteration with ⌈log n⌉ < d_i, and so with the right
    /// estimate of n.
    pub fn first_fitting(&self, n: &Size) -> Option<u64> {
        let log_n = n.ceil_log2();
        for iteration in &self.iterations {
            if log_n < iteration.specification.deadline {
                return Some(iteration.number);
            }
        }
        None
    }

    /// The iterations up to `extra` past i*, or all if none fits.
    fn through_first_fitting(&self, n: &Size, extra: usize) -> &[Iteration<C>] {
        let all = self.iterations.len();
        match self.first_fitting(n) {
            Some(fitting) => &self.iterations[..all.min(fitting as usize + extra)],
            None => &self.iterations,
        }
    }

    fn rough_energy(&self, n: &Size) -> f64 {
        let iterations = self.through_first_fitting(n, 0);
        iterations.iter().map(Iteration::rough_energy).sum()
    }
}

/// The setup of a protocol that follows `schedule`.
pub(super) fn scheduled_setup<C: Contest>(
    protocol: impl Protocol<Own = Coins>,
    schedule: Arc<Schedule<C>>,
) -> Setup {
    let for_fact = Arc::clone(&schedule);
    let for_table = Arc::clone(&schedule);
    let for_cost = Arc::clone(&schedule);
    Setup::randomized(protocol)
        .fact_of_size("i*", move |n| match for_fact.first_fitting(n) {
            Some(fitting) => fitting.to_string(),
            None => "past the schedule's end".into(),
        })
        .scheduled(move |n| table::of_schedule(&for_table, n))
        .costing(move |n| for_cost.rough_energy(n))
        .planned(schedule)
}
