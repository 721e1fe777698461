//! Values that a separate program found, by inclusion–exclusion at 220 digits,
//! and some that are plain to see.

use elect_algorithms::catalogue::find;
use elect_exact::{Computed, DEEPEST_LOG2, compute};

use crate::support::{Election, NO_CD, assert_near};

/// Checks that `ours` rounds to `printed`.
#[track_caller]
fn assert_prints_as(ours: f64, printed: &str) {
    let places = printed.split_once('.').unwrap().1.len();
    assert_eq!(format!("{ours:.places$}"), printed);
}

#[track_caller]
fn assert_tail(computed: &Computed, known: &[(u128, &str)]) {
    let steps = computed.tail.steps();
    for &(rounds, log2_above) in known {
        let step = steps.iter().find(|step| step.rounds.get() == rounds);
        assert_prints_as(step.expect("a step there").log2_above, log2_above);
    }
    assert_eq!(computed.failure_probability(), Some(0.0));
}

#[test]
fn no_cd_has_the_known_means_and_tails() {
    let two = [(13, "-2.0000"), (101, "-6.3174"), (390, "-10.811")];
    let five = [(101, "-5.3074"), (390, "-11.983")];
    let many = [(27_827, "-9.4353"), (231_614, "-37.741")];
    for (n, mean, tail) in [
        ("2", "39.08364", &two[..]),
        ("5", "108.48604", &five),
        ("2^200", "27869.033", &many),
    ] {
        let computed = NO_CD.computed(n);
        assert_prints_as(computed.rounds_expected().unwrap(), mean);
        assert_tail(&computed, tail);
        assert!(computed.tail.steps().last().unwrap().log2_above < DEEPEST_LOG2);
    }
}

/// A sample of this point gives 6.07·10^10, which is 1,118 times too little.
#[test]
fn sender_cd_has_a_mean_that_no_sample_shows() {
    let computed = Election::SenderCd { epsilon: 0.75 }.computed("2^2^28");
    assert_prints_as(computed.rounds_expected().unwrap() / 1e13, "6.78948");
    let tail = [
        (60_715_566_778, "-11.864"),
        (252_787_900_334_065_792, "-229.17"),
    ];
    assert_tail(&computed, &tail);
}

#[test]
fn few_devices_fails_if_two_devices_share_all_four_parts() {
    for deadline in [2_u32, 10, 1 << 30] {
        let keys = [("deadline", &*deadline.to_string())];
        let setup = find("few-devices").unwrap().setup(&2.into(), &keys);
        let computed = compute(&setup.unwrap(), &2.into());
        let ids = u128::from(deadline).pow(4) as f64;
        assert_near(computed.failure_probability().unwrap(), 1.0 / ids, 1e-12);
    }
}
