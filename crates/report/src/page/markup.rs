//! Headings, tables and links in Markdown.

use elect_messages::markdown;

use super::{CLAIM_PAGE, Claim};
use crate::conclusion::Conclusion;
use crate::experiment::{FilledTable, Paper};

/// The text of a page. Empty blocks are left out.
pub(super) fn joined(mut blocks: Vec<String>) -> String {
    blocks.retain(|block| !block.is_empty());
    blocks.join("\n\n") + "\n"
}

/// `body` under a heading, or nothing if it is empty. `title` is plain text.
pub(super) fn section(title: &str, mut body: Vec<String>) -> String {
    body.retain(|block| !block.is_empty());
    if body.is_empty() {
        return String::new();
    }
    format!("## {}\n\n{}", markdown(title), body.join("\n\n"))
}

/// A list of `items`, which are Markdown already.
pub(super) fn list(items: &[String]) -> String {
    let lines: Vec<String> = items.iter().map(|item| format!("- {item}")).collect();
    lines.join("\n")
}

/// A table. The `header` is plain text, and the `rows` are Markdown already.
pub(super) fn grid(header: &[impl AsRef<str>], rows: &[Vec<String>]) -> String {
    let rule = vec!["---".to_owned(); header.len()];
    let mut lines = vec![line(&escaped(header)), line(&rule)];
    for row in rows {
        lines.push(line(row));
    }
    lines.join("\n")
}

fn line(cells: &[String]) -> String {
    format!("| {} |", cells.join(" | "))
}

/// Cells that show these `texts` as they were written.
pub(super) fn escaped(texts: &[impl AsRef<str>]) -> Vec<String> {
    texts.iter().map(|text| markdown(text.as_ref())).collect()
}

/// An experiment's own table, between its title and its notes.
pub(super) fn titled_grid(table: &FilledTable) -> String {
    let rows: Vec<Vec<String>> = table.rows.iter().map(|row| escaped(row)).collect();
    let mut blocks = Vec::new();
    if !table.title.is_empty() {
        blocks.push(format!("**{}**", markdown(&table.title)));
    }
    blocks.push(grid(&table.header, &rows));
    blocks.extend(escaped(&table.notes));
    blocks.join("\n\n")
}

pub(super) fn paper_link(paper: &Paper) -> String {
    format!("[{}](<{}>)", markdown(&paper.title), paper.url)
}

impl Claim<'_> {
    /// A link to its page from the folder of all results, or just the `text` if
    /// it has none. That is Markdown already.
    pub(super) fn link(self, text: &str) -> String {
        if !self.conclusion.has_page {
            return text.into();
        }
        let folder = self.conclusion.experiment.folder();
        format!("[{text}]({})", url(&format!("{folder}/{CLAIM_PAGE}")))
    }

    /// A link that gives its number.
    pub(super) fn reference(self) -> String {
        self.link(&format!("claim {}", self.number))
    }
}

/// Shows the figure with this `name`, or says that it is missing. The path of
/// its file begins with `prefix`.
pub(super) fn image(conclusion: &Conclusion<'_>, title: &str, prefix: &str, name: &str) -> String {
    if conclusion.undrawn.iter().any(|undrawn| undrawn == name) {
        return format!("**The figure {} could not be drawn.**", markdown(name));
    }
    let path = url(&format!("{prefix}{name}.png"));
    format!("![{}]({path})", markdown(title))
}

fn url(path: &str) -> String {
    let mut url = String::new();
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-_.".contains(&byte) {
            url.push(char::from(byte));
        } else {
            url += &format!("%{byte:02X}");
        }
    }
    url
}
