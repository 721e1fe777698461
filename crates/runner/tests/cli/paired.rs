//! The differences of a paired run.

use elect_maths::powi;
use polars::prelude::DataFrame;

use crate::support::{Sandbox, numbers, texts};

fn run(config: &str) -> (Sandbox, DataFrame) {
    let sandbox = Sandbox::with(&format!("paired = true\n{config}"));
    sandbox.ok("run c.toml --out whole");
    let summary = sandbox.summary("whole");
    (sandbox, summary)
}

/// The interval of `name` in a `row`.
fn interval(summary: &DataFrame, name: &str, row: usize) -> (f64, f64) {
    let end = |end| numbers(summary, &format!("{name}_ci_{end}"))[row].unwrap();
    (end("low"), end("high"))
}

/// Each n has coins of its own, and so repeats the experiment.
#[test]
fn the_interval_covers_the_exact_cost_of_jamming_and_is_narrow() {
    let sizes: Vec<i32> = (2..42).collect();
    let (_, summary) = run(&format!(
        "trials = 400\n[[sweep]]\nalgorithm = 'aloha'\nn = {sizes:?}\njamming = [0, 0.002, 0.05]"
    ));
    let (n, jamming) = (numbers(&summary, "n_value"), numbers(&summary, "jamming"));
    let (mut covered, mut paired, mut unpaired) = (0, 0.0, 0.0);
    for row in sizes.len()..summary.height() {
        let (n, jamming) = (n[row].unwrap(), jamming[row].unwrap());
        let unjammed = 1.0 / powi(1.0 - 1.0 / n, n as i32 - 1);
        let exact = unjammed / (1.0 - jamming) - unjammed;
        let (low, high) = interval(&summary, "energy_max_difference", row);
        covered += u32::from(low < exact && exact < high);
        paired += high - low;
        let (low, high) = interval(&summary, "energy_max", row);
        unpaired += std::f64::consts::SQRT_2 * (high - low);
    }
    // Of 80 intervals at 95%, fewer hold the truth once in 500 times.
    assert!(covered >= 70, "{covered}");
    assert!(unpaired > 3.0 * paired, "{unpaired} against {paired}");
}

const UNEQUAL: &str = "
[[sweep]]
algorithm = 'aloha'
n = 8
radio = 'cc2420'
trials = 50

[[sweep]]
algorithm = 'aloha'
n = 8
radio = 'cc2420'
jamming = 0.3
trials = 81

[[sweep]]
algorithm = 'aloha'
n = 8
max_rounds = 2
trials = 2000
precision = 0.5
";

#[test]
fn only_common_trials_are_compared_and_censoring_leaves_only_the_failures() {
    let (sandbox, summary) = run(UNEQUAL);
    let names = texts(&summary, "point");
    assert_eq!(
        texts(&summary, "paired_with"),
        ["null", &names[0], &names[0]]
    );
    assert_eq!(
        numbers(&summary, "paired_trials"),
        [None, Some(50.0), Some(50.0)]
    );

    let trials = sandbox.trials("whole");
    let first_50 = |point: usize, column: &str| {
        let rows = texts(&trials, "point")
            .into_iter()
            .zip(numbers(&trials, column));
        let own = rows.filter(|(name, _)| *name == names[point]).take(50);
        Vec::from_iter(own.map(|(_, value)| value.unwrap()))
    };
    for metric in ["energy_max", "rounds", "millijoules_max"] {
        let [baseline, jammed] = [0, 1].map(|point| first_50(point, metric).iter().sum::<f64>());
        let found = numbers(&summary, &format!("{metric}_difference"));
        assert!((found[1].unwrap() - (jammed - baseline) / 50.0).abs() < 1e-12);
        assert_eq!((found[0], found[2]), (None, None));
    }
    let cut_off = first_50(0, "rounds")
        .iter()
        .filter(|&&rounds| rounds > 2.0)
        .count();
    let failures = numbers(&summary, "failure_rate_difference")[2].unwrap();
    assert!(cut_off > 0 && (failures - cut_off as f64 / 50.0).abs() < 1e-12);
    let (low, high) = interval(&summary, "failure_rate_difference", 1);
    assert!(low < -0.07 && high > 0.07);

    sandbox
        .ok("table whole --where max_rounds=2")
        .stdout_has("failure_rate_difference")
        .stdout_has("the row's value minus its baseline's")
        .stdout_has(&names[0])
        .stdout_has("A difference is missing where");
}

#[test]
fn shards_and_a_resumed_run_give_the_same_bytes() {
    let (sandbox, _) = run(UNEQUAL);
    sandbox.ok("run c.toml --shard 1/2 --out resumed");
    sandbox.ok("run c.toml --shard 2/2 --out second");
    // The baseline's trials are 25 to 49 there, and the next point's begin at
    // 40 or 41.
    let pairs = numbers(&sandbox.summary("second"), "paired_trials")[1].unwrap();
    assert!((9.0..=10.0).contains(&pairs));
    sandbox.ok("merge resumed second --out merged");
    sandbox.assert_same("whole", "merged");

    sandbox.write("few.toml", sandbox.read("c.toml").replace("= 81", "= 7"));
    sandbox.ok("run few.toml --out grown");
    sandbox.ok("run c.toml --out grown");
    sandbox.assert_same("whole", "grown");
}

#[test]
fn a_mean_time_that_the_sample_misses_is_covered_or_left_out() {
    let (_, summary) = run("trials = 200
[[sweep]]
algorithm = ['aloha', 'las-vegas-sender-cd']
n = 2
[[sweep]]
algorithm = 'lavault'
alpha = 1.5
n = 2");
    let expected = numbers(&summary, "rounds_expected");
    assert!(expected[1].unwrap() > interval(&summary, "rounds", 1).1 + 10.0);
    let exact = expected[1].unwrap() - expected[0].unwrap();
    let (low, high) = interval(&summary, "rounds_difference", 1);
    assert!(low < exact && exact < high);

    assert_eq!(expected[2], Some(f64::INFINITY));
    assert!(numbers(&summary, "rounds_mean")[2].is_some());
    assert_eq!(numbers(&summary, "rounds_difference")[2], None);
}

#[test]
fn an_unpaired_run_has_no_differences() {
    let sandbox = Sandbox::with(UNEQUAL);
    assert!(
        !sandbox
            .ok("run c.toml --out plain")
            .out
            .contains("difference")
    );
    assert_eq!(
        numbers(&sandbox.summary("plain"), "failure_rate_difference"),
        [None; 3]
    );
}
