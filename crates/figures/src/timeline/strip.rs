//! Draws one strip: phase bands, a row for each device, and round numbers.

use plotters::style::RGBColor;
use plotters::style::text_anchor::HPos;

use super::bands::{self, LEVELS, PADDING};
use super::marks::{self, JAMMED_TINT, LEADER_TINT};
use crate::page::colours::{GRID, INK, MUTED, RULE};
use crate::page::text::Text;
use crate::page::{MARGIN, Page, Rect, largest, rounded};
use crate::{Column, Result, Timeline};

const NAME_SIZE: f64 = 69.0;
const WIDEST_NAME: f64 = 900.0;
const GAP: f64 = 36.0;
const STRIP_GAP: f64 = 90.0;
const BAND_GAP: f64 = 9.0;
const BAND_TINTS: [RGBColor; LEVELS] = [
    RGBColor(200, 214, 228),
    RGBColor(221, 230, 239),
    RGBColor(238, 242, 246),
];
/// Every other column is shaded, so that the eye can follow a round down the rows.
const STRIPE: RGBColor = RGBColor(244, 244, 244);
/// The lines between phases, from the outermost level in.
const DIVIDERS: [(u32, RGBColor); LEVELS] = [(9, INK), (6, MUTED), (4, RULE)];

/// The device labels, which every strip repeats.
pub struct Rows {
    names: Vec<Text>,
    round_heading: Text,
    leader: Option<usize>,
    height: f64,
    pub indent: f64,
}

impl Rows {
    pub fn new(timeline: &Timeline) -> Self {
        let name = |name: &String| Text::fitted(name, NAME_SIZE, WIDEST_NAME, 2);
        let names: Vec<_> = timeline.devices.iter().map(name).collect();
        let round_heading = Text::new("round", NAME_SIZE);
        let least_height = if names.len() <= 12 { 102.0 } else { 84.0 };
        Self {
            leader: timeline.leader.filter(|&row| row < names.len()),
            height: (largest(names.iter().map(|text| text.height)) + 3.0).max(least_height),
            indent: largest(names.iter().chain([&round_heading]).map(|text| text.width))
                + 2.0 * GAP,
            names,
            round_heading,
        }
    }

    fn middle(&self, grid: Rect, row: usize) -> f64 {
        grid.top + (row as f64 + 0.5) * self.height
    }

    fn draw(&self, page: &Page, grid: Rect) -> Result {
        for (row, name) in self.names.iter().enumerate() {
            let y = self.middle(grid, row);
            if Some(row) == self.leader {
                let centre = (MARGIN.midpoint(grid.right), y);
                page.fill(
                    Rect::around(centre, grid.right - MARGIN, self.height),
                    LEADER_TINT,
                )?;
            }
            page.line((grid.left, y), (grid.right, y), 4, GRID)?;
            page.write(name, (grid.left - GAP, y), HPos::Right, INK)?;
        }
        Ok(())
    }
}

pub struct Strip<'a> {
    columns: &'a [Column],
    rounds: &'a [Text],
    /// Where each column starts and the last one ends, from the strip's left.
    edges: Vec<f64>,
}

impl<'a> Strip<'a> {
    pub fn new(columns: &'a [Column], rounds: &'a [Text], widths: &[f64]) -> Self {
        let mut edges = vec![0.0];
        for (index, width) in widths.iter().enumerate() {
            edges.push(edges[index] + width);
        }
        Self {
            columns,
            rounds,
            edges,
        }
    }

    pub fn append(&self, page: &mut Page, rows: &Rows) -> Result {
        let left = MARGIN + rows.indent;
        for level in 0..LEVELS {
            self.append_bands(page, left, level)?;
        }
        let grid = Rect {
            left,
            top: page.bottom,
            right: left + self.edges[self.columns.len()],
            bottom: page.bottom + rows.height * rows.names.len() as f64,
        };
        self.draw_stripes(page, grid)?;
        rows.draw(page, grid)?;
        self.draw_jamming(page, grid)?;
        self.draw_dividers(page, grid)?;
        self.draw_marks(page, grid, rows)?;
        page.bottom = grid.bottom + 24.0;
        self.append_rounds(page, left, rows)?;
        page.bottom += STRIP_GAP;
        Ok(())
    }

    fn middle(&self, column: usize) -> f64 {
        self.edges[column].midpoint(self.edges[column + 1])
    }

    fn append_bands(&self, page: &mut Page, left: f64, level: usize) -> Result {
        let mut labelled = Vec::new();
        let mut height = 0.0_f64;
        for run in bands::runs(self.columns, level) {
            let label = self.columns[run.start].labels[level].trim();
            let (start, end) = (self.edges[run.start], self.edges[run.end]);
            if !label.is_empty() {
                let (text, turned) = bands::set(label, end - start);
                height = height.max(PADDING + if turned { text.width } else { text.height });
                labelled.push((left + start, left + end, text, turned));
            }
        }
        for (start, end, text, turned) in labelled {
            let band = Rect {
                left: start + BAND_GAP / 2.0,
                top: page.bottom,
                right: end - BAND_GAP / 2.0,
                bottom: page.bottom + height - BAND_GAP,
            };
            page.fill(band, BAND_TINTS[level])?;
            if turned {
                page.write_turned(&text, band.centre(), HPos::Center, INK)?;
            } else {
                page.write(&text, band.centre(), HPos::Center, INK)?;
            }
        }
        page.bottom += height;
        Ok(())
    }

    fn draw_stripes(&self, page: &Page, grid: Rect) -> Result {
        for edges in self.edges.windows(2).skip(1).step_by(2) {
            let (left, right) = (grid.left + edges[0], grid.left + edges[1]);
            page.fill(
                Rect {
                    left,
                    right,
                    ..grid
                },
                STRIPE,
            )?;
        }
        Ok(())
    }

    fn draw_jamming(&self, page: &Page, grid: Rect) -> Result {
        for (column, edges) in self.columns.iter().zip(self.edges.windows(2)) {
            if column.is_jammed {
                // Gaps keep neighbouring rounds apart.
                let width = edges[1] - edges[0] - BAND_GAP;
                let centre = (grid.left + edges[0].midpoint(edges[1]), grid.centre().1);
                page.fill(Rect::around(centre, width, grid.height()), JAMMED_TINT)?;
            }
        }
        Ok(())
    }

    fn draw_dividers(&self, page: &Page, grid: Rect) -> Result {
        for (pair, edge) in self.columns.windows(2).zip(&self.edges[1..]) {
            let changed = (0..LEVELS).find(|&level| pair[0].labels[level] != pair[1].labels[level]);
            if let Some(level) = changed {
                let (x, (width, colour)) = (grid.left + edge, DIVIDERS[level]);
                page.line((x, grid.top), (x, grid.bottom), width, colour)?;
            }
        }
        for y in [grid.top, grid.bottom] {
            page.line((grid.left, y), (grid.right, y), 4, MUTED)?;
        }
        Ok(())
    }

    fn draw_marks(&self, page: &Page, grid: Rect, rows: &Rows) -> Result {
        for (index, column) in self.columns.iter().enumerate() {
            for &(row, mark) in &column.marks {
                if row < rows.names.len() {
                    let at = (grid.left + self.middle(index), rows.middle(grid, row));
                    page.area.draw(&marks::marker(mark).at(rounded(at)))?;
                }
            }
        }
        Ok(())
    }

    fn append_rounds(&self, page: &mut Page, left: f64, rows: &Rows) -> Result {
        let mut with_edges = self.rounds.iter().zip(self.edges.windows(2));
        let upright = with_edges.all(|(round, edges)| round.width + 24.0 <= edges[1] - edges[0]);
        let mut depth = rows.round_heading.height;
        for round in self.rounds {
            depth = depth.max(if upright { round.height } else { round.width });
        }
        let top = page.bottom;
        page.write(
            &rows.round_heading,
            (left - GAP, top + depth / 2.0),
            HPos::Right,
            MUTED,
        )?;
        for (index, round) in self.rounds.iter().enumerate() {
            let x = left + self.middle(index);
            if upright {
                page.write(
                    round,
                    (x, top + depth - round.height / 2.0),
                    HPos::Center,
                    MUTED,
                )?;
            } else {
                page.write_turned(round, (x, top), HPos::Right, MUTED)?;
            }
        }
        page.bottom += depth;
        Ok(())
    }
}
