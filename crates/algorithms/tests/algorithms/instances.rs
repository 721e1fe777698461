//! The grouping of §3.1.

use std::collections::BTreeMap;

use elect_algorithms::{Constants, Instances, Pairs};
use elect_channel::{NoCd, Options, Radio, Round, Streams, simulate};
use proptest::prelude::*;

use crate::support::{assert_frequency, seeded};

/// The parts, such as "ñ = 2^7", in which one device alone acts.
fn joined(instances: &Instances, trial: u64) -> Vec<String> {
    let options = Options {
        max_events: usize::MAX,
        ..Options::default()
    };
    let program =
        async |radio: &Radio<NoCd>, mut coins| instances.run(radio, Round::ZERO, &mut coins).await;
    let run = simulate([Streams::new(1, "joined").trial(trial)], options, program).unwrap();
    assert!(run.rounds <= instances.rounds());
    let mut parts: Vec<String> = run
        .events
        .into_iter()
        .map(|event| event.labels[1].clone())
        .collect();
    parts.dedup();
    parts
}

#[test]
fn a_device_joins_each_instance_as_often_as_alone_but_one_of_a_group_at_most() {
    // These share n′ = 18 and have probabilities that sum to less than 1, so they are one group.
    let instances = Instances::new(
        Constants::LEAN,
        &[Pairs {
            first: 8,
            last: 12,
            confidence: 2,
        }],
    )
    .unwrap();
    assert_eq!((instances.groups().len(), instances.count()), (1, 5));
    let (trials, mut counts) = (200_000, BTreeMap::new());
    for trial in 0..trials {
        let parts = joined(&instances, trial as u64);
        assert!(parts.len() <= 1);
        parts
            .into_iter()
            .for_each(|part| *counts.entry(part).or_insert(0) += 1);
    }
    assert_eq!(counts.len(), 5);
    for j in 8..=12 {
        assert_frequency(
            counts[&format!("ñ = 2^{j}")],
            trials,
            0.9 * 18.0 / f64::from(1 << j),
            "joining",
        );
    }
}

#[test]
fn the_number_of_groups_does_not_grow_with_the_list() {
    for constants in [Constants::PAPER, Constants::LEAN] {
        let groups = |last| {
            Instances::new(
                constants,
                &[Pairs {
                    first: 1,
                    last,
                    confidence: 2,
                }],
            )
            .unwrap()
            .groups()
            .len()
        };
        assert_eq!(groups(20), groups(1 << 90));
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn groups_are_as_the_paper_asks(list in prop::collection::vec((0..2_u128, 0..4_u128, 1..40_u32), 0..8)) {
        let mut next = 1;
        let pairs: Vec<Pairs> = list.into_iter().map(|(gap, more, confidence)| {
            let pairs = Pairs { first: next + gap, last: next + gap + more, confidence };
            next = pairs.last + 1;
            pairs
        }).collect();
        let instances = Instances::new(Constants::LEAN, &pairs).unwrap();

        for (index, group) in instances.groups().iter().enumerate() {
            prop_assert!(group.joining() <= 1.0);
            prop_assert!(group.joining() >= 0.5 || index + 1 == instances.groups().len());
        }
        let runs = instances.groups().iter().flat_map(|group| &group.runs);
        let mut found: Vec<_> = runs.flat_map(|run| (0..run.count).map(|i| (run.position + i, run.exponent + i))).collect();
        found.sort_unstable();
        let listed: Vec<_> = (0..).zip(pairs.iter().flat_map(|pairs| pairs.first..=pairs.last)).collect();
        prop_assert_eq!(found, listed);
    }
}
