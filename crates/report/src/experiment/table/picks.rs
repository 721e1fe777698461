//! The table of the settings that tuning picked, beside the defaults.

use elect_messages::number;
use elect_tables::trials::names;

use super::{FilledTable, Part};
use crate::comparison::{Pick, Score, Tuned};

pub(super) fn table(tuned: &Tuned) -> FilledTable {
    let metric = tuned.metric.to_string();
    let mut header = ["algorithm", "sizes", "choice", "setting", &metric]
        .map(String::from)
        .to_vec();
    let adds_time = metric != names::rounds;
    if adds_time {
        header.push(names::rounds.into());
    }
    let mut rows = Vec::new();
    for pick in &tuned.picks {
        let mut best = vec![pick.contender.clone(), pick.sizes.to_string(), choice(pick)];
        best.extend(cells(pick.best.as_ref(), "none"));
        let mut default = vec![String::new(), String::new(), "default".into()];
        default.extend(cells(pick.default.as_ref(), "not tried"));
        for mut row in [best, default] {
            row.truncate(header.len());
            rows.push(row);
        }
    }
    let note = format!(
        "One setting serves every size. The pick has the least geometric mean of {metric} over the \
         sizes of the tuning trials, among the settings whose computed mean time is finite \
         wherever they were tuned or judged. The numbers are those geometric means; the \
         comparisons use other trials."
    );
    FilledTable {
        title: format!("The settings picked for least {metric}"),
        header,
        rows,
        notes: vec![note],
        part: Part::TunedSettings,
    }
}

fn choice(pick: &Pick) -> String {
    match pick.finite {
        Some(finite) => format!("best of {} ({finite} finite)", pick.tried),
        None => format!("best of {} (no mean time computed)", pick.tried),
    }
}

fn cells(score: Option<&Score>, if_absent: &str) -> [String; 3] {
    match score {
        Some(score) => [
            score.setting.clone(),
            amount(score.metric),
            amount(score.rounds),
        ],
        None => [if_absent.into(), String::new(), String::new()],
    }
}

fn amount(mean: Option<f64>) -> String {
    match mean {
        Some(f64::INFINITY) => "infinite".into(),
        Some(mean) => number(mean),
        None => "not known".into(),
    }
}

/// For under a tuned comparison: what it leaves out or takes untuned.
pub(super) fn notes(tuned: &Tuned) -> Vec<String> {
    let mut notes = Vec::new();
    if !tuned.picks.is_empty() {
        let metric = &tuned.metric;
        notes.push(format!(
            "The settings were picked for least {metric}, on other trials."
        ));
    }
    if !tuned.untuned.is_empty() {
        notes.push(format!("Not tuned: {}.", tuned.untuned.join("; ")));
    }
    notes.extend(tuned.left_out.iter().map(|reason| format!("{reason}.")));
    notes
}
