//! `--kind cdf`, `tail` and `histogram`: the distribution of one metric.

use elect_messages::{Error, Result, count, counted};
use elect_tables::trials::{METRICS, is_metric, names};
use elect_verdicts::{Bin, Formula, Observation};

use super::grouping::{legend_length, on_other_keys, too_many};
use super::omissions::Drawn;
use super::request::{PlotKind, blame, read_formula};
use super::{CustomFigure, Order};
use crate::charts::distribution::evaluate_with;
use crate::charts::histogram::{self, Histogram};
use crate::charts::{Content, PanelSpec, ScaleChoice, Tail, Window, draw_panels};
use crate::sources::Sources;

/// Curves without markers are told apart by colour and dashes alone.
const MOST_CURVES: usize = 16;

/// What lies along the horizontal axis.
struct Subject {
    /// The option that gave it.
    option: &'static str,
    x: Formula,
    /// The one metric in `x`.
    metric: String,
}

pub(super) fn draw(sources: &Sources<'_>, order: &Order<'_>) -> Result<CustomFigure> {
    let kind = order.request.kind;
    if order.y_axis.scale == Some(ScaleChoice::LogLog) {
        let why = "a share is at most 1, and has no log log; use log";
        return Err(blame("--y-scale", "loglog", why));
    }
    let subject = Subject::read(sources, order)?;
    let is_computed = kind == PlotKind::Tail
        && subject.metric == names::rounds
        && sources.points.iter().any(|point| has_tail(sources, point));
    let drawn = subject.drawable(sources, kind, is_computed)?;
    let sources = Sources {
        points: &drawn.points,
        ..*sources
    };
    let points: Vec<&Observation> = drawn.points.iter().collect();
    let series = sources.series(&[], None).build(&points);

    let mut remarks = drawn.omissions.clone();
    remarks.extend(subject.on_missing_values(&sources));
    let figure = if kind == PlotKind::Histogram {
        if series.len() > histogram::MOST_POINTS {
            return Err(too_many(&series, histogram::MOST_POINTS));
        }
        let histogram = Histogram {
            x: &subject.x,
            metric: &subject.metric,
            x_scale: order.x_axis.scale,
            y_scale: order.y_axis.scale,
            window: order.x_axis.window(),
        };
        let figure = histogram.draw(&sources, &series, &remarks);
        figure.map_err(|why| subject.blame(&why))?
    } else {
        let goes_on = !is_computed && subject.passes_a_censored_value(&sources);
        remarks.extend(subject.on_censoring(&sources, goes_on));
        let content = if is_computed {
            Content::ComputedTails(window(order))
        } else {
            Content::Distribution {
                metric: subject.metric.clone(),
                tail: tail_of(kind, goes_on),
            }
        };
        let figure = draw_panels(
            &sources,
            &[spec(&subject.x, content, order)],
            &remarks.join(". "),
        );
        if legend_length(&figure) > MOST_CURVES {
            return Err(too_many(&series, MOST_CURVES));
        }
        figure
    };
    let mut warnings = drawn.omissions.clone();
    warnings.extend(on_other_keys(&series, &order.by));
    Ok(CustomFigure {
        name: format!("{} of {}", kind.name(), subject.x),
        figure,
        warnings,
    })
}

fn tail_of(kind: PlotKind, goes_past_censoring: bool) -> Tail {
    match (kind, goes_past_censoring) {
        (PlotKind::Tail, false) => Tail::Above,
        (PlotKind::Tail, true) => Tail::AboveOrCensored,
        (_, false) => Tail::AtMost,
        (_, true) => Tail::EndedAtMost,
    }
}

fn window(order: &Order<'_>) -> Window {
    let (y_min, _) = order.y_axis.window();
    let (_, x_max) = order.x_axis.window();
    let is_probability = 0.0 < y_min && y_min < 1.0;
    Window {
        y_min: if is_probability {
            y_min
        } else {
            Window::USUAL_Y_MIN
        },
        x_max: x_max.is_finite().then_some(x_max),
    }
}

fn spec(x: &Formula, content: Content, order: &Order<'_>) -> PanelSpec {
    let usual_scale = match order.request.kind {
        PlotKind::Tail => ScaleChoice::Log,
        _ => ScaleChoice::Linear,
    };
    let mut spec = PanelSpec::of_columns("", "");
    spec.x = x.clone();
    spec.content = content;
    spec.x_axis.scale = order.x_axis.scale;
    spec.y_axis.scale = order.y_axis.scale.or(Some(usual_scale));
    spec
}

fn has_tail(sources: &Sources<'_>, point: &Observation) -> bool {
    !sources.distributions.tail(point).is_empty()
}

impl Subject {
    fn read(sources: &Sources<'_>, order: &Order<'_>) -> Result<Self> {
        let (option, text) = match (&order.request.x.quantity, &order.request.y.quantity) {
            (Some(x), Some(y)) if x != y => {
                return Err(Error::input(format!(
                    "--kind {} draws one metric; give --x or --y, and not both",
                    order.request.kind.name()
                )));
            }
            (Some(x), _) => ("--x", x.as_str()),
            (None, y) => ("--y", y.as_deref().unwrap_or(names::energy_max)),
        };
        let mut stored: Vec<&str> = METRICS.iter().map(|metric| metric.name).collect();
        stored.retain(|metric| {
            let mut points = sources.points.iter();
            points.any(|point| !sources.distributions.of(point, metric).is_empty())
        });
        let x = read_formula(sources, option, text)?;
        let mut metrics = x.columns().to_vec();
        metrics.retain(|column| is_metric(column));
        match metrics.as_slice() {
            [metric] if stored.contains(&metric.as_str()) => Ok(Self {
                option,
                metric: metric.clone(),
                x,
            }),
            _ => {
                let stored = stored.join(", ");
                let why = format!("no distribution of this is stored; name just one of {stored}");
                Err(blame(option, text, &why))
            }
        }
    }

    fn blame(&self, why: &str) -> Error {
        blame(self.option, &self.x.to_string(), why)
    }

    fn bins<'a>(&self, sources: &Sources<'a>, point: &Observation) -> &'a [Bin] {
        sources.distributions.of(point, &self.metric)
    }

    /// The points that have something to show.
    fn drawable(&self, sources: &Sources<'_>, kind: PlotKind, is_computed: bool) -> Result<Drawn> {
        let Self { x, metric, .. } = self;
        let has_line = |point: &Observation| is_computed && has_tail(sources, point);
        let mut drawn = Drawn::all(sources.points);
        drawn.keep(&format!("no trial has a value of {metric}"), |point| {
            !self.bins(sources, point).is_empty()
        });
        drawn.keep("every trial was censored", |point| {
            has_line(point) || self.bins(sources, point).iter().any(|bin| !bin.censored)
        });
        drawn.keep(&format!("{x} is not always finite"), |point| {
            self.positions(sources, point).is_some()
        });
        if kind == PlotKind::Tail {
            drawn.keep(
                &format!("all trials have one value of {metric}, and so no tail"),
                |point| {
                    let is_one_value = matches!(self.bins(sources, point), [_]);
                    has_line(point) || !is_one_value
                },
            );
        }
        if drawn.points.is_empty() {
            return Err(self.blame(&format!("no point is left. {}", drawn.omissions.join(". "))));
        }
        for point in &drawn.points {
            if !self
                .positions(sources, point)
                .is_some_and(|all| all.is_sorted())
            {
                return Err(self.blame(&format!(
                    "it must rise with {metric}, as \"{metric} / log n\" does"
                )));
            }
        }
        Ok(drawn)
    }

    /// The values of x at the rising values of the metric, if all are finite.
    fn positions(&self, sources: &Sources<'_>, point: &Observation) -> Option<Vec<f64>> {
        let mut values: Vec<f64> = self
            .bins(sources, point)
            .iter()
            .map(|bin| bin.high)
            .collect();
        values.sort_by(f64::total_cmp);
        let mut positions = Vec::new();
        for value in values {
            let position = evaluate_with(&self.x, point, &self.metric, value);
            positions.push(position.filter(|position| position.is_finite())?);
        }
        Some(positions)
    }

    /// Whether some trial ended above the value at which another was censored,
    /// so that a curve which stopped there would hide it.
    fn passes_a_censored_value(&self, sources: &Sources<'_>) -> bool {
        sources.points.iter().any(|point| {
            let bins = self.bins(sources, point);
            let (ended, censored) = bins.split_at(bins.partition_point(|bin| !bin.censored));
            matches!((ended, censored), ([.., last], [first, ..]) if last.high > first.low)
        })
    }

    fn on_censoring(&self, sources: &Sources<'_>, goes_on: bool) -> Option<String> {
        let mut cut = 0;
        for point in sources.points {
            cut += u64::from(self.bins(sources, point).iter().any(|bin| bin.censored));
        }
        let points = counted(cut, "point");
        let rule = if goes_on {
            "censored trials count as above every value, though they may not be"
        } else {
            "the trials' shares end at the least censored value, past which they are unknown"
        };
        (cut > 0).then(|| format!("At {points}, {rule}"))
    }

    /// A trial without a leader has no leader's energy, for one.
    fn on_missing_values(&self, sources: &Sources<'_>) -> Option<String> {
        let mut missing = 0;
        for point in sources.points {
            let having: f64 = self.bins(sources, point).iter().map(|bin| bin.count).sum();
            missing += point.trials().saturating_sub(having as u64);
        }
        (missing > 0).then(|| {
            format!(
                "Shares are of the trials that have a value of {}, which leaves out {}",
                self.metric,
                count(missing)
            )
        })
    }
}
