//! Turns summaries into figures, which `elect-figures` then renders.
//!
//! | module | draws |
//! |---|---|
//! | [`panel`] | a [`PanelSpec`]: a quantity, a [`distribution`] or [`tails`] |
//! | [`compose`] | a figure of such panels |
//! | [`default`] | the panels that every run gets |
//! | [`custom`] | the figure that `elect plot` is asked for |
//! | [`histogram`] | distributions, in the same [`bars`] |
//! | [`law`] | a verdict on a law |
//! | [`sleep`] | joules against the power of sleep |
//! | [`timeline`] | one traced election |
//!
//! They share the [`axis`], the [`notation`], and the [`caption`] with its
//! remarks on [`means`]. A panel's series get their [`looks`], [`references`]
//! beside them, and bounds in place of [`zeros`].
//!
//! To `elect-figures`, a series and a point are things on the page. Here those
//! are a `Plot` and a `Dot`, so that the two words keep their usual meanings.

mod axis;
mod bars;
mod caption;
mod compose;
mod custom;
mod decimal;
mod default;
mod distribution;
mod histogram;
mod law;
mod looks;
mod means;
mod notation;
mod panel;
mod references;
mod sleep;
mod tails;
mod timeline;
mod words;
mod zeros;

use elect_figures::{Bound, Figure, Point as Dot, Series as Plot};

pub(crate) use axis::{AxisSpec, ScaleChoice};
pub(crate) use caption::on_failures;
pub(crate) use compose::{draw_panels, legend_entries};
pub use custom::{AxisRequest, CustomFigure, PlotKind, PlotRequest, custom_figure, in_latex};
pub use default::default_figures;
pub(crate) use default::told_at;
pub(crate) use distribution::Tail;
pub(crate) use law::{JudgedSeries, LawChart};
pub(crate) use looks::renamed;
pub(crate) use means::{on_sleep, reads_millijoules};
pub(crate) use notation::{in_symbols, superscripted};
pub(crate) use panel::{Content, PanelSpec};
pub(crate) use references::ReferenceSpec;
pub(crate) use sleep::joules_by_sleep;
pub(crate) use tails::Window;
pub use timeline::{late_starts, timelines};

/// A figure, and what to call its files.
pub struct NamedFigure {
    /// Without a folder or an extension. It is safe in a path.
    pub name: String,
    /// Not yet rendered.
    pub figure: Figure,
}

/// A dot with no interval.
fn exact_dot(x: f64, y: f64) -> Dot {
    Dot {
        x,
        y,
        interval: None,
        bound: Bound::Exact,
    }
}

fn dots(plots: &[Plot]) -> impl Iterator<Item = &Dot> {
    plots.iter().flat_map(|plot| &plot.points)
}
