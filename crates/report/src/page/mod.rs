//! The pages in Markdown. Every measurement on them comes from the summaries.
//!
//! | page | module | holds |
//! |---|---|---|
//! | `REPORT.md` | [`report`] | the [`findings`], and a table of the claims |
//! | `OVERVIEW.md` | [`overview`] | the headline tables, and all constants |
//! | `README.md` in a claim's folder | [`claim`] | all that is known of it |
//!
//! Each is a list of blocks, such as a heading or a paragraph, built with
//! [`markup`]. Text from an experiment file always goes through `markdown`.

pub(crate) mod claim;
mod findings;
mod markup;
pub(crate) mod overview;
mod reading;
pub(crate) mod report;

use crate::conclusion::Conclusion;

/// The name of the report, in the folder of all results.
pub const REPORT: &str = "REPORT.md";

/// The name of the overview, beside it.
pub const OVERVIEW: &str = "OVERVIEW.md";

/// The name of a claim's page, in its [folder](crate::Experiment::folder).
pub const CLAIM_PAGE: &str = "README.md";

/// A conclusion, and its number in the report.
#[derive(Clone, Copy)]
struct Claim<'a> {
    number: usize,
    conclusion: &'a Conclusion<'a>,
}

/// In their order, except that those beyond the paper come last.
fn numbered<'a>(conclusions: &'a [Conclusion<'a>]) -> Vec<Claim<'a>> {
    let mut ordered: Vec<&Conclusion<'_>> = conclusions.iter().collect();
    ordered.sort_by_key(|conclusion| conclusion.is_beyond_the_paper());
    let mut claims = Vec::new();
    for (number, conclusion) in (1..).zip(ordered) {
        claims.push(Claim { number, conclusion });
    }
    claims
}
