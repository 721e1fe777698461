//! `elect plot` with options: one figure of the user's own.
//!
//! | module | job |
//! |---|---|
//! | [`request`] | the options, and the formulas in them |
//! | [`lines`] | one quantity against another |
//! | [`shares`] | a CDF, a tail or a histogram |
//! | [`grouping`] | `--by`, and a legend that would be too long |
//! | [`omissions`] | the points that cannot be drawn |
//! | [`axes`] | scales, limits and labels |
//! | [`latex`] | the caption, for a paper |

mod axes;
mod grouping;
mod latex;
mod lines;
mod omissions;
mod request;
mod shares;
#[cfg(test)]
mod tests;

use elect_config::Catalogue;
use elect_figures::Figure;
use elect_messages::{Error, Result, file_stem};
use elect_verdicts::{Distributions, Observation, with_swept_constants};

use super::notation::superscripted;
use crate::columns::column_name;
use crate::selection::select;
use crate::sources::Sources;
use axes::AxisOptions;
pub use latex::in_latex;
pub use request::{AxisRequest, PlotKind, PlotRequest};

/// A figure that a user asked for.
pub struct CustomFigure {
    /// Says what it shows, without its options. It is safe in a path.
    pub name: String,
    /// Not yet rendered.
    pub figure: Figure,
    /// Where it is not quite what was asked for.
    pub warnings: Vec<String>,
}

/// A request, with the options that every kind of figure shares read.
struct Order<'a> {
    request: &'a PlotRequest,
    /// The columns of `--by`.
    by: Vec<String>,
    x_axis: AxisOptions,
    y_axis: AxisOptions,
}

/// The figure that `request` asks for, of a run with these `points`.
pub fn custom_figure(
    catalogue: &Catalogue,
    points: &[Observation],
    distributions: &Distributions,
    request: &PlotRequest,
) -> Result<CustomFigure> {
    if points.is_empty() {
        return Err(Error::input(
            "the summary has no points; if it is a shard's, merge the shards first",
        ));
    }
    let points = select(points, &request.conditions)?;
    let order = Order {
        request,
        by: grouping::read_keys(&request.by, &points)?,
        x_axis: AxisOptions::read("x", &request.x)?,
        y_axis: AxisOptions::read("y", &request.y)?,
    };
    let mut named = order.by.clone();
    named.extend(request.x.quantity.as_deref().map(column_name));
    let mut points = with_swept_constants(&points, &named);
    grouping::sort(&mut points, &order.by);
    let sources = Sources {
        catalogue,
        points: &points,
        distributions,
    };
    let mut custom = match request.kind {
        PlotKind::Line => lines::draw(&sources, &order)?,
        _ => shares::draw(&sources, &order)?,
    };
    order.x_axis.apply_to_x(&mut custom.figure)?;
    order.y_axis.apply_to_y(&mut custom.figure)?;
    custom.figure.title = superscripted(&request.title);
    custom.figure.width_mm = request.width_mm;
    custom.name = file_stem(&custom.name);
    Ok(custom)
}
