//! What a chart shows.

/// One or more panels that share a legend.
///
/// In every text, `^{...}` is a superscript and may be nested.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    /// Drawn above everything, unless empty.
    pub title: String,
    /// Laid out row by row.
    pub panels: Vec<Panel>,
    /// A small caption under everything, unless empty.
    pub note: String,
}

/// A plotting area with its own axes.
#[derive(Clone, Debug, PartialEq)]
pub struct Panel {
    /// Drawn above the panel, unless empty.
    pub title: String,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// Series with the same label look the same in every panel.
    pub series: Vec<Series>,
}

/// An axis, whose range and ticks follow from the data.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    /// Drawn along the axis, unless empty.
    pub label: String,
    /// How values become positions.
    pub scale: Scale,
}

/// How values become positions along an axis.
#[derive(Clone, Debug, PartialEq)]
pub enum Scale {
    /// Ticks are whole when the values are. A vertical axis of non-negative
    /// values includes 0, unless that would squash them flat.
    Linear,
    /// Plain values on a logarithmic axis. Zeros and negatives are drawn at the
    /// axis floor, with a marker that the legend explains.
    Log,
    /// The value given is log₂ of the quantity; ticks read 2ᵏ.
    PowerOfTwo,
    /// The value given is log₂ of the quantity and the position is log₂ of
    /// that; ticks read 2^(2ᵏ). Zeros and negatives are treated as by `Log`.
    Tower,
    /// The value given is an index into these names. A point that is more than
    /// half a step from every name is skipped.
    Categories(Vec<String>),
}

/// Points that belong together.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    /// The legend entry; an empty label has none.
    pub label: String,
    /// How the points are drawn.
    pub style: Style,
    /// Joined in order of `x`. Those with a NaN or infinite coordinate are skipped.
    pub points: Vec<Point>,
}

/// How a series is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Markers joined by thin lines, with interval bars.
    Measured,
    /// Markers and interval bars, without a line.
    Markers,
    /// A right-continuous step line, for distribution functions.
    Steps,
    /// A dashed dark line, for a bound or a fitted law.
    Reference,
}

/// One value of a series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// The value on the horizontal axis.
    pub x: f64,
    /// The value on the vertical axis.
    pub y: f64,
    /// The low and the high end of an interval for `y`.
    pub interval: Option<(f64, f64)>,
    /// Whether `y` is the value itself or a bound on it.
    pub bound: Bound,
}

/// How a plotted value relates to the true one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// The value itself: a filled marker.
    Exact,
    /// A lower bound: a hollow marker with an up arrow.
    AtLeast,
    /// An upper bound: a hollow marker with a down arrow.
    AtMost,
}
