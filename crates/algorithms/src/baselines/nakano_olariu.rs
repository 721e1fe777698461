//! A reconstruction of Nakano and Olariu's uniform election, which §1.2 cites.

use super::search::{MODEL, Search, searching_setup};
use super::uniform::{Uniform, UniformShape};
use crate::declaration::Algorithm;

pub(crate) const NAKANO_OLARIU: Algorithm = Algorithm {
    name: "nakano-olariu",
    about: "n is unknown: searches for log n, then walks up at collisions and down at silence",
    source: "Nakano and Olariu 2002, cited in §1.2; a reconstruction",
    model: "Strong-CD or Receiver-CD",
    time: "O(log log n + log 1/f) with probability 1 − f",
    energy: "as its time",
    keys: &[MODEL],
    build: |settings| {
        let shape = UniformShape::SearchAndWalk;
        Ok(searching_setup(NakanoOlariu, shape, settings))
    },
};

/// The walk corrects a wrong exponent, so the tail falls exponentially and this
/// many steps are ample.
const HORIZON: u64 = 4096;

struct NakanoOlariu;

impl Uniform for NakanoOlariu {
    type State = Search;

    fn start(&self) -> Search {
        Search::START
    }

    fn exponent(&self, search: &Search) -> f64 {
        search.exponent() as f64
    }

    fn next(&self, search: Search, collided: bool) -> Search {
        match search {
            Search::Found(exponent) if collided => Search::Found(exponent + 1),
            // At exponent 0 everybody would transmit.
            Search::Found(exponent) => Search::Found((exponent - 1).max(1)),
            _ => search.next(collided),
        }
    }

    fn horizon(&self, _: u64) -> u64 {
        HORIZON
    }

    fn stage(&self, search: &Search) -> &'static str {
        search.stage("walk")
    }

    fn state_id(&self, search: &Search) -> Option<u128> {
        // The three kinds differ in which of the two halves is the greater.
        let (high, low) = match *search {
            Search::Doubling(exponent) => (exponent, 0),
            Search::Bisecting {
                collided_at,
                silent_at,
            } => (collided_at, silent_at),
            Search::Found(exponent) => (exponent, exponent),
        };
        Some((u128::from(high) << 64) | u128::from(low))
    }
}
