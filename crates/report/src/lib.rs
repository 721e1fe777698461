//! Experiments, their charts and the report.
//!
//! An [`Experiment`] is a TOML file that states a claim, and names the configs
//! and the checks that test it. `elect check` goes through these steps:
//!
//! 1. [`Suite::load`] reads some experiments and their configs, and finds every
//!    mistake that needs no trials to find.
//! 2. The caller runs the configs, and reads their summaries.
//! 3. [`Suite::conclude`] hands each check to its rule in `elect-verdicts`, and
//!    gives a [`Conclusion`] with the findings, figures and tables.
//! 4. The caller draws the figures. [`Suite::page`] then gives each claim's
//!    page, and [`Suite::report`] and [`Suite::overview`] those that link them.
//!
//! The other commands need no experiment. They use [`fit()`],
//! [`summary_table`], [`custom_table`], [`default_figures`], [`custom_figure`]
//! and [`timelines`].
//!
//! | to add | change |
//! |---|---|
//! | a kind of check | `experiment/rule.rs`, once it has a rule |
//! | a kind of figure | `charts/`, and its keys in `experiment/figure.rs` |
//! | a placeholder of a finding | `experiment/finding/quantity.rs` |
//! | a part of the report | `page/` |
//!
//! Nothing here reads results, writes a file or prints.
//!
//! This crate is a seam within the project, and may change in any release.

mod charts;
mod columns;
mod comparison;
mod conclusion;
mod evidence;
mod experiment;
mod filter;
mod fit;
mod fit_record;
mod page;
mod selection;
mod sources;
mod suite;
mod summary;
mod table;

pub use charts::{AxisRequest, CustomFigure, PlotKind, PlotRequest, custom_figure, in_latex};
pub use charts::{NamedFigure, default_figures, late_starts, timelines};
pub use conclusion::Conclusion;
pub use experiment::{Experiment, NamedConfig};
pub use fit::{Fit, fit};
pub use fit_record::FitRecord;
pub use page::{CLAIM_PAGE, OVERVIEW, REPORT};
pub use selection::select;
pub use suite::Suite;
pub use table::{Table, TableFormat, TableRequest, custom_table, summary_table};
