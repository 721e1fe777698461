//! A figure's file at a path of the user's own, outside any run's lock.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf, is_separator};

use elect_figures::{Format, Picture};
use elect_messages::{Error, Result, warn};

use crate::pictures::GIVEN_AWAY;

/// A place that can take a figure.
pub(crate) struct FigureFile<'a> {
    path: &'a Path,
    format: Format,
}

impl<'a> FigureFile<'a> {
    /// Refuses a `path` that names no format, or that a file cannot have.
    pub fn at(path: &'a Path) -> Result<Self> {
        let is_other = fs::metadata(path).is_ok_and(|found| !found.is_file());
        if is_other || path.to_string_lossy().ends_with(is_separator) {
            let example = path.join("figure.pdf");
            let why = format!("it is no file; name one, such as {}", example.display());
            return Err(blame(path, &why));
        }
        let mut folders = path.ancestors().skip(1);
        if let Some(file) = folders.find(|folder| folder.is_file()) {
            let why = format!("{} is no folder; give another path", file.display());
            return Err(blame(path, &why));
        }
        let extension = path.extension().unwrap_or_default();
        let mut formats = Format::ALL.into_iter();
        match formats.find(|format| extension.eq_ignore_ascii_case(format.extension())) {
            Some(format) => Ok(Self { path, format }),
            None => Err(blame(path, "end the name with .png, .svg or .pdf")),
        }
    }

    /// Writes the first of `pages` here, and the others beside it. Gives their
    /// paths.
    pub fn write_pages(&self, pages: &[Picture]) -> Result<Vec<PathBuf>> {
        let mut paths = Vec::new();
        for (number, page) in (1..).zip(pages) {
            let path = self.page(number);
            paths.push(FigureFile::at(&path)?.write(page)?);
        }
        let next = self.page(pages.len() + 1);
        if next.exists() {
            warn(format!(
                "{} was there before, and is no page of this picture",
                next.display()
            ));
        }
        Ok(paths)
    }

    fn page(&self, number: usize) -> PathBuf {
        if number == 1 {
            return self.path.into();
        }
        let mut name = self.path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-page-{number}."));
        name.push(self.path.extension().unwrap_or_default());
        self.path.with_file_name(name)
    }

    /// Replaces the file in one step, so that a viewer never sees half of it.
    /// Gives its path.
    pub fn write(&self, picture: &Picture) -> Result<PathBuf> {
        let encoded = picture.encode(self.format);
        let mut bytes = encoded.map_err(|cause| Error::Unfinished(cause.to_string()))?;
        if self.format == Format::Svg {
            bytes.extend(GIVEN_AWAY.as_bytes());
        }
        // A link stays a link, and the file behind it changes.
        let target = fs::canonicalize(self.path).unwrap_or_else(|_| self.path.into());
        let staged = target.with_file_name(format!(".elect-plot-{}", std::process::id()));
        stage_and_rename(&staged, &target, &bytes).map_err(|cause| {
            let _ = fs::remove_file(&staged);
            match cause.kind() {
                ErrorKind::StorageFull | ErrorKind::QuotaExceeded => {
                    Error::writing(self.path, cause)
                }
                _ => blame(
                    self.path,
                    &format!("{cause}; give a path that can be written"),
                ),
            }
        })?;
        Ok(self.path.into())
    }
}

fn stage_and_rename(staged: &Path, target: &Path, bytes: &[u8]) -> io::Result<()> {
    if let Some(folder) = target.parent() {
        fs::create_dir_all(folder)?;
    }
    // A killed process with this number may have left one.
    let _ = fs::remove_file(staged);
    let mut file = File::create_new(staged)?;
    file.write_all(bytes)?;
    file.sync_data()?;
    fs::rename(staged, target)
}

fn blame(path: &Path, why: &str) -> Error {
    Error::input(format!("--out {}: {why}", path.display()))
}
