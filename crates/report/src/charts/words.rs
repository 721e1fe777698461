//! What each column is called on an axis, in the paper's words.

use elect_config::Catalogue;
use elect_tables::numbers::CONSTANT_NAMES;
use elect_tables::point::LOG2_PREFIX;

/// Each metric: on an axis, and within a formula.
#[rustfmt::skip]
const METRICS: [(&str, &str, &str); 12] = [
    ("energy_max", "energy of the busiest device", "energy"),
    ("energy_mean", "average energy", "average energy"),
    ("energy_leader", "energy of the leader", "leader's energy"),
    ("rounds", "time (rounds)", "time"),
    ("iterations", "iterations", "iterations"),
    ("ids_assigned", "IDs assigned", "IDs assigned"),
    ("transmits_max", "transmissions of the top sender", "transmissions"),
    ("transmits_mean", "average transmissions", "average transmissions"),
    ("listens_max", "listening rounds of the top listener", "listening rounds"),
    ("listens_mean", "average listening rounds", "average listening rounds"),
    ("millijoules_max", "energy of the costliest device (mJ)", "millijoules"),
    ("millijoules_mean", "average energy (mJ)", "average millijoules"),
];

const RATES: [(&str, &str); 6] = [
    ("failure_rate", "share of trials not elected"),
    ("censored_rate", "share of trials censored"),
    ("no_leader_rate", "share with no leader"),
    ("several_leaders_rate", "share with several leaders"),
    ("unheard_leader_rate", "share with an unheard leader"),
    ("not_one_leader_rate", "share with no leader or several"),
];

/// Each suffix of a metric or a rate. `{}` stands for the words of that.
const STATISTICS: [(&str, &str); 13] = [
    ("_count", "trials that measured {}"),
    ("_mean", "sampled mean {}"),
    ("_ci_low", "{}, low end of 95% interval"),
    ("_ci_high", "{}, high end of 95% interval"),
    ("_sd", "standard deviation of {}"),
    ("_mean_at_least", "lower bound on mean {}"),
    ("_mean_if_ended", "mean {} of uncensored trials"),
    ("_min", "least {}"),
    ("_q10", "10th percentile of {}"),
    ("_q50", "median {}"),
    ("_q90", "90th percentile of {}"),
    ("_q99", "99th percentile of {}"),
    ("_max", "greatest {}"),
];

/// The other columns, and the keys whose names are not words enough.
#[rustfmt::skip]
const OTHERS: &[(&str, &str)] = &[
    ("n", "devices, n"),
    ("max_rounds", "limit on time (rounds)"),
    ("slots_per_device", "slots for each device, N′/n′"),
    ("phase_two", "election of phase II"),
    ("capacity", "capacity"),
    ("confidence", "confidence"),
    ("epsilon", "trade-off parameter"),
    ("failure", "failure probability allowed"),
    ("growth", "growth of the deadlines"),
    ("id_space", "ID space"),
    ("ids", "IDs"),
    ("table_seed", "seed of the table"),
    ("repetitions", "repetitions in the table"),
    ("n_max", "upper bound on n"),
    ("alpha", "growth of the iterations"),
    ("good", "share of good bins"),
    ("barred", "share of barred bins"),
    ("ladder_rounds", "rounds of one pass"),
    ("checkpoint_growth", "checkpoints"),
    ("elected", "trials that elected"),
    ("failed", "trials that failed"),
    ("censored", "trials censored"),
    ("several_leaders", "trials with several leaders"),
    ("no_leader", "trials with no leader"),
    ("unheard_leader", "trials with an unheard leader"),
    ("crashes", "trials in which a device crashed"),
    ("uninformed", "devices that did not hear the leader"),
    ("crashed", "devices that crashed"),
    ("draws_revision", "revision of the draws"),
    ("ids_exhaustive", "whether all sets of IDs were tried"),
    ("worst_rounds", "time on the worst IDs (rounds)"),
    ("worst_repetitions", "repetitions on the worst IDs"),
    ("search_energy", "energy on the searched IDs"),
    ("search_rounds", "time on the searched IDs (rounds)"),
    ("search_repetitions", "repetitions on the searched IDs"),
    ("silent_energy", "mean energy on a silent channel"),
    ("deaf_ids", "IDs that never hear each other"),
    ("neglected_probability", "bound on the probability neglected"),
    ("rounds_expected", "computed mean time (rounds)"),
    ("rounds_expected_low", "lower bound on computed mean time (rounds)"),
    ("rounds_expected_high", "upper bound on computed mean time (rounds)"),
    ("failure_probability", "computed probability of failure"),
    ("failure_probability_high", "upper bound on probability of failure"),
    ("worst_repetitions_low", "lower bound on the worst IDs' repetitions"),
    ("worst_repetitions_high", "upper bound on the worst IDs' repetitions"),
    ("lone_chance_low", "the ladder's chance of a lone transmission"),
    ("lone_chance_high", "bound on any chance of a lone transmission"),
    ("lone_rounds_low", "rounds needed"),
    ("lone_rounds_high", "rounds that suffice"),
    ("hitting_fraction", "largest share of the family hit"),
    ("union_bound_repetitions", "repetitions by the union bound"),
    ("union_bound_energy", "energy by the union bound"),
    ("union_bound_rounds", "time by the union bound (rounds)"),
];

/// The keys of the channel and the radio, on an axis. In a formula they keep
/// their names, and a user's own key may have taken one.
const CHANNEL_AND_RADIO: [(&str, &str); 7] = [
    ("loss", "loss (chance of missing a message)"),
    ("jamming", "jamming (chance in each round)"),
    ("stagger", "stagger (rounds)"),
    ("transmit_mw", "power to transmit (mW)"),
    ("listen_mw", "power to listen (mW)"),
    ("sleep_mw", "power asleep (mW)"),
    ("round_ms", "length of a round (ms)"),
];

const UNIT: &str = " (rounds)";

/// What to write along the axis of `column`.
pub(super) fn on_an_axis(catalogue: &Catalogue, column: &str) -> String {
    if column.starts_with(LOG2_PREFIX) {
        return in_a_formula(catalogue, column);
    }
    let words = words(column, false);
    match catalogue.key(column) {
        // A user's own key has taken the name.
        Some(key) if CONSTANT_NAMES.contains(&column) => key.symbol.into(),
        // A symbol that is itself a word would only repeat the name.
        Some(key) if key.symbol.chars().count() <= 2 && key.symbol != words => {
            format!("{words}, {}", key.symbol)
        }
        Some(_) => words,
        None => look_up(&CHANNEL_AND_RADIO, column).map_or(words, String::from),
    }
}

fn look_up(table: &[(&str, &'static str)], column: &str) -> Option<&'static str> {
    let entry = table.iter().find(|(name, _)| *name == column);
    entry.map(|&(_, words)| words)
}

/// What stands for `column` in a formula: a symbol, or a few words.
pub(super) fn in_a_formula(catalogue: &Catalogue, column: &str) -> String {
    if let Some(size) = column.strip_prefix(LOG2_PREFIX) {
        return format!("log {}", in_a_formula(catalogue, size));
    }
    match catalogue.key(column) {
        Some(key) => key.symbol.into(),
        None if column == "n" || look_up(&CHANNEL_AND_RADIO, column).is_some() => column.into(),
        None if column == "slots_per_device" => "(N′/n′)".into(),
        None => words(column, true).replace(UNIT, ""),
    }
}

/// A column that is not listed, such as a user's own key, keeps its name.
fn words(column: &str, short: bool) -> String {
    if let Some(words) = look_up(OTHERS, column) {
        return words.into();
    }
    let metrics = METRICS.map(|(name, long, brief)| (name, if short { brief } else { long }));
    for (name, subject) in metrics.into_iter().chain(RATES) {
        let Some(suffix) = column.strip_prefix(name) else {
            continue;
        };
        if suffix.is_empty() {
            return subject.into();
        }
        if let Some(pattern) = look_up(&STATISTICS, suffix) {
            // A count of trials is not in rounds.
            let counted = subject.trim_end_matches(UNIT);
            return pattern.replace("{}", if suffix == "_count" { counted } else { subject });
        }
    }
    column.replace('_', " ")
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use elect_config::History;

    use super::*;

    #[test]
    fn every_column_has_words_of_its_own() {
        let reserved = elect_tables::reserved_columns();
        let catalogue = Catalogue::new(&[], &reserved, History::RELEASED).unwrap();
        let mut columns: HashSet<&str> = reserved.iter().map(String::as_str).collect();
        columns.extend(catalogue.keys().iter().map(|key| key.name));
        let plain = ["ids_assigned", "repeated_deadlines"];
        let mut labels = HashSet::new();
        for column in columns {
            let label = on_an_axis(&catalogue, column);
            let is_bare = column.contains('_') && label == column.replace('_', " ");
            assert!(!is_bare || plain.contains(&column), "{column}");
            assert!(!label.contains('_'), "{label}");
            assert!(labels.insert(label), "{column} shares its label");
        }
        for (column, label) in [
            ("energy_max_max", "greatest energy of the busiest device"),
            ("energy_mean_mean", "sampled mean average energy"),
            ("rounds_q50", "median time (rounds)"),
            ("rounds_count", "trials that measured time"),
            ("id_space", "ID space, N"),
            ("log2_id_space", "log N"),
        ] {
            assert_eq!(on_an_axis(&catalogue, column), label);
        }
    }
}
