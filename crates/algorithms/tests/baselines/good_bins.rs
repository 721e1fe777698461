//! `good-bins`, against the exact mean of its balls-into-bins experiment.

use elect_channel::Outcome;
use elect_maths::powi;

use crate::support::{assert_mean, refusal, trials};

#[test]
fn the_good_bins_with_one_ball_have_their_exact_mean() {
    for (n, [bins, good, barred], open_good, open) in [
        (2, ["2", "0.5", "0.1"], 1.0, 2.0),
        (20, ["100", "0.07", "0.03"], 4.0, 97.0),
        (20, ["100", "0.9", "0.29"], 61.0, 71.0),
        (5, ["33", "0.5", "0.1"], 14.0, 30.0),
    ] {
        let keys = [("bins", bins), ("good", good), ("barred", barred)];
        let trials = trials("good-bins", n, &keys, 30_000);
        let mean = n as f64 * open_good / open * powi(1.0 - 1.0 / open, n as i32 - 1);
        assert_mean(
            trials
                .iter()
                .map(|trial| trial.ids_assigned.unwrap() as f64),
            mean,
            good,
        );
        for trial in &trials {
            assert_eq!(
                trial.outcome == Outcome::Elected,
                trial.ids_assigned > Some(0)
            );
        }
    }
}

#[test]
fn barring_every_good_bin_is_refused() {
    let keys = [("bins", "100"), ("good", "0.2"), ("barred", "0.2")];
    assert_eq!(
        refusal("good-bins", 2, &keys).to_string(),
        "`barred`: no good bin is left; give less than good = 0.2"
    );
}
