//! What holds of every baseline.

use elect_algorithms::catalogue::CATALOGUE;
use elect_channel::{Options, Outcome, Streams};
use proptest::prelude::*;

use crate::support::{seeded, setup};

const VARIANTS: &[(&str, &[(&str, &str)])] = &[
    ("aloha", &[]),
    ("decay", &[("n_max", "16")]),
    ("halving", &[]),
    ("willard", &[]),
    ("willard", &[("model", "Receiver-CD")]),
    ("nakano-olariu", &[]),
    ("nakano-olariu", &[("model", "Receiver-CD")]),
    ("monte-carlo-sweep", &[]),
    ("lavault", &[]),
    ("lavault", &[("alpha", "15.9"), ("waking", "once")]),
    ("monte-carlo-log-star", &[]),
    (
        "monte-carlo-log-star",
        &[("tower_base", "1.02"), ("slots_per_bit", "2")],
    ),
    (
        "monte-carlo-log-star",
        &[("tower_base", "15.9"), ("slots_per_bit", "64")],
    ),
];

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_trial_elects_one_leader_or_is_censored(
        (algorithm, keys) in prop::sample::select(VARIANTS),
        n in prop_oneof![2..5_usize, 2..100_usize],
        seed: u64,
    ) {
        let (setup, streams) = (setup(algorithm, n, keys), Streams::new(seed, algorithm));
        for trial in 0..20 {
            let trial = setup.run(n, &mut streams.trial(trial), Options::default()).unwrap().trial;
            prop_assert_ne!(trial.outcome, Outcome::Failed);
            prop_assert_eq!(trial.leaders, u64::from(trial.outcome == Outcome::Elected));
        }
    }
}

#[test]
fn a_silent_channel_is_censored_without_max_rounds_and_every_action_has_a_stage() {
    for (algorithm, keys) in VARIANTS {
        let options = Options {
            silent: true,
            max_events: 50,
            ..Options::default()
        };
        let mut coins = Streams::new(1, algorithm).trial(0);
        let election = setup(algorithm, 2, keys)
            .run(2, &mut coins, options)
            .unwrap();
        assert_eq!(
            (election.trial.outcome, election.trial.leaders),
            (Outcome::Censored, 0)
        );
        assert!(
            election
                .events
                .iter()
                .all(|event| !event.labels[0].is_empty()),
            "{algorithm}"
        );
    }
}

#[test]
fn keys_that_share_a_column_have_one_type() {
    let type_of = std::mem::discriminant;
    let keys = || CATALOGUE.iter().flat_map(|algorithm| algorithm.keys);
    for key in keys() {
        assert!(
            keys()
                .all(|other| other.name != key.name || type_of(&other.kind) == type_of(&key.kind)),
            "{key:?}"
        );
    }
}
