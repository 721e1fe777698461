//! A `[[headline]]`: a row in one of the tables of the overview.

use elect_config::Node;
use elect_messages::Result;

use super::check::Check;

/// The keys whose texts begin the row, in order.
const CELL_KEYS: [&str; 4] = ["model", "time", "energy", "reference"];

/// A result as the paper states it, and the checks that measure it.
pub(crate) struct Headline {
    /// The title of its table.
    pub table: String,
    /// One for each of [`CELL_KEYS`].
    pub cells: Vec<String>,
    /// Indices among the experiment's checks.
    pub checks: Vec<usize>,
}

impl Headline {
    pub(super) fn parse(node: &Node<'_>, checks: &[Check]) -> Result<Self> {
        let keys = [&["table", "checks"], &CELL_KEYS[..]].concat();
        let fields = node.fields()?.only(&keys)?;
        fields.require("checks", "checks = [\"energy\"]")?;
        let table = fields.require("table", "table = \"Table 1\"")?.text()?;
        let mut cells = Vec::new();
        for key in CELL_KEYS {
            cells.push(fields.text(key)?);
        }
        Ok(Self {
            table,
            cells,
            checks: Check::indices(&fields, checks)?,
        })
    }
}
