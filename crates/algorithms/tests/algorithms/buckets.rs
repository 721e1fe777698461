//! The bucket search, against the device engine, enumeration and known figures.

use std::sync::Mutex;

use elect_algorithms::catalogue::Setup;
use elect_audit::table::{BucketSearch, Judged};
use elect_channel::Coins;
use rand::RngExt;

use crate::table_shortcuts::{enumerate, failed, setup};

fn lean(n: usize, id_space: usize, seed: u64) -> Setup {
    let keys = format!("id_space={id_space} constants=lean table_seed={seed}");
    setup("derandomized", n, &keys)
}

fn search(setup: &Setup, n: usize) -> Result<BucketSearch<'_>, String> {
    let subject = setup.subject(n).unwrap();
    BucketSearch::new(subject.table().unwrap(), subject.id_space(), n)
}

/// The search's set, once the device engine has confirmed it.
fn found(setup: &Setup, n: usize) -> Judged {
    let set = search(setup, n).unwrap().run(&|_| ());
    let subject = setup.subject(n).unwrap();
    assert_eq!(set.ids.len(), n);
    assert!(set.ids.is_sorted_by(|a, b| a < b), "{set:?}");
    assert!(set.ids[n - 1] < subject.id_space(), "{set:?}");
    assert_eq!(set.failed, failed(subject, &set.ids), "{set:?}");
    set
}

/// The figures are those of a plainer method, which keeps each place to its own
/// bucket and starts from no pair.
#[test]
fn it_needs_at_least_the_repetitions_of_plain_buckets() {
    for (n, figures) in [
        (8, &[6, 10, 13, 16, 19][..]),
        (64, &[5, 8, 12, 16]),
        (256, &[5, 8, 10]),
    ] {
        for (log_ratio, &figure) in (2..).step_by(2).zip(figures) {
            let needed = found(&lean(n, n << log_ratio, 0), n).failed + 1;
            assert!(needed >= figure, "n = {n}, 2^{log_ratio}: {needed}");
        }
    }
}

#[test]
fn small_and_large_sets_need_nearly_twice_log_of_n_over_n() {
    for (n, log_ratio) in [(2, 12), (3, 12), (4, 12), (16, 10), (1024, 5)] {
        let needed = found(&lean(n, n << log_ratio, 0), n).failed + 1;
        assert!(10 * needed >= 19 * log_ratio, "n = {n}: {needed}");
    }
}

#[test]
fn the_engine_confirms_its_sets_under_random_settings() {
    let mut coins = Coins::new(14);
    for seed in 0..40 {
        let n = coins.random_range(2..20);
        let estimate = coins.random_range(n..2 * n);
        let id_space = coins.random_range(estimate..30 * n);
        let listens = coins.random_range(1..6);
        let slots = coins.random_range(listens..=4 * listens);
        let keys = format!(
            "id_space={id_space} estimate={estimate} constants={slots},{listens} table_seed={seed}"
        );
        found(&setup("derandomized", n, &keys), n);
    }
}

#[test]
fn it_finds_the_slowest_pair() {
    for seed in 0..10 {
        let setup = lean(2, 500, seed);
        let slowest = &enumerate(setup.subject(2).unwrap(), 2, 1).slowest[0];
        assert_eq!(found(&setup, 2).failed, slowest.failed, "seed {seed}");
    }
}

/// The search gains about 2 repetitions as N doubles, and the slowest set about
/// 4 at n = 8, so half is what it can promise. A random set fails about one
/// repetition, and the slowest over ten.
#[test]
fn it_reaches_half_of_the_slowest_set_and_never_more_than_all() {
    for (n, keys) in [
        (3, "id_space=100 constants=lean"),
        (4, "id_space=48 constants=lean"),
        (8, "id_space=20 constants=lean"),
        (3, "id_space=60 constants=paper"),
    ] {
        let (mut by_search, mut by_enumeration) = (0, 0);
        for seed in 0..8 {
            let setup = setup("derandomized", n, &format!("{keys} table_seed={seed}"));
            let most = enumerate(setup.subject(n).unwrap(), n, 1).slowest[0].failed;
            let reached = found(&setup, n).failed;
            assert!(reached <= most, "n = {n}, {keys}, seed {seed}");
            by_search += reached;
            by_enumeration += most;
        }
        assert!(2 * by_search >= by_enumeration, "n = {n}, {keys}");
    }
}

/// The first has buckets of several blocks, and the second many ties.
#[test]
fn threads_do_not_change_the_set_and_progress_rises_to_one() {
    for (n, id_space) in [(5, 15_001), (40, 300)] {
        let setup = lean(n, id_space, 1);
        let search = search(&setup, n).unwrap();
        let [alone, shared] = [1, 3].map(|threads| {
            let shares = Mutex::new(Vec::new());
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
            let note = |share| shares.lock().unwrap().push(share);
            let set = pool.build().unwrap().install(|| search.run(&note));
            let shares = shares.into_inner().unwrap();
            assert!(shares.len() > 2 && shares.is_sorted(), "{shares:?}");
            assert!(shares[0] >= 0.0 && shares.ends_with(&[1.0]), "{shares:?}");
            set
        });
        assert_eq!(alone, shared);
    }
}

#[test]
fn it_serves_spaces_with_hardly_a_choice() {
    for n in [2, 3, 7, 1024] {
        // `found` checks the sets, and for N = n there is only one.
        for id_space in [n, n + 1, 2 * n - 1] {
            found(&lean(n, id_space, 0), n);
        }
    }
}

#[test]
fn a_table_that_is_too_short_is_failed_throughout() {
    for (n, length) in [(2, 1), (2, 9), (5, 7), (100, 3)] {
        let keys = format!("id_space=2000 constants=lean repetitions={length}");
        assert_eq!(found(&setup("derandomized", n, &keys), n).failed, length);
    }
}

#[test]
fn its_pool_is_the_whole_space_up_to_a_limit() {
    for (n, keys, pool) in [
        (3, "id_space=1001 constants=lean", 1001),
        (2, "id_space=2^100 constants=lean estimate=3", 1 << 22),
        (1024, "id_space=2^100 constants=lean", 1 << 22),
        (2, "id_space=2^100 estimate=3", 1 << 18),
        (512, "id_space=2^100", 1 << 18),
        // A call wins once in 100 times, so sets last long.
        (2, "id_space=2^100 constants=50,1", 1 << 19),
    ] {
        let setup = setup("derandomized", n, keys);
        assert_eq!(search(&setup, n).unwrap().pool(), pool, "{keys}");
    }
}

#[test]
fn it_refuses_what_it_does_not_serve() {
    for (algorithm, n, keys, words) in [
        ("derandomized", 1025, "constants=lean", "from 2 to 1024"),
        ("derandomized", 1000, "constants=paper", "not 100000"),
        ("derandomized", 600, "constants=100,1", "too many"),
        ("partitions", 3, "parts=9", "listeners"),
    ] {
        let setup = setup(algorithm, n, &format!("id_space=4096 {keys}"));
        let message = search(&setup, n).err().unwrap();
        assert!(message.contains(words), "{message}");
    }
    let setup = lean(4, 8, 0);
    let table = setup.subject(4).unwrap().table().unwrap();
    assert!(BucketSearch::new(table, 8, 1).is_err());
    assert!(BucketSearch::new(table, 3, 4).is_err());
}
