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
    let coins = Streams::new(1, "joined").trial(trial);
    let execution = simulate([coins], options, async |radio: &Radio<NoCd>, mut coins| {
        instances.run(radio, Round::ZERO, &mut coins).await
    })
    .unwrap();
    assert!(execution.rounds <= instances.rounds());
    let mut parts: Vec<String> = execution
        .events
        .into_iter()
        .map(|event| event.labels[1].clone())
        .collect();
    parts.dedup();
    parts
}

/// The estimates 2^`first` to 2^`last`, each with failure probability 1/4.
fn instances_between(constants: Constants, first: u128, last: u128) -> Instances {
    let pairs = Pairs {
        first,
        last,
        confidence: 2,
    };
    Instances::new(constants, &[pairs]).unwrap()
}

#[test]
fn a_device_joins_each_instance_as_often_as_alone_but_one_of_a_group_at_most() {
    // These share n′ = 18 and have probabilities that sum to less than 1, so
    // they are one group.
    let instances = instances_between(Constants::LEAN, 8, 12);
    assert_eq!((instances.groups().len(), instances.count()), (1, 5));
    let trials = 200_000;
    let mut counts = BTreeMap::new();
    for trial in 0..trials {
        let parts = joined(&instances, trial as u64);
        assert!(parts.len() <= 1);
        for part in parts {
            *counts.entry(part).or_insert(0) += 1;
        }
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
        let short = instances_between(constants, 1, 20);
        let long = instances_between(constants, 1, 1 << 90);
        assert_eq!(short.groups().len(), long.groups().len());
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn groups_are_as_the_paper_asks(
        shapes in prop::collection::vec((0..2_u128, 0..4_u128, 1..40_u32), 0..8),
    ) {
        let mut list = Vec::new();
        let mut exponents = Vec::new();
        for (gap, more, confidence) in shapes {
            let first = exponents.last().unwrap_or(&0) + 1 + gap;
            let last = first + more;
            list.push(Pairs { first, last, confidence });
            exponents.extend(first..=last);
        }
        let instances = Instances::new(Constants::LEAN, &list).unwrap();

        // Each instance must be in one group, with its position in the list.
        let mut found = Vec::new();
        for (index, group) in instances.groups().iter().enumerate() {
            let is_last = index + 1 == instances.groups().len();
            prop_assert!(group.joining() <= 1.0);
            prop_assert!(group.joining() >= 0.5 || is_last);
            for batch in &group.batches {
                for i in 0..batch.count {
                    found.push((batch.position + i, batch.exponent + i));
                }
            }
        }
        found.sort_unstable();
        let listed: Vec<_> = (0..).zip(exponents).collect();
        prop_assert_eq!(found, listed);
    }
}
