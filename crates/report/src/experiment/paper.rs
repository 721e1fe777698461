//! The `paper` that an experiment is about.

use elect_config::Node;
use elect_messages::Result;

/// These would end a link, or the cell of a table.
const NOT_IN_A_URL: &str = "<>\\|`\"";

/// A publication, for the report to link.
#[derive(PartialEq)]
pub(crate) struct Paper {
    pub title: String,
    /// Safe between `<` and `>` in a Markdown link.
    pub url: String,
}

impl Paper {
    pub(super) fn parse(node: &Node<'_>) -> Result<Self> {
        let fields = node.fields()?.only(&["title", "url"])?;
        let title = fields.require("title", "title = \"On leaders\"")?.text()?;
        let address = fields.require("url", "url = \"https://example.org/paper\"")?;
        let url = address.text()?;
        let is_plain = |c: char| c.is_ascii_graphic() && !NOT_IN_A_URL.contains(c);
        if !(url.starts_with("https://") || url.starts_with("http://"))
            || !url.chars().all(is_plain)
        {
            return Err(address.error(
                "give an address that begins with https://, with %20 and the like for odd letters",
            ));
        }
        Ok(Self { title, url })
    }
}
