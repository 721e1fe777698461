//! Trials in which no device sleeps, so that every energy equals the time.

use elect_channel::{Outcome, Round, Trial};

/// A trial that elects after `rounds`, unless `cutoff` comes first.
#[inline]
pub(super) fn elected(rounds: Round, cutoff: Round, iterations: Option<u64>) -> Trial {
    if rounds > cutoff {
        return censored(cutoff, iterations);
    }
    let trial = censored(rounds, iterations);
    Trial {
        outcome: Outcome::Elected,
        leaders: 1,
        energy_leader: Some(trial.energy_max),
        ..trial
    }
}

/// A trial that has no leader after `rounds`.
#[inline]
pub(super) fn censored(rounds: Round, iterations: Option<u64>) -> Trial {
    let energy = u64::try_from(rounds.get()).expect("every sampler limits its rounds");
    Trial {
        outcome: Outcome::Censored,
        leaders: 0,
        rounds,
        iterations,
        energy_max: energy,
        energy_mean: energy as f64,
        energy_leader: None,
        ids_assigned: None,
    }
}
