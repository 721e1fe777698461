//! The correctness tests that every algorithm shares.

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Algorithm, Fallback, Key, Kind, Setup, Value};
use elect_channel::{Options, Outcome, Round, Streams, Trial};
use elect_cohort::Cohort;

use crate::summary::Moments;

const SIZES: [usize; 5] = [2, 3, 4, 9, 40];
const TRIALS: u64 = 300;
/// Stops a protocol that never halts and never sleeps.
const MAX_ROUNDS: Round = Round::new(1 << 20);

/// Runs the tests that every algorithm must pass, at several small n, with its keys at their defaults.
///
/// No trial may break the model or end with two leaders. A lone leader must end the election as the
/// protocol promises. Some trial must elect. The same coins must give the same trial. Where the cohort
/// engine runs the algorithm, its mean energy must be the device engine's.
///
/// Trials are cut off after 2^20 rounds. The error says which test failed, and in which trial.
pub fn verify(algorithm: &Algorithm) -> Result<(), String> {
    let mut elected = 0;
    for n in SIZES {
        let blame = |what: &dyn std::fmt::Display| format!("{} at n = {n}: {what}", algorithm.name);
        let size = Size::from(n as u128);
        let settings = algorithm
            .settings(&size, stand_in)
            .map_err(|refusal| blame(&refusal))?;
        let setup =
            (algorithm.build)(&settings).and_then(|setup| setup.check(&size).map(|()| setup));
        let setup = setup.map_err(|refusal| blame(&refusal))?;
        let run = |trial| {
            sound_trial(&setup, n, trial).map_err(|what| blame(&format!("trial {trial} {what}")))
        };
        let trials: Vec<Trial> = (0..TRIALS).map(run).collect::<Result<_, _>>()?;
        elected += trials
            .iter()
            .filter(|trial| trial.outcome == Outcome::Elected)
            .count();
        compare_with_cohort(&setup, &size, &trials).map_err(|what| blame(&what))?;
    }
    if elected == 0 {
        Err(format!("{} elected nobody in any trial", algorithm.name))
    } else {
        Ok(())
    }
}

/// A value for a key that has no default.
fn stand_in(key: &Key) -> Option<Value> {
    match key.kind {
        _ if key.fallback != Fallback::Required => None,
        Kind::Count { min, max } => Some(Value::Count(64.max(min).min(max))),
        Kind::Size => Some(Value::Size(1024.into())),
        Kind::Real { above, below } => Some(Value::Real(above.midpoint(below.min(above + 2.0)))),
        Kind::Word(words) => words.first().copied().map(Value::Word),
        _ => None,
    }
}

fn sound_trial(setup: &Setup, n: usize, trial: u64) -> Result<Trial, String> {
    let run = || {
        let options = Options {
            max_rounds: MAX_ROUNDS,
            ..Options::default()
        };
        let election = setup.run(n, &mut Streams::new(0, "verify").trial(trial), options);
        election
            .map(|election| election.trial)
            .map_err(|fault| format!("broke the model: {fault}"))
    };
    match run()? {
        Trial {
            leaders: leaders @ 2..,
            ..
        } => Err(format!("ended with {leaders} leaders")),
        Trial {
            leaders: 1,
            outcome: Outcome::Failed,
            ..
        } => Err("did not end with the leader transmitting while all others listen".into()),
        measured if trial < 10 && run()? != measured => {
            Err("came out differently from the same coins".into())
        }
        measured => Ok(measured),
    }
}

fn compare_with_cohort(setup: &Setup, n: &Size, truth: &[Trial]) -> Result<(), String> {
    let Ok(cohort) = Cohort::new(setup, n, MAX_ROUNDS) else {
        return Ok(());
    };
    let run = |trial| {
        cohort
            .run(&mut Streams::new(1, "verify").trial(trial))
            .map_err(|fault| fault.to_string())
    };
    let sampled: Vec<Trial> = (0..TRIALS).map(run).collect::<Result<_, _>>()?;
    // The logarithm tames heavy tails.
    let [a, b] = [truth, &sampled].map(|trials| {
        let ended = trials
            .iter()
            .filter(|trial| trial.outcome != Outcome::Censored);
        ended
            .map(|trial| elect_maths::ln_1p(trial.energy_max as f64))
            .collect::<Moments>()
    });
    let error = a
        .half_width()
        .zip(b.half_width())
        .map_or(f64::INFINITY, |(a, b)| (a * a + b * b).sqrt());
    if (a.mean - b.mean).abs() > 2.6 * error + 1e-9 {
        Err("the two engines disagree on energy_max".into())
    } else {
        Ok(())
    }
}
