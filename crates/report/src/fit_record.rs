//! One series of `elect fit --json`. docs/claims.md lists the fields.

use elect_verdicts::{Constant, Formula};
use serde::Serialize;

use crate::experiment::SeriesFinding;

/// The verdict on one series. The numbers are null if no line was fitted.
#[derive(Clone, Debug, Serialize)]
#[allow(missing_docs, reason = "the manual describes them")]
pub struct FitRecord {
    pub series: String,
    pub verdict: &'static str,
    pub why: String,
    pub a: Option<f64>,
    pub a_low: Option<f64>,
    pub a_high: Option<f64>,
    pub a_sampling_margin: Option<f64>,
    pub b: Option<f64>,
    pub b_low: Option<f64>,
    pub b_high: Option<f64>,
    pub b_sampling_margin: Option<f64>,
    pub band: Option<String>,
}

impl FitRecord {
    pub(crate) fn new(series: &SeriesFinding, law: &Formula) -> Self {
        let constants = series.constants.as_ref();
        let [a, a_low, a_high, a_sampling_margin] = fields(constants.map(|found| found.a));
        let [b, b_low, b_high, b_sampling_margin] = fields(constants.map(|found| found.b));
        Self {
            series: series.label.clone(),
            verdict: series.finding.verdict.name(),
            why: series.finding.reason.clone(),
            a,
            a_low,
            a_high,
            a_sampling_margin,
            b,
            b_low,
            b_high,
            b_sampling_margin,
            band: constants.and_then(|found| Some(found.band?.text(law))),
        }
    }
}

fn fields(constant: Option<Constant>) -> [Option<f64>; 4] {
    let Some(Constant {
        value,
        margin,
        sampling_margin,
    }) = constant
    else {
        return [None; 4];
    };
    [value, value - margin, value + margin, sampling_margin].map(Some)
}
