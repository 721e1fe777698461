//! Charts and timelines as SVG and PNG, with no system font.

mod chart;
mod draw;
mod figure;
mod score;
mod timeline;

pub use figure::{Axis, Bound, Figure, Panel, Point, Scale, Series, Style};
pub use timeline::{Column, Mark, Timeline};

/// The same picture in two formats.
#[derive(Clone, Debug, PartialEq)]
pub struct Rendered {
    /// An SVG document.
    pub svg: String,
    /// A PNG file.
    pub png: Vec<u8>,
}

/// Why a picture could not be drawn.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("cannot draw the figure: {0}")]
pub struct Error(String);

impl Figure {
    /// Draws the figure.
    pub fn render(&self) -> Result<Rendered, Error> {
        chart::compose(self).render()
    }
}

impl Timeline {
    /// Draws the timeline.
    pub fn render(&self) -> Result<Rendered, Error> {
        score::compose(self).render()
    }
}
