mod agreement;
mod baselines_agree;
mod baselines_at_scale;
mod comparison;
mod huge;
mod samplers;

use std::collections::BTreeMap;

use elect_algorithms::Size;
use elect_algorithms::catalogue::{Setup, find};
use elect_channel::{Round, Streams, Trial};
use statrs::distribution::{ChiSquared, ContinuousCDF};

use crate::Cohort;

/// As in the `elect` binary. It doubles the device engine's speed at large n.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A correct engine fails one comparison in a million, whatever the seed.
const LEVEL: f64 = 1e-6;

type Keys<'a> = &'a [(&'static str, &'a str)];

fn prepare(algorithm: &str, n: &str, keys: Keys) -> (Setup, Size) {
    let n: Size = n.parse().unwrap();
    (find(algorithm).unwrap().setup(&n, keys).unwrap(), n)
}

/// On this thread alone, where a mutation may be active.
fn cohort_trials(setup: &Setup, n: &Size, max_rounds: Round, count: u64) -> Vec<Trial> {
    let (cohort, streams) = (
        Cohort::new(setup, n, max_rounds).unwrap(),
        Streams::new(1, &n.to_string()),
    );
    assert!(cohort.neglected() > 0.0 && cohort.neglected() <= 1e-9);
    (0..count)
        .map(|trial| cohort.run(&mut streams.trial(trial)).unwrap())
        .collect()
}

/// Joins neighbouring cells until each has `weight` of at least 10.
fn pooled(
    cells: impl IntoIterator<Item = [f64; 2]>,
    weight: impl Fn([f64; 2]) -> f64,
) -> Vec<[f64; 2]> {
    let (mut pooled, mut open) = (Vec::<[f64; 2]>::new(), [0.0; 2]);
    for cell in cells {
        open = [open[0] + cell[0], open[1] + cell[1]];
        if weight(open) >= 10.0 {
            pooled.push(std::mem::take(&mut open));
        }
    }
    if let Some(last) = pooled.last_mut() {
        *last = [last[0] + open[0], last[1] + open[1]];
    }
    pooled
}

fn chi_squared_p(terms: impl ExactSizeIterator<Item = f64>) -> f64 {
    ChiSquared::new(terms.len().saturating_sub(1) as f64).map_or(1.0, |law| law.sf(terms.sum()))
}

/// The p-value of Pearson's test that two samples have one distribution.
fn same_distribution<T: Ord>(samples: [Vec<T>; 2]) -> f64 {
    let sizes = [samples[0].len() as f64, samples[1].len() as f64];
    let mut cells: BTreeMap<T, [f64; 2]> = BTreeMap::new();
    for (side, sample) in samples.into_iter().enumerate() {
        sample
            .into_iter()
            .for_each(|value| cells.entry(value).or_default()[side] += 1.0);
    }
    let smaller_share = sizes[0].min(sizes[1]) / (sizes[0] + sizes[1]);
    let cells = pooled(cells.into_values(), |[a, b]| (a + b) * smaller_share);
    chi_squared_p(cells.iter().map(|[a, b]| {
        elect_maths::square(a * sizes[1] - b * sizes[0]) / ((a + b) * sizes[0] * sizes[1])
    }))
}

/// The p-value of Pearson's test that `sample` has the distribution function `at_most`.
fn fits(sample: &[u64], at_most: impl Fn(u64) -> f64) -> f64 {
    let (least, most) = (*sample.iter().min().unwrap(), *sample.iter().max().unwrap());
    let mut counts = vec![0.0; (most - least + 1) as usize];
    sample
        .iter()
        .for_each(|value| counts[(value - least) as usize] += 1.0);
    let mut below = 0.0;
    let cells = (least..).zip(counts).map(|(value, count)| {
        let through = if value == most { 1.0 } else { at_most(value) };
        [
            count,
            sample.len() as f64 * (through - std::mem::replace(&mut below, through)),
        ]
    });
    // The end cells took in the tails, so a sample that is too narrow must be caught apart.
    let inside = at_most(most) - least.checked_sub(1).map_or(0.0, &at_most);
    let cells = pooled(cells.collect::<Vec<_>>(), |[_, expected]| expected);
    chi_squared_p(
        cells
            .iter()
            .map(|[seen, expected]| elect_maths::square(seen - expected) / expected),
    )
    .min(elect_maths::powi(inside, sample.len() as i32) * 1e3)
}
