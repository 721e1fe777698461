//! A run that no file describes: its folder, and the config that it stores.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use elect_config::{Catalogue, Config};
use elect_messages::{Result, file_stem, folder_name, print_status, warn};
use elect_store::{Folder, MANIFEST, Manifest, checksum};

/// A stored config takes the first of these that is no file of the user's.
const CONFIGS: [&str; 2] = ["config.toml", "elect-config.toml"];

/// Begins a stored config. A hash of the rest follows, so that an edit shows.
const HEADER: &str = "# `elect run` on this file repeats the run. Checksum: ";

/// Two of a thousand runs with one name share a hash once in 10^4 times.
/// `.gitignore` knows the folders by this length.
const HASH_DIGITS: usize = 8;

/// More algorithms or sizes than this are counted, and not named.
const MOST_NAMED: usize = 2;

/// The folder of `config`, which pairs made, alone or from `file`.
///
/// It does not depend on `trials`, so that more of them extend the run. Fewer
/// would shelve rows, so they get a folder of their own.
pub(crate) fn folder(config: &Config, file: Option<&Path>, catalogue: &Catalogue) -> PathBuf {
    let name = match file {
        Some(file) if stored_text(file).is_none() => file_stem(&folder_name(file)),
        _ => description(config),
    };
    let named = |hash: &str| Path::new("results").join(format!("{name}-{hash}"));
    let hash = hash_of_points(config, false);
    let usual = match file.and_then(folder_of_stored) {
        Some(own) if own.to_string_lossy().ends_with(&hash) => own,
        _ => named(&hash),
    };
    if has_more_trials(&usual, config, catalogue) {
        named(&hash_of_points(config, true))
    } else {
        usual
    }
}

/// Such as `aloha-lavault-n-100-10000`.
fn description(config: &Config) -> String {
    let (mut algorithms, mut sizes) = (BTreeSet::new(), Vec::new());
    for point in &config.points {
        algorithms.insert(point.algorithm());
        sizes.push(&point.request.n);
    }
    sizes.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    sizes.dedup();
    let algorithms = match algorithms.len() {
        ..=MOST_NAMED => Vec::from_iter(algorithms).join(" "),
        many => format!("{many} algorithms"),
    };
    let sizes: Vec<String> = sizes.iter().map(ToString::to_string).collect();
    let sizes = match sizes.len() {
        ..=MOST_NAMED => format!("n {}", sizes.join(" ").replace('^', "p")),
        many => format!("{many} sizes"),
    };
    file_stem(&format!("{algorithms} {sizes}"))
}

/// The same for any spelling and order.
fn hash_of_points(config: &Config, with_trials: bool) -> String {
    let mut lines = BTreeSet::new();
    for point in &config.points {
        let precision = point.request.precision.unwrap_or(0.0);
        let trials = if with_trials { point.request.trials } else { 0 };
        lines.insert(format!(
            "{} {} {precision} {trials}\n",
            config.seed, point.name
        ));
    }
    short_hash(&String::from_iter(lines))
}

fn short_hash(text: &str) -> String {
    checksum(text.as_bytes())[..HASH_DIGITS].into()
}

/// Whether the run in `folder` has more trials than `config` at any point.
fn has_more_trials(folder: &Path, config: &Config, catalogue: &Catalogue) -> bool {
    // The run itself reports a manifest that cannot be read.
    let Ok(Some(manifest)) = Manifest::read(folder) else {
        return false;
    };
    let Ok(stored) = manifest.config.to_config(folder, catalogue) else {
        return false;
    };
    let mut held = HashMap::new();
    for point in &stored.points {
        held.insert(&point.name, point.request.trials);
    }
    let mut points = config.points.iter();
    points.any(|point| held.get(&point.name) > Some(&point.request.trials))
}

/// The config in `file`, if a run stored it and nobody has edited it.
pub(crate) fn stored_text(file: &Path) -> Option<String> {
    // A pipe can be read only once.
    let text = fs::read_to_string(Some(file).filter(|file| file.is_file())?).ok()?;
    let (hash, rest) = text.strip_prefix(HEADER)?.split_once('\n')?;
    (hash == short_hash(rest)).then(|| rest.into())
}

/// The folder whose run stored `file`, if one did.
pub(crate) fn folder_of_stored(file: &Path) -> Option<PathBuf> {
    let name = file.file_name()?.to_str()?;
    let is_in_place = CONFIGS.contains(&name) && file.with_file_name(MANIFEST).is_file();
    stored_text(file).filter(|_| is_in_place)?;
    let folder = file.parent().filter(|folder| *folder != Path::new(""));
    Some(folder.unwrap_or(Path::new(".")).into())
}

/// Stores `text` as the folder's config, and says where.
pub(crate) fn store_config(folder: &Folder, text: &str) -> Result<()> {
    for name in CONFIGS {
        let path = folder.path.join(name);
        if path.symlink_metadata().is_err() || stored_text(&path).is_some() {
            let contents = format!("{HEADER}{}\n{text}", short_hash(text));
            folder.write(name, contents.as_bytes())?;
            print_status(format!("the config of this run is {}", path.display()));
            return Ok(());
        }
    }
    warn(format!(
        "{}: {} are yours, so only {MANIFEST} has the config of this run",
        folder.path.display(),
        CONFIGS.join(" and ")
    ));
    Ok(())
}

/// A stored config must not pass for that of another run in its folder.
pub(crate) fn shelve_config(folder: &Folder) -> Result<()> {
    for name in CONFIGS {
        let path = folder.path.join(name);
        if stored_text(&path).is_some() {
            folder.shelve(&path, &format!("outdated/{name}"))?;
        }
    }
    Ok(())
}
