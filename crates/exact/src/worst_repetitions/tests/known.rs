//! Brackets that are known by other means, and the ends that are left out.

use elect_algorithms::Size;
use elect_maths::{exp, ln};
use num_bigint::BigUint;

use super::{Bracket, LEAN, PAPER, bracket, dense, ends, setup};
use crate::worst_repetitions::low_end;
use crate::worst_repetitions::repetition::Repetition;
use crate::worst_repetitions::sets::{ln_overlaps, ln_sets};

#[test]
fn lean_has_the_brackets_of_an_independent_program() {
    for (n, known) in [
        (2, [(23, 32), (75, 84), (195, 204)]),
        (8, [(48, 53), (156, 161), (405, 409)]),
        (64, [(44, 45), (166, 167), (448, 448)]),
    ] {
        let ours = ["2^14", "2^40", "2^100"].map(|id_space| ends(LEAN, n, id_space, &[]));
        assert_eq!(ours, known, "{n}");
    }
}

#[test]
fn the_fewest_ids_give_the_brackets_worked_by_hand() {
    // With two slots p = 1/2, and 2^-5 and 3 · 2^-6 are the first below 5%.
    assert_eq!(ends(LEAN, 2, "2", &[]), (1, 5));
    assert_eq!(ends(LEAN, 2, "3", &[]), (1, 6));
    // With three p = 1/2 too: 1/3 for each call to be heard, less 1/6 for both.
    assert_eq!(ends(LEAN, 2, "2", &[("estimate", "3")]), (1, 5));
    // There q_1 = p², so the second moment asks for 19 failing pairs.
    assert_eq!(ends(LEAN, 2, "2^14", &[("estimate", "3")]), (23, 32));
    // Of 45 pairs, one fails once with probability 45/46 or more, and twice
    // with 45/48.
    assert_eq!(ends(LEAN, 2, "10", &[]), (2, 10));
    // `paper` has p = 0.7404, so p^10 is the first below 5%.
    assert_eq!(bracket(PAPER, 2, "2", &[]).high, Some(10));
    assert_eq!(ends(LEAN, 64, "64", &[]), (1, 1));
    assert_eq!(ends(LEAN, 64, "65", &[]), (1, 1));
}

#[test]
fn one_set_has_the_quantiles_of_a_geometric_distribution() {
    // Each of two calls is heard with probability 1/200, and both with
    // 1/(200 · 199). So p = 0.990025, p^5 > 95% > p^6 and p^298 > 5% > p^299.
    let constants = dense(100, 1);
    assert_eq!(ends(constants, 2, "2", &[]), (6, 299));
}

#[test]
fn disjoint_sets_give_a_low_end_without_the_second_moment() {
    let repetition = Repetition {
        ln_failure_high: ln(0.5),
        ln_no_id_low: ln(0.5),
        ln_dependence: Vec::new(),
        is_exact: false,
    };
    // (3/4)^10 > 5% > (3/4)^11, so it takes 11 sets for one to fail twice.
    assert_eq!(low_end(&repetition, 32, 3, 20), 2);
    assert_eq!(low_end(&repetition, 33, 3, 20), 3);
}

#[test]
fn neither_the_table_nor_the_ids_matter() {
    let keys = [("table_seed", "7"), ("repetitions", "1"), ("ids", "worst")];
    let computed = crate::compute(&setup(LEAN, 8, "2^14", &keys), &Size::from(8_u128));
    let worst_repetitions = bracket(LEAN, 8, "2^14", &[]);
    let expected = crate::Computed {
        worst_repetitions,
        ..Default::default()
    };
    assert_eq!(computed, expected);
}

#[test]
fn large_sets_have_only_a_high_end_just_below_the_union_bound() {
    // Each n has the largest term of the union bound. The last has so many
    // slots that the energy cap matters.
    for (constants, n, estimate) in [
        (LEAN, 4096, "4096"),
        (PAPER, 2049, "4096"),
        (PAPER, 8193, "16384"),
    ] {
        let keys = [("estimate", estimate)];
        let Bracket { low, high } = bracket(constants, n, "2^120", &keys);
        let setup = setup(constants, n, "2^120", &keys);
        let mut measures = setup.measures().iter();
        let union = measures.find(|measure| measure.0 == "union_bound_repetitions");
        let share = high.unwrap() as f64 / union.unwrap().1;
        assert!(
            low.is_none() && share > 0.99 && share <= 1.0,
            "{n}: {share}"
        );
    }
}

#[test]
fn a_number_of_devices_that_cannot_run_has_no_bracket() {
    let setup = setup(LEAN, 8, "6", &[]);
    for n in [1_u128, 7, 1 << 70] {
        let computed = crate::compute(&setup, &Size::from(n));
        assert_eq!(computed.worst_repetitions, Bracket::default());
    }
}

#[test]
fn the_count_of_sets_is_just_above_the_whole_number() {
    for (id_space, n) in [(514, 257), (600, 590), (5000, 256), (1 << 120, 1000)] {
        let mut sets = BigUint::from(1_u32);
        for k in 0..n {
            sets = sets * (id_space - u128::from(k)) / (k + 1);
        }
        let dropped = sets.bits().saturating_sub(64);
        let leading = u64::try_from(sets >> dropped).unwrap();
        let excess = ln_sets(id_space, n) - ln(leading as f64) - dropped as f64 * ln(2.0);
        assert!(-1e-9 < excess && excess < 1e-3, "{id_space} {n}: {excess}");
    }
}

#[test]
fn sets_among_few_ids_must_overlap() {
    // Of the 10 triples of 5 IDs, these many share 0 to 3 with a given one.
    let overlaps = ln_overlaps(5, 3);
    for (k, triples) in [0.0, 3.0, 6.0, 1.0].into_iter().enumerate() {
        assert!((10.0 * exp(overlaps[k]) - triples).abs() < 1e-12, "{k}");
    }
}
