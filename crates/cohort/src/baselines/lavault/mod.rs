//! `lavault`. The first slots are jammed, so only devices that may wake in a later one are followed.

use std::f64::consts::LN_2;

use elect_algorithms::Size;
use elect_algorithms::plan::{Lavault, Waking, geometric};
use elect_channel::{Coins, Fault, Protocol, Round};
use rand::RngExt;

use super::iterated::{Iterated, Iteration, Live, Played, check_size};
use super::odds::Odds;
use crate::Unsupported;
use crate::law::{Law, ln_sum};
use crate::mutation::Mutation;
use crate::sampler::Log;

/// A slot with this many senders expected has a lone one with probability below 10^-14.
const JAMMED_SENDERS: f64 = 36.0;

pub(super) fn prepare(
    plan: &Lavault,
    n: &Size,
    max_rounds: Round,
) -> Result<Iterated<LiveSlots>, Unsupported> {
    let log2_n = check_size(n)?;
    let jammed = (log2_n - 1.0 - elect_maths::log2(JAMMED_SENDERS)) as u64;
    let unjammed: f64 = (1..=jammed)
        .map(|slot| Odds::new(log2_n, (slot + 1) as f64).lone)
        .sum();
    let crowd = if jammed == 0 {
        n.to_f64()
    } else {
        elect_maths::exp2(log2_n - jammed as f64)
    };
    let mut wakes = Wakes::new(log2_n);
    let iterations = plan.sweeps.iter().map(|sweep| {
        let is_live = sweep.slots > jammed.into();
        let slots = sweep.slots.min(jammed.into()) as u64;
        let cost = match plan.waking {
            Waking::Independent => wakes.cost_through(slots),
            // One that is not followed has drawn a jammed slot, if there is a live one at all.
            Waking::Once if is_live => Law::new(1, &[0.5, 0.5]),
            Waking::Once => {
                let ln_half_awake = elect_maths::ln_1p(-elect_maths::exp2(-(slots as f64))) - LN_2;
                Law::from_logarithms(
                    0,
                    vec![-(slots as f64) * LN_2, ln_half_awake, ln_half_awake],
                )
            }
        };
        let crowd = if is_live { crowd } else { 0.0 };
        Iteration {
            announcement: sweep.announcement(),
            crowd,
            cost,
        }
    });
    let is_short_of_n = |slots: u128| slots > jammed.into() && (slots as f64) < log2_n;
    let live_sweeps = 5 + plan
        .sweeps
        .iter()
        .filter(|sweep| is_short_of_n(sweep.slots))
        .count();
    Ok(Iterated::new(
        LiveSlots {
            plan: plan.clone(),
            jammed,
        },
        iterations.collect(),
        n,
        plan.horizon().min(max_rounds),
        unjammed * plan.sweeps.len() as f64,
        live_sweeps as f64 * (20.0 + 10.0 * crowd),
    ))
}

/// The law of the number of a device's independent wakes in the first slots, in logarithms.
struct Wakes {
    slots: u64,
    ln_probabilities: Vec<f64>,
}

impl Wakes {
    fn new(log2_n: f64) -> Self {
        // More than w wakes have probability below 2^(2 − w²/2), which is here 2^-198 / n.
        let mut ln_probabilities =
            vec![f64::NEG_INFINITY; (2.0 * log2_n + 400.0).sqrt() as usize + 2];
        ln_probabilities[0] = 0.0;
        Self {
            slots: 0,
            ln_probabilities,
        }
    }

    /// The cost of the first `slots`, which must not fall from one call to the next: the wakes, and
    /// one more round to listen for a witness unless every wake was a listen.
    fn cost_through(&mut self, slots: u64) -> Law {
        let lns = &mut self.ln_probabilities;
        for slot in self.slots + 1..=slots {
            let ln_awake = -(slot as f64) * LN_2;
            let ln_asleep = elect_maths::ln_1p(-elect_maths::exp(ln_awake));
            for wakes in (1..lns.len()).rev() {
                lns[wakes] =
                    ln_sum([lns[wakes] + ln_asleep, lns[wakes - 1] + ln_awake].into_iter());
            }
            lns[0] += ln_asleep;
        }
        self.slots = slots;
        let ln_chance = |cost: usize| {
            let only_listened = lns[cost] - cost as f64 * LN_2;
            let sent = cost.checked_sub(1).map_or(f64::NEG_INFINITY, |wakes| {
                lns[wakes] + elect_maths::ln_1p(-elect_maths::exp2(-(wakes as f64)))
            });
            ln_sum([only_listened, sent].into_iter())
        };
        Law::from_logarithms(0, (0..lns.len()).map(ln_chance).collect())
    }
}

pub(super) struct LiveSlots {
    plan: Lavault,
    /// The slots up to this one are jammed.
    jammed: u64,
}

impl Live for LiveSlots {
    const LOG_HEADER: &'static [&'static str] =
        &["iteration", "slots", "devices", "witnesses", "leaders"];

    /// The followed devices are those whose first proposal is a live slot.
    fn play(
        &self,
        index: usize,
        crowd: u64,
        coins: &mut Coins,
        log: &mut Log,
    ) -> Result<Played, Fault> {
        let (waking, slots) = (self.plan.waking, self.plan.sweeps[index].slots);
        let (mut energy, mut in_witness_round) = (Vec::new(), Vec::new());
        let mut actions = Vec::<Action>::new();
        for device in 0..crowd as usize {
            let (mut wakes, mut has_sent) = (0, false);
            let mut wake = |coins: &mut Coins| {
                let sends: bool = coins.random();
                (wakes, has_sent) = (wakes + 1, has_sent | sends);
                sends
            };
            if waking == Waking::Independent && !Mutation::NoJammedWakes.is_active() {
                let proposal = geometric(coins);
                for _ in waking.slots(coins, 0, self.jammed.into(), proposal) {
                    wake(coins);
                }
            }
            let proposal = self.jammed + geometric(coins);
            for slot in waking.slots(coins, self.jammed, slots, proposal) {
                actions.push(Action {
                    slot,
                    listens: !wake(coins),
                    device,
                });
            }
            energy.push(wakes);
            in_witness_round.push(has_sent);
        }
        let witnesses = witnesses(actions);
        witnesses
            .iter()
            .for_each(|&(witness, _)| in_witness_round[witness] = true);
        energy
            .iter_mut()
            .zip(in_witness_round)
            .for_each(|(spent, awake)| *spent += u64::from(awake));
        let leader = if let [(_, sender)] = witnesses[..] {
            Some(sender)
        } else {
            None
        };
        log.note(&[
            &(index + 1),
            &slots,
            &crowd,
            &witnesses.len(),
            &u8::from(leader.is_some()),
        ]);
        Ok(Played {
            energy,
            energy_of_rest: 0,
            leader,
        })
    }
}

struct Action {
    slot: u64,
    listens: bool,
    device: usize,
}

/// Each witness, with the sender that it heard first.
fn witnesses(mut actions: Vec<Action>) -> Vec<(usize, usize)> {
    actions.sort_by_key(|action| (action.slot, action.listens));
    let mut heard = Vec::new();
    for slot in actions.chunk_by(|a, b| a.slot == b.slot) {
        if let [sender, listeners @ ..] = slot
            && !sender.listens
            && listeners.first().is_some_and(|next| next.listens)
        {
            heard.extend(
                listeners
                    .iter()
                    .map(|listener| (listener.device, sender.device)),
            );
        }
    }
    heard.sort_by_key(|&(witness, _)| witness);
    heard.dedup_by_key(|(witness, _)| *witness);
    heard
}
