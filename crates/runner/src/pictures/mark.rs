//! The mark by which we know a picture in a folder for our own.
//!
//! It lies within the file, so it survives a clone, and no list can fall out of
//! step. It has checksums of the file's name and of its other bytes, so a copy
//! or an edit is the user's.

use std::fs;
use std::path::Path;

use elect_figures::Format;
use elect_store::checksum;

/// The chunk that ends every PNG file has this many bytes.
const PNG_END: usize = 12;

/// Ends an SVG file that is drawn for `--out`, which would otherwise pass for
/// one from before the marks.
pub(crate) const GIVEN_AWAY: &str = "<!-- elect -->\n";

/// Who made a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Maker {
    /// We did, under this name, and it is unchanged.
    We,
    /// We did, and it has been changed since.
    Editor,
    /// It looks like a picture from before the marks. An edit would not show.
    EarlierVersion,
    User,
}

/// The `plain` bytes of a picture, marked for the file at `path`.
pub(super) fn marked(path: &Path, plain: &[u8]) -> Vec<u8> {
    let (body, end) = plain.split_at(plain.len().saturating_sub(bytes_after_mark(path)));
    [body, &mark(path, plain), end].concat()
}

fn is_png(path: &Path) -> bool {
    path.extension() == Some(Format::Png.extension().as_ref())
}

fn bytes_after_mark(path: &Path) -> usize {
    if is_png(path) { PNG_END } else { 0 }
}

/// The part of the mark that does not depend on the picture.
fn label(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    format!("elect {}", checksum(name.as_encoded_bytes()))
}

/// A comment for an SVG file, and a text chunk for a PNG file.
fn mark(path: &Path, plain: &[u8]) -> Vec<u8> {
    let text = format!("{} {}", label(path), checksum(plain));
    if !is_png(path) {
        return format!("<!-- {text} -->\n").into_bytes();
    }
    let data = format!("Comment\0{text}");
    let chunk = format!("tEXt{data}").into_bytes();
    let length = (data.len() as u32).to_be_bytes();
    [&length, &chunk[..], &crc32fast::hash(&chunk).to_be_bytes()].concat()
}

/// Of the SVG or PNG file at `path`.
pub(super) fn maker(path: &Path) -> Maker {
    // We make no links, and reading a pipe would hang.
    let is_plain_file = path.symlink_metadata().is_ok_and(|found| found.is_file());
    let Some(Ok(bytes)) = is_plain_file.then(|| fs::read(path)) else {
        return Maker::User;
    };
    let (body, end) = bytes.split_at(bytes.len().saturating_sub(bytes_after_mark(path)));
    let body = &body[..body.len().saturating_sub(mark(path, &[]).len())];
    let label = label(path);
    if marked(path, &[body, end].concat()) == bytes {
        Maker::We
    } else if bytes.windows(label.len()).any(|at| at == label.as_bytes()) {
        Maker::Editor
    } else if is_unmarked_pair(path) {
        Maker::EarlierVersion
    } else {
        Maker::User
    }
}

/// Every version has written both files, and begun and ended its SVG so.
fn is_unmarked_pair(path: &Path) -> bool {
    let [svg, png] = super::WRITTEN.map(|format| path.with_extension(format.extension()));
    if !svg.is_file() || !png.is_file() {
        return false;
    }
    let text = fs::read_to_string(svg).unwrap_or_default();
    let first_line = text.lines().next().unwrap_or_default();
    first_line.starts_with(r#"<svg xmlns="http://www.w3.org/2000/svg" width="#)
        && first_line.contains(r#"stroke-linejoin="round" font-family="'DejaVu Sans', sans-serif""#)
        && text.trim_end().ends_with("</svg>")
}
