//! What stored results rely on in the catalogue.

use std::mem::discriminant;

use elect_algorithms::catalogue::{CATALOGUE, Key};

/// The order of stored columns follows from it.
#[test]
fn the_released_algorithms_come_first_and_in_their_order() {
    let names: Vec<&str> = CATALOGUE.iter().map(|algorithm| algorithm.name).collect();
    let released = [
        "basic",
        "estimate",
        "las-vegas-no-cd",
        "few-devices",
        "las-vegas-sender-cd",
        "derandomized",
        "tournament",
        "dense",
        "pairing",
        "partitions",
        "aloha",
        "decay",
        "halving",
        "willard",
        "nakano-olariu",
        "monte-carlo-sweep",
        "lavault",
        "monte-carlo-log-star",
        "good-bins",
    ];
    assert!(names.starts_with(&released), "{names:?}");
}

#[test]
fn keys_that_share_a_column_have_one_type() {
    let keys: Vec<&Key> = CATALOGUE
        .iter()
        .flat_map(|algorithm| algorithm.keys)
        .collect();
    for key in &keys {
        for other in &keys {
            if key.name == other.name {
                assert_eq!(
                    discriminant(&key.kind),
                    discriminant(&other.kind),
                    "{key:?}"
                );
            }
        }
    }
}
