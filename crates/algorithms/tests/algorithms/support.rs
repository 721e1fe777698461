use elect_algorithms::catalogue::{Ids, Refusal, Setup, Value, find};
use elect_channel::{Coins, Id, Options, Protocol, Streams, Trial};
use proptest::test_runner::{Config, RngSeed};
use rayon::prelude::*;
use statrs::distribution::{Binomial, DiscreteCDF};

/// A correct program fails one statistical check in a million, whatever the seed.
const LEVEL: f64 = 1e-6;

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

/// One run on the device engine with these IDs.
pub fn run_on(algorithm: &str, ids: &[Id], keys: &[(&'static str, &str)]) -> Trial {
    let algorithm = find(algorithm).unwrap();
    let settings = algorithm.settings(&(ids.len() as u128).into(), |key| {
        let text = keys.iter().find(|(name, _)| *name == key.name);
        match key.name {
            "ids" => Some(Value::Ids(Ids::List(ids.to_vec()))),
            _ => text.map(|(_, text)| key.kind.parse(text).unwrap()),
        }
    });
    let setup = (algorithm.build)(&settings.unwrap()).unwrap();
    setup
        .run(ids.len(), &mut Coins::new(0), Options::default())
        .unwrap()
        .trial
}

/// Every set of `n` IDs, in a space of at most 16.
pub fn all_sets(id_space: u32, n: usize) -> impl Iterator<Item = Vec<Id>> {
    let masks = (0..1_u32 << id_space).filter(move |mask| mask.count_ones() as usize == n);
    masks.map(move |mask| {
        (0..id_space)
            .filter(|id| mask >> id & 1 == 1)
            .map(Id::from)
            .collect()
    })
}

pub fn trials(algorithm: &str, n: usize, keys: &[(&'static str, &str)], count: u64) -> Vec<Trial> {
    let (setup, streams) = (
        setup(algorithm, n, keys),
        Streams::new(1, &format!("{algorithm} {n} {keys:?}")),
    );
    let run = |trial| {
        setup
            .run(n, &mut streams.trial(trial), Options::default())
            .unwrap()
            .trial
    };
    (0..count).into_par_iter().map(run).collect()
}

/// The exact two-sided binomial test.
#[track_caller]
pub fn assert_frequency(hits: usize, trials: usize, probability: f64, what: &str) {
    let law = Binomial::new(probability, trials as u64).unwrap();
    let at_least = hits
        .checked_sub(1)
        .map_or(1.0, |fewer| law.sf(fewer as u64));
    assert!(
        law.cdf(hits as u64).min(at_least) > LEVEL / 2.0,
        "{what}: {hits} of {trials}, where {} were expected",
        probability * trials as f64
    );
}

/// Five standard errors, which is two-sided at about [`LEVEL`].
#[track_caller]
pub fn assert_mean(values: impl Iterator<Item = f64>, expected: f64, what: &str) {
    let values: Vec<f64> = values.collect();
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let variance = values
        .iter()
        .map(|value| elect_maths::square(value - mean))
        .sum::<f64>()
        / (count - 1.0);
    assert!(
        (mean - expected).abs() <= 5.0 * (variance / count).sqrt() + 1e-9,
        "{what}: {mean}, not {expected}"
    );
}
