//! The how-to's examples, run as their users would.

use crate::support::{Ran, Sandbox, example, numbers, texts};

#[test]
fn the_how_to_shows_the_examples_as_they_are() {
    let how_to = include_str!("../../../../docs/add-a-protocol.md");
    assert!(how_to.contains(include_str!("../../examples/lottery.rs")));
    let sampler = how_to
        .split("```")
        .find(|code| code.contains("with_sampler"));
    let excerpt = sampler
        .unwrap()
        .strip_prefix(
            "rust
",
        )
        .unwrap();
    assert!(include_str!("../../examples/volunteer.rs").contains(excerpt));
}

#[test]
fn a_users_program_gets_sweeps_tables_figures_and_traces() {
    let sandbox =
        Sandbox::with("trials = 50\n[[sweep]]\nalgorithm = 'lottery'\nn = [6, 100]\nfactor = 8");
    let program = example("lottery");
    let own = |line: &str| Ran::from(sandbox.command(&program).args(line.split(' '))).exits(0);
    own("list --long").stdout_has("factor");
    own("run c.toml");
    assert_eq!(
        numbers(&sandbox.trials("results/c"), "factor"),
        [Some(8.0); 100]
    );
    assert!(
        sandbox
            .path("results/c/figures/energy-and-time-by-n.png")
            .exists()
    );
    own("trace results/c --point n=6").stdout_has("8 slots");
}

/// The user's program has one more column, as a later release may.
#[test]
fn stored_parts_gain_new_columns_without_being_run_again() {
    let sandbox = Sandbox::with(crate::support::SMALL);
    sandbox.ok("run c.toml");
    let (before, program) = (sandbox.trials("results/c"), example("lottery"));
    Ran::from(sandbox.command(program).args(["run", "c.toml"]))
        .exits(0)
        .stderr_has(" 0 simulated now");
    assert!(before.equals_missing(&sandbox.trials("results/c").drop("factor").unwrap()));
}

#[test]
fn a_users_sampler_runs_at_two_to_the_thousand() {
    let sandbox =
        Sandbox::with("trials = 20_000\n[[sweep]]\nalgorithm = 'volunteer'\nn = [6, '2^1000']");
    let program = example("volunteer");
    sandbox.run(&program, "run c.toml --out r").exits(0);
    let summary = sandbox.summary("r");
    assert_eq!(texts(&summary, "engine"), ["device", "cohort"]);
    // An iteration is two rounds, and elects with probability (1 − 1/n)^(n−1).
    let exact = [2.0 * 7776.0 / 3125.0, 2.0 * std::f64::consts::E];
    for (mean, exact) in numbers(&summary, "rounds_mean").into_iter().zip(exact) {
        // The standard error is 0.03.
        assert!((mean.unwrap() - exact).abs() < 0.13, "{mean:?}");
    }
    sandbox
        .run(&program, "trace r --point n=2^1000")
        .exits(0)
        .stdout_has("Outcome elected");

    for (keys, complaint) in [
        ("n = '2^1001'", "up to n = 2^1000"),
        ("n = 1e9\nestimate = 2", "raise `estimate`"),
    ] {
        sandbox.write(
            "c.toml",
            format!("[[sweep]]\nalgorithm = 'volunteer'\n{keys}"),
        );
        sandbox
            .run(&program, "run c.toml")
            .exits(2)
            .stderr_has("c.toml:3: `n`")
            .stderr_has(complaint);
    }
}
