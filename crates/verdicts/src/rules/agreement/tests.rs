//! The whole rule, on points that are written out as counts.

use elect_tables::{Cell, Record};

use super::*;
use crate::Verdict::{Consistent, Contradicted, Inconclusive};
use crate::testing::{point, series};

/// What the trials at a point gave.
#[derive(Clone)]
struct Trials {
    name: &'static str,
    table_seed: f64,
    /// For each metric that is not null, how often it was 0, 1, and so on.
    counts: Vec<(&'static str, Vec<u32>)>,
    all_censored: bool,
    energy_mean_sd: f64,
}

impl Trials {
    /// Only `rounds` and `energy_mean` are not null.
    fn new(name: &'static str, rounds: &[u32]) -> Self {
        Self {
            name,
            table_seed: 0.0,
            counts: vec![("rounds", rounds.to_vec())],
            all_censored: false,
            energy_mean_sd: 1.0,
        }
    }

    fn with(mut self, metric: &'static str, counts: &[u32]) -> Self {
        self.counts.push((metric, counts.to_vec()));
        self
    }

    fn summary(&self) -> Observation {
        let trials = f64::from(self.counts[0].1.iter().sum::<u32>());
        let columns = [
            ("table_seed", self.table_seed),
            ("trials", trials),
            ("censored", if self.all_censored { trials } else { 0.0 }),
            ("energy_mean_mean", 5.0),
            ("energy_mean_sd", self.energy_mean_sd),
            ("energy_mean_count", trials),
        ];
        let mut record = point(self.name, &columns).record().clone();
        for (metric, counts) in &self.counts {
            let count = counts.iter().sum::<u32>().into();
            record.push(format!("{metric}_count"), Cell::Int(Some(count)));
        }
        Observation::new("", record)
    }

    fn bins(&self) -> Vec<Record> {
        let mut bins = Vec::new();
        for (metric, counts) in &self.counts {
            for (value, &count) in counts.iter().enumerate() {
                let value = value as f64;
                let columns = [("low", value), ("high", value), ("count", count.into())];
                let mut bin = point(self.name, &columns).record().clone();
                bin.push("metric", Cell::Text(Some(metric.to_string())));
                bin.push("censored", Cell::Flag(Some(self.all_censored)));
                bins.push(bin);
            }
        }
        bins
    }
}

fn stored(all: &[Trials]) -> (Vec<Observation>, Distributions) {
    let mut distributions = Distributions::default();
    for trials in all {
        distributions.add("", &trials.bins());
    }
    (all.iter().map(Trials::summary).collect(), distributions)
}

/// Each two of `all` make a series, as does one that is left over.
fn judge_in_twos(all: &[Trials]) -> Finding {
    let (points, distributions) = stored(all);
    let series: Vec<Series<'_>> = points.chunks(2).map(series).collect();
    judge(&series, "engine", &distributions)
}

/// Two points that agree.
fn sound_pair() -> [Trials; 2] {
    [Trials::new("a", &[500, 500]), Trials::new("b", &[490, 510])]
}

fn assert_finds(finding: &Finding, verdict: Verdict, words: &str) {
    assert_eq!(finding.verdict, verdict, "{}", finding.reason);
    assert!(finding.reason.contains(words), "{}", finding.reason);
}

#[test]
fn only_real_tests_are_counted() {
    let finding = judge_in_twos(&sound_pair().map(|trials| trials.with("iterations", &[1000])));
    assert_eq!(finding.verdict, Consistent);
    assert_eq!(
        finding.reason,
        "2 tests on 1 pair; the least p is for rounds at b"
    );
}

#[test]
fn what_was_too_thin_is_named() {
    let finding = judge_in_twos(&[
        Trials::new("a", &[25, 25]).with("iterations", &[49, 1]),
        Trials::new("b", &[24, 26]).with("iterations", &[50, 0]),
    ]);
    assert_finds(&finding, Consistent, "2 tests on 1 pair");
    assert!(finding.reason.ends_with("; not tested: iterations at b"));
}

#[test]
fn a_difference_that_pooling_would_hide_is_found() {
    for (first, second) in [([0, 30], [10_000, 0]), ([19_981, 19], [20_000, 0])] {
        let finding = judge_in_twos(&[Trials::new("a", &first), Trials::new("b", &second)]);
        assert_finds(&finding, Contradicted, "rounds at b");
    }
}

#[test]
fn a_metric_that_one_point_lacks_or_often_lacks_is_a_difference() {
    for leaders in [&[][..], &[250, 250]] {
        let [a, b] = sound_pair();
        let finding = judge_in_twos(&[
            a.with("energy_leader", &[500, 500]),
            b.with("energy_leader", leaders),
        ]);
        assert_finds(&finding, Contradicted, "energy_leader at b");
    }
}

#[test]
fn a_sound_pair_does_not_cover_for_one_that_shows_nothing() {
    let varied = Trials::new("", &[500, 500]);
    let censored = Trials {
        all_censored: true,
        ..varied.clone()
    };
    let constant = Trials {
        energy_mean_sd: 0.0,
        ..Trials::new("", &[1000])
    };
    for (trials, words) in [
        (censored, "every trial was censored at c"),
        (constant, "nothing could be tested at d"),
        (
            Trials::new("", &[49, 1]),
            "only a mean could be tested at d",
        ),
        (Trials::new("", &[14, 15]), "each point needs 30 trials"),
    ] {
        let mut all = sound_pair().to_vec();
        for name in ["c", "d"] {
            all.push(Trials {
                name,
                ..trials.clone()
            });
        }
        assert_finds(&judge_in_twos(&all), Inconclusive, words);
    }
}

#[test]
fn a_point_without_a_partner_is_not_passed_over() {
    let [a, b] = sound_pair();
    let alone = Trials::new("c", &[500, 500]);
    let finding = judge_in_twos(&[a, b, alone.clone()]);
    assert_finds(&finding, Inconclusive, "no point to compare with c");
    assert_finds(&judge_in_twos(&[alone]), Inconclusive, "no pair");
}

#[test]
fn missing_histograms_are_not_null_metrics() {
    let (points, _) = stored(&sound_pair());
    let finding = judge(&[series(&points)], "engine", &Distributions::default());
    assert_finds(&finding, Inconclusive, "not tested: rounds at b");
}

#[test]
fn every_point_of_a_level_is_compared_with_its_counterpart() {
    for (last, expected) in [([110, 890], Consistent), ([500, 500], Contradicted)] {
        let mut all = sound_pair().to_vec();
        for (name, rounds) in [("c", [100, 900]), ("d", last)] {
            all.push(Trials {
                table_seed: 1.0,
                ..Trials::new(name, &rounds)
            });
        }
        let (points, distributions) = stored(&all);
        let mut series = series(&points[..2]);
        series.levels[0].points.push(&points[2]);
        series.levels[1].points.push(&points[3]);
        let finding = judge(&[series], "engine", &distributions);
        assert_finds(&finding, expected, "4 tests on 2 pairs");
    }
}

#[test]
fn points_that_share_their_coins_are_not_tested() {
    let names = ["a/paired=true/device", "a/paired=true/cohort"];
    let finding = judge_in_twos(&names.map(|name| Trials::new(name, &[500, 500])));
    assert_finds(&finding, Inconclusive, "the tests need independent trials");
}
