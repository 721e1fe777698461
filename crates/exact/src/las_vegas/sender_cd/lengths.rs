//! The lengths of iterations that no schedule holds, as floats.
//!
//! An iteration's *level* is L = log d. It has 2^k estimates 2^j with ⌊log j⌋ =
//! k, for each k < L. Their confidence is at most 2(L − k).

use elect_algorithms::{FewDevices, Instance};
use elect_maths::exp2;

use super::line::{LARGE_EXPONENT, Line, large_instance};
use crate::interval::Interval;

/// Phase I takes 2 rounds a slot. The attempts of `dense` take under 10 each,
/// of an ID space that halves, and the tournament less. The rest is room for
/// small capacities and the announcement of a repetition.
const MOST_ROUNDS_PER_SLOT: f64 = 64.0;

/// `pairing` takes under this many rounds for each ID of a power of two.
const MOST_PAIRING_PER_ID: f64 = 32.0;

/// The calibration refuses an instance that needs more repetitions for one bit.
const MOST_REPETITIONS_PER_BIT: f64 = 1e5;

/// An estimate has its own capacity only below this many times the shared one.
const LARGE_RATIO: f64 = 16.0;

/// The lengths for this many of the greatest k are added up one by one. All the
/// others have about 2^-48 of the rounds.
const COUNTED_RANGES: u32 = 48;

/// Covers the rounding of a few dozen sums, and of `pairing`'s halvings.
const ROUNDING: f64 = 1e-12;

/// From this level on, [`to_announcement`] may be used: the ranges that it
/// counts have only large estimates, and `pairing` has all but 2^-60 of d IDs.
pub(super) const LEAST_CLOSE_LEVEL: u32 = 64;

/// The most that any iteration from `level` on takes, as a multiple of its d.
pub(super) fn most_per_deadline(line: &Line, level: u32) -> f64 {
    // Σ 2^k · 2(L − k) < 4d.
    let large = 4.0 * most_rounds_per_bit(line);
    let small = most_for_small_estimates(line, level) / exp2(level.into());
    // L³/2^L is never 3 times its value at a lower level from 2 up.
    large + 3.0 * small + MOST_PAIRING_PER_ID + 1.0 + most_few_devices_per_deadline()
}

/// The most that `few-devices` takes, as a multiple of d.
pub(super) fn most_few_devices_per_deadline() -> f64 {
    f64::from(FewDevices::PARTITIONS) * (MOST_PAIRING_PER_ID + 2.0)
}

/// The rounds up to the first announcement of an iteration at `level`, which
/// follows one at the lower level `before`.
pub(super) fn to_announcement(line: &Line, before: u32, level: u32) -> Interval {
    let mut known = pairing_rounds(level);
    let mut unknown = most_for_small_estimates(line, level);
    for k in 0..level {
        let confidence = 2 * (level - k.max(before));
        let estimates = exp2(k.into());
        let instance: Option<Instance> = if level - k <= COUNTED_RANGES {
            large_instance(line.constants, confidence)
        } else {
            None
        };
        match instance {
            Some(instance) => known += estimates * instance.rounds().get() as f64,
            None => unknown += estimates * f64::from(confidence) * most_rounds_per_bit(line),
        }
    }
    Interval::around(known, ROUNDING) + Interval::at_most(unknown)
}

/// The most that a large estimate's instance takes for each bit of confidence.
fn most_rounds_per_bit(line: &Line) -> f64 {
    line.most_per_bit * line.constants.slots_per_device() as f64 * MOST_ROUNDS_PER_SLOT
}

/// The most that all the estimates with a choice of their own take. They are
/// the first 64, or fewer than L if the level is so high that they are more.
fn most_for_small_estimates(line: &Line, level: u32) -> f64 {
    let confidence = 2.0 * f64::from(level);
    let once = LARGE_RATIO * confidence * most_rounds_per_bit(line);
    f64::from(LARGE_EXPONENT * level) * once * confidence * MOST_REPETITIONS_PER_BIT
}

/// The length of `pairing` for 2^`level` IDs, where `level` ≥ 2.
fn pairing_rounds(level: u32) -> f64 {
    let opening = level.next_power_of_two().ilog2();
    let bits = level - opening;
    let phases = bits.next_power_of_two().ilog2();
    let stretches = phases * (2 * (phases + 2) + 1) + 2 * bits;
    exp2(level.into()) + exp2(bits.into()) * f64::from(stretches - 1)
}

#[cfg(test)]
mod tests {
    use elect_algorithms::catalogue::find;
    use elect_algorithms::plan::SenderCdPlan;
    use elect_algorithms::{Basic, Constants, Contest, Pairing};

    use super::*;

    #[test]
    fn the_subroutines_take_what_is_allowed_for() {
        for level in 2..=120 {
            let rounds = Pairing::over(1 << level).rounds().get() as f64;
            assert!(Interval::around(pairing_rounds(level), ROUNDING).contains(rounds));
            assert!(rounds <= MOST_PAIRING_PER_ID * exp2(level.into()));
        }
        let dense = Constants::new(1, 1, 0.9, Constants::PAPER.phase_two()).unwrap();
        for capacity in (2..300).chain((9..60).map(|bits| (1 << bits) + 1)) {
            for constants in [Constants::LEAN, dense] {
                let rounds = Basic::new(constants, capacity).rounds().get() + 1;
                assert!(rounds as f64 <= MOST_ROUNDS_PER_SLOT * capacity as f64);
            }
        }
    }

    #[test]
    fn the_lengths_hold_those_of_real_iterations() {
        let mut closely_known = 0;
        for constants in ["lean", "paper"] {
            for epsilon in ["0.03", "0.2", "0.5", "0.75", "0.97"] {
                let keys = [("constants", constants), ("epsilon", epsilon)];
                let setup = find("las-vegas-sender-cd").unwrap().setup(&2.into(), &keys);
                let setup = setup.unwrap();
                let schedule = setup.plan::<SenderCdPlan>().unwrap();
                let line = Line::new(schedule.constants()).unwrap();
                let mut before = 0;
                for iteration in schedule.iterations() {
                    let level = iteration.specification.deadline.ilog2();
                    let since_start = |end: u128| (end - iteration.start.get()) as f64;
                    let most = most_per_deadline(&line, level) * exp2(level.into());
                    assert!(since_start(iteration.end.get()) <= most);
                    if level >= LEAST_CLOSE_LEVEL && level > before {
                        let ours = to_announcement(&line, before, level);
                        assert!(ours.contains(since_start(iteration.announcement.get() + 1)));
                        closely_known += usize::from(ours.value_within(1e-7).is_some());
                        assert!(level < 100 || ours.value_within(1e-7).is_some());
                    }
                    before = level;
                }
            }
        }
        assert!(closely_known > 10);
    }
}
