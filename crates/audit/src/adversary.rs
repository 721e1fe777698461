//! The adversary of §2, `lem:energy_lb_log_N_n`, made constructive.
//!
//! It records what each ID does on a silent channel, and finds IDs that never
//! listen while another of them transmits. To those the real channel sounds
//! silent too, so it tries n of them on the device engine.

use std::fmt;

use elect_channel::{Fault, Id, Model, NoCd, Outcome, Trial};
use elect_maths::{exp2, log2};

use crate::error::AuditError;
use crate::sets::{as_ids, written};
use crate::silent::{MAX_ENERGY, Schedules};
use crate::subject::Subject;

/// The adversary runs the engine once for each ID, so this bounds its time.
const MAX_ID_SPACE: u128 = 1 << 18;
/// It holds every schedule in memory, at 32 bytes an action: 256 MB in all.
const MAX_ACTIONS: u64 = 1 << 23;

/// The schedules of the first IDs, up to this many actions, tell how long the
/// others are.
const SAMPLED_ACTIONS: u64 = 1 << 10;
/// An action in a list that has just doubled, and in the list that it left.
const BYTES_AN_ACTION: u64 = 48;
/// An ID's place in the ranking.
const BYTES_AN_ID: u64 = 64;

/// The rough time to record one ID's schedule, and to rank it.
const SECONDS_AN_ID: f64 = 3e-5;

/// What the adversary learned from the silent schedules of all IDs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Silence {
    /// The mean of k_j, the energy of ID j on a silent channel.
    pub mean_energy: f64,
    /// How many IDs it found that never hear each other.
    pub deaf_ids: u64,
}

/// What the adversary achieved. It prints as a few lines.
#[derive(Clone, Debug)]
pub struct Attack {
    id_space: u128,
    n: usize,
    mean_energy: f64,
    /// The logarithm of Σ 2^(−k_j), the deaf IDs that the lemma promises.
    log2_promised: f64,
    deaf: Vec<Id>,
    /// `None` if fewer than n IDs are deaf.
    tried: Option<Tried>,
}

/// n of the deaf IDs, and their trial on the real channel.
#[derive(Clone, Debug)]
struct Tried {
    ids: Vec<Id>,
    trial: Trial,
}

/// Sets the adversary on a No-CD protocol, for `n` devices.
///
/// # Panics
/// If `n` is less than 2.
pub fn attack(subject: &Subject, n: usize) -> Result<Attack, AuditError> {
    assert!(n >= 2, "an election takes two devices");
    let schedules = all_schedules(subject)?;
    let ranking = schedules.deafest_first();
    let deaf = &ranking.members[..ranking.deaf];
    let mut tried = None;
    if deaf.len() >= n {
        let ids = without_a_lone_leader(deaf, &schedules.leads, n);
        let trial = subject.trial(&ids)?;
        tried = Some(Tried { ids, trial });
    }
    Ok(Attack {
        id_space: subject.id_space(),
        n,
        mean_energy: schedules.mean_energy(),
        log2_promised: log2_promised(&schedules.energy),
        deaf: as_ids(deaf),
        tried,
    })
}

/// The `n` IDs that the adversary would try. If too few never hear each other,
/// they are those that go longest without.
pub(crate) fn deafest_set(
    subject: &Subject,
    n: usize,
) -> Result<(Vec<Id>, Option<Silence>), Fault> {
    let schedules = Schedules::record(subject, MAX_ACTIONS)?;
    let mut ranking = schedules.deafest_first();
    let recorded = ranking.members.len();
    let silence = (recorded as u128 == subject.id_space()).then(|| Silence {
        mean_energy: schedules.mean_energy(),
        deaf_ids: ranking.deaf as u64,
    });
    if ranking.deaf >= n {
        let deaf = &ranking.members[..ranking.deaf];
        return Ok((without_a_lone_leader(deaf, &schedules.leads, n), silence));
    }
    // If recording stopped short of n IDs, the next ones fill the set.
    ranking.members.extend(recorded..n);
    ranking.members.truncate(n);
    ranking.members.sort_unstable();
    Ok((as_ids(&ranking.members), silence))
}

pub(crate) fn rough_seconds(subject: &Subject) -> f64 {
    subject.id_space() as f64 * SECONDS_AN_ID
}

pub(crate) fn rough_bytes(subject: &Subject) -> u64 {
    let ids = subject.id_space().min(MAX_ID_SPACE) as u64;
    let sample = Schedules::record(subject, SAMPLED_ACTIONS);
    // With no schedule that ends, the mean is NaN, and the cast makes it 0.
    let actions = sample.map_or(0, |sample| (sample.mean_energy() * ids as f64) as u64);
    let capacity = actions.min(MAX_ACTIONS + 1).next_power_of_two();
    capacity * BYTES_AN_ACTION + ids * BYTES_AN_ID
}

/// log Σ 2^(−k_j). The terms are taken relative to the largest, since 2^-k
/// itself underflows.
fn log2_promised(energies: &[u32]) -> f64 {
    let least = f64::from(energies.iter().copied().min().unwrap_or(0));
    let mut sum = 0.0;
    for &energy in energies {
        sum += exp2(least - f64::from(energy));
    }
    log2(sum) - least
}

impl Attack {
    /// Whether it found n IDs that never hear each other, and they fail on the
    /// device engine.
    pub fn defeats(&self) -> bool {
        self.tried
            .as_ref()
            .is_some_and(|tried| tried.trial.outcome == Outcome::Failed)
    }

    /// All the IDs found that never hear each other, in rising order: at least
    /// Σ 2^(−k_j).
    pub fn deaf_ids(&self) -> &[Id] {
        &self.deaf
    }

    /// The mean of k_j, the energy of ID j on a silent channel. If every set of
    /// n IDs gets a message through, it is at least log(N/(n − 1)).
    pub fn mean_silent_energy(&self) -> f64 {
        self.mean_energy
    }
}

/// Whether the lemma applies to `subject`, and its IDs are few enough.
pub(crate) fn check(subject: &Subject) -> Result<(), AuditError> {
    if subject.model() != NoCd::NAME {
        return Err(AuditError::Protocol(format!(
            "it runs in {}, and the lemma holds only in No-CD; name a No-CD algorithm",
            subject.model()
        )));
    }
    if subject.id_space() > MAX_ID_SPACE {
        let reason = "the adversary reads every ID's schedule; give at most \"2^18\"";
        return Err(AuditError::IdSpace(reason.into()));
    }
    Ok(())
}

/// The silent schedule of every ID, if they fit in memory.
fn all_schedules(subject: &Subject) -> Result<Schedules, AuditError> {
    check(subject)?;
    let schedules = Schedules::record(subject, MAX_ACTIONS)?;
    if let Some(id) = schedules.endless {
        return Err(AuditError::Protocol(format!(
            "on a silent channel ID {id} is still running after {MAX_ENERGY} actions or at its \
             horizon; make it give up sooner"
        )));
    }
    let recorded = schedules.energy.len();
    if (recorded as u128) < subject.id_space() {
        return Err(AuditError::IdSpace(format!(
            "the silent schedules pass {MAX_ACTIONS} actions in all; give at most {recorded}"
        )));
    }
    Ok(schedules)
}

/// Deaf devices end in their silent roles. A subroutine with no announcement
/// would pass with exactly one leader among them, so this picks `n` with none
/// or several if it can.
fn without_a_lone_leader(deaf: &[usize], leads: &[bool], n: usize) -> Vec<Id> {
    let (leaders, followers): (Vec<usize>, Vec<usize>) =
        deaf.iter().partition(|&&member| leads[member]);
    let mut chosen = if followers.len() >= n {
        followers
    } else {
        [leaders, followers].concat()
    };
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
        let bound = log2(self.id_space as f64 / (n - 1) as f64);
        let promised = if exp2(*log2_promised) >= 0.01 {
            format!("{:.2}", exp2(*log2_promised))
        } else {
            format!("2^{log2_promised:.1}")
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
        if let Some(Tried { ids, trial }) = &self.tried {
            write!(
                f,
                "\non the device engine, {}: {}; leaders: {}",
                written(ids),
                trial.outcome.name(),
                trial.leaders
            )?;
        }
        Ok(())
    }
}
