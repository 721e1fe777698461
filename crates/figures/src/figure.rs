//! What a chart shows.

/// One or more panels.
///
/// Panels share one legend if one of them has every series that the others
/// have. Otherwise each has its own, for what it does not share with all.
///
/// In every text, `^{...}` is a superscript and may be nested.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    /// Drawn above everything, unless empty.
    pub title: String,
    /// Laid out row by row.
    pub panels: Vec<Panel>,
    /// A small caption under everything, unless empty.
    pub note: String,
    /// The printed width, within [`Figure::WIDTHS_MM`]. Without one it is
    /// 170 mm, the text of a page. Type has the same size at every width.
    pub width_mm: Option<f64>,
    /// Panels in a row, if the width has room for so many. Without a number it
    /// is two, or three for three panels.
    pub columns: Option<usize>,
    /// The axis of a colour bar, for the series with a [`Colouring::Shade`].
    pub colour_scale: Option<Axis>,
}

impl Figure {
    /// The width of a page's text.
    pub const USUAL_WIDTH_MM: f64 = crate::page::USUAL_WIDTH_MM;

    /// From a narrow column of a journal to a poster.
    pub const WIDTHS_MM: std::ops::RangeInclusive<f64> = 60.0..=600.0;
}

/// A plotting area with its own axes.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Panel {
    /// Drawn above the panel, unless empty.
    pub title: String,
    /// The horizontal axis.
    pub x: Axis,
    /// The vertical axis.
    pub y: Axis,
    /// Series with the same label look the same in every panel.
    pub series: Vec<Series>,
    /// Where the labels of the series go.
    pub labels: Labels,
    /// A second reading of the horizontal axis, above the panel: the n at which
    /// log log n is 2, 3 and 4, for one. Its ticks have values of `x`, and its
    /// scale and limits are not used.
    pub top: Option<Axis>,
}

/// Where the labels of a panel's series go.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Labels {
    /// In a legend.
    #[default]
    Legend,
    /// Beside the last point of each series. One that finds no room goes in the
    /// legend, as do references and bands.
    Beside,
}

/// An axis. What it leaves open follows from the data.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Axis {
    /// Drawn along the axis, unless empty.
    pub label: String,
    /// How values become positions.
    pub scale: Scale,
    /// In place of round ticks. Those whose labels would touch are dropped.
    pub ticks: Vec<Tick>,
    /// The least value on the axis. Lines are cut there. A point that is below
    /// a vertical axis is drawn at its end, with an arrow that the legend
    /// explains.
    pub min: Option<f64>,
    /// The greatest value on the axis, likewise.
    pub max: Option<f64>,
}

impl Axis {
    /// An axis whose range and ticks follow from the data.
    pub fn new(label: impl Into<String>, scale: Scale) -> Self {
        Self {
            label: label.into(),
            scale,
            ..Self::default()
        }
    }
}

/// A labelled place on an axis.
#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    /// As a point would give it.
    pub value: f64,
    /// What is written there.
    pub label: String,
}

/// How values become positions along an axis.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Scale {
    /// Ticks are whole when the values are. A vertical axis of non-negative
    /// values includes 0, unless that would squash them flat.
    #[default]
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
    /// half a step from every name is skipped. Limits do not apply.
    Categories(Vec<String>),
}

/// Points that belong together.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Series {
    /// The legend entry; an empty label has none.
    pub label: String,
    /// How the points are drawn.
    pub style: Style,
    /// Joined in order of `x`. Those with a NaN or infinite coordinate are
    /// skipped.
    pub points: Vec<Point>,
    /// Where its colour comes from.
    pub colouring: Colouring,
}

impl Series {
    /// A series with a colour of its own.
    pub fn new(label: impl Into<String>, style: Style, points: Vec<Point>) -> Self {
        Self {
            label: label.into(),
            style,
            points,
            colouring: Colouring::Own,
        }
    }
}

/// Where the colour of a series comes from.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Colouring {
    /// From its label. References and bands are dark.
    #[default]
    Own,
    /// From the series with this label, for a reference or a band that belongs
    /// to it. A reference also ends in the outline of that series' marker, so
    /// that the two can be matched in grey.
    Like(String),
    /// From this value on the figure's `colour_scale`. The label, which may be
    /// empty, then picks only the marker and the dashes.
    Shade(f64),
}

/// How a series is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Style {
    /// Markers joined by thin lines, with interval bars.
    #[default]
    Measured,
    /// Markers and interval bars, without a line.
    Markers,
    /// A right-continuous step line, for distribution functions.
    Steps,
    /// Steps over a tinted area. Each point is the left edge of a bin and its
    /// height. The last point is the right edge of the last bin, and has that
    /// bin's height.
    Histogram,
    /// A solid dark line, for the law that the data are held to follow.
    Fit,
    /// A dashed line, for a bound or a rival law.
    Reference,
    /// A tinted area between the ends of the points' intervals, under all else.
    Band,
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
