//! The live slots of an iteration of `lavault`.
//!
//! A device finds its slots by proposing one and then keeping it or not. The
//! followed devices are those whose first proposal past the jammed slots is a
//! live one. Each draws its slots with the protocol's own code.

use elect_algorithms::plan::{Lavault, Waking, geometric};
use elect_channel::{Coins, Fault};
use rand::RngExt;

use crate::baselines::iterated::{LivePart, Played};
use crate::mutation::Mutation;
use crate::sampler::Trace;

pub(super) struct LiveSlots {
    pub plan: Lavault,
    /// The slots up to this one are jammed.
    pub jammed: u64,
}

/// What one followed device does in an iteration.
#[derive(Default)]
struct Activity {
    wakes: u64,
    /// Senders listen in that round, and witnesses transmit.
    is_in_witness_round: bool,
}

impl Activity {
    /// Wakes the device once, and gives whether it sends.
    fn wake(&mut self, coins: &mut Coins) -> bool {
        let sends: bool = coins.random();
        self.wakes += 1;
        self.is_in_witness_round |= sends;
        sends
    }

    fn energy(&self) -> u64 {
        self.wakes + u64::from(self.is_in_witness_round)
    }
}

/// A device that is awake in a live slot.
struct Wake {
    slot: u64,
    listens: bool,
    device: usize,
}

/// A listener that heard a sender.
struct Witness {
    device: usize,
    /// The first that it heard.
    sender: usize,
}

impl LivePart for LiveSlots {
    const TRACE_HEADER: &'static [&'static str] =
        &["iteration", "slots", "devices", "witnesses", "leaders"];

    fn play(
        &self,
        index: usize,
        crowd: u64,
        coins: &mut Coins,
        trace: &mut Trace,
    ) -> Result<Played, Fault> {
        let slots = self.plan.iterations[index].slots;
        let mut activities = Vec::with_capacity(crowd as usize);
        let mut wakes = Vec::new();
        for device in 0..crowd as usize {
            let mut activity = self.play_jammed_slots(coins);
            let proposal = self.jammed + geometric(coins);
            for slot in self.plan.waking.slots(coins, self.jammed, slots, proposal) {
                wakes.push(Wake {
                    slot,
                    listens: !activity.wake(coins),
                    device,
                });
            }
            activities.push(activity);
        }

        let witnesses = find_witnesses(wakes);
        for witness in &witnesses {
            activities[witness.device].is_in_witness_round = true;
        }
        let leader = match &witnesses[..] {
            [only] => Some(only.sender),
            _ => None,
        };
        let leaders = u8::from(leader.is_some());
        trace.add_row(&[&(index + 1), &slots, &crowd, &witnesses.len(), &leaders]);
        Ok(Played {
            energy: activities.iter().map(Activity::energy).collect(),
            energy_of_rest: 0,
            leader,
        })
    }
}

impl LiveSlots {
    /// A followed device that wakes only once has no wake left for these.
    fn play_jammed_slots(&self, coins: &mut Coins) -> Activity {
        let waking = self.plan.waking;
        let mut activity = Activity::default();
        if waking == Waking::Independent && !Mutation::NoJammedWakes.is_active() {
            let proposal = geometric(coins);
            for _ in waking.slots(coins, 0, self.jammed.into(), proposal) {
                activity.wake(coins);
            }
        }
        activity
    }
}

fn find_witnesses(mut wakes: Vec<Wake>) -> Vec<Witness> {
    // Within a slot, the senders come first.
    wakes.sort_by_key(|wake| (wake.slot, wake.listens));
    let mut witnesses = Vec::new();
    for in_slot in wakes.chunk_by(|a, b| a.slot == b.slot) {
        let senders = in_slot.partition_point(|wake| !wake.listens);
        if senders == 1 {
            for listener in &in_slot[1..] {
                witnesses.push(Witness {
                    device: listener.device,
                    sender: in_slot[0].device,
                });
            }
        }
    }
    // The sort is stable, so each device keeps its earliest slot.
    witnesses.sort_by_key(|witness| witness.device);
    witnesses.dedup_by_key(|witness| witness.device);
    witnesses
}
