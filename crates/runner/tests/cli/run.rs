//! `run`, `plan`, `list` and `plot`.

use std::fs;

use polars::prelude::DataType;

use crate::support::{SMALL, Sandbox, numbers, read, texts};

const MIXED: &str = r#"
seed = 3
trials = 500

[[sweep]]
algorithm = "las-vegas-sender-cd"
n = [2, "2^2^20"]
epsilon = [0.25, 0.5]
constants = "lean"

[[sweep]]
algorithm = "basic"
n = 5
capacity = 8

[[sweep]]
algorithm = "tournament"
id_space = "2^100"
ids = [3, "2^99"]
"#;

#[test]
fn every_part_has_the_documented_columns_in_plain_types() {
    let sandbox = Sandbox::with(MIXED);
    sandbox.ok("run c.toml");
    let (trials, summary) = (sandbox.trials("results/c"), sandbox.summary("results/c"));
    assert_eq!((trials.height(), summary.height()), (3000, 6));
    for (dtype, names) in [
        (
            DataType::String,
            "point algorithm model engine constants n outcome id_space ids",
        ),
        (DataType::Float64, "log2_n rounds energy_mean epsilon"),
        (
            DataType::Int64,
            "trial leaders iterations energy_max energy_leader ids_assigned capacity",
        ),
    ] {
        names
            .split(' ')
            .for_each(|name| assert_eq!(trials.column(name).unwrap().dtype(), &dtype, "{name}"));
    }
    assert_eq!(trials.column("ids_assigned").unwrap().null_count(), 2500);
    assert_eq!(
        texts(&summary, "n"),
        ["2", "2^2^20", "2", "2^2^20", "5", "2"]
    );
    assert_eq!(texts(&summary, "engine")[..2], ["device", "cohort"]);

    let reference = include_str!("../../../../docs/results.md");
    let catalogue = sandbox.ok("list --long").out;
    for name in trials
        .get_column_names()
        .into_iter()
        .map(|name| name.trim_start_matches("log2_").trim_end_matches("_value"))
    {
        assert!(
            reference.contains(&format!("`{name}`")) || catalogue.contains(&format!("- {name} (")),
            "{name}"
        );
    }
}

#[test]
fn the_summary_is_that_of_the_rows() {
    let sandbox = Sandbox::with("trials = 140_000\n[[sweep]]\nalgorithm = 'halving'\nn = 40");
    sandbox.ok("run c.toml");
    assert_eq!(sandbox.files("results/c/trials").len(), 2);
    let mut rounds: Vec<f64> = numbers(&sandbox.trials("results/c"), "rounds")
        .into_iter()
        .flatten()
        .collect();
    rounds.sort_by(f64::total_cmp);
    let mean = rounds.iter().sum::<f64>() / 140_000.0;
    let deviation = (rounds
        .iter()
        .map(|value| elect_maths::square(value - mean))
        .sum::<f64>()
        / 139_999.0)
        .sqrt();
    let summary = sandbox.summary("results/c");
    for (column, expected) in [
        ("rounds_mean", mean),
        ("rounds_sd", deviation),
        (
            "rounds_ci_high",
            mean + 1.959_981 * deviation / 140_000_f64.sqrt(),
        ),
        ("rounds_min", rounds[0]),
        ("rounds_q50", rounds[69_999]),
        ("rounds_q99", rounds[138_599]),
        ("rounds_max", rounds[139_999]),
        ("elected", 140_000.0),
    ] {
        assert!(
            (numbers(&summary, column)[0].unwrap() - expected).abs() < 1e-8,
            "{column}"
        );
    }
}

/// Two devices under ALOHA end each round with probability 1/2.
#[test]
fn censored_trials_are_counted_and_never_averaged() {
    let sandbox =
        Sandbox::with("trials = 20_000\n[[sweep]]\nalgorithm = 'aloha'\nn = 2\nmax_rounds = 3");
    sandbox.ok("run c.toml").stdout_has("≥");
    let value = |column| numbers(&sandbox.summary("results/c"), column)[0];
    assert!((value("censored_rate").unwrap() - 0.125).abs() < 0.012);
    assert!((value("rounds_mean_at_least").unwrap() - 1.75).abs() < 0.03);
    assert_eq!(
        ["rounds_mean", "energy_max_mean", "rounds_q90", "rounds_max"].map(value),
        [None; 4]
    );
    assert_eq!(value("rounds_q10"), Some(1.0));
}

#[test]
fn rows_summaries_and_figures_do_not_depend_on_the_threads() {
    let sandbox = Sandbox::with(MIXED);
    sandbox.ok("run c.toml --threads 1 --out one");
    sandbox.ok("run c.toml --threads 7 --out seven");
    sandbox.assert_same("one", "seven");
    let figures = |run: &str| {
        sandbox
            .files(&format!("{run}/figures"))
            .iter()
            .map(|path| fs::read(path).unwrap())
            .collect::<Vec<_>>()
    };
    assert!(figures("one").len() >= 2 && figures("one") == figures("seven"));
}

#[test]
fn a_points_rows_depend_on_the_seed_and_on_no_other_point() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.write("more.toml", SMALL.replace("[2, 1000]", "[1000, 5, 2]"));
    sandbox.write("other.toml", SMALL.replace("seed = 7", "seed = 8"));
    let energies = |name: &str| {
        sandbox.ok(&format!("run {name}.toml"));
        let parts = sandbox
            .files(&format!("results/{name}/trials"))
            .into_iter()
            .map(|path| read(&path));
        parts
            .filter(|part| texts(part, "n")[0] == "1000")
            .map(|part| numbers(&part, "energy_mean"))
            .next()
            .unwrap()
    };
    assert_eq!(energies("c"), energies("more"));
    assert_ne!(energies("c"), energies("other"));
}

#[test]
fn a_precision_stops_each_point_early_and_at_the_same_trial_on_any_threads() {
    let config = SMALL.replace("trials = 60", "trials = 1e6\nprecision = 0.02");
    let sandbox = Sandbox::with(&config);
    sandbox.ok("run c.toml --threads 1 --out one");
    sandbox.write("c.toml", config.replace("0.02", "0.04"));
    sandbox.ok("run c.toml --threads 5 --out five");
    sandbox.write("c.toml", &config);
    sandbox.ok("run c.toml --threads 5 --out five");
    sandbox.assert_same("one", "five");
    let column = |name| {
        numbers(&sandbox.summary("one"), name)
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
    };
    let width = column("energy_max_ci_high")[0] / column("energy_max_mean")[0] - 1.0;
    assert!(
        (0.015..=0.02).contains(&width) && column("trials")[0] > column("trials")[1],
        "{width}"
    );
}

#[test]
fn plan_writes_nothing_and_shows_the_schedule() {
    let sandbox = Sandbox::with(MIXED);
    sandbox
        .ok("plan c.toml")
        .stdout_has("cohort")
        .stdout_has("6 points, 3,000 trials")
        .stdout_has("slots: 800");
    sandbox
        .ok("plan c.toml --point n=2^1048576/epsilon=0.5")
        .stdout_has("deadline")
        .stdout_has("few-devices")
        .stdout_has("8*");
    assert_eq!(sandbox.files("").len(), 1);
    for (n, fitting) in [("2^511", "i*: 9"), ("2^511+1", "i*: 10")] {
        sandbox.write("c.toml", SMALL.replace("[2, 1000]", &format!("'{n}'")));
        sandbox.ok("plan c.toml").stdout_has(fitting);
    }
}

#[test]
fn plot_needs_only_the_summary() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("run c.toml --out r");
    let drawn = sandbox.read("r/figures/energy-and-time-by-n.svg");
    ["r/figures", "r/trials"]
        .iter()
        .for_each(|folder| fs::remove_dir_all(sandbox.path(folder)).unwrap());
    sandbox.ok("plot r").stdout_has("energy-and-time-by-n.png");
    assert_eq!(sandbox.read("r/figures/energy-and-time-by-n.svg"), drawn);
    sandbox.elect("plot nowhere").exits(2).stderr_has("nowhere");
}

#[test]
fn a_figure_that_cannot_be_written_costs_no_table_verdict_or_report() {
    let sandbox = Sandbox::with("[[sweep]]\nalgorithm = 'halving'\nn = [4, 8]\ntrials = 9");
    let block = |picture: &str| {
        fs::create_dir_all(sandbox.path(&format!("{picture}.png"))).unwrap();
        sandbox.write(&format!("{picture}.svg"), "stale");
    };
    block("r/c/figures/energy-and-time-by-n");
    sandbox
        .elect("run c.toml --out r/c")
        .exits(3)
        .stdout_has("mean energy_max")
        .stderr_has("energy-and-time-by-n.png");
    assert_eq!(sandbox.files("r/c/figures").len(), 1);

    block("r/claims/e/lost");
    for (bound, status, verdict) in [(99, 3, "HOLDS"), (0, 1, "FAILS")] {
        let claim = format!(
            "title = 't'\nconfigs = 'c.toml'\n[[check]]\nname = 'c'\nat_most = {bound}\n\
             [[figure]]\nname = 'lost'\n[[figure.panel]]\nx = 'n'\ny = 'rounds'"
        );
        sandbox.write("e.toml", claim);
        sandbox
            .elect("check e.toml --out r --report")
            .exits(status)
            .stdout_has(verdict)
            .stderr_has("lost.png");
        let report = sandbox.read("r/claims/e/README.md");
        assert!(report.contains("lost could not be drawn") && !report.contains("lost.png"));
        assert!(!sandbox.path("r/claims/e/lost.svg").exists());
    }
}

#[test]
fn figures_survive_awkward_data() {
    for sweep in [
        "algorithm = 'aloha'\nn = 2\ntrials = 1",
        "algorithm = 'tournament'\nn = [2, 3, 4]\nid_space = 4",
        "algorithm = 'estimate'\nn = [2, 1e6]\nestimate = '2^60'\nconstants = 'lean'",
        "algorithm = 'las-vegas-no-cd'\nn = [2, '2^99']\nmax_rounds = 1\nconstants = 'lean'",
        "algorithm = 'basic'\nn = { from = 2, to = 32, points = 31 }\ncapacity = { from = 2, to = 31, points = 30 }\nconstants = 'lean'",
    ] {
        let sandbox = Sandbox::with(&format!("trials = 3\n[[sweep]]\n{sweep}"));
        sandbox.ok("run c.toml");
        let figures = sandbox.files("results/c/figures");
        assert!(figures.len() >= 2, "{sweep}");
        assert!(
            !fs::read_to_string(&figures[1]).unwrap().contains("NaN"),
            "{sweep}"
        );
    }
}

#[test]
fn init_gives_a_working_folder_and_overwrites_nothing() {
    let sandbox = Sandbox::with("");
    sandbox.ok("init");
    sandbox.write("configs/example.toml", SMALL);
    sandbox.ok("init").stdout_has("Wrote 0 files");
    assert_eq!(sandbox.read("configs/example.toml"), SMALL);
    sandbox.ok("run configs/six-devices.toml");
    assert!(sandbox.files("experiments").len() >= 10);
    sandbox.ok("completions bash").stdout_has("certify");
}

/// Two devices need 2 steps on average, and k steps take 2k + 1 rounds where
/// senders learn by echo.
#[test]
fn a_classical_baseline_runs_in_the_model_asked_for() {
    let sweep = "algorithm = 'aloha'\nn = 2\nmodel = ['sender-cd', 'strong-cd', 'receiver-cd']\nengine = ['device', 'cohort']";
    let sandbox = Sandbox::with(&format!("trials = 20_000\n[[sweep]]\n{sweep}"));
    sandbox.ok("run c.toml");
    let summary = sandbox.summary("results/c");
    assert_eq!(numbers(&summary, "elected"), [Some(20_000.0); 6]);
    for (model, rounds) in texts(&summary, "model")
        .iter()
        .zip(numbers(&summary, "rounds_mean"))
    {
        let expected = if model == "Receiver-CD" { 5.0 } else { 2.0 };
        assert!((rounds.unwrap() - expected).abs() < 0.1, "{model}");
    }
}
