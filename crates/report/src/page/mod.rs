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
    let mut blocks = opening::blocks(conclusions, overrides.quick, trials);
    for (number, conclusion) in (1..).zip(conclusions) {
        blocks.extend(section::blocks(number, conclusion, overrides));
    }
    blocks.extend(closing::blocks(conclusions));
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n\n") + "\n"
}
