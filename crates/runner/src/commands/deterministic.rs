//! `elect certify` and `elect adversary`, which examine each point of a config
//! of deterministic algorithms.

use std::path::PathBuf;

use elect_algorithms::catalogue::Refusal;
use elect_config::{Catalogue, Config, Overrides, Point};
use elect_messages::{Error, Result, print_result};

use crate::memory::{self, needs};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A config of deterministic algorithms
    config: PathBuf,
}

/// What a command found out about one point.
struct Examined {
    /// Whether the algorithm came through.
    stands: bool,
    report: String,
}

/// Gives whether every certificate holds.
pub(super) fn certify(arguments: &Arguments, catalogue: &Catalogue) -> Result<bool> {
    examine_each(arguments, catalogue, needs::of_certificate, |point| {
        let certificate = point.setup.certify(point.devices())?;
        Ok(Examined {
            stands: certificate.holds(),
            report: certificate.to_string(),
        })
    })
}

/// Gives whether the adversary loses at every point.
pub(super) fn adversary(arguments: &Arguments, catalogue: &Catalogue) -> Result<bool> {
    examine_each(arguments, catalogue, needs::of_attack, |point| {
        let attack = point.setup.adversary(point.devices())?;
        Ok(Examined {
            stands: !attack.defeats(),
            report: attack.to_string(),
        })
    })
}

fn examine_each(
    arguments: &Arguments,
    catalogue: &Catalogue,
    bytes: fn(&Point) -> u64,
    examine: fn(&Point) -> Result<Examined, Refusal>,
) -> Result<bool> {
    let config = Config::load(&arguments.config, catalogue, Overrides::default())?;
    super::source::print_notes(&config, Some(&arguments.config));
    let blame = |point: &Point, refusal: Refusal| {
        Error::in_file(&arguments.config, format!("{}: {refusal}", point.name))
    };
    for point in &config.points {
        refuse_impairments(point).map_err(|refusal| blame(point, refusal))?;
        memory::admit(&point.name, bytes(point), "Lower `id_space`")?;
    }
    let mut all_stand = true;
    for point in &config.points {
        let examined = refuse_max_rounds(point)
            .and_then(|()| examine(point))
            .map_err(|refusal| blame(point, refusal))?;
        let indented = examined.report.trim_end().replace('\n', "\n  ");
        print_result(format!("{}\n  {indented}\n", point.name));
        all_stand &= examined.stands;
    }
    Ok(all_stand)
}

fn refuse_impairments(point: &Point) -> Result<(), Refusal> {
    match point.request.impairments_given().first() {
        Some(&(key, _)) => Err(Refusal {
            key,
            reason: "this command proves what happens on a perfect channel, and on an impaired \
                     one the same IDs end differently from trial to trial; remove it, or sample \
                     with `elect run`"
                .into(),
        }),
        None => Ok(()),
    }
}

fn refuse_max_rounds(point: &Point) -> Result<(), Refusal> {
    match point.request.max_rounds {
        Some(_) => Err(Refusal {
            key: "max_rounds",
            reason: "this command examines whole runs; remove it".into(),
        }),
        None => Ok(()),
    }
}
