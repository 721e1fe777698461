//! `fit`, `check`, `certify` and `adversary`: each can pass, and each can fail.

use crate::support::{Sandbox, numbers};

const LAWS: [&str; 4] = ["1", "log~log~log~n", "log~log~n", "log~n"];

fn sweep(algorithm: &str, keys: &str, from: &str, to: &str, seed: u32) -> String {
    format!(
        "seed = {seed}\ntrials = 100\n[[sweep]]\nalgorithm = '{algorithm}'\n{keys}\n\
         n = {{ from = '{from}', to = '{to}', points = 46, spacing = 'loglog' }}"
    )
}

#[test]
fn real_data_confirm_their_own_law_and_contradict_the_others() {
    for (algorithm, keys, true_law) in [
        (
            "las-vegas-sender-cd",
            "constants = 'lean'\nepsilon = 0.25",
            1,
        ),
        ("las-vegas-no-cd", "constants = 'lean'", 2),
        ("halving", "", 3),
    ] {
        for seed in [1, 2] {
            let sandbox = Sandbox::with(&sweep(algorithm, keys, "2^2^3", "2^2^48", seed));
            sandbox.ok("run c.toml --out r");
            for (index, law) in LAWS.iter().enumerate() {
                let (status, verdict) = if index == true_law {
                    (0, ": consistent")
                } else {
                    (1, ": contradicted")
                };
                sandbox
                    .elect(&format!("fit r --metric energy_max --law {law}"))
                    .exits(status)
                    .stdout_has(verdict)
                    .stdout_has("energy_mean");
            }
        }
    }
}

#[test]
fn sixteen_to_256_confirms_nothing_and_names_a_range_that_would() {
    let sandbox = Sandbox::with(&sweep(
        "las-vegas-no-cd",
        "constants = 'lean'",
        "16",
        "256",
        1,
    ));
    sandbox.ok("run c.toml --out r");
    for law in LAWS {
        sandbox
            .elect(&format!("fit r --law {law}"))
            .exits(1)
            .stdout_has("inconclusive")
            .stdout_has(r#"try `n = { from = 256, to = "2^2^48", points = 60"#);
    }
    sandbox
        .elect("fit r --law log~m")
        .exits(2)
        .stderr_has("--law");
    sandbox
        .elect("fit r --law log(N/n)")
        .exits(2)
        .stderr_has("id_space");
    sandbox
        .elect("fit r --law 1 --metric energy_mx")
        .exits(2)
        .stderr_has("did you mean `energy_max`?");
}

#[test]
fn censored_means_decide_no_law() {
    let sandbox = Sandbox::with(&sweep("halving", "max_rounds = 1e6", "2^2^3", "2^2^48", 1));
    sandbox.ok("run c.toml --out r");
    sandbox
        .elect("fit r --law log~n")
        .exits(1)
        .stdout_has("censored");
}

const CLAIM: &str = r#"
title = "<b>Halving</b> | *takes* [log n](x)"
configs = ["c.toml"]

[[check]]
name = "../../law <&>"
metric = "rounds"
law = "log n"

[[check]]
name = "bound"
metric = "rounds / log n"
at_most = "3"

[[check]]
name = "control"
metric = "rounds"
within = "log log n"
along = "n"
expect = "contradicted"
"#;

#[test]
fn a_users_claim_is_run_judged_and_reported_with_its_names_as_text() {
    let sandbox = Sandbox::with(&sweep("halving", "", "4", "2^2^40", 1));
    sandbox.write("claim.toml", CLAIM);
    sandbox
        .ok("check claim.toml --report")
        .stdout_has("HOLDS")
        .stderr_has("4,600 simulated now");
    let report = sandbox.read("results/REPORT.md");
    assert!(
        report.contains(r"&lt;b&gt;Halving&lt;/b&gt; \| \*takes\* \[log n\](x)")
            && report.contains("4,600 trials")
    );
    assert!(
        sandbox
            .read("results/claims/claim/README.md")
            .contains("(law.png)")
            && sandbox.path("results/claims/claim/law.svg").exists()
    );
    sandbox
        .ok("check claim.toml --report")
        .stderr_has(" 0 simulated now");
    assert_eq!(sandbox.read("results/REPORT.md"), report);

    for (sound, unsound) in [
        ("\"log n\"", "\"log log n\""),
        ("\"3\"", "\"0.5\""),
        ("within = \"log log n\"", "within = \"log n\""),
    ] {
        sandbox.write("claim.toml", CLAIM.replace(sound, unsound));
        sandbox
            .elect("check claim.toml --stored")
            .exits(1)
            .stdout_has("FAILED");
    }
}

#[test]
fn a_mistake_in_a_claim_is_refused_before_any_trial() {
    let sandbox = Sandbox::with(&sweep("halving", "", "4", "2^2^40", 1));
    for (right, wrong, mend) in [
        ("at_most", "at_mots", "did you mean `at_most`?"),
        ("rounds / log n", "round / log n", "did you mean `rounds`?"),
        ("along = \"n\"", "where = { n = 3 }", "no point"),
        (
            "along = \"n\"",
            "where = { algorithm = [\"halving\", \"halvng\"] }",
            "`algorithm`",
        ),
        ("c.toml", "absent.toml", "absent.toml"),
        ("name = \"bound\"", "name = \"control\"", "has this name"),
    ] {
        sandbox.write("claim.toml", CLAIM.replace(right, wrong));
        sandbox
            .elect("check claim.toml")
            .exits(2)
            .stderr_has("claim.toml:")
            .stderr_has(mend);
        assert!(!sandbox.path("results").exists());
    }
}

#[test]
fn a_table_that_is_cut_too_short_fails_its_certificate_the_adversary_and_the_engine() {
    let whole = "trials = 1\n[[sweep]]\nalgorithm = 'derandomized'\nn = 2\nid_space = 256\nconstants = 'lean'\nids = 'worst'";
    let sandbox = Sandbox::with(whole);
    sandbox.write("cut.toml", format!("{whole}\nrepetitions = 1"));
    for command in ["certify", "adversary"] {
        sandbox.ok(&format!("{command} c.toml"));
        sandbox.elect(&format!("{command} cut.toml")).exits(1);
    }
    for (name, elected) in [("c", 1.0), ("cut", 0.0)] {
        sandbox.ok(&format!("run {name}.toml"));
        let summary = sandbox.summary(&format!("results/{name}"));
        assert_eq!(
            ["elected", "ids_exhaustive"].map(|column| numbers(&summary, column)[0]),
            [Some(elected), Some(1.0)]
        );
    }
    sandbox.write("coins.toml", "[[sweep]]\nalgorithm = 'aloha'\nn = 2");
    sandbox.elect("certify coins.toml").exits(2);
}

/// With four devices nearly every trial takes 2 iterations, but the mean is
/// about 2.03, and is not computed.
#[test]
fn a_few_trials_that_happen_to_agree_settle_no_bound() {
    let sandbox = Sandbox::with(
        "seed = 1\ntrials = 10\n[[sweep]]\nalgorithm = 'las-vegas-no-cd'\nconstants = 'lean'\nn = 4",
    );
    let check = |bound: &str| {
        format!(
            "[[check]]\nname = '{bound}'\nmetric = 'iterations'\n{bound}\nexpect = 'inconclusive'\n"
        )
    };
    sandbox.write(
        "claim.toml",
        format!(
            "title = ''\nconfigs = 'c.toml'\n{}{}",
            check("at_least = 2.02"),
            check("at_most = 2.01")
        ),
    );
    sandbox.ok("check claim.toml");
    assert_eq!(
        numbers(&sandbox.summary("results/c"), "iterations_sd"),
        [Some(0.0)]
    );

    sandbox.write("c.toml", sandbox.read("c.toml").replace("lean", "paper"));
    sandbox
        .elect("check claim.toml --stored")
        .exits(2)
        .stderr_has("changed");
}

#[test]
fn lower_estimates_decide_no_law() {
    let sizes = "{ from = '2^20', to = '2^90', points = 8, spacing = 'log' }";
    let sandbox = Sandbox::with(&format!(
        "trials = 1\n[[sweep]]\nalgorithm = 'tournament'\nn = 2\nids = 'worst'\nid_space = {sizes}"
    ));
    sandbox.ok("run c.toml --out r");
    sandbox
        .elect("fit r --law log(N/n)")
        .exits(1)
        .stdout_has("lower estimates");
}

/// A silent channel censors every trial, but what they spent can be compared.
#[test]
fn agreement_is_judged_on_a_silent_channel_but_not_on_censored_trials() {
    let claim = "title = ''\nconfigs = 'c.toml'\n[[check]]\nname = 'same'\nsame_across = 'growth'";
    for (keys, status, verdict) in [
        (
            "n = 3\nchannel = 'silent'\ngrowth = [2, 1.9999999]",
            0,
            "consistent",
        ),
        (
            "n = 3\nchannel = 'silent'\ngrowth = [2, 1.3]",
            1,
            "contradicted",
        ),
        (
            "n = 200\ngrowth = [2, 1.9999999]\nengine = 'device'",
            1,
            "every trial was censored",
        ),
    ] {
        let sandbox = Sandbox::with(&format!(
            "[[sweep]]\nalgorithm = 'las-vegas-no-cd'\nconstants = 'lean'\nmax_rounds = 300\n{keys}"
        ));
        sandbox.write("claim.toml", claim);
        sandbox
            .elect("check claim.toml")
            .exits(status)
            .stdout_has(verdict);
    }
}
