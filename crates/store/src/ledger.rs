//! What the last run left in `trials/`.
//!
//! It saves decoding every part on resuming, and lets a lost or altered part be
//! named. Losing the ledger loses no rows.

use std::collections::BTreeMap;
use std::path::Path;

use elect_messages::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::folder::Folder;

const LEDGER: &str = ".ledger.toml";

/// The contents of `.ledger.toml`.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Ledger {
    /// The executable that last vouched for the rows.
    pub program: String,
    /// The names of the parts' columns.
    pub layout: String,
    /// A digest of the summary's files and all that they were made from.
    pub summarised: String,
    /// By file name, the number of rows and the checksum.
    pub parts: BTreeMap<String, (u64, String)>,
}

impl Ledger {
    /// Empty if the folder has none, or a damaged one.
    pub fn read(folder: &Path) -> Self {
        let text = std::fs::read_to_string(folder.join(LEDGER)).unwrap_or_default();
        toml::from_str(&text).unwrap_or_default()
    }

    /// Replaces the folder's ledger.
    pub fn write(&self, folder: &Folder) -> Result<()> {
        let text = toml::to_string(self).map_err(|cause| Error::writing(LEDGER.as_ref(), cause))?;
        folder.write(LEDGER, text.as_bytes())
    }
}

/// A text that changes whenever the executable is rebuilt.
pub fn this_program() -> String {
    let metadata = std::env::current_exe().and_then(std::fs::metadata).ok();
    let size_and_time = metadata.map(|file| (file.len(), file.modified().ok()));
    checksum(format!("{size_and_time:?}").as_bytes())
}

/// Sixteen hexadecimal digits that tell files apart.
pub fn checksum(bytes: &[u8]) -> String {
    format!("{:016x}", xxhash_rust::xxh3::xxh3_64(bytes))
}
