//! Runs under a ulimit: each fits, or is refused before any work.

use crate::support::{ELECT, Ran, Sandbox};

const TOO_LARGE: &str = r#"
trials = 1
[[sweep]]
algorithm = "las-vegas-no-cd"
constants = "lean"
engine = "device"
n = "2^22"
"#;

/// A trial takes some 200 MB, and is over at once.
const LARGE: &str = r#"
trials = 3
max_rounds = 1
[[sweep]]
algorithm = "pairing"
id_space = "2^30"
n = 300_000
"#;

/// `limit` is an option of `ulimit`, with its size in KiB.
fn under(sandbox: &Sandbox, limit: &str, line: &str) -> Ran {
    let script = format!("ulimit {limit} && exec \"$0\" {line}");
    Ran::from(sandbox.command("sh").args(["-c", &script, ELECT]))
}

#[test]
fn a_run_that_cannot_fit_is_refused_and_plan_warns() {
    let sandbox = Sandbox::with(TOO_LARGE);
    for flag in ["-v", "-d"] {
        under(&sandbox, &format!("{flag} 2000000"), "run c.toml --out r")
            .exits(2)
            .stderr_has("las-vegas-no-cd/n=4194304/constants=lean/engine=device needs")
            .stderr_has(&format!("`ulimit {flag}` is 2.05 GB"))
            .stderr_has("engine = \"cohort\"");
        assert!(!sandbox.path("r").exists());
    }
    under(&sandbox, "-v 2000000", "plan c.toml")
        .exits(0)
        .stdout_has("Peak memory: roughly")
        .stderr_has("will not fit here");
    under(&sandbox, "-v 2000000", "submit c.toml --shards 2 --dry-run")
        .exits(0)
        .stderr_has("A job needs");
}

#[test]
fn trials_take_turns_and_stored_rows_need_no_memory() {
    let sandbox = Sandbox::with(LARGE);
    under(&sandbox, "-v 500000", "run c.toml --out few --threads 3")
        .exits(0)
        .stderr_has("so there is room for 1.");
    sandbox.ok("run c.toml --out all");
    assert!(sandbox.trials("few").equals_missing(&sandbox.trials("all")));

    under(&sandbox, "-v 250000", "run c.toml --out all").exits(0);
    under(&sandbox, "-v 250000", "run c.toml --out all --restart").exits(2);
    under(&sandbox, "-v 250000", "trace all").exits(2);
    assert!(!sandbox.path("all/shelved").exists());
}

#[test]
fn a_search_that_cannot_fit_is_refused() {
    let sandbox = Sandbox::with(
        "[[sweep]]\nalgorithm = 'derandomized'\nconstants = 'lean'\nn = 8\n\
         id_space = '2^22'\nids = 'search'",
    );
    under(&sandbox, "-v 700000", "run c.toml")
        .exits(2)
        .stderr_has("Lower `id_space`");
}

/// With the allocators' own settings, these limits leave no room for stacks.
#[test]
fn a_small_run_fits_just_above_what_the_allocators_would_reserve() {
    let sandbox = Sandbox::with("[[sweep]]\nalgorithm = 'halving'\nn = 4");
    for limit in ["-v 200000", "-v 1125000"] {
        under(&sandbox, limit, "run c.toml --restart --threads 64").exits(0);
    }
}
