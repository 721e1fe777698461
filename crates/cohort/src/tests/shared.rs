//! The building blocks in `shared`, against exact distributions.

use std::f64::consts::LN_2;

use elect_maths::{exp, powf};
use statrs::function::factorial::ln_binomial;

use super::evidence::fits;
use super::sample;
use crate::shared::cdf::Cdf;
use crate::shared::distribution::{Distribution, LN_NEGLIGIBLE};
use crate::shared::occupancy::lone_slots;

/// By their number, the chances of the lone slots, found one call at a time.
fn exact_lone_slots(slots: usize, crowd: u64) -> Vec<f64> {
    // By the empty slots, and then by the lone ones.
    let mut chances = vec![vec![0.0; slots + 2]; slots + 1];
    chances[slots][0] = 1.0;
    for _ in 0..crowd {
        let mut next = vec![vec![0.0; slots + 2]; slots + 1];
        for empty in 0..=slots {
            for lone in 0..=slots - empty {
                let for_each_slot = chances[empty][lone] / slots as f64;
                next[empty.saturating_sub(1)][lone + 1] += for_each_slot * empty as f64;
                next[empty][lone.saturating_sub(1)] += for_each_slot * lone as f64;
                next[empty][lone] += for_each_slot * (slots - empty - lone) as f64;
            }
        }
        chances = next;
    }
    (0..=slots)
        .map(|lone| chances.iter().map(|row| row[lone]).sum())
        .collect()
}

#[test]
fn lone_slots_follow_the_occupancy_chain() {
    for (slots, crowd) in [
        (2, 2),
        (4, 9),
        (18, 20),
        (40, 170),
        (40, 260),
        (150, 150),
        (160, 900),
    ] {
        let chances = exact_lone_slots(slots, crowd);
        let draws = sample(300_000, |coins| lone_slots(coins, slots as u64, crowd));
        fits(&draws, |lone| chances[..=lone as usize].iter().sum()).assert_agrees((slots, crowd));
    }
}

/// Enough that the tail of their heads reaches down to e^-2000.
const TOSSES: u64 = 4000;

/// The chance that none of e^`ln_count` devices tosses more than `heads`.
fn none_above(heads: u64, ln_count: f64) -> f64 {
    let mut expected_above = 0.0;
    for more in heads + 1..=TOSSES {
        expected_above += exp(ln_binomial(TOSSES, more) - TOSSES as f64 * LN_2 + ln_count);
    }
    if ln_count < 30.0 {
        powf(1.0 - expected_above / exp(ln_count), exp(ln_count))
    } else {
        exp(-expected_above)
    }
}

/// The largest counts are far past what an `f64` holds.
#[test]
fn the_maximum_is_right_far_out_in_the_tail() {
    let toss = Distribution::new(0, &[0.5, 0.5]);
    for ln_count in [0.0, 3.0, 200.0, 260.0, 900.0, 2000.0] {
        let heads = Cdf::new(toss.repeated(TOSSES, LN_NEGLIGIBLE - ln_count));
        let draws = sample(50_000, |coins| heads.draw_max(coins, ln_count));
        fits(&draws, |most| none_above(most, ln_count)).assert_agrees(ln_count);
    }
}
