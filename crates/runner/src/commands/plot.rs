//! `elect plot`: draws a run's default figures again, from its summary.

use std::path::PathBuf;

use elect_config::Catalogue;
use elect_messages::{Result, print_result};
use elect_store::Folder;

use crate::results::{self, draw_default_figures};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A folder that `elect run` wrote
    dir: PathBuf,
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<()> {
    let points = results::open(&arguments.dir, catalogue)?;
    let folder = Folder::lock(&arguments.dir)?;
    for path in draw_default_figures(&folder, catalogue, &points)? {
        print_result(path.display());
    }
    Ok(())
}
