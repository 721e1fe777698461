//! Sets of IDs that a search or the adversary chooses, and laws judged on them.

use crate::support::{Sandbox, numbers};

fn derandomized(keys: &str) -> Sandbox {
    Sandbox::with(&format!(
        "trials = 1\n[[sweep]]\nalgorithm = 'derandomized'\nconstants = 'lean'\n{keys}"
    ))
}

#[test]
fn random_ids_do_not_contradict_a_law_about_the_worst() {
    let sandbox = derandomized(
        "trials = 100\nn = [8, 64]\nid_space = { from = '2^8', to = '2^32', points = 7, spacing = 'log' }",
    );
    sandbox.ok("run c.toml --out r");
    for options in ["--law log(N/n)", "--metric rounds --law n~log(N/n)"] {
        let fit = sandbox
            .elect(&format!("fit r {options}"))
            .exits(1)
            .stdout_has("about the worst IDs")
            .stdout_has("ids = \"worst\"");
        assert!(!fit.out.contains("contradicted"), "{}", fit.out);
    }
}

/// All sets can be tried at the smallest size only.
#[test]
fn a_law_on_the_worst_ids_is_judged_on_the_bucket_search_alone() {
    let sandbox = derandomized(
        "n = 8\nids = ['worst', 'search']\nid_space = [16, '2^6', '2^8', '2^11', '2^13', '2^15']",
    );
    sandbox.ok("run c.toml --out r");
    let summary = sandbox.summary("r");
    let is_worst = crate::support::texts(&summary, "ids");
    let column = |name, ids: &str| -> Vec<f64> {
        let values = numbers(&summary, name).into_iter().zip(&is_worst);
        values
            .filter(|(_, kind)| *kind == ids)
            .map(|(value, _)| value.unwrap())
            .collect()
    };
    assert_eq!(
        column("search_energy", "worst"),
        column("energy_max_max", "search")
    );
    assert_eq!(
        column("search_rounds", "worst"),
        column("rounds_max", "search")
    );
    assert_eq!(
        column("search_repetitions", "worst"),
        column("iterations_max", "search")
    );
    for (worst, searched) in [
        ("energy_max_max", "search_energy"),
        ("worst_repetitions", "search_repetitions"),
    ] {
        let (worst, searched) = (column(worst, "worst"), column(searched, "worst"));
        assert!(
            worst
                .iter()
                .zip(&searched)
                .all(|(worst, searched)| worst >= searched)
        );
    }

    let fit = sandbox.elect("fit r --law log(N/n)").out;
    let findings: Vec<&str> = fit
        .lines()
        .filter(|line| line.contains("judged on the sets of the bucket search"))
        .map(|line| line.split_once(": ").unwrap().1)
        .collect();
    assert!(
        matches!(findings[..], [one, other] if one == other),
        "{fit}"
    );
    assert!(!fit.contains("contradicted"), "{fit}");
}

#[test]
fn plan_shows_the_cost_of_a_search_and_refuses_one_past_its_limit() {
    derandomized("n = 1024\nid_space = '2^22'\nids = 'search'")
        .ok("plan c.toml")
        .stdout_has("search for the IDs: ");
    derandomized("n = 8\nid_space = '2^40'\nids = 'worst'")
        .ok("plan c.toml")
        .stdout_has("only the lowest 4194304 IDs");
    for (keys, key, fix) in [
        (
            "n = 8\nid_space = 4194305\nids = 'search'",
            "id_space",
            "at most 4194304",
        ),
        (
            "n = 1025\nid_space = 4096\nids = 'search'",
            "ids",
            "2 to 1024",
        ),
        (
            "n = 8\nid_space = '2^19'\nids = 'adversary'",
            "id_space",
            "2^18",
        ),
    ] {
        let sandbox = derandomized(keys);
        sandbox
            .elect("run c.toml --out r")
            .exits(2)
            .stderr_has("c.toml")
            .stderr_has(&format!("`{key}`"))
            .stderr_has(fix);
        assert!(!sandbox.path("r").exists());
    }
    for (algorithm, ids, why) in [
        ("dense", "search", "derandomized"),
        ("pairing", "adversary", "No-CD"),
    ] {
        Sandbox::with(&format!(
            "[[sweep]]\nalgorithm = '{algorithm}'\nn = 2\nid_space = 8\nids = '{ids}'"
        ))
        .elect("plan c.toml")
        .exits(2)
        .stderr_has(why);
    }
}

/// With two slots, a row of C repetitions is C bits, and IDs are deaf to each
/// other exactly if their rows are the same. A repetition costs a call, its
/// echo's round, a listen and the announcement.
#[test]
fn the_adversary_defeats_a_short_table_and_not_a_long_one() {
    let sandbox = derandomized("n = 2\nid_space = 1024\nids = 'adversary'\nrepetitions = [3, 60]");
    sandbox.ok("run c.toml --out r");
    let summary = sandbox.summary("r");
    assert_eq!(
        numbers(&summary, "silent_energy"),
        [Some(12.0), Some(240.0)]
    );
    assert_eq!(numbers(&summary, "failed"), [Some(1.0), Some(0.0)]);
    let deaf = numbers(&summary, "deaf_ids");
    assert!(
        deaf[0].unwrap() >= 1024.0 / 8.0 && deaf[1] == Some(1.0),
        "{deaf:?}"
    );
}
