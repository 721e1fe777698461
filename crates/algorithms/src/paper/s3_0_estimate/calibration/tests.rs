//! The choices of the calibration: that they suffice, and that no less would.

use elect_maths::{exp2, powi};

use super::*;

/// Slots for each device, listens and sampling, each unlike `paper` and `lean`.
const CUSTOM: [(u64, u64, f64); 3] = [(4, 2, 0.9), (1, 3, 1.0), (20, 1, 0.5)];

fn all_constants() -> impl Iterator<Item = Constants> {
    let custom = CUSTOM.map(|(slots, listens, sampling)| {
        Constants::new(slots, listens, sampling, PhaseTwo::Tournament).unwrap()
    });
    [Constants::PAPER, Constants::LEAN]
        .into_iter()
        .chain(custom)
}

/// The failure probability at one n, computed without the calibration's
/// shortcuts.
fn failure(constants: Constants, choice: Choice, estimate: f64, n: f64) -> f64 {
    let (capacity, joining, times) = match choice {
        Choice::Sample { capacity } => (
            capacity,
            constants.sampling() * capacity as f64 / estimate,
            1,
        ),
        Choice::Repeat { capacity, times } => (capacity, 1.0, times),
    };
    let slots = (constants.slots_per_device() * capacity) as f64;
    let phase = PhaseOne {
        slots,
        listens: constants.listens(),
        devices: n,
        joining,
    };
    powi(phase.no_id(), times as i32)
}

#[test]
fn one_failure_in_four_takes_the_known_capacities_and_repetitions() {
    for (constants, capacity, repetitions) in [
        (Constants::PAPER, 31, &[5, 4, 2, 2][..]),
        (Constants::LEAN, 18, &[2, 2, 2]),
    ] {
        assert_eq!(
            calibrate(constants, 1e30, 2.0),
            Ok(Choice::Sample { capacity })
        );
        for (capacity, &times) in [2, 4, 8, 16].into_iter().zip(repetitions) {
            assert_eq!(
                calibrate(constants, capacity as f64, 2.0),
                Ok(Choice::Repeat { capacity, times })
            );
        }
    }
    // A sample from so few devices varies less, so it gets by with less than
    // 18.
    assert_eq!(
        calibrate(Constants::LEAN, 16.0, 2.0),
        Ok(Choice::Sample { capacity: 14 })
    );
}

/// Calibration looks at five values of n, and at two estimates for all the
/// large ones.
#[test]
fn the_bound_holds_between_the_sizes_that_calibration_checks() {
    for constants in all_constants() {
        for bits in [1.0, 2.0, 5.0] {
            for estimate in [
                2.0_f64, 3.0, 7.0, 33.0, 64.0, 101.0, 700.0, 3000.0, 1e5, 1e9,
            ] {
                let choice = calibrate(constants, estimate, bits).unwrap();
                let fewest = (estimate / 2.0).floor() + 1.0;
                for i in 0..=50 {
                    let n = (fewest + (estimate - fewest) * f64::from(i) / 50.0).round();
                    let failure = failure(constants, choice, estimate, n);
                    assert!(
                        failure <= exp2(1e-8 - bits),
                        "{constants} {choice:?} ñ={estimate} n={n}: {failure}"
                    );
                }
            }
        }
    }
}

#[test]
fn no_smaller_choice_would_do() {
    for constants in all_constants() {
        for (estimate, bits) in [
            (4.0, 3.0),
            (16.0, 12.0),
            (128.0, 2.0),
            (1e12, 2.0),
            (1e12, 12.0),
        ] {
            let smaller = match calibrate(constants, estimate, bits).unwrap() {
                Choice::Sample { capacity } => Choice::Sample {
                    capacity: capacity - 1,
                },
                Choice::Repeat { capacity, times } => Choice::Repeat {
                    capacity,
                    times: times - 1,
                },
            };
            assert!(
                worst_failure(constants, smaller, estimate) > exp2(-bits),
                "{constants} {smaller:?}"
            );
        }
    }
}

#[test]
fn hopeless_constants_are_refused() {
    let everyone_echoes = Constants::new(1, 100, 0.9, PhaseTwo::Tournament).unwrap();
    for estimate in [8.0, 1e3, 1e30] {
        assert!(calibrate(everyone_echoes, estimate, 2.0).is_err());
    }
    assert!(calibrate(Constants::PAPER, 1e30, 1000.0).is_err());
}
