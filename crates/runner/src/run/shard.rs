//! Splits a config's trials evenly by cost.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::point::Point;

/// Shard `index` of `count`, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) struct Shard {
    pub index: u32,
    pub count: u32,
}

impl Shard {
    pub const MAX_COUNT: u32 = 10_000;
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// This shard's trials of each point.
    ///
    /// Every shard gets the same number of each point's trials, which is even whatever they cost.
    /// What is left over goes, dearest first, to the shards with the least of such work. A point
    /// with a `precision` is left over whole, since only all its rows can say when it stops.
    pub fn shares(self, points: &[Point]) -> Vec<Range<u64>> {
        let (count, ours) = (u64::from(self.count), self.index as usize - 1);
        let pieces = |point: &Point| match (point.request.trials, point.request.precision) {
            (trials, Some(_)) => (0, 1, trials),
            (trials, None) => (trials / count, trials % count, 1),
        };
        // Whole numbers, so that machines which round differently still agree.
        let cost =
            |point: &Point| ((point.seconds * 1e9) as u128 + 1) * u128::from(pieces(point).2);
        let mut order: Vec<usize> = (0..points.len()).collect();
        order.sort_by_key(|&index| (std::cmp::Reverse(cost(&points[index])), &points[index].name));

        let mut loads: Vec<(u128, usize)> = (0..count as usize).map(|shard| (0, shard)).collect();
        let mut shares = vec![0..0; points.len()];
        for index in order {
            let (each, extras, extra_size) = pieces(&points[index]);
            let mut share = each * ours as u64..each * (ours as u64 + 1);
            loads.select_nth_unstable((extras as usize).saturating_sub(1));
            for (load, shard) in &mut loads[..extras as usize] {
                *load += cost(&points[index]);
                share.start += if *shard < ours { extra_size } else { 0 };
                share.end += if *shard <= ours { extra_size } else { 0 };
            }
            shares[index] = share;
        }
        shares
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let parse = || {
            let (index, count) = text.split_once('/')?;
            let shard = Self {
                index: index.trim().parse().ok()?,
                count: count.trim().parse().ok()?,
            };
            (1 <= shard.index && shard.index <= shard.count && shard.count <= Self::MAX_COUNT)
                .then_some(shard)
        };
        parse().ok_or_else(|| format!("give I/K with 1 ≤ I ≤ K ≤ {}, such as 2/8", Self::MAX_COUNT))
    }
}

impl TryFrom<String> for Shard {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
