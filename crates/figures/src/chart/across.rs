//! Fits the ticks and labels of a panel's horizontal axes.

use super::coordinate::Coordinate;
use super::panel::{LABEL_SIZE, TICK_ROOM};
use super::ticks::{self, Ruler};
use crate::page::text::Text;
use crate::page::{Rect, Xy, largest};
use crate::{Axis, Scale};

/// The longest line of a category's name that is turned on its side.
const TURNED_LENGTH: f64 = 1100.0;
/// Between the names of neighbouring categories. It is a little more than a
/// horizontal [`Ruler`] asks for.
const NAME_GAP: f64 = 62.0;

/// The axes below and above a panel, with their ticks.
pub struct Across<'a> {
    pub x: Coordinate<'a>,
    pub top: Coordinate<'a>,
    pub label: Text,
    /// Whether the names of categories are turned on their side.
    pub is_turned: bool,
    /// The room that is needed below the plotting area.
    pub depth: f64,
}

impl<'a> Across<'a> {
    /// Narrows `plot` if a label would pass one of the cell's `sides`.
    pub fn fit(x: &Coordinate<'a>, top: Option<&Axis>, plot: &mut Rect, sides: Xy) -> Self {
        let (mut x, mut above) = (x.clone(), x.clone());
        for tick in top.iter().flat_map(|top| &top.ticks) {
            if tick.value.is_finite() && x.shows(tick.value) {
                let text = Text::fitted(&tick.label, ticks::SIZE, 0.5 * plot.width(), 1);
                above.ticks.push((tick.value, text));
            }
        }
        let is_turned = choose_ticks(&mut x, plot.width());
        keep_within(&above, plot, sides);
        let ticks_depth = if is_turned {
            x.ticks = Ruler::vertical(plot.width()).thinned(&x, x.ticks.clone());
            TICK_ROOM + largest(x.ticks.iter().map(|(_, name)| name.width))
        } else {
            keep_within(&x, plot, sides);
            x.ticks = Ruler::tight(plot.width()).thinned(&x, x.ticks.clone());
            hang_ticks(&mut x.ticks)
        };
        above.ticks = Ruler::horizontal(plot.width()).thinned(&x, above.ticks);
        let label = Text::wrapped(&x.axis.label, LABEL_SIZE, plot.width());
        let depth = (ticks_depth + label.height_with(16.0)).round();
        Self {
            x,
            top: above,
            label,
            is_turned,
            depth,
        }
    }
}

/// Gives whether their labels must be turned.
fn choose_ticks(x: &mut Coordinate, length: f64) -> bool {
    let Scale::Categories(names) = &x.axis.scale else {
        x.ticks = Ruler::horizontal(length).ticks(x, 0.5 * length, 1);
        return false;
    };
    let slot = length / names.len() as f64;
    let longest_word = largest(
        names
            .iter()
            .map(|name| Text::longest_word(name, ticks::SIZE)),
    );
    let is_turned = longest_word > slot - NAME_GAP;
    x.ticks = if is_turned {
        let lines = ((slot / (1.3 * ticks::SIZE)) as usize).clamp(1, 4);
        Ruler::vertical(length).ticks(x, TURNED_LENGTH, lines)
    } else {
        Ruler::horizontal(length).ticks(x, slot - NAME_GAP, 6)
    };
    is_turned
}

fn keep_within(x: &Coordinate, plot: &mut Rect, (left, right): Xy) {
    for (value, text) in &x.ticks {
        let at = plot.left + x.share(*value) * plot.width();
        plot.left += (left - (at - text.width / 2.0)).max(0.0);
        plot.right -= (at + text.width / 2.0 - right).max(0.0);
    }
}

/// Puts the labels of a horizontal axis on one baseline, and gives how far
/// below the axis they reach.
pub fn hang_ticks(ticks: &mut [(f64, Text)]) -> f64 {
    let depth = ticks
        .iter()
        .map(|(_, text)| text.depth())
        .max()
        .unwrap_or(0);
    for (_, text) in ticks.iter_mut() {
        *text = text.as_tall_as(depth);
    }
    TICK_ROOM + largest(ticks.iter().map(|(_, text)| text.height))
}
