//! `ids = "worst"`.

use elect_algorithms::{Announced, Contest, Tournament};
use elect_channel::{Coins, Id, NoCd, Outcome, Protocol, Radio, Role, Round, Trial};

use crate::adversary::Patient;
use crate::support::{all_sets, one_trial, own_setup, run_on, setup, trials};

const WORST: (&str, &str) = ("ids", "worst");

/// Sets are ranked by failure, then energy, then time.
fn badness(trial: &Trial) -> (bool, u64, Round) {
    let fails = trial.outcome != Outcome::Elected;
    (fails, trial.energy_max, trial.rounds)
}

#[test]
fn in_a_small_space_no_set_is_worse() {
    for (algorithm, n, keys) in [
        ("tournament", 3, &[][..]),
        ("dense", 5, &[]),
        ("pairing", 6, &[]),
        ("partitions", 4, &[("parts", "9")]),
        ("derandomized", 3, &[]),
        ("derandomized", 12, &[]),
        ("derandomized", 6, &[("constants", "lean")]),
        (
            "derandomized",
            4,
            &[("constants", "lean"), ("repetitions", "3")],
        ),
    ] {
        let keys = [keys, &[("id_space", "12"), WORST]].concat();
        let all: Vec<Trial> = all_sets(12, n)
            .map(|ids| run_on(algorithm, &ids, &keys))
            .collect();
        let setup = setup(algorithm, n, &keys);
        let worst = setup.worst_set(n).unwrap().unwrap();
        let trial = one_trial(&setup, n, Coins::new(1));
        assert_eq!(
            Some(badness(&trial)),
            all.iter().map(badness).max(),
            "{algorithm} {keys:?}"
        );
        assert_eq!(
            (worst.exhaustive, worst.sets_tried),
            (true, all.len() as u64)
        );
        assert_eq!(
            Some(worst.most_rounds),
            all.iter().map(|trial| trial.rounds).max()
        );
        assert_eq!(
            Some(worst.most_iterations),
            all.iter().map(|trial| trial.iterations).max()
        );
        assert_eq!(setup.ids(n, Coins::new(2)), Some(worst.ids));
    }
}

#[test]
fn only_worst_ids_have_a_worst_set() {
    assert_eq!(
        setup("dense", 2, &[("id_space", "8")]).worst_set(2),
        Ok(None)
    );
    assert_eq!(setup("estimate", 2, &[]).worst_set(2), Ok(None));
}

#[test]
fn the_thread_count_changes_nothing() {
    let keys = [("id_space", "100"), ("constants", "lean"), WORST];
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| {
            setup("derandomized", 3, &keys)
                .worst_set(3)
                .unwrap()
                .unwrap()
        })
    });
    assert_eq!(one, three);
}

#[test]
fn a_search_far_outdoes_random_sets_and_says_that_it_is_no_proof() {
    let keys = [("id_space", "2^14"), ("constants", "lean"), WORST];
    let worst = setup("derandomized", 32, &keys)
        .worst_set(32)
        .unwrap()
        .unwrap();
    let random = trials("derandomized", 32, &keys[..2], 2000);
    let slowest_random = random
        .iter()
        .filter_map(|trial| trial.iterations)
        .max()
        .unwrap();
    assert!(!worst.exhaustive && worst.ids.is_sorted_by(|a, b| a < b) && worst.ids.len() == 32);
    let found = run_on("derandomized", &worst.ids, &keys);
    assert!(found.iterations.unwrap() >= 4 * slowest_random);
}

/// A tournament that cannot tell apart two IDs that differ only in bit 37.
struct Blind(Announced<Tournament>);

impl Protocol for Blind {
    type Model = NoCd;
    type Own = Id;

    async fn run(&self, radio: &Radio<NoCd>, id: Id) -> Role {
        self.0.run(radio, id & !(1 << 37)).await
    }
}

#[test]
fn a_search_finds_the_rare_sets_on_which_a_users_protocol_fails() {
    let setup = own_setup(Blind(Announced(Tournament::over(1 << 64))), 1 << 64);
    let trial = one_trial(&setup, 3, Coins::new(1));
    assert_eq!(trial.outcome, Outcome::Failed);
}

#[test]
fn the_search_ends_even_if_the_protocol_does_not() {
    let worst = own_setup(Patient, 1000).worst_set(2).unwrap().unwrap();
    assert_eq!((worst.ids.len(), worst.exhaustive), (2, false));
}
