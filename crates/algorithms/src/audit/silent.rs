//! What each ID does on a silent channel, and the IDs that can be kept from hearing each other.

use elect_channel::{Action, Fault, Id, Options, Outcome};

use super::Subject;

/// A schedule with more actions than this is taken to be endless.
pub(super) const MAX_ENERGY: u64 = 1 << 18;

/// The silent-channel schedules of the lowest IDs.
pub(super) struct Schedules {
    /// By round.
    steps: Vec<Step>,
    /// k_j, for each ID recorded.
    pub energy: Vec<u32>,
    /// Whether each ends as leader.
    pub leads: Vec<bool>,
    /// The ID at which recording stopped because its schedule does not end.
    pub endless: Option<Id>,
}

struct Step {
    round: u128,
    member: u32,
    transmits: bool,
}

pub(super) struct Deafest {
    /// The IDs that match the whole sequence b_1, b_2, …, and then the rest, longest match first.
    pub members: Vec<usize>,
    /// How many match all of it, and so never hear each other.
    pub deaf: usize,
}

impl Schedules {
    /// Records IDs from 0 up, and stops early once they have taken more than `max_actions`.
    pub fn record(subject: &Subject, max_actions: u64) -> Result<Self, Fault> {
        let options = Options {
            silent: true,
            max_events: usize::MAX,
            ..Options::default()
        };
        let mut all = Self {
            steps: vec![],
            energy: vec![],
            leads: vec![],
            endless: None,
        };
        for id in 0..subject.id_space.min(max_actions.into()) {
            if all.steps.len() as u64 > max_actions {
                break;
            }
            let alone = subject.run_within(&[id], options, MAX_ENERGY)?;
            if alone.trial.outcome == Outcome::Censored {
                all.endless = Some(id);
                break;
            }
            all.energy.push(alone.events.len() as u32);
            all.leads.push(alone.leader.is_some());
            all.steps.extend(alone.events.iter().map(|event| Step {
                round: event.round.get(),
                member: id as u32,
                transmits: event.action != Action::Listen,
            }));
        }
        all.steps
            .sort_unstable_by_key(|step| (step.round, step.member));
        Ok(all)
    }

    /// Fixes each round as "listen" or "transmit", and drops the IDs that do the other thing.
    ///
    /// An ID with k actions to come would survive random choices with probability 2^-k. Siding with
    /// the larger sum of these never lowers the total, which ends as the number of survivors.
    pub fn deafest_first(&self) -> Deafest {
        let mut to_come: Vec<Option<u32>> = self.energy.iter().copied().map(Some).collect();
        let mut dropped = Vec::new();
        for round in self.steps.chunk_by(|a, b| a.round == b.round) {
            let alive = || {
                round
                    .iter()
                    .filter_map(|step| Some((step, to_come[step.member as usize]?)))
            };
            // Weights are relative to the largest, since 2^-k itself underflows.
            let Some(fewest) = alive().map(|(_, actions)| actions).min() else {
                continue;
            };
            let mut weights = [0.0; 2];
            for (step, actions) in alive() {
                weights[usize::from(step.transmits)] +=
                    elect_maths::powi(0.5_f64, (actions - fewest) as i32);
            }
            let transmit = weights[1] > weights[0];
            for step in round {
                let member = step.member as usize;
                if step.transmits == transmit {
                    to_come[member] = to_come[member].map(|actions| actions - 1);
                } else if to_come[member].take().is_some() {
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
