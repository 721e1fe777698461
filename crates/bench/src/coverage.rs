//! How often the 95% intervals of `elect fit` hold a constant that is known.

use std::f64::consts::E;

use elect_channel::{Coins, Streams};
use elect_messages::{number, table};
use elect_report::FitRecord;
use rand::RngExt;
use rayon::prelude::*;

use crate::bench::Bench;
use crate::subjects::SUBJECTS;
use crate::sweep::Sweep;

/// At 95%, the share that is covered is then known to about 3%.
const SWEEPS: u64 = 200;

/// After a change to the intervals that these sweeps prompted, give a new one.
const SEED: u64 = 2;

/// A constant of the energy of an algorithm.
struct Known {
    algorithm: &'static str,
    law: &'static str,
    /// `"a"` or `"b"`.
    constant: &'static str,
    value: f64,
}

const KNOWN: [Known; 5] = [
    Known {
        algorithm: "halving",
        law: "log n",
        constant: "a",
        value: 0.5,
    },
    Known {
        algorithm: "halving",
        law: "log n",
        constant: "b",
        value: 1.0,
    },
    Known {
        algorithm: "aloha",
        law: "1",
        constant: "a",
        value: E,
    },
    // The height of a stair with `lean`: a fortieth of the rise in the mean from
    // n = 2^2^7.5 to 2^2^47.5, on 200,000 trials each.
    Known {
        algorithm: "las-vegas-no-cd",
        law: "log log n",
        constant: "b",
        value: 31.162,
    },
    // Its energy is ⌈log N⌉ + 1.
    Known {
        algorithm: "tournament",
        law: "log N",
        constant: "b",
        value: 1.0,
    },
];

/// A row for each known constant.
pub fn by_constant(bench: &Bench) -> String {
    let mut rows = Vec::new();
    for known in &KNOWN {
        let numbers = (0..SWEEPS).into_par_iter();
        let intervals: Vec<(f64, f64)> = numbers
            .filter_map(|number| known.interval(bench, number))
            .collect();
        let covered = intervals
            .iter()
            .filter(|(low, high)| (low..=high).contains(&&known.value));
        let mut margins: Vec<f64> = intervals
            .iter()
            .map(|(low, high)| (high - low) / 2.0)
            .collect();
        margins.sort_by(f64::total_cmp);
        rows.push(vec![
            known.algorithm.into(),
            known.law.into(),
            format!("{} = {}", known.constant, number(known.value)),
            format!("{} of {}", covered.count(), intervals.len()),
            format!("± {}", number(margins[margins.len() / 2])),
        ]);
    }
    table(
        &["algorithm", "law", "constant", "covered", "median margin"],
        &rows,
    )
}

impl Known {
    /// The interval on the sweep with this `number`, if a line was fitted.
    fn interval(&self, bench: &Bench, number: u64) -> Option<(f64, f64)> {
        let sweep = self.sweep(
            number,
            &mut Streams::new(SEED, self.algorithm).trial(number),
        );
        let fit = elect_report::fit(
            &bench.catalogue,
            &bench.run(&sweep),
            "energy_max",
            self.law,
            &[],
        );
        let FitRecord {
            a_low,
            a_high,
            b_low,
            b_high,
            ..
        } = fit.ok()?.records.pop()?;
        if self.constant == "a" {
            a_low.zip(a_high)
        } else {
            b_low.zip(b_high)
        }
    }

    /// It starts at 2^8 or later, since the constants are limits for large
    /// sizes. Half the sweeps have whole exponents at their ends.
    fn sweep(&self, seed: u64, coins: &mut Coins) -> Sweep {
        let subject = SUBJECTS
            .iter()
            .find(|subject| subject.algorithm == self.algorithm);
        let mut sweep = Sweep::new(subject.expect("it is a subject"), seed);
        let steps = if coins.random() { 1.0 } else { 10.0 };
        let points = coins.random_range(6..=40);
        let (key, power, spacing, ends) = match self.algorithm {
            "tournament" => ("id_space", "2^", "log", [8.0..16.0, 30.0..120.0]),
            _ => ("n", "2^2^", "loglog", [3.0..8.0, 16.0..48.0]),
        };
        let [from, to] = ends.map(|range| f64::ceil(coins.random_range(range) * steps) / steps);
        sweep.set(key, format!("{{ from = '{power}{from}', to = '{power}{to}', points = {points}, spacing = '{spacing}' }}"));
        sweep.set("trials", [10, 30, 100, 300][coins.random_range(0..4)]);
        match self.algorithm {
            "tournament" => sweep.set("n", 2),
            "las-vegas-no-cd" => sweep.set("constants", "'lean'"),
            _ => {}
        }
        sweep
    }
}
