//! A Markdown page, split into its prose and its fenced blocks.

use std::fs;
use std::path::{Path, PathBuf};

/// A path within the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(path)
}

pub struct Block {
    /// The word after the opening fence.
    pub language: String,
    pub text: String,
}

#[derive(Default)]
pub struct Page {
    pub prose: String,
    pub blocks: Vec<Block>,
}

impl Page {
    pub fn read(path: &Path) -> Self {
        Self::parse(&fs::read_to_string(path).unwrap())
    }

    pub fn parse(markdown: &str) -> Self {
        let mut page = Self::default();
        let mut open: Option<Block> = None;
        for line in markdown.lines() {
            match (line.trim_start().strip_prefix("```"), &mut open) {
                (Some(_), Some(_)) => page.blocks.extend(open.take()),
                (Some(language), None) => {
                    open = Some(Block {
                        language: language.into(),
                        text: String::new(),
                    });
                }
                (None, Some(block)) => block.text += &format!("{line}\n"),
                (None, None) => page.prose += &format!("{line}\n"),
            }
        }
        assert!(open.is_none(), "a fence is not closed in\n{markdown}");
        page
    }

    /// The targets of its links and pictures.
    pub fn links(&self) -> Vec<&str> {
        self.between("](", ')')
    }

    /// What may follow `#` in a link to this page: its HTML anchors, and its
    /// headings as GitHub spells them.
    pub fn anchors(&self) -> Vec<String> {
        let mut anchors = Vec::new();
        for id in self.between("<a id=\"", '"') {
            anchors.push(id.to_owned());
        }
        for heading in self.prose.lines().filter(|line| line.starts_with('#')) {
            let mut anchor = heading.trim_start_matches('#').trim().to_lowercase();
            anchor.retain(|c| c.is_alphanumeric() || " -_".contains(c));
            anchors.push(anchor.replace(' ', "-"));
        }
        anchors
    }

    fn between(&self, start: &str, end: char) -> Vec<&str> {
        let rests = self.prose.split(start).skip(1);
        rests.filter_map(|rest| rest.split(end).next()).collect()
    }
}
