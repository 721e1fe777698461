//! `elect plan`: a config's points and their cost, with no trial run.

use elect_config::{Catalogue, Point};
use elect_messages::{Result, count, counted, duration, print_result, table};

use super::choose::matching;
use super::source::Source;
use crate::memory;

const ON_IMPAIRMENTS: &str = "Costs, derived parameters and schedules are for a perfect channel. \
    With loss, jamming or stagger a trial can take far longer, and no guarantee holds.";

#[derive(clap::Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Show each point's schedule, iteration by iteration
    #[arg(long)]
    schedule: bool,
    /// Show only the points whose names have these parts, such as
    /// n=1000/epsilon=0.25, with their schedules
    #[arg(long, value_name = "P")]
    point: Option<String>,
}

pub(super) fn execute(arguments: &Arguments, catalogue: &Catalogue) -> Result<()> {
    let config = arguments.source.load(catalogue)?.config;
    let points = matching(&config.points, arguments.point.as_deref())?;
    let header = [
        "point",
        "engine",
        "trials",
        "rough cost",
        "memory",
        "derived parameters",
    ];
    let rows: Vec<Vec<String>> = points.iter().map(|point| row(point)).collect();
    print_result(table(&header, &rows));
    print_result(format!(
        "\n{}, {}, seed {}: roughly {} on one core",
        counted(config.points.len() as u64, "point"),
        counted(config.trials(), "trial"),
        config.seed,
        duration(config.points.iter().map(rough_seconds).sum()),
    ));
    let is_impaired = |point: &Point| !point.request.impairments.is_perfect();
    if config.points.iter().any(is_impaired) {
        print_result(ON_IMPAIRMENTS);
    }
    memory::print_plan(&config);
    if arguments.schedule || arguments.point.is_some() {
        for point in points {
            print_schedule(point);
        }
    }
    Ok(())
}

fn rough_seconds(point: &Point) -> f64 {
    point.seconds_to_choose_ids() + point.seconds * point.request.trials as f64
}

fn row(point: &Point) -> Vec<String> {
    let mut facts = Vec::new();
    for (name, value) in point.setup.facts(&point.request.n) {
        facts.push(format!("{name}: {value}"));
    }
    if let Some(radio) = &point.request.radio {
        facts.push(format!(
            "radio: {} mW to transmit, {} mW to listen, {} mW asleep, rounds of {} ms",
            radio.transmit_mw, radio.listen_mw, radio.sleep_mw, radio.round_ms
        ));
    }
    if let Some((chooser, subject)) = point.setup.chooser() {
        let seconds = duration(point.seconds_to_choose_ids());
        facts.push(format!("search for the IDs: {seconds}"));
        facts.extend(chooser.caveat(subject, point.devices()));
    }
    let at_most = if point.request.precision.is_some() {
        "≤ "
    } else {
        ""
    };
    vec![
        point.name.clone(),
        point.engine.name().into(),
        format!("{at_most}{}", count(point.request.trials)),
        duration(rough_seconds(point)),
        elect_messages::memory(memory::needs::of_point(point)),
        facts.join("; "),
    ]
}

fn print_schedule(point: &Point) {
    if let Some(schedule) = point.setup.schedule(&point.request.n) {
        print_result(format!(
            "\n{} (* marks the first iteration that holds the right estimate)",
            point.name
        ));
        print_result(table(&schedule.header, &schedule.rows));
    }
}
