//! Tables and links in Markdown.

use elect_messages::markdown;

use crate::experiment::{Experiment, FilledTable};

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

/// Marks the section of the claim with this `number`.
pub(super) fn claim_anchor(number: usize) -> String {
    format!("<a id=\"claim-{number}\"></a>")
}

/// A link to that section. `text` is Markdown already.
pub(super) fn claim_link(number: usize, text: &str) -> String {
    format!("[{text}](#claim-{number})")
}

/// Shows the figure of `experiment` with this `name`.
pub(super) fn image(title: &str, experiment: &Experiment, name: &str) -> String {
    let path = format!("{}/{name}.png", experiment.folder());
    let mut url = String::new();
    for byte in path.bytes() {
        if byte.is_ascii_alphanumeric() || b"/-_.".contains(&byte) {
            url.push(char::from(byte));
        } else {
            url += &format!("%{byte:02X}");
        }
    }
    format!("![{}]({url})", markdown(title))
}
