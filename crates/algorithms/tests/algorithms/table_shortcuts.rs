//! The shortcuts with which `elect-audit` judges sets from a table's draws,
//! against the device engine.

use elect_algorithms::catalogue::{Setup, Value, find};
use elect_algorithms::{Constants, PhaseTwo};
use elect_audit::table::{Enumeration, slow_sets, twins};
use elect_audit::{Subject, count_sets};
use elect_channel::{Coins, Id, Outcome};

/// `keys` is `name=value` pairs. Constants other than "paper" and "lean" are
/// `slots,listens`.
pub fn setup(algorithm: &str, n: usize, keys: &str) -> Setup {
    let algorithm = find(algorithm).unwrap();
    let settings = algorithm.settings(&(n as u128).into(), |key| {
        let text = keys
            .split(' ')
            .find_map(|pair| pair.strip_prefix(key.name)?.strip_prefix('='))?;
        let Some((slots, listens)) = text.split_once(',') else {
            return key.kind.parse(text).ok();
        };
        let (slots, listens) = (slots.parse().unwrap(), listens.parse().unwrap());
        Some(Value::Constants(
            Constants::new(slots, listens, 0.9, PhaseTwo::Dense).unwrap(),
        ))
    });
    (algorithm.build)(&settings.unwrap()).unwrap()
}

pub fn enumerate(subject: &Subject, n: usize, keep: usize) -> Enumeration {
    Enumeration::of(subject.table().unwrap(), subject.id_space(), n, keep).unwrap()
}

/// The repetitions that these IDs fail on the device engine.
pub fn failed(subject: &Subject, ids: &[Id]) -> u64 {
    let trial = subject.trial(ids).unwrap();
    trial.iterations.unwrap() - u64::from(trial.outcome == Outcome::Elected)
}

#[test]
fn draws_decide_every_set_as_the_engine_does_and_bound_its_energy() {
    for (algorithm, n, keys) in [
        ("derandomized", 2, "id_space=90 constants=lean"),
        ("derandomized", 3, "id_space=24 constants=lean estimate=5"),
        (
            "derandomized",
            7,
            "id_space=14 constants=lean repetitions=2",
        ),
        ("derandomized", 2, "id_space=60"),
        ("derandomized", 4, "id_space=16 repetitions=3"),
        ("derandomized", 12, "id_space=15"),
        ("derandomized", 4, "id_space=15 constants=2,3"),
        // So many slots that they are renumbered, and so few wins that the
        // tally decides.
        ("derandomized", 40, "id_space=42 constants=50,1"),
        ("partitions", 3, "id_space=24 parts=4"),
        ("partitions", 5, "id_space=14 parts=3"),
        ("partitions", 2, "id_space=100 parts=300"),
    ] {
        let setup = setup(algorithm, n, keys);
        let subject = setup.subject(n).unwrap();
        let table = subject.table().unwrap();
        let all = enumerate(subject, n, 1 << 20);
        assert_eq!(
            Some(all.slowest.len() as u64),
            count_sets(subject.id_space(), n)
        );
        let mut unserved = 0;
        for set in &all.slowest {
            let trial = subject.trial(&set.ids).unwrap();
            let elects = trial.outcome == Outcome::Elected;
            assert_eq!(
                trial.iterations,
                Some(set.failed + u64::from(elects)),
                "{keys} {set:?}"
            );
            assert!(
                trial.energy_max <= table.energy_bound(n, set.failed, elects),
                "{keys} {set:?}"
            );
            unserved += u64::from(!elects);
        }
        assert_eq!(
            (all.sets, all.unserved),
            (all.slowest.len() as u64, unserved),
            "{keys}"
        );
        assert_eq!(enumerate(subject, n, 5).slowest, all.slowest[..5], "{keys}");
    }
}

/// With these IDs 16 repetitions are kept in memory, and the slowest sets
/// outlast them.
#[test]
fn sets_that_outlast_the_kept_draws_are_judged_alike() {
    let setup = setup("derandomized", 3, "id_space=200 constants=lean");
    let subject = setup.subject(3).unwrap();
    let slowest = enumerate(subject, 3, 50).slowest;
    assert!(slowest[0].failed > 16);
    for set in &slowest {
        assert_eq!(set.failed, failed(subject, &set.ids), "{set:?}");
    }
}

#[test]
fn the_swap_search_reaches_the_slowest_set_where_that_is_known() {
    for (n, keys) in [
        (4, "id_space=64 constants=lean"),
        (8, "id_space=24 constants=lean"),
    ] {
        let setup = setup("derandomized", n, keys);
        let subject = setup.subject(n).unwrap();
        let table = subject.table().unwrap();
        let sets = slow_sets(table, subject.id_space(), n, &mut Coins::new(1)).sets;
        let slowest = enumerate(subject, n, 1).slowest[0].failed;
        assert_eq!(failed(subject, sets.last().unwrap()), slowest, "{keys}");
    }
}

#[test]
fn twins_are_the_slowest_where_only_a_shared_slot_fails() {
    for (algorithm, n, keys) in [
        ("derandomized", 2, "id_space=1000 constants=lean"),
        ("partitions", 2, "id_space=1000 parts=5"),
        ("partitions", 3, "id_space=100 parts=9"),
    ] {
        let setup = setup(algorithm, n, keys);
        let subject = setup.subject(n).unwrap();
        let ids = twins(subject.table().unwrap(), subject.id_space() as usize, n).unwrap();
        assert_eq!(
            failed(subject, &ids),
            enumerate(subject, n, 1).slowest[0].failed,
            "{keys}"
        );
    }
}
