//! What the tests share: short ways to run an algorithm, and the statistical
//! checks.

use elect_algorithms::catalogue::{Ids, Refusal, Setup, Value, find};
use elect_channel::{Coins, Id, Options, Outcome, Protocol, Streams, Trial};
use elect_maths::square;
use proptest::test_runner::{Config, RngSeed};
use rayon::prelude::*;
use statrs::distribution::{Binomial, DiscreteCDF};

/// A correct program fails one statistical check in a million, whatever the
/// seed.
const LEVEL: f64 = 1e-6;

/// The widest that a check of a mean may be, as a share of the mean.
const WIDEST_MARGIN: f64 = 0.1;

/// A property test that draws the same cases every time.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

pub fn setup(algorithm: &str, n: usize, keys: &[(&'static str, &str)]) -> Setup {
    find(algorithm)
        .unwrap()
        .setup(&(n as u128).into(), keys)
        .unwrap()
}

pub fn refusal(algorithm: &str, n: usize, keys: &[(&'static str, &str)]) -> Refusal {
    find(algorithm)
        .unwrap()
        .setup(&(n as u128).into(), keys)
        .err()
        .unwrap()
}

/// A user's own deterministic protocol, with `ids = "worst"`.
pub fn own_setup(protocol: impl Protocol<Own = Id>, id_space: u128) -> Setup {
    let settings = find("tournament")
        .unwrap()
        .settings(&2.into(), |key| match key.name {
            "id_space" => Some(Value::Size(id_space.into())),
            _ => key.kind.parse("worst").ok(),
        });
    Setup::with_ids(protocol, &settings.unwrap()).unwrap()
}

/// One trial on the device engine with these IDs.
pub fn run_on(algorithm: &str, ids: &[Id], keys: &[(&'static str, &str)]) -> Trial {
    let algorithm = find(algorithm).unwrap();
    let settings = algorithm.settings(&(ids.len() as u128).into(), |key| {
        if key.name == "ids" {
            return Some(Value::Ids(Ids::List(ids.to_vec())));
        }
        let (_, text) = keys.iter().find(|(name, _)| *name == key.name)?;
        Some(key.kind.parse(text).unwrap())
    });
    let setup = (algorithm.build)(&settings.unwrap()).unwrap();
    one_trial(&setup, ids.len(), Coins::new(0))
}

pub fn one_trial(setup: &Setup, n: usize, mut coins: Coins) -> Trial {
    setup.run(n, &mut coins, Options::default()).unwrap().trial
}

/// The IDs whose bits are set in `mask`.
pub fn ids_in(mask: u32) -> Vec<Id> {
    (0..32).filter(|id| (mask >> id) & 1 == 1).collect()
}

/// Every set of `n` IDs, in a space of at most 16.
pub fn all_sets(id_space: u32, n: usize) -> impl Iterator<Item = Vec<Id>> {
    let masks = 0..1_u32 << id_space;
    masks
        .filter(move |mask| mask.count_ones() as usize == n)
        .map(ids_in)
}

/// `count` trials, whose coins depend on all the other arguments.
pub fn trials(algorithm: &str, n: usize, keys: &[(&'static str, &str)], count: u64) -> Vec<Trial> {
    assert!(count > 0, "no trials, so anything would hold of them all");
    let setup = setup(algorithm, n, keys);
    let streams = Streams::new(1, &format!("{algorithm} {n} {keys:?}"));
    (0..count)
        .into_par_iter()
        .map(|trial| one_trial(&setup, n, streams.trial(trial)))
        .collect()
}

pub fn count_where(trials: &[Trial], holds: impl Fn(&Trial) -> bool) -> usize {
    trials.iter().filter(|trial| holds(trial)).count()
}

pub fn count_outcome(trials: &[Trial], outcome: Outcome) -> usize {
    count_where(trials, |trial| trial.outcome == outcome)
}

/// The exact two-sided binomial test.
#[track_caller]
pub fn assert_frequency(hits: usize, trials: usize, probability: f64, what: &str) {
    assert!(trials > 0, "{what}: no trials");
    let distribution = Binomial::new(probability, trials as u64).unwrap();
    let at_most = distribution.cdf(hits as u64);
    let at_least = if hits == 0 {
        1.0
    } else {
        distribution.sf(hits as u64 - 1)
    };
    assert!(
        at_most > LEVEL / 2.0 && at_least > LEVEL / 2.0,
        "{what}: {hits} of {trials}, where {} were expected",
        probability * trials as f64
    );
}

/// Five standard errors, which is two-sided at about [`LEVEL`].
///
/// One wild value widens the standard error as much as it moves the mean, so
/// the margin itself is limited too.
#[track_caller]
pub fn assert_mean(values: impl Iterator<Item = f64>, expected: f64, what: &str) {
    let values: Vec<f64> = values.collect();
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| square(value - mean)).sum();
    let variance = squares / (count - 1.0);
    let margin = 5.0 * (variance / count).sqrt() + 1e-9;
    assert!(
        (mean - expected).abs() <= margin,
        "{what}: {mean}, not {expected}"
    );
    assert!(
        margin <= WIDEST_MARGIN * expected,
        "{what}: {mean} ± {margin} is too rough to test {expected}"
    );
}
