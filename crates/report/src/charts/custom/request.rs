//! What a user asks `elect plot` for, and the formulas in it.

use elect_messages::{Error, Result, excerpt};
use elect_verdicts::{Formula, Observation};

use crate::columns::{formula_in, with_sizes};
use crate::sources::Sources;

/// The options of `elect plot`. Texts are as typed, and an error blames their
/// options by name.
#[derive(Clone, Debug, Default)]
pub struct PlotRequest {
    /// What is drawn.
    pub kind: PlotKind,
    /// The horizontal axis.
    pub x: AxisRequest,
    /// The vertical axis.
    pub y: AxisRequest,
    /// The keys that tell series apart before any other.
    pub by: Vec<String>,
    /// Each `--where`.
    pub conditions: Vec<String>,
    /// Empty for none.
    pub title: String,
    /// Within [`elect_figures::Figure::WIDTHS_MM`].
    pub width_mm: Option<f64>,
}

/// The options of one axis.
#[derive(Clone, Debug, Default)]
pub struct AxisRequest {
    /// A column or a formula.
    pub quantity: Option<String>,
    /// One of [`Self::SCALES`].
    pub scale: Option<String>,
    /// Empty for none at all.
    pub label: Option<String>,
    /// In the units of the quantity.
    pub min: Option<String>,
    /// Likewise.
    pub max: Option<String>,
}

impl AxisRequest {
    /// The names of the scales.
    pub const SCALES: [&str; 3] = ["linear", "log", "loglog"];
}

/// What a figure draws.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PlotKind {
    /// One quantity against another.
    #[default]
    Line,
    /// The share of trials at or below each value.
    Cdf,
    /// The share above each value.
    Tail,
    /// The share near each value.
    Histogram,
}

impl PlotKind {
    /// All of them.
    pub const ALL: [Self; 4] = [Self::Line, Self::Cdf, Self::Tail, Self::Histogram];

    /// As `--kind` has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Line => "line",
            Self::Cdf => "cdf",
            Self::Tail => "tail",
            Self::Histogram => "histogram",
        }
    }
}

/// The error for the `text` of an `option`.
pub(super) fn blame(option: &str, text: &str, why: &str) -> Error {
    Error::input(format!("{option} \"{}\": {why}", excerpt(text)))
}

/// The column or the formula in the `text` of an `option`.
pub(super) fn read_formula(sources: &Sources<'_>, option: &str, text: &str) -> Result<Formula> {
    let points: Vec<&Observation> = sources.points.iter().collect();
    let in_sizes = with_sizes(sources.points, text);
    formula_in(sources.catalogue, &points, &in_sizes).map_err(|why| blame(option, text, &why))
}
