//! Sizes and constants as numbers: in new rows, in stored ones, and as keys.

use std::fs;

use polars::prelude::*;

use crate::released::{assert_rows_kept, with_released};
use crate::support::{Ran, Sandbox, example, numbers, texts};

/// Four sets of constants, of which one is `lean`.
const GRID: &str = "trials = 20\n[[sweep]]\nalgorithm = 'las-vegas-no-cd'\nn = 100\nconstants = [
    { slots_per_device = 1, listens = 1, sampling = 0.9 },
    { slots_per_device = 2, listens = 1, sampling = 0.9 },
    { slots_per_device = 1, listens = 2, sampling = 0.9 },
    { slots_per_device = 2, listens = 2, sampling = 0.9 },
]";

/// The parts of `run` make one table, and each row has the numbers of its
/// point. All the constants in the stored runs are `lean`.
#[track_caller]
fn assert_filled(sandbox: &Sandbox, run: &str, rows: usize) {
    let trials = sandbox.trials(run);
    assert_eq!(trials.height(), rows);
    for table in [trials, sandbox.summary(run)] {
        for (n, value) in texts(&table, "n").iter().zip(numbers(&table, "n_value")) {
            assert!(n.starts_with("2^") || value == n.parse().ok(), "{n}");
        }
        let constants = texts(&table, "constants");
        for (name, sampling) in constants.iter().zip(numbers(&table, "sampling")) {
            assert_eq!(sampling, (name == "lean").then_some(0.9));
        }
    }
}

#[test]
fn both_tables_end_with_the_numbers() {
    let sandbox = Sandbox::with(
        "trials = 1\n[[sweep]]\nalgorithm = 'las-vegas-no-cd'\nn = '2^1024'\n\
         constants = ['paper', { slots_per_device = 3, listens = 2, sampling = 0.75 }]\n\
         [[sweep]]\nalgorithm = 'tournament'\nn = 3\nid_space = '1e23'",
    );
    sandbox.ok("run c.toml --out r");
    let expected = df!(
        "n_value" => [None, None, Some(3.0)],
        "estimate_value" => [None::<f64>; 3],
        "id_space_value" => [None, None, Some(1e23)],
        "n_max_value" => [None::<f64>; 3],
        "slots_per_device" => [Some(100_i64), Some(3), None],
        "listens" => [Some(30_i64), Some(2), None],
        "sampling" => [Some(0.9), Some(0.75), None],
        "phase_two" => [Some("dense"), Some("tournament"), None],
        "transmit_mw" => [None::<f64>; 3],
        "listen_mw" => [None::<f64>; 3],
        "sleep_mw" => [None::<f64>; 3],
        "round_ms" => [None::<f64>; 3],
    )
    .unwrap();
    for table in [sandbox.trials("r"), sandbox.summary("r")] {
        assert_rows_kept(&expected, &table);
        let names = table.get_column_names();
        assert!(names.ends_with(&expected.get_column_names()));
    }
}

#[test]
fn stored_rows_gain_them_in_place_and_on_their_way_back_from_the_shelf() {
    let sandbox = with_released("runs/small");
    let (rows, config) = (sandbox.trials("old"), sandbox.read("old/config.toml"));
    let run = |config: &str, simulated: usize, rows: usize| {
        sandbox.write("c.toml", config);
        sandbox
            .ok("run c.toml --out old")
            .stderr_has(&format!(" {simulated} simulated now"));
        assert_filled(&sandbox, "old", rows);
    };
    // One point goes to the shelf as the release wrote it, and one is new.
    run(&config.replace("[6, ", "[7, "), 20, 60);
    run(&config.replace("= 20", "= 21"), 3, 63);
    assert_rows_kept(&rows, &sandbox.trials("old"));
}

#[test]
fn shards_of_mixed_age_merge_into_one_table() {
    let sandbox = with_released("runs/shards");
    sandbox.ok("run old/config.toml --shard 2/2 --out new");
    sandbox
        .ok("merge old/1 new --out mixed")
        .stderr_has(" 0 simulated now");
    assert_filled(&sandbox, "mixed", 52);
}

/// Parts are moved to the shelf, and then written anew, each in one step. So
/// these are the states that a kill can leave.
#[test]
fn a_run_that_is_killed_while_it_adds_them_loses_nothing() {
    let whole = with_released("runs/small");
    let only_the_program_is_new = "run old/config.toml --out old";
    whole
        .ok(only_the_program_is_new)
        .stderr_has(" 0 simulated now");
    assert_filled(&whole, "old", 60);
    for (shelved, rewritten) in [(1, 0), (3, 0), (3, 2)] {
        let killed = with_released("runs/small");
        fs::create_dir(killed.path("old/shelved")).unwrap();
        let (parts, shelf) = (killed.files("old/trials"), whole.files("old/shelved"));
        for (part, name) in parts.iter().zip(shelf).take(shelved) {
            let target = killed.path("old/shelved").join(name.file_name().unwrap());
            fs::rename(part, target).unwrap();
        }
        for (part, new) in parts.iter().zip(whole.files("old/trials")).take(rewritten) {
            fs::copy(new, part).unwrap();
        }
        killed
            .ok(only_the_program_is_new)
            .stderr_has(" 0 simulated now");
        assert!(killed.trials("old").equals_missing(&whole.trials("old")));
    }
}

#[test]
fn a_summary_without_them_answers_to_their_names() {
    let sandbox = with_released("runs");
    sandbox.ok("plot old/small --x n_value --where listens=1 --out a.svg");
    sandbox.ok("plot old/small --x n --where constants=lean --out b.svg");
    assert_eq!(sandbox.read("a.svg"), sandbox.read("b.svg"));
    sandbox
        .elect("fit old/fractional --law log~log~n_value")
        .stdout_has(&sandbox.elect("fit old/fractional --law log~log~n").out);
    sandbox.write("small.toml", sandbox.read("old/small/config.toml"));
    sandbox.write(
        "e.toml",
        "title = 't'\nconfigs = ['small.toml']\n[[check]]\nname = 'c'\n\
         where = { sampling = 0.9 }\nmetric = 'censored'\nat_most = 'listens - 1'",
    );
    sandbox.ok("check e.toml --stored --out old");
}

#[test]
fn a_users_key_keeps_its_column() {
    let sandbox = Sandbox::with(&format!(
        "{GRID}\n[[sweep]]\nalgorithm = 'flip'\nn = 2\nlistens = 'never'\nn_value = [4, 5]\n\
         budget = 1e6"
    ));
    let own = |line: &str| {
        let mut command = sandbox.command(example("revised"));
        Ran::from(command.env("RELEASE", "namesakes").args(line.split(' '))).exits(0)
    };
    own("run c.toml --out r");
    let expected = df!(
        "listens" => [None, Some("never")],
        "n_value" => [None, Some(5_i64)],
        "budget_value" => [None, Some(1e6)],
        "slots_per_device" => [Some(2_i64), None],
    )
    .unwrap();
    assert_rows_kept(&expected, &sandbox.trials("r"));
    assert_rows_kept(&expected, &sandbox.summary("r"));
    assert!(
        sandbox
            .path("r/figures/energy-and-time-by-n_value.svg")
            .exists()
    );
    own("plot r --where constants=slots2-listens2-sampling0.9-tournament --out a.svg");
    assert!(sandbox.read("a.svg").contains("listens = 2"));
}

#[test]
fn swept_constants_are_keys() {
    let sandbox = Sandbox::with(GRID);
    sandbox.ok("run c.toml --out r");
    sandbox.ok("plot r --x slots_per_device --by listens --out by.svg");
    for figure in [
        "by.svg",
        "r/figures/energy-and-time-by-slots_per_device.svg",
    ] {
        let svg = sandbox.read(figure);
        assert!(svg.contains("listens = 1") && svg.contains("listens = 2"));
        assert!(!svg.contains("slots2") && !svg.contains("lean"));
        assert_eq!(svg.matches("sampling = 0.9").count(), 1);
    }
    sandbox.ok("plot r --x constants --where listens=2 --out sets.svg");
    assert!(sandbox.read("sets.svg").contains("slots2"));
    let fit = sandbox.elect("fit r --law 1 --along listens --json").out;
    let fit: Vec<serde_json::Value> = serde_json::from_str(&fit).unwrap();
    let series: Vec<_> = fit.iter().map(|series| &series["series"]).collect();
    assert_eq!(series, ["N′/n′ = 1", "N′/n′ = 2"]);
}

#[test]
fn lean_and_paper_keep_their_words() {
    let sandbox = Sandbox::with(
        "trials = 5\n[[sweep]]\nalgorithm = 'las-vegas-no-cd'\nn = [100, 200]\n\
         constants = ['lean', 'paper']",
    );
    sandbox.ok("run c.toml --out r");
    assert_eq!(sandbox.files("r/figures").len(), 2);
    let svg = sandbox.read("r/figures/energy-and-time-by-n.svg");
    assert!(svg.contains("lean") && svg.contains("paper") && !svg.contains("listens"));
}
