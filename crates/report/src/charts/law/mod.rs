//! The figures of a verdict on a law. The law is on the x axis, so data that
//! keep to it lie on a straight line, and its rivals bend.
//!
//! [`sketch`] has what is drawn of one series, with its [`rivals`]. [`panels`]
//! frames that, under an axis of [`sizes`], and [`words`] has the title and the
//! caption. This module lays the panels out.

mod panels;
mod rivals;
mod sizes;
mod sketch;
mod words;

use elect_config::Catalogue;
use elect_figures::{Figure, Panel};
use elect_verdicts::rules::law::{LawClaim, LawFit};
use elect_verdicts::{LawConstants, Observation, Series, Verdict};

use super::caption::captioned_formulas;
use super::notation::superscripted;
use sketch::{Naming, Sketch};

/// So many series get a row each, with their residuals. More would not fit on
/// a page.
const MOST_ROWS: usize = 3;

/// So many get a panel each. More share one.
const MOST_PANELS: usize = 12;

/// So many panels come in rows of two, and more in rows of three.
const MOST_IN_PAIRS: usize = 6;

/// A series, and all that its check concluded.
pub(crate) struct JudgedSeries<'a> {
    /// With the levels that the verdict could not use.
    pub swept: &'a Series<'a>,
    pub fit: LawFit<'a>,
    /// The last word, which `holds_at` or random IDs may have had.
    pub verdict: Verdict,
    pub reason: String,
    /// Those that the check's text gives.
    pub constants: Option<LawConstants>,
    /// The same series at the points of `holds_at`.
    pub unseen: Option<&'a Series<'a>>,
}

impl JudgedSeries<'_> {
    /// The constants, if the verdict backs them.
    fn established(&self) -> Option<&LawConstants> {
        let is_consistent = self.verdict == Verdict::Consistent;
        self.constants.as_ref().filter(|_| is_consistent)
    }
}

/// A law that has been judged on some series.
pub(crate) struct LawChart<'a> {
    pub catalogue: &'a Catalogue,
    pub claim: &'a LawClaim,
    pub series: &'a [JudgedSeries<'a>],
}

impl LawChart<'_> {
    /// Every series, with its residuals if there is room.
    pub fn figure(&self) -> Figure {
        let shown: Vec<&JudgedSeries<'_>> = self.series.iter().collect();
        let naming = match shown.len() {
            1 => Naming::WithConstants,
            _ => Naming::Shared,
        };
        let sketches = self.sketches(&shown, naming);
        // About a constant, the residuals would only repeat the data.
        let has_residuals = sketches.len() <= MOST_ROWS
            && !self.claim.law.is_constant()
            && sketches.iter().all(|sketch| sketch.line.is_some());
        if !has_residuals {
            return self.captioned(self.side_by_side(&sketches), &sketches);
        }
        let mut rows = Vec::new();
        for sketch in &sketches {
            rows.push(panels::whole(self, sketch));
            rows.push(panels::residuals(self, sketch));
        }
        Figure {
            columns: Some(2),
            ..self.captioned(rows, &sketches)
        }
    }

    /// The series `shown`, for a slide. An empty `title` means the usual one.
    pub fn headline(&self, shown: &[&JudgedSeries<'_>], title: &str) -> Figure {
        let naming = match shown.len() {
            1 => Naming::WithConstants,
            _ => Naming::BandWithConstants,
        };
        let sketches = self.sketches(shown, naming);
        let mut panels = self.side_by_side(&sketches);
        if let [only] = sketches.as_slice() {
            panels.extend(panels::close_up(self, only));
        }
        let mut figure = self.captioned(panels, &sketches);
        if !title.is_empty() {
            figure.title = superscripted(title);
        }
        figure
    }

    fn sketches<'s>(&self, shown: &[&'s JudgedSeries<'s>], naming: Naming) -> Vec<Sketch<'s>> {
        let mut points: Vec<&Observation> = Vec::new();
        for judged in shown {
            points.extend(judged.fit.series.points());
        }
        let quantity = sketch::x_quantity(self.claim);
        let x_axis = sketch::x_axis(self, &quantity, &points);
        let mut sketches = Vec::new();
        for judged in shown {
            sketches.push(Sketch::new(self, &x_axis, judged, naming));
        }
        sketches
    }

    fn side_by_side(&self, sketches: &[Sketch<'_>]) -> Vec<Panel> {
        if share_a_panel(sketches) {
            return vec![panels::together(self, sketches)];
        }
        let each = sketches.iter();
        each.map(|sketch| panels::whole(self, sketch)).collect()
    }

    fn captioned(&self, panels: Vec<Panel>, sketches: &[Sketch<'_>]) -> Figure {
        let mut points: Vec<&Observation> = Vec::new();
        for sketch in sketches {
            points.extend(sketch.judged.swept.points());
        }
        let columns = (panels.len() > MOST_IN_PAIRS).then_some(3);
        let remarks = words::remarks(self, sketches);
        let formulas = [&self.claim.metric, &self.claim.law];
        let figure = captioned_formulas(self.catalogue, panels, &points, &formulas, &remarks);
        Figure {
            title: words::question(self),
            note: format!("{} {}", words::verdicts(self, sketches), figure.note),
            columns,
            ..figure
        }
    }
}

/// Whether they are too many for a panel each, or have no lines to keep apart.
fn share_a_panel(sketches: &[Sketch<'_>]) -> bool {
    let has_lines = sketches.iter().any(|sketch| sketch.line.is_some());
    sketches.len() > MOST_PANELS || (sketches.len() > 1 && !has_lines)
}
