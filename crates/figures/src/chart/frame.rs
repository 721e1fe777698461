//! Lays out one panel: its title, axes, grid and labels.

use super::axes;
use super::look::Looks;
use super::range::{Range, panel_points};
use super::series::Plot;
use super::ticks::{self, Tick};
use crate::draw::scene::{Align, Scene};
use crate::draw::shape::{GRID, INK, Rect, Shape, Xy};
use crate::draw::text::{Text, largest};
use crate::{Panel, Scale};

const LABEL_SIZE: f64 = 30.0;
const TICK_LENGTH: f64 = 8.0;
/// From an axis to its tick labels.
const TICK_ROOM: f64 = 15.0;
const GAP: f64 = 12.0;
/// The longest line of a category name that is turned on its side.
const TURNED_LENGTH: f64 = 300.0;

/// The room left of and above a plotting area.
pub struct Margins {
    pub indent: f64,
    pub headroom: f64,
}

/// A panel with its vertical axis measured. The horizontal one waits for the margins.
pub struct Frame<'a> {
    panel: &'a Panel,
    width: f64,
    plot_height: f64,
    has_data: bool,
    title: Text,
    y: Range<'a>,
    y_label: Text,
    y_ticks: Vec<Tick>,
}

impl<'a> Frame<'a> {
    pub fn new(panel: &'a Panel, width: f64, mut plot_height: f64) -> Self {
        let has_data = panel_points(panel).next().is_some();
        let y = Range::vertical(panel);
        let y_ticks = match &panel.y.scale {
            _ if !has_data => Vec::new(),
            Scale::Categories(names) => {
                let named = category_ticks(&y, names, 0.38 * width, 3);
                let row = largest(named.iter().map(|tick| tick.text.height())) + 6.0;
                plot_height = (row * names.len() as f64).clamp(plot_height, 3.0 * plot_height);
                ticks::thinned(named.into_iter(), plot_height, |text| text.height() + 2.0)
            }
            _ => ticks::numeric(&y, plot_height, |text| text.height() + 14.0),
        };
        let title = Text::wrapped(&panel.title, LABEL_SIZE, width);
        let y_label = Text::fitted(&panel.y.label, LABEL_SIZE, plot_height, 3);
        Self {
            panel,
            width,
            plot_height,
            has_data,
            title,
            y,
            y_label,
            y_ticks,
        }
    }

    pub fn indent(&self) -> f64 {
        self.y_label.height_with(GAP) + self.y_tick_width() + TICK_ROOM
    }

    pub fn headroom(&self) -> f64 {
        self.title.height() + self.overhang(|share| 1.0 - share).max(GAP)
    }

    fn y_tick_width(&self) -> f64 {
        largest(self.y_ticks.iter().map(|tick| tick.text.width()))
    }

    /// How far the vertical axis's labels reach past the end that `from_end` measures from.
    fn overhang(&self, from_end: fn(f64) -> f64) -> f64 {
        let reach =
            |tick: &Tick| tick.text.height() / 2.0 - from_end(tick.share) * self.plot_height;
        largest(self.y_ticks.iter().map(reach))
    }

    /// Returns how far down the panel reaches.
    pub fn draw(&self, scene: &mut Scene, (left, top): Xy, margins: Margins, looks: &Looks) -> f64 {
        let right = left + self.width;
        let top = top + margins.headroom;
        let mut area = Rect {
            left: left + margins.indent,
            top,
            right: right - GAP,
            bottom: top + self.plot_height,
        };
        let x = Range::horizontal(self.panel);
        let (x_ticks, turned) = self.x_ticks(&x, &mut area, left);

        // The title is centred on the plotting area where it can be, and may use the whole cell.
        let title_at = (
            area.centre().0.min(right - self.title.width() / 2.0),
            top - self.headroom() + self.title.height() / 2.0,
        );
        scene.write(&self.title, title_at, Align::Middle, INK);
        self.draw_y_axis(scene, area);
        let bottom = self.draw_x_axis(scene, area, &x_ticks, turned);
        scene.shapes.extend(axes::lines(area, &x, &self.y));
        if self.has_data {
            scene.shapes.extend(
                Plot {
                    panel: self.panel,
                    area,
                    x: &x,
                    y: &self.y,
                }
                .shapes(looks),
            );
        } else {
            scene.write_no_data(area.centre());
        }
        bottom
    }

    /// The ticks, and whether their labels are turned. Narrows `area` to keep labels in the cell.
    fn x_ticks(&self, x: &Range, area: &mut Rect, cell_left: f64) -> (Vec<Tick>, bool) {
        if !self.has_data {
            return (Vec::new(), false);
        }
        if let Scale::Categories(names) = x.scale {
            let slot = area.width() / names.len() as f64;
            let fits = |name: &String| Text::longest_word(name, ticks::SIZE) <= slot - GAP;
            if names.iter().all(fits) {
                return (category_ticks(x, names, slot - GAP, 6), false);
            }
            let lines = ((slot / (1.25 * ticks::SIZE)) as usize).clamp(1, 4);
            let length = TURNED_LENGTH * if lines == 1 { 1.5 } else { 1.0 };
            let named = category_ticks(x, names, length, lines).into_iter();
            return (
                ticks::thinned(named, area.width(), |text| text.height() + 1.0),
                true,
            );
        }
        let ticks = ticks::numeric(x, area.width(), |text| text.width() + 26.0);
        for tick in &ticks {
            let (at, half) = (
                area.left + tick.share * area.width(),
                tick.text.width() / 2.0,
            );
            area.left += (cell_left - (at - half)).max(0.0);
            area.right -= (at + half - cell_left - self.width).max(0.0);
        }
        (
            ticks::thinned(ticks.into_iter(), area.width(), |text| text.width() + 6.0),
            false,
        )
    }

    fn draw_y_axis(&self, scene: &mut Scene, area: Rect) {
        for tick in &self.y_ticks {
            let y = area.bottom - tick.share * area.height();
            scene
                .shapes
                .push(Shape::line((area.left, y), (area.right, y), 1.5, GRID));
            scene.shapes.push(Shape::line(
                (area.left - TICK_LENGTH, y),
                (area.left, y),
                2.0,
                INK,
            ));
            scene.write(&tick.text, (area.left - TICK_ROOM, y), Align::End, INK);
        }
        let x = area.left - self.indent() + self.y_label.height() / 2.0;
        scene.write_turned(&self.y_label, (x, area.centre().1), Align::Middle, INK);
    }

    fn draw_x_axis(&self, scene: &mut Scene, area: Rect, ticks: &[Tick], turned: bool) -> f64 {
        let top = area.bottom + self.overhang(|share| share).max(TICK_ROOM);
        let depth = largest(ticks.iter().map(|tick| {
            if turned {
                tick.text.width()
            } else {
                tick.text.height()
            }
        }));
        let is_named = matches!(self.panel.x.scale, Scale::Categories(_));
        for Tick { share, text } in ticks {
            let x = area.left + share * area.width();
            scene
                .shapes
                .push(Shape::line((x, area.top), (x, area.bottom), 1.5, GRID));
            scene.shapes.push(Shape::line(
                (x, area.bottom),
                (x, area.bottom + TICK_LENGTH),
                2.0,
                INK,
            ));
            if turned {
                scene.write_turned(text, (x, top), Align::End, INK);
            } else {
                // Names hang from the axis; numbers share a baseline whatever their superscripts.
                let down = if is_named {
                    text.height() / 2.0
                } else {
                    depth - text.height() / 2.0
                };
                scene.write(text, (x, top + down), Align::Middle, INK);
            }
        }
        let label = Text::wrapped(&self.panel.x.label, LABEL_SIZE, area.width());
        let bottom = top + depth + label.height_with(8.0);
        scene.write(
            &label,
            (area.centre().0, bottom - label.height() / 2.0),
            Align::Middle,
            INK,
        );
        bottom
    }
}

fn category_ticks(range: &Range, names: &[String], width: f64, most_lines: usize) -> Vec<Tick> {
    let tick = |(index, name): (usize, &String)| Tick {
        share: range.share_at(index as f64),
        text: Text::fitted(name, ticks::SIZE, width, most_lines),
    };
    names.iter().enumerate().map(tick).collect()
}
