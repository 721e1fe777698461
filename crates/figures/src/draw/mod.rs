//! What charts and timelines share: shapes, type, and the two output formats.

pub mod legend;
pub mod marker;
mod markup;
pub mod scene;
pub mod shape;
mod svg;
pub mod text;
