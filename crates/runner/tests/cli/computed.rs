//! The computed mean time, tail and failure probability, as users meet them.

use crate::released::with_released;
use crate::support::{Sandbox, numbers, read, texts};

/// One trial in 3,700 takes an iteration that is four million times longer.
const RARE_ITERATION: &str = r#"
seed = 4

[[sweep]]
algorithm = "las-vegas-sender-cd"
constants = "lean"
n = "2^2^28"
epsilon = 0.75
"#;

#[track_caller]
fn assert_close(value: Option<f64>, expected: f64, tolerance: f64) {
    assert!(
        (value.unwrap() / expected - 1.0).abs() < tolerance,
        "{value:?}"
    );
}

#[test]
fn a_mean_that_the_sample_misses_is_computed_and_shown() {
    let sandbox = Sandbox::with(RARE_ITERATION);
    sandbox
        .ok("run c.toml --out r")
        .stdout_has("6.789e13")
        .stdout_has("computed");
    let summary = sandbox.summary("r");
    for column in [
        "rounds_expected",
        "rounds_expected_low",
        "rounds_expected_high",
    ] {
        assert_close(numbers(&summary, column)[0], 6.78948e13, 2e-6);
    }
    assert_close(numbers(&summary, "rounds_mean")[0], 6.072e10, 1e-3);
    assert_eq!(numbers(&summary, "failure_probability"), [Some(0.0)]);

    let tails = read(&sandbox.path("r/tails.parquet"));
    let times = numbers(&tails, "rounds");
    let step = times
        .iter()
        .position(|&time| time == Some(60_715_566_778.0));
    assert_close(numbers(&tails, "log2_above")[step.unwrap()], -11.864, 1e-4);
    assert_eq!(texts(&tails, "point")[0], texts(&summary, "point")[0]);
}

#[test]
fn a_bound_that_only_the_sample_meets_is_contradicted() {
    let sandbox = Sandbox::with(RARE_ITERATION);
    for (bound, status, verdict) in [("10^11", 1, "contradicted"), ("10^14", 0, "consistent")] {
        let check = format!("[[check]]\nname = 'time'\nmetric = 'rounds'\nat_most = '{bound}'");
        sandbox.write(
            "e.toml",
            format!("title = 't'\nconfigs = 'c.toml'\n{check}"),
        );
        sandbox
            .elect("check e.toml")
            .exits(status)
            .stdout_has(verdict)
            .stdout_has("computed");
    }
}

#[test]
fn a_mean_is_infinite_where_it_is_and_null_where_it_is_not_computed() {
    for (sweep, mean) in [
        ("'monte-carlo-sweep'\nn = 2", Some(f64::INFINITY)),
        ("'lavault'\nn = 1000\nalpha = 1.5", Some(f64::INFINITY)),
        (
            "'las-vegas-no-cd'\nn = '2^15'\ngrowth = 256\nconfidence = 1\nconstants = 'lean'",
            Some(f64::INFINITY),
        ),
        ("'tournament'\nn = 2\nid_space = 8", None),
        ("'aloha'\nn = 2\nchannel = 'silent'\nmax_rounds = 9", None),
    ] {
        let sandbox = Sandbox::with(&format!("trials = 5\n[[sweep]]\nalgorithm = {sweep}"));
        sandbox.ok("run c.toml --out r");
        assert_eq!(
            numbers(&sandbox.summary("r"), "rounds_expected"),
            [mean],
            "{sweep}"
        );
        let steps = read(&sandbox.path("r/tails.parquet")).height();
        assert_eq!(steps > 0, mean.is_some(), "{sweep}");
    }
}

/// Two devices under ALOHA end each round with probability 1/2.
#[test]
fn max_rounds_cuts_off_the_trials_and_not_the_computation() {
    let sandbox = Sandbox::with("[[sweep]]\nalgorithm = 'aloha'\nn = 2\nmax_rounds = 3");
    sandbox.ok("run c.toml --out r");
    assert_close(
        numbers(&sandbox.summary("r"), "rounds_expected")[0],
        2.0,
        1e-6,
    );
    let tails = read(&sandbox.path("r/tails.parquet"));
    assert!(tails.height() >= 256);
    for (time, above) in numbers(&tails, "rounds")
        .into_iter()
        .zip(numbers(&tails, "log2_above"))
    {
        assert_close(above, -time.unwrap(), 1e-6);
    }
}

#[test]
fn a_folder_of_the_release_gains_them_without_new_trials() {
    let sandbox = with_released("runs/every-algorithm");
    sandbox.ok("plot old").stderr_has("no computed mean times");
    // Only the trials of three deterministic points, which were corrected.
    sandbox
        .ok("run old/config.toml --out old")
        .stderr_has(" 36 simulated now");
    sandbox.ok("run old/config.toml --out new");
    for column in ["rounds_expected", "failure_probability"] {
        let gained = numbers(&sandbox.summary("old"), column);
        assert_eq!(gained, numbers(&sandbox.summary("new"), column));
        assert!(gained.iter().flatten().count() >= 20, "{column}");
    }
    for column in ["worst_repetitions", "search_energy"] {
        let gained = numbers(&sandbox.summary("old"), column);
        assert_eq!(gained, numbers(&sandbox.summary("new"), column));
        assert_eq!(gained.iter().flatten().count(), 2, "{column}");
    }
    assert!(
        read(&sandbox.path("old/tails.parquet")).equals(&read(&sandbox.path("new/tails.parquet")))
    );
    assert_eq!(sandbox.ok("plot old").err, "");
}
