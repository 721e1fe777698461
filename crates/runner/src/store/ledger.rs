//! What the last run left in `trials/`. It saves reading, and lets a lost part be named. Losing the
//! ledger loses no rows.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Folder;
use crate::error::{Error, Result};

const LEDGER: &str = ".ledger.toml";

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Ledger {
    /// The executable that last vouched for the rows.
    pub program: String,
    /// The columns of the parts.
    pub layout: String,
    /// A digest of the summary's files and all that they were made from.
    pub summarised: String,
    /// By file name, the rows and the checksum.
    pub parts: BTreeMap<String, (u64, String)>,
}

impl Ledger {
    pub fn read(folder: &Path) -> Self {
        let text = std::fs::read_to_string(folder.join(LEDGER)).unwrap_or_default();
        toml::from_str(&text).unwrap_or_default()
    }

    pub fn write(&self, folder: &Folder) -> Result<()> {
        let text = toml::to_string(self).map_err(|cause| Error::writing(LEDGER.as_ref(), cause))?;
        folder.write(LEDGER, text.as_bytes())
    }

    /// Changes whenever the executable is rebuilt.
    pub fn this_program() -> String {
        let metadata = std::env::current_exe().and_then(std::fs::metadata).ok();
        let built = metadata
            .as_ref()
            .and_then(|metadata| metadata.modified().ok());
        Self::checksum(
            format!("{:?} {built:?}", metadata.map(|metadata| metadata.len())).as_bytes(),
        )
    }

    pub fn checksum(bytes: &[u8]) -> String {
        format!("{:016x}", xxhash_rust::xxh3::xxh3_64(bytes))
    }
}
