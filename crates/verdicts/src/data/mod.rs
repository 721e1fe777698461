//! The measurements, as the rules see them.
//!
//! An [`Observation`] is one point's row of a summary, and [`Distributions`]
//! has its histograms. A [`Reading`] is a formula's value there, with its
//! sampling error. A [`SeriesBuilder`] sorts points into [`Series`], and
//! [`labels`] names each by the parameters that set it apart.

mod distributions;
mod labels;
mod observation;
mod reading;
mod series;

pub use distributions::{Bin, Distributions};
pub use labels::shared_settings;
pub use observation::{Observation, total};
pub use reading::Reading;
pub(crate) use reading::Z_STRICT;
pub use series::{Level, Series, SeriesBuilder, swept_parameters};
