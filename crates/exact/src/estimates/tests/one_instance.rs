//! `basic` and `estimate`.

use std::collections::BTreeMap;

use elect_algorithms::catalogue::find;
use elect_algorithms::{Basic, Constants, Estimate};
use elect_channel::{Options, Outcome};
use elect_maths::{exp, exp2, powi};
use rand::RngExt;

use super::super::members::Count;
use super::super::memory::{Direct, FromRows, Table, no_id};
use super::super::phase::Crowd;
use super::super::series::Plan;
use super::super::{LOWEST_FLOOR, basic_failure, estimate_failure};
use super::{assert_fits, assert_holds, coins, own_constants, phase, size};
use crate::{Interval, compute};

fn failure(name: &str, n: &str, keys: &[(&'static str, &str)]) -> Interval {
    let setup = find(name).unwrap().setup(&size(n), keys).unwrap();
    compute(&setup, &size(n)).failure.unwrap()
}

/// P(no ID) for 0 to `most` devices, by following every draw of each.
fn enumerated(slots: usize, listens: u32, most: usize) -> Vec<f64> {
    // What one device does: its call, and the set that it listens on.
    let mut moves: BTreeMap<(usize, u32), f64> = BTreeMap::new();
    let draws = (slots - 1).pow(listens);
    for call in 0..slots {
        for mut draw in 0..draws {
            let mut set = 0;
            for _ in 0..listens {
                set |= 1 << ((call + 1 + draw % (slots - 1)) % slots);
                draw /= slots - 1;
            }
            *moves.entry((call, set)).or_default() += 1.0 / (slots * draws) as f64;
        }
    }
    // Each slot's callers and listeners, or (2, 2) once it has two of either.
    let mut states = BTreeMap::from([(vec![(0_u8, 0_u8); slots], 1.0)]);
    let mut failures = vec![1.0];
    for _ in 0..most {
        let mut next: BTreeMap<Vec<(u8, u8)>, f64> = BTreeMap::new();
        for (state, chance) in &states {
            for (&(call, set), share) in &moves {
                let mut state = state.clone();
                for (index, slot) in state.iter_mut().enumerate() {
                    slot.0 += u8::from(index == call);
                    slot.1 += (set >> index & 1) as u8;
                    if slot.0 > 1 || slot.1 > 1 {
                        *slot = (2, 2);
                    }
                }
                state.sort_unstable();
                *next.entry(state).or_default() += chance * share;
            }
        }
        states = next;
        let failing = states.iter().filter(|state| !state.0.contains(&(1, 1)));
        failures.push(failing.map(|state| state.1).sum());
    }
    failures
}

#[test]
fn basic_has_the_model_checkers_values() {
    for (n, truth) in [("2", 0.5), ("3", 4.0 / 9.0), ("4", 0.454_861_1)] {
        let bounds = failure("basic", n, &[("capacity", n), ("constants", "lean")]);
        assert_holds(bounds, truth, 1e-7, n);
    }
}

#[test]
fn every_kind_of_crowd_agrees_with_enumeration() {
    const MOST: usize = 32;
    let mut coins = coins("enumeration");
    for slots in 2..=6 {
        for listens in 1..=4 {
            let truth = enumerated(slots, listens, MOST);
            let phase = phase(slots as u64, listens.into());
            let mut cases = Vec::new();
            for (devices, &truth) in (0..).zip(&truth) {
                cases.push((Crowd::exactly(devices), truth));
            }
            let mean: f64 = coins.random_range(0.1..4.0);
            let (mut weight, mut mixture) = (exp(-mean), 0.0);
            for (next, truth) in (1..).zip(&truth) {
                mixture += weight * truth;
                weight *= mean / f64::from(next);
            }
            cases.push((Crowd::Poisson(mean), mixture));
            let (devices, joining) = (coins.random_range(2..20), coins.random_range(0.1..0.9));
            (weight, mixture) = (powi(1.0 - joining, devices as i32), 0.0);
            for (joined, truth) in (0..=devices).zip(&truth) {
                mixture += weight * truth;
                weight *= (devices - joined) as f64 / (joined + 1) as f64;
                weight *= joining / (1.0 - joining);
            }
            cases.push((Crowd::Binomial { devices, joining }, mixture));

            for (crowd, truth) in cases {
                let plan = Plan::new(phase, crowd, LOWEST_FLOOR).unwrap();
                let case = (slots, listens, crowd);
                assert_holds(plan.sum(&Direct(phase, crowd)), truth, 1e-12, case);
                assert_holds(
                    plan.sum(&FromRows(&Table::of(phase), crowd)),
                    truth,
                    1e-12,
                    case,
                );
            }
        }
    }
}

/// The whole series of docs/calibration.md, in integers of any length.
#[test]
fn deep_failures_agree_with_exact_integers() {
    for (slots, listens, devices, truth) in [
        (200, 30, 20, 0.030_750_004_809_705_342),
        (400, 1, 300, 2.343_305_543_225_838e-24),
        (800, 30, 60, 1.817_609_119_170_159_2e-7),
        (600, 3, 150, 3.900_439_121_409_198e-21),
    ] {
        let bounds = no_id(phase(slots, listens), Crowd::exactly(devices), LOWEST_FLOOR);
        assert_holds(bounds, truth, f64::EPSILON, (slots, listens, devices));
    }
}

#[test]
fn both_ways_to_the_terms_agree_and_stay_below_the_ceilings() {
    let mut coins = coins("two ways");
    for _ in 0..12 {
        let listens = coins.random_range(1..12);
        let slots = coins.random_range(20..200) * listens;
        let phase = phase(slots, listens);
        let mean = (slots / (listens + 1)) as f64 * coins.random_range(0.5..4.0);
        let fixed_ceiling = phase.few_ids_ceiling(mean.floor(), 0.0);
        let sample = Crowd::Binomial {
            devices: 1 << 20,
            joining: mean * exp2(-20.0),
        };
        for (crowd, ceiling) in [
            (Crowd::exactly(mean as u64), fixed_ceiling),
            (Crowd::Poisson(mean), phase.poisson_ceiling(mean, 1e-100)),
            (sample, 1.0),
        ] {
            let plan = Plan::new(phase, crowd, LOWEST_FLOOR).unwrap();
            let direct = plan.sum(&Direct(phase, crowd));
            let from_rows = plan.sum(&FromRows(&Table::of(phase), crowd));
            assert_holds(from_rows, direct.high, 1e-14, (slots, listens, crowd));
            assert!(direct.high <= ceiling, "{slots} {listens} {crowd:?}");
        }
    }
}

#[test]
fn the_device_engine_fails_as_often() {
    const TRIALS: u64 = 20_000;
    let mut coins = coins("engine");
    for (name, constants, key, values, sizes) in [
        ("basic", "lean", "capacity", 6..12, 4..12),
        ("basic", "paper", "capacity", 5..9, 4..8),
        ("estimate", "lean", "estimate", 4..5, 2..6),
        ("estimate", "lean", "estimate", 40..80, 20..60),
        ("estimate", "paper", "estimate", 40..60, 12..25),
    ] {
        let value = coins.random_range::<u32, _>(values).to_string();
        let n: usize = coins.random_range(sizes);
        let keys = [("constants", constants), (key, &value)];
        let devices = size(&n.to_string());
        let setup = find(name).unwrap().setup(&devices, &keys).unwrap();
        let computed = compute(&setup, &devices);
        let mut failures = 0;
        for _ in 0..TRIALS {
            let trial = setup.run(n, &mut coins, Options::default()).unwrap().trial;
            failures += u64::from(trial.outcome != Outcome::Elected);
            assert_eq!(computed.rounds_expected(), Some(trial.rounds.get() as f64));
        }
        assert_fits(failures, TRIALS, computed.failure.unwrap(), (keys, n));
    }
}

#[test]
fn a_large_estimate_matters_only_through_its_ratio_to_n() {
    let at = |n, estimate| {
        failure(
            "estimate",
            n,
            &[("estimate", estimate), ("failure", "1e-5")],
        )
    };
    let binomial = at("2^61", "2^62").high;
    for (n, estimate) in [
        ("2^99", "2^100"),
        ("2^1023", "2^1024"),
        ("2^1999", "2^2000"),
        ("2^1099511627775", "2^2^40"),
    ] {
        assert_holds(at(n, estimate), binomial, 1e-13, n);
    }
}

#[test]
fn the_energy_cap_leaves_only_bounds() {
    let at = |capacity, n| {
        failure(
            "basic",
            n,
            &[("capacity", capacity), ("constants", "paper")],
        )
    };
    assert!(at("10485", "100").value_within(1e-9).is_some());
    let capped = at("10486", "100");
    assert!(capped.low < 0.8 && capped.high == 1.0, "{capped:?}");
    assert!(at("10486", "10486").high < exp2(-256.0));
}

#[test]
fn extreme_points_have_bounds() {
    let sizes = ["2", "3", "10^7", "2^53", "2^64", "2^1024", "2^2^48"].map(size);
    for constants in [
        Constants::LEAN,
        Constants::PAPER,
        own_constants(10_000, 100, 0.01),
        own_constants(1, 2, 1.0),
    ] {
        for n in &sizes {
            let mut all = Vec::new();
            for capacity in [2, 1 << 40] {
                all.push(basic_failure(
                    &Basic::new(constants, capacity),
                    Count::of(n),
                ));
            }
            for estimate in &sizes {
                if let Ok(plan) = Estimate::new(constants, estimate, 0.5) {
                    let bounds = estimate_failure(&plan, Count::of(n), LOWEST_FLOOR);
                    assert!(bounds.value_within(1e-9).is_some(), "{plan:?} {n}");
                    assert!(n != estimate || bounds.low <= 0.5, "{plan:?}");
                    all.push(bounds);
                }
            }
            for Interval { low, high } in all {
                assert!(0.0 <= low && low <= high && high <= 1.0, "{constants} {n}");
            }
        }
    }
}
