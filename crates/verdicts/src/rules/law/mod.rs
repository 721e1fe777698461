//! Judges a series against a growth law and its rivals.
//!
//! A good fit proves little, so a law must beat its rivals by more than stairs
//! and noise can explain. This module picks the levels that can be used, with
//! `id_sets`, and puts the parts together:
//!
//! 1. `rivals` lists the laws to compare with.
//! 2. `candidates` has their values on the range, and knows which of them the
//!    range can separate.
//! 3. `stretch` leaves out the lowest levels. On the rest, `fits` has a `line`
//!    for each candidate, and `ruling` decides by the `thresholds`. These see
//!    only numbers.
//! 4. `explanation` puts the ruling into words.
//! 5. `advice` names a sweep that would decide, within the `widest` range.

mod advice;
mod candidates;
mod explanation;
mod fits;
mod id_sets;
mod line;
mod rivals;
mod ruling;
mod stretch;
#[cfg(test)]
mod tests;
mod thresholds;
mod widest;

use std::cmp::Ordering;

use elect_algorithms::catalogue::ID_SPACE;
use elect_messages::counted;

use crate::data::{Observation, Reading, Series, first_infinite, levels_sharing, total};
use crate::finding::{Finding, Verdict};
use crate::formula::{Formula, Magnitude};
use candidates::{Candidate, LAW, distinct};
use explanation::explain;
use fits::Fits;
pub use id_sets::allow_for_random_ids;
use id_sets::{OneMethod, one_method};
pub use rivals::usual_rivals;
use stretch::{Decision, Extent, decide};

/// Fewer can hardly show their own scatter about a line.
const LEAST_LEVELS: usize = 6;

/// A fit squares a law's values, and the square of a larger one could overflow.
const LARGEST_VALUE: f64 = 1e150;

/// At this normal quantile, an interval reaches one standard error each way.
const ONE_STANDARD_ERROR: f64 = 1.0;

/// At a size of 2 to this power, every power of the size is past
/// [`LARGEST_VALUE`], and no power of its logarithm that anyone would try.
const LOG2_OF_A_VAST_SIZE: f64 = 1e6;

/// The claim that metric = a + b·law, and that no rival fits as well.
#[derive(Clone, Debug)]
pub struct LawClaim {
    /// What was measured.
    pub metric: Formula,
    /// How it is claimed to grow.
    pub law: Formula,
    /// The laws to beat, besides a constant. See [`usual_rivals`].
    pub rivals: Vec<Formula>,
    /// The parameters that vary within a series.
    pub along: Vec<String>,
}

/// A finding on one series, with what a figure of it needs.
pub struct LawFit<'a> {
    /// The verdict and its reason.
    pub finding: Finding,
    /// The levels that were used, by rising law.
    pub series: Series<'a>,
    /// What was judged there. For the worst IDs, it is that of one method.
    pub metric: Formula,
    /// That method, in words.
    pub method: Option<String>,
    /// `None` if nothing could be fitted.
    pub predictions: Option<Predictions>,
    /// Whether it is inconclusive for want of sizes or trials.
    wants_another_sweep: bool,
}

/// The predictions of the law and its rivals.
pub struct Predictions {
    /// Those of the law that is judged.
    pub law: Prediction,
    /// Those of its rivals, of which there is at least one. The nearest to the
    /// data comes first.
    pub rivals: Vec<Prediction>,
    /// How many of the lowest levels were left out of all these fits.
    pub left_out: usize,
}

/// What a law predicts from its fit to the levels that were judged.
pub struct Prediction {
    /// The law, as it was written.
    pub name: String,
    /// One for each level.
    pub values: Vec<f64>,
}

impl LawClaim {
    /// Judges the claim on one series. [`Self::advise`] completes the reason.
    pub fn judge<'a>(&self, series: &Series<'a>) -> LawFit<'a> {
        let OneMethod {
            series: usable,
            metric,
            name: method,
        } = one_method(self.usable(series), &self.metric);
        let judged = Self {
            metric,
            ..self.clone()
        };
        let (mut finding, predictions) = match first_infinite(series.points(), &self.metric) {
            Some(point) => (Finding::infinite(&self.metric, point), None),
            None => match judged.fit(&usable) {
                Ok((finding, predictions)) => (finding, Some(predictions)),
                Err(reason) => (Finding::inconclusive(reason), None),
            },
        };
        let wants_another_sweep = finding.verdict == Verdict::Inconclusive
            && (predictions.is_some() || usable.levels.len() < LEAST_LEVELS);
        if finding.verdict == Verdict::Consistent
            && let Some(point) = self.unmeasured_point(series)
        {
            finding.verdict = Verdict::Inconclusive;
            finding.reason += &format!("; but {} has no value at {}", self.metric, point.name());
        }
        if let Some(method) = &method {
            finding.reason += &format!("; judged on {method}");
        }
        LawFit {
            finding,
            series: usable,
            metric: judged.metric,
            method,
            predictions,
            wants_another_sweep,
        }
    }

    /// The levels that can be judged, by rising law.
    fn usable<'a>(&self, series: &Series<'a>) -> Series<'a> {
        let mut usable = series.clone();
        let levels = &mut usable.levels;
        levels.retain(|level| {
            self.laws_apply_at(level.first())
                && level.reading(&self.metric, ONE_STANDARD_ERROR).is_some()
        });
        levels.sort_by(|a, b| self.compare(a.first(), b.first()));
        usable
    }

    /// Whether the law has a value at `point`, and no rival is undefined there
    /// as log log log n is at n = 2.
    fn laws_apply_at(&self, point: &Observation) -> bool {
        let is_defined_or_null = self.rivals.iter().all(|rival| {
            let value = point.evaluate(rival);
            value.is_none_or(|value| value > f64::NEG_INFINITY)
        });
        is_defined_or_null && point.evaluate(&self.law).is_some_and(can_be_fitted)
    }

    /// By the law, and then along the axis.
    fn compare(&self, a: &Observation, b: &Observation) -> Ordering {
        let axis = self.along.first().map_or("", String::as_str);
        let a = (a.evaluate(&self.law), a.rank(axis));
        let b = (b.evaluate(&self.law), b.rank(axis));
        a.partial_cmp(&b).unwrap_or(Ordering::Equal)
    }

    /// A point that is left out only because the metric is null there.
    /// Censoring does that to a quantile just where it outgrows the law.
    fn unmeasured_point<'a>(&self, series: &Series<'a>) -> Option<&'a Observation> {
        series
            .points()
            .find(|point| self.laws_apply_at(point) && point.evaluate(&self.metric).is_none())
    }

    /// Fits and rules on usable levels, or else says why it cannot.
    fn fit(&self, series: &Series<'_>) -> Result<(Finding, Predictions), String> {
        let readings = self.readings(series)?;
        let candidates = self.candidates_on(series)?;
        let values: Vec<Vec<f64>> = candidates.iter().map(|law| law.values.clone()).collect();
        let measured = readings.iter().map(|reading| reading.value).collect();
        let sharing = levels_sharing(series);
        let mut errors = Vec::new();
        for (reading, levels) in readings.iter().zip(&sharing) {
            errors.push(relative_error(reading) * levels.sqrt());
        }
        let fits = Fits::new(candidates, measured, errors);
        let decision = decide(fits, &self.extent_of(series));

        let mut reason = explain(&decision);
        if sharing.iter().any(|&levels| levels > 1.0) {
            reason += "; points that may share coins count with wider errors";
        }
        let failed = total(series.points(), "failed");
        if failed > 0 {
            reason += &format!("; note that {} failed to elect", counted(failed, "trial"));
        }
        let finding = Finding {
            verdict: decision.ruling.verdict(),
            measured: String::new(),
            reason,
        };
        let mut rivals = Vec::new();
        for rival in decision.fits.rivals_by_nearness() {
            rivals.push(predict(&decision, rival, &values[rival]));
        }
        let predictions = Predictions {
            law: predict(&decision, LAW, &values[LAW]),
            rivals,
            left_out: decision.left_out,
        };
        Ok((finding, predictions))
    }

    fn extent_of(&self, series: &Series<'_>) -> Extent {
        let [axis] = self.along.as_slice() else {
            return Extent::Other;
        };
        let levels = series.levels.iter();
        match levels.map(|level| level.first().log2_size(axis)).collect() {
            Some(bits) => self.extent(series.levels[0].first(), bits),
            None => Extent::Other,
        }
    }

    /// The extent of a size with these `bits`, at points like `point`.
    fn extent(&self, point: &Observation, bits: Vec<f64>) -> Extent {
        let axis = self.along[0].as_str();
        let at_a_vast_size = self.law.evaluate(&|column| {
            if column == axis {
                Some(Magnitude::from_log2(LOG2_OF_A_VAST_SIZE))
            } else {
                point.magnitude(column)
            }
        });
        let is_slow = self.along.len() == 1 && at_a_vast_size.is_some_and(can_be_fitted);
        // Devices with IDs run on the device engine, so their n is never large.
        let has_ids = point.log2_size(ID_SPACE.name).is_some();
        if is_slow && axis == "n" && !has_ids {
            Extent::Devices(bits)
        } else if is_slow && axis == ID_SPACE.name && !self.law.reads("n") {
            Extent::Ids(bits)
        } else {
            Extent::Size(bits)
        }
    }

    /// The metric at each level, if a law can be fitted to that.
    fn readings(&self, series: &Series<'_>) -> Result<Vec<Reading>, String> {
        let readings: Vec<Reading> = series
            .levels
            .iter()
            .filter_map(|level| level.reading(&self.metric, ONE_STANDARD_ERROR))
            .collect();
        if readings.len() < LEAST_LEVELS {
            return Err(format!(
                "{} of {}, where a verdict needs {LEAST_LEVELS}",
                counted(readings.len() as u64, "usable value"),
                self.along.join(" and ")
            ));
        }
        if let Some(why) = readings.iter().find_map(Reading::why_only_a_lower_bound) {
            return Err(why.into());
        }
        if readings.iter().any(|reading| reading.value <= 0.0) {
            return Err(format!(
                "{} is not positive everywhere, and errors are relative",
                self.metric
            ));
        }
        if !readings
            .iter()
            .all(|reading| can_be_fitted(reading.value) && can_be_fitted(1.0 / reading.value))
        {
            return Err(format!("{} is too large or too small to fit", self.metric));
        }
        Ok(readings)
    }

    /// The candidates on `series`, if there is anything to decide between.
    fn candidates_on(&self, series: &Series<'_>) -> Result<Vec<Candidate>, String> {
        let candidates = self.candidates(series.levels.len(), &|level, column| {
            series.levels[level].first().magnitude(column)
        });
        let law_stands_still = !self.law.is_constant() && !candidates[LAW].varies();
        if candidates.len() < 2 || law_stands_still {
            return Err(format!(
                "{} does not vary in this series, or has no rival that does",
                self.law
            ));
        }
        Ok(candidates)
    }

    /// The law, a constant and the rivals, at so many `levels`. `column` gives
    /// a column's value at a level. A law that lacks a value is left out.
    fn candidates(
        &self,
        levels: usize,
        column: &dyn Fn(usize, &str) -> Option<Magnitude>,
    ) -> Vec<Candidate> {
        let constant = Formula::known("1");
        let mut offered = Vec::new();
        for law in [&self.law, &constant].into_iter().chain(&self.rivals) {
            let values: Vec<f64> = (0..levels)
                .filter_map(|level| law.evaluate(&|name| column(level, name)))
                .filter(|&value| can_be_fitted(value))
                .collect();
            if values.len() == levels {
                let name = law.to_string();
                offered.push(Candidate { name, values });
            }
        }
        distinct(offered)
    }
}

fn can_be_fitted(value: f64) -> bool {
    value.abs() < LARGEST_VALUE
}

/// The standard error of `reading`, as a share of it.
fn relative_error(reading: &Reading) -> f64 {
    (reading.high - reading.value) / reading.value
}

/// The line of the candidate `law`, at these `values` of it.
fn predict(decision: &Decision, law: usize, values: &[f64]) -> Prediction {
    let line = decision.fits.lines[law];
    Prediction {
        name: decision.fits.candidates[law].name.clone(),
        values: values.iter().map(|&g| line.at(g)).collect(),
    }
}
