//! The tables of `against`: one for each series, with a row for each rival.

use elect_config::Catalogue;
use elect_messages::number;
use elect_tables::trials::{METRICS, is_metric, names};
use elect_verdicts::rules::lead::Standing;
use elect_verdicts::{Formula, Series};

use super::{FilledTable, Part, with_source};
use crate::comparison::{Field, Lap, Profile, Race, Selection};

/// A note lists this many changes of lead. More are noise or a fine sawtooth,
/// and would fill the page.
const MOST_LEADS: usize = 24;

/// Follows a crossover past which the sizes leave room for a reversal.
const GAPS: &str = "gaps to";

/// There is at least one. None has a title yet.
pub(super) fn tables(
    selection: &Selection,
    field: &Field<'_>,
    catalogue: &Catalogue,
) -> Vec<FilledTable> {
    let mut tables = Vec::new();
    for series in &field.ours {
        let mut table = empty_table(&series.label, &selection.metric);
        let profile = Profile::of(series, catalogue);
        for rival in field.rivals_of(series) {
            let unlike = Profile::of(rival, catalogue).unlike(&profile);
            add_row(&mut table, selection, [series, rival], unlike);
        }
        tables.push(table);
    }
    let note = how_to_read(&selection.metric, field, &tables);
    let mut last = tables
        .pop()
        .unwrap_or_else(|| empty_table("nothing", &selection.metric));
    last.notes.push(note);
    tables.push(last);
    tables
}

/// Energy goes beside a time, and time beside anything else.
fn companion(metric: &Formula) -> Formula {
    let mut columns = metric.columns().iter();
    if columns.any(|column| column.contains(names::rounds)) {
        Formula::column(names::energy_max)
    } else {
        Formula::column(names::rounds)
    }
}

fn empty_table(label: &str, metric: &Formula) -> FilledTable {
    FilledTable {
        title: String::new(),
        header: vec![
            format!("{label} against"),
            "the rival".into(),
            metric.to_string(),
            "before that".into(),
            format!("{} ratio", companion(metric)),
            "sizes".into(),
        ],
        rows: Vec::new(),
        notes: Vec::new(),
        part: Part::Crossovers,
    }
}

fn add_row(
    table: &mut FilledTable,
    selection: &Selection,
    [ours, rival]: [&Series<'_>; 2],
    unlike: String,
) {
    let (axis, metric) = (selection.axis(), &selection.metric);
    let race = Race::new(axis, ours, rival, metric);
    table.rows.push(vec![
        rival.label.clone(),
        unlike,
        outcome(&race),
        before_that(&race),
        ratios(&Race::new(axis, ours, rival, &companion(metric))),
        sizes(&race),
    ]);
    if race.leads().len() > 2 {
        let note = format!(
            "Where each lead begins, against {}: {}.",
            rival.label,
            changes_of_lead(&race)
        );
        table.notes.push(note);
    }
}

fn word(standing: Standing) -> &'static str {
    match standing {
        Standing::Less => "less",
        Standing::More => "more",
        Standing::Equal => "equal",
        Standing::Unclear => "unclear",
    }
}

/// The standing at the largest size, and from where it holds.
fn outcome(race: &Race<'_>) -> String {
    let (before, settled) = race.split_at_crossover();
    let Some(first) = settled.first() else {
        return "no size to compare".into();
    };
    let word = word(first.standing);
    let mut text = match (before, settled) {
        (_, [_]) => standing_at(race, first),
        ([], _) => format!("{word} at all sizes"),
        _ => format!("{word} from {}", race.place(first)),
    };
    if let Some(gap) = race.last_gap() {
        text += &format!(" ({GAPS} {})", race.place(gap));
    }
    text
}

/// The last size at which the other led, and any doubt since.
fn before_that(race: &Race<'_>) -> String {
    let changes = race.leads().len().saturating_sub(1);
    if changes > 1 {
        return format!("lead changes {changes} times");
    }
    let (before, settled) = race.split_at_crossover();
    let mut parts = Vec::new();
    for lap in before.iter().rev() {
        let is_other = ![Standing::Unclear, settled[0].standing].contains(&lap.standing);
        if is_other || parts.is_empty() {
            parts.insert(0, standing_at(race, lap));
        }
        if is_other {
            break;
        }
    }
    parts.join(", ")
}

fn standing_at(race: &Race<'_>, lap: &Lap<'_>) -> String {
    format!("{} at {}", word(lap.standing), race.place(lap))
}

fn changes_of_lead(race: &Race<'_>) -> String {
    let leads = race.leads();
    let mut parts = Vec::new();
    for lap in leads.iter().take(MOST_LEADS) {
        parts.push(standing_at(race, lap));
    }
    if leads.len() > MOST_LEADS {
        parts.push(format!("and {} further changes", leads.len() - MOST_LEADS));
    }
    parts.join(", ")
}

/// The least and the greatest ratio of our value to the rival's.
fn ratios(race: &Race<'_>) -> String {
    let ours = race.laps.iter().any(|lap| lap.ours.reading.is_infinite());
    let theirs = race.laps.iter().any(|lap| lap.theirs.reading.is_infinite());
    match (ours, theirs) {
        (true, true) => return "both reach infinity".into(),
        (true, false) => return "reaches infinity".into(),
        (false, true) => return "rival reaches infinity".into(),
        (false, false) => {}
    }
    let (mut least, mut most) = (f64::INFINITY, 0.0_f64);
    for lap in &race.laps {
        if lap.ours.is_partly_known() || lap.theirs.is_partly_known() {
            return "not known".into();
        }
        let ratio = lap.ours.reading.value / lap.theirs.reading.value;
        (least, most) = (least.min(ratio), most.max(ratio));
    }
    if least > most {
        return String::new();
    }
    let mut ends = vec![rough(least), rough(most)];
    ends.dedup();
    ends.join(" to ")
}

/// To two significant digits.
pub(crate) fn rough(ratio: f64) -> String {
    let scientific = format!("{ratio:.1e}");
    let decimal = number(scientific.parse().unwrap_or(ratio));
    if decimal.contains('e') {
        scientific
    } else {
        decimal
    }
}

fn sizes(race: &Race<'_>) -> String {
    match &race.laps[..] {
        [] => "0".into(),
        [_] => "1".into(),
        [first, .., last] => {
            let (from, to) = (race.place(first), race.place(last));
            format!("{}, {from} to {to}", race.laps.len())
        }
    }
}

fn how_to_read(metric: &Formula, field: &Field<'_>, tables: &[FilledTable]) -> String {
    let mut note = format!(
        "\"Less from\" a size means that the series has less {metric} than the rival there and at \
         every larger size sampled, with 95% intervals apart; \"unclear\", that the two cannot \
         be told apart, or that the smaller is only a lower bound. Other sizes were not compared."
    );
    if metric.columns().iter().any(|own| has_no_interval(own)) {
        note += " A quantile or an extreme has no interval, and is taken as it is.";
    }
    let mut cells = tables.iter().flat_map(|table| &table.rows).flatten();
    if cells.any(|cell| cell.contains(GAPS)) {
        note += &format!(
            " Where it says \"{GAPS}\" a size, neighbouring sizes up to that one differ by more \
             than the lead, so a stair between them could reverse it."
        );
    }
    let ratio = " The ratio is the series' mean over the rival's, at its least and greatest";
    note + &with_source(ratio, &field.points, &companion(metric)) + "."
}

/// Whether `column` is a statistic of a sampled metric, other than its mean.
fn has_no_interval(column: &str) -> bool {
    let is_statistic = METRICS.iter().any(|own| column.starts_with(own.name));
    let is_mean = is_metric(column)
        || ["_mean", "_mean_if_ended", "_mean_at_least", "_expected"]
            .iter()
            .any(|ending| column.ends_with(ending));
    is_statistic && !is_mean
}
