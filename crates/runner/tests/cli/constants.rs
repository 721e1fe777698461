//! The constants that `elect fit` reports, and the sizes that test them.

use serde_json::Value;

use crate::support::{Sandbox, numbers};

fn json(sandbox: &Sandbox, line: &str) -> Vec<Value> {
    serde_json::from_str(&sandbox.elect(line).out).unwrap()
}

fn halving(seed: u64) -> Sandbox {
    let sandbox = Sandbox::with(&format!(
        "seed = {seed}\ntrials = 500\n[[sweep]]\nalgorithm = 'halving'\n\
         n = {{ from = '2^2^3', to = '2^2^48', points = 16, spacing = 'loglog' }}"
    ));
    sandbox.ok("run c.toml --out r");
    sandbox
}

#[test]
fn json_has_the_verdict_and_intervals_that_hold_the_true_constants() {
    let sandbox = halving(1);
    let [series] = &json(&sandbox, "fit r --law log~n --json")[..] else {
        panic!("there is one series");
    };
    assert_eq!(
        (&series["series"], &series["verdict"]),
        (&"halving".into(), &"consistent".into())
    );
    assert!(series["why"].as_str().unwrap().contains("log n"));
    let number = |field: &str| series[field].as_f64().unwrap();
    // It takes log n + 1/2 rounds.
    assert!(number("a_low") < 0.5 && 0.5 < number("a_high"), "{series}");
    assert!(
        number("b_low") <= 1.0 && 1.0 <= number("b_high"),
        "{series}"
    );
    assert!(
        number("a_high") - number("a_low") < 0.2 && series["band"].is_null(),
        "{series}"
    );

    sandbox
        .elect("fit r --law log~log~n --json")
        .exits(1)
        .stdout_has("\"contradicted\"");
    let unfitted = json(&sandbox, "fit r --law log~n --along model --json");
    assert!(unfitted[0]["a"].is_null() && unfitted[0]["verdict"] == "inconclusive");
}

#[test]
fn a_law_reads_as_people_write_it() {
    let sandbox = halving(2);
    let plain = sandbox.ok("fit r --law log~n").out;
    for law in ["O(log~n)", "Θ(log~n)", "Theta~(log~n)"] {
        assert_eq!(sandbox.ok(&format!("fit r --law {law}")).out, plain);
    }
    sandbox
        .elect("fit r --law O(log²~n)")
        .exits(1)
        .stdout_has("though it is within O(log² n)");
    sandbox
        .elect("fit r --law Ω(log~n)")
        .exits(2)
        .stderr_has("is a lower bound");
    sandbox.write(
        "e.toml",
        "title = 't'\nconfigs = ['c.toml']\n[[check]]\nname = 'c'\nat_most = 'O(log n)'",
    );
    sandbox
        .elect("check e.toml")
        .exits(2)
        .stderr_has("no value without its constant");
}

#[test]
fn a_range_can_be_moved_to_the_edges_of_stairs_or_drawn_at_random() {
    let log2_sizes = |seed: u64, range: &str| -> Vec<f64> {
        let sandbox = Sandbox::with(&format!(
            "seed = {seed}\ntrials = 1\n[[sweep]]\nalgorithm = 'aloha'\nn = {{ from = '2^16', to = '2^2^40', spacing = 'loglog', {range} }}"
        ));
        sandbox.ok("run c.toml --out r");
        numbers(&sandbox.summary("r"), "log2_n")
            .into_iter()
            .flatten()
            .collect()
    };
    let top = 1_099_511_627_776.0;
    assert_eq!(
        log2_sizes(1, "points = 2, times = [0.5, 1, 4]"),
        [15.0, 16.0, 18.0, top - 1.0, top, top + 2.0]
    );
    let random = log2_sizes(1, "points = 40, seed = 1");
    assert_eq!(random, log2_sizes(2, "points = 40, seed = 1"));
    assert_ne!(random, log2_sizes(1, "points = 40, seed = 2"));
    // Even in log log n, so that about half lie below its middle, 22.
    let lower = random
        .iter()
        .filter(|&&log2_n| log2_n < 4_194_304.0)
        .count();
    assert!((10..=30).contains(&lower) && random[0] >= 16.0 && random[39] <= top);

    for (keys, fix) in [
        (
            "n = { from = 2, to = 8, points = 2, times = 0.5 }",
            "change `times`",
        ),
        ("n = { from = 2, to = 8, points = 2, times = -1 }", "times"),
        (
            "n = 2\nepsilon = { from = 0.1, to = 0.2, points = 2, times = 2 }",
            "remove `times`",
        ),
    ] {
        Sandbox::with(&format!(
            "[[sweep]]\nalgorithm = 'las-vegas-sender-cd'\n{keys}"
        ))
        .elect("plan c.toml")
        .exits(2)
        .stderr_has(fix);
    }
}
