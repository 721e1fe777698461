//! Decides how wide the columns are and where the strips break.

use std::ops::Range;

use super::bands::{self, LEVELS};
use super::strip::Strip;
use crate::Column;
use crate::page::text::Text;

const NARROWEST_COLUMN: f64 = 81.0;
const MOST_STRETCH: f64 = 2.5;
const ROUND_SIZE: f64 = 60.0;
const LONGEST_ROUND: f64 = 780.0;

/// The least widths that one column asks for.
struct Needs {
    own: f64,
    bands: [f64; LEVELS],
}

pub struct Spacing<'a> {
    columns: &'a [Column],
    rounds: Vec<Text>,
    needs: Vec<Needs>,
    room: f64,
}

impl<'a> Spacing<'a> {
    /// Widens bands for upright labels. If that would spread a long run over too many strips,
    /// turns the labels that do not fit instead, from the innermost level outward.
    pub fn new(columns: &'a [Column], room: f64) -> Self {
        let round = |column: &Column| Text::fitted(&column.round, ROUND_SIZE, LONGEST_ROUND, 1);
        let rounds = columns.iter().map(round).collect();
        let mut spacing = Self {
            columns,
            rounds,
            needs: Vec::new(),
            room,
        };
        let affordable = (1.7 * NARROWEST_COLUMN * columns.len() as f64).max(4.0 * room);
        for upright_levels in (0..=LEVELS).rev() {
            let needs = |(column, round): (&Column, &Text)| Needs {
                own: (round.height + 6.0).max(NARROWEST_COLUMN),
                bands: std::array::from_fn(|level| {
                    bands::least_width(&column.labels[level], level >= upright_levels)
                }),
            };
            spacing.needs = columns.iter().zip(&spacing.rounds).map(needs).collect();
            if spacing.total_width(0..columns.len()) <= affordable {
                break;
            }
        }
        spacing
    }

    pub fn strips(&self) -> Vec<Strip<'_>> {
        let mut strips = Vec::new();
        let mut start = 0;
        while start < self.columns.len() {
            let end = self.strip_end(start);
            let mut widths = self.widths(start..end);
            // Strips are justified, except for a last one that would look stretched beside the rest.
            let most = if start > 0 && end == self.columns.len() {
                1.15
            } else {
                MOST_STRETCH
            };
            let stretch = (self.room / self.total_width(start..end)).clamp(1.0, most);
            widths.iter_mut().for_each(|width| *width *= stretch);
            strips.push(Strip::new(
                &self.columns[start..end],
                &self.rounds[start..end],
                &widths,
            ));
            start = end;
        }
        strips
    }

    /// Breaks between the outermost phases that leave the strip mostly full.
    fn strip_end(&self, start: usize) -> usize {
        let count = self.columns.len();
        let fitting =
            (start + 1..=count).take_while(|&end| self.total_width(start..end) <= self.room);
        let last = fitting.last().unwrap_or(start + 1);
        if last == count {
            return last;
        }
        let earliest = last - (last - start) / 4;
        let boundary = |level: usize| {
            let phase = |index: usize| &self.columns[index].labels[..=level];
            (earliest..=last)
                .rev()
                .find(|&end| phase(end - 1) != phase(end))
        };
        (0..LEVELS).find_map(boundary).unwrap_or(last)
    }

    fn total_width(&self, span: Range<usize>) -> f64 {
        self.widths(span).iter().sum()
    }

    fn widths(&self, span: Range<usize>) -> Vec<f64> {
        let (columns, needs) = (&self.columns[span.clone()], &self.needs[span]);
        let mut widths: Vec<_> = needs.iter().map(|needs| needs.own).collect();
        for level in (0..LEVELS).rev() {
            for run in bands::runs(columns, level) {
                let needed = needs[run.start].bands[level];
                let band = &mut widths[run];
                let extra = (needed - band.iter().sum::<f64>()).max(0.0) / band.len() as f64;
                band.iter_mut().for_each(|width| *width += extra);
            }
        }
        widths
    }
}
