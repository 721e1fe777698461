//! The two ways of sampling phase I, against each other. The sampler as a whole
//! is tested in `crate::tests`.

use elect_algorithms::{Basic, Constants, PhaseTwo};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::listening::Listening;
use super::phase_one::PhaseOne;
use crate::tests::evidence::fits;
use crate::tests::sample;

fn phase_one(slots: u64, listens: u64) -> PhaseOne {
    let constants = Constants::new(1, listens, 0.9, PhaseTwo::Tournament).unwrap();
    PhaseOne::new(Basic::new(constants, slots))
}

/// The cases reach every size of batch in which slots are drawn.
#[test]
fn a_device_spends_the_same_by_counts_as_one_by_one() {
    const DEVICES: usize = 200_000;
    for (slots, listens, lone, own) in [
        (200, 30, 60, None),
        (200, 30, 1, Some(0)),
        (6, 9, 4, Some(2)),
        (4, 2, 4, Some(3)),
        (18, 1, 5, None),
        (5000, 7, 900, Some(3)),
        (1 << 12, 100, 900, None),
        (1 << 20, 100, 9000, None),
        (1 << 26, 100, 90_000, Some(7)),
        (u32::MAX.into(), 100, 900_000, None),
    ] {
        let phase_one = phase_one(slots, listens);
        let chances = phase_one.energy_chances(lone - u64::from(own.is_some()));
        let mut listening = Listening::new(&phase_one, DEVICES as u64, lone);
        let draws = sample(DEVICES, |coins| listening.next_device(coins, own) as u64);
        fits(&draws, |energy| chances[..=energy as usize].iter().sum())
            .assert_agrees((slots, listens, lone));
    }
}

#[test]
#[should_panic(expected = "too large an instance")]
fn slots_past_32_bits_are_not_cut_short() {
    Listening::new(&phase_one(1 << 32, 1), 2, 2);
}

#[test]
#[should_panic(expected = "too large an instance")]
fn devices_past_32_bits_do_not_wrap() {
    Listening::new(&phase_one(2, 1), 1 << 32, 0);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_chances_of_each_energy_sum_to_one(
        slots in 2..600_u64,
        listens in 1..=100_u64,
        audible_share in 0.0..1.0_f64,
    ) {
        let audible = (audible_share * slots as f64) as u64;
        let chances = phase_one(slots, listens).energy_chances(audible);
        prop_assert!((chances.iter().sum::<f64>() - 1.0).abs() < 1e-12);
        prop_assert!(chances.iter().all(|&chance| chance >= 0.0));
    }
}
