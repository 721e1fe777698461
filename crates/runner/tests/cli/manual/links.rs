//! Every relative link of the README and docs/ leads to a file, and to a
//! heading if it names one.

use std::fs;
use std::path::Path;

use super::page::{Page, in_repository};
use crate::support::Sandbox;

fn broken_links(path: &Path) -> Vec<String> {
    let mut broken = Vec::new();
    for link in Page::read(path).links() {
        if !link.starts_with("https://") && !leads_somewhere(path, link) {
            broken.push(link.to_owned());
        }
    }
    broken
}

fn leads_somewhere(from: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => from.to_owned(),
        _ => from.parent().unwrap().join(file),
    };
    target.exists() && (anchor.is_empty() || Page::read(&target).anchors().contains(&anchor.into()))
}

#[test]
fn every_link_leads_somewhere() {
    let mut pages = vec![in_repository("README.md")];
    for entry in fs::read_dir(in_repository("docs")).unwrap() {
        pages.push(entry.unwrap().path());
    }
    pages.retain(|path| path.extension() == Some("md".as_ref()));
    let mut broken = Vec::new();
    for page in pages {
        for link in broken_links(&page) {
            broken.push(format!("{}: {link}", page.file_name().unwrap().display()));
        }
    }
    assert!(broken.is_empty(), "broken links:\n{}", broken.join("\n"));
}

#[test]
fn a_missing_file_or_heading_is_noticed() {
    let sandbox = Sandbox::with("");
    sandbox.write("b.md", "## `ids`, again\n```sh\n# comment\n```\n");
    sandbox.write(
        "a.md",
        "# Top\n[1](#top) [2](b.md#ids-again) [3](b.md#top) [4](b.md#comment) ![5](c.png)",
    );
    assert_eq!(
        broken_links(&sandbox.path("a.md")),
        ["b.md#top", "b.md#comment", "c.png"]
    );
}
