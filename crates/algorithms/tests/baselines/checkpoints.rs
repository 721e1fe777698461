//! The checkpoints of the Monte Carlo elections, and the search among them.

use elect_algorithms::plan::{Checkpoint, LogLogStar, LogStar};
use elect_maths::{log2, powi};

use crate::support::{assert_frequency, count_where, refusal, setup, trials};

const LOG_STAR: &str = "monte-carlo-log-star";
const LOG_LOG_STAR: &str = "monte-carlo-log-log-star";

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

#[test]
fn the_longest_search_fits_its_rounds_and_iterations_reach_back_by_half() {
    for (growth, longest) in [("tower", 4), ("root-tower", 6), ("close", 18)] {
        let keys = [("checkpoint_growth", growth), ("slots_per_bit", "64")];
        let setup = setup(LOG_LOG_STAR, 2, &keys);
        let plan = setup.plan::<LogLogStar>().unwrap();
        assert_eq!(plan.search_rounds.get(), longest, "{growth}");
        for pair in plan.election.checkpoints.windows(2) {
            assert_eq!(pair[1].first, pair[0].last / 2 + 1);
            assert!(pair[0].announcement() < pair[1].announcement());
        }
    }
}

/// A trial's time shows its last iteration, so its count of iterations shows
/// the first.
#[test]
fn the_search_skips_the_first_checkpoint_with_the_exact_chance() {
    let n = 90;
    for model in ["Strong-CD", "Receiver-CD"] {
        let keys = [("model", model)];
        let setup = setup(LOG_LOG_STAR, n, &keys);
        let checkpoints = &setup.plan::<LogLogStar>().unwrap().election.checkpoints;
        let trials = trials(LOG_LOG_STAR, n, &keys, 1500);
        let skipped_none = count_where(&trials, |trial| {
            let begun =
                checkpoints.partition_point(|each| each.announcement() + 1 < trial.rounds) + 1;
            trial.iterations == Some(begun as u64)
        });
        // Nobody calls in a given slot of instance 4.
        let silence = powi(1.0 - 1.0 / 128.0, n as i32);
        assert_frequency(skipped_none, trials.len(), silence, model);
    }
}
