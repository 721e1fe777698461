//! Holds a cohort sampler to the device engine's trials.
//!
//! Outcomes are compared over all trials, so a sampler cannot pass by censoring
//! those that it would get wrong. Energy is compared over the trials that
//! ended, since each engine counts a censored trial's as far as it got.

use elect_algorithms::Size;
use elect_algorithms::catalogue::Setup;
use elect_channel::{Outcome, Streams, Trial};
use elect_cohort::Cohort;
use elect_maths::statistics::{Moments, pearson_two_samples};
use elect_maths::{ln_1p, square};
use elect_messages::number;

use super::{Sampler, TRIALS_REPEATED};

/// Samplers are cheap, so this is enough to leave most of the sampling error to
/// the device engine's side.
const SAMPLED_TRIALS: u64 = 4000;

/// `verify` makes about 100 tests. At these levels a correct sampler fails one
/// of them about once in 10^5 algorithms.
const LEAST_P_VALUE: f64 = 1e-7;
const MOST_STANDARD_ERRORS: f64 = 5.3;

/// With fewer ended trials, a wrong energy could pass unseen.
const LEAST_ENDED: usize = 100;

/// A column of the trials. `None` is null.
type Measure = (&'static str, fn(&Trial) -> Option<f64>);

/// The measurements that have one distribution on both engines. `energy_mean`
/// is not among them: a sampler need only have its mean right.
const MEASURES: [Measure; 5] = [
    ("energy_max", |trial| Some(trial.energy_max as f64)),
    ("rounds", |trial| Some(trial.rounds.get() as f64)),
    ("energy_leader", |trial| Some(trial.energy_leader? as f64)),
    ("iterations", |trial| Some(trial.iterations? as f64)),
    ("leaders", |trial| Some(trial.leaders as f64)),
];

/// Compares all that the engines measure. `truth` is the device engine's
/// trials.
pub(super) fn compare(cohort: &Cohort, truth: &[Trial]) -> Result<Sampler, String> {
    let sampled = sample(cohort)?;
    compare_outcomes(&outcomes(truth), &outcomes(&sampled))?;
    let (truth, sampled) = (ended(truth), ended(&sampled));
    if truth.len().min(sampled.len()) < LEAST_ENDED {
        return Ok(Sampler::NotCompared(
            "too few trials end within 2^20 rounds".into(),
        ));
    }
    for (name, measure) in MEASURES {
        // The logarithm tames heavy tails. A null counts as a value below all.
        let [truth, sampled] = [&truth, &sampled]
            .map(|trials| values(trials, |trial| measure(trial).map_or(-1.0, ln_1p)));
        if means_differ(&truth, &sampled) || distributions_differ(&truth, &sampled) {
            return Err(format!("the two engines disagree on {name}"));
        }
    }
    let [truth, sampled] =
        [&truth, &sampled].map(|trials| values(trials, |trial| trial.energy_mean));
    if means_differ(&truth, &sampled) {
        return Err("the two engines disagree on energy_mean".into());
    }
    Ok(Sampler::Agrees)
}

/// Compares the outcomes when `max_rounds` is the median time of `truth`, which
/// shows whether the sampler censors in the right round.
pub(super) fn compare_under_a_low_limit(
    setup: &Setup,
    n: &Size,
    truth: &[Trial],
) -> Result<(), String> {
    let mut times: Vec<_> = truth.iter().map(|trial| trial.rounds).collect();
    times.sort_unstable();
    let limit = times[times.len() / 2];
    // A sampler may refuse a limit.
    let Ok(cohort) = Cohort::new(setup, n, limit) else {
        return Ok(());
    };
    let cut_short: Vec<Outcome> = truth
        .iter()
        .map(|trial| {
            if trial.rounds > limit {
                Outcome::Censored
            } else {
                trial.outcome
            }
        })
        .collect();
    let compared =
        sample(&cohort).and_then(|sampled| compare_outcomes(&cut_short, &outcomes(&sampled)));
    compared.map_err(|what| format!("with max_rounds = {limit}, {what}"))
}

fn sample(cohort: &Cohort) -> Result<Vec<Trial>, String> {
    let streams = Streams::new(1, "verify");
    let mut trials = Vec::new();
    for number in 0..SAMPLED_TRIALS {
        let trial = cohort
            .run(&mut streams.trial(number))
            .map_err(|fault| format!("sampled trial {number}: {fault}"))?;
        if !trial.energy_mean.is_finite() {
            return Err(format!(
                "sampled trial {number} has energy_mean = {}",
                trial.energy_mean
            ));
        }
        if number < TRIALS_REPEATED && cohort.run(&mut streams.trial(number)) != Ok(trial) {
            return Err(format!(
                "sampled trial {number} came out differently from the same coins"
            ));
        }
        if trial.leaders > 1 {
            return Err(format!(
                "sampled trial {number} has {} leaders",
                trial.leaders
            ));
        }
        trials.push(trial);
    }
    Ok(trials)
}

fn compare_outcomes(truth: &[Outcome], sampled: &[Outcome]) -> Result<(), String> {
    for outcome in [Outcome::Censored, Outcome::Failed] {
        let [truth, sampled] =
            [truth, sampled].map(|all| values(all, |&one| f64::from(one == outcome)));
        if means_differ(&truth, &sampled) || distributions_differ(&truth, &sampled) {
            return Err(format!(
                "the two engines disagree on the share of trials {}: {} on the device engine, and {} sampled",
                outcome.name(),
                number(moments(&truth).mean),
                number(moments(&sampled).mean)
            ));
        }
    }
    Ok(())
}

fn outcomes(trials: &[Trial]) -> Vec<Outcome> {
    trials.iter().map(|trial| trial.outcome).collect()
}

fn ended(trials: &[Trial]) -> Vec<Trial> {
    trials
        .iter()
        .copied()
        .filter(|trial| trial.outcome != Outcome::Censored)
        .collect()
}

fn values<T>(items: &[T], value: impl Fn(&T) -> f64) -> Vec<f64> {
    items.iter().map(value).collect()
}

fn moments(values: &[f64]) -> Moments {
    values.iter().copied().collect()
}

/// This always decides, even where all values are equal.
fn means_differ(a: &[f64], b: &[f64]) -> bool {
    let (a, b) = (moments(a), moments(b));
    // Either sample may have missed a rare value, so take the larger spread.
    let deviation = a
        .deviation()
        .unwrap_or(0.0)
        .max(b.deviation().unwrap_or(0.0));
    let error = (square(deviation) / a.count as f64 + square(deviation) / b.count as f64).sqrt();
    let rounding = 1e-9 * a.mean.abs();
    (a.mean - b.mean).abs() > MOST_STANDARD_ERRORS * error + rounding
}

/// Sees a wrong shape with the right mean. Where nearly all values are equal it
/// has nothing to test, and [`means_differ`] alone decides.
fn distributions_differ(a: &[f64], b: &[f64]) -> bool {
    let mut marked: Vec<(f64, bool)> = a.iter().map(|&value| (value, true)).collect();
    marked.extend(b.iter().map(|&value| (value, false)));
    marked.sort_by(|(x, _), (y, _)| x.total_cmp(y));
    let mut cells = Vec::new();
    for equal in marked.chunk_by(|(x, _), (y, _)| x == y) {
        let in_a = equal.iter().filter(|&&(_, is_in_a)| is_in_a).count();
        cells.push([in_a as f64, (equal.len() - in_a) as f64]);
    }
    pearson_two_samples(cells).is_some_and(|p_value| p_value < LEAST_P_VALUE)
}
