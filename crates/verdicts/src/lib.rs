//! Judges claims about measurements: numbers in, verdicts out.
//!
//! | folder | holds |
//! |---|---|
//! | `formula` | a [`Formula`] such as `n log(N/n)`, and its arithmetic |
//! | `data` | what was measured at each point, and the [`Series`] of points |
//! | `constants` | the [`LawConstants`] of a series, with intervals and a [`Band`] |
//! | [`rules`] | one module for each kind of claim; each gives a [`Finding`] |
//!
//! Each uses only those above it. Nothing here reads a file or draws a figure,
//! so a rule can be tested on numbers that are written in its test.
//! docs/claims.md gives the rules in words.
//!
//! ```
//! use elect_tables::{Cell, Record};
//! use elect_verdicts::rules::bound::{self, Direction};
//! use elect_verdicts::{Observation, Verdict};
//!
//! let mut record = Record::default();
//! record.push("log2_n", Cell::Real(Some(10.0)));
//! record.push("trials", Cell::Int(Some(100)));
//! record.push("rounds_max", Cell::Real(Some(31.0)));
//! let point = Observation::new("example", record);
//!
//! let (metric, limit) = ("rounds_max".parse()?, "3 log n".parse()?);
//! let finding = bound::judge(&[&point], &metric, Direction::AtMost, &limit);
//! assert_eq!(finding.verdict, Verdict::Contradicted);
//! assert_eq!(finding.measured, "31 against 30");
//! # Ok::<(), String>(())
//! ```
//!
//! This crate is a seam within the project, and may change in any release.

mod constants;
mod data;
mod finding;
mod formula;
#[cfg(test)]
mod paired_tests;
pub mod rules;
#[cfg(test)]
mod testing;

pub use constants::{Band, Constant, LawConstants};
pub use data::{
    Bin, ComputedMean, Distributions, Level, Observation, Reading, SamplingError, Series,
    SeriesBuilder, Step, Z_STRICT, first_infinite, shared_settings, source_of_times,
    swept_parameters, total,
};
pub use data::{IMPAIRMENTS, without_radios};
pub use data::{
    LABEL_SEPARATOR, by_algorithm, declared_key, grouped, listed, symbol, with_swept_constants,
};
pub use finding::{Finding, Verdict};
pub use formula::{Asymptotic, Formula, Magnitude, column_of, replace_names, without_asymptotic};
