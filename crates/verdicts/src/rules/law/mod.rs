//! Judges a series against a growth law and its rivals.
//!
//! A good fit proves little, so a law must predict. This module picks the
//! levels that can be used, with `id_sets`, and puts the parts together:
//!
//! 1. `rivals` lists the laws to compare with.
//! 2. `candidates` has their values on the range, and knows which of them the
//!    range can separate.
//! 3. `ruling` fits a `line` for each, and decides. It sees only numbers.
//! 4. `explanation` and `advice` put the ruling into words.

mod advice;
mod candidates;
mod explanation;
mod id_sets;
mod line;
mod rivals;
mod ruling;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use elect_channel::Streams;
use elect_maths::draws::normal;
use elect_maths::exp;
use elect_messages::{counted, plus_minus};

use crate::data::{Observation, Reading, Series, first_infinite, total};
use crate::finding::{Finding, Verdict};
use crate::formula::{Formula, Magnitude};
use advice::wider_range;
use candidates::{Candidate, Candidates, LAW};
use explanation::explain;
pub use id_sets::allow_for_random_ids;
use id_sets::{OneMethod, one_method};
use line::Line;
pub use rivals::usual_rivals;
use ruling::{Ruling, Scores};

/// Three for each half: one more than a line has constants.
const LEAST_LEVELS: usize = 6;

/// A fit squares a law's values, and the square of a larger one could overflow.
const LARGEST_VALUE: f64 = 1e150;

/// At this normal quantile, an interval reaches one standard error each way.
const ONE_STANDARD_ERROR: f64 = 1.0;

/// How often the means are redrawn within their standard errors. More would
/// find the share below more exactly, and take longer.
const REDRAWS: usize = 200;

/// A verdict must hold in 95% of the redraws.
const LEAST_STEADY_REDRAWS: usize = 190;

/// The claim that metric = a + b·law, and that no rival predicts as well.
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
}

/// The predictions of the two candidates that matter most.
pub struct Predictions {
    /// Those of the law that is judged.
    pub law: Prediction,
    /// Those of the rival with the least error.
    pub nearest_rival: Prediction,
}

/// What a law predicts from its fit to the lower half of a series.
pub struct Prediction {
    /// The law, as it was written.
    pub name: String,
    /// One for each level.
    pub values: Vec<f64>,
}

impl LawClaim {
    /// Judges the claim on one series.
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
        let measured: Vec<f64> = readings.iter().map(|reading| reading.value).collect();
        let scores = Scores::new(&candidates, &measured);
        let ruling = scores.ruling();

        let mut verdict = ruling.verdict();
        let mut reason = explain(ruling, &scores);
        if let Ruling::TooNarrow(_) = ruling {
            reason += &format!("; {}", wider_range(self, series));
        }
        if verdict != Verdict::Inconclusive && !is_steady(verdict, &candidates, &readings) {
            verdict = Verdict::Inconclusive;
            reason += "; but sampling error could change that, so run more trials";
        }
        let failed = total(series.points(), "failed");
        if failed > 0 {
            reason += &format!("; note that {} failed to elect", counted(failed, "trial"));
        }

        let law = &candidates.all[LAW];
        let finding = Finding {
            verdict,
            measured: self.with_constants(law.whole_fit(&measured)),
            reason,
        };
        let predictions = Predictions {
            law: predict(law, &measured),
            nearest_rival: predict(&candidates.all[scores.nearest_rival()], &measured),
        };
        Ok((finding, predictions))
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
                "{} of {}, where a prediction needs {LEAST_LEVELS}; {}",
                counted(readings.len() as u64, "usable value"),
                self.along.join(" and "),
                wider_range(self, series)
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
        Ok(readings)
    }

    /// The candidates on `series`, if there is anything to decide between.
    fn candidates_on(&self, series: &Series<'_>) -> Result<Candidates, String> {
        let candidates = self.candidates(series.levels.len(), &|level, column| {
            series.levels[level].first().magnitude(column)
        });
        let law_stands_still = !self.law.is_constant() && !candidates.all[LAW].varies();
        if candidates.all.len() < 2 || law_stands_still {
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
    ) -> Candidates {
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
        Candidates::new(offered)
    }

    /// The law with the constants of `line` filled in.
    fn with_constants(&self, line: Line) -> String {
        let a = plus_minus(line.a, line.a_margin);
        if self.law.is_constant() {
            return a;
        }
        let b = plus_minus(line.b, line.b_margin);
        format!("({a}) + ({b}) · {}", self.law.as_factor())
    }
}

fn can_be_fitted(value: f64) -> bool {
    value.abs() < LARGEST_VALUE
}

fn predict(candidate: &Candidate, measured: &[f64]) -> Prediction {
    let line = candidate.lower_fit(measured);
    Prediction {
        name: candidate.name.clone(),
        values: candidate.values.iter().map(|&g| line.at(g)).collect(),
    }
}

/// Whether `verdict` survives the sampling error of `readings`.
fn is_steady(verdict: Verdict, candidates: &Candidates, readings: &[Reading]) -> bool {
    // Fixed coins, so that the same data always get the same verdict.
    let mut coins = Streams::new(0, "redraws").trial(0);
    let mut agreeing = 0;
    for _ in 0..REDRAWS {
        let mut redrawn = Vec::new();
        for reading in readings {
            // Log-normal, so that the value stays positive.
            let relative_error = (reading.high - reading.value) / reading.value;
            redrawn.push(reading.value * exp(relative_error * normal(&mut coins)));
        }
        if Scores::new(candidates, &redrawn).ruling().verdict() == verdict {
            agreeing += 1;
        }
    }
    agreeing >= LEAST_STEADY_REDRAWS
}
