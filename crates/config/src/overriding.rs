//! Lays the pairs of a command line over a file's sweeps, and writes the result
//! back as a config.

use elect_algorithms::catalogue::{Algorithm, same_name};
use elect_messages::Result;

use crate::catalogue::Catalogue;
use crate::document::{Fields, Node};
use crate::pairing::PAIRED;
use crate::sweep::all;

/// The tables of a config, with the pairs in place.
pub(crate) struct Tables<'a> {
    /// Without `sweep`.
    pub top: Fields<'a>,
    pub sweeps: Vec<Fields<'a>>,
    /// Which keys do not reach which algorithms.
    pub notes: Vec<String>,
}

impl<'a> Tables<'a> {
    /// Each pair replaces its key in every sweep. Where there is no sweep, the
    /// pairs are one.
    pub fn new(mut top: Fields<'a>, mut pairs: Fields<'a>, catalogue: &Catalogue) -> Result<Self> {
        let written = top.each("sweep", Node::fields)?;
        top.remove("sweep");
        for pair in &pairs.nodes {
            top.remove(pair.place.key);
        }
        top.nodes.extend(pairs.remove("seed"));
        if catalogue.key(PAIRED).is_none() {
            top.nodes.extend(pairs.remove(PAIRED));
        }
        let mut tables = Self {
            top,
            sweeps: Vec::new(),
            notes: Vec::new(),
        };
        if written.is_empty() {
            tables.sweeps.push(pairs);
            return Ok(tables);
        }
        let mut unreached = Vec::new();
        for sweep in written {
            tables.add(sweep, &pairs, catalogue, &mut unreached)?;
        }
        for pair in &pairs.nodes {
            let has_it = |sweep: &Fields<'_>| sweep.get(pair.place.key).is_some();
            if !tables.sweeps.iter().any(has_it) {
                return Err(pair.error("no algorithm of this run takes this key; remove it"));
            }
        }
        tables.note(&unreached);
        Ok(tables)
    }

    /// Adds `sweep` under the pairs. If a key then meets an algorithm that does
    /// not take it, each algorithm gets a sweep of its own, with its own keys.
    fn add(
        &mut self,
        mut sweep: Fields<'a>,
        pairs: &Fields<'a>,
        catalogue: &Catalogue,
        unreached: &mut Vec<(&'static str, &'static str)>,
    ) -> Result<()> {
        for &pair in &pairs.nodes {
            sweep.set(pair);
        }
        let replaces_algorithm = pairs.get("algorithm").is_some();
        let before = unreached.len();
        let mut apart = Vec::new();
        for name in sweep.each("algorithm", |name| Ok(*name))? {
            let (label, algorithms) = named(&name, catalogue)?;
            let mut own = sweep.clone();
            own.set(name);
            for key in catalogue.keys() {
                // A file that is at odds with itself is still in error.
                let may_go = replaces_algorithm || pairs.get(key.name).is_some();
                let is_taken = algorithms.iter().any(|one| all::takes(one, key.name));
                if may_go && !is_taken && own.remove(key.name).is_some() {
                    unreached.push((key.name, label));
                }
            }
            apart.push(own);
        }
        if unreached.len() == before {
            self.sweeps.push(sweep);
        } else {
            self.sweeps.extend(apart);
        }
        Ok(())
    }

    fn note(&mut self, unreached: &[(&str, &str)]) {
        for (key, names) in all::grouped(unreached.iter().copied()) {
            let names = names.join(", ");
            self.notes.push(format!(
                "`{key}` is not applied to {names}: no such key there"
            ));
        }
    }

    /// As a config file.
    pub fn text(&self) -> String {
        let mut text = lines(&self.top);
        for sweep in &self.sweeps {
            text += "\n[[sweep]]\n";
            text += &lines(sweep);
        }
        text.trim_start().into()
    }
}

/// The name in its usual spelling, and the algorithms that it stands for.
fn named<'c>(
    name: &Node<'_>,
    catalogue: &'c Catalogue,
) -> Result<(&'static str, Vec<&'c Algorithm>)> {
    let text = name.text()?;
    let mut algorithms = catalogue.algorithms().iter();
    if let Some(algorithm) = algorithms.find(|one| same_name(one.name, &text)) {
        return Ok((algorithm.name, vec![algorithm]));
    }
    // An unknown name keeps every key, and is refused with its sweep.
    let is_all = same_name(&text, all::NAME);
    let mut algorithms: Vec<_> = catalogue.algorithms().iter().collect();
    algorithms.retain(|one| !(is_all && all::is_subroutine(one)));
    Ok((all::NAME, algorithms))
}

fn lines(fields: &Fields<'_>) -> String {
    let mut text = String::new();
    for node in &fields.nodes {
        text += &node.to_toml();
        text += "\n";
    }
    text
}
