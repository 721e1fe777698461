//! `REPORT.md`. Every number in it comes from the summaries.
//!
//! The page has an [`opening`], a [`section`] for each claim, and a
//! [`closing`]. Each gives blocks of Markdown, such as a heading or a
//! paragraph, built with [`markup`]. Text from an experiment file always goes
//! through `markdown`.

mod closing;
mod markup;
mod opening;
mod section;
mod undrawn;

use elect_config::Overrides;

use crate::conclusion::Conclusion;
pub use undrawn::without_figure;

pub(crate) fn report(conclusions: &[Conclusion<'_>], overrides: Overrides, trials: u64) -> String {
    let (beyond, claims): (Vec<_>, Vec<_>) = conclusions
        .iter()
        .partition(|one| one.is_beyond_the_paper());
    let mut blocks = opening::blocks(&claims, overrides.quick, trials);
    for (number, conclusion) in (1..).zip(&claims) {
        blocks.extend(section::blocks(number, conclusion, overrides));
    }
    blocks.extend(closing::blocks(&claims));
    if !beyond.is_empty() {
        blocks.push("## Beyond the paper".into());
        blocks.push(
            "The paper promises none of this, and nothing here counts for or against it.".into(),
        );
    }
    for (number, conclusion) in (claims.len() + 1..).zip(beyond) {
        blocks.extend(section::blocks(number, conclusion, overrides));
    }
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n\n") + "\n"
}
