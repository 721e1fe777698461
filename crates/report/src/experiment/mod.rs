//! An experiment file: a claim, the configs that test it, and what to show.
//!
//! Each kind of table in the file has a module: [`check`], [`finding`],
//! [`figure`], [`table`] and [`headline`]. [`configs`] loads the configs first,
//! so that their points can be the [`Scope`] against which every formula and
//! filter is checked.

mod below;
mod check;
mod check_result;
mod configs;
mod figure;
mod finding;
mod headline;
mod headline_figure;
mod law;
mod paper;
mod rule;
mod scope;
mod table;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use elect_config::{Document, Fields, Node};
use elect_messages::{Result, folder_name};

pub(crate) use check::Check;
pub(crate) use check_result::{CheckResult, SeriesFinding};
pub(crate) use configs::Configs;
pub use configs::NamedConfig;
use figure::FigureSpec;
pub(crate) use finding::{FindingSpec, Stated, USUAL_SECTION};
pub(crate) use headline::Headline;
pub(crate) use paper::Paper;
pub(crate) use scope::Scope;
pub(crate) use table::{FilledTable, Part, TableSpec};

const KEYS: [&str; 13] = [
    "title",
    "statement",
    "method",
    "paper",
    "beyond_the_paper",
    "only_illustrates",
    "slips",
    "configs",
    "check",
    "finding",
    "figure",
    "table",
    "headline",
];

/// A claim, and how to test it.
pub struct Experiment {
    pub(crate) path: PathBuf,
    pub(crate) title: String,
    pub(crate) statement: String,
    pub(crate) method: String,
    pub(crate) paper: Option<Paper>,
    /// Whether its findings are kept apart from the verdicts on the paper.
    pub(crate) is_beyond_the_paper: bool,
    /// Whether its claim is about all algorithms, and so beyond any simulation.
    pub(crate) only_illustrates: bool,
    /// Remarks on mistakes in the paper.
    pub(crate) slips: Vec<FindingSpec>,
    pub(crate) findings: Vec<FindingSpec>,
    config_names: Vec<String>,
    /// Never empty.
    pub(crate) checks: Vec<Check>,
    pub(crate) figures: Vec<FigureSpec>,
    pub(crate) tables: Vec<TableSpec>,
    pub(crate) headlines: Vec<Headline>,
}

impl Experiment {
    /// Holds the [folder](Self::folder) of each, within that of all results.
    pub const FOLDERS: &str = "claims";

    /// The [names](NamedConfig::name) of its configs, each once.
    pub fn config_names(&self) -> &[String] {
        &self.config_names
    }

    /// Where its page and its figures go, within the folder of all results.
    pub fn folder(&self) -> String {
        format!("{}/{}", Self::FOLDERS, folder_name(&self.path))
    }

    /// Reads the file at `path`, and adds its configs to `configs`.
    pub(crate) fn load(path: &Path, configs: &mut Configs<'_>) -> Result<Self> {
        Document::read(path)?.with_root(|top| Self::parse(top, path, configs))
    }

    fn parse(top: Fields<'_>, path: &Path, configs: &mut Configs<'_>) -> Result<Self> {
        if let Some(node) = top.get("sweep") {
            return Err(node.error("this file is a config; give it to `elect run`"));
        }
        let top = top.only(&KEYS)?;
        let listed = top.require("configs", "configs = [\"../configs/mine.toml\"]")?;
        top.require("check", "a [[check]] table with a name and a law")?;

        let mut config_names = Vec::new();
        for node in listed.items()? {
            let name = configs.add(&node, path.parent().unwrap_or(path))?;
            // Taken twice, the same trials would pass for independent ones.
            if !config_names.contains(&name) {
                config_names.push(name);
            }
        }
        let scope = Scope {
            catalogue: configs.catalogue,
            points: &configs.blank_points(&config_names),
            configs: &configs.loaded,
            quick: configs.overrides.quick,
        };

        let checks = top.each("check", |node| Check::parse(node, &scope))?;
        refuse_shared_names(&top)?;
        let title = top.require("title", "title = \"Energy grows like log log n\"")?;
        Ok(Self {
            path: path.into(),
            title: title.text()?,
            statement: top.text("statement")?,
            method: top.text("method")?,
            is_beyond_the_paper: top
                .optional("beyond_the_paper", Node::flag)?
                .unwrap_or(false),
            only_illustrates: top.optional("only_illustrates", Node::flag)? == Some(true),
            paper: top.optional("paper", Paper::parse)?,
            slips: top.each("slips", |node| FindingSpec::parse_slip(node, &checks))?,
            findings: top.each("finding", |node| FindingSpec::parse(node, &checks, &scope))?,
            figures: top.each("figure", |node| FigureSpec::parse(node, &scope))?,
            tables: top.each("table", |node| TableSpec::parse(node, &scope))?,
            headlines: top.each("headline", |node| Headline::parse(node, &checks))?,
            config_names,
            checks,
        })
    }
}

/// The report and the headlines know a check or a figure by its name alone.
fn refuse_shared_names(top: &Fields<'_>) -> Result<()> {
    let mut names = HashSet::new();
    for kind in ["check", "figure"] {
        for fields in top.each(kind, Node::fields)? {
            if let Some(name) = fields.get("name")
                && !names.insert(fields.text("name")?)
            {
                return Err(name.error("another check or figure has this name; change one"));
            }
        }
    }
    Ok(())
}
