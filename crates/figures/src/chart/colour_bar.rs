//! A scale of colours, for more series than a legend can tell apart.

use plotters::prelude::{ChartBuilder, Color, RGBColor, Rectangle, ViridisRGB};

use super::across::hang_ticks;
use super::coordinate::{Coordinate, position};
use super::panel::{AXIS_WIDTH, LABEL_SIZE, TICK_LENGTH};
use super::span;
use super::ticks::{self, Ruler};
use crate::page::colours::INK;
use crate::page::text::{self, Text};
use crate::page::{Page, rounded};
use crate::{Colouring, Figure, Result, Scale};

const THICKNESS: f64 = 70.0;
const LONGEST: f64 = 2600.0;
/// Enough that the steps between them do not show.
const STRIPS: u32 = 96;
/// Viridis gets steadily lighter, so it also works in grey. Its last part is a
/// yellow too faint for a line.
const USED_OF_VIRIDIS: f64 = 0.9;

pub struct ColourBar<'a>(Coordinate<'a>);

impl<'a> ColourBar<'a> {
    /// None if no series has a shade.
    pub fn of(figure: &'a Figure) -> Option<Self> {
        let mut values = Vec::new();
        for series in figure.panels.iter().flat_map(|panel| &panel.series) {
            if let Colouring::Shade(value) = series.colouring
                && value.is_finite()
            {
                values.push(value);
            }
        }
        let axis = figure.colour_scale.as_ref()?;
        if values.is_empty() {
            return None;
        }
        let mut scale = Coordinate::covering(axis, &values, false);
        // An axis has room around its data. The bar has no colour to spare.
        let positions = values
            .iter()
            .filter_map(|&value| position(&axis.scale, value));
        let low = positions.clone().fold(f64::MAX, f64::min).max(scale.low);
        let high = positions.fold(f64::MIN, f64::max).min(scale.high);
        if !span::is_constant(low, high) && !matches!(axis.scale, Scale::Categories(_)) {
            (scale.low, scale.high) = (low, high);
        }
        Some(Self(scale))
    }

    pub fn colour(&self, value: f64) -> RGBColor {
        colour_at(self.0.share(value))
    }

    pub fn append(self, page: &mut Page) -> Result {
        let mut scale = self.0;
        // The rest of the page's width is for labels that overhang the ends.
        let length = (0.7 * page.inner_width()).min(LONGEST);
        scale.ticks = Ruler::horizontal(length).ticks(&scale, 0.4 * length, 1);
        let label = Text::wrapped(&scale.axis.label, LABEL_SIZE, length);
        let depth = hang_ticks(&mut scale.ticks) + label.height_with(10.0);

        let corner = ((page.width - length) / 2.0, page.bottom);
        let area = page
            .area
            .clone()
            .shrink(rounded(corner), rounded((length, THICKNESS + depth)));
        let mut chart = ChartBuilder::on(&area)
            .x_label_area_size(depth)
            .build_cartesian_2d(scale, 0..1)?;
        let strips = chart.plotting_area().strip_coord_spec();
        for strip in 0..STRIPS {
            let share = f64::from(strip) / f64::from(STRIPS);
            // Each runs to the end, so that no seams show between them.
            let corners = [(share * length, 0.0), (length, THICKNESS)].map(rounded);
            let middle = share + 0.5 / f64::from(STRIPS);
            strips.draw(&Rectangle::new(corners, colour_at(middle).filled()))?;
        }
        chart
            .configure_mesh()
            .disable_mesh()
            .axis_style(INK.stroke_width(AXIS_WIDTH))
            .set_all_tick_mark_size(TICK_LENGTH)
            .label_style(text::style(ticks::SIZE, INK))
            .axis_desc_style(text::style(LABEL_SIZE, INK))
            .x_desc(label.markup)
            .draw()?;
        page.bottom += THICKNESS + depth + 30.0;
        Ok(())
    }
}

fn colour_at(share: f64) -> RGBColor {
    ViridisRGB::get_color(USED_OF_VIRIDIS * share.clamp(0.0, 1.0))
}
