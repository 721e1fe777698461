//! A rate of 0 on a logarithmic axis. No event in so many trials does not put
//! its probability at 0, but only below a bound.

use elect_figures::{Bound, Style};
use elect_tables::summary::is_rate;
use elect_verdicts::{Formula, Level, Reading, Series};

use super::axis::XAxis;
use super::{Dot, Plot, exact_dot};

const REMARK: &str = "A count of 0 is drawn as an upper bound: the top of its 95% interval";

/// Turns each 0 of `y` into an upper bound, if `y` reads a rate. The first of
/// `plots` are those of `series`. Gives the caption's sentence if there was one.
pub(super) fn bound(
    plots: &mut Vec<Plot>,
    series: &[Series<'_>],
    x_axis: &XAxis<'_>,
    y: &Formula,
) -> Option<String> {
    if !y.columns().iter().any(|column| is_rate(column)) {
        return None;
    }
    let mut added = Vec::new();
    for (plot, series) in plots.iter_mut().zip(series) {
        let mut bounds = Vec::new();
        plot.points.clear();
        for level in &series.levels {
            let alone = Series {
                label: String::new(),
                levels: vec![level.clone()],
            };
            for dot in x_axis.dots(&alone, y) {
                match top_of_zero(dot, level, y) {
                    Some(top) => bounds.push(Dot {
                        bound: Bound::AtMost,
                        ..exact_dot(dot.x, top)
                    }),
                    None => plot.points.push(dot),
                }
            }
        }
        // A line to a bound would show a trend that was not measured.
        if !bounds.is_empty() {
            added.push(Plot {
                style: Style::Markers,
                points: bounds,
                ..plot.clone()
            });
        }
    }
    let remark = (!added.is_empty()).then(|| REMARK.into());
    plots.splice(series.len()..series.len(), added);
    remark
}

/// The bound for a `dot` at 0. Points that are averaged show no spread there,
/// so it is the highest of their own bounds.
fn top_of_zero(dot: Dot, level: &Level<'_>, y: &Formula) -> Option<f64> {
    if dot.y != 0.0 || dot.bound == Bound::AtLeast {
        return None;
    }
    let mut top: f64 = 0.0;
    for point in level.points() {
        top = top.max(Reading::shown(point, y).map_or(0.0, |reading| reading.high));
    }
    (top > 0.0 && top.is_finite()).then_some(top)
}
