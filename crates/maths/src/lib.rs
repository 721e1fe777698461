//! Mathematics that gives the same bits on every machine.
//!
//! `f64::exp`, `f64::ln` and their kin call the system's C library, and those
//! libraries disagree in the last bit. One bit is enough to change a trial, or
//! the name of a point. So `clippy.toml` forbids those methods, and everything
//! that reaches a result comes from here:
//!
//! - The functions at the top, such as [`exp`] and [`log2`], are correctly
//!   rounded.
//! - [`draws`] has the random draws that `rand` lacks. `rand_distr` has them
//!   too, but calls the system's library.
//! - [`statistics`] has means, intervals and tests. `statrs` also calls the
//!   system's library, so it serves only to test these.
//!
//! Arithmetic, `sqrt`, `floor`, `ceil` and `round` are exact under IEEE 754,
//! and need no replacement.

pub mod draws;
mod elementary;
pub mod statistics;

pub use elementary::{exp, exp_m1, exp2, ln, ln_1p, log2, log10, powf, powi, square};
