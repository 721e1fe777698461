//! Ranges, swept constants and keys that depend on n.

use crate::support::{Sandbox, texts};

fn sweep(algorithm: &str, keys: &str) -> String {
    format!("[[sweep]]\nalgorithm = '{algorithm}'\ntrials = 20\n{keys}\n")
}

#[test]
fn a_plan_has_each_point_once() {
    for (algorithm, keys, points) in [
        (
            "halving",
            "n = [{ from = 1e14, to = 1e18, points = 5, spacing = 'log' }, 1e15, 1e16]",
            "\n5 points",
        ),
        (
            "basic",
            "n = 4\ncapacity = 'n'\n\
             constants = { slots_per_device = [1, 2, 4, 8], listens = [1, 2, 3], sampling = 0.9 }",
            "\n12 points",
        ),
        (
            "aloha",
            "n = [2, 10]\nmax_rounds = ['n/2', 1]",
            "\n3 points",
        ),
    ] {
        let sandbox = Sandbox::with(&sweep(algorithm, keys));
        sandbox.ok("plan c.toml").stdout_has(points);
    }
}

#[test]
fn a_refusal_says_at_which_n() {
    let sandbox = Sandbox::with(&sweep("tournament", "n = [4, '2^70']\nid_space = 'n^2'"));
    let ran = sandbox.elect("plan c.toml").exits(2);
    ran.stderr_has("`id_space`: at n = 2^70");
}

#[test]
fn a_key_that_depends_on_n_makes_one_series() {
    let keys = "n = { from = 4, to = 512, step = 2, spacing = 'log' }\nid_space = 'n^2'";
    let by_hand =
        sweep("aloha", "n = [4, 8]\nestimate = 8") + &sweep("aloha", "n = 16\nestimate = 32");
    let sandbox = Sandbox::with(&(sweep("tournament", keys) + &by_hand));
    sandbox.ok("run c.toml --out r");
    let points = texts(&sandbox.summary("r"), "point");
    assert_eq!(points[1], "tournament/n=8/id_space=64/engine=device");
    sandbox
        .elect("fit r --law log~n")
        .stdout_has("tournament, N varies with n: ")
        .stdout_has("(1) + (2) · log n")
        .stdout_has("aloha, ñ = 32: inconclusive");
}
