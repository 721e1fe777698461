//! `--shard` and `merge`.

use std::fs;

use crate::support::{SMALL, Sandbox};

const UNEVEN: &str = r#"
[[sweep]]
algorithm = "las-vegas-no-cd"
n = [2, "2^40"]
constants = "lean"
trials = 1001

[[sweep]]
algorithm = "aloha"
n = 50
trials = 300_000

[[sweep]]
algorithm = "halving"
n = [100, 200]
trials = 5000
precision = 0.02

[[sweep]]
algorithm = "tournament"
n = 2
id_space = [8, 16, 32]
ids = "worst"
trials = 1
"#;

#[test]
fn merged_shards_are_a_single_run() {
    let sandbox = Sandbox::with(UNEVEN);
    sandbox.ok("run c.toml --out whole");
    let shard = |index| {
        sandbox.ok(&format!("run c.toml --shard {index}/3 --out s{index}"));
        sandbox.trials(&format!("s{index}")).height()
    };
    let sizes = [1, 2, 3].map(shard);
    assert_eq!(
        sizes.iter().sum::<usize>(),
        sandbox.trials("whole").height()
    );
    assert!(
        sizes.iter().all(|size| (100_666..103_000).contains(size)),
        "{sizes:?}"
    );

    sandbox
        .elect("merge s1 s3 s3 --out m")
        .exits(2)
        .stderr_has("shard 2/3 is missing");
    assert!(!sandbox.path("m").exists());
    sandbox
        .ok("merge s3 s1 s2 s1 --out m")
        .stderr_has(" 0 simulated now");
    sandbox.assert_same("whole", "m");

    fs::remove_file(sandbox.files("s1/trials").remove(0)).unwrap();
    sandbox
        .elect("merge s1 s2 s3 --out m")
        .exits(2)
        .stderr_has("shard 1/3 is unfinished");
}

#[test]
fn shards_of_different_runs_are_refused() {
    let sandbox = Sandbox::with(SMALL);
    sandbox.ok("run c.toml --shard 1/2 --out s1");
    sandbox
        .elect("run c.toml --shard 2/2 --out s1")
        .exits(2)
        .stderr_has("shard 1/2");
    sandbox.write("c.toml", SMALL.replace("seed = 7", "seed = 8"));
    sandbox.ok("run c.toml --shard 2/2 --out s2");
    sandbox
        .elect("merge s1 s2 --out m")
        .exits(2)
        .stderr_has("seed");
}

#[test]
fn a_shard_with_nothing_to_do_still_finishes() {
    let sandbox = Sandbox::with("trials = 1\n[[sweep]]\nalgorithm = 'aloha'\nn = 2");
    sandbox.ok("run c.toml --shard 1/2 --out s1");
    sandbox
        .ok("run c.toml --shard 2/2 --out s2")
        .stderr_has("0 trials");
    sandbox.ok("merge s1 s2 --out m").stderr_has("1 trial ");
}

#[test]
fn a_restart_shelves_the_folders_own_shards_unless_it_merges_them() {
    let sandbox = Sandbox::with(crate::support::SMALL);
    sandbox.ok("run c.toml --shard 1/1 --out r/shards/1-of-1");
    sandbox.write("r/shards/notes.txt", "mine");
    sandbox.ok("merge r/shards/1-of-1 --out r --restart");
    assert_eq!(sandbox.files("r/shards").len(), 2);
    sandbox.ok("run c.toml --out r --restart");
    assert_eq!(
        sandbox.files("r/shards"),
        [sandbox.path("r/shards/notes.txt")]
    );
}
