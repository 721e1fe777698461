//! The schedules of checkpoints of the Monte Carlo elections.

use elect_algorithms::plan::{Checkpoint, LogStar};
use elect_maths::log2;

use crate::support::{refusal, setup};

const LOG_STAR: &str = "monte-carlo-log-star";

fn checkpoints(growth: &str, base: &str) -> Vec<Checkpoint> {
    let keys = [("checkpoint_growth", growth), ("tower_base", base)];
    let setup = setup(LOG_STAR, 2, &keys);
    setup.plan::<LogStar>().unwrap().checkpoints.to_vec()
}

#[test]
fn each_growth_has_its_checkpoints() {
    for (growth, base, expected) in [
        ("tower", "2", &[4, 16, 65536, 1 << 56][..]),
        ("root-tower", "2", &[4, 8, 16, 32, 64, 256, 65536, 1 << 56]),
        ("root-tower", "4", &[4, 16, 256, 1 << 32, 1 << 56]),
        ("close", "2", &[4, 5, 6, 7, 8, 9, 11, 13, 15, 17, 20]),
    ] {
        let all = checkpoints(growth, base);
        let lasts: Vec<u64> = all.iter().map(|each| each.last).collect();
        assert!(lasts.starts_with(expected), "{growth}: {lasts:?}");
    }
}

/// A network that just misses checkpoint d has log n > d, and waits for the
/// next.
#[test]
fn only_the_root_tower_ends_every_stair_within_the_bound() {
    for (growth, expected) in [("root-tower", true), ("tower", false)] {
        let all = checkpoints(growth, "2");
        let mut holds = true;
        for pair in all[..all.len() - 1].windows(2) {
            let log2_time = log2(pair[1].announcement().get() as f64);
            holds &= log2_time <= 7.0 + 2.0 * (pair[0].last as f64).sqrt();
        }
        assert_eq!(holds, expected, "{growth}");
    }
}

#[test]
fn close_checkpoints_refuse_a_base_that_they_would_ignore() {
    let keys = [("checkpoint_growth", "close"), ("tower_base", "3")];
    assert_eq!(refusal(LOG_STAR, 2, &keys).key, "tower_base");
}
