//! Charts and timelines as SVG, PNG and PDF, with no system font.
//!
//! This crate serves the `elect` command, and may change in any release.
//!
//! ```
//! use elect_figures::{Axis, Bound, Figure, Format, Panel, Point, Scale, Series, Style};
//!
//! let point = |(x, y)| Point { x, y, interval: None, bound: Bound::Exact };
//! let points = [(4.0, 9.0), (16.0, 13.0), (256.0, 21.0)].map(point).into();
//! let panel = Panel {
//!     x: Axis::new("devices", Scale::Tower),
//!     y: Axis::new("energy", Scale::Linear),
//!     series: vec![Series::new("ε = 2^{−1}", Style::Measured, points)],
//!     ..Panel::default()
//! };
//! let figure = Figure { panels: vec![panel], ..Figure::default() };
//! assert!(figure.render()?.encode(Format::Pdf)?.starts_with(b"%PDF"));
//! # Ok::<(), elect_figures::Error>(())
//! ```
//!
//! `chart` and `timeline` draw with plotters on a `page`, which gives an SVG.
//! `picture` makes the other formats from that. Rendering fails only for a
//! legend or a picture that is far too tall to read.

#![allow(
    clippy::disallowed_methods,
    reason = "the last bit of a position on a page reaches no result"
)]

mod chart;
mod figure;
mod page;
mod picture;
mod timeline;

use plotters::drawing::DrawingAreaErrorKind;

pub use figure::{
    Axis, Bound, Colouring, Figure, Labels, Panel, Point, Scale, Series, Style, Tick,
};
pub use picture::{Format, Picture};
pub use timeline::{Column, Mark, Timeline};

/// Why a picture could not be drawn.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("cannot draw the figure: {0}")]
pub struct Error(String);

type Result<T = ()> = std::result::Result<T, Error>;

impl Error {
    fn of(cause: impl std::fmt::Display) -> Self {
        Self(cause.to_string())
    }
}

impl From<DrawingAreaErrorKind<std::io::Error>> for Error {
    fn from(cause: DrawingAreaErrorKind<std::io::Error>) -> Self {
        Self::of(cause)
    }
}

impl Figure {
    /// Draws the figure.
    pub fn render(&self) -> Result<Picture> {
        chart::draw(self)
    }
}

impl Timeline {
    /// Draws the timeline.
    pub fn render(&self) -> Result<Picture> {
        timeline::draw(self)
    }
}
