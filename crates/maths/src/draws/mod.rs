//! Random draws from the distributions that `rand` does not have.
//!
//! The counts, such as [`binomial`], are what a cohort sampler needs in order
//! to treat a crowd of devices at once. They are built on [`gamma`], and that
//! on [`normal`] and [`exponential`].

mod counts;
mod gamma;
mod ziggurat;

pub use counts::{Categorical, binomial, categorical, multinomial};
pub use gamma::gamma;
pub use ziggurat::{exponential, normal};
