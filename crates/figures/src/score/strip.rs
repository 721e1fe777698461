//! Draws one strip: phase bands, a row for each device, and round numbers.

use plotters::style::RGBColor;

use super::bands::{self, LEVELS, PADDING};
use super::marks::{self, LEADER_TINT};
use crate::draw::scene::{Align, MARGIN, Scene};
use crate::draw::shape::{Colour, GRID, INK, MUTED, RULE, Rect, Shape};
use crate::draw::text::{Text, largest};
use crate::{Column, Timeline};

const NAME_SIZE: f64 = 23.0;
const WIDEST_NAME: f64 = 300.0;
const GAP: f64 = 12.0;
const STRIP_GAP: f64 = 30.0;
const BAND_TINTS: [Colour; LEVELS] = [
    RGBColor(200, 214, 228),
    RGBColor(221, 230, 239),
    RGBColor(238, 242, 246),
];
/// Every other column is shaded, so that the eye can follow a round down the rows.
const STRIPE: Colour = RGBColor(244, 244, 244);
/// The lines between phases, from the outermost level in.
const DIVIDERS: [(f64, Colour); LEVELS] = [(3.0, INK), (2.0, MUTED), (1.5, RULE)];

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
        let least_height = if names.len() <= 12 { 34.0 } else { 28.0 };
        Self {
            leader: timeline.leader.filter(|&row| row < names.len()),
            height: (largest(names.iter().map(Text::height)) + 1.0).max(least_height),
            indent: largest(names.iter().chain([&round_heading]).map(Text::width)) + 2.0 * GAP,
            names,
            round_heading,
        }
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

    pub fn append(&self, scene: &mut Scene, rows: &Rows) {
        let left = MARGIN + rows.indent;
        for level in 0..LEVELS {
            self.append_bands(scene, left, level);
        }
        let grid = Rect {
            left,
            top: scene.bottom,
            right: left + self.edges[self.columns.len()],
            bottom: scene.bottom + rows.height * rows.names.len() as f64,
        };
        self.draw_grid(scene, grid, rows);
        scene.bottom = grid.bottom + 8.0;
        self.append_rounds(scene, left, rows);
        scene.bottom += STRIP_GAP;
    }

    fn middle(&self, column: usize) -> f64 {
        self.edges[column].midpoint(self.edges[column + 1])
    }

    fn append_bands(&self, scene: &mut Scene, left: f64, level: usize) {
        let mut labelled = Vec::new();
        for run in bands::runs(self.columns, level) {
            let label = self.columns[run.start].labels[level].trim();
            let (start, end) = (self.edges[run.start], self.edges[run.end]);
            if !label.is_empty() {
                labelled.push((left + start, left + end, bands::set(label, end - start)));
            }
        }
        let depth =
            |(text, turned): &(Text, bool)| if *turned { text.width() } else { text.height() };
        let height = largest(labelled.iter().map(|(.., label)| depth(label) + PADDING));
        let top = scene.bottom;
        for (start, end, (text, turned)) in labelled {
            let band = Rect {
                left: start + 1.5,
                top,
                right: end - 1.5,
                bottom: top + height - 3.0,
            };
            scene.shapes.push(band.filled(BAND_TINTS[level]));
            let write = if turned {
                Scene::write_turned
            } else {
                Scene::write
            };
            write(scene, &text, band.centre(), Align::Middle, INK);
        }
        scene.bottom += height;
    }

    fn draw_grid(&self, scene: &mut Scene, grid: Rect, rows: &Rows) {
        let level_of = |row: usize| grid.top + (row as f64 + 0.5) * rows.height;
        for edges in self.edges.windows(2).skip(1).step_by(2) {
            let column = Rect {
                left: grid.left + edges[0],
                right: grid.left + edges[1],
                ..grid
            };
            scene.shapes.push(column.filled(STRIPE));
        }
        if let Some(leader) = rows.leader {
            let top = grid.top + leader as f64 * rows.height;
            let row = Rect {
                left: MARGIN,
                top,
                right: grid.right,
                bottom: top + rows.height,
            };
            scene.shapes.push(row.filled(LEADER_TINT));
        }
        for (row, name) in rows.names.iter().enumerate() {
            let y = level_of(row);
            scene
                .shapes
                .push(Shape::line((grid.left, y), (grid.right, y), 1.5, GRID));
            scene.write(name, (grid.left - GAP, y), Align::End, INK);
        }
        for (pair, edge) in self.columns.windows(2).zip(&self.edges[1..]) {
            let changes = |&level: &usize| pair[0].labels[level] != pair[1].labels[level];
            if let Some((width, colour)) = (0..LEVELS).find(changes).map(|level| DIVIDERS[level]) {
                let x = grid.left + edge;
                scene
                    .shapes
                    .push(Shape::line((x, grid.top), (x, grid.bottom), width, colour));
            }
        }
        for y in [grid.top, grid.bottom] {
            scene
                .shapes
                .push(Shape::line((grid.left, y), (grid.right, y), 1.5, MUTED));
        }
        for (index, column) in self.columns.iter().enumerate() {
            for &(row, mark) in column
                .marks
                .iter()
                .filter(|(row, _)| *row < rows.names.len())
            {
                scene.shapes.extend(marks::shapes(
                    mark,
                    (grid.left + self.middle(index), level_of(row)),
                ));
            }
        }
    }

    fn append_rounds(&self, scene: &mut Scene, left: f64, rows: &Rows) {
        let fits = |(round, edges): (&Text, &[f64])| round.width() + 8.0 <= edges[1] - edges[0];
        let upright = self.rounds.iter().zip(self.edges.windows(2)).all(fits);
        let depth =
            largest(
                self.rounds
                    .iter()
                    .map(if upright { Text::height } else { Text::width }),
            )
            .max(rows.round_heading.height());
        let top = scene.bottom;
        scene.write(
            &rows.round_heading,
            (left - GAP, top + depth / 2.0),
            Align::End,
            MUTED,
        );
        for (index, round) in self.rounds.iter().enumerate() {
            let x = left + self.middle(index);
            if upright {
                scene.write(
                    round,
                    (x, top + depth - round.height() / 2.0),
                    Align::Middle,
                    MUTED,
                );
            } else {
                scene.write_turned(round, (x, top), Align::End, MUTED);
            }
        }
        scene.bottom += depth;
    }
}
