//! A formula's value at a point, with its sampling error.

use super::{Formula, Magnitude, Observation};
use crate::store::Cell;
use crate::summary::{Moments, student, wilson};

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
        let metrics = || formula.columns.iter().filter(|column| Observation::is_metric(column));
        let is_measured =
            metrics().count() > 0 || formula.columns.iter().any(|column| column == "worst_rounds");
        let searched =
            is_measured && point.record.cell("ids_exhaustive") == Some(&Cell::Flag(Some(false)));
        let censored =
            metrics().any(|metric| point.record.real(&format!("{metric}_mean")).is_none());
        let (low, high) = (ends[0].min(ends[1]).min(value), ends[0].max(ends[1]).max(value));
        value.is_finite().then_some(Self { value, low, high, censored, searched })
    }

    /// The mean over points that repeat one measurement, such as with several tables.
    pub fn pooled(points: &[&Observation], formula: &Formula, z: f64) -> Option<Self> {
        let readings: Vec<Self> =
            points.iter().filter_map(|point| Self::at(point, formula, z)).collect();
        let moments: Moments = readings.iter().map(|reading| reading.value).collect();
        let Some(deviation) = moments.deviation() else { return readings.first().copied() };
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
}

fn interval(point: &Observation, column: &str, z: f64) -> Option<[f64; 2]> {
    let real = |suffix: &str| point.record.real(&format!("{column}{suffix}"));
    if Observation::is_rate(column) {
        return Some(wilson(real("")?, point.record.real("trials")?, z).into());
    }
    let (mean, count) = (real("_mean")?, real("_count")?);
    let half = student(z, count) * real("_sd")? / count.sqrt();
    // A heavy tail can stretch the interval far below every trial.
    Some([(mean - half).max(real("_min")?), mean + half])
}
