//! The figure of a verdict on a law: the data under the law and its nearest
//! rival, and then the residuals of each.

use elect_config::Catalogue;
use elect_figures::{Axis, Figure, Panel, Scale, Style};
use elect_tables::trials::names;
use elect_verdicts::rules::law::{LawClaim, LawFit, Prediction};
use elect_verdicts::{Formula, Observation, Series};

use super::axis::{ScaleChoice, XAxis, numeric_scale};
use super::caption::captioned;
use super::means;
use super::notation::{axis_label, in_symbols, superscripted};
use super::{Dot, Plot, dots, exact_dot};

/// A prediction is drawn up to this many times the tallest measurement. A rival
/// that runs away is then seen to, but does not squash the data.
const HEADROOM: f64 = 1.5;

/// Ratios within a factor of 5 are shown as percentages. Beyond that, all those
/// below 1 would crowd against −100%.
const SHOWN_AS_PERCENT: std::ops::Range<f64> = 0.2..5.0;

/// More residuals than this are not joined, since the lines from tooth to tooth
/// would fill the panel.
const MOST_JOINED: usize = 100;

const REMARK: &str = "Each curve spans the points to which it was fitted";

/// The figure of `claim`, with one of `fits` for each of `series`.
pub(crate) fn law_figure(
    catalogue: &Catalogue,
    claim: &LawClaim,
    series: &[Series<'_>],
    fits: &[LawFit<'_>],
) -> Figure {
    let points: Vec<&Observation> = fits.iter().flat_map(|fit| fit.series.points()).collect();
    let x = x_quantity(claim, &points);
    // Against the law itself, the data should be seen to lie on a line.
    let asked = x.as_column().is_none().then_some(ScaleChoice::Linear);
    let drawer = Drawer {
        catalogue,
        x_axis: XAxis::new(catalogue, &x, asked, &points),
        // Along several parameters, neighbours on the axis are not related.
        style: if claim.along.len() > 1 {
            Style::Markers
        } else {
            Style::Measured
        },
        fits,
    };

    let mut data = drawer.measurements("Data and fits", &claim.metric, |fit| &fit.metric);
    let ceiling = HEADROOM * dots(&data.series).map(|dot| dot.y).fold(0.0, f64::max);
    let mut lines = Vec::new();
    let mut law_ratios = Vec::new();
    let mut rival_ratios = Vec::new();
    for (fit, measured) in fits.iter().zip(&data.series) {
        let Some(predictions) = &fit.predictions else {
            continue;
        };
        let (law, rival) = (&predictions.law, &predictions.nearest_rival);
        let first = predictions.left_out;
        lines.push(drawer.predicted_line("law", law, measured, first, ceiling));
        lines.push(drawer.predicted_line("nearest rival", rival, measured, first, ceiling));
        law_ratios.push(ratios(measured, law, first));
        rival_ratios.push(ratios(measured, rival, first));
    }
    data.series.extend(lines);

    // Panels come in rows of two, so the rival's residuals have room only if
    // the average device fills the first row.
    let law_residuals = drawer.residuals("Residuals of the law", law_ratios);
    let panels = if claim.metric.as_column() == Some(names::energy_max) {
        let energy_mean = Formula::column(names::energy_mean);
        let mut average =
            drawer.measurements("The average device, not judged", &energy_mean, |_| {
                &energy_mean
            });
        average.y.scale = data.y.scale.clone();
        let rival_residuals = drawer.residuals("Residuals of the nearest rival", rival_ratios);
        vec![data, average, law_residuals, rival_residuals]
    } else {
        vec![data, law_residuals]
    };
    let mut remarks = means::remarks(series, &[&claim.metric, &claim.law]);
    for method in fits.iter().filter_map(|fit| fit.method.as_ref()) {
        remarks.push(format!("Judged on {method}"));
    }
    if fits.iter().any(|fit| fit.predictions.is_some()) {
        remarks.push(REMARK.into());
    }
    captioned(catalogue, panels, &points, &remarks)
}

/// What the data are drawn against: the parameter that varies, if the law is a
/// constant or a function of one size; otherwise the law.
fn x_quantity(claim: &LawClaim, points: &[&Observation]) -> Formula {
    if let [axis] = claim.along.as_slice() {
        let is_size = points.iter().any(|point| point.log2_size(axis).is_some());
        if claim.law.is_constant() || (is_size && claim.law.columns().len() == 1) {
            return Formula::column(axis);
        }
    }
    claim.law.clone()
}

/// What the panels of one figure share.
struct Drawer<'a> {
    catalogue: &'a Catalogue,
    x_axis: XAxis<'a>,
    style: Style,
    fits: &'a [LawFit<'a>],
}

impl Drawer<'_> {
    /// A panel of `metric`, with one plot for each fit. `source` gives the
    /// formula that stands for the metric in that fit.
    fn measurements<'f>(
        &'f self,
        title: &str,
        metric: &Formula,
        source: impl Fn(&'f LawFit<'_>) -> &'f Formula,
    ) -> Panel {
        let mut plots = Vec::new();
        for fit in self.fits {
            plots.push(Plot {
                label: superscripted(&fit.series.label),
                style: self.style,
                points: self.x_axis.dots(&fit.series, source(fit)),
                ..Plot::default()
            });
        }
        let y = Axis {
            label: axis_label(self.catalogue, metric),
            scale: numeric_scale(None, dots(&plots).map(|dot| dot.y)),
            ..Axis::default()
        };
        self.panel(title, y, plots)
    }

    fn predicted_line(
        &self,
        role: &str,
        prediction: &Prediction,
        measured: &Plot,
        first: usize,
        ceiling: f64,
    ) -> Plot {
        let mut points = Vec::new();
        for (dot, &predicted) in measured.points.iter().zip(&prediction.values).skip(first) {
            if predicted > 0.0 && predicted <= ceiling {
                points.push(exact_dot(dot.x, predicted));
            }
        }
        Plot {
            label: format!("{role}: {}", in_symbols(self.catalogue, &prediction.name)),
            style: Style::Reference,
            points,
            ..Plot::default()
        }
    }

    /// A panel of `ratios`, with a line where the prediction is perfect.
    fn residuals(&self, title: &str, mut ratios: Vec<Plot>) -> Panel {
        let perfect = Plot {
            label: String::new(),
            style: Style::Reference,
            points: dots(&ratios).map(|dot| exact_dot(dot.x, 1.0)).collect(),
            ..Plot::default()
        };
        ratios.push(perfect);
        if !dots(&ratios).all(|dot| SHOWN_AS_PERCENT.contains(&dot.y)) {
            let y = Axis {
                label: "measured / fitted".into(),
                scale: Scale::Log,
                ..Axis::default()
            };
            return self.panel(title, y, ratios);
        }
        for plot in &mut ratios {
            for dot in &mut plot.points {
                *dot = with_heights(*dot, percent_above_one);
            }
        }
        let y = Axis {
            label: "above the fit (%)".into(),
            scale: Scale::Linear,
            ..Axis::default()
        };
        self.panel(title, y, ratios)
    }

    fn panel(&self, title: &str, y: Axis, plots: Vec<Plot>) -> Panel {
        Panel {
            title: title.into(),
            x: self.x_axis.axis.clone(),
            y,
            series: plots,
            ..Panel::default()
        }
    }
}

/// Measured over predicted from the level `first` on, wherever the prediction
/// is positive.
fn ratios(measured: &Plot, prediction: &Prediction, first: usize) -> Plot {
    let mut points = Vec::new();
    for (&dot, &predicted) in measured.points.iter().zip(&prediction.values).skip(first) {
        if predicted > 0.0 {
            points.push(with_heights(dot, |height| height / predicted));
        }
    }
    Plot {
        label: measured.label.clone(),
        style: if points.len() > MOST_JOINED {
            Style::Markers
        } else {
            measured.style
        },
        points,
        ..Plot::default()
    }
}

/// `dot`, with its y and both ends of its interval put through `convert`.
fn with_heights(dot: Dot, convert: impl Fn(f64) -> f64) -> Dot {
    Dot {
        y: convert(dot.y),
        interval: dot
            .interval
            .map(|(low, high)| (convert(low), convert(high))),
        ..dot
    }
}

/// To six decimals, so that the axis of an exact fit does not magnify the
/// rounding of floats.
fn percent_above_one(ratio: f64) -> f64 {
    (1e8 * (ratio - 1.0)).round() / 1e6
}
