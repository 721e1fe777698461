//! An experiment with its verdicts, figures and tables.

use elect_figures::Figure;
use elect_messages::{distinct_stems, excerpt, table};
use elect_tables::summary::TRIALS;
use elect_verdicts::total;
use rayon::prelude::*;

use crate::charts::{NamedFigure, superscripted};
use crate::experiment::{Check, CheckResult, Experiment, FilledTable, TableSpec};
use crate::sources::Sources;

/// What the results say of one experiment.
pub struct Conclusion<'e> {
    pub(crate) experiment: &'e Experiment,
    /// In the order of the experiment's checks.
    pub(crate) checks: Vec<JudgedCheck<'e>>,
    pub(crate) tables: Vec<FilledTable>,
    figures: Vec<NamedFigure>,
    /// For each figure of the claim's own section, its name as the experiment
    /// wrote it. Those figures come first.
    pub(crate) figure_titles: Vec<&'e str>,
    pub(crate) trials: u64,
    pub(crate) points: usize,
}

/// A check, and how it went.
pub(crate) struct JudgedCheck<'e> {
    pub check: &'e Check,
    pub result: CheckResult,
    pub passes: bool,
    /// The name of its figure at the top of the report, if one was drawn.
    pub headline_file: Option<String>,
}

impl<'e> JudgedCheck<'e> {
    fn new(check: &'e Check, sources: &Sources<'_>, quick: bool) -> Self {
        let result = check.judge(sources);
        Self {
            check,
            passes: check.passes(&result, quick),
            result,
            headline_file: None,
        }
    }
}

impl<'e> Conclusion<'e> {
    pub(crate) fn new(experiment: &'e Experiment, sources: &Sources<'_>, quick: bool) -> Self {
        let mut checks: Vec<JudgedCheck<'e>> = experiment
            .checks
            .par_iter()
            .map(|check| JudgedCheck::new(check, sources, quick))
            .collect();

        let mut titled: Vec<(&str, Figure)> = Vec::new();
        for spec in &experiment.figures {
            titled.push((&spec.name, spec.draw(sources)));
        }
        for table in &experiment.tables {
            titled.extend(table.figure(sources));
        }
        for judged in &mut checks {
            if let Some(mut figure) = judged.result.figure.take() {
                // Two checks may ask one question, of different points.
                let name = superscripted(&judged.check.name);
                figure.note = format!("Check “{name}”. {}", figure.note);
                titled.push((&judged.check.name, figure));
            }
        }
        let (figure_titles, mut drawn): (Vec<&str>, Vec<Figure>) = titled.into_iter().unzip();
        let mut names: Vec<String> = figure_titles.iter().map(|&title| title.into()).collect();
        let mut headlined = Vec::new();
        for judged in &mut checks {
            if let Some(figure) = judged.result.headline_figure.take() {
                names.push(format!("headline {}", judged.check.name));
                drawn.push(figure);
                headlined.push(judged);
            }
        }
        let stems = distinct_stems(&names);
        for (judged, stem) in headlined.into_iter().zip(&stems[figure_titles.len()..]) {
            judged.headline_file = Some(stem.clone());
        }
        let mut figures = Vec::new();
        for (name, figure) in stems.into_iter().zip(drawn) {
            figures.push(NamedFigure { name, figure });
        }

        Self {
            experiment,
            checks,
            tables: TableSpec::fill_all(&experiment.tables, sources),
            figures,
            figure_titles,
            trials: total(sources.points, TRIALS),
            points: sources.points.len(),
        }
    }

    /// Whether every check got the verdict that it expects.
    pub fn holds(&self) -> bool {
        self.checks.iter().all(|judged| judged.passes)
    }

    /// Whether it is about something that the paper does not promise.
    pub fn is_beyond_the_paper(&self) -> bool {
        self.experiment.is_beyond_the_paper
    }

    /// The report links to these in the experiment's
    /// [folder](Experiment::folder).
    pub fn figures(&self) -> &[NamedFigure] {
        &self.figures
    }

    /// The verdicts and the tables, for a terminal. It ends in one newline, so
    /// printed as a line it leaves a gap before the next.
    pub fn text(&self) -> String {
        let verdict = if self.holds() { "HOLDS" } else { "FAILS" };
        let mut text = format!("{verdict}: {}\n", excerpt(&self.experiment.title));
        for JudgedCheck {
            check,
            result,
            passes,
            ..
        } in &self.checks
        {
            text += &format!(
                "  [{}] {}: {}{}\n",
                if *passes { "ok" } else { "FAILED" },
                excerpt(&check.name),
                check.statement(),
                check.control_note()
            );
            for line in result.lines() {
                text += &format!("      {line}\n");
            }
        }
        for filled in &self.tables {
            if !filled.title.is_empty() {
                text += &format!("\n{}", excerpt(&filled.title));
            }
            text += &format!("\n{}\n", table(&filled.header, &filled.rows));
            for note in &filled.notes {
                text += &format!("{note}\n");
            }
        }
        text
    }
}
