//! The panels of a law's figure: a series whole or close up, its residuals, or
//! many series together.

use elect_figures::{Axis, Colouring, Panel, Scale, Style};
use elect_verdicts::Band;

use super::LawChart;
use super::rivals::are_equal;
use super::sizes::with_sizes;
use super::sketch::Sketch;
use super::words::{law_name, metric_label, panel_title};
use crate::charts::axis::numeric_scale;
use crate::charts::{Dot, Plot, dots};

/// Curves are cut at this many times the tallest mean. A rival that runs away
/// is then seen to, but does not squash the data.
const HEADROOM: f64 = 1.25;

/// The same on a logarithmic axis, above and below.
const LOG_HEADROOM: f64 = 3.0;

/// A band that is thinner than this share of the tallest mean hides behind the
/// markers.
const THINNEST_BAND: f64 = 0.08;

/// A close-up shows the lowest one in so many of the levels.
const CLOSE_UP: usize = 8;

/// And needs so many of them to show a stair.
const FEWEST_CLOSE_UP: usize = 8;

/// Ratios within a factor of 5 are shown as percentages. Beyond that, all those
/// below 1 would crowd against −100%.
const SHOWN_AS_PERCENT: std::ops::Range<f64> = 0.2..5.0;

/// A series over its whole range, between its rivals.
pub(super) fn whole(chart: &LawChart<'_>, sketch: &Sketch<'_>) -> Panel {
    let mut plots = about_the_line(sketch);
    plots.extend(sketch.rivals.iter().cloned());
    let mut panel = framed(chart, sketch, plots);
    panel.title = panel_title(chart, sketch);
    with_sizes(chart, panel, &sketch.judged.fit.series)
}

/// The lowest levels, if the band is too thin to be seen in the [`whole`].
pub(super) fn close_up(chart: &LawChart<'_>, sketch: &Sketch<'_>) -> Option<Panel> {
    let edges = &sketch.band.as_ref()?.points;
    let (low, high) = edges.last()?.interval?;
    let count = edges.len().div_ceil(CLOSE_UP);
    let is_thin = sketch.x.scale == Scale::Log || high - low < THINNEST_BAND * high;
    if !is_thin || count < FEWEST_CLOSE_UP {
        return None;
    }
    let mut plots = about_the_line(sketch);
    for plot in &mut plots {
        plot.points.retain(|dot| dot.x <= edges[count - 1].x);
    }
    let mut lowest = sketch.judged.fit.series.clone();
    lowest.levels.truncate(count);
    let mut panel = framed(chart, sketch, plots);
    panel.title = "Close up, at the low end".into();
    Some(with_sizes(chart, panel, &lowest))
}

/// Each of many series in its own colour, with its line and without rivals.
pub(super) fn together(chart: &LawChart<'_>, sketches: &[Sketch<'_>]) -> Panel {
    let mut plots = Vec::new();
    for sketch in sketches {
        let label = panel_title(chart, sketch);
        if let (Some(line), Some(_)) = (&sketch.line, sketch.judged.established()) {
            plots.push(Plot {
                label: String::new(),
                colouring: Colouring::Like(label.clone()),
                ..line.plot.clone()
            });
        }
        plots.push(Plot {
            label,
            ..sketch.measured.clone()
        });
    }
    framed(chart, &sketches[0], plots)
}

/// The means with the law taken out, in the way that makes the band level: less
/// the line, or over the law. Without a band they are over the line.
pub(super) fn residuals(chart: &LawChart<'_>, sketch: &Sketch<'_>) -> Panel {
    let line = sketch.line.as_ref().expect("residuals need a line");
    let band = sketch.judged.established().and_then(|found| found.band);
    let mut plots = about_the_line(sketch);
    let is_difference =
        matches!(band, Some(Band::Added { .. })) || dots(&plots).any(|dot| line.at(dot.x) <= 0.0);
    let mut title = "Residuals";
    let y = if matches!(band, Some(Band::Multiplied { .. })) {
        title = "Divided by the law";
        convert(&mut plots, |x, y| y / x);
        Axis::new(
            format!(
                "multiple of {}",
                law_name(chart, &chart.claim.law.to_string())
            ),
            Scale::Linear,
        )
    } else if is_difference {
        convert(&mut plots, |x, y| above(y, line.at(x)));
        Axis::new("data − fit", Scale::Linear)
    } else if dots(&plots).all(|dot| SHOWN_AS_PERCENT.contains(&(dot.y / line.at(dot.x)))) {
        convert(&mut plots, |x, y| 100.0 * above(y, line.at(x)) / line.at(x));
        Axis::new("above the fit (%)", Scale::Linear)
    } else {
        convert(&mut plots, |x, y| y / line.at(x));
        Axis::new("data / fit", Scale::Log)
    };
    let panel = Panel {
        title: title.into(),
        x: sketch.x.clone(),
        y,
        series: plots,
        ..Panel::default()
    };
    with_sizes(chart, panel, &sketch.judged.fit.series)
}

/// All but the rivals.
fn about_the_line(sketch: &Sketch<'_>) -> Vec<Plot> {
    let mut plots = vec![sketch.measured.clone()];
    plots.extend(sketch.unseen.clone());
    plots.extend(sketch.line.as_ref().map(|line| line.plot.clone()));
    plots.extend(sketch.band.clone());
    plots
}

/// A panel of `plots`, on a y axis that suits the means among them.
fn framed(chart: &LawChart<'_>, sketch: &Sketch<'_>, mut plots: Vec<Plot>) -> Panel {
    let means = heights(&plots, Style::Markers);
    let least = means.iter().copied().fold(f64::INFINITY, f64::min);
    let is_positive = least > 0.0;
    // A line is straight only if both axes are logarithmic, or neither.
    let scale = if sketch.x.scale == Scale::Log && is_positive && !chart.claim.law.is_constant() {
        Scale::Log
    } else if sketch.judged.established().is_some() {
        Scale::Linear
    } else {
        numeric_scale(None, means.iter().copied())
    };
    let mut y = Axis::new(metric_label(chart), scale);
    if is_positive && !means.is_empty() {
        let most = means
            .into_iter()
            .chain(heights(&plots, Style::Band))
            .fold(0.0, f64::max);
        cut_curves(&mut y, &mut plots, least, most);
    }
    Panel {
        x: sketch.x.clone(),
        y,
        series: plots,
        ..Panel::default()
    }
}

/// Every height that the plots of this `style` reach, with their intervals.
fn heights(plots: &[Plot], style: Style) -> Vec<f64> {
    let mut heights = Vec::new();
    for plot in plots.iter().filter(|plot| plot.style == style) {
        for dot in &plot.points {
            heights.push(dot.y);
            heights.extend(dot.interval.map(|(_, high)| high));
        }
    }
    heights
}

/// Ends the axis `y` near the `least` and the `most` that must be seen, if a
/// curve runs on past them.
fn cut_curves(y: &mut Axis, plots: &mut [Plot], least: f64, most: f64) {
    let is_log = y.scale == Scale::Log;
    let (floor, ceiling) = if is_log {
        (least / LOG_HEADROOM, most * LOG_HEADROOM)
    } else {
        (0.0, most * HEADROOM)
    };
    if !is_log {
        // From any other floor, one stair could look like a trend.
        y.min = Some(floor);
    }
    for plot in plots.iter_mut().filter(|plot| plot.style != Style::Markers) {
        for dot in &mut plot.points {
            let (low, high) = dot.interval.unwrap_or((dot.y, dot.y));
            if low < floor {
                y.min = Some(floor);
            }
            if high > ceiling {
                y.max = Some(ceiling);
            }
            // What is not positive has no place there, not even below the axis.
            if is_log {
                *dot = with_heights(*dot, |height| height.max(floor / LOG_HEADROOM));
            }
        }
    }
}

/// 0 where they are equal but for rounding, which the axis of an exact fit
/// would magnify.
fn above(height: f64, line: f64) -> f64 {
    if are_equal(height, line) {
        0.0
    } else {
        height - line
    }
}

/// Puts every height in `plots` through `change`, which is also given its x.
fn convert(plots: &mut [Plot], change: impl Fn(f64, f64) -> f64) {
    for plot in plots {
        for dot in &mut plot.points {
            let x = dot.x;
            *dot = with_heights(*dot, |height| change(x, height));
        }
    }
}

/// `dot`, with its y and both ends of its interval put through `change`.
fn with_heights(dot: Dot, change: impl Fn(f64) -> f64) -> Dot {
    Dot {
        y: change(dot.y),
        interval: dot.interval.map(|(low, high)| (change(low), change(high))),
        ..dot
    }
}
