//! Draws a figure: a grid of panels, and what explains them.
//!
//! | module | job |
//! |---|---|
//! | [`coordinate`] | An axis as plotters sees it, with its [`span`] and [`ticks`]. |
//! | [`panel`] | Measures a panel's labels, those [`across`] last, and builds its chart. |
//! | [`series`] | Draws the data in a chart, along a [`path`]. |
//! | [`look`] | Gives each series its colour, marker and dashes. |
//! | [`legends`], [`beside`], [`colour_bar`] | Three ways to say which is which. |

mod across;
mod beside;
mod colour_bar;
mod coordinate;
mod legends;
mod look;
mod number;
mod panel;
mod path;
mod series;
mod span;
mod ticks;

use crate::page::{self, MARGIN, Page, USUAL_WIDTH_MM, largest, legend};
use crate::{Figure, Picture, Result};
use colour_bar::ColourBar;
use legends::Legends;
use panel::{Cell, Layout};

const COLUMN_GAP: f64 = 90.0;
const ROW_GAP: f64 = 70.0;
/// 49 mm. In less, the labels of an axis leave no room for the data.
const NARROWEST_CELL: f64 = 1400.0;

pub fn draw(figure: &Figure) -> Result<Picture> {
    let width_mm = figure.width_mm.filter(|width| width.is_finite());
    let (least, most) = Figure::WIDTHS_MM.into_inner();
    let width_mm = width_mm.unwrap_or(USUAL_WIDTH_MM).clamp(least, most);
    page::draw(width_mm, &figure.title, &figure.note, |page| {
        if figure.panels.is_empty() {
            return page.append_no_data();
        }
        let colour_bar = ColourBar::of(figure);
        let looks = look::assign(&figure.panels, colour_bar.as_ref());
        let (columns, cell_width) = grid(figure, page.inner_width());
        let mut layouts = Vec::new();
        for (panel, looks) in figure.panels.iter().zip(&looks) {
            layouts.push(Layout::new(panel, looks, cell_width));
        }
        let legends = Legends::new(&layouts);
        append_panels(page, &layouts, columns, &legends)?;
        if let Some(colour_bar) = colour_bar {
            colour_bar.append(page)?;
        }
        legend::append(page, &legends.shared())?;
        legend::append(page, &legends.of_special_markers())
    })
}

/// The number of panels in a row, and the width of each.
fn grid(figure: &Figure, room: f64) -> (usize, f64) {
    let panels = figure.panels.len();
    let usual = if panels == 3 { 3 } else { 2 };
    let fitting = ((room + COLUMN_GAP) / (NARROWEST_CELL + COLUMN_GAP)) as usize;
    let columns = figure
        .columns
        .unwrap_or(usual)
        .min(panels)
        .min(fitting)
        .max(1);
    (columns, (room + COLUMN_GAP) / columns as f64 - COLUMN_GAP)
}

fn append_panels(page: &mut Page, layouts: &[Layout], columns: usize, legends: &Legends) -> Result {
    // Shared margins line the plotting areas up along columns and rows.
    let mut indents = vec![0.0; columns];
    for (index, layout) in layouts.iter().enumerate() {
        indents[index % columns] = layout.indent().max(indents[index % columns]);
    }
    for row in layouts.chunks(columns) {
        let plot_top = page.bottom + largest(row.iter().map(Layout::headroom));
        for (column, layout) in row.iter().enumerate() {
            let left = MARGIN + column as f64 * (layout.width + COLUMN_GAP);
            let cell = Cell {
                left,
                plot_left: left + indents[column],
                plot_top,
            };
            let drawn = layout.draw(page, cell)?;
            let mut bottom = drawn.bottom + ROW_GAP / 2.0;
            let entries = legends.own(layout, &drawn.labelled);
            if !entries.is_empty() {
                let sides = (left, left + layout.width);
                bottom += legend::draw(page, &entries, sides, bottom)? + ROW_GAP / 2.0;
            }
            page.bottom = page.bottom.max(bottom + ROW_GAP / 2.0);
        }
    }
    Ok(())
}
