//! What holds of every baseline.

use elect_channel::{Options, Outcome, Streams};
use proptest::prelude::*;

use crate::support::{count_outcome, one_trial, seeded, setup, trials};

/// Each baseline, also at the ends of its keys' ranges.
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
    (
        "monte-carlo-log-star",
        &[("checkpoint_growth", "root-tower")],
    ),
    ("monte-carlo-log-star", &[("checkpoint_growth", "close")]),
    ("monte-carlo-log-log-star", &[]),
    (
        "monte-carlo-log-log-star",
        &[("checkpoint_growth", "close"), ("model", "Receiver-CD")],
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
        let setup = setup(algorithm, n, keys);
        let streams = Streams::new(seed, algorithm);
        for trial in 0..20 {
            let trial = one_trial(&setup, n, streams.trial(trial));
            prop_assert_ne!(trial.outcome, Outcome::Failed);
            prop_assert_eq!(trial.leaders, u64::from(trial.outcome == Outcome::Elected));
        }
    }
}

/// The test above would pass a protocol that is always censored. With 64 slots
/// a bit, `monte-carlo-log-star` nearly always is at those sizes: a quarter of
/// the devices join its first instance, which needs about 64.
#[test]
fn every_variant_elects_at_some_size() {
    for (algorithm, keys) in VARIANTS {
        let mut all = trials(algorithm, 12, keys, 200);
        all.extend(trials(algorithm, 256, keys, 40));
        let elected = count_outcome(&all, Outcome::Elected);
        assert!(elected > 0, "{algorithm} {keys:?}");
        assert_eq!(count_outcome(&all, Outcome::Failed), 0, "{algorithm}");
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
        assert!(!election.events.is_empty(), "{algorithm}");
        for event in &election.events {
            assert!(!event.labels[0].is_empty(), "{algorithm}: {event:?}");
        }
    }
}
