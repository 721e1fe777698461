//! `monte-carlo-log-star`. Calls and echoes are drawn by counts. The ranking and the checkpoint run
//! on the real device code.

use std::f64::consts::LN_2;

use elect_algorithms::plan::{LogStar, Standing};
use elect_algorithms::{Basic, Constants, Size};
use elect_channel::{Coins, Fault, Id, Options, Protocol, Role, Round, simulate};
use rand::RngExt;

use super::iterated::{Iterated, Iteration, Live, Played, check_size};
use super::odds::Odds;
use crate::Unsupported;
use crate::law::Law;
use crate::mutation::Mutation;
use crate::phase_one::PhaseOne;
use crate::sampler::Log;
use elect_maths::draws::binomial;

/// An instance is jammed if it is crowded and expects fewer lone calls than this.
const JAMMED_LONE_CALLS: f64 = 1e-12;
/// Instances this far past log n are taken to be empty.
const SPARE_INSTANCES: u64 = 64;
/// A call, a listen for its echo, and a listen in another slot.
const UNHEARD_ENERGY: u64 = 3;

/// log₂ of the chance that a device draws an instance after `j`.
fn log2_beyond(j: u64) -> f64 {
    elect_maths::log2((j + 2) as f64) - (j + 1) as f64
}

/// log₂ of the chance that it draws one in `after + 1..=last`.
fn log2_between(after: u64, last: u64) -> f64 {
    log2_beyond(after)
        + elect_maths::ln_1p(-elect_maths::exp2(log2_beyond(last) - log2_beyond(after))) / LN_2
}

pub(super) fn prepare(
    plan: &LogStar,
    n: &Size,
    max_rounds: Round,
) -> Result<Iterated<LiveInstances>, Unsupported> {
    let log2_n = check_size(n)?;
    // A device calls in a given slot of instance j with probability 2^-(j+1) / s.
    let exponent = |j: u64| (j + 1) as f64 + elect_maths::log2(plan.slots(1) as f64);
    let lone_calls = |j: u64| plan.slots(j) as f64 * Odds::new(log2_n, exponent(j)).lone;
    let is_jammed = |&j: &u64| exponent(j) < log2_n && lone_calls(j) < JAMMED_LONE_CALLS;
    let jammed = (1..).take_while(is_jammed).count() as u64;
    let last_live = log2_n as u64 + SPARE_INSTANCES;
    let per_iteration = elect_maths::exp2(log2_n + log2_beyond(last_live));
    let neglected =
        (1..=jammed).map(lone_calls).sum::<f64>() + per_iteration * plan.checkpoints.len() as f64;

    let (mut iterations, mut instances) = (Vec::new(), Vec::new());
    for checkpoint in plan.checkpoints.iter() {
        let (before, last) = (checkpoint.first - 1, checkpoint.last.min(last_live));
        let last_jammed = jammed.clamp(before, checkpoint.last);
        let live = (last_jammed + 1..=last).map(|number| Instance {
            number,
            share: elect_maths::exp2(
                log2_between(number - 1, number) - log2_between(number - 1, last),
            ),
            calls: PhaseOne::new(Basic::new(Constants::LEAN, plan.slots(number))),
        });
        instances.push(live.collect());
        let log2_live = if last_jammed < last {
            log2_between(last_jammed, last)
        } else {
            f64::NEG_INFINITY
        };
        let cost = if before < last_jammed {
            let ln_joins = log2_between(before, last_jammed) * LN_2
                - elect_maths::ln_1p(-elect_maths::exp2(log2_live));
            let mut lns = vec![f64::NEG_INFINITY; UNHEARD_ENERGY as usize + 1];
            (lns[0], lns[UNHEARD_ENERGY as usize]) =
                (elect_maths::ln_1p(-elect_maths::exp(ln_joins)), ln_joins);
            Law::from_logarithms(0, lns)
        } else {
            Law::constant(0)
        };
        let crowd = elect_maths::exp2(log2_n + log2_live);
        iterations.push(Iteration {
            announcement: checkpoint.announcement(),
            crowd,
            cost,
        });
    }
    let rough_draws = 100.0 + (4.0 * n.to_f64()).min(40.0 * plan.slots(log2_n as u64) as f64);
    let (live, cutoff) = (
        LiveInstances {
            plan: plan.clone(),
            instances,
        },
        plan.horizon().min(max_rounds),
    );
    Ok(Iterated::new(
        live,
        iterations,
        n,
        cutoff,
        neglected,
        rough_draws,
    ))
}

struct Instance {
    number: u64,
    /// The chance that a followed device joins it, given that it joined no earlier one.
    share: f64,
    calls: PhaseOne,
}

pub(super) struct LiveInstances {
    plan: LogStar,
    /// By iteration.
    instances: Vec<Vec<Instance>>,
}

/// A device that called alone or heard a call.
#[derive(Clone, Copy)]
struct Member {
    energy: u64,
    standing: Standing,
}

impl Live for LiveInstances {
    const LOG_HEADER: &'static [&'static str] = &[
        "iteration",
        "instance",
        "devices",
        "alone",
        "IDs",
        "winners",
    ];

    fn play(
        &self,
        index: usize,
        crowd: u64,
        coins: &mut Coins,
        log: &mut Log,
    ) -> Result<Played, Fault> {
        let (mut members, mut waiting) = (Vec::new(), crowd);
        for instance in &self.instances[index] {
            let joiners = binomial(coins, waiting as f64, instance.share);
            waiting -= joiners;
            if joiners > 0 {
                let [alone, ids, winners] =
                    self.instance(instance, joiners, coins, &mut members)?;
                log.note(&[
                    &(index + 1),
                    &instance.number,
                    &joiners,
                    &alone,
                    &ids,
                    &winners,
                ]);
            }
        }
        let leader = self.checkpoint(index, &mut members)?;
        let energy = members.iter().map(|member| member.energy).collect();
        Ok(Played {
            energy,
            energy_of_rest: UNHEARD_ENERGY,
            leader,
        })
    }
}

impl LiveInstances {
    /// Adds the instance's members, and counts its lone calls, IDs and winners. A lone call is named
    /// by its caller's place among the members, since only the ranking needs real slot numbers.
    fn instance(
        &self,
        instance: &Instance,
        joiners: u64,
        coins: &mut Coins,
        members: &mut Vec<Member>,
    ) -> Result<[usize; 3], Fault> {
        let (number, slots) = (instance.number, self.plan.slots(instance.number));
        let lone = instance.calls.lone_slots(coins, joiners);
        let others_that_hear = binomial(
            coins,
            (joiners - lone) as f64,
            lone as f64 / (slots - 1) as f64,
        );
        let (first, mut echoes) = (members.len(), vec![0_u32; lone as usize]);
        for device in 0..lone + others_that_hear {
            let listened = if device < lone {
                (device + coins.random_range(1..slots)) % slots
            } else {
                coins.random_range(0..lone)
            };
            let echoed = (listened < lone).then_some((number, listened));
            echoed.inspect(|_| echoes[listened as usize] += 1);
            let energy =
                UNHEARD_ENERGY + u64::from(echoed.is_some() && !Mutation::DroppedEcho.is_active());
            members.push(Member {
                energy,
                standing: Standing { won: None, echoed },
            });
        }

        let holders: Vec<usize> = (0..lone as usize)
            .filter(|&call| echoes[call] == 1)
            .collect();
        if holders.is_empty() {
            return Ok([lone as usize, 0, 0]);
        }
        let ids = rand::seq::index::sample(coins, slots as usize, holders.len());
        let rank = async |radio: &_, id| self.plan.rank(radio, Round::ZERO, number, id as Id).await;
        let run = simulate(ids, Options::default(), rank)?;
        for ((&call, spent), wins) in holders.iter().zip(run.energy).zip(&run.results) {
            let member = &mut members[first + call];
            member.energy += spent;
            member.standing.won = (*wins == Some(true)).then_some((number, call as u64));
        }
        let winners = run
            .results
            .iter()
            .filter(|&&wins| wins == Some(true))
            .count();
        Ok([lone as usize, holders.len(), winners])
    }

    /// Runs the winners and those who echoed them. Any other echoer only listens to the claim.
    fn checkpoint(&self, index: usize, members: &mut [Member]) -> Result<Option<usize>, Fault> {
        let won: Vec<_> = members
            .iter()
            .filter_map(|member| member.standing.won)
            .collect();
        let mut involved = Vec::new();
        for (place, Member { energy, standing }) in members.iter_mut().enumerate() {
            if standing.won.is_some() || standing.echoed.is_some_and(|call| won.contains(&call)) {
                involved.push(place);
            } else {
                *energy += u64::from(standing.echoed.is_some());
            }
        }
        if involved.is_empty() {
            return Ok(None);
        }
        let checkpoint = self.plan.checkpoints[index];
        let standings = involved.iter().map(|&place| members[place].standing);
        let settle = async |radio: &_, standing| checkpoint.settle(radio, standing).await;
        let run = simulate(standings, Options::default(), settle)?;
        involved
            .iter()
            .zip(run.energy)
            .for_each(|(&place, spent)| members[place].energy += spent);
        Ok(run
            .results
            .iter()
            .position(|&role| role == Some(Role::Leader))
            .map(|at| involved[at]))
    }
}
