//! What a reader needs in order to trust a figure: what was held fixed, on how
//! many trials, and what the bars mean.

use elect_algorithms::catalogue::TABLE_SEED;
use elect_config::Catalogue;
use elect_figures::{Figure, Panel};
use elect_messages::count;
use elect_tables::summary::TRIALS;
use elect_verdicts::{Observation, shared_settings, total};

use super::dots;
use super::notation::superscripted;

/// The figure of `panels`, which show `points`. Its caption ends with
/// `remarks`, each once.
pub(super) fn captioned(
    catalogue: &Catalogue,
    panels: Vec<Panel>,
    points: &[&Observation],
    remarks: &[String],
) -> Figure {
    let mut sentences = vec![
        shared_settings(catalogue, points).join(", "),
        format!("Trials at each point: {}", range_of_trials(points)),
    ];
    if has_several_tables(points) {
        sentences.push("Tables that share a marker are averaged".into());
    }
    if panels.iter().any(has_intervals) {
        sentences.push("Bars, where wider than the marker, are 95% intervals".into());
    }
    // On a silent channel every trial is meant to be cut off.
    let not_silent = points.iter().copied().filter(|point| !point.is_silent());
    let censored = total(not_silent, "censored");
    if censored > 0 {
        let trials = total(points.iter().copied(), TRIALS);
        sentences.push(format!(
            "{} of {} trials were censored",
            count(censored),
            count(trials)
        ));
    }
    for remark in remarks {
        let remark = remark.trim_end_matches('.').to_owned();
        if !sentences.contains(&remark) {
            sentences.push(remark);
        }
    }
    sentences.retain(|sentence| !sentence.is_empty());
    Figure {
        title: String::new(),
        panels,
        note: superscripted(&format!("{}.", sentences.join(". "))),
        ..Figure::default()
    }
}

fn range_of_trials(points: &[&Observation]) -> String {
    let trials = points.iter().map(|point| point.trials());
    let fewest = trials.clone().min().unwrap_or(0);
    let most = trials.max().unwrap_or(0);
    if fewest == most {
        count(most)
    } else {
        format!("{} to {}", count(fewest), count(most))
    }
}

fn has_several_tables(points: &[&Observation]) -> bool {
    let seeds: Vec<f64> = points
        .iter()
        .filter_map(|point| point.rank(TABLE_SEED.name))
        .collect();
    seeds.iter().any(|&seed| seed != seeds[0])
}

fn has_intervals(panel: &Panel) -> bool {
    dots(&panel.series).any(|dot| dot.interval.is_some())
}
