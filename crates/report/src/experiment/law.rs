//! A check of a law: the verdict on each series, its constants, and whether
//! those hold at sizes that the fit did not see.

use elect_verdicts::rules::law::{LawClaim, LawFit, allow_for_random_ids, usual_rivals};
use elect_verdicts::{
    Finding, Formula, LawConstants, Observation, Series, SeriesBuilder, Verdict, first_infinite,
};

use super::check_result::{CheckResult, SeriesFinding, with_source};
use super::headline_figure::HeadlineFigure;
use crate::charts::{JudgedSeries, LawChart};
use crate::filter::Filter;

/// How the names of the columns of the bucket search begin.
const SEARCHED: &str = "search_";

/// The keys of a check with a `law`.
pub(super) struct LawCheck {
    pub law: Formula,
    /// If empty, the law gets the usual ones.
    pub rivals: Vec<Formula>,
    /// The points at which the constants are tested, if any.
    pub holds_at: Option<Filter>,
    pub headline: Option<HeadlineFigure>,
}

/// What a check of any rule knows.
pub(super) struct Subject<'a> {
    pub metric: &'a Formula,
    /// The points that it selects, of `all`.
    pub points: &'a [&'a Observation],
    pub all: &'a [Observation],
    pub builder: SeriesBuilder<'a>,
    pub is_control: bool,
}

impl LawCheck {
    pub fn judge(&self, subject: &Subject<'_>) -> CheckResult {
        let Subject {
            metric,
            points,
            builder,
            ..
        } = subject;
        let held_out = self.held_out(subject);
        let context = [points, held_out.as_slice()].concat();
        let series = builder.build_within(points, &context);
        let is_infinite = first_infinite(points.iter().copied(), metric).is_some();
        if !is_infinite && series.iter().all(|series| series.levels.len() == 1) {
            let reason = format!("no series varies {}; sweep it", builder.along.join(" or "));
            return CheckResult::whole(Finding::inconclusive(reason));
        }
        let claim = LawClaim {
            metric: (*metric).clone(),
            law: self.law.clone(),
            rivals: match self.rivals.as_slice() {
                [] => usual_rivals(&self.law, builder.along, points),
                named => named.to_vec(),
            },
            along: builder.along.to_vec(),
        };
        let others = builder.build_within(&held_out, &context);
        let mut result = CheckResult::default();
        let mut judged = Vec::new();
        for series in &series {
            let mut fit = claim.judge(series);
            // A caption names the method apart, and has no use for advice.
            let mut unadvised = fit.finding.reason.clone();
            if let Some(method) = &fit.method {
                unadvised = unadvised.replace(&format!("; judged on {method}"), "");
            }
            claim.advise(&mut fit, series, builder.catalogue);
            let others = others.iter().find(|others| others.label == series.label);
            let mut found = self.series_finding(subject, series, &fit, others);
            let reason = found
                .finding
                .reason
                .replace(&fit.finding.reason, &unadvised);
            let points: Vec<&Observation> = series.points().collect();
            found.finding = with_source(found.finding, &points, &[metric, &self.law]);
            judged.push(JudgedSeries {
                swept: series,
                fit,
                verdict: found.finding.verdict,
                reason,
                constants: found.constants.clone(),
                unseen: others,
            });
            result.series.push(found);
        }
        if !subject.is_control {
            let chart = LawChart {
                catalogue: builder.catalogue,
                claim: &claim,
                series: &judged,
            };
            result.figure = Some(chart.figure());
            if let Some(headline) = &self.headline {
                result.headline_figure = headline.draw(&chart);
            }
        }
        result
    }

    /// The points of `holds_at` that the check does not fit.
    fn held_out<'a>(&self, subject: &Subject<'a>) -> Vec<&'a Observation> {
        let Some(filter) = &self.holds_at else {
            return Vec::new();
        };
        let mut points = filter.select(subject.all);
        points.retain(|point| {
            subject
                .points
                .iter()
                .all(|fitted| fitted.name() != point.name())
        });
        points
    }

    fn series_finding(
        &self,
        subject: &Subject<'_>,
        series: &Series<'_>,
        fit: &LawFit<'_>,
        others: Option<&Series<'_>>,
    ) -> SeriesFinding {
        let mut finding = fit.finding.clone();
        let constants = fit
            .predictions
            .as_ref()
            .and_then(|_| LawConstants::of(&fit.series, &fit.metric, &self.law));
        // A control may be there to show just what random sets do.
        if !subject.is_control {
            allow_for_random_ids(&mut finding, &self.law, series);
        }
        if let Some(constants) = &constants {
            // A band round a law that may be wrong would only mislead.
            finding.measured = if finding.verdict == Verdict::Consistent {
                constants.text()
            } else {
                constants.line_text()
            };
            if self.holds_at.is_some() && finding.verdict == Verdict::Consistent {
                let tested = match others {
                    Some(others) => constants.hold_at(others),
                    None => Finding::inconclusive("`holds_at` selects no point of this series"),
                };
                add_test_of_constants(&mut finding, &tested);
            }
        }
        let left_out = fit.predictions.as_ref().map_or(0, |own| own.left_out);
        let judged = fit.series.levels.iter().skip(left_out);
        let mut columns = fit.metric.columns().iter();
        SeriesFinding {
            label: series.label.clone(),
            finding,
            constants,
            judged: judged.map(|level| level.first().name().into()).collect(),
            is_on_searched_sets: columns.any(|column| column.starts_with(SEARCHED)),
        }
    }
}

fn add_test_of_constants(finding: &mut Finding, tested: &Finding) {
    finding.verdict = tested.verdict;
    if tested.verdict == Verdict::Consistent {
        finding.measured += &format!("; {}", tested.reason);
    } else {
        finding.reason += &format!("; but {}", tested.reason);
    }
}
