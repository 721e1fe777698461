//! A formula's value at a point, with its sampling error.

use super::{Formula, Magnitude, Observation, Z_STRICT};
use crate::summary::{METRICS, Moments, student, wilson};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading {
    pub value: f64,
    pub low: f64,
    pub high: f64,
    /// Trials were cut off, so the true value is at least this.
    pub censored: bool,
    /// The worst IDs were searched for and not enumerated, so the true value is at least this.
    pub searched: bool,
}

impl Reading {
    /// The interval has the normal quantile `z`. It takes the formula to be monotone in its metrics.
    pub fn at(point: &Observation, formula: &Formula, z: f64) -> Option<Self> {
        let value = formula.evaluate(&|column| point.magnitude(column))?;
        let ends = [0, 1].map(|end| {
            let shifted =
                |column: &str| interval(point, column, z).map(|ends| Magnitude::Plain(ends[end]));
            formula
                .evaluate(&|column| shifted(column).or_else(|| point.magnitude(column)))
                .unwrap_or(value)
        });
        let metrics = || {
            formula
                .columns
                .iter()
                .filter(|column| Observation::is_metric(column))
        };
        let is_measured = |column: &String| {
            column == "worst_rounds" || METRICS.iter().any(|(metric, _)| column.starts_with(metric))
        };
        let searched = point.is_searched() && formula.columns.iter().any(is_measured);
        let censored =
            metrics().any(|metric| point.record.real(&format!("{metric}_mean")).is_none());
        let (low, high) = (
            ends[0].min(ends[1]).min(value),
            ends[0].max(ends[1]).max(value),
        );
        value.is_finite().then_some(Self {
            value,
            low,
            high,
            censored,
            searched,
        })
    }

    /// The mean over points that repeat one measurement, such as with several tables.
    pub fn pooled(points: &[&Observation], formula: &Formula, z: f64) -> Option<Self> {
        let readings: Vec<Self> = points
            .iter()
            .filter_map(|point| Self::at(point, formula, z))
            .collect();
        let moments: Moments = readings.iter().map(|reading| reading.value).collect();
        let Some(deviation) = moments.deviation() else {
            return readings.first().copied();
        };
        let count = readings.len() as f64;
        let half = student(z, count) * deviation / count.sqrt();
        let floor = if readings.iter().all(|reading| reading.value >= 0.0) {
            0.0
        } else {
            f64::NEG_INFINITY
        };
        Some(Self {
            value: moments.mean,
            low: (moments.mean - half).max(floor),
            high: moments.mean + half,
            censored: readings.iter().any(|reading| reading.censored),
            searched: readings.iter().any(|reading| reading.searched),
        })
    }

    pub fn is_lower_bound(&self) -> bool {
        self.censored || self.searched
    }

    pub fn why_only_a_lower_bound(&self) -> Option<&'static str> {
        let censored = "some trials were censored, so their means are unknown; raise any `max_rounds`, or judge a quantile";
        let searched =
            "some worst sets are only lower estimates; keep to sizes at which all sets are tried";
        self.censored
            .then_some(censored)
            .or(self.searched.then_some(searched))
    }
}

fn interval(point: &Observation, column: &str, z: f64) -> Option<[f64; 2]> {
    let real = |suffix: &str| point.record.real(&format!("{column}{suffix}"));
    if Observation::is_rate(column) {
        return Some(wilson(real("")?, point.record.real("trials")?, z).into());
    }
    let (mean, count) = (real("_mean")?, real("_count")?);
    let half = student(z, count) * real("_sd").unwrap_or(0.0) / count.sqrt();
    // Trials can all agree by chance. So a verdict on a single point allows for a share z²/count of
    // trials, too rare to have been seen, that differ by the mean itself.
    let is_random = ["", "random"].contains(&point.text("ids"));
    let half = half.max(if z >= Z_STRICT && is_random {
        mean * z * z / count
    } else {
        0.0
    });
    Some([(mean - half).max(0.0), mean + half])
}
