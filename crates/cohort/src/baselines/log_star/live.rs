//! The live instances of an iteration of `monte-carlo-log-star`.
//!
//! Calls and echoes are drawn by counts. The ranking and the checkpoint run on
//! the device engine, with the real code. Only the ranking needs real slot
//! numbers, so elsewhere an instance's lone calls are numbered 0, 1, 2, ….

use elect_algorithms::plan::{Calls, LogStar};
use elect_channel::{Coins, Fault, Id, NoCd, Options, Radio, Role, Round, simulate};
use elect_maths::draws::binomial;
use rand::RngExt;

use super::UNHEARD_ENERGY;
use crate::baselines::iterated::{LivePart, Played};
use crate::mutation::Mutation;
use crate::sampler::Trace;
use crate::shared::occupancy::lone_slots;

pub(super) struct LiveInstance {
    pub number: u64,
    /// The chance that a followed device joins it, given that it joined no
    /// earlier one.
    pub share: f64,
}

pub(super) struct LiveInstances {
    pub plan: LogStar,
    pub by_iteration: Vec<Vec<LiveInstance>>,
}

/// A device that called alone or heard a call. Any other just spends
/// [`UNHEARD_ENERGY`].
#[derive(Clone, Copy)]
struct Member {
    energy: u64,
    calls: Calls,
}

impl LivePart for LiveInstances {
    const TRACE_HEADER: &'static [&'static str] = &[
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
        trace: &mut Trace,
    ) -> Result<Played, Fault> {
        let mut members = Vec::new();
        let mut waiting = crowd;
        for &LiveInstance { number, share } in &self.by_iteration[index] {
            let joiners = binomial(coins, waiting as f64, share);
            if joiners == 0 {
                continue;
            }
            waiting -= joiners;
            let lone = lone_slots(coins, self.plan.slots(number), joiners);
            let first = members.len();
            let holders = self.play_echoes(number, joiners, lone, coins, &mut members);
            let winners = self.play_ranking(number, &holders, coins, &mut members[first..])?;
            let ids = holders.len();
            trace.add_row(&[&(index + 1), &number, &joiners, &lone, &ids, &winners]);
        }
        let leader = self.play_checkpoint(index, &mut members)?;
        Ok(Played {
            energy: members.iter().map(|member| member.energy).collect(),
            energy_of_rest: UNHEARD_ENERGY,
            leader,
        })
    }
}

impl LiveInstances {
    /// Adds the instance's members: first its `lone` callers, in the order of
    /// their calls, and then the others that hear one of those. Gives the calls
    /// that are echoed exactly once, and so are assigned as IDs.
    fn play_echoes(
        &self,
        instance: u64,
        joiners: u64,
        lone: u64,
        coins: &mut Coins,
        members: &mut Vec<Member>,
    ) -> Vec<usize> {
        let slots = self.plan.slots(instance);
        let chance_of_hearing = lone as f64 / (slots - 1) as f64;
        let others_that_hear = binomial(coins, (joiners - lone) as f64, chance_of_hearing);
        let mut echoes = vec![0_u32; lone as usize];
        for device in 0..lone + others_that_hear {
            let listened = if device < lone {
                // Any slot but its own.
                (device + coins.random_range(1..slots)) % slots
            } else {
                coins.random_range(0..lone)
            };
            let mut member = Member {
                energy: UNHEARD_ENERGY,
                calls: Calls {
                    won: None,
                    echoed: None,
                },
            };
            if listened < lone {
                echoes[listened as usize] += 1;
                member.calls.echoed = Some((instance, listened));
                if !Mutation::DroppedEcho.is_active() {
                    member.energy += 1;
                }
            }
            members.push(member);
        }
        (0..echoes.len())
            .filter(|&call| echoes[call] == 1)
            .collect()
    }

    /// Gives the `holders` among the instance's `members` distinct random IDs,
    /// runs the real ranking, and counts its winners.
    fn play_ranking(
        &self,
        instance: u64,
        holders: &[usize],
        coins: &mut Coins,
        members: &mut [Member],
    ) -> Result<usize, Fault> {
        if holders.is_empty() {
            return Ok(0);
        }
        let slots = self.plan.slots(instance) as usize;
        let ids = rand::seq::index::sample(coins, slots, holders.len());
        let execution = simulate(ids, Options::default(), async |radio: &Radio<NoCd>, id| {
            self.plan.rank(radio, Round::ZERO, instance, id as Id).await
        })?;
        let mut winners = 0;
        for (device, &call) in holders.iter().enumerate() {
            members[call].energy += execution.energy[device];
            if execution.results[device] == Some(true) {
                members[call].calls.won = Some((instance, call as u64));
                winners += 1;
            }
        }
        Ok(winners)
    }

    /// Runs the real checkpoint on the winners and those who echoed them, and
    /// gives the leader's place among the members.
    fn play_checkpoint(
        &self,
        index: usize,
        members: &mut [Member],
    ) -> Result<Option<usize>, Fault> {
        let winning_calls: Vec<_> = members
            .iter()
            .filter_map(|member| member.calls.won)
            .collect();
        let mut involved = Vec::new();
        for (place, member) in members.iter_mut().enumerate() {
            let Calls { won, echoed } = member.calls;
            if won.is_some() || echoed.is_some_and(|call| winning_calls.contains(&call)) {
                involved.push(place);
            } else if echoed.is_some() {
                // It listens for a claim, and none can be for it to confirm.
                member.energy += 1;
            }
        }
        if involved.is_empty() {
            return Ok(None);
        }

        let checkpoint = self.plan.checkpoints[index];
        let standings = involved.iter().map(|&place| members[place].calls);
        let execution = simulate(
            standings,
            Options::default(),
            async |radio: &Radio<NoCd>, calls| checkpoint.settle(radio, calls).await,
        )?;
        for (&place, spent) in involved.iter().zip(&execution.energy) {
            members[place].energy += spent;
        }
        let roles = &execution.results;
        let leader = roles.iter().position(|&role| role == Some(Role::Leader));
        Ok(leader.map(|device| involved[device]))
    }
}
