//! The measurements, as the rules see them.
//!
//! An [`Observation`] is one point's row of a summary, and [`Distributions`]
//! has its histograms and its computed tail. [`mean_time`] says when `rounds` is
//! computed. A [`Reading`] is a formula's value at a point, with an error from
//! the [`uncertainty`] of its columns. A [`SeriesBuilder`] sorts points into
//! [`Series`], and [`labels`] names each by the parameters that set it apart.
//! [`fixed`] names those that they all share. [`swept_constants`] says when the
//! keys within `constants` and the [`radio`] count as parameters,
//! [`impairments`] whether a point's channel is perfect, and [`coins`] which
//! points are not independent.

mod coins;
mod distributions;
mod fixed;
mod following;
mod impairments;
mod labels;
mod mean_time;
mod observation;
mod radio;
mod reading;
mod series;
mod swept_constants;
mod uncertainty;

pub(crate) use coins::{levels_sharing, share_coins, shared_coins};
pub use distributions::{Bin, Distributions, Step};
pub use fixed::{by_algorithm, listed, shared_settings};
pub use impairments::IMPAIRMENTS;
pub use labels::{LABEL_SEPARATOR, declared_key, symbol};
pub(crate) use mean_time::is_mean_time;
pub use mean_time::{ComputedMean, source_of_times};
pub use observation::{Observation, total};
pub use radio::without_radios;
pub use reading::{Reading, first_infinite};
pub use series::{Level, Series, SeriesBuilder, grouped, swept_parameters};
pub use swept_constants::with_swept_constants;
pub use uncertainty::{SamplingError, Z_STRICT};
