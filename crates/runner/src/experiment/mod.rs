//! An experiment: a claim, the configs that test it, its checks and its figures.

mod check;
mod figure;
mod report;
mod scope;
mod studies;
mod table;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::analysis::{Distributions, Observation};
use crate::charts::Sources;
use crate::document::{Document, Fields, Node};
use crate::error::Result;
use crate::store::{Folder, file_stem};
pub(crate) use check::{Check, Outcome};
use figure::FigureSpec;
pub(crate) use report::report;
pub(crate) use scope::Scope;
pub(crate) use studies::{Studies, stem};
use table::{Table, TableSpec};

pub(crate) struct Experiment {
    pub path: PathBuf,
    pub title: String,
    statement: String,
    method: String,
    slips: Vec<String>,
    /// The names of its configs' folders.
    configs: Vec<String>,
    pub checks: Vec<Check>,
    figures: Vec<FigureSpec>,
    tables: Vec<TableSpec>,
    headlines: Vec<Headline>,
}

/// A row of one of the tables that open the report.
struct Headline {
    table: String,
    /// Under [`Headline::COLUMNS`].
    cells: Vec<String>,
    /// Positions in [`Experiment::checks`].
    checks: Vec<usize>,
}

/// An experiment with its verdicts.
pub(crate) struct Conclusion<'a> {
    pub experiment: &'a Experiment,
    /// One for each check.
    pub outcomes: Vec<Outcome>,
    pub tables: Vec<Table>,
    /// Names, and paths within the results folder.
    pub pictures: Vec<(String, String)>,
    pub holds: bool,
    trials: u64,
    points: usize,
}

impl Experiment {
    /// Loads its configs into `studies` too, and finds every mistake that needs no trials to find.
    pub fn load(path: &Path, studies: &mut Studies<'_>) -> Result<Self> {
        Document::read(path)?.with_root(|top| {
            let keys = [
                "title",
                "statement",
                "method",
                "slips",
                "configs",
                "check",
                "figure",
                "table",
                "headline",
            ];
            if let Some(node) = top.get("sweep") {
                return Err(node.error("this file is a config; give it to `elect run`"));
            }
            let top = top.only(&keys)?;
            top.require("configs", "configs = [\"../configs/mine.toml\"]")?;
            top.require("check", "a [[check]] table with a name and a law")?;
            let configs = top.each("configs", |node| {
                studies.add(node, path.parent().unwrap_or(path))
            })?;
            let points = studies.blank_points(&configs);
            let scope = Scope {
                catalogue: studies.catalogue,
                points: &points,
                quick: studies.overrides.quick,
            };
            let checks = top.each("check", |node| Check::parse(node, &scope))?;
            refuse_shared_names(&top)?;
            Ok(Self {
                path: path.into(),
                title: top
                    .require("title", "title = \"Energy grows like log log n\"")?
                    .text()?,
                statement: top.text("statement")?,
                method: top.text("method")?,
                slips: top.each("slips", Node::text)?,
                figures: top.each("figure", |node| FigureSpec::parse(node, &scope))?,
                tables: top.each("table", |node| TableSpec::parse(node, &scope))?,
                headlines: top.each("headline", |node| Headline::parse(node, &checks))?,
                configs,
                checks,
            })
        })
    }

    /// Judges and draws from the stored summaries alone.
    pub fn conclude(&self, studies: &Studies<'_>, results: &Path) -> Result<Conclusion<'_>> {
        let (mut points, mut distributions) = (Vec::new(), Distributions::default());
        for config in &self.configs {
            points.extend(Observation::load(&results.join(config), config)?);
            distributions.load(&results.join(config), config)?;
        }
        let sources = Sources {
            catalogue: studies.catalogue,
            points: &points,
            distributions: &distributions,
        };
        let outcomes: Vec<Outcome> = self
            .checks
            .par_iter()
            .map(|check| check.judge(&sources))
            .collect();

        let own = self
            .figures
            .iter()
            .map(|spec| (&spec.name, sources.figure(&spec.panels, &spec.note)));
        let fits = self
            .checks
            .iter()
            .zip(&outcomes)
            .filter_map(|(check, outcome)| Some((&check.name, outcome.figure.clone()?)));
        let within_results = format!("claims/{}", stem(&self.path));
        let folder = Folder::lock(&results.join(&within_results))?;
        let draw = |(name, figure): (&String, elect_figures::Figure)| {
            folder.write_picture(&file_stem(name), figure.render())?;
            Ok((
                name.clone(),
                format!("{within_results}/{}.png", file_stem(name)),
            ))
        };
        Ok(Conclusion {
            experiment: self,
            pictures: own
                .chain(fits)
                .collect::<Vec<_>>()
                .into_par_iter()
                .map(draw)
                .collect::<Result<_>>()?,
            tables: self
                .tables
                .iter()
                .map(|table| table.fill(&sources))
                .collect(),
            holds: self
                .checks
                .iter()
                .zip(&outcomes)
                .all(|(check, outcome)| check.passes(outcome, studies.overrides.quick)),
            outcomes,
            trials: points.iter().map(|point| point.count("trials")).sum(),
            points: points.len(),
        })
    }
}

fn refuse_shared_names(top: &Fields<'_>) -> Result<()> {
    let mut stems = HashSet::new();
    for kind in ["check", "figure"] {
        for name in top
            .each(kind, |node| Ok(node.fields()?.get("name")))?
            .into_iter()
            .flatten()
        {
            if !stems.insert(file_stem(&name.text()?).to_lowercase()) {
                return Err(name.error(
                    "another check or figure has this name, which names a file; change one",
                ));
            }
        }
    }
    Ok(())
}

impl Headline {
    const COLUMNS: [&str; 4] = ["model", "time", "energy", "reference"];

    fn parse(node: &Node<'_>, checks: &[Check]) -> Result<Self> {
        let fields = node
            .fields()?
            .only(&[&["table", "checks"], &Self::COLUMNS[..]].concat())?;
        let names: Vec<(&str, usize)> = checks
            .iter()
            .map(|check| check.name.as_str())
            .zip(0..)
            .collect();
        fields.require("checks", "checks = [\"energy\"]")?;
        Ok(Self {
            table: fields.require("table", "table = \"Table 1\"")?.text()?,
            cells: Self::COLUMNS
                .iter()
                .map(|key| fields.text(key))
                .collect::<Result<_>>()?,
            checks: fields.each("checks", |node| node.choice(&names))?,
        })
    }
}
