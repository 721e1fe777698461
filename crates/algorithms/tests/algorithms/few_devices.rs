//! `partitions` and `few-devices`, §5.1.

use elect_algorithms::{Contest, FewDevices, Pairing, Partitions};
use elect_channel::{Id, Options, Outcome, Round, elect};
use elect_maths::{log2, powi, square};
use proptest::prelude::*;
use rayon::prelude::*;

use crate::support::{assert_frequency, count_outcome, seeded, trials};

fn leaders(partitions: &Partitions, ids: &[Id]) -> u64 {
    elect(partitions, ids.iter().copied(), Options::default())
        .unwrap()
        .trial
        .leaders
}

#[test]
fn partitions_serve_every_set_of_up_to_root_b_ids() {
    let partitions = Partitions::new(40, 16, 0);
    assert!(partitions.bad_table_bound() < 1e-6);
    (0..40_u128.pow(4)).into_par_iter().for_each(|digits| {
        let mut ids = [0, 1, 2, 3]
            .map(|place| digits / 40_u128.pow(place) % 40)
            .to_vec();
        if ids.is_sorted() {
            ids.dedup();
            assert_eq!(leaders(&partitions, &ids), 1, "{ids:?}");
        }
    });
}

#[test]
fn devices_that_share_an_id_never_lead() {
    let partitions = Partitions::new(1000, 64, 0);
    assert_eq!(leaders(&partitions, &[5, 5, 900, 900, 900]), 0);
    let election = elect(&partitions, [5, 5, 77, 900, 900], Options::default()).unwrap();
    assert_eq!(election.leader, Some(2));
}

/// The chance that n balls in d bins leave none alone, by inclusion–exclusion.
fn nobody_alone(n: i32, d: i32) -> f64 {
    // The signed chance, summed over all sets of k balls, that they fall in
    // distinct bins.
    let mut sets = 1.0;
    let mut chance = 0.0;
    for k in 0..=n.min(d) {
        chance += sets * powi(1.0 - f64::from(k) / f64::from(d), n - k);
        sets *= -f64::from((d - k) * (n - k)) / f64::from((k + 1) * d);
    }
    chance
}

#[test]
fn few_devices_fail_exactly_when_no_digit_leaves_one_alone() {
    for (n, d, count) in [
        (2, 2, 20_000),
        (2, 4, 200_000),
        (4, 4, 400_000),
        (3, 3, 400_000),
        (12, 4, 20_000),
        (30, 8, 20_000),
    ] {
        let trials = trials(
            "few-devices",
            n as usize,
            &[("deadline", &d.to_string())],
            count,
        );
        let failed = count_outcome(&trials, Outcome::Failed);
        assert_frequency(
            failed,
            trials.len(),
            powi(nobody_alone(n, d), 4),
            &format!("n = {n}, d = {d}"),
        );
    }
}

#[test]
fn up_to_log_squared_d_devices_fail_with_at_most_one_over_d_cubed() {
    for d in 2..=64 {
        let most = square(log2(f64::from(d))) as i32;
        for n in 2..=most {
            let failure = powi(nobody_alone(n, d), 4);
            assert!(failure <= powi(f64::from(d), -3), "n = {n}, d = {d}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn partitions_never_elect_two(
        ids in prop::collection::vec(0..60_u128, 1..80),
        parts in 2..40_u128,
        seed: u64,
    ) {
        prop_assert!(leaders(&Partitions::new(60, parts, seed), &ids) <= 1);
    }

    #[test]
    fn few_devices_keep_their_bounds_at_any_n(
        n in 2..600_usize,
        (factor, scale) in (2..8_u128, 0..59_u32),
    ) {
        // Squaring the scale makes small deadlines common.
        let deadline = factor << (scale * scale / 59);
        let text = deadline.to_string();
        for trial in trials("few-devices", n, &[("deadline", &text)], 8) {
            prop_assert_eq!(trial.rounds, FewDevices::new(deadline).rounds());
            prop_assert!(trial.rounds <= Round::new(70 * deadline));
            match trial.leaders {
                0 => prop_assert_eq!((trial.energy_max, trial.energy_mean), (8, 8.0)),
                1 => prop_assert!(trial.energy_max <= 8 + Pairing::over(deadline).energy_cap()),
                _ => prop_assert!(false, "two leaders"),
            }
        }
    }
}
