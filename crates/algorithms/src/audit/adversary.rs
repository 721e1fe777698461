//! The adversary of §2, `lem:energy_lb_log_N_n`, made constructive.

use std::fmt;

use elect_channel::{Id, Model, NoCd, Outcome, Trial};

use super::sets::{as_ids, written};
use super::silent::{Deafest, MAX_ENERGY, Schedules};
use super::{Subject, refuse_algorithm, refuse_fault};
use crate::catalogue::{ID_SPACE, Refusal};

/// The adversary holds every ID's schedule in memory, at 32 bytes an action.
const MAX_ID_SPACE: u128 = 1 << 18;
const MAX_ACTIONS: u64 = 1 << 23;

/// What [`Setup::adversary`](crate::catalogue::Setup::adversary) achieved. It prints as a few lines.
#[derive(Clone, Debug)]
pub struct Attack {
    id_space: u128,
    n: usize,
    mean_energy: f64,
    log2_promised: f64,
    deaf: Vec<Id>,
    /// n of the deaf IDs, if there are so many, and their run on the real channel.
    tried: Option<(Vec<Id>, Trial)>,
}

impl Attack {
    pub(crate) fn mount(subject: &Subject, n: usize) -> Result<Self, Refusal> {
        let schedules = all_schedules(subject)?;
        let Deafest { mut members, deaf } = schedules.deafest_first();
        members.truncate(deaf);
        let tried = (deaf >= n).then(|| {
            let ids = without_a_lone_leader(&members, &schedules.leads, n);
            subject.trial(&ids).map(|trial| (ids, trial))
        });
        let energies = schedules.energy.iter().map(|&energy| f64::from(energy));
        let least = energies.clone().fold(f64::INFINITY, f64::min);
        Ok(Self {
            id_space: subject.id_space,
            n,
            mean_energy: energies.clone().sum::<f64>() / subject.id_space as f64,
            log2_promised: elect_maths::log2(
                energies.map(|k| elect_maths::exp2(least - k)).sum::<f64>(),
            ) - least,
            deaf: as_ids(&members),
            tried: tried.transpose().map_err(refuse_fault)?,
        })
    }

    /// Whether it found n IDs that never hear each other, and they fail on the device engine.
    pub fn defeats(&self) -> bool {
        self.tried
            .as_ref()
            .is_some_and(|(_, trial)| trial.outcome == Outcome::Failed)
    }

    /// All the IDs found that never hear each other, in rising order: at least Σ 2^(−k_j).
    pub fn deaf_ids(&self) -> &[Id] {
        &self.deaf
    }

    /// The mean of k_j, the energy of ID j on a silent channel. If every set of n IDs gets a message
    /// through, it is at least log(N/(n − 1)).
    pub fn mean_silent_energy(&self) -> f64 {
        self.mean_energy
    }
}

fn all_schedules(subject: &Subject) -> Result<Schedules, Refusal> {
    if subject.model != NoCd::NAME {
        return Err(refuse_algorithm(format!(
            "it runs in {}, and the lemma holds only in No-CD; name a No-CD algorithm",
            subject.model
        )));
    }
    if subject.id_space > MAX_ID_SPACE {
        let mend = "the adversary reads every ID's schedule; give at most \"2^18\"";
        return Err(Refusal::new(&ID_SPACE, mend));
    }
    let schedules = Schedules::record(subject, MAX_ACTIONS).map_err(refuse_fault)?;
    if let Some(id) = schedules.endless {
        return Err(refuse_algorithm(format!(
            "on a silent channel ID {id} is still running after {MAX_ENERGY} actions or at its \
             horizon; make it give up sooner"
        )));
    }
    let recorded = schedules.energy.len();
    if (recorded as u128) < subject.id_space {
        let mend = format!(
            "the silent schedules pass {MAX_ACTIONS} actions in all; give at most {recorded}"
        );
        return Err(Refusal::new(&ID_SPACE, mend));
    }
    Ok(schedules)
}

/// Deaf devices end in their silent roles. A subroutine with no announcement would pass with exactly
/// one leader among them, so this picks `n` with none or several if it can.
fn without_a_lone_leader(deaf: &[usize], leads: &[bool], n: usize) -> Vec<Id> {
    let enough_followers = deaf.iter().filter(|&&member| !leads[member]).count() >= n;
    let mut chosen = deaf.to_vec();
    chosen.sort_by_key(|&member| leads[member] == enough_followers);
    chosen.truncate(n);
    chosen.sort_unstable();
    as_ids(&chosen)
}

impl fmt::Display for Attack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            n,
            mean_energy,
            log2_promised,
            ..
        } = self;
        let bound = elect_maths::log2(self.id_space as f64 / (n - 1) as f64);
        let promised = match elect_maths::exp2(*log2_promised) {
            promised if promised >= 0.01 => format!("{promised:.2}"),
            _ => format!("2^{log2_promised:.1}"),
        };
        let verdict = if self.defeats() {
            "WINS"
        } else {
            "loses, which proves no correctness"
        };
        writeln!(f, "the adversary {verdict}")?;
        writeln!(
            f,
            "mean energy k on a silent channel: {mean_energy:.2}; the lower bound log(N/(n-1)) is \
             {bound:.2}"
        )?;
        write!(
            f,
            "IDs that never hear each other: {} found, {n} needed; the sum of 2^-k promises \
             {promised}",
            self.deaf.len()
        )?;
        self.tried.iter().try_for_each(
            |(
                ids,
                Trial {
                    outcome, leaders, ..
                },
            )| {
                let (ids, outcome) = (written(ids), outcome.name());
                write!(
                    f,
                    "\non the device engine, {ids}: {outcome}; leaders: {leaders}"
                )
            },
        )
    }
}
