//! Computed tails as lines, with the sampled ones over them as markers.

use elect_figures::Style;
use elect_maths::statistics::{Z_95, wilson};
use elect_maths::{exp2, log2};
use elect_messages::counted;
use elect_tables::summary::FAILURE_PROBABILITY;
use elect_tables::trials::names;
use elect_verdicts::{Distributions, Formula, Observation, Series};

use super::distribution::{Tail, corners, evaluate_with};
use super::looks::Look;
use super::{Dot, Plot, exact_dot};

/// A tail that has come within this share of the chance of never halting has
/// levelled off: the rest of its fall is within the width of its line.
const LEVEL_WITHIN: f64 = 0.02;

/// Markers are this far apart at least, as a share of the panel's sides, so
/// that the line shows between them.
const MARKER_SPACING: f64 = 0.035;

const KEY: &str = "Lines are computed, and markers are sampled";

/// The part of the tails that is drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    /// Between 0 and 1.
    pub y_min: f64,
    /// Without one, the panel is as wide as the tails above `y_min`.
    pub x_max: Option<f64>,
}

impl Window {
    /// 2^-40 is twice as deep as a million trials reach, so they fill half of
    /// the axis.
    pub const USUAL_Y_MIN: f64 = 1.0 / (1_u64 << 40) as f64;
}

/// Both tails of one point, as the corners of staircases.
struct Tails {
    look: Look,
    trials: f64,
    computed: Vec<Dot>,
    sampled: Vec<Dot>,
    /// Whether the computed one keeps its last height for ever.
    levels_off: bool,
}

/// The plots for the points of `series`, against a formula `x` that rises with
/// the time; and the sentences for their caption.
pub(super) fn plots(
    series: &[Series<'_>],
    looks: &[Look],
    distributions: &Distributions,
    x: &Formula,
    window: Window,
) -> (Vec<Plot>, Vec<String>) {
    let mut all = Vec::new();
    for (series, look) in series.iter().zip(looks) {
        for point in series.points() {
            all.push(Tails::at(point, look, distributions, x, window.y_min));
        }
    }
    let corners = all
        .iter()
        .flat_map(|tails| [&tails.computed, &tails.sampled]);
    let positions = corners.flatten().map(|dot| dot.x);
    let left = positions.clone().fold(f64::INFINITY, f64::min);
    let right = window.x_max.unwrap_or(positions.fold(left, f64::max));
    let frame = Frame {
        width: log2(right / left),
        depth: -log2(window.y_min),
    };

    let mut plots = Vec::new();
    let (mut uncomputed, mut stops_short) = (0, false);
    for tails in &all {
        let line = cut_at(right, &tails.computed, tails.levels_off);
        let markers = frame.spaced(&cut_at(right, &tails.sampled, false));
        match line.last() {
            Some(end) => stops_short |= end.x < right && end.y > window.y_min,
            None => uncomputed += u64::from(tails.computed.is_empty()),
        }
        plots.extend(tails.plots(line, &markers));
    }
    let mut remarks = vec![KEY.to_owned()];
    if stops_short {
        remarks.push("A line that stops short is not computed further".into());
    }
    if uncomputed > 0 {
        remarks.push(format!(
            "No tail is computed at {}",
            counted(uncomputed, "point")
        ));
    }
    (plots, remarks)
}

impl Tails {
    fn at(
        point: &Observation,
        look: &Look,
        distributions: &Distributions,
        x: &Formula,
        y_min: f64,
    ) -> Self {
        let mut computed = Vec::new();
        for step in distributions.tail(point) {
            let position = evaluate_with(x, point, names::rounds, step.rounds);
            let Some(position) = position.filter(|position| position.is_finite()) else {
                continue;
            };
            if computed.is_empty() {
                computed.push(exact_dot(position, 1.0));
            }
            let above = exp2(step.log2_above);
            computed.push(exact_dot(position, above.max(y_min)));
            if above <= y_min {
                break;
            }
        }
        let never_halts = point.record().real(FAILURE_PROBABILITY).unwrap_or(0.0);
        let last_height = computed.last().map_or(f64::INFINITY, |end| end.y);

        let bins = distributions.of(point, names::rounds);
        let mut sampled = corners(point, names::rounds, bins, x, Tail::Above);
        // The first corner is the height before the least time, and no step.
        sampled.drain(..sampled.len().min(1));
        sampled.retain(|dot| dot.x.is_finite() && dot.y >= y_min);
        Self {
            look: look.clone(),
            trials: point.trials() as f64,
            levels_off: last_height <= (1.0 + LEVEL_WITHIN) * never_halts,
            computed,
            sampled,
        }
    }

    /// Plots that share a label share a colour.
    fn plots(&self, line: Vec<Dot>, markers: &[Dot]) -> Vec<Plot> {
        let plot = |style, points| self.look.plot(style, points);
        let mut plots = Vec::new();
        if !line.is_empty() {
            // The legend shows the first plot with a label, and this one has
            // both a line and a marker.
            plots.push(plot(Style::Measured, Vec::new()));
            plots.push(plot(Style::Steps, line));
        }
        let with_interval = |dot: &Dot| Dot {
            interval: Some(wilson(dot.y, self.trials, Z_95)),
            ..*dot
        };
        plots.push(plot(
            Style::Markers,
            markers.iter().map(with_interval).collect(),
        ));
        plots
    }
}

/// `corners` up to the `right` edge. They reach it if they go on past it, or
/// if they are known to stay level.
fn cut_at(right: f64, corners: &[Dot], levels_off: bool) -> Vec<Dot> {
    let mut inside = corners.to_vec();
    inside.retain(|dot| dot.x <= right);
    if let Some(&last) = inside.last()
        && (levels_off || inside.len() < corners.len())
    {
        inside.push(exact_dot(right, last.y));
    }
    inside
}

/// The sides of a panel with logarithmic axes, in doublings.
struct Frame {
    width: f64,
    depth: f64,
}

impl Frame {
    /// Those of `corners` that leave room between their markers.
    fn spaced(&self, corners: &[Dot]) -> Vec<Dot> {
        let mut kept: Vec<Dot> = Vec::new();
        for &dot in corners {
            if !kept.last().is_some_and(|&last| self.are_close(last, dot)) {
                kept.push(dot);
            }
        }
        kept
    }

    fn are_close(&self, before: Dot, after: Dot) -> bool {
        log2(after.x / before.x) < MARKER_SPACING * self.width
            && log2(before.y / after.y) < MARKER_SPACING * self.depth
    }
}
