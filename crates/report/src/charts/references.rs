//! Bounds and laws, as dashed lines beside the series.

use std::collections::HashMap;

use elect_figures::Style;
use elect_verdicts::{Formula, Observation, Series};

use super::axis::XAxis;
use super::looks::Look;
use super::notation::superscripted;
use super::{Dot, Plot, exact_dot};

/// A formula to draw at the points of each series.
#[derive(Clone, Debug)]
pub(crate) struct ReferenceSpec {
    pub label: String,
    pub y: Formula,
}

impl ReferenceSpec {
    /// One dark line if all of `series` share it. Otherwise a line for each, in
    /// its colour. `x` is the quantity on `x_axis`.
    pub(super) fn plots(
        &self,
        x: &Formula,
        x_axis: &XAxis<'_>,
        series: &[Series<'_>],
        looks: &[Look],
    ) -> Vec<Plot> {
        let mut plots = Vec::new();
        for (series, look) in series.iter().zip(looks) {
            let dots = x_axis.dots(series, &self.y);
            let line: Vec<Dot> = dots.iter().map(|dot| exact_dot(dot.x, dot.y)).collect();
            if !line.is_empty() {
                plots.push(Plot {
                    colouring: look.lent(),
                    ..self.plot(line)
                });
            }
        }
        // A curve that only one of several series has is that series' own.
        if plots.len() == 1 && series.len() > 1 {
            return plots;
        }
        // Lines over different ranges may agree only because they never meet.
        match joined(&plots) {
            Some(line) if all_meet(&plots) || self.varies_only_with(x, series) => {
                vec![self.plot(line)]
            }
            _ => plots,
        }
    }

    fn plot(&self, line: Vec<Dot>) -> Plot {
        Plot::new(superscripted(&self.label), Style::Reference, line)
    }

    /// Whether each column that it reads is in `x`, or has one value throughout.
    fn varies_only_with(&self, x: &Formula, series: &[Series<'_>]) -> bool {
        let points: Vec<&Observation> = series.iter().flat_map(Series::points).collect();
        self.y.columns().iter().all(|column| {
            let formula = Formula::column(column);
            let value = |point: &Observation| (point.rank(column), point.finite_value(&formula));
            x.reads(column) || points.iter().all(|point| value(point) == value(points[0]))
        })
    }
}

/// Whether each of `plots` has two places in common with the others, or all its
/// own. At one place, lines may just cross.
fn all_meet(plots: &[Plot]) -> bool {
    let mut visits = HashMap::new();
    for dot in super::dots(plots) {
        *visits.entry(dot.x.to_bits()).or_insert(0) += 1;
    }
    plots.len() == 1
        || plots.iter().all(|plot| {
            let common = plot
                .points
                .iter()
                .filter(|dot| visits[&dot.x.to_bits()] > 1);
            common.count() >= plot.points.len().min(2)
        })
}

/// The dots of all `plots`, each once, unless two differ at the same x.
fn joined(plots: &[Plot]) -> Option<Vec<Dot>> {
    let mut heights = HashMap::new();
    let mut line = Vec::new();
    for &dot in super::dots(plots) {
        match heights.insert(dot.x.to_bits(), dot.y) {
            None => line.push(dot),
            Some(height) if height != dot.y => return None,
            Some(_) => {}
        }
    }
    Some(line)
}
