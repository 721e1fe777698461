//! Compares the distributions of one metric at two points.
//!
//! Every trial falls in one class: a range of values, censored, or null. So a
//! point that lacks a metric which the other has differs from it.
//!
//! Pearson's test is used where it can be. It cannot when nearly all the trials
//! are in one class, and Fisher's exact test then compares that class's share.

use elect_maths::statistics::pearson_two_samples;

use super::evidence::Evidence;
use super::fisher::fisher_exact;
use super::pairs::Pair;
use crate::data::{Bin, Distributions};
use crate::rules::significance::FALSE_ALARM_RATE;

/// Fisher's test lumps together all classes but the commonest. When Pearson's
/// test gives up, those expect under 20 trials of the smaller sample. From this
/// size that is under a tenth of it, so the lump can hide little.
const LARGE_SAMPLE: f64 = 200.0;

/// One metric at one point.
#[derive(Clone, Copy)]
struct Sample<'a> {
    bins: &'a [Bin],
    /// Those in no bin had a null.
    trials: f64,
}

impl Sample<'_> {
    fn binned(&self) -> f64 {
        self.bins.iter().map(|bin| bin.count).sum()
    }
}

/// Trials that count as alike, and how many each sample has.
struct Class {
    values: Values,
    counts: [f64; 2],
}

impl Class {
    fn total(&self) -> f64 {
        self.counts[0] + self.counts[1]
    }
}

#[derive(Clone, Copy)]
enum Values {
    Between { low: f64, high: f64 },
    Censored,
    Null,
}

pub(super) fn compare_at(pair: Pair<'_>, metric: &str, distributions: &Distributions) -> Evidence {
    let samples = pair.map(|point| Sample {
        bins: distributions.of(point, metric),
        trials: point.trials() as f64,
    });
    for (point, sample) in pair.iter().zip(&samples) {
        // A histogram that is missing must not pass for a metric that is null.
        let values = point.statistic(metric, "count").unwrap_or(0.0);
        let has_nan = sample
            .bins
            .iter()
            .any(|bin| bin.low.is_nan() || bin.high.is_nan());
        if sample.binned() != values || values > sample.trials || has_nan {
            return Evidence::NotTested;
        }
    }
    compare(samples)
}

fn compare(samples: [Sample<'_>; 2]) -> Evidence {
    let classes = classes(samples);
    if let Some(p_value) = pearson_two_samples(classes.iter().map(|class| class.counts)) {
        return Evidence::tested(p_value);
    }
    let trials = samples.map(|sample| sample.trials);
    let smaller = trials[0].min(trials[1]);
    let Some(commonest) = classes
        .iter()
        .max_by(|a, b| a.total().total_cmp(&b.total()))
    else {
        return Evidence::NotTested;
    };
    if classes.len() == 1 {
        return match commonest.values {
            Values::Null => Evidence::NothingToTest,
            Values::Between { low, high } if low == high => Evidence::one_value(smaller),
            Values::Between { .. } | Values::Censored => Evidence::NotTested,
        };
    }

    // The test is exact, so a difference that it finds is real at any size. Its
    // finding none says something only if most trials had a known value.
    let p_value = fisher_exact(commonest.counts, trials);
    let is_telling = smaller >= LARGE_SAMPLE && matches!(commonest.values, Values::Between { .. });
    if is_telling || p_value < FALSE_ALARM_RATE {
        Evidence::tested(p_value)
    } else {
        Evidence::NotTested
    }
}

/// The classes that have trials: the values, rising, then censored, then null.
fn classes(samples: [Sample<'_>; 2]) -> Vec<Class> {
    let mut ended = Vec::new();
    let mut censored = [0.0; 2];
    for (side, sample) in samples.iter().enumerate() {
        for bin in sample.bins {
            if bin.censored {
                censored[side] += bin.count;
            } else {
                ended.push((side, bin));
            }
        }
    }
    let mut classes = join_overlapping(ended);
    classes.push(Class {
        values: Values::Censored,
        counts: censored,
    });
    classes.push(Class {
        values: Values::Null,
        counts: samples.map(|sample| sample.trials - sample.binned()),
    });
    classes.retain(|class| class.total() > 0.0);
    classes
}

/// A bin's ends are values that came up, so the two samples' bins differ even
/// if their distributions do not. Each bin comes with its sample's index.
fn join_overlapping(mut bins: Vec<(usize, &Bin)>) -> Vec<Class> {
    bins.sort_by(|(_, a), (_, b)| a.low.total_cmp(&b.low));
    let mut classes: Vec<Class> = Vec::new();
    for (side, bin) in bins {
        if let Some(last) = classes.last_mut()
            && let Values::Between { high, .. } = &mut last.values
            && bin.low <= *high
        {
            *high = high.max(bin.high);
            last.counts[side] += bin.count;
            continue;
        }
        let mut counts = [0.0; 2];
        counts[side] = bin.count;
        let values = Values::Between {
            low: bin.low,
            high: bin.high,
        };
        classes.push(Class { values, counts });
    }
    classes
}

#[cfg(test)]
mod tests {
    use super::Evidence::{NotTested, NothingToTest, Tested};
    use super::*;

    fn bin(low: f64, high: f64, count: f64) -> Bin {
        Bin {
            low,
            high,
            count,
            censored: false,
        }
    }

    fn compare_bins(first: &[Bin], second: &[Bin]) -> Evidence {
        compare([first, second].map(|bins| Sample {
            bins,
            trials: bins.iter().map(|bin| bin.count).sum(),
        }))
    }

    /// The counts are those of the values 0, 1, and so on.
    fn compare_counts(first: &[u32], second: &[u32]) -> Evidence {
        let mut bins = [Vec::new(), Vec::new()];
        for (side, counts) in [first, second].into_iter().enumerate() {
            for (value, &count) in counts.iter().enumerate() {
                bins[side].push(bin(value as f64, value as f64, count.into()));
            }
        }
        compare_bins(&bins[0], &bins[1])
    }

    fn p_value(evidence: Evidence) -> f64 {
        match evidence {
            Tested { p_value } => p_value,
            other => panic!("{other:?}"),
        }
    }

    /// This table has χ² = 25/3, and so p = erfc(√(25/6)).
    #[test]
    fn pearsons_test_gives_the_exact_p_value() {
        let found = p_value(compare_counts(&[30, 70], &[50, 50]));
        assert!((found - 0.003_892_417).abs() < 1e-8);
    }

    #[test]
    fn a_rare_value_in_large_samples_is_tested_exactly() {
        // Seven fair coins give at most two heads with the chance 29/128.
        let alike = p_value(compare_counts(&[19_995, 5], &[19_998, 2]));
        assert!((alike - 2.0 * 29.0 / 128.0).abs() < 1e-3);
        assert!(p_value(compare_counts(&[19_981, 19], &[20_000, 0])) < 1e-5);
    }

    #[test]
    fn a_small_sample_can_differ_but_not_agree() {
        assert!(p_value(compare_counts(&[0, 30], &[10_000, 0])) < 1e-50);
        assert_eq!(compare_counts(&[29, 1], &[30, 0]), NotTested);
        // The commonest value has the same share, and the others differ.
        assert_eq!(compare_counts(&[9, 21, 0], &[0, 21, 9]), NotTested);
    }

    #[test]
    fn one_value_throughout_is_no_test() {
        assert_eq!(compare_counts(&[2000], &[30]), NothingToTest);
        assert_eq!(compare_counts(&[2000], &[29]), NotTested);
    }

    #[test]
    fn bins_that_overlap_cannot_be_told_apart() {
        let (first, second) = (bin(1000.0, 1002.0, 500.0), bin(1001.0, 1003.0, 500.0));
        assert_eq!(compare_bins(&[first], &[second]), NotTested);
    }

    #[test]
    fn censored_trials_are_not_one_value() {
        let censored = Bin {
            censored: true,
            ..bin(9.0, 9.0, 5000.0)
        };
        assert_eq!(compare_bins(&[censored], &[censored]), NotTested);
        let (first, second) = (bin(1.0, 1.0, 3.0), bin(7.0, 7.0, 3.0));
        assert_eq!(
            compare_bins(&[first, censored], &[second, censored]),
            NotTested
        );
        assert!(p_value(compare_bins(&[bin(9.0, 9.0, 5000.0)], &[censored])) < 1e-50);
    }
}
