use std::io::Write;
use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::text::{counted, say, tell};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// Where to write them. Files that are there already are kept
    #[arg(default_value = ".")]
    dir: PathBuf,
}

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
            tell(format!("kept {}", path.display()));
            continue;
        }
        let write = || {
            std::fs::create_dir_all(path.parent().unwrap_or(&arguments.dir))?;
            let mut file = std::fs::File::create_new(&path)?;
            file.write_all(contents)
                .inspect_err(|_| drop(std::fs::remove_file(&path)))
        };
        write().map_err(|cause| {
            Error::in_file(&path, format!("{cause}; give a folder that can be written"))
        })?;
        written += 1;
    }
    say(format!(
        "Wrote {}. From the folder that holds `configs`, try:",
        counted(written, "file")
    ));
    say("  elect run configs/example.toml\n  elect check experiments/*.toml --report");
    Ok(())
}
