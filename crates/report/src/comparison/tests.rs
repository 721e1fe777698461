//! Comparisons from an experiment file to its text, on rows that are made up.

use std::fs;

use elect_config::{Catalogue, History, Overrides};
use elect_messages::Result;
use elect_tables::{Cell, Record, summary};
use elect_verdicts::{Distributions, Observation};

use crate::Suite;

const SIZES: &str = "n = ['2^10', '2^20', '2^30', '2^40', '2^50']";

/// Some columns of a row. Of two with one name, the first stands.
type Numbers = Vec<(&'static str, f64)>;

/// 10,000 trials with this mean energy, ± 0.2, and a mean time of 100.
fn energy(mean: f64) -> Numbers {
    vec![
        ("trials", 1e4),
        ("energy_max_count", 1e4),
        ("energy_max_mean", mean),
        ("energy_max_mean_at_least", mean),
        ("energy_max_sd", 10.0),
        ("rounds_expected", 100.0),
        ("failure_probability", 0.0),
    ]
}

fn with(mut numbers: Numbers, column: &'static str, value: f64) -> Numbers {
    numbers.insert(0, (column, value));
    numbers
}

/// The one of `values` that goes with the size of `point` in [`SIZES`].
fn by_size(point: &Observation, values: [f64; 5]) -> f64 {
    values[point.rank("n").unwrap() as usize / 10 - 1]
}

fn sweep(keys: &str) -> String {
    format!("[[sweep]]\n{keys}\n{SIZES}\n")
}

/// What `elect check` prints, with single spaces, for the configs `pick` and
/// `fresh`. The experiment ends with `rest`.
fn text(
    [pick, fresh]: [&str; 2],
    rest: &str,
    numbers: impl Fn(&Observation) -> Numbers,
) -> Result<String> {
    let folder = tempfile::tempdir().unwrap();
    let claim = "title = 't'\nconfigs = ['pick.toml', 'fresh.toml']\n\
        [[check]]\nname = 'first'\nat_least = 0\n";
    let files = ["pick.toml", "fresh.toml", "claim.toml"].map(|name| folder.path().join(name));
    for (file, text) in files.iter().zip([pick, fresh, &format!("{claim}{rest}")]) {
        fs::write(file, text).unwrap();
    }
    let catalogue = Catalogue::new(&[], &elect_tables::reserved_columns(), History::RELEASED)?;
    let suite = Suite::load(&files[2..], &catalogue, Overrides::default())?;
    let mut points = Vec::new();
    for named in suite.configs() {
        for point in &named.config.points {
            let blank = Observation::new(&named.name, summary::blank_record(point, &catalogue));
            points.push(filled(&blank, &numbers(&blank)));
        }
    }
    let conclusion = suite.conclude(&suite.experiments()[0], &points, &Distributions::default());
    let text = conclusion.text();
    Ok(text.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// A number that is not one stands for a null.
fn filled(blank: &Observation, numbers: &Numbers) -> Observation {
    let mut record = Record::default();
    for (column, cell) in blank.record().iter() {
        match numbers.iter().find(|(name, _)| *name == column) {
            Some(&(_, value)) if !value.is_nan() => record.push(column, Cell::Real(Some(value))),
            _ => record.push(column, cell.clone()),
        }
    }
    Observation::new(blank.config(), record)
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part} is not in {text}");
    }
}

/// The text of `table` for `lavault` and a `rival`.
fn beside(rival: &str, table: &str, numbers: impl Fn(&Observation) -> Numbers) -> String {
    let fresh = sweep("algorithm = 'lavault'") + &sweep(rival);
    let rest = format!("[[table]]\ntitle = 'T'\n{table}");
    text([&sweep("algorithm = 'halving'"), &fresh], &rest, numbers).unwrap()
}

const AGAINST: &str = "where = { algorithm = 'lavault' }\nagainst = { config = 'fresh' }";

#[test]
fn a_crossover_holds_at_every_later_size_and_says_what_came_before() {
    for (ours, expected) in [
        ([40.0; 5], "less at all sizes 1 5, 2^10 to 2^50"),
        ([60.0; 5], "more at all sizes"),
        ([50.1; 5], "unclear at all sizes"),
        ([60., 60., 40., 40., 40.], "less from 2^30 more at 2^20 1"),
        ([40., 40., 40., 50., 50.], "unclear from 2^40 less at 2^30"),
        (
            [60., 40., 50., 40., 40.],
            "less from 2^40 more at 2^10, unclear at 2^30",
        ),
        (
            [60., 40., 60., 40., 40.],
            "against aloha: more at 2^10, less at 2^20, more at 2^30, less at 2^40.",
        ),
    ] {
        let numbers = |point: &Observation| match point.algorithm() {
            "lavault" => energy(by_size(point, ours)),
            _ => energy(50.0),
        };
        let text = beside("algorithm = 'aloha'", AGAINST, numbers);
        assert_has(&text, &[expected, "aloha stronger model, told n"]);
        assert!(!text.contains("gaps to"), "{text}");
    }
}

#[test]
fn sizes_that_leave_room_for_a_reversal_are_marked() {
    let numbers = |point: &Observation| match point.algorithm() {
        "lavault" => with(
            energy(by_size(point, [10., 20., 30., 40., 50.])),
            "rounds_expected",
            by_size(point, [300., 250., 900., 400., 500.]),
        ),
        _ => energy(by_size(point, [15., 25., 45., 70., 90.])),
    };
    let text = beside("algorithm = 'willard'", AGAINST, numbers);
    assert_has(&text, &["less at all sizes (gaps to 2^30) 2.5 to 9"]);
}

#[test]
fn each_series_shows_what_it_assumes_and_promises() {
    for (rival, failure, row) in [
        ("'decay'", 0.0, "decay Sender-CD yes yes"),
        ("'decay'\nn_max = '2^50'", 0.0, "Sender-CD given n_max yes"),
        ("'willard'", 1e-30, "willard Strong-CD no no ours"),
        ("'willard'", f64::NAN, "willard Strong-CD no not known ours"),
    ] {
        let numbers = |_: &Observation| with(energy(5.0), "failure_probability", failure);
        let text = beside(&format!("algorithm = {rival}"), AGAINST, numbers);
        assert_has(&text, &[row]);
    }
}

#[test]
fn a_least_that_is_in_doubt_says_so() {
    let numbers = |point: &Observation| {
        let ours = energy(by_size(point, [40., 49.9, 40., 40., 60.]));
        match (point.algorithm(), point.rank("n")) {
            // Some trials were censored.
            ("lavault", Some(30.0)) => with(ours, "energy_max_mean", f64::NAN),
            // None was, but some runs never halt.
            ("lavault", Some(40.0 | 50.0)) => with(
                with(ours, "rounds_expected", f64::INFINITY),
                "failure_probability",
                1e-9,
            ),
            ("lavault", _) => ours,
            _ => energy(50.0),
        }
    };
    let table = "where = { config = 'fresh' }";
    assert_has(
        &beside("algorithm = 'aloha'", table, numbers),
        &[
            "0.20 lavault 2^20",
            "cannot be told apart: lavault; aloha 2^30",
            "not known: lavault is only a bound 2^40",
            "not known: lavault is only a bound 2^50",
            "0.20 aloha What each assumes",
        ],
    );
}

const TUNED: &str = "where = { config = 'fresh' }\ntuned_on = { config = 'pick' }\n";

fn alphas(seed: u64, list: &str) -> String {
    let keys = format!("algorithm = 'lavault'\nalpha = {list}");
    format!("seed = {seed}\n{}", sweep(&keys))
}

/// On the tuning trials α = 1.1 has the least plain mean and 1.15 the least
/// geometric one, of those that are finite at every size.
fn tuning_numbers(point: &Observation) -> Numbers {
    let is_fresh = point.config() == "fresh";
    let infinite = |numbers| with(numbers, "rounds_expected", f64::INFINITY);
    match (point.rank("alpha"), point.rank("n")) {
        (Some(1.3), Some(20.0)) => infinite(energy(1.0)),
        (Some(1.2), Some(60.0)) => infinite(energy(2.0)),
        (Some(1.3 | 1.2), _) => energy(2.0),
        (Some(1.15), _) if is_fresh => energy(77.0),
        (Some(1.15), _) => energy(by_size(point, [2., 2., 2., 2., 486.])),
        (Some(_), _) => energy(10.0),
        (None, _) => energy(50.0),
    }
}

#[test]
fn one_finite_setting_is_picked_on_some_trials_and_judged_on_others() {
    let pick = alphas(1, "[1.1, 1.15, 1.2, 1.3]");
    let fresh = alphas(2, "[1.1, 1.15, 1.3]")
        + "[[sweep]]\nalgorithm = 'lavault'\nalpha = 1.2\nn = '2^60'\n"
        + &sweep("algorithm = 'aloha'");
    let rest = format!(
        "[[check]]\nname = 'b'\nwhere = {{ config = 'fresh', algorithm = 'lavault' }}\n\
         below = {{ algorithm = 'aloha' }}\ntuned_on = {{ config = 'pick' }}\n\
         [[table]]\ntitle = 'T'\n{TUNED}"
    );
    assert_has(
        &text([&pick, &fresh], &rest, tuning_numbers).unwrap(),
        &[
            "lavault 5 best of 4 (2 finite) alpha = 1.15, waking = independent 6 100",
            "default alpha = 1.1, waking = independent 10 100",
            "n lavault aloha least 2^10 77.00 ± 0.20 50.00 ± 0.20 aloha",
            "lavault against aloha: contradicted",
        ],
    );
}

#[test]
fn a_pick_that_was_not_judged_is_asked_for() {
    let configs = [alphas(1, "[1.1, 1.15]"), alphas(2, "1.1")];
    let rest = format!(
        "[[check]]\nname = 'b'\nbelow = {{ config = 'fresh' }}\n{TUNED}\
         [[table]]\ntitle = 'T'\n{TUNED}"
    );
    let text = text([&configs[0], &configs[1]], &rest, tuning_numbers).unwrap();
    let advice = "lack its pick: add a sweep with alpha = 1.15, waking = independent";
    assert_eq!(text.matches(advice).count(), 2, "{text}");
    assert!(text.starts_with("FAILS") && !text.contains("10.00 ± 0.20"));
}

#[test]
fn unfair_tuning_is_refused() {
    let uneven = alphas(1, "1.1") + "[[sweep]]\nalgorithm = 'lavault'\nalpha = 1.15\nn = '2^10'";
    let along = format!("{TUNED}along = ['n', 'alpha']");
    for (pick, keys, words) in [
        (&alphas(2, "[1.1, 1.15]"), TUNED, "both pick a setting and"),
        (&alphas(1, "1.1"), "tuned_on = { config = 'pick' }", "both"),
        (&uneven, TUNED, "alpha = 1.15, waking = independent is not"),
        (&alphas(1, "1.1"), &along, "take it out of `along`"),
        (&alphas(1, "1.1"), "tuned_for = 'rounds'", "add `tuned_on`"),
    ] {
        let rest = format!("[[table]]\ntitle = 'T'\n{keys}");
        let error = text([pick, &alphas(2, "1.1")], &rest, tuning_numbers).unwrap_err();
        assert_has(&error.to_string(), &["claim.toml:", words]);
    }
}

#[test]
fn paired_trials_of_another_setting_cannot_judge_a_pick() {
    let table = format!("[[table]]\ntitle = 'T'\n{TUNED}");
    let with_seed = |seed| {
        let [pick, fresh] = [alphas(1, "[1.1, 1.2]"), alphas(seed, "1.15")]
            .map(|config| format!("paired = true\n{config}"));
        text([&pick, &fresh], &table, tuning_numbers)
    };
    let error = with_seed(1).unwrap_err().to_string();
    assert!(error.contains("would both pick a setting"), "{error}");
    with_seed(2).unwrap();
}

#[test]
fn each_channel_has_its_own_pick() {
    let [pick, fresh] = [1, 2].map(|seed| {
        format!("seed = {seed}\n[[sweep]]\nalgorithm = 'lavault'\nn = 9\nalpha = [1.1, 1.2]\nloss = [0.1, 0.2]")
    });
    let numbers = |point: &Observation| {
        let suits = (point.rank("alpha") == Some(1.1)) == (point.rank("loss") == Some(0.1));
        energy(if suits { 10.0 } else { 20.0 })
    };
    let table = format!("[[table]]\ntitle = 'T'\n{TUNED}");
    let text = text([&pick, &fresh], &table, numbers).unwrap();
    assert_has(&text, &["lavault, loss = 0.1", "lavault, loss = 0.2"]);
}
