//! Charts and timelines as SVG and PNG, with no system font.
//!
//! This crate serves the `elect` command, and may change in any release.
//!
//! ```
//! use elect_figures::{Axis, Bound, Figure, Panel, Point, Scale, Series, Style};
//!
//! let point = |(x, y)| Point { x, y, interval: None, bound: Bound::Exact };
//! let points = [(4.0, 9.0), (16.0, 13.0), (256.0, 21.0)].map(point).into();
//! let panel = Panel {
//!     title: String::new(),
//!     x: Axis { label: "devices".into(), scale: Scale::Tower },
//!     y: Axis { label: "energy".into(), scale: Scale::Linear },
//!     series: vec![Series { label: "ε = 2^{−1}".into(), style: Style::Measured, points }],
//! };
//! let figure = Figure { title: "No-CD".into(), panels: vec![panel], note: String::new() };
//! assert!(figure.render()?.svg.starts_with("<svg"));
//! # Ok::<(), elect_figures::Error>(())
//! ```
//!
//! Rendering fails only for a picture more than 60,000 pixels tall.

#![allow(
    clippy::disallowed_methods,
    reason = "the last bit of a position on a page reaches no result"
)]

mod chart;
mod draw;
mod figure;
mod picture;
mod score;
mod timeline;

pub use figure::{
    Axis, Bound, Colouring, Figure, Labels, Panel, Point, Scale, Series, Style, Tick,
};
pub use picture::{Format, Picture};
pub use timeline::{Column, Mark, Timeline};

/// Why a picture could not be drawn.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("cannot draw the figure: {0}")]
pub struct Error(String);

impl Error {
    fn of(cause: impl std::fmt::Display) -> Self {
        Self(cause.to_string())
    }
}

impl Figure {
    /// Draws the figure.
    pub fn render(&self) -> Result<Picture, Error> {
        chart::compose(self).render()
    }
}

impl Timeline {
    /// Draws the timeline.
    pub fn render(&self) -> Result<Picture, Error> {
        score::compose(self).render()
    }
}
