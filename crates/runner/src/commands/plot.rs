use std::path::PathBuf;

use crate::analysis::Observation;
use crate::catalogue::Catalogue;
use crate::charts::draw_default_figures;
use crate::error::Result;
use crate::store::{Folder, Manifest};
use crate::text::say;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A folder that `elect run` wrote
    dir: PathBuf,
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<()> {
    Manifest::read(&arguments.dir)?;
    let points = Observation::load(&arguments.dir, "")?;
    for path in draw_default_figures(&Folder::lock(&arguments.dir)?, catalogue, &points)? {
        say(path.display());
    }
    Ok(())
}
