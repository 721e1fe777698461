//! What each ID does on a silent channel, and the IDs that can be kept from
//! hearing each other.

use elect_channel::{Action, Fault, Id, Options, Outcome};
use elect_maths::powi;

use crate::subject::Subject;

/// A schedule with more actions than this is taken to be endless. A higher
/// limit would admit costlier protocols, and take longer to refuse an endless
/// one.
pub(crate) const MAX_ENERGY: u64 = 1 << 18;

/// The silent-channel schedules of the lowest IDs.
#[derive(Default)]
pub(crate) struct Schedules {
    /// The actions of all of them, by round.
    actions: Vec<SilentAction>,
    /// k_j, for each ID recorded.
    pub energy: Vec<u32>,
    /// Whether each ends as leader.
    pub leads: Vec<bool>,
    /// The ID at which recording stopped because its schedule does not end.
    pub endless: Option<Id>,
}

struct SilentAction {
    round: u128,
    member: u32,
    transmits: bool,
}

/// The recorded IDs, ranked by how long they follow the adversary's choices
/// b_1, b_2, … of "listen" or "transmit".
pub(crate) struct Deafest {
    /// The IDs that match the whole sequence b_1, b_2, …, and then the rest,
    /// longest match first.
    pub members: Vec<usize>,
    /// How many match all of it, and so never hear each other.
    pub deaf: usize,
}

impl Schedules {
    /// Records IDs from 0 up, and stops early once they have taken more than
    /// `max_actions`.
    pub fn record(subject: &Subject, max_actions: u64) -> Result<Self, Fault> {
        let options = Options {
            silent: true,
            max_events: usize::MAX,
            ..Options::default()
        };
        let mut all = Self::default();
        for id in 0..subject.id_space().min(max_actions.into()) {
            if all.actions.len() as u64 > max_actions {
                break;
            }
            let alone = subject.run_within(&[id], options, MAX_ENERGY)?;
            if alone.trial.outcome == Outcome::Censored {
                all.endless = Some(id);
                break;
            }
            all.energy.push(alone.events.len() as u32);
            all.leads.push(alone.leader.is_some());
            for event in &alone.events {
                all.actions.push(SilentAction {
                    round: event.round.get(),
                    member: id as u32,
                    transmits: event.action != Action::Listen,
                });
            }
        }
        all.actions
            .sort_unstable_by_key(|action| (action.round, action.member));
        Ok(all)
    }

    /// The mean of k_j over the IDs recorded.
    pub fn mean_energy(&self) -> f64 {
        let total: f64 = self.energy.iter().copied().map(f64::from).sum();
        total / self.energy.len() as f64
    }

    /// Fixes each round as "listen" or "transmit", and drops the IDs that do
    /// the other thing.
    ///
    /// An ID with k actions to come would survive random choices with
    /// probability 2^-k. Siding with the larger sum of these never lowers the
    /// total, which ends as the number of survivors.
    pub fn deafest_first(&self) -> Deafest {
        // Each member's remaining actions, or `None` once it is dropped.
        let mut to_come: Vec<Option<u32>> = self.energy.iter().copied().map(Some).collect();
        let mut dropped = Vec::new();
        for round in self.actions.chunk_by(|a, b| a.round == b.round) {
            let transmit = transmitters_weigh_more(round, &to_come);
            for action in round {
                let member = action.member as usize;
                let Some(remaining) = to_come[member] else {
                    continue;
                };
                if action.transmits == transmit {
                    to_come[member] = Some(remaining - 1);
                } else {
                    to_come[member] = None;
                    dropped.push(member);
                }
            }
        }
        let mut members: Vec<usize> = (0..to_come.len())
            .filter(|&m| to_come[m].is_some())
            .collect();
        let deaf = members.len();
        members.extend(dropped.into_iter().rev());
        Deafest { members, deaf }
    }
}

/// Whether the surviving transmitters of a round have a larger sum of 2^-k than
/// its listeners.
fn transmitters_weigh_more(round: &[SilentAction], to_come: &[Option<u32>]) -> bool {
    // Weights are relative to the largest, since 2^-k itself underflows.
    let Some(fewest) = round
        .iter()
        .filter_map(|action| to_come[action.member as usize])
        .min()
    else {
        return false;
    };
    let mut transmitters = 0.0;
    let mut listeners = 0.0;
    for action in round {
        let Some(remaining) = to_come[action.member as usize] else {
            continue;
        };
        let weight = powi(0.5, (remaining - fewest) as i32);
        if action.transmits {
            transmitters += weight;
        } else {
            listeners += weight;
        }
    }
    transmitters > listeners
}
