//! Checks against independent truth: enumeration, exact integers, other
//! formulas and the device engine.

mod arithmetic;
mod capacities;
mod groups;
mod one_instance;

use elect_algorithms::{Basic, Constants, PhaseTwo, Size};
use elect_channel::{Coins, Streams};
use elect_maths::statistics::pearson_fit;

use super::phase::Phase;
use crate::interval::Interval;

fn coins(test: &str) -> Coins {
    Streams::new(1, test).trial(0)
}

fn size(text: &str) -> Size {
    text.parse().unwrap()
}

fn own_constants(slots_per_device: u64, listens: u64, sampling: f64) -> Constants {
    Constants::new(slots_per_device, listens, sampling, PhaseTwo::Tournament).unwrap()
}

fn phase(slots: u64, listens: u64) -> Phase {
    Phase::of(&Basic::new(own_constants(1, listens, 1.0), slots))
}

/// The bounds are within 10^-9 of each other, and hold `truth`, which is itself
/// right to within the share `error`.
#[track_caller]
fn assert_holds(bounds: Interval, truth: f64, error: f64, case: impl std::fmt::Debug) {
    assert!(
        bounds.value_within(1e-9).is_some()
            && bounds.low <= truth * (1.0 + error)
            && truth * (1.0 - error) <= bounds.high,
        "{case:?}: {bounds:?} and {truth:e}"
    );
}

/// The failures of `trials` fit `computed`, and not odds a quarter higher.
#[track_caller]
fn assert_fits(failures: u64, trials: u64, computed: Interval, case: impl std::fmt::Debug) {
    let (failures, trials) = (failures as f64, trials as f64);
    let p_value = |chance: f64| {
        let successes = [trials - failures, trials * (1.0 - chance)];
        pearson_fit([[failures, trials * chance], successes]).unwrap()
    };
    let chance = computed.value_within(1e-9).unwrap();
    let odds = 1.25 * chance / (1.0 - chance);
    assert!(p_value(chance) > 1e-4, "{case:?}: {failures} and {chance}");
    assert!(p_value(odds / (1.0 + odds)) < 1e-4, "{case:?}: no power");
}
