//! The bracket against real tables, with every set of each judged.

use elect_algorithms::Constants;
use elect_audit::table::Enumeration;

use super::{LEAN, PAPER, dense, ends, setup};

const TABLES: u64 = 200;

/// An end that is wrong on 5% of tables misses more of them than this with
/// probability below 10^-4.
const MOST_MISSES: usize = 23;

/// The repetitions that the worst set needs, on each table.
fn worst_repetitions(constants: Constants, n: u64, estimate: &str, id_space: u128) -> Vec<u64> {
    let mut needed = Vec::new();
    for seed in 0..TABLES {
        let seed = seed.to_string();
        let keys = [
            ("estimate", estimate),
            ("table_seed", &seed),
            ("repetitions", "1000"),
        ];
        let setup = setup(constants, n, &id_space.to_string(), &keys);
        let table = setup.subject(n as usize).unwrap().table().unwrap();
        let all = Enumeration::of(table, id_space, n as usize, 1).unwrap();
        needed.push(all.slowest[0].failed + 1);
    }
    needed
}

fn covers(needed: &[u64], low: u64, high: u64) -> bool {
    let below = needed.iter().filter(|&&needed| needed < low).count();
    let above = needed.iter().filter(|&&needed| needed > high).count();
    below <= MOST_MISSES && above <= MOST_MISSES
}

#[test]
fn real_tables_fall_inside_the_bracket_and_not_inside_a_shifted_one() {
    for (constants, n, estimate, id_space) in [
        (LEAN, 2, "2", 128),
        (LEAN, 2, "3", 128),
        (LEAN, 3, "3", 48),
        (LEAN, 4, "6", 24),
        (dense(2, 1), 3, "3", 40),
        (dense(4, 2), 2, "3", 64),
        (PAPER, 2, "2", 48),
    ] {
        let keys = [("estimate", estimate)];
        let (low, high) = ends(constants, n, &id_space.to_string(), &keys);
        let needed = worst_repetitions(constants, n, estimate, id_space);
        let case = format!("{constants} {n} {estimate}: {low} to {high}, {needed:?}");
        assert!(covers(&needed, low, high), "{case}");
        // Two thirds of the width moves either end past the middle.
        let shift = 2 * (high - low) / 3 + 1;
        assert!(!covers(&needed, low + shift, high + shift), "{case}");
        let lowered = low.saturating_sub(shift);
        assert!(!covers(&needed, lowered, high - shift), "{case}");
    }
}
