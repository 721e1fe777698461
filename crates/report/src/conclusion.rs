//! An experiment with its verdicts, findings, figures and tables.

use elect_figures::Figure;
use elect_messages::{distinct_stems, excerpt, table};
use elect_tables::summary::TRIALS;
use elect_verdicts::{Verdict, total};
use rayon::prelude::*;

use crate::charts::{NamedFigure, superscripted};
use crate::evidence::Evidence;
use crate::experiment::{
    Check, CheckResult, Experiment, FilledTable, FindingSpec, Stated, TableSpec,
};
use crate::sources::Sources;

/// What the results say of one experiment.
pub struct Conclusion<'e> {
    pub(crate) experiment: &'e Experiment,
    /// In the order of the experiment's checks.
    pub(crate) checks: Vec<JudgedCheck<'e>>,
    pub(crate) findings: Vec<Stated<'e>>,
    pub(crate) slips: Vec<Stated<'e>>,
    pub(crate) evidence: Evidence,
    pub(crate) tables: Vec<FilledTable>,
    figures: Vec<NamedFigure>,
    /// For each figure of the claim's own page, its name as the experiment
    /// wrote it. Those figures come first.
    pub(crate) figure_titles: Vec<&'e str>,
    pub(crate) trials: u64,
    pub(crate) points: usize,
    /// The names of the figures that the caller could not draw. No page links
    /// to them.
    pub undrawn: Vec<String>,
    /// The caller clears this if it could not write the claim's page.
    pub has_page: bool,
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

    /// Whether it got the verdict that it expects. A quick run lets less pass.
    pub fn is_confirmed(&self) -> bool {
        self.check.passes(&self.result, false)
    }

    /// What it got, if it is not confirmed.
    pub fn shortfall(&self) -> String {
        let Self { check, result, .. } = self;
        let mut verdicts: Vec<Verdict> = result.verdicts().collect();
        verdicts.retain(|&verdict| verdict != check.expect);
        let got = verdicts.iter().max().unwrap_or(&Verdict::Inconclusive);
        let mut text = format!("the check “{}” is {}", check.name, got.name());
        if result.series.len() > 1 {
            let alike = verdicts.iter().filter(|&own| own == got).count();
            text += &format!(" on {alike} of {} series", result.series.len());
        }
        text + &check.control_note()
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

        let state = |spec: &'e FindingSpec| spec.state(&checks, sources);
        Self {
            experiment,
            findings: experiment.findings.iter().map(state).collect(),
            slips: experiment.slips.iter().map(state).collect(),
            evidence: Evidence::of(experiment, sources),
            checks,
            tables: TableSpec::fill_all(&experiment.tables, sources),
            figures,
            figure_titles,
            trials: total(sources.points, TRIALS),
            points: sources.points.len(),
            undrawn: Vec::new(),
            has_page: true,
        }
    }

    /// Whether every check got the verdict that it expects.
    pub fn holds(&self) -> bool {
        self.checks.iter().all(|judged| judged.passes)
    }

    /// Whether it holds without the allowance of a quick run.
    pub(crate) fn is_confirmed(&self) -> bool {
        self.checks.iter().all(JudgedCheck::is_confirmed)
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

    /// The verdicts, findings and tables, for a terminal. It ends in one newline,
    /// so printed as a line it leaves a gap before the next.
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
        for (number, stated) in (1..).zip(&self.findings) {
            let line = match &stated.outcome {
                Ok(sentence) => format!("finding {number}: {sentence}"),
                Err(why) => format!("finding {number} is NOT CONFIRMED: {why}"),
            };
            text += &format!("  {}\n", line.replace(char::is_control, " "));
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
