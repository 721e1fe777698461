//! Gives every series a colour, a marker and a dash pattern.
//!
//! Series differ in all three where they can, so that they can be told apart in
//! grey.

use std::collections::{HashMap, HashSet};

use plotters::style::{Color, RGBAColor, RGBColor};

use super::colour_bar::ColourBar;
use crate::page::colours::{BLACK, BLUE, GREEN, INK, MUTED, ORANGE, PURPLE, RULE, SKY, VERMILION};
use crate::page::legend::Stroke;
use crate::page::marker::Shape;
use crate::{Colouring, Panel, Series, Style};

/// Seven colours and eight markers give 56 series different pairs.
const COLOURS: [RGBColor; 7] = [BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BLACK];
/// Beside a colour bar, blue and green would read as values on it.
const OFF_THE_COLOUR_BAR: [RGBColor; 4] = [VERMILION, BLACK, PURPLE, ORANGE];
const DATA_DASHES: [Option<(u32, u32)>; 5] = [
    None,
    Some((42, 15)),
    Some((12, 12)),
    Some((85, 18)),
    Some((24, 28)),
];
const REFERENCE_COLOURS: [RGBColor; 5] = [INK, RULE, BLUE, VERMILION, GREEN];
const REFERENCE_DASHES: [(u32, u32); 5] = [(45, 24), (9, 18), (95, 20), (20, 12), (22, 45)];

#[derive(Clone, Copy)]
pub struct Look {
    pub colour: RGBColor,
    pub shape: Shape,
    pub dashes: Option<(u32, u32)>,
}

impl Look {
    /// How its points are joined, if they are.
    pub fn stroke(self, style: Style) -> Option<Stroke> {
        let width = match style {
            Style::Markers | Style::Band => return None,
            Style::Measured | Style::Histogram | Style::Fit => 7,
            Style::Reference | Style::Steps => 9,
        };
        Some(Stroke {
            colour: self.colour,
            width,
            dashes: self.dashes,
        })
    }

    /// What fills its area, if it has one.
    pub fn tint(self, style: Style) -> Option<RGBAColor> {
        matches!(style, Style::Band | Style::Histogram).then(|| self.colour.mix(0.2))
    }
}

impl Style {
    pub(super) fn has_markers(self) -> bool {
        matches!(self, Self::Measured | Self::Markers)
    }

    /// Whether it is something to read the data against.
    pub(super) fn is_guide(self) -> bool {
        matches!(self, Self::Fit | Self::Reference | Self::Band)
    }
}

/// The look of each series of each panel.
pub fn assign(panels: &[Panel], colour_bar: Option<&ColourBar>) -> Vec<Vec<Look>> {
    let mut ranks = Ranks::of(panels);
    ranks.colours = if colour_bar.is_some() {
        &OFF_THE_COLOUR_BAR
    } else {
        &COLOURS
    };
    let mut looks = Vec::new();
    for panel in panels {
        let (mut spare_data, mut spare_reference) = (ranks.data.len(), ranks.references.len());
        let mut own = Vec::new();
        for series in &panel.series {
            let mut look = if series.style.is_guide() {
                ranks.guide(series, &mut spare_reference)
            } else {
                ranks.data(series, &mut spare_data)
            };
            if let (Colouring::Shade(value), Some(bar)) = (&series.colouring, colour_bar) {
                look.colour = bar.colour(*value);
            }
            own.push(look);
        }
        looks.push(own);
    }
    looks
}

/// The order in which labels first appear, which decides their looks.
#[derive(Default)]
struct Ranks<'a> {
    colours: &'static [RGBColor],
    data: HashMap<&'a str, usize>,
    references: HashMap<&'a str, usize>,
    /// The labels that are drawn with markers in some panel.
    marked: HashSet<&'a str>,
}

impl<'a> Ranks<'a> {
    fn of(panels: &'a [Panel]) -> Self {
        let mut ranks = Self::default();
        for series in panels.iter().flat_map(|panel| &panel.series) {
            if series.style.has_markers() {
                ranks.marked.insert(&series.label);
            }
            let known = match series.style {
                Style::Band | Style::Fit => continue,
                Style::Reference => &mut ranks.references,
                _ => &mut ranks.data,
            };
            if !series.label.is_empty() {
                let next = known.len();
                known.entry(&series.label).or_insert(next);
            }
        }
        ranks
    }

    /// `spare` is the next rank for a series with no label.
    fn data(&self, series: &Series, spare: &mut usize) -> Look {
        let rank = match self.data.get(series.label.as_str()) {
            Some(&rank) => rank,
            // Its shade alone tells it apart.
            None if matches!(series.colouring, Colouring::Shade(_)) => 0,
            None => take(spare),
        };
        let lap = rank / self.colours.len();
        // With no markers, only their dashes tell series apart in grey.
        let is_marked = self.marked.contains(series.label.as_str());
        Look {
            colour: cycled(self.colours, rank),
            shape: cycled(&Shape::ALL, rank),
            dashes: cycled(&DATA_DASHES, if is_marked { lap } else { rank + lap }),
        }
    }

    fn guide(&self, series: &Series, spare: &mut usize) -> Look {
        let mut look = Look {
            colour: if series.style == Style::Band {
                MUTED
            } else {
                INK
            },
            shape: Shape::Circle,
            dashes: None,
        };
        if series.style == Style::Reference {
            let known = self.references.get(series.label.as_str()).copied();
            let rank = known.unwrap_or_else(|| take(spare));
            look.colour = cycled(&REFERENCE_COLOURS, rank / REFERENCE_DASHES.len());
            look.dashes = Some(cycled(&REFERENCE_DASHES, rank));
        }
        if let Colouring::Like(owner) = &series.colouring {
            // An owner with no label is the panel's first such series.
            let rank = self
                .data
                .get(owner.as_str())
                .copied()
                .unwrap_or(self.data.len());
            look.colour = cycled(self.colours, rank);
            look.shape = cycled(&Shape::ALL, rank);
        }
        look
    }
}

fn take(next: &mut usize) -> usize {
    *next += 1;
    *next - 1
}

fn cycled<T: Copy>(choices: &[T], index: usize) -> T {
    choices[index % choices.len()]
}
