//! What a reader needs in order to trust a figure: what was held fixed, on how
//! many trials, and what the bars mean.

use std::collections::HashSet;

use elect_algorithms::catalogue::TABLE_SEED;
use elect_config::Catalogue;
use elect_figures::{Figure, Panel, Scale, Style};
use elect_messages::count;
use elect_tables::summary::TRIALS;
use elect_verdicts::{Formula, Observation, by_algorithm, listed, shared_settings, total};

use super::means::is_computed;
use super::notation::{axis_label, superscripted};

/// The figure of `panels`, which show the trials of `points`. Its caption ends
/// with `remarks`, each once.
pub(super) fn captioned(
    catalogue: &Catalogue,
    panels: Vec<Panel>,
    points: &[&Observation],
    remarks: &[String],
) -> Figure {
    let mut sentences = on_trials(catalogue, &panels, points);
    sentences.extend_from_slice(remarks);
    with_caption(catalogue, panels, points, &sentences)
}

/// The same for panels that show nothing but `formulas`. If these are all
/// computed, the caption does not speak of trials.
pub(super) fn captioned_formulas(
    catalogue: &Catalogue,
    panels: Vec<Panel>,
    points: &[&Observation],
    formulas: &[&Formula],
    remarks: &[String],
) -> Figure {
    if formulas.iter().all(|formula| is_computed(points, formula)) {
        with_caption(catalogue, panels, points, remarks)
    } else {
        captioned(catalogue, panels, points, remarks)
    }
}

fn with_caption(
    catalogue: &Catalogue,
    panels: Vec<Panel>,
    points: &[&Observation],
    remarks: &[String],
) -> Figure {
    let mut settings = Vec::from_iter(unnamed_algorithms(&panels, points));
    settings.extend(shared_settings(catalogue, points));
    let mut note = Vec::new();
    if !settings.is_empty() {
        note.push(format!("Settings: {}.", settings.join("; ")));
    }
    let mut said = HashSet::new();
    for text in remarks {
        // An experiment may break its text over several lines.
        let words: Vec<&str> = text.split_whitespace().collect();
        let sentence = words.join(" ").trim_end_matches('.').to_owned();
        if !sentence.is_empty() && said.insert(sentence.clone()) {
            note.push(sentence + ".");
        }
    }
    Figure {
        panels,
        note: superscripted(&note.join(" ")),
        ..Figure::default()
    }
}

/// The algorithms of `points`, unless `panels` name them all.
fn unnamed_algorithms(panels: &[Panel], points: &[&Observation]) -> Option<String> {
    let mut texts = Vec::new();
    for panel in panels {
        texts.push(&panel.title);
        texts.extend(panel.series.iter().map(|plot| &plot.label));
        if let Scale::Categories(names) = &panel.x.scale {
            texts.extend(names);
        }
    }
    let mut words = HashSet::new();
    for text in texts {
        words.extend(text.split([' ', ',', ':', ';', '(', ')']));
    }
    let algorithms = by_algorithm(points);
    let names: Vec<&str> = algorithms.iter().map(|own| own[0].algorithm()).collect();
    (!names.iter().all(|name| words.contains(name))).then(|| listed(&names))
}

fn on_trials(catalogue: &Catalogue, panels: &[Panel], points: &[&Observation]) -> Vec<String> {
    let mut sentences = vec![format!("Trials at each point: {}", range_of_trials(points))];
    let tables = axis_label(catalogue, &Formula::column(TABLE_SEED.name));
    if has_several_tables(points) && panels.iter().any(|panel| panel.x.label != tables) {
        sentences.push("Tables that share a marker are averaged".into());
    }
    if panels.iter().any(has_bars) {
        sentences.push("Bars, where wider than the marker, are 95% intervals".into());
    }
    // On a silent channel every trial is meant to be cut off.
    let not_silent = points.iter().copied().filter(|point| !point.is_silent());
    let censored = total(not_silent, "censored");
    if censored > 0 {
        let trials = total(points.iter().copied(), TRIALS);
        sentences.push(format!(
            "Censored: {} of {} trials",
            count(censored),
            count(trials)
        ));
    }
    sentences.extend(on_failures(points));
    sentences
}

/// On an impaired channel, a low energy or time may be that of failing.
pub(crate) fn on_failures(points: &[&Observation]) -> Option<String> {
    let failed = total(points.iter().copied(), "failed");
    if failed == 0 || !points.iter().any(|point| point.is_impaired()) {
        return None;
    }
    let trials = count(total(points.iter().copied(), TRIALS));
    let crashes = match total(points.iter().copied(), "crashes") {
        0 => String::new(),
        crashes => format!(" ({} with a crashed device)", count(crashes)),
    };
    Some(format!(
        "Failed, and counted with the rest: {} of {trials} trials{crashes}",
        count(failed)
    ))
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

/// The intervals of a band are its edges, and are no bars.
fn has_bars(panel: &Panel) -> bool {
    let plots = panel.series.iter().filter(|plot| plot.style != Style::Band);
    plots
        .flat_map(|plot| &plot.points)
        .any(|dot| dot.interval.is_some())
}
