//! `elect init`: writes the starter configs and experiments.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use elect_messages::{Error, Result, counted, print_result, print_status};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Where to write them. Files that are there already are kept
    #[arg(default_value = ".")]
    dir: PathBuf,
}

/// `starter` has each file's name and contents.
pub(super) fn execute(arguments: &Arguments, starter: &[(&str, &[u8])]) -> Result<()> {
    if starter.is_empty() {
        return Err(Error::input(
            "this program carries no starter files; run `elect init` with the stock `elect`",
        ));
    }
    let mut written = 0;
    for (name, contents) in starter {
        let path = arguments.dir.join(name);
        if path.exists() {
            print_status(format!("kept {}", path.display()));
            continue;
        }
        write_new(&path, contents).map_err(|cause| {
            Error::in_file(&path, format!("{cause}; give a folder that can be written"))
        })?;
        written += 1;
    }
    print_result(format!(
        "Wrote {}. From the folder that holds `configs`, try:",
        counted(written, "file")
    ));
    print_result("  elect run configs/example.toml");
    print_result("  elect check experiments/*.toml --report");
    Ok(())
}

fn write_new(path: &Path, contents: &[u8]) -> io::Result<()> {
    if let Some(parent) = path.parent() {
        fs::create_dir_all(parent)?;
    }
    let written = File::create_new(path)?.write_all(contents);
    if written.is_err() {
        // The next `init` would keep half a file.
        let _ = fs::remove_file(path);
    }
    written
}
