//! Measures the labels around one panel, and builds its chart.
//!
//! plotters needs to be told how much room the labels take. So the vertical
//! axis is measured first, and the horizontal one once its length is known.

use std::collections::HashSet;

use plotters::prelude::{ChartBuilder, Color, WHITE};
use plotters::style::text_anchor::HPos;

use super::across::Across;
use super::beside::{self, Ground};
use super::coordinate::{ABOVE_FLOOR, Coordinate, FLOOR, position};
use super::look::Look;
use super::series::{self, Curve};
use super::ticks::{self, Ruler};
use crate::page::colours::{GRID, INK, RULE};
use crate::page::text::{self, Text};
use crate::page::{Page, Rect, Xy, largest, rounded};
use crate::{Labels, Panel, Result, Scale, Style};

pub const LABEL_SIZE: f64 = 85.0;
pub const AXIS_WIDTH: u32 = 6;
pub const TICK_LENGTH: i32 = 24;
/// plotters sets tick labels two tick lengths from their axis.
pub const TICK_ROOM: f64 = 2.0 * TICK_LENGTH as f64;
const TITLE_SIZE: f64 = 90.0;
const GAP: f64 = 30.0;

/// Where a panel goes on the page.
#[derive(Clone, Copy)]
pub struct Cell {
    pub left: f64,
    pub plot_left: f64,
    pub plot_top: f64,
}

/// A panel on the page.
pub struct Drawn<'a> {
    pub bottom: f64,
    /// The labels that are written beside their points.
    pub labelled: HashSet<&'a str>,
}

/// A panel with its vertical axis measured.
pub struct Layout<'a> {
    pub panel: &'a Panel,
    pub curves: Vec<Curve<'a>>,
    pub width: f64,
    /// Its ticks wait for the margins.
    pub x: Coordinate<'a>,
    pub y: Coordinate<'a>,
    plot_height: f64,
    title: Text,
    y_label: Text,
}

impl<'a> Layout<'a> {
    pub fn new(panel: &'a Panel, looks: &[Look], width: f64) -> Self {
        let curves = series::curves(panel, looks);
        let points = curves.iter().flat_map(|curve| &curve.points);
        let xs: Vec<f64> = points.map(|point| point.x).collect();
        let x = Coordinate::covering(&panel.x, &xs, false);
        let mut y = Coordinate::covering(&panel.y, &heights(&curves, &x, &panel.y.scale), true);
        // About the golden ratio, but flatter across a whole page.
        let plot_height = (0.62 * width).clamp(1150.0, (0.45 * width).max(2100.0));
        if !xs.is_empty() {
            y.ticks = Ruler::vertical(plot_height).ticks(&y, 0.38 * width, 2);
        }
        Self {
            panel,
            curves,
            width,
            x,
            y,
            plot_height,
            title: Text::wrapped(&panel.title, TITLE_SIZE, width),
            y_label: Text::fitted(&panel.y.label, LABEL_SIZE, plot_height + 2.0 * GAP, 3),
        }
    }

    /// The room that it needs left of the plotting area.
    pub fn indent(&self) -> f64 {
        let ticks = largest(self.y.ticks.iter().map(|(_, text)| text.width));
        self.y_label.height_with(GAP) + ticks + TICK_ROOM
    }

    /// The room that it needs above the plotting area.
    pub fn headroom(&self) -> f64 {
        let tallest_tick = largest(self.y.ticks.iter().map(|(_, text)| text.height));
        self.title.height + GAP + self.top_axis_height().max(tallest_tick / 2.0 - GAP + 2.0)
    }

    fn top_axis_height(&self) -> f64 {
        let Some(top) = &self.panel.top else {
            return 0.0;
        };
        let ticks = top
            .ticks
            .iter()
            .map(|tick| Text::fitted(&tick.label, ticks::SIZE, self.width, 1).height);
        TICK_ROOM + largest(ticks) + self.top_label().height_with(10.0)
    }

    fn top_label(&self) -> Text {
        let label = self.panel.top.as_ref().map_or("", |top| &top.label);
        Text::fitted(label, LABEL_SIZE, self.width, 2)
    }

    fn has_data(&self) -> bool {
        self.curves.iter().any(|curve| !curve.points.is_empty())
    }

    pub fn draw(&self, page: &Page, cell: Cell) -> Result<Drawn<'a>> {
        let right = cell.left + self.width;
        let mut plot = Rect {
            left: cell.plot_left,
            top: cell.plot_top,
            right: right - GAP,
            bottom: cell.plot_top + self.plot_height,
        };
        if self.panel.labels == Labels::Beside {
            plot.right -= beside::margin(&self.curves, self.width);
        }
        let top = self.panel.top.as_ref();
        let mut across = Across::fit(&self.x, top, &mut plot, (cell.left, right));
        if !self.has_data() {
            across.x.ticks.clear();
        }

        for (text, above) in [
            (&self.title, self.headroom()),
            (&self.top_label(), self.top_axis_height()),
        ] {
            // Centred on the plotting area, as far as the cell allows.
            let half = text.width / 2.0;
            let middle = plot.centre().0.min(right - half).max(cell.left + half);
            page.write(
                text,
                (middle, plot.top - above + text.height / 2.0),
                HPos::Center,
                INK,
            )?;
        }
        self.draw_chart(page, plot, &across)?;
        if across.is_turned {
            for (value, name) in &across.x.ticks {
                let at = (
                    plot.left + across.x.share(*value) * plot.width(),
                    plot.bottom + TICK_ROOM,
                );
                page.write_turned(name, at, HPos::Right, INK)?;
            }
        }
        self.draw_scale_breaks(page, plot)?;
        if !self.has_data() {
            page.write_no_data(plot.centre())?;
        }
        let labelled = match self.panel.labels {
            Labels::Beside => {
                Ground::new(&self.x, &self.y, plot, right).write_labels(page, &self.curves)?
            }
            Labels::Legend => HashSet::new(),
        };
        Ok(Drawn {
            bottom: plot.bottom + across.depth,
            labelled,
        })
    }

    fn draw_chart(&self, page: &Page, plot: Rect, across: &Across) -> Result {
        let (indent, above) = (self.indent().round(), self.top_axis_height().round());
        let corner = (plot.left - indent, plot.top - above);
        let size = (indent + plot.width(), above + plot.height() + across.depth);
        let area = page.area.clone().shrink(rounded(corner), rounded(size));
        let mut chart = ChartBuilder::on(&area)
            .y_label_area_size(indent)
            .x_label_area_size(across.depth)
            .top_x_label_area_size(above)
            .build_cartesian_2d(across.x.clone(), self.y.clone())?
            .set_secondary_coord(across.top.clone(), self.y.clone());

        let mut mesh = chart.configure_mesh();
        mesh.bold_line_style(GRID.stroke_width(4))
            .axis_style(INK.stroke_width(AXIS_WIDTH))
            .set_all_tick_mark_size(TICK_LENGTH)
            .label_style(text::style(ticks::SIZE, INK))
            .axis_desc_style(text::style(LABEL_SIZE, INK))
            .x_desc(&across.label.markup)
            .y_desc(&self.y_label.markup);
        if across.is_turned {
            // plotters would centre turned labels on the axis.
            mesh.x_label_formatter(&|_| String::new());
        }
        mesh.draw()?;
        chart
            .configure_secondary_axes()
            .axis_style(INK.stroke_width(AXIS_WIDTH))
            .set_all_tick_mark_size(TICK_LENGTH)
            .label_style(text::style(ticks::SIZE, INK))
            .draw()?;

        // Residuals are read against zero.
        if self.panel.y.scale == Scale::Linear && (0.1..1.0).contains(&self.y.share(0.0)) {
            let zero = plot.bottom - self.y.share(0.0) * plot.height();
            page.line((plot.left, zero), (plot.right, zero), AXIS_WIDTH, RULE)?;
        }
        series::draw(&mut chart, &self.curves, &self.x, &self.y)
    }

    /// Two slashes across an axis show that its floor is not on the scale.
    fn draw_scale_breaks(&self, page: &Page, plot: Rect) -> Result {
        let share = FLOOR.midpoint(ABOVE_FLOOR);
        if self.y.floor.is_some() {
            let at = (plot.left, plot.bottom - share * plot.height());
            draw_slashes(page, at, (0.0, 12.0), (27.0, -12.0))?;
        }
        if self.x.floor.is_some() {
            let at = (plot.left + share * plot.width(), plot.bottom);
            draw_slashes(page, at, (12.0, 0.0), (12.0, -27.0))?;
        }
        Ok(())
    }
}

fn draw_slashes(page: &Page, at: Xy, along: Xy, slant: Xy) -> Result {
    for (side, width, colour) in [
        (0.0, 21, WHITE),
        (-1.0, AXIS_WIDTH, INK),
        (1.0, AXIS_WIDTH, INK),
    ] {
        let (x, y) = (at.0 + side * along.0, at.1 + side * along.1);
        page.line(
            (x - slant.0, y - slant.1),
            (x + slant.0, y + slant.1),
            width,
            colour,
        )?;
    }
    Ok(())
}

/// The values that the vertical axis must show.
fn heights(curves: &[Curve], x: &Coordinate, scale: &Scale) -> Vec<f64> {
    let mut heights = Vec::new();
    for curve in curves {
        for point in curve.points.iter().filter(|point| x.shows(point.x)) {
            // What reaches zero on a log axis just runs to the bottom: an
            // interval, or an empty bin.
            if curve.series.style != Style::Histogram || position(scale, point.y).is_some() {
                heights.push(point.y);
            }
            let ends = point.interval.into_iter().flat_map(<[f64; 2]>::from);
            heights.extend(ends.filter(|&end| position(scale, end).is_some()));
        }
        if curve.series.style == Style::Histogram && *scale == Scale::Linear {
            heights.push(0.0);
        }
    }
    heights
}
