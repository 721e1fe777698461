//! Programs, configs and results of release e0114fb keep working.
//! `../released/README.md` says what the files are.

use polars::prelude::*;

use crate::support::{ELECT, Ran, Sandbox, numbers, texts};

#[rustfmt::skip]
#[path = "../released/programs/doc_examples.rs"]
mod doc_examples;

#[rustfmt::skip]
#[path = "../released/programs/lottery.rs"]
#[expect(dead_code, reason = "its `main` is not called")]
mod lottery;

#[rustfmt::skip]
#[path = "../released/programs/public_api.rs"]
#[expect(clippy::type_complexity, reason = "it spells out each type")]
mod public_api;

/// A sandbox with a copy of `released/NAME` as `old`.
pub fn with_released(name: &str) -> Sandbox {
    let sandbox = Sandbox::with("");
    let stored = format!("{}/tests/released/{name}", env!("CARGO_MANIFEST_DIR"));
    Ran::from(sandbox.command("cp").args(["-R", &stored, "old"])).exits(0);
    sandbox
}

/// Each row of `old` is in `new`, with the same bits in all the old columns.
#[track_caller]
pub fn assert_rows_kept(old: &DataFrame, new: &DataFrame) {
    let kept: std::collections::HashSet<String> = rows_as_text(new, old).collect();
    assert!(old.height() > 0);
    for row in rows_as_text(old, old) {
        assert!(kept.contains(&row), "this row is gone: {row}");
    }
}

/// The rows of `frame`, in the columns of `like`.
fn rows_as_text(frame: &DataFrame, like: &DataFrame) -> impl Iterator<Item = String> {
    let frame = frame.select(like.get_column_names_owned()).unwrap();
    (0..frame.height()).map(move |row| format!("{:?}", frame.get(row).unwrap()))
}

/// The summary has the old points, with the old statistics. The ends of
/// intervals are computed anew, and may move in their last digits.
#[track_caller]
fn assert_summary_kept(old: &DataFrame, new: &DataFrame) {
    for column in old.columns() {
        let name = column.name().as_str();
        if !name.contains("_ci_") && name != "neglected_probability" {
            assert!(column.equals_missing(new.column(name).unwrap()), "{name}");
            continue;
        }
        for (was, is) in numbers(old, name).into_iter().zip(numbers(new, name)) {
            assert_eq!(was.is_some(), is.is_some(), "{name}");
            let (was, is) = (was.unwrap_or(0.0), is.unwrap_or(0.0));
            assert!((was - is).abs() <= 1e-8 * was.abs(), "{name}: {was}, {is}");
        }
    }
}

/// Takes the run in `old`, of `trials` trials a point, through every command.
fn use_stored_run(sandbox: &Sandbox, program: &std::path::Path, trials: usize) {
    let elect = |line: &str| sandbox.run(program, line);
    let (rows, summary) = (sandbox.trials("old"), sandbox.summary("old"));

    elect("plot old").exits(0).stdout_has("energy-and-time");
    elect("fit old --law log~log~n").stdout_has("energy_max = a + b · log log n");
    elect("merge old --out merged")
        .exits(0)
        .stderr_has(" 0 simulated now");
    assert_rows_kept(&rows, &sandbox.trials("merged"));
    assert_summary_kept(&summary, &sandbox.summary("merged"));

    elect("run old/config.toml --out old")
        .exits(0)
        .stderr_has(" 0 simulated now");
    assert_summary_kept(&summary, &sandbox.summary("old"));

    let more = sandbox
        .read("old/config.toml")
        .replace(&format!("trials = {trials}"), "trials = 25");
    sandbox.write("more.toml", more);
    let added = summary.height() * (25 - trials);
    elect("run more.toml --out old")
        .exits(0)
        .stderr_has(&format!(" {added} simulated now"));
    let extended = sandbox.trials("old");
    assert_eq!(extended.height(), summary.height() * 25);
    assert_rows_kept(&rows, &extended);
    assert_eq!(
        texts(&sandbox.summary("old"), "point"),
        texts(&summary, "point")
    );
}

/// Three of its points have been corrected: two with IDs up to 2^70, and one
/// whose worst set was searched for.
#[test]
fn a_run_of_every_algorithm_opens_whole_and_only_corrected_points_are_redone() {
    let sandbox = with_released("runs/every-algorithm");
    let (rows, summary) = (sandbox.trials("old"), sandbox.summary("old"));
    sandbox
        .ok("plot old")
        .stderr_has("revision 3 corrected derandomized at 1 point")
        .stderr_has("revision 3 corrected partitions at 1 point")
        .stderr_has("revision 4 corrected derandomized at 1 point");
    sandbox
        .ok("merge old --out merged")
        .stderr_has(" 0 simulated now");
    assert_rows_kept(&rows, &sandbox.trials("merged"));
    assert_summary_kept(&summary, &sandbox.summary("merged"));
    let enumerated = "trace old --point derandomized/n=2/ids=worst";
    sandbox.ok(enumerated);
    sandbox
        .elect("trace old --point partitions")
        .exits(2)
        .stderr_has("from a cipher");

    sandbox
        .ok("run old/config.toml --out old")
        .stderr_has(" 36 simulated now");
    let shelved = sandbox.trials("old/shelved/before-revision-4");
    assert_eq!(shelved.height(), 36);
    let in_place = sandbox
        .trials("old")
        .select(rows.get_column_names_owned())
        .unwrap();
    assert_rows_kept(&rows, &in_place.vstack(&shelved).unwrap());
    sandbox.ok(enumerated);
    use_stored_run(&sandbox, ELECT.as_ref(), 12);
}

#[test]
fn a_run_with_censored_rows_opens_and_takes_more_trials() {
    let sandbox = with_released("runs/small");
    sandbox
        .ok("trace old --point las-vegas-no-cd/n=6 --trial 4")
        .stdout_has("elected");
    use_stored_run(&sandbox, ELECT.as_ref(), 20);
}

#[test]
fn a_run_at_fractional_sizes_opens_and_takes_more_trials() {
    use_stored_run(&with_released("runs/fractional"), ELECT.as_ref(), 12);
}

/// Three of its points have other names than we would give them.
#[test]
fn a_run_from_another_maths_library_opens_and_takes_more_trials() {
    let sandbox = with_released("runs/fractional-elsewhere");
    let stored = "las-vegas-no-cd/n=2^22075.644639011894/";
    assert!(!sandbox.ok("plan old/config.toml").out.contains(stored));
    use_stored_run(&sandbox, ELECT.as_ref(), 12);
    for trial in [0, 24] {
        sandbox
            .ok(&format!("trace old --point {stored} --trial {trial}"))
            .stdout_has(stored);
    }

    // A point is found on the shelf too, and by the shards of a submission.
    let rows = sandbox.trials("old");
    sandbox.write(
        "other.toml",
        "seed = 4\n[[sweep]]\nalgorithm = 'aloha'\nn = 2",
    );
    sandbox.ok("run other.toml --out old");
    sandbox
        .ok("run more.toml --out old")
        .stderr_has(" 0 simulated now");
    assert!(rows.equals_missing(&sandbox.trials("old")));
    sandbox.ok("submit more.toml --shards 2 --out old --dry-run");
    let copy = sandbox.files("old/slurm").remove(0);
    Ran::from(sandbox.command(ELECT).arg("plan").arg(copy)).stdout_has(stored);
}

#[test]
fn stored_results_from_another_maths_library_are_those_of_their_config() {
    let sandbox = with_released("runs");
    let check = "[[check]]\nname = 'c'\nmetric = 'failed'\nat_most = '0'";
    sandbox.write(
        "fractional-elsewhere.toml",
        sandbox.read("old/fractional/config.toml"),
    );
    sandbox.write(
        "e.toml",
        format!("title = 't'\nconfigs = ['fractional-elsewhere.toml']\n{check}"),
    );
    sandbox.ok("check e.toml --stored --out old");
}

/// `monte-carlo-log-star` has gained a key since.
#[test]
fn a_new_key_at_its_default_does_not_change_a_stored_config() {
    let sandbox = with_released("runs");
    let config = sandbox.read("old/every-algorithm/config.toml");
    let check = "[[check]]\nname = 'c'\nmetric = 'several_leaders'\nat_most = '0'";
    sandbox.write(
        "e.toml",
        format!("title = 't'\nconfigs = ['every-algorithm.toml']\n{check}"),
    );
    sandbox.write("every-algorithm.toml", &config);
    sandbox.ok("check e.toml --stored --out old");
    sandbox.write(
        "every-algorithm.toml",
        config.replace("trials = 12", "trials = 13"),
    );
    sandbox
        .elect("check e.toml --stored --out old")
        .exits(2)
        .stderr_has("has changed");
}

/// At this point a last bit decides how a fifth of the trials are drawn.
#[test]
fn rows_that_rounding_has_changed_take_more_trials_but_cannot_be_traced() {
    let sandbox = with_released("runs/redrawn");
    use_stored_run(&sandbox, ELECT.as_ref(), 12);
    sandbox.ok("trace old --trial 0");
    sandbox
        .elect("trace old --trial 1")
        .exits(2)
        .stderr_has("cannot replay trial 1: revision 1 drew it");
    sandbox.ok("trace old --trial 12");
}

#[test]
fn a_run_of_a_users_protocol_opens_and_takes_more_trials() {
    let program = crate::support::example("lottery");
    use_stored_run(&with_released("runs/lottery"), &program, 12);
}

#[test]
fn shards_merge_with_each_other_and_with_new_ones() {
    let sandbox = with_released("runs/shards");
    sandbox.ok("plot old/1");
    sandbox
        .elect("fit old/1 --law log~log~n")
        .exits(1)
        .stdout_has("inconclusive");
    sandbox
        .ok("merge old/1 old/2 --out both")
        .stderr_has(" 0 simulated now");
    for shard in ["old/1", "old/2"] {
        assert_rows_kept(&sandbox.trials(shard), &sandbox.trials("both"));
    }

    sandbox.ok("run old/config.toml --shard 2/2 --out new");
    sandbox
        .ok("merge old/1 new --out mixed")
        .stderr_has("52 trials at 4 points, 0 simulated now");
    assert_rows_kept(&sandbox.trials("old/1"), &sandbox.trials("mixed"));

    let first = sandbox.trials("old/1");
    sandbox.write(
        "more.toml",
        sandbox.read("old/config.toml").replace("13", "40"),
    );
    sandbox
        .ok("run more.toml --shard 1/2 --out old/1")
        .stderr_has(" 54 simulated now");
    assert_rows_kept(&first, &sandbox.trials("old/1"));
}

#[test]
fn the_released_configs_name_the_same_points() {
    let sandbox = with_released("configs");
    let mut names = Vec::new();
    for config in sandbox.files("old") {
        let plan = Ran::from(sandbox.command(ELECT).arg("plan").arg(config))
            .exits(0)
            .out;
        let words = plan
            .split_whitespace()
            .filter(|word| word.contains("/engine="));
        names.extend(words.map(String::from));
    }
    let released: Vec<&str> = include_str!("../released/point-names.txt")
        .lines()
        .collect();
    assert_eq!(names.len(), released.len());
    for (name, released) in names.iter().zip(released) {
        assert_eq!(name, released);
    }
}

#[test]
fn the_released_experiments_still_run() {
    let sandbox = with_released(".");
    let mut check = sandbox.command(ELECT);
    check
        .args(["check", "--quick", "--report"])
        .args(sandbox.files("old/experiments"));
    Ran::from(&mut check)
        .exits(0)
        .stdout_has("Claims that hold: 16 of 16");
    crate::pages::assert_links_lead_somewhere(&sandbox.path("results/quick/REPORT.md"));
    let overview = sandbox.read("results/quick/OVERVIEW.md");
    assert!(overview.contains("## Table 1.") && overview.contains("## Table 2."));
}

#[test]
fn the_released_lottery_passes_the_shared_tests() {
    elect::verify(&lottery::LOTTERY).unwrap();
}
