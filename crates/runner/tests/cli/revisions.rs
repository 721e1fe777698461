//! What becomes of stored rows when a later release draws differently.
//! `../programs/revised.rs` plays those releases.

use polars::prelude::DataFrame;

use crate::released::{assert_rows_kept, with_released};
use crate::support::{Ran, Sandbox, example, numbers, texts};

fn config(trials: u32) -> String {
    format!("trials = {trials}\n[[sweep]]\nalgorithm = ['flip', 'lottery']\nn = [3, 4]")
}

fn at(release: &str, sandbox: &Sandbox, line: &str) -> Ran {
    let mut command = sandbox.command(example("revised"));
    command.env("RELEASE", release).args(line.split(' ')).into()
}

/// The revisions of `algorithm`'s rows, by trial, at each of its points.
fn revisions(trials: &DataFrame, algorithm: &str) -> Vec<u32> {
    let rows = texts(trials, "algorithm")
        .into_iter()
        .zip(numbers(trials, "draws_revision"));
    rows.filter(|(name, _)| name == algorithm)
        .map(|(_, revision)| revision.unwrap() as u32)
        .collect()
}

fn current() -> u32 {
    elect_config::History::RELEASED.current("flip")
}

#[test]
fn new_draws_join_the_old_rows_and_each_row_says_which_made_it() {
    let sandbox = Sandbox::with(&config(30));
    at("today", &sandbox, "run c.toml --out r").exits(0);
    let old = sandbox.trials("r");

    sandbox.write("c.toml", config(50));
    at("redrawn", &sandbox, "run c.toml --out r")
        .exits(0)
        .stderr_has(" 80 simulated now");
    let joined = sandbox.trials("r");
    assert_rows_kept(&old, &joined);
    let of_a_point = [vec![current(); 30], vec![101; 20]].concat();
    assert_eq!(revisions(&joined, "flip"), of_a_point.repeat(2));
    assert_eq!(revisions(&joined, "lottery"), [current(); 100]);

    at("redrawn", &sandbox, "trace r --point flip/n=3 --trial 29")
        .exits(2)
        .stderr_has("cannot replay trial 29")
        .stderr_has("it calls on tails");
    at("redrawn", &sandbox, "trace r --point flip/n=3 --trial 30").exits(0);
    at("redrawn", &sandbox, "trace r --point lottery/n=3 --trial 0").exits(0);

    // The older program can read the folder, but not add to it.
    at("today", &sandbox, "plot r").exits(0);
    at("today", &sandbox, "run c.toml --out r")
        .exits(2)
        .stderr_has("upgrade elect");
    assert!(joined.equals_missing(&sandbox.trials("r")));
}

#[test]
fn shards_of_two_revisions_merge_unless_one_was_corrected() {
    let sandbox = Sandbox::with(&config(30));
    at("today", &sandbox, "run c.toml --shard 1/2 --out old").exits(0);
    at("redrawn", &sandbox, "run c.toml --shard 2/2 --out new").exits(0);
    at("redrawn", &sandbox, "merge old new --out r")
        .exits(0)
        .stderr_has(" 0 simulated now");
    let of_a_point = [vec![current(); 15], vec![101; 15]].concat();
    assert_eq!(
        revisions(&sandbox.trials("r"), "flip"),
        of_a_point.repeat(2)
    );

    at("corrected", &sandbox, "run c.toml --shard 2/2 --out fixed").exits(0);
    at("corrected", &sandbox, "merge old fixed --out mixed")
        .exits(2)
        .stderr_has("version");
    at("today", &sandbox, "merge old new --out mixed")
        .exits(2)
        .stderr_has("upgrade elect");
}

#[test]
fn rows_from_before_a_correction_still_open_with_a_warning() {
    let sandbox = Sandbox::with(&config(30));
    at("today", &sandbox, "run c.toml --out r").exits(0);
    let warning = "revision 102 corrected flip at 2 points";
    at("corrected", &sandbox, "plot r")
        .exits(0)
        .stderr_has(warning);
    at("corrected", &sandbox, "fit r --law n")
        .stdout_has("flip: inconclusive")
        .stderr_has(warning);
    at("corrected", &sandbox, "merge r --out copy")
        .exits(0)
        .stderr_has(warning);
    sandbox.assert_same("r", "copy");
    at("corrected", &sandbox, "plot copy")
        .exits(0)
        .stderr_has(warning);
    at("corrected", &sandbox, "trace r --point flip/n=3")
        .exits(2)
        .stderr_has("cannot replay trial 0")
        .stderr_has("it called too often");
}

#[test]
fn a_corrected_algorithm_is_run_again_and_its_old_rows_never_join() {
    let sandbox = Sandbox::with(&config(30));
    at("today", &sandbox, "run c.toml --out r").exits(0);
    let (old, summary) = (sandbox.trials("r"), sandbox.summary("r"));
    sandbox.write("r/figures/poster.svg", "mine");
    // Some of the old rows lie on the shelf, from where a run takes rows back.
    sandbox.write("c.toml", config(30).replace("[3, 4]", "3"));
    at("today", &sandbox, "run c.toml --out shelf").exits(0);
    sandbox.write("c.toml", config(30).replace("[3, 4]", "4"));
    at("today", &sandbox, "run c.toml --out shelf").exits(0);

    sandbox.write("c.toml", config(30));
    at("corrected", &sandbox, "run c.toml --out fresh").exits(0);
    for folder in ["r", "shelf"] {
        at("corrected", &sandbox, &format!("run c.toml --out {folder}"))
            .exits(0)
            .stderr_has("before-revision-102")
            .stderr_has(" 60 simulated now");
        sandbox.assert_same(folder, "fresh");
    }

    let kept = "r/shelved/before-revision-102";
    assert_eq!(sandbox.read("r/figures/poster.svg"), "mine");
    assert!(!sandbox.files(&format!("{kept}/figures")).is_empty());
    assert_eq!(revisions(&sandbox.trials(kept), "flip"), [current(); 60]);
    assert_rows_kept(&sandbox.trials(kept), &old);
    assert!(summary.equals_missing(&sandbox.summary(kept)));
    at("corrected", &sandbox, &format!("plot {kept}"))
        .exits(0)
        .stderr_has("revision 102 corrected flip");

    // Nor may the old rows displace the corrected ones.
    sandbox.write("c.toml", config(30));
    at("today", &sandbox, "run c.toml --out old").exits(0);
    at("corrected", &sandbox, "merge old --out r")
        .exits(2)
        .stderr_has("would displace");
}

#[test]
fn an_edit_without_a_revision_is_refused() {
    let sandbox = Sandbox::with(&config(30).replace(", 'lottery'", ""));
    at("today", &sandbox, "run c.toml --out r").exits(0);
    // The ledger would say that this very executable has checked the rows.
    std::fs::remove_file(sandbox.path("r/.ledger.toml")).unwrap();
    at("edited", &sandbox, "run c.toml --out r")
        .exits(2)
        .stderr_has("draws differently");
    at("edited", &sandbox, "trace r --point n=3")
        .exits(2)
        .stderr_has("cannot replay");
}

/// Rows of the release may differ by rounding, which must not excuse an edit.
#[test]
fn an_edit_is_refused_on_rows_of_the_release_too() {
    let sandbox = with_released("runs/lottery");
    at("edited", &sandbox, "run old/config.toml --out old")
        .exits(2)
        .stderr_has("draws differently");
    at("today", &sandbox, "run old/config.toml --out old")
        .exits(0)
        .stderr_has(" 0 simulated now");
    assert_eq!(revisions(&sandbox.trials("old"), "lottery"), [1; 24]);
}
