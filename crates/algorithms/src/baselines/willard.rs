//! A reconstruction of Willard's O(log log n)-time election, which §1.2 cites.

use super::search::{MODEL, Search, searching_setup};
use super::uniform::{Uniform, UniformShape};
use crate::declaration::Algorithm;

pub(crate) const WILLARD: Algorithm = Algorithm {
    name: "willard",
    about: "n is unknown: searches for log n, then keeps to that probability",
    source: "Willard 1986, cited in §1.2; a reconstruction",
    model: "Strong-CD or Receiver-CD",
    time: "O(log log n) expected",
    energy: "as its time",
    keys: &[MODEL],
    build: |settings| {
        Ok(searching_setup(
            Willard,
            UniformShape::SearchAndStay,
            settings,
        ))
    },
};

/// A freak silence leaves too low an exponent for good, so the tail is long.
const HORIZON: u64 = 1 << 16;

struct Willard;

impl Uniform for Willard {
    type State = Search;

    fn start(&self) -> Search {
        Search::START
    }

    fn exponent(&self, search: &Search) -> f64 {
        search.exponent() as f64
    }

    fn next(&self, search: Search, collided: bool) -> Search {
        search.next(collided)
    }

    fn horizon(&self, _: u64) -> u64 {
        HORIZON
    }

    fn stage(&self, search: &Search) -> &'static str {
        search.stage("repeat")
    }
}
