//! Statistical tests that tell "agrees" from "could not be tested".

use std::collections::BTreeMap;
use std::fmt::Debug;

use elect_channel::Trial;
use elect_maths::statistics::{Moments, pearson_fit, pearson_two_samples, student_tail};
use elect_maths::{powi, square};

/// A correct engine fails one test in a million, whatever the seed.
const LEVEL: f64 = 1e-6;
/// The two engines add up a mean in different orders, so equal means may differ
/// by rounding. This is far above that, and far below any real difference.
const ROUNDING_OF_A_MEAN: f64 = 1e-9;
/// A sample's range is chosen after the fact, so the chance of keeping to it is
/// no p-value. Multiplying by this many candidate ranges makes it a cautious
/// one.
const CANDIDATE_RANGES: f64 = 1e3;

/// What a test found. If it is untested, it neither agrees nor differs.
#[derive(Debug, PartialEq)]
pub(crate) enum Evidence {
    PValue(f64),
    /// Both sides have one and the same value, every time.
    OneValue,
    /// The counts, which were too few for a test.
    Untested(String),
}

impl Evidence {
    pub fn agrees(&self) -> bool {
        match self {
            Self::PValue(p_value) => *p_value > LEVEL,
            Self::OneValue => true,
            Self::Untested(_) => false,
        }
    }

    pub fn differs(&self) -> bool {
        matches!(self, Self::PValue(p_value) if *p_value < LEVEL)
    }

    #[track_caller]
    pub fn assert_agrees(&self, what: impl Debug) {
        assert!(self.agrees(), "{what:?}: {self:?}");
    }

    fn of_pearson(p_value: Option<f64>, counts: impl Debug) -> Self {
        match p_value {
            Some(p_value) => Self::PValue(p_value),
            None => Self::Untested(format!("{counts:?}")),
        }
    }
}

/// Pearson's test that two samples have one distribution.
pub(crate) fn same_distribution<T: Ord + Debug>(first: Vec<T>, second: Vec<T>) -> Evidence {
    assert!(!first.is_empty() && !second.is_empty());
    let mut counts: BTreeMap<T, [f64; 2]> = BTreeMap::new();
    for (side, sample) in [first, second].into_iter().enumerate() {
        for value in sample {
            counts.entry(value).or_default()[side] += 1.0;
        }
    }
    if counts.len() == 1 {
        return Evidence::OneValue;
    }
    Evidence::of_pearson(pearson_two_samples(counts.values().copied()), counts)
}

/// [`same_distribution`] of one column of two sets of trials.
pub(crate) fn same_column<T: Ord + Debug>(
    first: &[Trial],
    second: &[Trial],
    column: fn(&Trial) -> T,
) -> Evidence {
    same_distribution(
        first.iter().map(column).collect(),
        second.iter().map(column).collect(),
    )
}

/// A t-test. The second sample's variance also stands in for the first's where
/// it is larger, since a small first sample can miss a rare extra iteration
/// altogether.
pub(crate) fn same_mean(first: Moments, second: Moments) -> Evidence {
    let (Some(first_deviation), Some(second_deviation)) = (first.deviation(), second.deviation())
    else {
        return Evidence::Untested(format!("{} and {} values", first.count, second.count));
    };
    let variance = square(first_deviation.max(second_deviation)) / first.count as f64
        + square(second_deviation) / second.count as f64;
    let t = (first.mean - second.mean).abs() / (variance.sqrt() + ROUNDING_OF_A_MEAN);
    if t.is_nan() {
        return Evidence::Untested(format!("means of {} and {}", first.mean, second.mean));
    }
    Evidence::PValue(2.0 * student_tail(t, first.count as f64 - 1.0))
}

/// Pearson's test that `sample` has the distribution function `at_most`.
pub(crate) fn fits(sample: &[u64], at_most: impl Fn(u64) -> f64) -> Evidence {
    let least = *sample.iter().min().unwrap();
    let most = *sample.iter().max().unwrap();
    let below_least = least.checked_sub(1).map_or(0.0, &at_most);
    let inside = at_most(most) - below_least;
    assert!(!inside.is_nan(), "the distribution function gives NaN");
    if least == most && inside == 1.0 {
        return Evidence::OneValue;
    }

    // The end cells take in the tails, so a sample that is too narrow must be
    // caught apart from Pearson's test.
    let narrowness = Evidence::PValue(powi(inside, sample.len() as i32) * CANDIDATE_RANGES);
    if narrowness.differs() {
        return narrowness;
    }

    // By value, how often it came up and how often it was expected to.
    let mut cells = vec![[0.0; 2]; (most - least + 1) as usize];
    for value in sample {
        cells[(value - least) as usize][0] += 1.0;
    }
    let mut below = 0.0;
    for (value, cell) in (least..).zip(&mut cells) {
        let through = if value == most { 1.0 } else { at_most(value) };
        cell[1] = sample.len() as f64 * (through - below);
        below = through;
    }
    Evidence::of_pearson(pearson_fit(cells.iter().copied()), cells)
}
