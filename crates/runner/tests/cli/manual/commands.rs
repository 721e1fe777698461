//! Runs a page's blocks in order, in an empty folder.
//!
//! | block | what is done |
//! |---|---|
//! | `sh` | Each line is run. It must exit with 0, or with 1 if it says so. |
//! | `toml` | It is saved under the name in its first line, a comment. |
//! | `text` | It must be what the last command printed. `…` is any text. |
//!
//! Any other block fails, unless [`LEFT_TO_CI`] names it. Each picture that the
//! page takes from docs/pictures must be one that its commands drew. The bytes
//! are not compared, since they may differ between machines.

use std::fs;
use std::path::{Path, PathBuf};

use super::page::{Block, Page, in_repository};
use crate::support::{ELECT, Ran, Sandbox};

/// What the README has that cannot run within `cargo test`, and the step of
/// .ci/run that stands for it.
const LEFT_TO_CI: [(&str, &str); 5] = [
    ("make experiments", "quick"),
    ("make test", "test"),
    (
        "cargo install --locked --path crates/runner",
        "test-install",
    ),
    ("pip install .", "test-wheel"),
    // python/tests/test_readme.py runs it.
    (PYTHON_BLOCK, "test-wheel"),
];

const PYTHON_BLOCK: &str = "the block of Python";

/// Someone at a shell, who does what a page says.
struct Reader {
    sandbox: Sandbox,
    folder: PathBuf,
    /// The standard output of the last command.
    printed: String,
    /// What was neither `elect` nor a change of folder, and so was not run.
    skipped: Vec<String>,
}

impl Reader {
    fn new() -> Self {
        let sandbox = Sandbox::with("");
        let folder = sandbox.path("home");
        fs::create_dir(&folder).unwrap();
        Self {
            sandbox,
            folder,
            printed: String::new(),
            skipped: Vec::new(),
        }
    }

    /// Gives what it skipped.
    fn follow(mut self, page: &Page) -> Vec<String> {
        for block in &page.blocks {
            self.take(block);
        }
        for link in page.links() {
            if let Some((_, picture)) = link.split_once("pictures/") {
                assert!(self.folder.join(picture).exists(), "nothing drew {link}");
            }
        }
        self.skipped
    }

    fn take(&mut self, Block { language, text }: &Block) {
        match language.as_str() {
            "sh" => text.lines().for_each(|line| self.enter(line)),
            "toml" => {
                let name = text.lines().next().and_then(|line| line.strip_prefix("# "));
                let name = name.unwrap_or_else(|| panic!("no `# NAME` begins\n{text}"));
                fs::write(self.folder.join(name), text).unwrap();
            }
            "text" => assert!(
                is_excerpt(text, &self.printed),
                "the page shows\n{text}\nbut the command printed\n{}",
                self.printed
            ),
            "python" => self.skipped.push(PYTHON_BLOCK.into()),
            _ => panic!("a block of {language:?} cannot be tested:\n{text}"),
        }
    }

    fn enter(&mut self, line: &str) {
        let (command, comment) = line.split_once(" # ").unwrap_or((line, ""));
        match command.split_whitespace().next() {
            None => {}
            Some("elect" | "mkdir" | "cd") => {
                let ran = self.run(command);
                let status = i32::from(comment.starts_with("exits with 1"));
                assert_eq!(ran.status, status, "{line}\n{}\n{}", ran.out, ran.err);
                self.printed = ran.out;
            }
            Some(_) => self.skipped.push(command.trim().into()),
        }
    }

    /// Each command has a shell of its own, which notes the folder that it
    /// ends in for the next.
    fn run(&mut self, command: &str) -> Ran {
        let programs = Path::new(ELECT).parent().unwrap();
        let script = format!("PATH=\"$PROGRAMS:$PATH\"; trap 'pwd > \"$NOTE\"' EXIT; {command}");
        let mut shell = self.sandbox.command("sh");
        shell.current_dir(&self.folder).args(["-c", &script]);
        shell.env("PROGRAMS", programs);
        let ran = shell.env("NOTE", self.sandbox.path("folder")).into();
        self.folder = self.sandbox.read("folder").trim_end().into();
        ran
    }
}

/// Whether `shown` is all of `printed`, where each `…` stands for any text.
fn is_excerpt(shown: &str, printed: &str) -> bool {
    let mut pieces = shown.split('…');
    let Some(mut rest) = printed.strip_prefix(pieces.next().unwrap()) else {
        return false;
    };
    let Some(last) = pieces.next_back() else {
        return rest.is_empty();
    };
    for piece in pieces {
        match rest.split_once(piece) {
            Some((_, after)) => rest = after,
            None => return false,
        }
    }
    rest.ends_with(last)
}

#[track_caller]
fn follow_all_of(reader: Reader, path: &str) {
    let skipped = reader.follow(&Page::read(&in_repository(path)));
    assert!(skipped.is_empty(), "nothing tests {skipped:?} of {path}");
}

#[test]
fn the_tutorial_works() {
    follow_all_of(Reader::new(), "docs/tutorial.md");
}

#[test]
fn the_timelines_of_the_model_are_real() {
    follow_all_of(Reader::new(), "docs/model.md");
}

#[test]
#[ignore = "slow; `make test-docs` runs it"]
fn the_readme_works() {
    let skipped = Reader::new().follow(&Page::read(&in_repository("README.md")));
    assert_eq!(skipped, LEFT_TO_CI.map(|(what, _)| what));

    let ci = fs::read_to_string(in_repository(".ci/run")).unwrap();
    let mut words = Vec::new();
    for line in ci.lines() {
        if line.starts_with("run_target ") || line.starts_with("for target in ") {
            words.extend(line.split([' ', ';']));
        }
    }
    for (what, step) in LEFT_TO_CI {
        assert!(words.contains(&step), ".ci/run needs {step} for {what}");
    }
}

#[test]
#[ignore = "slow; `make test-docs` runs it"]
fn the_examples_of_the_reference_work() {
    for name in ["exact", "figures", "paired", "tables"] {
        let mut reader = Reader::new();
        reader.enter("elect init");
        follow_all_of(reader, &format!("docs/{name}.md"));
    }
}

#[test]
fn an_excerpt_must_match_from_end_to_end() {
    let printed = "n  energy\n2  1.5\n3  2.5\n";
    for shown in [printed, "n  energy\n…\n", "…\n2  …\n3  2.5\n"] {
        assert!(is_excerpt(shown, printed), "{shown}");
    }
    for shown in ["n  energy\n", "2  1.5\n…", "…1.5\n", "…3  2.5…2  1.5…"] {
        assert!(!is_excerpt(shown, printed), "{shown}");
    }
}

#[test]
#[should_panic(expected = "elect lisst")]
fn a_wrong_command_is_noticed() {
    Reader::new().follow(&Page::parse("```sh\nelect lisst\n```"));
}

#[test]
#[should_panic(expected = "but the command printed")]
fn wrong_output_is_noticed() {
    let page = "```sh\nelect --version\n```\n```text\nselect …\n```";
    Reader::new().follow(&Page::parse(page));
}
