//! The figure of a verdict on a law: the data under the law and its nearest rival, and the residuals.

use elect_figures::{Axis, Figure, Panel, Point, Scale, Series, Style};

use super::axis::{Abscissa, Spacing, exact, in_symbols, label, numeric_scale};
use super::captioned;
use crate::analysis::{Contest, Formula, Judged, Observation, superscripted};
use crate::catalogue::Catalogue;

pub(crate) fn fit_figure(
    catalogue: &Catalogue,
    contest: &Contest,
    judged: &[Judged<'_>],
) -> Figure {
    let points: Vec<&Observation> = judged
        .iter()
        .flat_map(|judged| judged.series.places.concat())
        .collect();
    let is_plain = |axis: &String| points.iter().all(|point| point.log2_size(axis).is_none());
    let x = match &contest.along[..] {
        [axis]
            if contest.law.columns.is_empty()
                || (contest.law.columns.len() == 1 && !is_plain(axis)) =>
        {
            Formula::column(axis)
        }
        _ => contest.law.clone(),
    };
    let abscissa = Abscissa::new(
        catalogue,
        &x,
        x.as_column().is_none().then_some(Spacing::Linear),
        &points,
    );
    let style = if contest.along.len() > 1 {
        Style::Markers
    } else {
        Style::Measured
    };
    let measured = |judged: &Judged<'_>, metric: &Formula| {
        let points = judged
            .series
            .places
            .iter()
            .filter_map(|place| abscissa.measured(place, metric))
            .collect();
        Series {
            label: superscripted(&judged.series.label),
            style,
            points,
        }
    };
    let panel = |title: &str, y_label: String, scale: Scale, series| Panel {
        title: title.into(),
        x: abscissa.axis.clone(),
        y: Axis {
            label: y_label,
            scale,
        },
        series,
    };
    let of_metric = |title: &str, metric: &Formula| {
        let series: Vec<Series> = judged
            .iter()
            .map(|judged| measured(judged, metric))
            .collect();
        let scale = numeric_scale(
            None,
            series
                .iter()
                .flat_map(|series| &series.points)
                .map(|point| point.y),
        );
        panel(title, label(catalogue, metric), scale, series)
    };

    let mut data = of_metric("Data and predictions", &contest.metric);
    let tallest = data
        .series
        .iter()
        .flat_map(|series| &series.points)
        .map(|point| point.y)
        .fold(0.0, f64::max);
    let mut residuals = [Vec::new(), Vec::new()];
    for judged in judged {
        let observed = measured(judged, &contest.metric);
        for (role, prediction) in judged.predictions.iter().enumerate() {
            let pairs = || {
                observed
                    .points
                    .iter()
                    .zip(&prediction.values)
                    .filter(|(_, predicted)| **predicted > 0.0)
            };
            // A rival that runs away must not squash the data.
            let curve = pairs()
                .filter(|(_, predicted)| **predicted <= 1.5 * tallest)
                .map(|(point, predicted)| exact(point.x, *predicted));
            let name = format!(
                "{} {}",
                ["law:", "nearest rival:"][role],
                in_symbols(catalogue, &prediction.law)
            );
            data.series.push(Series {
                label: name,
                style: Style::Reference,
                points: curve.collect(),
            });
            let ratio = |(point, predicted): (&Point, &f64)| Point {
                y: point.y / predicted,
                interval: point
                    .interval
                    .map(|(low, high)| (low / predicted, high / predicted)),
                ..*point
            };
            residuals[role].push(Series {
                points: pairs().map(ratio).collect(),
                ..observed.clone()
            });
        }
    }
    let mut panels = vec![data];
    if contest.metric.as_column() == Some("energy_max") {
        let mut beside = of_metric(
            "The average device, not judged",
            &Formula::column("energy_mean"),
        );
        beside.y.scale = panels[0].y.scale.clone();
        panels.push(beside);
    }
    for (title, ratios) in ["Residuals of the law", "Residuals of the nearest rival"]
        .into_iter()
        .zip(residuals)
    {
        let (axis, series) = residual_view(ratios);
        panels.push(panel(title, axis.label, axis.scale, series));
    }
    panels.truncate(panels.len() / 2 * 2);
    let remark = "Both curves are fitted to the lower half of the points, and predict the rest";
    captioned(catalogue, panels, &points, remark)
}

/// Ratios near 1 as percentages, and others on a log axis, with a line at a perfect prediction.
fn residual_view(mut ratios: Vec<Series>) -> (Axis, Vec<Series>) {
    let points = || ratios.iter().flat_map(|series| &series.points);
    let is_near = points().all(|point| (0.2..5.0).contains(&point.y));
    let level = points().map(|point| exact(point.x, 1.0)).collect();
    ratios.push(Series {
        label: String::new(),
        style: Style::Reference,
        points: level,
    });
    if !is_near {
        return (
            Axis {
                label: "measured / predicted".into(),
                scale: Scale::Log,
            },
            ratios,
        );
    }
    let percent = |ratio: f64| (1e8 * (ratio - 1.0)).round() / 1e6;
    for point in ratios.iter_mut().flat_map(|series| &mut series.points) {
        point.y = percent(point.y);
        point.interval = point
            .interval
            .map(|(low, high)| (percent(low), percent(high)));
    }
    (
        Axis {
            label: "above prediction (%)".into(),
            scale: Scale::Linear,
        },
        ratios,
    )
}
