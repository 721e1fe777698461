//! Means and rates with their intervals, and tests of agreement.
//!
//! [`Moments`] accumulates a sample. [`student`] and [`wilson`] give its
//! intervals. [`pearson_fit`] and [`pearson_two_samples`] compare
//! distributions, and say so when the counts are too few to compare.

mod intervals;
mod moments;
mod pearson;
mod tails;

pub use intervals::{Z_95, student, wilson};
pub use moments::Moments;
pub use pearson::{pearson_fit, pearson_two_samples};
pub use tails::{chi_squared_tail, normal_tail, student_tail};
