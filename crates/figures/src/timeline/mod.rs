//! Lays out a timeline in strips, which wrap like lines of text.

mod bands;
mod marks;
mod model;
mod spacing;
mod strip;

use crate::page::{self, USUAL_WIDTH_MM, legend};
use crate::{Picture, Result};
pub use model::{Column, Mark, Timeline};
use spacing::Spacing;
use strip::Rows;

pub(crate) fn draw(timeline: &Timeline) -> Result<Picture> {
    page::draw(USUAL_WIDTH_MM, &timeline.title, &timeline.note, |page| {
        if timeline.columns.is_empty() || timeline.devices.is_empty() {
            return page.append_no_data();
        }
        let rows = Rows::new(timeline);
        let spacing = Spacing::new(&timeline.columns, page.inner_width() - rows.indent);
        for strip in spacing.strips() {
            strip.append(page, &rows)?;
        }
        legend::append(page, &marks::legend_entries(timeline))
    })
}
