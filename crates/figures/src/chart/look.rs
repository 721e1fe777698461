//! Gives every series a colour, a marker and a dash pattern.

use crate::draw::marker::Marker;
use crate::draw::shape::{
    BLACK, BLUE, Colour, Dash, GREEN, INK, ORANGE, PURPLE, RULE, SKY, VERMILION,
};
use crate::{Panel, Series, Style};

/// Seven colours and eight markers give 56 series different pairs.
const COLOURS: [Colour; 7] = [BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BLACK];
const DATA_DASHES: [Dash; 5] = [
    &[],
    &[14.0, 5.0],
    &[4.0, 4.0],
    &[16.0, 4.0, 4.0, 4.0],
    &[8.0, 8.0],
];
const REFERENCE_COLOURS: [Colour; 5] = [INK, RULE, BLUE, VERMILION, GREEN];
const REFERENCE_DASHES: [Dash; 6] = [
    &[15.0, 8.0],
    &[3.0, 6.0],
    &[20.0, 6.0, 3.0, 6.0],
    &[34.0, 8.0],
    &[14.0, 5.0, 3.0, 5.0, 3.0, 5.0],
    &[8.0, 4.0, 8.0, 16.0],
];

#[derive(Clone, Copy)]
pub struct Look {
    pub colour: Colour,
    pub marker: Marker,
    pub dash: Dash,
}

/// The labels of a figure in order of appearance, which decides their looks.
pub struct Looks<'a> {
    data: Vec<&'a str>,
    references: Vec<&'a str>,
    /// The labels that are drawn with markers in some panel.
    marked: Vec<&'a str>,
}

impl<'a> Looks<'a> {
    pub fn assign(panels: &'a [Panel]) -> Self {
        let mut looks = Self {
            data: Vec::new(),
            references: Vec::new(),
            marked: Vec::new(),
        };
        for series in panels.iter().flat_map(|panel| &panel.series) {
            let labels = if is_reference(series) {
                &mut looks.references
            } else {
                &mut looks.data
            };
            if !series.label.is_empty() && !labels.contains(&series.label.as_str()) {
                labels.push(&series.label);
            }
            if has_markers(series.style) {
                looks.marked.push(&series.label);
            }
        }
        looks
    }

    /// The look of a panel's `index`th series.
    pub fn of(&self, panel: &Panel, index: usize) -> Look {
        let series = &panel.series[index];
        let find = |labels: &[&str]| labels.iter().position(|&label| label == series.label);
        let labels = if is_reference(series) {
            &self.references
        } else {
            &self.data
        };
        let rank = find(labels).unwrap_or_else(|| {
            let is_peer = |other: &&Series| {
                other.label.is_empty() && is_reference(other) == is_reference(series)
            };
            labels.len() + panel.series[..index].iter().filter(is_peer).count()
        });
        let lap = rank / COLOURS.len();
        let (colour, dash) = match series.style {
            Style::Reference => {
                let own = cycled(&REFERENCE_COLOURS, rank / REFERENCE_DASHES.len());
                // A law that shares its label with some data also shares their colour.
                let colour = find(&self.data).map_or(own, |rank| cycled(&COLOURS, rank));
                (colour, cycled(&REFERENCE_DASHES, rank))
            }
            // Steps have no markers, so in greyscale only their dashes tell them apart.
            Style::Steps if find(&self.marked).is_none() => {
                (cycled(&COLOURS, rank), cycled(&DATA_DASHES, rank + lap))
            }
            _ => (cycled(&COLOURS, rank), cycled(&DATA_DASHES, lap)),
        };
        Look {
            colour,
            marker: cycled(&Marker::ALL, rank),
            dash,
        }
    }
}

pub fn has_markers(style: Style) -> bool {
    matches!(style, Style::Measured | Style::Markers)
}

fn is_reference(series: &Series) -> bool {
    series.style == Style::Reference
}

fn cycled<T: Copy>(choices: &[T], index: usize) -> T {
    choices[index % choices.len()]
}
