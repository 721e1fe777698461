//! Writes the report's pages, and takes away those that are out of date.
//!
//! Like a picture, a page ends in a mark with a checksum of its place and its
//! text. So a copy or an edit is the user's, and is never replaced or removed.

use std::fs;
use std::path::Path;

use elect_messages::{Error, Result, counted, print_status, warn};
use elect_report::{CLAIM_PAGE, Experiment, OVERVIEW, REPORT};
use elect_store::{Folder, SHELVED, checksum};

/// How a mark begins.
const MARK: &str = "<!-- elect ";

/// How a report from before the marks begins. An edit would not show.
const UNMARKED_REPORT: &str = "# Report\n\nClaims that hold: ";

/// How the command on a claim's page begins. It spells a path as the user did.
const COMMAND: &str = "    elect check ";

/// Stands in for a report, so that the links to it still lead somewhere.
const WITHDRAWN: &str = "# Report\n\nA claim has been judged again since the report was written, \
    and its page has changed. Run `elect check` with `--report` and all the experiments for a new \
    report. Add `--stored` to use the results as they are.\n";

/// What is at the place of a page.
enum Found {
    Nothing,
    /// Our page, with this text before its mark.
    Ours(String),
    Edited,
    EarlierVersion,
    Users,
}

/// `name` is the page's path within the folder of all results.
fn mark(name: &str, text: &str) -> String {
    let sum = checksum(format!("{name}\n{text}").as_bytes());
    format!("\n{MARK}{sum} -->\n")
}

fn find(results: &Path, name: &str) -> Found {
    let path = results.join(name);
    let Ok(found) = path.symlink_metadata() else {
        return Found::Nothing;
    };
    // We make no links, and reading a pipe would hang.
    let Some(Ok(whole)) = found.is_file().then(|| fs::read_to_string(path)) else {
        return Found::Users;
    };
    // Git may have changed the ends of its lines.
    let whole = whole.replace("\r\n", "\n");
    match whole.rsplit_once(&format!("\n{MARK}")) {
        Some((text, _)) if whole[text.len()..] == mark(name, text) => Found::Ours(text.into()),
        Some(_) => Found::Edited,
        None if whole.starts_with(UNMARKED_REPORT) => Found::EarlierVersion,
        None => Found::Users,
    }
}

/// Writes the page `name` within `results`. Any other file there is shelved.
pub(crate) fn write(results: &Path, name: &str, text: &str) -> Result<()> {
    let path = results.join(name);
    let folder = Folder::lock(path.parent().unwrap_or(results))?;
    let file = path.file_name().unwrap_or_default().to_string_lossy();
    let found = find(results, name);
    if !matches!(found, Found::Nothing | Found::Ours(_)) && !path.is_dir() {
        folder.shelve(&path, &file)?;
        let shelf = folder.path.join(SHELVED);
        let (path, shelf) = (path.display(), shelf.display());
        if matches!(found, Found::EarlierVersion) {
            print_status(format!(
                "{path} looks like the report of an earlier elect; it has moved to {shelf}"
            ));
        } else {
            warn(format!(
                "{path} is yours or was edited, and a new page needs its name; it has moved to \
                 {shelf}"
            ));
        }
    }
    folder.write(&*file, [text, &mark(name, text)].concat().as_bytes())
}

/// The path of its page within the folder of all results.
pub(crate) fn name_of(experiment: &Experiment) -> String {
    format!("{}/{CLAIM_PAGE}", experiment.folder())
}

/// Removes the pages of all claims but these `experiments`. A new report does
/// not list them, and nothing would keep their verdicts true.
pub(crate) fn remove_others(results: &Path, experiments: &[Experiment]) -> Result<()> {
    let kept: Vec<String> = experiments.iter().map(name_of).collect();
    let mut names = Vec::new();
    let folders = fs::read_dir(results.join(Experiment::FOLDERS));
    for entry in folders.into_iter().flatten().flatten() {
        let stem = entry.file_name().display().to_string();
        names.push(format!("{}/{stem}/{CLAIM_PAGE}", Experiment::FOLDERS));
    }
    names.retain(|name| !kept.contains(name));
    names.sort();
    let mut removed = 0;
    for name in names {
        removed += u64::from(remove(results, &name)?);
    }
    if removed > 0 {
        let pages = counted(removed, "page");
        print_status(format!("removed {pages} that the report no longer lists"));
    }
    Ok(())
}

/// Gives whether there was a page of ours.
fn remove(results: &Path, name: &str) -> Result<bool> {
    let path = results.join(name);
    match find(results, name) {
        Found::Ours(_) => {
            fs::remove_file(&path).map_err(|cause| Error::writing(&path, cause))?;
            return Ok(true);
        }
        Found::Edited => warn_of_edit(&path),
        Found::Nothing | Found::EarlierVersion | Found::Users => {}
    }
    Ok(false)
}

fn warn_of_edit(path: &Path) {
    warn(format!(
        "{} was edited, so it is kept, but it may be out of date",
        path.display()
    ));
}

/// For a check without `--report`. If an earlier page of the claim says other
/// than `text`, it is replaced, and the report that quoted it is withdrawn.
pub(crate) fn refresh(results: &Path, name: &str, text: &str) -> Result<()> {
    match find(results, name) {
        Found::Ours(old) if without_command(&old) != without_command(text) => {
            withdraw_report(results)?;
            write(results, name, text)?;
        }
        Found::Edited => warn_of_edit(&results.join(name)),
        _ => {}
    }
    Ok(())
}

fn without_command(page: &str) -> &str {
    page.rsplit_once(COMMAND).map_or(page, |(before, _)| before)
}

fn withdraw_report(results: &Path) -> Result<()> {
    let path = results.join(REPORT);
    match find(results, REPORT) {
        Found::Ours(old) if old != WITHDRAWN => {
            write(results, REPORT, WITHDRAWN)?;
            remove(results, OVERVIEW)?;
            warn(format!(
                "a claim's page has changed, so {} is withdrawn; --report writes it anew",
                path.display()
            ));
        }
        Found::Edited => warn_of_edit(&path),
        _ => {}
    }
    Ok(())
}
