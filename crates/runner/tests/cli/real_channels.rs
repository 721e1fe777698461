//! `loss`, `jamming`, `stagger` and `radio`, from a config to the columns.

use crate::support::{Sandbox, example, numbers, texts};

#[test]
fn the_defaults_change_no_name_and_no_row() {
    let sandbox = Sandbox::with("");
    let sweep = "run algorithm=aloha,lavault n=4,100 trials=20";
    sandbox.ok(&format!("{sweep} --out plain"));
    sandbox.ok(&format!(
        "{sweep} loss=0 jamming=-0.0 stagger=0 paired=false --out zeros"
    ));
    sandbox.assert_same("plain", "zeros");
}

#[test]
fn an_impaired_point_runs_on_devices_and_has_nothing_computed() {
    let sandbox = Sandbox::with(
        "trials = 5\njamming = [0, 0.25]\n[[sweep]]\nalgorithm = 'aloha'\nn = 100\n\
         [[sweep]]\nalgorithm = 'aloha'\nn = 50\njamming = 0\nloss = '1/n'\nstagger = 'n'",
    );
    sandbox.ok("run c.toml --out r");
    let summary = sandbox.summary("r");
    let names = [
        "aloha/n=100/engine=cohort",
        "aloha/n=100/jamming=0.25/engine=device",
        "aloha/n=50/loss=0.02/stagger=50/engine=device",
    ];
    assert_eq!(texts(&summary, "point"), names);
    let known = |column| Vec::from_iter(numbers(&summary, column).iter().map(Option::is_some));
    assert_eq!(known("rounds_expected"), [true, false, false]);
    assert_eq!(known("failure_probability"), [true, false, false]);
    assert_eq!(known("transmits_max_mean"), [false, true, true]);
    // The manifest spells the same points.
    sandbox.ok("trace r --point n=50 --trial 4");
    sandbox
        .ok("run c.toml --out r")
        .stderr_has(" 0 simulated now");
}

#[test]
fn what_cannot_be_run_is_refused_with_the_reason() {
    let sandbox = Sandbox::with("[[sweep]]\nalgorithm = 'aloha'\nn = 4\npaired = true");
    sandbox
        .elect("plan c.toml")
        .exits(2)
        .stderr_has("above the first [[sweep]]");
    for (pairs, reason) in [
        ("n=4 loss=1.5", "a number from 0 to 1"),
        ("n=4 jamming=-0.1", "a number from 0 to 1"),
        ("n=4 stagger=0.5", "stagger"),
        ("n=4 loss=0.1 engine=cohort", "exact only on a perfect"),
        ("n=2^40 jamming=0.1", "exact only on a perfect"),
        ("n=2^40 radio=cc2420", "`radio` needs the device engine"),
        ("n=4 radio=cc2520", "give \"cc2420\""),
        ("n=4 radio={transmit_mw=1}", "listen_mw"),
    ] {
        let line = format!("plan algorithm=aloha {pairs}");
        sandbox.elect(&line).exits(2).stderr_has(reason);
    }
    let line = "plan algorithm=dense n=2 id_space=8 ids=worst stagger=1";
    sandbox
        .elect(line)
        .exits(2)
        .stderr_has("hardest only on a perfect");
}

/// The tournament among 4 IDs takes 4 rounds. ID 0 transmits at both levels and
/// in the announcement, ID 3 listens as often, and each sleeps for one round.
#[test]
fn joules_are_as_worked_out_by_hand_and_a_radio_changes_no_trial() {
    let sandbox = Sandbox::with(
        "radio = { transmit_mw = 50, listen_mw = 70, sleep_mw = 1, round_ms = 10 }\n\
         [[sweep]]\nalgorithm = 'tournament'\nid_space = 4\nids = [0, 3]\ntrials = 1",
    );
    sandbox.ok("run c.toml --out r");
    let row = sandbox.trials("r");
    for (column, value) in [
        ("rounds", 4.0),
        ("transmits_max", 3.0),
        ("transmits_mean", 1.5),
        ("listens_max", 3.0),
        ("listens_mean", 1.5),
        ("millijoules_max", 2.11),
        ("millijoules_mean", 1.81),
        ("sleep_mw", 1.0),
    ] {
        assert_eq!(numbers(&row, column), [Some(value)], "{column}");
    }

    let sweep = "run algorithm=lavault n=6 jamming=0.1 trials=30";
    sandbox.ok(&format!("{sweep} --out without"));
    sandbox.ok(&format!("{sweep} radio=cc2420 --out with"));
    let energies = |run| numbers(&sandbox.trials(run), "energy_mean");
    assert_eq!(energies("with"), energies("without"));
}

#[test]
fn a_trial_that_cannot_end_is_censored_by_its_energy() {
    let sandbox = Sandbox::with("");
    let line = "run algorithm=lottery n=4 jamming=1 trials=3 --out own";
    sandbox.run(example("lottery"), line).exits(0);
    let trials = sandbox.trials("own");
    assert_eq!(texts(&trials, "outcome"), ["censored"; 3]);

    sandbox.ok("run algorithm=halving n=4 jamming=1 trials=1 --out awake");
    assert_eq!(
        numbers(&sandbox.trials("awake"), "energy_max"),
        [Some(4096.0)]
    );
    sandbox.ok("trace awake --point n=4").stdout_has("4,096");

    // A costly protocol gets eight times what it needs on a perfect channel.
    sandbox.ok("run algorithm=las-vegas-no-cd n=100 loss=0,1 paired=true trials=1 --out costly");
    let energies = numbers(&sandbox.summary("costly"), "energy_max_mean_at_least");
    assert_eq!(energies[1].unwrap(), 8.0 * energies[0].unwrap());
}
