//! `certify` and `adversary`.

use std::fmt::Display;
use std::path::PathBuf;

use elect_algorithms::catalogue::Refusal;

use crate::catalogue::Catalogue;
use crate::config::{Config, Overrides};
use crate::error::{Error, Result};
use crate::point::Point;
use crate::text::say;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A config of deterministic algorithms
    config: PathBuf,
}

pub(super) fn certify(arguments: &Arguments, catalogue: &Catalogue) -> Result<bool> {
    each_point(arguments, catalogue, |point| {
        point
            .setup
            .certify(point.devices())
            .map(|found| (found.holds(), found))
    })
}

pub(super) fn attack(arguments: &Arguments, catalogue: &Catalogue) -> Result<bool> {
    each_point(arguments, catalogue, |point| {
        point
            .setup
            .adversary(point.devices())
            .map(|found| (!found.defeats(), found))
    })
}

fn each_point<T: Display>(
    arguments: &Arguments,
    catalogue: &Catalogue,
    examine: impl Fn(&Point) -> Result<(bool, T), Refusal>,
) -> Result<bool> {
    let mut all_stand = true;
    for point in Config::load(&arguments.config, catalogue, Overrides::default())?.points {
        let refuse =
            |refusal| Error::in_file(&arguments.config, format!("{}: {refusal}", point.name));
        if point.request.max_rounds.is_some() {
            return Err(refuse(Refusal {
                key: "max_rounds",
                reason: "this command examines whole runs; remove it".into(),
            }));
        }
        let (stands, found) = examine(&point).map_err(refuse)?;
        say(format!(
            "{}\n  {}\n",
            point.name,
            found.to_string().trim_end().replace('\n', "\n  ")
        ));
        all_stand &= stands;
    }
    Ok(all_stand)
}
