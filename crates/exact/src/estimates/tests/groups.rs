//! All the instances of an iteration.

use elect_algorithms::plan::Group;
use elect_algorithms::{Constants, Instances, Pairs, Size};
use elect_channel::{NoCd, Options, Radio, Round, deal_coins, simulate};
use elect_maths::{exp, exp2, ln, ln_1p, log2, powi};
use rand::RngExt;

use super::super::instances_failure;
use super::super::memory::Table;
use super::super::phase::Phase;
use super::{assert_fits, assert_holds, coins, own_constants, size};

const NEGLIGIBLE: f64 = 1e-77;

fn instances(constants: Constants, first: u128, last: u128, confidence: u32) -> Instances {
    let pairs = Pairs {
        first,
        last,
        confidence,
    };
    Instances::new(constants, &[pairs]).unwrap()
}

/// A group's failure with no window, no Poisson crowd and no instance left out:
/// each takes a binomial share of the devices that are left.
fn by_sharing_out(group: &Group, n: usize) -> f64 {
    let mut ln_factorials = vec![0.0];
    for k in 1..=n {
        ln_factorials.push(ln_factorials[k - 1] + ln(k as f64));
    }
    // The chance that all so far have failed, by the devices left.
    let mut failing = vec![0.0; n + 1];
    failing[n] = 1.0;
    let mut unclaimed = 1.0;
    for batch in &group.batches {
        let no_id = Table::of(Phase::of(batch.instance.basic())).entries(0..=n as u64);
        if batch.joining() == 1.0 {
            return powi(
                no_id[n].high,
                batch.instance.repetitions().unwrap_or(1) as i32,
            );
        }
        for index in 0..batch.count {
            let joining = batch.instance.crowd() * exp2(-((batch.exponent + index) as f64));
            let share = joining / unclaimed;
            unclaimed -= joining;
            let (ln_joins, ln_stays) = (ln(share), ln_1p(-share));
            let mut next = vec![0.0; n + 1];
            for had in 0..=n {
                for left in 0..=had {
                    let took = had - left;
                    let ways = ln_factorials[had] - ln_factorials[took] - ln_factorials[left];
                    let chance = exp(ways + took as f64 * ln_joins + left as f64 * ln_stays);
                    next[left] += failing[had] * chance * no_id[took].high;
                }
            }
            failing = next;
        }
    }
    failing.iter().sum()
}

#[test]
fn it_agrees_with_sharing_the_devices_out() {
    let mut coins = coins("sharing");
    for case in 0..24 {
        let (constants, confidence, largest) = match case % 4 {
            0 => (Constants::PAPER, coins.random_range(1..3), 6.0),
            1 => (Constants::LEAN, coins.random_range(1..25), 9.5),
            _ => {
                let listens = coins.random_range(1..5);
                let slots = listens * coins.random_range(1..4);
                let sampling = [0.3, 0.9, 1.0][coins.random_range(0..3)];
                let constants = own_constants(slots, listens, sampling);
                (constants, coins.random_range(1..4), 9.0)
            }
        };
        let n = exp2(coins.random_range(1.0..largest)) as usize;
        let (first, last) = (coins.random_range(1..7), coins.random_range(7..36));
        let instances = instances(constants, first, last, confidence);
        let mut truth = 1.0;
        for group in instances.groups() {
            truth *= by_sharing_out(group, n);
        }
        let case = (constants, confidence, first, last, n);
        let n = Size::from(n as u128);
        assert_holds(
            instances_failure(&instances, &n, truth / 2.0),
            truth,
            2e-11,
            case,
        );
        // With any other `negligible` the bounds are still sound.
        for negligible in [truth * 4.0, truth * 1e9, 1.0] {
            let bounds = instances_failure(&instances, &n, negligible);
            assert!(bounds.low <= truth * (1.0 + 2e-11), "{case:?}");
            assert!(bounds.high >= truth * (1.0 - 2e-11), "{case:?}");
            let is_narrow = bounds.value_within(1e-9).is_some();
            assert!(is_narrow || bounds.high <= negligible, "{case:?}");
        }
    }
}

#[test]
fn the_convolution_tends_to_the_poisson_limit_as_one_over_n() {
    for (constants, confidence) in [(Constants::LEAN, 9), (own_constants(8, 3, 0.7), 2)] {
        let instances = instances(constants, 1, 1 << 100, confidence);
        let at = |n| instances_failure(&instances, &size(n), NEGLIGIBLE);
        let limit = at("2^2^48").high;
        for n in ["2^52", "2^63", "2^64", "2^1023", "2^1024", "2^5000"] {
            assert_holds(at(n), limit, 1e-11, n);
        }
        let ratio = (at("2^22").high - limit) / (at("2^26").high - limit);
        assert!((ratio - 16.0).abs() < 0.1, "{ratio}");
    }
}

#[test]
fn it_has_the_values_of_a_separate_computation_at_220_digits() {
    for (n, last, log2_failure) in [
        ("2", 1, -2.0),
        ("2", 3, -4.3174),
        ("5", 3, -5.3074),
        ("2^200", 255, -9.4353),
    ] {
        let bounds = instances_failure(&instances(Constants::LEAN, 1, last, 2), &size(n), 0.0);
        assert!((log2(bounds.high) - log2_failure).abs() < 1e-4, "{n}");
    }
}

#[test]
fn the_device_engine_fails_as_often() {
    const TRIALS: u64 = 20_000;
    let mut coins = coins("instances");
    // From a first estimate above n, so that failures are common.
    for (constants, first, sizes) in [
        (Constants::LEAN, 3, 2..4),
        (Constants::LEAN, 6, 20..50),
        (Constants::PAPER, 6, 10..25),
    ] {
        let n: usize = coins.random_range(sizes);
        let instances = instances(constants, first, 1 << 40, 2);
        let mut failures = 0;
        for _ in 0..TRIALS {
            let devices = deal_coins(&mut coins, n);
            let run = simulate(
                devices,
                Options::default(),
                async |radio: &Radio<NoCd>, mut own| {
                    instances.run(radio, Round::ZERO, &mut own).await
                },
            );
            failures += u64::from(run.unwrap().results.iter().all(|won| *won == Some(None)));
        }
        let computed = instances_failure(&instances, &Size::from(n as u128), NEGLIGIBLE);
        assert_fits(failures, TRIALS, computed, (constants, n));
    }
}

#[test]
fn random_iterations_are_narrow_or_negligible() {
    let mut coins = coins("narrow");
    for _ in 0..60 {
        let listens = coins.random_range(1..4);
        let slots = listens * coins.random_range(1..3);
        let constants = own_constants(slots, listens, coins.random_range(0.05..1.0));
        let log_n = exp2(coins.random_range(0.0..7.0));
        let last = (log_n + coins.random_range(-12.0..30.0)).max(1.0) as u128;
        let confidence = coins.random_range(1..4);
        let instances = instances(constants, 1, last, confidence);
        let n = Size::from_log2(log_n).unwrap();
        let bounds = instances_failure(&instances, &n, 1e-30);
        assert!(
            bounds.low <= bounds.high && bounds.value_within(1e-9).is_some()
                || bounds.high <= 1e-30,
            "{constants} {confidence} {last} {n}: {bounds:?}"
        );
    }
}
