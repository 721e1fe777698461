//! `derandomized`: its table, its limits, and the union bound.

use elect_maths::square;
use std::collections::HashMap;

use elect_algorithms::catalogue::Setup;
use elect_channel::{Coins, Event, Options, Outcome, Round, Trial};
use proptest::prelude::*;

use crate::support::{assert_frequency, refusal, run_on, seeded, setup, trials};

/// The summary's columns `union_bound_…`.
#[derive(Debug, PartialEq)]
struct Bounds {
    repetitions: f64,
    energy: f64,
    rounds: f64,
}

fn union_bound(setup: &Setup) -> Bounds {
    let measures: HashMap<&str, f64> = setup.measures().iter().copied().collect();
    Bounds {
        repetitions: measures["union_bound_repetitions"],
        energy: measures["union_bound_energy"],
        rounds: measures["union_bound_rounds"],
    }
}

/// Two `lean` devices fail a repetition with probability 1/2, and there are
/// just under N²/2 pairs.
#[test]
fn the_union_bound_for_a_pair_is_twice_log_n_and_19() {
    for bits in [3, 14, 64, 120] {
        let id_space = format!("2^{bits}");
        let setup = setup(
            "derandomized",
            2,
            &[("id_space", &id_space), ("constants", "lean")],
        );
        let repetitions = f64::from(2 * bits + 19);
        assert_eq!(
            union_bound(&setup),
            Bounds {
                repetitions,
                energy: 4.0 * repetitions + 2.0,
                rounds: 6.0 * repetitions
            }
        );
    }
    assert_eq!(setup("tournament", 2, &[("id_space", "8")]).measures(), []);
}

#[test]
fn the_union_bound_depends_on_n_only_through_the_density() {
    for constants in ["paper", "lean"] {
        let [small, large] = [1 << 12, 1 << 16].map(|n: usize| {
            let id_space = (n << 20).to_string();
            let keys = [("id_space", id_space.as_str()), ("constants", constants)];
            union_bound(&setup("derandomized", n, &keys)).repetitions
        });
        assert!(
            (large / small - 1.0).abs() < 0.15,
            "{constants}: {small} and {large}"
        );
    }
}

#[test]
fn random_sets_outlast_a_cut_table_as_often_as_coins_would() {
    for (constants, n, estimate, no_id) in [
        ("lean", 3, "4", 0.430555556_f64),
        ("lean", 5, "8", 0.313945524),
        ("paper", 3, "4", 0.649615187),
    ] {
        let keys = [
            ("id_space", "2^120"),
            ("estimate", estimate),
            ("constants", constants),
            ("repetitions", "2"),
        ];
        let trials = trials("derandomized", n, &keys, 10_000);
        let failed: Vec<_> = trials
            .iter()
            .filter(|t| t.outcome != Outcome::Elected)
            .collect();
        assert_frequency(failed.len(), trials.len(), square(no_id), constants);
        for trial in failed {
            assert_eq!((trial.outcome, trial.leaders), (Outcome::Failed, 0));
            assert_eq!(trial.iterations, Some(2));
        }
    }
}

/// The trace of all six IDs of a space.
fn events(table_seed: &str, coins: u128) -> Vec<Event> {
    let keys = [("id_space", "6"), ("table_seed", table_seed)];
    let options = Options {
        max_events: 1000,
        ..Options::default()
    };
    let election = setup("derandomized", 6, &keys).run(6, &mut Coins::new(coins), options);
    election.unwrap().events
}

#[test]
fn a_trial_depends_on_the_table_and_on_no_coins() {
    assert_eq!(events("0", 1), events("0", 99));
    assert_ne!(events("0", 1), events("1", 1));
    assert_eq!(events("0", 1)[0].labels, ["repetition 1", "", "phase I"]);
}

/// A pair that needs several repetitions, on a table of this length.
fn cut_at(length: u64) -> Trial {
    let length = length.to_string();
    let keys = [
        ("id_space", "2^40"),
        ("constants", "lean"),
        ("repetitions", &length),
    ];
    run_on("derandomized", &[270, 3939], &keys)
}

#[test]
fn a_longer_table_begins_with_the_shorter_one() {
    let keys = [("id_space", "2^40"), ("constants", "lean")];
    let whole = run_on("derandomized", &[270, 3939], &keys);
    let needed = whole.iterations.unwrap();
    assert_eq!(cut_at(needed), whole);
    assert_eq!(cut_at(needed - 1).outcome, Outcome::Failed);
}

#[test]
fn what_it_cannot_serve_is_refused_by_key() {
    for (n, id_space, estimate, key) in [
        (4, "100", "8", "estimate"),
        (9, "100", "8", "estimate"),
        (9, "8", "9", "id_space"),
        (9, "2", "9", "id_space"),
        (2, "2^121", "2", "id_space"),
        (1 << 21, "2^64", "2^21", "estimate"),
        (2, "2^64", "2^2^20", "estimate"),
    ] {
        let keys = [("id_space", id_space), ("estimate", estimate)];
        assert_eq!(refusal("derandomized", n, &keys).key, key, "{n} {keys:?}");
    }
    let keys = [("id_space", "8"), ("repetitions", "0")];
    assert_eq!(refusal("derandomized", 2, &keys).key, "repetitions");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn it_elects_within_the_union_bound_for_every_n_that_the_estimate_allows(
        n in 2..80_usize,
        excess in 0..80_usize,
        (spare, shift) in (any::<u128>(), prop_oneof![9..128_u32, 126..128_u32]),
        table_seed in 0..1000_u64,
        constants in prop::sample::select(&["paper", "lean"][..]),
    ) {
        let id_space = (n as u128 + (spare >> shift)).to_string();
        let estimate = (n + excess % n).to_string();
        let table_seed = table_seed.to_string();
        let keys = [
            ("id_space", id_space.as_str()),
            ("estimate", &estimate),
            ("table_seed", &table_seed),
            ("constants", constants),
        ];
        let Bounds { repetitions, energy, rounds } =
            union_bound(&setup("derandomized", n, &keys));
        for trial in trials("derandomized", n, &keys, 10) {
            prop_assert_eq!(trial.outcome, Outcome::Elected);
            prop_assert!(trial.energy_max as f64 <= energy);
            let each = Round::new((rounds / repetitions) as u128);
            prop_assert_eq!(trial.rounds, each * trial.iterations.unwrap().into());
        }
    }
}
