//! The correctness tests that every algorithm shares.
//!
//! This module runs an algorithm on the device engine and checks each trial.
//! [`engines`] then holds its cohort sampler, if it has one, to those trials.

mod engines;

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Algorithm, Fallback, Key, Kind, Setup, Unsupported, Value};
use elect_channel::{Options, Outcome, Round, Streams, Trial};
use elect_cohort::Cohort;

/// The smallest, where special cases hide, and two that make a crowd.
const SIZES: [usize; 5] = [2, 3, 4, 9, 40];

/// Enough to see a fault that comes once in 50 trials.
const TRIALS: u64 = 300;

/// Enough to see that a sampler's mean is off by a fifth of a standard
/// deviation.
const TRIALS_AGAINST_A_SAMPLER: u64 = 1500;

/// So many of the trials are run twice. State that leaks between trials shows
/// at once.
const TRIALS_REPEATED: u64 = 10;

/// Stops a protocol that never halts and never sleeps.
const MAX_ROUNDS: Round = Round::new(1 << 20);

/// Runs the tests that every algorithm must pass, at several small n, with its
/// keys at their defaults.
///
/// - No trial may break the model, or end with two leaders.
/// - A lone leader must end the election as the protocol promises.
/// - Some trial must elect.
/// - The same coins must give the same trial.
/// - If it has a cohort sampler, the two engines must agree: on the shares of
///   trials that elect, fail and are censored, also under a low `max_rounds`,
///   and on each measurement of the trials that end. A sampler that cannot be
///   compared at any of the sizes fails.
///
/// Trials are cut off after 2^20 rounds. The error says which test failed, and
/// at which n.
pub fn verify(algorithm: &Algorithm) -> Result<(), String> {
    let mut findings = Vec::new();
    for n in SIZES {
        let found = verify_at(algorithm, n);
        findings.push(found.map_err(|what| format!("{} at n = {n}: {what}", algorithm.name))?);
    }
    if !findings.iter().any(|found| found.has_elected) {
        return Err(format!("{} elected nobody in any trial", algorithm.name));
    }
    let is_compared = findings
        .iter()
        .any(|found| found.sampler == Sampler::Agrees);
    match findings.pop().map(|found| found.sampler) {
        Some(Sampler::NotCompared(why)) if !is_compared => Err(format!(
            "{}: its sampler could not be compared at any n up to 40: {why}",
            algorithm.name
        )),
        _ => Ok(()),
    }
}

/// What was seen at one n, given that nothing was wrong.
struct Found {
    has_elected: bool,
    sampler: Sampler,
}

#[derive(PartialEq)]
enum Sampler {
    Absent,
    /// With the reason.
    NotCompared(String),
    Agrees,
}

fn verify_at(algorithm: &Algorithm, n: usize) -> Result<Found, String> {
    let size = Size::from(n as u128);
    let settings = algorithm
        .settings(&size, stand_in)
        .map_err(|refusal| refusal.to_string())?;
    let setup = (algorithm.build)(&settings).map_err(|refusal| refusal.to_string())?;
    setup.check(&size).map_err(|refusal| refusal.to_string())?;

    let cohort = Cohort::new(&setup, &size, MAX_ROUNDS);
    let count = if cohort.is_ok() {
        TRIALS_AGAINST_A_SAMPLER
    } else {
        TRIALS
    };
    let mut trials = Vec::new();
    for number in 0..count {
        trials
            .push(sound_trial(&setup, n, number).map_err(|what| format!("trial {number} {what}"))?);
    }
    let sampler = match cohort {
        Ok(cohort) => {
            engines::compare_under_a_low_limit(&setup, &size, &trials)?;
            engines::compare(&cohort, &trials)?
        }
        Err(Unsupported::Algorithm) => Sampler::Absent,
        Err(why) => Sampler::NotCompared(why.to_string()),
    };
    Ok(Found {
        has_elected: trials.iter().any(|trial| trial.outcome == Outcome::Elected),
        sampler,
    })
}

/// A middling value for a key that has no default.
fn stand_in(key: &Key) -> Option<Value> {
    if key.fallback != Fallback::Required {
        return None;
    }
    match key.kind {
        Kind::Count { min, max } => Some(Value::Count(64.max(min).min(max))),
        Kind::Size => Some(Value::Size(1024.into())),
        Kind::Real { above, below } => Some(Value::Real(above.midpoint(below.min(above + 2.0)))),
        Kind::Word(words) => words.first().copied().map(Value::Word),
        _ => None,
    }
}

/// The error completes a sentence that begins "trial `number`".
fn sound_trial(setup: &Setup, n: usize, number: u64) -> Result<Trial, String> {
    let trial = device_trial(setup, n, number)?;
    if trial.leaders > 1 {
        return Err(format!("ended with {} leaders", trial.leaders));
    }
    if trial.leaders == 1 && trial.outcome == Outcome::Failed {
        return Err("did not end with the leader transmitting while all others listen".into());
    }
    if number < TRIALS_REPEATED && device_trial(setup, n, number)? != trial {
        return Err("came out differently from the same coins".into());
    }
    Ok(trial)
}

fn device_trial(setup: &Setup, n: usize, number: u64) -> Result<Trial, String> {
    let options = Options {
        max_rounds: MAX_ROUNDS,
        ..Options::default()
    };
    match setup.run(n, &mut Streams::new(0, "verify").trial(number), options) {
        Ok(election) => Ok(election.trial),
        Err(fault) => Err(format!("broke the model: {fault}")),
    }
}
