//! A `[[finding]]`: a sentence of the report, and the checks that it rests on.
//!
//! Its [`template`] has a placeholder for each number. That names a [`source`]
//! among the finding's `values`, and a [`quantity`] of it, which [`measure`]
//! takes from the results. A slip is a finding that has no placeholders.

mod measure;
mod quantity;
mod source;
mod template;

use elect_config::{Fields, Node};
use elect_messages::{Result, excerpt, suggest};

use super::check::Check;
use super::scope::Scope;
use crate::conclusion::JudgedCheck;
use crate::sources::Sources;
use quantity::Quantity;
use source::Source;
use template::Piece;

const KEYS: [&str; 7] = [
    "section",
    "about",
    "says",
    "checks",
    "values",
    "names",
    "in_report",
];

/// The heading of findings that name none.
pub(crate) const USUAL_SECTION: &str = "Findings";

/// A sentence that may be printed only if the results bear it out.
#[derive(Default)]
pub(crate) struct FindingSpec {
    /// Its heading in the report. `None` keeps it to the claim's own page.
    pub section: Option<String>,
    /// Its topic, by which it is named if it is not confirmed. It may be empty.
    pub about: String,
    /// A slip's reasoning, for the claim's own page. It may be empty.
    pub why: String,
    parts: Vec<Part>,
    sources: Vec<(String, Source)>,
    /// Indices among the experiment's checks.
    pub checks: Vec<usize>,
}

enum Part {
    Words(String),
    /// Of the source with this index.
    Number(usize, Quantity),
}

/// A finding, and what the results made of it.
pub(crate) struct Stated<'e> {
    pub spec: &'e FindingSpec,
    /// The sentence, or else why it is not confirmed. Both are plain text.
    pub outcome: Result<String, String>,
}

impl FindingSpec {
    pub(super) fn parse(node: &Node<'_>, checks: &[Check], scope: &Scope<'_>) -> Result<Self> {
        let fields = node.fields()?.only(&KEYS)?;
        let says = fields.require("says", "says = \"Energy grows like log log n.\"")?;
        let mut finding = Self {
            section: section(&fields)?,
            about: fields.text("about")?,
            checks: Check::indices(&fields, checks)?,
            ..Self::default()
        };
        let values = fields.optional("values", Node::fields)?;
        let values = values.map(|values| values.nodes).unwrap_or_default();
        for node in &values {
            let source = Source::parse(node, checks, scope)?;
            finding.checks.extend(source.check());
            finding.sources.push((node.place.key.into(), source));
        }
        finding.checks.sort_unstable();
        finding.checks.dedup();
        if finding.checks.is_empty() {
            return Err(node.error("it rests on no check; name some, as in checks = [\"energy\"]"));
        }
        let names = fields.each("names", name)?;
        for piece in template::pieces(&says.text()?).map_err(|wrong| says.error(wrong))? {
            let part = finding.part(piece, &names, checks, scope);
            finding.parts.push(part.map_err(|wrong| says.error(wrong))?);
        }
        for (index, node) in values.iter().enumerate() {
            let mut parts = finding.parts.iter();
            if !parts.any(|part| matches!(part, Part::Number(own, _) if *own == index)) {
                return Err(node.error("no placeholder in `says` uses it; add one, or remove it"));
            }
        }
        Ok(finding)
    }

    /// An item of `slips`: a text, or a table with one. Its numbers come from
    /// reading and not from a run, so they are typed.
    pub(super) fn parse_slip(node: &Node<'_>, checks: &[Check]) -> Result<Self> {
        if !node.is_table() {
            return Ok(Self {
                parts: vec![Part::Words(node.text()?)],
                ..Self::default()
            });
        }
        let fields = node.fields()?.only(&["about", "says", "why", "checks"])?;
        let says = fields.require("says", "says = \"The sum starts at 0.\"")?;
        Ok(Self {
            about: fields.text("about")?,
            why: fields.text("why")?,
            parts: vec![Part::Words(says.text()?)],
            checks: Check::indices(&fields, checks)?,
            ..Self::default()
        })
    }

    fn part(
        &self,
        piece: Piece,
        names: &[String],
        checks: &[Check],
        scope: &Scope<'_>,
    ) -> Result<Part, String> {
        let (source, quantity) = match piece {
            Piece::Placeholder { source, quantity } => (source, quantity),
            Piece::Words(words) => {
                return match template::typed_number(&words, names) {
                    None => Ok(Part::Words(words)),
                    Some(number) => Err(format!(
                        "{number} is typed, so it would not follow the run; use a placeholder such \
                         as {{energy.slope}} or {{energy.n}}, or if it is part of a name, list \
                         that, as in names = [\"O(1)\"]"
                    )),
                };
            }
        };
        let place = excerpt(&format!("{{{source}.{quantity}}}"));
        let Some(index) = self.sources.iter().position(|own| own.0 == source) else {
            let fix = if self.sources.is_empty() {
                "add one, as in values.energy = { check = \"energy\" }".into()
            } else {
                suggest(&source, self.sources.iter().map(|own| own.0.as_str()))
            };
            return Err(format!("{place} names none of `values`; {fix}"));
        };
        let quantity = Quantity::parse(&quantity, scope).and_then(|quantity| {
            self.sources[index].1.offers(&quantity, checks, scope)?;
            Ok(quantity)
        });
        match quantity {
            Ok(quantity) => Ok(Part::Number(index, quantity)),
            Err(wrong) => Err(format!("{place} {wrong}")),
        }
    }

    /// What the `judged` checks of its experiment, and their results, make of it.
    pub fn state(&self, judged: &[JudgedCheck<'_>], sources: &Sources<'_>) -> Stated<'_> {
        Stated {
            spec: self,
            outcome: self.sentence(judged, sources),
        }
    }

    fn sentence(
        &self,
        judged: &[JudgedCheck<'_>],
        sources: &Sources<'_>,
    ) -> Result<String, String> {
        for &index in &self.checks {
            if !judged[index].is_confirmed() {
                return Err(judged[index].shortfall());
            }
        }
        let mut sentence = String::new();
        for part in &self.parts {
            match part {
                Part::Words(words) => sentence += words,
                Part::Number(index, quantity) => {
                    let (name, source) = &self.sources[*index];
                    sentence += &source.measure(quantity, judged, sources).map_err(|why| {
                        format!("{{{name}.{}}} has no sound value: {why}", quantity.name())
                    })?;
                }
            }
        }
        Ok(sentence)
    }
}

fn section(fields: &Fields<'_>) -> Result<Option<String>> {
    let title = fields.text("section")?;
    if fields.optional("in_report", Node::flag)? == Some(false) {
        return match fields.get("section") {
            Some(node) => Err(node.error("with `in_report = false` it has no use; remove one")),
            None => Ok(None),
        };
    }
    if title.is_empty() {
        return Ok(Some(USUAL_SECTION.into()));
    }
    Ok(Some(title))
}

/// An item of `names`. A bare number would be a way round the placeholders.
fn name(node: &Node<'_>) -> Result<String> {
    let name = node.text()?;
    if !name.contains(char::is_alphabetic) {
        return Err(node.error("a name has a letter, as \"1/n\" has; give a number a placeholder"));
    }
    Ok(name)
}
