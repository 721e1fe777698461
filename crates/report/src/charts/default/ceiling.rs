//! The vertical axis of a panel, cut off where a few huge values would flatten
//! all the others.

use elect_figures::{Axis, Bound, Scale};
use elect_maths::log10;

use crate::charts::axis::{ScaleChoice, numeric_scale};
use crate::charts::decimal::times_ten;
use crate::charts::{Dot, Plot, dots};

/// A log axis with fewer decades to spare than this flattens nothing.
const LEAST_DECADES_CUT: f64 = 4.0;

/// Values are flat if they have under this share of the axis.
const FLAT_SHARE: f64 = 1.0 / 3.0;

/// The axis ends this many times higher than the last value under it, so that
/// the arrowheads stand clear.
const LINEAR_HEADROOM: f64 = 1.2;
const LOG_HEADROOM: f64 = 3.0;

/// Algorithms that are this many times apart are compared by their ratios.
const RATIO_FOR_LOG: f64 = 20.0;

/// The axis for `plots`, which may be those of `rivals`.
pub(super) fn axis(label: String, plots: &[Plot], rivals: bool) -> Axis {
    let highest = highest_kept(plots);
    let mut kept: Vec<&Dot> = dots(plots).collect();
    kept.retain(|dot| highest.is_none_or(|highest| dot.y <= highest));
    let values = ascending(kept.iter().map(|dot| dot.y));
    let are_far_apart = matches!(values[..], [least, .., most] if most >= RATIO_FOR_LOG * least);
    let asked = (rivals && are_far_apart).then_some(ScaleChoice::Log);
    let scale = numeric_scale(asked, values.into_iter());
    let headroom = if scale == Scale::Log {
        LOG_HEADROOM
    } else {
        LINEAR_HEADROOM
    };
    Axis {
        max: highest.map(|highest| highest * headroom),
        ..Axis::new(label, scale)
    }
}

/// The greatest value to show, if there are huge ones above it.
///
/// A lone curve that climbs steadily is never cut. What is kept must be most of
/// the series, or else lie under a wide gap.
fn highest_kept(plots: &[Plot]) -> Option<f64> {
    let values = ascending(dots(plots).map(|dot| dot.y));
    let tops = ascending(plots.iter().filter_map(top).map(|dot| dot.y));
    let (least, greatest) = (log10(*values.first()?), log10(*values.last()?));
    let mut highest = None;
    for (index, pair) in values.windows(2).enumerate() {
        let (value, next) = (log10(pair[0]), log10(pair[1]));
        let is_flat = value - least < FLAT_SHARE * (greatest - least)
            && greatest - value >= LEAST_DECADES_CUT;
        if !is_flat || 2 * (index + 1) < values.len() {
            continue;
        }
        let whole_series = tops.partition_point(|&top| top <= pair[0]);
        let ends_most_series = 2 * whole_series > tops.len() && tops[whole_series - 1] == pair[0];
        let is_under_a_gap = next - value >= LEAST_DECADES_CUT.max(2.0 * (value - least));
        if ends_most_series || is_under_a_gap {
            highest = Some(pair[0]);
        }
    }
    highest
}

/// The positive ones of `values`.
fn ascending(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.filter(|&value| value > 0.0).collect();
    values.sort_by(f64::total_cmp);
    values
}

fn top(plot: &Plot) -> Option<&Dot> {
    plot.points.iter().max_by(|a, b| a.y.total_cmp(&b.y))
}

/// How high `plot` goes, if that is past the end of `axis`.
pub(super) fn excess(plot: &Plot, axis: &Axis) -> Option<String> {
    let dot = top(plot).filter(|dot| axis.max.is_some_and(|max| dot.y > max))?;
    let rounded = format!("{:.1e}", dot.y).parse().unwrap_or(dot.y);
    let value = times_ten(rounded);
    Some(match dot.bound {
        Bound::AtLeast => format!("a lower bound of {value}"),
        Bound::AtMost => format!("an upper bound of {value}"),
        Bound::Exact => value,
    })
}
