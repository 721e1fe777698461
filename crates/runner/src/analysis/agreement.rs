//! Judges whether points that should have one distribution do.

use elect_maths::statistics::{chi_squared_tail, student_tail};

use super::data::Bin;
use super::{Distributions, Finding, Observation, Series, Verdict};
use crate::text::{counted, number};

/// The chance that a true claim is contradicted, over all its tests.
const LEVEL: f64 = 1e-4;
const LEAST_TRIALS: u64 = 30;
/// Pearson's test wants this many expected in each cell.
const LEAST_EXPECTED: f64 = 10.0;
const COMPARED: [&str; 4] = ["iterations", "rounds", "energy_max", "energy_leader"];

/// Compares the first place of each series with each of its others.
pub(crate) fn judge_agreement(series: &[Series<'_>], distributions: &Distributions) -> Finding {
    let (mut tests, mut pairs, mut fewest) = (Vec::new(), 0, u64::MAX);
    for places in series.iter().map(|series| &series.places) {
        for pair in places.iter().skip(1).map(|other| [places[0][0], other[0]]) {
            let name = pair[1].text("point");
            let by_distribution = COMPARED.map(|metric| {
                (
                    same_distribution(pair.map(|point| distributions.of(point, metric))),
                    metric,
                )
            });
            let all = by_distribution
                .into_iter()
                .chain([(same_mean(pair, "energy_mean"), "energy_mean")]);
            tests.extend(all.filter_map(|(p_value, metric)| Some((p_value?, metric, name))));
            fewest = fewest
                .min(pair[0].count("trials"))
                .min(pair[1].count("trials"));
            pairs += 1;
        }
    }
    let Some((least, metric, name)) = tests.iter().copied().min_by(|a, b| a.0.total_cmp(&b.0))
    else {
        return Finding::undecided("there is no pair of points to compare");
    };
    let verdict = match least * tests.len() as f64 {
        ..LEVEL => Verdict::Contradicted,
        _ if fewest < LEAST_TRIALS => {
            return Finding::undecided(format!("each point needs {LEAST_TRIALS} trials"));
        }
        _ => Verdict::Consistent,
    };
    Finding {
        verdict,
        measured: format!("least p = {}", number(least)),
        reason: format!(
            "{} on {}; the least p is for {metric} at {name}",
            counted(tests.len() as u64, "test"),
            counted(pairs, "pair")
        ),
    }
}

/// Pearson's test. Overlapping and thin bins are joined.
fn same_distribution(sides: [&[Bin]; 2]) -> Option<f64> {
    let sizes = sides.map(|bins| bins.iter().map(|bin| bin.count).sum::<f64>());
    let total = sizes[0] + sizes[1];
    let ends = |bin: &Bin| {
        if bin.censored {
            (f64::MAX, f64::MAX)
        } else {
            (bin.low, bin.high)
        }
    };
    let mut bins: Vec<_> = (0..2)
        .flat_map(|side| {
            sides[side]
                .iter()
                .map(move |bin| (ends(bin), side, bin.count))
        })
        .collect();
    bins.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
    let is_full =
        |cell: &[f64; 2]| (cell[0] + cell[1]) * sizes[0].min(sizes[1]) / total >= LEAST_EXPECTED;
    let (mut cells, mut open, mut reach) = (Vec::<[f64; 2]>::new(), [0.0; 2], f64::MIN);
    for ((low, high), side, count) in bins {
        if low > reach && is_full(&open) {
            cells.push(std::mem::take(&mut open));
        }
        open[side] += count;
        reach = reach.max(high);
    }
    match cells.last_mut().filter(|_| !is_full(&open)) {
        Some(last) => *last = [last[0] + open[0], last[1] + open[1]],
        None => cells.push(open),
    }
    let term = |[a, b]: &[f64; 2]| {
        elect_maths::square(a * sizes[1] - b * sizes[0]) / ((a + b) * sizes[0] * sizes[1])
    };
    let statistic: f64 = cells.iter().map(term).sum();
    let p_value = || {
        if cells.len() > 1 {
            chi_squared_tail(statistic, cells.len() as f64 - 1.0)
        } else {
            1.0
        }
    };
    statistic.is_finite().then(p_value)
}

/// A t-test. The smaller sample can miss a rare extra iteration altogether, so its variance is taken
/// to be at least the larger one's.
fn same_mean(mut pair: [&Observation; 2], metric: &str) -> Option<f64> {
    pair.sort_by_key(|point| point.count("trials"));
    let column = |suffix: &str| {
        let [small, large] = pair.map(|point| point.record.real(&format!("{metric}_{suffix}")));
        small.zip(large)
    };
    let (means, deviations, counts) = (column("mean")?, column("sd")?, column("count")?);
    let error = (elect_maths::square(deviations.0.max(deviations.1)) / counts.0
        + elect_maths::square(deviations.1) / counts.1)
        .sqrt();
    let freedom = (counts.0 - 1.0).min(1000.0);
    Some(2.0 * student_tail((means.0 - means.1).abs() / (error + 1e-9), freedom))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The table 30 70 / 50 50 has χ² = 25/3, and so p = erfc(√(25/6)).
    #[test]
    fn pearsons_test_gives_the_exact_p_value() {
        let bins = |counts: [f64; 2]| {
            [0, 1].map(|at| Bin {
                low: at as f64,
                high: at as f64,
                count: counts[at],
                censored: false,
            })
        };
        let p_value = same_distribution([&bins([30.0, 70.0]), &bins([50.0, 50.0])]).unwrap();
        assert!((p_value - 0.003_892_417).abs() < 1e-8);
    }
}
