//! Which points are compared with which.

use crate::data::{Level, Observation, Series};

/// A point at the first level of a series, and one at a later level.
pub(super) type Pair<'a> = [&'a Observation; 2];

/// Accounts for every point of some series.
#[derive(Default)]
pub(super) struct Pairing<'a> {
    pub pairs: Vec<Pair<'a>>,
    /// The points that are in no pair, such as one that ran on only one engine.
    pub unpaired: Vec<&'a Observation>,
}

impl<'a> Pairing<'a> {
    /// For series that vary along the parameter `across`.
    pub fn of(series: &[Series<'a>], across: &str) -> Self {
        let mut pairing = Self::default();
        for series in series {
            let mut pairs = Vec::new();
            for level in series.levels.iter().skip(1) {
                pairs.extend(pairs_between(&series.levels[0], level, across));
            }
            for point in series.points() {
                if !pairs
                    .as_flattened()
                    .iter()
                    .any(|&other| std::ptr::eq(other, point))
                {
                    pairing.unpaired.push(point);
                }
            }
            pairing.pairs.extend(pairs);
        }
        pairing
    }
}

/// Where a level has several points, as with several tables, those need not
/// have one distribution. So each is paired only with its own counterpart.
fn pairs_between<'a>(first: &Level<'a>, other: &Level<'a>, across: &str) -> Vec<Pair<'a>> {
    if let (&[a], &[b]) = (first.points(), other.points()) {
        return vec![[a, b]];
    }
    let mut pairs = Vec::new();
    for &a in first.points() {
        for &b in other.points() {
            if differ_only_in(across, a, b) {
                pairs.push([a, b]);
            }
        }
    }
    pairs
}

fn differ_only_in(across: &str, a: &Observation, b: &Observation) -> bool {
    a.parameters()
        .all(|key| key == across || a.record().cell(key) == b.record().cell(key))
}
