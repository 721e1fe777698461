use std::path::PathBuf;

use super::choose::matching;
use crate::catalogue::Catalogue;
use crate::config::{Config, Overrides};
use crate::error::Result;
use crate::point::Point;
use crate::text::{count, counted, duration, say, table};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A TOML file with one or more [[sweep]] tables
    config: PathBuf,
    /// Show each point's schedule, iteration by iteration
    #[arg(long)]
    schedule: bool,
    /// Show only the points whose names have these parts, such as n=1000/epsilon=0.25, with their schedules
    #[arg(long, value_name = "P")]
    point: Option<String>,
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<()> {
    let config = Config::load(&arguments.config, catalogue, Overrides::default())?;
    let points = matching(&config.points, arguments.point.as_deref().unwrap_or(""))?;
    let seconds = |point: &Point| point.seconds * point.request.trials as f64;
    let row = |point: &&Point| {
        let facts = point
            .setup
            .facts(&point.request.n)
            .into_iter()
            .map(|(name, value)| format!("{name}: {value}"));
        let most = if point.request.precision.is_some() {
            "≤ "
        } else {
            ""
        };
        vec![
            point.name.clone(),
            point.engine.name().into(),
            format!("{most}{}", count(point.request.trials)),
            duration(seconds(point)),
            facts.collect::<Vec<_>>().join("; "),
        ]
    };
    say(table(
        &[
            "point",
            "engine",
            "trials",
            "rough cost",
            "derived parameters",
        ],
        &points.iter().map(row).collect::<Vec<_>>(),
    ));
    say(format!(
        "\n{}, {}, seed {}: roughly {} on one core",
        counted(config.points.len() as u64, "point"),
        counted(config.trials(), "trial"),
        config.seed,
        duration(config.points.iter().map(seconds).sum()),
    ));
    if config.points.iter().any(Point::seeks_worst_ids) {
        say("That leaves out the searches for the worst IDs, which take up to some seconds each.");
    }
    for point in points
        .iter()
        .filter(|_| arguments.schedule || arguments.point.is_some())
    {
        if let Some(schedule) = point.setup.schedule(&point.request.n) {
            say(format!(
                "\n{} (* marks the first iteration that holds the right estimate)",
                point.name
            ));
            say(table(&schedule.header, &schedule.rows));
        }
    }
    Ok(())
}
