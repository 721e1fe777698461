//! Judges a series against a growth law and its rivals.

mod explanation;
mod referee;

use elect_algorithms::catalogue::ID_SPACE;
use elect_channel::Streams;
use elect_maths::draws::normal;

use super::line::Line;
use super::{Finding, Formula, Magnitude, Observation, Reading, Series, Verdict};
use crate::text::{counted, plus_minus};
use explanation::explain;
use referee::{Referee, Ruling, separation};

const LEAST_POINTS: usize = 6;
/// A verdict must hold in this many of so many redraws of the means within their errors.
const STEADY: (usize, usize) = (190, 200);

/// A law and its rivals.
#[derive(Clone, Debug)]
pub(crate) struct Contest {
    pub metric: Formula,
    pub law: Formula,
    pub rivals: Vec<Formula>,
    pub along: Vec<String>,
}

/// A candidate's predictions at each place of a series, from its fit to the lower half.
pub(crate) struct Prediction {
    pub law: String,
    pub values: Vec<f64>,
}

pub(crate) struct Judged<'a> {
    pub finding: Finding,
    /// The places that were used, in rising order.
    pub series: Series<'a>,
    /// Of the law and of its nearest rival. Empty if there was no fit.
    pub predictions: Vec<Prediction>,
}

impl Contest {
    /// With the laws that lie on either side of `law` as its rivals.
    pub fn new(metric: Formula, law: Formula, along: Vec<String>, points: &[&Observation]) -> Self {
        let axis = along.first().map_or("n", String::as_str);
        let is_size = points.iter().any(|point| point.log2_size(axis).is_some());
        let rivals: &[&str] = match (
            law.columns.iter().any(|column| column == "id_space"),
            law.columns.len(),
        ) {
            (true, 2) => &[
                "log log(N/n)",
                "log(N/n)",
                "(log(N/n))^2",
                "n",
                "n log(N/n)",
                "n^2 log(N/n)",
                "N",
            ],
            _ if is_size => &["log log log #", "log log #", "log #", "(log #)^2"],
            _ => &["log #", "#", "#^2"],
        };
        let name = if axis == "id_space" { "N" } else { axis };
        let rivals = rivals
            .iter()
            .map(|rival| Formula::known(&rival.replace('#', name)))
            .collect();
        Self {
            metric,
            law,
            rivals,
            along,
        }
    }

    /// The candidates that differ on these places, and their values there. A constant is always one.
    fn referee(
        &self,
        places: usize,
        column: &dyn Fn(usize, &str) -> Option<Magnitude>,
    ) -> (Vec<String>, Referee) {
        let (mut names, mut curves) = (Vec::new(), Vec::<Vec<f64>>::new());
        for candidate in [&self.law, &Formula::known("1")]
            .into_iter()
            .chain(&self.rivals)
        {
            let value = |place| {
                candidate
                    .evaluate(&|name| column(place, name))
                    .filter(|value| value.abs() < 1e150)
            };
            let Some(curve) = (0..places).map(value).collect::<Option<Vec<f64>>>() else {
                continue;
            };
            if curves.iter().all(|other| separation(other, &curve) > 1e-6) {
                names.push(candidate.to_string());
                curves.push(curve);
            }
        }
        (names, Referee::new(curves))
    }

    /// The places at which every candidate has a value (log log log 2 has none), by rising law. Lower
    /// estimates are left out if enough places remain.
    fn usable<'a>(&self, series: &Series<'a>) -> Series<'a> {
        let value = |formula: &Formula, point: &Observation| {
            formula.evaluate(&|name| point.magnitude(name))
        };
        let is_usable = |place: &Vec<&Observation>| {
            value(&self.law, place[0]).is_some_and(|value| value.abs() < 1e150)
                && self.rivals.iter().all(|rival| {
                    value(rival, place[0]).is_none_or(|value| value > f64::NEG_INFINITY)
                })
                && Reading::pooled(place, &self.metric, 1.0).is_some()
        };
        let mut places: Vec<_> = series
            .places
            .iter()
            .filter(|place| is_usable(place))
            .cloned()
            .collect();
        let is_exhaustive =
            |place: &Vec<&Observation>| !place.iter().any(|point| point.is_searched());
        if places.iter().filter(|place| is_exhaustive(place)).count() >= LEAST_POINTS {
            places.retain(is_exhaustive);
        }
        let order = |point: &Observation| {
            (
                value(&self.law, point),
                self.along.first().and_then(|axis| point.rank(axis)),
            )
        };
        places.sort_by(|a, b| {
            order(a[0])
                .partial_cmp(&order(b[0]))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        Series {
            label: series.label.clone(),
            places,
        }
    }

    pub fn judge<'a>(&self, series: &Series<'a>) -> Judged<'a> {
        let series = self.usable(series);
        let (finding, predictions) = self
            .decide(&series)
            .unwrap_or_else(|reason| (Finding::undecided(reason), Vec::new()));
        Judged {
            finding,
            series,
            predictions,
        }
    }

    fn decide(&self, series: &Series<'_>) -> Result<(Finding, Vec<Prediction>), String> {
        let readings: Vec<Reading> = series
            .places
            .iter()
            .filter_map(|place| Reading::pooled(place, &self.metric, 1.0))
            .collect();
        if readings.len() < LEAST_POINTS {
            let (count, along) = (
                counted(readings.len() as u64, "usable value"),
                self.along.join(" and "),
            );
            return Err(format!(
                "{count} of {along}, where a prediction needs {LEAST_POINTS}{}",
                self.range_that_would(series)
            ));
        } else if let Some(why) = readings.iter().find_map(Reading::why_only_a_lower_bound) {
            return Err(why.into());
        } else if readings.iter().any(|reading| reading.value <= 0.0) {
            return Err(format!(
                "{} is not positive everywhere, and errors are relative",
                self.metric
            ));
        }
        let (names, referee) = self.referee(readings.len(), &|place, name| {
            series.places[place][0].magnitude(name)
        });
        if names.len() < 2
            || (!self.law.columns.is_empty() && !names.iter().any(|name| name == "1"))
        {
            return Err(format!(
                "{} does not vary in this series, or has no rival that does",
                self.law
            ));
        }
        let y: Vec<f64> = readings.iter().map(|reading| reading.value).collect();
        let (ruling, errors) = (referee.rule(&y), referee.errors(&y));
        let nearest = Referee::nearest_rival(&errors);
        let mut reason = explain(ruling, &names, &errors);
        if matches!(ruling, Ruling::TooNarrow(_)) {
            reason += &self.range_that_would(series);
        }
        let mut verdict = ruling.verdict();
        if verdict != Verdict::Inconclusive && !is_steady(&referee, &readings, verdict) {
            (verdict, reason) = (
                Verdict::Inconclusive,
                format!("{reason}; but sampling error could change that, so run more trials"),
            );
        }
        let failed: u64 = series
            .places
            .iter()
            .flatten()
            .map(|point| point.count("failed"))
            .sum();
        if failed > 0 {
            reason += &format!("; note that {} failed to elect", counted(failed, "trial"));
        }
        let predictions = [0, nearest].map(|candidate| {
            let line = referee.lower_fit(candidate, &y);
            Prediction {
                law: names[candidate].clone(),
                values: referee.curves[candidate]
                    .iter()
                    .map(|g| line.at(*g))
                    .collect(),
            }
        });
        Ok((
            Finding {
                verdict,
                measured: self.constants(referee.whole_fit(0, &y)),
                reason,
            },
            predictions.into(),
        ))
    }

    fn constants(&self, line: Line) -> String {
        let (a, b) = (
            plus_minus(line.a, line.margins.0),
            plus_minus(line.b, line.margins.1),
        );
        if self.law.columns.is_empty() {
            a
        } else {
            format!("({a}) + ({b}) · {}", self.law.as_factor())
        }
    }

    /// The least top end, from the series' own bottom end, at which the candidates would part.
    fn range_that_would(&self, series: &Series<'_>) -> String {
        const PLACES: usize = 24;
        let suggest = || {
            let ([axis], first) = (&self.along[..], series.places.first()?[0]) else {
                return None;
            };
            let bottom = elect_maths::log2(first.log2_size(axis)?).max(1.0);
            let separates = |&top: &u32| {
                let size = |place| {
                    Magnitude::from_log2(elect_maths::exp2(
                        bottom + (f64::from(top) - bottom) * place as f64 / (PLACES - 1) as f64,
                    ))
                };
                let column = |place, name: &str| {
                    if name == axis {
                        Some(size(place))
                    } else {
                        first.magnitude(name)
                    }
                };
                self.referee(PLACES, &column).1.obstacle().is_none()
            };
            let top =
                (bottom as u32 + 1..=if axis == ID_SPACE.name { 6 } else { 48 }).find(separates)?;
            Some(format!(
                "; sweep {axis} from {} to 2^2^{top} or more, with loglog spacing",
                first.text(axis)
            ))
        };
        suggest().unwrap_or_else(|| "; widen the range at both ends".into())
    }
}

fn is_steady(referee: &Referee, readings: &[Reading], verdict: Verdict) -> bool {
    let mut coins = Streams::new(0, "redraws").trial(0);
    let holds = |_: &usize| {
        let redraw = |reading: &Reading| {
            let error = (reading.high - reading.value) / reading.value;
            reading.value * elect_maths::exp(error * normal(&mut coins))
        };
        referee
            .rule(&readings.iter().map(redraw).collect::<Vec<_>>())
            .verdict()
            == verdict
    };
    (0..STEADY.1).filter(holds).count() >= STEADY.0
}
