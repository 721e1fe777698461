//! The crate's tests. They live inside it because their controls switch on a
//! private [`Mutation`](crate::mutation::Mutation).
//!
//! - [`paper_agrees`] and [`baselines_agree`] compare the two engines, through
//!   [`comparison`] and the statistical tests of [`evidence`].
//! - [`broken_samplers`] shows that those comparisons can fail.
//! - [`paper_at_scale`] and [`baselines_at_scale`] compare with exact values,
//!   at sizes beyond the device engine.
//! - [`shared`] tests the building blocks, and [`own_samplers`] the adapter for
//!   a protocol's own sampler.

mod baselines_agree;
mod baselines_at_scale;
mod broken_samplers;
mod comparison;
pub(crate) mod evidence;
mod own_samplers;
mod paper_agrees;
mod paper_at_scale;
mod shared;

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Setup, find};
use elect_channel::{Coins, Round, Streams, Trial};

use crate::{Cohort, Unsupported};

/// As in the `elect` binary. It doubles the device engine's speed at large n.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const LEAN: (&str, &str) = ("constants", "lean");
const PAPER: (&str, &str) = ("constants", "paper");

type Keys<'a> = &'a [(&'static str, &'a str)];

fn prepare(algorithm: &str, n: &str, keys: Keys) -> (Setup, Size) {
    let n: Size = n.parse().unwrap();
    (find(algorithm).unwrap().setup(&n, keys).unwrap(), n)
}

/// On this thread alone, where a mutation may be active.
fn cohort_trials(setup: &Setup, n: &Size, max_rounds: Round, count: u64) -> Vec<Trial> {
    let cohort = Cohort::new(setup, n, max_rounds).unwrap();
    assert!(cohort.neglected() > 0.0 && cohort.neglected() <= 1e-9);
    let streams = Streams::new(1, &n.to_string());
    (0..count)
        .map(|trial| cohort.run(&mut streams.trial(trial)).unwrap())
        .collect()
}

/// [`cohort_trials`] with no `max_rounds`.
fn trials(algorithm: &str, n: &str, keys: Keys, count: u64) -> Vec<Trial> {
    let (setup, n) = prepare(algorithm, n, keys);
    cohort_trials(&setup, &n, Round::HORIZON, count)
}

fn refusal(algorithm: &str, n: &str, keys: Keys, max_rounds: Round) -> Option<Unsupported> {
    let (setup, n) = prepare(algorithm, n, keys);
    Cohort::new(&setup, &n, max_rounds).err()
}

/// `count` draws from one fixed stream.
pub(crate) fn sample(count: usize, mut draw: impl FnMut(&mut Coins) -> u64) -> Vec<u64> {
    let mut coins = Streams::new(1, "samplers").trial(0);
    (0..count).map(|_| draw(&mut coins)).collect()
}
