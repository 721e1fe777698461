//! The failure of a partition, against other ways to the same number.

use elect_channel::Coins;
use rand::RngExt;

use super::*;

/// Deals the devices one by one, and follows the numbers of parts with one
/// device and with more. All its terms are positive, so floats suffice.
fn by_dealing(parts: f64, devices: usize) -> f64 {
    let mut chances = vec![vec![0.0; devices + 2]; devices + 2];
    chances[0][0] = 1.0;
    for dealt in 0..devices {
        let mut next = vec![vec![0.0; devices + 2]; devices + 2];
        for lone in 0..=dealt {
            for shared in 0..=(dealt - lone) / 2 {
                let each_part = chances[lone][shared] / parts;
                next[lone + 1][shared] += each_part * (parts - (lone + shared) as f64);
                next[lone][shared] += each_part * shared as f64;
                if lone > 0 {
                    next[lone - 1][shared + 1] += each_part * lone as f64;
                }
            }
        }
        chances = next;
    }
    chances[0].iter().sum()
}

#[track_caller]
fn assert_close(parts: u128, devices: u128, truth: f64, tolerance: f64) {
    let ours = failure(parts, &devices.into(), 0.0);
    let is_known = ours.value_within(1e-10).is_some() || ours.high <= exp2(LEAST_LOG2);
    let holds = ours.low <= truth * (1.0 + tolerance) && truth * (1.0 - tolerance) <= ours.high;
    assert!(
        is_known && holds,
        "d = {parts}, n = {devices}: {ours:?}, not {truth}"
    );
}

#[test]
fn a_few_devices_keep_all_their_digits_among_any_number_of_parts() {
    for parts in [2, 3, 1000, 1 << 62, (1 << 90) + 12_345, 1 << 120] {
        let d = parts as f64;
        assert_close(parts, 2, 1.0 / d, 1e-15);
        assert_close(parts, 3, 1.0 / (d * d), 1e-15);
        assert_close(parts, 4, (3.0 * d - 2.0) / (d * d * d), 1e-15);
    }
}

#[test]
fn it_agrees_with_dealing_the_devices_one_by_one() {
    let mut coins = Coins::new(1);
    for _ in 0..300 {
        let parts = exp2(coins.random_range(1.0..12.0)) as u128;
        let devices = exp2(coins.random_range(1.0..8.0)) as usize;
        let truth = by_dealing(parts as f64, devices);
        assert_close(parts, devices as u128, truth, 1e-12);
        assert!(truth <= upper_bound(parts as f64, devices as f64));
    }
}

/// The limit is off by the share μ² · load²/n or so, which is below 10^-11.
#[test]
fn the_lone_devices_of_many_crowded_parts_are_poisson() {
    for parts in [1_u128 << 62, (1 << 90) + 12_345, 1 << 120] {
        let d = parts as f64;
        for wanted in [1e-20, 1e-9, 0.5, 20.0, 180.0] {
            let mut load = ln(d);
            for _ in 0..20 {
                load = ln(d * load / wanted);
            }
            let truth = exp(-d * load * exp(-load));
            assert_close(parts, (d * load) as u128, truth, 1e-10);
        }
    }
}

#[test]
fn the_extremes_are_only_bounded() {
    let huge: Size = "2^2^48".parse().unwrap();
    assert!(is_jammed(failure(1 << 120, &huge, 0.0)));
    assert!(is_jammed(failure(2, &100.into(), 0.0)));
    assert!(!is_jammed(failure(2, &50.into(), 0.0)));
    assert!(failure(1 << 120, &(1 << 120).into(), 0.0).high <= exp2(LEAST_LOG2));
}
